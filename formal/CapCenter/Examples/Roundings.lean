import CapCenter.Thm.Guarantees

/-! # The theorems' hypotheses can be met, by points that are not whole -/

namespace CapCenter.Examples

/-- The hops on a cycle of six vertices. -/
def hexagon (u v : Fin 6) : Nat := min (u - v).val (v - u).val

theorem hexagon_connected : Connected hexagon := by
  refine ⟨by decide, by decide, by decide, fun u v => ?_⟩
  have near : ∀ u v, ∃ a b, hexagon u a ≤ 1 ∧ hexagon a b ≤ 1 ∧ hexagon b v ≤ 1 := by decide
  obtain ⟨a, b, first, second, third⟩ := near u v
  exact .tail (.tail (.single first) second) third

/-- A third of a center of capacity 3 on each vertex. -/
theorem hexagon_lp : SoftLP hexagon (fun _ => 3) 2 (fun _ => 1 / 3)
    fun u v => if hexagon u v ≤ 1 then 1 / 3 else 0 := by
  unfold SoftLP; decide +kernel

example : ∃ centers serve, centers.Nodup ∧ Serves hexagon (fun _ => 3) 2 9 centers serve :=
  tree_rounding _ _ _ _ _ _ hexagon_connected hexagon_lp (by decide +kernel)

example : ∃ centers serve, centers.Nodup ∧ Serves hexagon (fun _ => 3) 2 383 centers serve :=
  theorem_2 _ _ _ _ _ _ hexagon_connected hexagon_lp (by decide +kernel)

example := lemma_31 hexagon_connected 0

example := lemma_30 (hexagon · · ≤ 1) (fun _ => 1) (fun u v => if hexagon u v ≤ 1 then 1 / 3 else 0)
  (by decide +kernel) (by decide +kernel) (by decide +kernel) (by decide +kernel)

example : ∃ centers serve, Serves hexagon (fun _ => 3) 2 9 centers serve :=
  theorem_4 _ _ _ _ _ _ hexagon_connected hexagon_lp

/-- The even vertices as clients, and two thirds of a center on each odd one. -/
example (wish) := tree_rounding_separate (d := hexagon) (clients := [0, 2, 4]) (L := fun _ => 2)
  (k := 2) (y := fun u => if u.val % 2 = 1 then 2 / 3 else 0)
  (x := fun u v => if u.val % 2 = 1 ∧ hexagon u v = 1 then 1 / 2 else 0)
  ⟨hexagon_connected, by decide⟩ (by decide) (by decide) (by constructor <;> decide +kernel)
  (by decide +kernel) wish

/-- Two islands, each with two places that are 5/2 apart. -/
def islands : Distances 4 := fun u v =>
  if u = v then some 0 else if u.val / 2 = v.val / 2 then some (5 / 2) else none

theorem islands_metric : islands.Metric := by
  refine ⟨by decide +kernel, by decide +kernel, fun u v w a b ha hb => ?_⟩
  have : ∀ u v w, ∀ a ∈ islands u v, ∀ b ∈ islands v w, islands.within (a + b) u w := by
    decide +kernel
  exact this u v w a ha b hb

theorem islands_solution {hard : Prop} :
    Solution (islands.within (5 / 2)) (fun _ => 2) hard 2 [0, 2] fun v => if v < 2 then 0 else 2 :=
  ⟨by decide, fun _ => by decide, by decide +kernel, by decide +kernel⟩

theorem islands_relaxation {hard : Prop} :
    Relaxation (islands.within (5 / 2)) (fun _ => 2) hard (fun _ => 3 / 5)
      fun u v => if u.val / 2 = v.val / 2 then 1 / 2 else 0 :=
  ⟨by decide +kernel, by decide +kernel, by decide +kernel, fun _ => by decide +kernel,
    by decide +kernel⟩

variable {round : Rounding} {hard : Prop} {factor : Nat}

example (h : Rounding.Approximates round hard factor) :=
  (h _ _ _ _ _ islands_metric (by decide +kernel)).1 _ _ islands_solution

/-- Each island holds 6/5 of y, so this point needs 4 centers. -/
example (h : Rounding.Approximates round hard factor) (wish) :=
  (h _ _ _ 4 _ islands_metric (by decide +kernel)).2 _ _ (fun _ => 1) wish islands_relaxation
    (by decide +kernel) (by decide +kernel) fun _ => by decide

end CapCenter.Examples
