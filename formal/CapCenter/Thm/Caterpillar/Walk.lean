import CapCenter.Thm.Caterpillar.Structure

/-!
# Walks along the spine
-/

namespace CapCenter

variable {n : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n} {i j : Nat}

namespace Caterpillar

/-- Both directions at once. -/
theorem walk_eq : c.walk i j =
    (List.range (c.clamp j - c.clamp i + (c.clamp i - c.clamp j) + 1)).map fun m =>
      c.v (if c.clamp i ≤ c.clamp j then c.clamp i + m else c.clamp i - m) := by
  simp only [walk]
  split <;> apply List.ext_getElem
  · simp; omega
  · simp
  · simp; omega
  · intro m _ hm
    simp at hm ⊢
    congr 1; omega

theorem mem_walk {u : Fin n} : u ∈ c.walk i j ↔
    ∃ m, min (c.clamp i) (c.clamp j) ≤ m ∧ m ≤ max (c.clamp i) (c.clamp j) ∧ c.v m = u := by
  simp only [walk]
  split <;> simp only [List.mem_reverse, List.mem_map, List.mem_range'_1] <;>
    exact exists_congr (by grind)

theorem walk_eq_cons : c.walk i j = c.v i :: (c.walk i j).tail := by
  simp [walk_eq, List.range_succ_eq_map]

theorem arcs_walk {a b t : Fin n} (h : (a, b) ∈ (c.walk i j).zip ((c.walk i j).tail ++ [t])) :
    (a = c.v j ∧ b = t) ∨ ∃ m m', a = c.v m ∧ b = c.v m' ∧
      (c.clamp i ≤ m ∧ m' = m + 1 ∧ m' ≤ c.clamp j ∨ c.clamp j ≤ m' ∧ m = m' + 1 ∧ m ≤ c.clamp i) := by
  rw [walk_eq] at h
  obtain ⟨m, hm, eq⟩ := List.getElem_of_mem h
  simp only [List.getElem_zip, Prod.mk.injEq, List.getElem_append] at eq
  obtain ⟨rfl, rfl⟩ := eq
  simp at hm
  by_cases inside : m < c.clamp j - c.clamp i + (c.clamp i - c.clamp j)
  · rw [dif_pos (by simpa using inside)]
    simp only [List.getElem_tail, List.getElem_map, List.getElem_range]
    exact .inr ⟨_, _, rfl, rfl, by split <;> omega⟩
  · rw [dif_neg (by simpa using inside)]
    refine .inl ⟨?_, by simp⟩
    simp only [List.getElem_map, List.getElem_range]
    rw [← c.v_clamp j]
    congr 1; split <;> omega

end Caterpillar

theorem IsCaterpillar.walk_nodup (h : IsCaterpillar G s c) : (c.walk i j).Nodup := by
  have := c.clamp_bounds i
  have := c.clamp_bounds j
  rw [Caterpillar.walk_eq, List.Nodup, List.pairwise_map]
  refine List.pairwise_lt_range.imp_of_mem fun {a b} ha hb hab eq => ?_
  simp only [List.mem_range] at ha hb
  split at eq <;>
    have := h.spine_distinct _ _ (by omega) (by omega) (by omega) (by omega) eq <;> omega

end CapCenter
