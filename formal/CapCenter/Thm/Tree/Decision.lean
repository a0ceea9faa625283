import CapCenter.Lib.Greedy
import CapCenter.Lib.Whole
import CapCenter.Spec.Monarchs.Tree
import CapCenter.Thm.Monarchs.Parcels

/-! # The decision at one monarch opens enough capacity for the load that stays -/

namespace CapCenter.TreeRounding
open Parcel
variable {n : Nat} {L : Fin n → Nat} {P Q : Fin n → Prop} {unit : Item n} {items : List (Item n)}

/-- An item with `y ≤ 1` and load at most `y·L`, whose senders and receiver satisfy `P`. -/
structure Item.Good (L : Fin n → Nat) (P : Fin n → Prop) (item : Item n) : Prop where
  nonneg : 0 ≤ item.y
  le_one : item.y ≤ 1
  light : total item.load ≤ item.y * L item.site
  senders : From P item.load
  receiver : P item.receiver

theorem Item.Good.mono (h : unit.Good L P) (imp : ∀ u, P u → Q u) : unit.Good L Q :=
  { h with senders := h.senders.mono imp, receiver := imp _ h.receiver }

/-- Concentrating the opening on the `large` items loses no capacity, if `c` lies between. -/
theorem concentrate {large small : List (Item n)} {c : Nat}
    (good : ∀ item ∈ large ++ small, item.Good L P)
    (above : ∀ item ∈ large, c ≤ L item.site) (below : ∀ item ∈ small, L item.site ≤ c) :
    sumOn (large ++ small) (total ·.load) ≤
      sumOn large (L ·.site) + (sumOn (large ++ small) (·.y) - large.length) * c := by
  have hl : sumOn large (total ·.load) ≤ sumOn large fun item => L item.site + (item.y - 1) * c :=
    sumOn_le fun item h => by
      have good := good item (by simp [h])
      have := Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.2 (above item h))
        (c := 1 - item.y) (by have := good.le_one; grind)
      have := good.light
      grind
  have hs : sumOn small (total ·.load) ≤ sumOn small fun item => item.y * c :=
    sumOn_le fun item h =>
      have good := good item (by simp [h])
      Rat.le_trans good.light
        (Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.2 (below item h)) good.nonneg)
  simp only [sumOn_add, sumOn_mul_right, sumOn_sub, sumOn_const, sumOn_append] at hl hs ⊢
  rw [show (fun item : Item n => item.y) = Item.y from rfl]
  grind

/-- `larger` and `smaller` are what `pair` makes of `unit` and the next item, if there is one. -/
structure Paired (L : Fin n → Nat) (unit : Item n) (first next : List (Item n))
    (fraction load : Rat) (larger smaller : Item n) : Prop where
  sites : ∀ g : Fin n → Rat, (∀ u, 0 ≤ g u) →
    g larger.site + (if fraction = 0 then 0 else g smaller.site) ≤
      g unit.site + sumOn next (g ·.site)
  smaller_le : L smaller.site ≤ L unit.site
  has_unit : smaller = unit ∨ larger = unit
  enough : load + (L unit.site - fraction * L smaller.site) ≤
    sumOn first (L ·.site) + L larger.site

theorem pair_spec {ranked : List (Item n)} {whole : Nat} {fraction : Rat}
    (good : ∀ item ∈ ranked, item.Good L P) (sorted : ranked.Pairwise fun a b => L b.site ≤ L a.site)
    (all : sumOn ranked (·.y) = whole + fraction) (nonneg : 0 ≤ fraction) (lt : fraction < 1) :
    (ranked.take whole).length = whole ∧
      Paired L unit (ranked.take whole) ranked[whole]?.toList fraction (sumOn ranked (total ·.load))
        (pair L unit ranked[whole]?).1 (pair L unit ranked[whole]?).2 := by
  have few := sumOn_le fun item h => (good item h).le_one
  rw [sumOn_const] at few
  have length : (ranked.take whole).length = whole :=
    List.length_take_of_le (Rat.natCast_le_natCast.1 (by grind))
  have bound c := concentrate (L := L) (P := P) (c := c) (large := ranked.take whole)
    (small := ranked.drop whole) (by simpa using good)
  simp only [List.take_append_drop, all, length] at bound
  rw [← List.take_append_drop whole ranked, List.pairwise_append] at sorted
  rw [← List.head?_drop]
  refine ⟨length, ?_⟩
  cases rest : ranked.drop whole with
  | nil =>
    have := Rat.natCast_le_natCast.2 (List.drop_eq_nil_iff.1 rest)
    obtain rfl : fraction = 0 := by grind
    have := bound 0 (by simp) (by simp [rest])
    exact ⟨by simp [pair], Nat.le_refl _, .inl rfl, by simp [pair] at this ⊢; grind⟩
  | cons next tail =>
    simp only [rest, List.pairwise_cons, List.forall_mem_cons] at sorted bound
    have := bound (L next.site) (fun a h => (sorted.2.2 a h).1) ⟨Nat.le_refl _, sorted.2.1.1⟩
    clear bound sorted good
    simp only [List.head?_cons, pair]
    split
    · exact ⟨by simp; grind, ‹_›, .inr rfl, by grind⟩
    · have := Rat.mul_le_mul_of_nonneg_left (c := 1 - fraction)
        (Rat.natCast_le_natCast.2 (Nat.le_of_not_le ‹_›)) (by grind)
      exact ⟨by simp; grind, Nat.le_refl _, .inl rfl, by grind⟩

