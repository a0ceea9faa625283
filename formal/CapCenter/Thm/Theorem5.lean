import CapCenter.Spec.Guarantee
import CapCenter.Thm.Components.Pad
import CapCenter.Thm.Components.Part

/-!
# Theorem 5: any metric, connected or not

If some solution has radius r, then the relaxation at r, rounded up in each component, needs at most
k centers. From any point of it that does, a rounding gives a solution within its factor times r.
-/

namespace CapCenter
open Components Hops
variable {n k factor : Nat} {adj : Fin n → Fin n → Bool} {L limit : Fin n → Nat} {hard : Prop}
  {y : Fin n → Rat} {x : Fin n → Fin n → Rat} {dist : Distances n} {r : Rat}
  {centers : List (Fin n)} {serve : Fin n → Fin n} {round : Rounding}

/-- **Theorem 5, the bound.** A solution is a point of the relaxation that needs at most `k`. -/
theorem theorem_5_bound (h : Solution adj L hard k centers serve) :
    ∃ y x, Relaxation adj L hard y x ∧ centersNeeded adj y ≤ k := by
  refine ⟨fun u => centers.count u, fun u v => if serve v = u then 1 else 0,
    ⟨fun u v => ?_, fun u => ?_, fun v => by simp, fun hard u => ?_, fun u v => ?_⟩, ?_⟩
  · split
    · have : 0 < (List.finRange n).countP (serve · = u) := List.countP_pos_iff.2 ⟨v, by simpa⟩
      have : 1 ≤ centers.count u := Nat.pos_of_mul_pos_left (Nat.lt_of_lt_of_le this (h.light u))
      exact ⟨by decide, by exact_mod_cast this⟩
    · exact ⟨Rat.le_refl, Rat.natCast_nonneg⟩
  · have := sum_countP (serve · = u)
    simp only [decide_eq_true_eq] at this
    rw [this]; exact_mod_cast h.light u
  · exact_mod_cast List.nodup_iff_count.1 (h.nodup hard) u
  · have := h.close v; grind
  · refine Nat.le_trans (Rat.natCast_le_natCast.1 ?_) h.count
    have count := sumOn_eq_sum_count (f := fun _ => 1) centers
    simp only [sumOn_const, Rat.mul_one] at count
    rw [centersNeeded, ← sumOn_natCast, ← sum_eq_sumOn, count,
      ← sum_members (leader := leaders adj) fun u => centers.count u]
    refine sum_le fun c => ?_
    rw [sumOn_natCast, Rat.natCast_le_natCast, budget_le, sumOn_natCast]
    exact Rat.le_refl

