import CapCenter.Thm.Theorem2

/-!
# The hypotheses of Section 2's theorems can be met

The graph is a triangle, with the capacities 2, 3 and 4.
-/

namespace CapCenter.Examples

def triangle : Graph 3 := { d := fun u v => if u = v then 0 else 1, L := fun u => u + 2 }

theorem triangle_connected : Connected triangle.d :=
  ⟨by decide, by decide, by decide, fun u v => .single (by revert u v; decide)⟩

/-- Vertex 1 is open, and the other two are half open. -/
def y (u : Fin 3) : Rat := if u = 1 then 1 else 1 / 2

def point : Assignment 3 := .ofFn y fun u _ => y u / 2

theorem point_lp : SoftLP triangle.d triangle.L 2 y fun u _ => y u / 2 := by
  unfold SoftLP; decide +kernel

theorem point_feasible : Feasible triangle 2 point 1 := point_lp.feasible (by decide +kernel)

example := lemma_12 (a := 0) (b := 2) (α := 1 / 4) triangle_connected point_feasible (by decide)
  (by decide) (by decide +kernel) (by decide +kernel) (by decide +kernel)

example := lemma_14 (group := [0, 1, 2]) point_feasible.lp (by decide)

example := lemma_20 (F := [⟨1 / 2, 0, [1], 2⟩]) (longest := 1) triangle_connected point_feasible
  (by constructor <;> decide +kernel) (by decide +kernel)

/-- The spine is vertex 1, and the other two are its end leaves. -/
def caterpillar : Caterpillar 3 := ⟨[1], [some 0, none, some 2], 1, by simp⟩

theorem caterpillar_valid : IsCaterpillar triangle point caterpillar := by
  have spine i : caterpillar.v i = 1 := List.getElem_singleton _
  have leaf i u (h : caterpillar.leaf i = some u) : i = 0 ∧ u = 0 ∨ i = 2 ∧ u = 2 := by
    match i with
    | 0 | 1 | 2 | _ + 3 => simp_all [caterpillar, Caterpillar.leaf]
  have p : caterpillar.p = 1 := rfl
  refine ⟨rfl, by omega, fun i => by rw [spine]; decide +kernel, by omega, by grind, by grind,
    fun i u h => ?_, fun i u _ => by rw [spine]; clear spine leaf; revert u; grind [triangle, caterpillar],
    by grind, 1, by decide +kernel⟩
  rcases leaf i u h with ⟨_, rfl⟩ | ⟨_, rfl⟩ <;> decide +kernel

example := lemma_28 triangle_connected point_feasible.lp caterpillar_valid
  (by unfold Safe; decide +kernel)

example := lemma_15 (d := triangle.d) (adjacent := fun _ _ => true) (gap := 1) (vertices := [0, 1, 2])
  (by decide) (by decide) (by decide) (by decide) fun _ _ _ hb => .single ⟨hb, rfl⟩

example := lemma_17 triangle_connected point_feasible
  (fun _ => point_feasible.unit_around triangle_connected rfl)
  (isSpine_hamiltonianOrder triangle_connected)
  ((isSpine_hamiltonianOrder triangle_connected).ne_nil triangle_connected 0)

example := theorem_29 triangle_connected point_feasible
  (fun _ => point_feasible.unit_around triangle_connected rfl) (usualChoices_valid triangle_connected)

end CapCenter.Examples