/-- What `decision` promises. `unit` lies in `Q`, and the items in `P`. -/
structure Decided (L : Fin n → Nat) (P Q : Fin n → Prop) (unit : Item n) (items : List (Item n))
    (dec : Decision n) : Prop where
  unit_eq : dec.unit = unit
  rivals_good : ∀ item ∈ dec.rivals, item.Good L P
  rivals_le : ∀ g : Item n → Rat, (∀ item, 0 ≤ g item) → sumOn dec.rivals g ≤ sumOn items g
  deferred_good : ∀ item ∈ dec.deferred, item.Good L Q ∧ 0 < item.y ∧ item.y < 1
  spare : ∀ item ∈ dec.deferred, item.receiver = unit.receiver ∧ L item.site ≤ L unit.site ∧
    (item.site = unit.site ∨ unit ∈ dec.opens)
  count : dec.opens.length + sumOn dec.deferred.toList (·.y) = 1 + sumOn items (·.y)
  sites : ∀ g : Fin n → Rat, (∀ u, 0 ≤ g u) →
    sumOn dec.opens (g ·.site) + sumOn dec.deferred.toList (g ·.site) ≤
      g unit.site + sumOn dec.rivals (g ·.site)
  load : ∀ g, weigh g dec.stays + sumOn dec.deferred.toList (weigh g ·.load) =
    weigh g unit.load + sumOn items (weigh g ·.load)
  stays_from : From P dec.stays
  stays_fit : total dec.stays ≤ sumOn dec.opens (L ·.site)

theorem decision_spec (hu : unit.Good L Q) (own : unit.receiver = unit.site) (imp : ∀ u, Q u → P u)
    (good : ∀ item ∈ items, item.Good L P) : Decided L P Q unit items (decision L unit items) := by
  obtain ⟨-, low, high⟩ := floor_toNat_spec (sumOn_nonneg fun item h => (good item h).nonneg)
  have perm := Greedy.rank_perm (key := fun item => (L item.site, item.y)) (l := items)
  have sorted := Greedy.rank_sorted (key := fun item => (L item.site, item.y)) (l := items)
  simp only [decision, show (items.map (·.y)).sum = sumOn items (·.y) from rfl]
  generalize Greedy.rank _ items = ranked at *
  generalize (sumOn items (·.y)).floor.toNat = whole at *
  generalize hf : sumOn items (·.y) - whole = fraction
  have nonneg : 0 ≤ fraction := by grind
  have lt : fraction < 1 := by grind
  replace good item h := good item (perm.mem_iff.1 h)
  obtain ⟨length, paired⟩ := pair_spec (unit := unit) (whole := whole) good (by simpa using sorted)
    (by rw [sumOn_perm perm]; grind) nonneg lt
  generalize pair L unit ranked[whole]? = p at *
  obtain ⟨passed_from, kept_from, passed⟩ :=
    hu.senders.take (Rat.mul_nonneg nonneg (Rat.natCast_nonneg (a := L p.2.site)))
  have conserved g := weigh_take g unit.load (fraction * L p.2.site)
  generalize take unit.load (fraction * L p.2.site) = parts at *
  clear sorted low high
  refine ⟨rfl, fun item h => good item (List.mem_of_mem_take h), fun g hg => ?_, ?_, ?_, ?_,
    fun g hg => ?_, fun g => ?_, ?_, ?_⟩ <;> dsimp only
  · rw [← sumOn_perm perm]; exact sumOn_le_of_sublist (List.take_sublist ..) hg
  · simp only [Option.mem_def, Option.ite_none_left_eq_some, Option.some.injEq]
    rintro _ ⟨ne, rfl⟩
    exact ⟨⟨nonneg, Rat.le_of_lt lt, by grind, passed_from, own ▸ hu.receiver⟩, by grind, lt⟩
  · simp only [Option.mem_def, Option.ite_none_left_eq_some, Option.some.injEq]
    rintro _ ⟨-, rfl⟩
    exact ⟨own.symm, paired.smaller_le, paired.has_unit.imp (by simp +contextual)
      (by simp +contextual)⟩
  · rw [List.length_append, length]
    split <;> simp <;> grind
  · have := paired.sites g hg
    rw [List.take_add_one]
    split <;> simp <;> grind
  · have := conserved g
    rw [weigh_append, weigh_flatMap, sumOn_perm perm]
    split
    · rename_i zero
      rw [passed_from.eq_nil (by rw [passed, zero]; grind)] at this
      simp at this ⊢; grind
    · simp; grind
  · refine from_append.2 ⟨kept_from.mono imp, fun parcel h => ?_⟩
    obtain ⟨item, hi, h⟩ := List.mem_flatMap.1 h
    exact (good item hi).senders parcel h
  · have := conserved fun _ => 1
    have := paired.enough
    have := hu.light
    have := Rat.mul_le_mul_of_nonneg_right hu.le_one (Rat.natCast_nonneg (a := L unit.site))
    have := Rat.mul_le_mul_of_nonneg_right (Rat.le_of_lt lt) (Rat.natCast_nonneg (a := L p.2.site))
    have := Rat.natCast_le_natCast.2 paired.smaller_le
    clear conserved good
    simp only [total_eq, weigh_append, weigh_flatMap, sumOn_append, sumOn_cons, sumOn_nil] at *
    grind

end CapCenter.TreeRounding