theorem Relaxation.raise {y' : Fin n → Rat} (lp : Relaxation adj L hard y x) (le : ∀ u, y u ≤ y' u)
    (le_one : hard → ∀ u, y' u ≤ 1) : Relaxation adj L hard y' x :=
  { lp with
    bounds := fun u v => (lp.bounds u v).imp_right (Rat.le_trans · (le u))
    light := fun u => Rat.le_trans (lp.light u)
      (Rat.mul_le_mul_of_nonneg_left (le u) Rat.natCast_nonneg)
    le_one }

/-- Solutions of the components make a solution of the whole. -/
theorem Components.join {leader : Vector (Fin n) n} {budgets : Fin n → Nat}
    {parts : Fin n → Rounded n} {near : Fin n → Fin n → Bool}
    (each : ∀ c, SolvesPart adj L hard (budgets c) factor (members leader c) (parts c))
    (total : ((List.finRange n).map budgets).sum ≤ k) (far : ∀ u v, Walk adj factor u v → near u v) :
    Solution near L hard k ((List.finRange n).flatMap (parts · |>.centers))
      fun v => (parts leader[v]).serve[v] := by
  have count (u : Fin n) : ((List.finRange n).flatMap (parts · |>.centers)).count u =
      (parts leader[u]).centers.count u := by
    rw [← Rat.natCast_inj, List.count_flatMap, ← sumOn_natCast, ← sum_eq_sumOn, sum_single leader[u]]
    · rfl
    · exact fun c ne => congrArg Nat.cast <| List.count_eq_zero.2 fun mem =>
        ne (mem_members.1 ((each c).sub mem)).symm
  have close (v : Fin n) := (each leader[v]).close v (mem_members.2 rfl)
  refine ⟨Nat.le_trans (Rat.natCast_le_natCast.1 ?_) total,
    fun hard => List.nodup_iff_count.2 fun u => ?_, fun v => far _ _ (close v).2, fun u => ?_⟩
  · rw [List.length_flatMap, ← sumOn_natCast, ← sumOn_natCast]
    exact sumOn_le fun c _ => Rat.natCast_le_natCast.2 (each c).count
  · rw [count]; exact List.nodup_iff_count.1 ((each _).nodup hard) u
  · rw [count]
    refine Nat.le_trans ?_ ((each leader[u]).light u (mem_members.2 rfl))
    rw [members, List.countP_filter]
    refine List.countP_mono_left fun v _ served => ?_
    obtain rfl := of_decide_eq_true served
    simp only [mem_members.1 (close v).1, decide_true, Bool.and_self]

/-- **Theorem 5, for any graph.** `near` is whatever `factor` steps are known to keep. -/
theorem theorem_5_graph {near : Fin n → Fin n → Bool} (within : Rounding.Within round hard factor)
    (symm : ∀ u v, adj u v → adj v u) (far : ∀ u v, Walk adj factor u v → near u v)
    (lp : Relaxation adj L hard y x) (few : centersNeeded adj y ≤ k) (le : ∀ u, y u ≤ limit u)
    (one : hard → ∀ u, limit u ≤ 1) (wish : Vector (Fin n) n) :
    let result := Components.round adj round L limit y x wish
    Solution near L hard k result.centers (result.serve[·]) := by
  obtain ⟨bounds, whole⟩ := pad_spec (leader := leaders adj)
    (fun u => Rat.le_trans (lp.bounds u u).1 (lp.bounds u u).2) le
  have padded := lp.raise (fun u => (bounds u).1) fun hard u =>
    Rat.le_trans (bounds u).2 (by exact_mod_cast one hard u)
  have component (c) : IsComponent adj (members (leaders adj) c) :=
    ⟨nodup_members, fun u hu v => by rw [← leaders_eq symm, mem_members.1 hu, mem_members, eq_comm]⟩
  have := join (fun c => roundPart_spec within (component c) symm padded (whole c) wish) few far
  simpa only [Components.round, Fin.getElem_fin, Vector.getElem_ofFn, Fin.eta] using! this

theorem Distances.Metric.within_of_walk (metric : dist.Metric) (nonneg : 0 ≤ r) {u v : Fin n}
    (walk : Walk (dist.within r) factor u v) : dist.within (factor * r) u v := by
  induction factor generalizing v with
  | zero => simp [show u = v from walk, Distances.within, metric.self]
  | succ factor ih =>
    have triangle := metric.triangle
    rw [Rat.natCast_add]
    simp only [Walk] at walk
    rcases walk with walk | ⟨w, walk, step⟩ <;> replace ih := ih walk <;>
      simp only [Distances.within, Option.any_eq_true, decide_eq_true_eq] at *
    · obtain ⟨a, ha, _⟩ := ih
      exact ⟨a, ha, by grind⟩
    · obtain ⟨⟨a, ha, _⟩, b, hb, _⟩ := And.intro ih step
      obtain ⟨c, hc, _⟩ := triangle u w v a b ha hb
      exact ⟨c, hc, by clear triangle; grind⟩

/-- **Theorem 5, the rounding.** `limit` caps the padding, and is 1 with hard capacities. -/
theorem theorem_5_rounding (within : Rounding.Within round hard factor) (metric : dist.Metric)
    (nonneg : 0 ≤ r) (lp : Relaxation (dist.within r) L hard y x)
    (few : centersNeeded (dist.within r) y ≤ k) (le : ∀ u, y u ≤ limit u)
    (one : hard → ∀ u, limit u ≤ 1) (wish : Vector (Fin n) n) :
    let result := Components.round (dist.within r) round L limit y x wish
    Solution (dist.within (factor * r)) L hard k result.centers (result.serve[·]) :=
  theorem_5_graph within (fun u v => by simp [Distances.within, metric.symm u v])
    (fun _ _ => metric.within_of_walk nonneg) lp few le one wish

/-- **Theorem 5.** A rounding for connected graphs keeps its factor on every metric. -/
theorem theorem_5 (within : Rounding.Within round hard factor) :
    Rounding.Approximates round hard factor := fun _ _ _ _ _ metric nonneg =>
  ⟨fun _ _ => theorem_5_bound, fun _ _ _ wish lp few le one =>
    theorem_5_rounding within metric nonneg lp few le one wish⟩

end CapCenter
