import CapCenter.Lib.Whole
import CapCenter.Spec.Monarchs.Soft
import CapCenter.Thm.Monarchs.Climb
import CapCenter.Thm.Monarchs.Lemma31
import CapCenter.Thm.Monarchs.Transfer

/-! # Theorems 32 and 4: the soft rounding serves everyone within 9 hops -/

namespace CapCenter
namespace SoftRounding
open Parcel
variable {n k : Nat} {d : Fin n → Fin n → Nat} {L : Fin n → Nat} {clients : List (Fin n)}
  {y : Fin n → Rat} {x : Fin n → Fin n → Rat} {t : Monarchy n}

/-- What `settle` does at `s`: it passes up a fraction from N[s], and holds a whole amount. -/
structure Settled (d : Fin n → Fin n → Nat) (y : Fin n → Rat) (t : Monarchy n) (s : Fin n)
    (arrived passed held : List (Parcel n)) : Prop where
  passed_near : From (d s · ≤ 1) passed
  held_near : From (d s · ≤ 4) held
  fraction : total passed < 1
  whole : ((total held).floor.toNat : Rat) = total held
  conserves : ∀ g, weigh g held =
    (sum fun v => if t.owner[v] = s then g v * y v else 0) + (weigh g arrived - weigh g passed)

theorem roomiest_spec (hd : HopMetric d) (s : Fin n) :
    d s (roomiest d L s) ≤ 4 ∧ ∀ u, d s u ≤ 4 → L u ≤ L (roomiest d L s) := by
  have spec (u) (hu : d s u ≤ 4) : d s (roomiest d L s) ≤ 4 ∧ L u ≤ L (roomiest d L s) := by
    simpa [roomiest] using Greedy.best_spec (fun u => (L u, -d s u)) s
      (l := (List.finRange n).filter (d s · ≤ 4)) (a := u) (by simpa)
  exact ⟨(spec s (by simp [hd.self])).1, fun u hu => (spec u hu).2⟩

variable (hd : HopMetric d) (lp : ClientLP d L clients k y x) (ht : t.Valid d 3 clients)
include hd lp ht

theorem settle_spec {s : Fin n} (hs : s ∈ t.monarchs) {arrived : List (Parcel n)}
    (near : From (d s · ≤ 4) arrived) :
    Settled d y t s arrived (settle d y t s arrived).1 (settle d y t s arrived).2 := by
  let own := openings y (d s · ≤ 1)
  let outer := openings y fun v => t.owner[v] = s ∧ 1 < d s v
  let all := total own + total (outer ++ arrived)
  have own_near : From (d s · ≤ 1) own := from_openings.mono (by simp)
  have held_near : From (d s · ≤ 4) (outer ++ arrived) :=
    from_append.2 ⟨from_openings.mono fun v => by have := ht.owner_near v; grind, near⟩
  have unit : 1 ≤ total own := by
    simpa [own, total_eq, weigh_openings lp.y_nonneg] using lp.unit_near hd (ht.sub hs)
  have floor := floor_toNat_spec (q := all) (by have := held_near.total_nonneg; grind)
  obtain ⟨passed_near, kept_near, amount⟩ := own_near.take (wanted := all - all.floor) (by grind)
  show Settled d y t s arrived (take own (all - all.floor)).1
    (outer ++ arrived ++ (take own (all - all.floor)).2)
  refine ⟨passed_near, from_append.2 ⟨held_near, kept_near.mono (by omega)⟩, by grind, ?_,
    fun g => ?_⟩
  · have : total (outer ++ arrived ++ (take own (all - all.floor)).2) = all.floor := by
      have := weigh_take (fun _ => 1) own (all - all.floor)
      rw [total_eq, weigh_append]
      simp only [← total_eq] at this ⊢
      grind
    rw [this, Rat.floor_intCast, floor.1]
  · have := weigh_take g own (all - all.floor)
    have : weigh g own + weigh g outer = sum fun v => if t.owner[v] = s then g v * y v else 0 := by
      simp only [own, outer, weigh_openings lp.y_nonneg, ← sum_add]
      exact sum_congr fun v => by have := ht.owner_eq s hs v; grind
    simp only [weigh_append]
    grind

