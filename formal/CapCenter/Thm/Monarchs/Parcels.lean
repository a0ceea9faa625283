import CapCenter.Lib.Sum
import CapCenter.Spec.Monarchs.Transfer

/-! # Parcels: splitting them loses nothing -/

namespace CapCenter.Parcel
variable {n : Nat} {l l' : List (Parcel n)} {g : Fin n → Rat} {wanted : Rat} {P Q : Fin n → Prop}

/-- The amounts, each weighted by `g` of its site. To keep this for all `g` is to keep each
site's amount. -/
def weigh (g : Fin n → Rat) (l : List (Parcel n)) : Rat := sumOn l fun p => g p.site * p.amount

/-- All amounts are positive, and all sites satisfy `P`. -/
def From (P : Fin n → Prop) (l : List (Parcel n)) : Prop := ∀ p ∈ l, 0 < p.amount ∧ P p.site

@[simp] theorem weigh_nil : weigh g [] = 0 := rfl

@[simp] theorem weigh_cons {p : Parcel n} : weigh g (p :: l) = g p.site * p.amount + weigh g l :=
  sumOn_cons

@[simp] theorem weigh_append : weigh g (l ++ l') = weigh g l + weigh g l' := sumOn_append

theorem weigh_flatMap {α : Type} (as : List α) (f : α → List (Parcel n)) :
    weigh g (as.flatMap f) = sumOn as fun a => weigh g (f a) := sumOn_flatMap f

theorem total_eq : total l = weigh (fun _ => 1) l := by simp [total, weigh, sumOn]

@[simp] theorem from_nil : From P [] := by simp [From]

@[simp] theorem from_cons {p : Parcel n} :
    From P (p :: l) ↔ (0 < p.amount ∧ P p.site) ∧ From P l := List.forall_mem_cons

@[simp] theorem from_append : From P (l ++ l') ↔ From P l ∧ From P l' := List.forall_mem_append

theorem From.mono (h : From P l) (imp : ∀ u, P u → Q u) : From Q l :=
  fun p hp => (h p hp).imp_right (imp _)

theorem From.weigh_le {f : Fin n → Rat} (h : From P l) (le : ∀ u, P u → f u ≤ g u) :
    weigh f l ≤ weigh g l :=
  sumOn_le fun p hp => Rat.mul_le_mul_of_nonneg_right (le _ (h p hp).2) (Rat.le_of_lt (h p hp).1)

theorem weigh_const (c : Rat) : weigh (fun _ => c) l = total l * c := by
  rw [weigh, sumOn_mul_left, Rat.mul_comm]; rfl

theorem From.weigh_nonneg (h : From P l) (nonneg : ∀ u, 0 ≤ g u) : 0 ≤ weigh g l := by
  simpa [weigh_const] using h.weigh_le fun u _ => nonneg u

theorem From.total_nonneg (h : From P l) : 0 ≤ total l :=
  total_eq ▸ h.weigh_nonneg fun _ => by decide

theorem From.eq_nil (h : From P l) (empty : total l ≤ 0) : l = [] := by
  cases l with
  | nil => rfl
  | cons p l =>
    have ⟨_, rest⟩ := from_cons.1 h
    have := rest.total_nonneg
    simp only [total_eq, weigh_cons] at empty this
    grind

theorem weigh_take (g : Fin n → Rat) (l : List (Parcel n)) (wanted : Rat) :
    weigh g (take l wanted).1 + weigh g (take l wanted).2 = weigh g l := by
  induction l generalizing wanted with
  | nil => simp [take, Rat.add_zero]
  | cons p l ih =>
    have := ih (wanted - p.amount)
    simp only [take]
    (repeat' split) <;> simp only [weigh_cons, weigh_nil] <;> grind

theorem From.take (h : From P l) (nonneg : 0 ≤ wanted) :
    From P (take l wanted).1 ∧ From P (take l wanted).2 ∧
      total (take l wanted).1 = min wanted (total l) := by
  induction l generalizing wanted with
  | nil => simp [Parcel.take, total]; grind
  | cons p l ih =>
    obtain ⟨_, rest⟩ := from_cons.1 h
    have := @ih (wanted - p.amount) rest
    have := rest.total_nonneg
    simp only [Parcel.take]
    (repeat' split) <;> simp only [total_eq, weigh_cons, weigh_nil, from_cons, from_nil] at * <;>
      grind

/-- What is left has no site more often than before, and no larger amount. -/
theorem take_left (l : List (Parcel n)) (nonneg : 0 ≤ wanted) :
    ((take l wanted).2.map (·.site)).Sublist (l.map (·.site)) ∧
      ∀ c, (∀ p ∈ l, p.amount ≤ c) → ∀ p ∈ (take l wanted).2, p.amount ≤ c := by
  induction l generalizing wanted with
  | nil => simp [take]
  | cons p l ih =>
    simp only [take]
    split
    · simp; grind
    · have := @ih (wanted - p.amount) (by grind)
      exact ⟨this.1.cons _, fun c h => this.2 c (List.forall_mem_cons.1 h).2⟩

variable {y : Fin n → Rat} {among : Fin n → Bool} {L : Fin n → Nat}

theorem from_openings : From (among ·) (openings y among) := by
  simp +contextual [From, openings, -List.mem_map, List.forall_mem_map]

theorem openings_le {c : Rat} (h : ∀ u, y u ≤ c) : ∀ p ∈ openings y among, p.amount ≤ c :=
  List.forall_mem_map.2 fun u _ => h u

theorem weigh_openings (nonneg : ∀ u, 0 ≤ y u) :
    weigh g (openings y among) = sum fun u => if among u then g u * y u else 0 := by
  rw [weigh, openings, sumOn_map, sum_filter]
  refine sum_congr fun u => ?_
  have := nonneg u
  by_cases h : y u = 0 <;> grind

theorem sumOn_openings_le (nonneg : ∀ u, 0 ≤ g u) :
    sumOn (openings y among) (g ·.site) ≤ sum fun u => if among u then g u else 0 := by
  rw [openings, sumOn_map, sum_filter]
  exact sum_le fun u => by have := nonneg u; grind

theorem From.loads (h : From P l) : From P (loads L l) := by
  refine List.forall_mem_map.2 fun p hp => ?_
  obtain ⟨hp, pos⟩ := List.mem_filter.1 hp
  exact ⟨Rat.mul_pos (h p hp).1 (by exact_mod_cast of_decide_eq_true pos), (h p hp).2⟩

theorem weigh_loads : weigh g (loads L l) = weigh (fun u => g u * L u) l := by
  rw [weigh, loads, sumOn_map, sumOn_filter]
  refine sumOn_congr fun p _ => ?_
  by_cases h : L p.site = 0
  · simp [h]
  · simp [Nat.pos_of_ne_zero h]; grind

/-- Opening at sites of capacity at most `most` carries at most `most` a unit. -/
theorem From.total_loads_le {most : Nat} (h : From (L · ≤ most) l) :
    total (Parcel.loads L l) ≤ total l * most := by
  rw [← weigh_const, total_eq, weigh_loads]
  exact h.weigh_le fun u hu => by rw [Rat.one_mul]; exact_mod_cast hu

end CapCenter.Parcel
