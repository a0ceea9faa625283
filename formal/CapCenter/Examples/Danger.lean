import CapCenter.Thm.Caterpillar.MakeSafe.Lemma26

/-!
# The hypotheses of Lemmas 23 to 26 can be met, by a dangerous caterpillar that is not separable

The graph is complete. The spine is 0, 1, 2, and vertex 1 has less capacity than both end leaves.
-/

namespace CapCenter.Examples

def complete : Graph 8 :=
  { d := fun u v => if u = v then 0 else 1, L := (#v[3, 2, 3, 3, 2, 2, 2, 3][·]) }

theorem complete_connected : Connected complete.d :=
  ⟨by decide, by decide, by decide +kernel, fun u v => .single (by revert u v; decide)⟩

def spread : Assignment 8 :=
  let y : Vector Rat 8 := #v[1, 1, 1, 3 / 4, 1 / 2, 1 / 2, 1 / 2, 3 / 4]
  .ofFn (y[·]) fun u _ => y[u] / 6

def stuck : Caterpillar 8 := ⟨[0, 1, 2], [some 3, some 4, some 5, some 6, some 7], 1, by simp⟩

theorem stuck_valid : IsCaterpillar complete spread stuck := by
  have spine i : stuck.v i ∈ [0, 1, 2] := List.getElem_mem _
  have leaf {i u} (h : stuck.leaf i = some u) : i < 5 :=
    Nat.lt_of_not_le fun far => by simp [Caterpillar.leaf, stuck, far] at h
  have distinct : ∀ i ≤ 3, ∀ j ≤ 3, 1 ≤ i → 1 ≤ j → stuck.v i = stuck.v j → i = j := by decide +kernel
  have full : ∀ u ∈ [0, 1, 2], spread.y u = 1 := by decide +kernel
  have near : ∀ u v, complete.d u v ≤ 1 := by decide
  have leaves : ∀ i < 5, ∀ u ∈ stuck.leaf i, u.val = i + 3 ∧ spread.Fractional u ∧
      (1 ≤ i → i ≤ 3 → complete.L u ≤ complete.L (stuck.v i)) := by decide +kernel
  replace leaves i u (h : stuck.leaf i = some u) := leaves i (leaf h) u h
  exact {
    places := rfl
    spine_distinct := fun i j a b c d => distinct i b j d a c
    spine_open := fun i => full _ (spine i)
    spine_near := fun _ _ _ => near _ _
    leaf_off_spine := fun i j h => Rat.ne_of_lt (leaves i _ h).2.1.2 (full _ (spine j))
    leaf_smaller := fun i u lo hi h => (leaves i u h).2.2 lo hi
    leaf_fractional := fun i u h => (leaves i u h).2.1
    leaf_near := fun _ _ _ => near _ _
    leaves_distinct := fun i j u hi hj =>
      Nat.add_right_cancel ((leaves i u hi).1.symm.trans (leaves j u hj).1)
    whole := ⟨3, by decide +kernel⟩ }

theorem stuck_weakest : 2 ∈ weakest complete stuck := by decide +kernel

theorem stuck_not_separable : ¬ Separable complete spread stuck :=
  (findWitness_chooses complete).complete _ _ (Option.isNone_iff_eq_none.mp (by decide +kernel))

theorem spread_radius {r : Nat} (u : Fin 8) : RadiusLe complete spread u (r + 1) :=
  fun v _ => by simp only [complete]; split <;> omega

theorem stuck_stage {r : Nat} : Stage complete 6 spread [stuck] (r + 1) 21 where
  feasible := ⟨by constructor <;> decide +kernel, spread_radius⟩
  caterpillars := by simpa using stuck_valid
  delta_le := by decide
  disjoint := by simp
  covers := by decide +kernel

example := lemma_23 (j := 4) (a := 3) stuck_valid stuck_weakest (by decide +kernel) (by decide)
  (by decide)

example := lemma_24 stuck_valid stuck_not_separable stuck_weakest

example := lemma_25 complete_connected (findWitness_chooses _) stuck_stage

example := lemma_26 complete_connected (firstWeakest_chooses _) stuck_stage
  (List.forall_mem_singleton.mpr ⟨stuck_not_separable, fun u _ => spread_radius u⟩)

end CapCenter.Examples