/-- Steps 1 to 4: all opening ends at monarchs, in whole amounts, having moved at most 4 hops. -/
theorem gather_spec (nonempty : t.monarchs ≠ []) :
    (∀ p ∈ gather d y t, From (d p.1 · ≤ 4) p.2 ∧ ((total p.2).floor.toNat : Rat) = total p.2) ∧
      ∀ g, sumOn (gather d y t) (weigh g ·.2) = sum fun u => g u * y u := by
  let pass s arrived := (settle d y t s arrived).1
  have good := Monarchy.climb_invariant (parent := t.parent) (pass := pass) (ms := t.monarchs)
    (waiting := []) (fun s p => 0 < p.amount ∧ d s p.site ≤ 4) (by simp) fun s hs arrived near =>
    (settle_spec hd lp ht hs near).passed_near.mono (Q := (d (t.parent s) · ≤ 4)) fun u _ => by
      have := ht.parent_near s hs; have := hd.triangle (t.parent s) s u; omega
  have settled (p) (hp) := settle_spec hd lp ht (good p hp).1 (good p hp).2
  have each : ∀ p ∈ gather d y t,
      From (d p.1 · ≤ 4) p.2 ∧ ((total p.2).floor.toNat : Rat) = total p.2 :=
    List.forall_mem_map.2 fun p hp => ⟨(settled p hp).held_near, (settled p hp).whole⟩
  obtain ⟨root, hroot, lost⟩ := Monarchy.climb_conserves (pass := pass) (waiting := []) nonempty
    ht.bottomUp (by simp)
  have all (g) : sumOn (gather d y t) (weigh g ·.2) + weigh g (pass root.1 root.2) =
      sum fun u => g u * y u := by
    rw [gather, sumOn_map, sumOn_congr fun p hp => (settled p hp).conserves g, sumOn_add,
      Monarchy.sumOn_climb fun s => sum fun v => if t.owner[v] = s then g v * y v else 0,
      ht.sum_clusters]
    have := lost fun p => g p.site * p.amount
    simp only [weigh, pass, sumOn_nil] at this ⊢
    grind
  -- The sum of y is whole, so the root passes nothing up.
  have nothing : pass root.1 root.2 = [] := by
    have count := all fun _ => 1
    simp only [← total_eq, Rat.one_mul] at count
    rw [← sumOn_congr fun p hp => (each p hp).2, sumOn_natCast, lp.total] at count
    have near := (settled root hroot).passed_near
    exact near.eq_nil <| Std.le_of_eq <|
      fraction_eq_zero count near.total_nonneg (settled root hroot).fraction
  exact ⟨each, fun g => by simpa [nothing, Rat.add_zero] using all g⟩

theorem transfer_valid (nonempty : t.monarchs ≠ []) : (transfer d L y t).Valid d L y 8 := by
  obtain ⟨each, all⟩ := gather_spec hd lp ht nonempty
  refine ⟨?_, fun c => ?_, ?_, fun g => ?_⟩
  · simp only [transfer, List.length_flatMap, ← sumOn_natCast, sumOn_map, List.length_replicate]
    rw [sumOn_congr fun p hp => (each p hp).2]
    simpa [total_eq] using all fun _ => 1
  · simp only [transfer, List.count_flatMap, ← sumOn_natCast, sumOn_map, ← sumOn_mul_left]
    refine sumOn_le fun p hp => ?_
    have := ((each p hp).1.mono (roomiest_spec (L := L) hd p.1).2).total_loads_le
    by_cases e : roomiest d L p.1 = c <;> simp [e, List.count_replicate]
    rwa [(each p hp).2, ← e, Rat.mul_comm]
  · simp only [transfer, List.forall_mem_map]
    refine fun p hp => (each p hp).1.loads.mono fun u _ => ?_
    have := (roomiest_spec (L := L) hd p.1).1
    have := hd.triangle (roomiest d L p.1) p.1 u
    have := hd.symm (roomiest d L p.1) p.1
    omega
  · simp only [transfer, sumOn_map, weigh_loads, all]

end SoftRounding

/-- **Theorem 32**, with 9 for 11. -/
theorem theorem_32 : Rounding.Within SoftRounding.round False 9 := by
  intro n d L k y x wish connected lp _
  refine ⟨False.elim, ?_⟩
  cases n with
  | zero =>
    exact ⟨Nat.zero_le k, (·.elim0), (·.elim0)⟩
  | succ n =>
    have valid := lemma_31 connected 0
    exact ((SoftRounding.transfer_valid connected.hopMetric lp.clientLP valid
      (List.ne_nil_of_mem (valid.owner_mem 0))).assign connected.hopMetric lp.clientLP
      (nodup_finRange _) wish).serves

/-- **Theorem 4**, with 9 for 11. -/
theorem theorem_4 : Soft 9 := fun n d L k y x connected lp =>
  ⟨_, _, (theorem_32 n d L k y x (.ofFn id) connected lp False.elim).2⟩

end CapCenter
