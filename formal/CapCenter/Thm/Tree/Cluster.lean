import CapCenter.Thm.Monarchs.Transfer
import CapCenter.Thm.Tree.Decision

/-! # A cluster splits into one unit and items at other sites -/

namespace CapCenter.TreeRounding
open Parcel
variable {n k edge : Nat} {d : Fin n → Fin n → Nat} {L : Fin n → Nat} {clients : List (Fin n)}
  {y : Fin n → Rat} {x : Fin n → Fin n → Rat} {t : Monarchy n} {m : Fin n}

/-- What `splitCluster` promises. -/
structure Split (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (y : Fin n → Rat) (t : Monarchy n)
    (edge : Nat) (m : Fin n) (unit : Item n) (items : List (Item n)) : Prop where
  unit_good : unit.Good L (d m · ≤ 1)
  items_good : ∀ item ∈ items, item.Good L (d m · ≤ edge + 1)
  own : ∀ item ∈ unit :: items, item.receiver = item.site
  count : 1 + sumOn items (·.y) = sum fun v => if t.owner[v] = m then y v else 0
  load : ∀ g, weigh g unit.load + sumOn items (weigh g ·.load) =
    sum fun v => if t.owner[v] = m then g v * L v * y v else 0
  sites : ∀ g : Fin n → Rat, (∀ u, 0 ≤ g u) →
    sumOn (unit :: items) (g ·.site) ≤ sum fun v => if t.owner[v] = m then g v else 0

/-- A cluster is its best site, the rest of N[m], and what lies farther out. -/
theorem sum_cluster (ht : t.Valid d edge clients) (hm : m ∈ t.monarchs) {best : Fin n}
    (near : d m best ≤ 1) (f : Fin n → Rat) :
    (sum fun v => if t.owner[v] = m then f v else 0) = f best +
      (sum fun v => if d m v ≤ 1 ∧ v ≠ best then f v else 0) +
      sum fun v => if t.owner[v] = m ∧ 1 < d m v then f v else 0 := by
  rw [← sum_ite_eq best f, ← sum_add, ← sum_add]
  exact sum_congr fun v => by have := ht.owner_eq m hm v; grind

theorem splitCluster_spec (hd : HopMetric d) (lp : ClientLP d L clients k y x)
    (hard : ∀ u, y u ≤ 1) (ht : t.Valid d edge clients) (hm : m ∈ t.monarchs) :
    Split d L y t edge m (splitCluster d L y t m).1 (splitCluster d L y t m).2 := by
  have most (u) (hu : d m u ≤ 1) := Greedy.best_spec (fun v => (L v, y v)) m
    (l := (List.finRange n).filter (d m · ≤ 1)) (a := u) (by simpa)
  simp only [splitCluster]
  generalize Greedy.best _ _ m = best at *
  simp only [List.mem_filter, List.mem_finRange, decide_eq_true_eq, true_and, Int.ofNat_le] at most
  have near := (most m (by simp [hd.self])).1
  have perm := Greedy.rank_perm (key := fun p : Parcel n => (0, -p.amount))
    (l := openings y fun v => d m v ≤ 1 ∧ v ≠ best)
  generalize Greedy.rank _ _ = others at *
  have others_near : From (d m · ≤ 1) others := fun p hp =>
    (from_openings p (perm.mem_iff.1 hp)).imp_right (by simp +contextual)
  have weigh_others g : weigh g others = sum fun v => if d m v ≤ 1 ∧ v ≠ best then g v * y v else 0 :=
    (sumOn_perm perm).trans ((weigh_openings lp.y_nonneg).trans (by simp))
  have enough : 1 - y best ≤ total others := by
    have := lp.unit_near hd (ht.sub hm)
    rw [sum_change (f := fun v => if d m v ≤ 1 ∧ v ≠ best then 1 * y v else 0) best (by grind),
      ← weigh_others, ← total_eq] at this
    grind
  have wanted : 0 ≤ 1 - y best := by have := hard best; grind
  obtain ⟨taken_near, left_near, taken⟩ := others_near.take wanted
  obtain ⟨left_sites, left_le⟩ := take_left others wanted
  have conserved g := weigh_take g others (1 - y best)
  generalize take others (1 - y best) = parts at *
  have weigh_best g : weigh g (openings y (· = best)) = g best * y best := by
    simp [weigh_openings lp.y_nonneg]
  have unit_near : From (d m · ≤ 1) (openings y (· = best) ++ parts.1) :=
    from_append.2 ⟨from_openings.mono (by simp [near]), taken_near⟩
  have unit : total (openings y (· = best) ++ parts.1) = 1 := by
    rw [total_eq, weigh_append, weigh_best, ← total_eq]; grind
  have all g : weigh g (openings y (· = best) ++ parts.1) +
      weigh g (parts.2 ++ openings y fun v => t.owner[v] = m ∧ 1 < d m v) =
        sum fun v => if t.owner[v] = m then g v * y v else 0 := by
    rw [sum_cluster ht hm near, ← weigh_others, ← conserved, weigh_append, weigh_append, weigh_best,
      weigh_openings lp.y_nonneg]
    simp only [decide_eq_true_eq, Rat.add_assoc]
  refine ⟨⟨by simp; decide, Rat.le_refl, ?_, unit_near.loads, near⟩, ?_, ?_, ?_, fun g => ?_,
    fun g hg => ?_⟩
  · simpa only [unit] using (unit_near.mono fun u hu => (most u hu).2).total_loads_le
  · refine List.forall_mem_map.2 fun p hp => ?_
    have close : 0 < p.amount ∧ d m p.site ≤ edge + 1 := from_append.2
      ⟨left_near.mono (Q := (d m · ≤ edge + 1)) (by omega), from_openings.mono fun v hv => by
        have := ht.owner_near v; rw [(of_decide_eq_true hv).1] at this; omega⟩ p hp
    refine ⟨Rat.le_of_lt close.1, ?_, ?_, From.loads (by simpa using close), close.2⟩
    · exact List.forall_mem_append.2
        ⟨left_le 1 fun p hp => openings_le hard p (perm.mem_iff.1 hp), openings_le hard⟩ p hp
    · simp only [total_eq, weigh_loads, weigh_cons, weigh_nil]; grind
  · exact List.forall_mem_cons.2 ⟨rfl, List.forall_mem_map.2 fun _ _ => rfl⟩
  · have := all fun _ => 1
    simp only [← total_eq, unit, Rat.one_mul] at this
    rw [sumOn_map]; exact this
  · simp only [← all, sumOn_map, weigh_loads, weigh_cons, weigh_nil, Rat.add_zero]; rfl
  · have left := sumOn_le_of_sublist left_sites hg
    rw [sumOn_map, sumOn_map, sumOn_perm perm] at left
    have inner := Rat.le_trans left (sumOn_openings_le hg)
    have outer := sumOn_openings_le (y := y) (among := fun v => t.owner[v] = m ∧ 1 < d m v) hg
    simp only [sum_cluster ht hm near, sumOn_cons, sumOn_map, sumOn_append, decide_eq_true_eq]
      at inner outer ⊢
    clear all conserved weigh_best weigh_others most left_le
    grind

end CapCenter.TreeRounding
