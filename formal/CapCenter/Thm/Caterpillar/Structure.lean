import CapCenter.Spec.Caterpillar.Structure
import CapCenter.Thm.Caterpillar.Assignment

/-!
# Reading a caterpillar by index
-/

namespace CapCenter

variable {n : Nat} {G : Graph n} {s s' : Assignment n} {c : Caterpillar n}

namespace Caterpillar

theorem p_pos (c : Caterpillar n) : 1 ≤ c.p := List.length_pos_iff.mpr c.spine_ne_nil

theorem clamp_bounds (c : Caterpillar n) (i : Nat) : 1 ≤ c.clamp i ∧ c.clamp i ≤ c.p := by
  have := c.p_pos
  simp only [clamp]; omega

theorem v_congr {i j : Nat} (h : c.clamp i = c.clamp j) : c.v i = c.v j := by simp only [v, h]

@[simp] theorem v_clamp (i : Nat) : c.v (c.clamp i) = c.v i :=
  v_congr (by simp only [clamp]; omega)

theorem mem_spine {u : Fin n} : u ∈ c.spine ↔ ∃ i, 1 ≤ i ∧ i ≤ c.p ∧ c.v i = u := by
  constructor
  · intro h
    obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem h
    refine ⟨i + 1, by omega, hi, ?_⟩
    have : c.clamp (i + 1) - 1 = i := by simp only [clamp, p]; omega
    simp only [v, this]
  · rintro ⟨i, _, _, rfl⟩
    exact List.getElem_mem _

theorem mem_leaves {u : Fin n} : some u ∈ c.leaves ↔ ∃ i, c.leaf i = some u := by
  simp only [List.mem_iff_getElem?, leaf, List.getD_eq_getElem?_getD]
  refine exists_congr fun i => ?_
  cases c.leaves[i]? <;> simp

theorem mem_vertices {u : Fin n} :
    u ∈ c.vertices ↔ (∃ i, 1 ≤ i ∧ i ≤ c.p ∧ c.v i = u) ∨ ∃ i, c.leaf i = some u := by
  simp [vertices, mem_spine, mem_leaves]

theorem v_mem (c : Caterpillar n) (i : Nat) : c.v i ∈ c.vertices :=
  List.mem_append_left _ (List.getElem_mem _)

theorem leaf_mem {i : Nat} {u : Fin n} (h : c.leaf i = some u) : u ∈ c.vertices :=
  mem_vertices.mpr (.inr ⟨i, h⟩)

section OfFn
variable {q δ : Nat} {w : Nat → Fin n} {l : Nat → Option (Fin n)}

@[simp] theorem delta_ofFn : (ofFn q w l δ).delta = δ := rfl

theorem p_ofFn (hq : 1 ≤ q) : (ofFn q w l δ).p = q := by simp [ofFn, p]; omega

theorem places_ofFn : (ofFn q w l δ).leaves.length = (ofFn q w l δ).p + 2 := by simp [ofFn, p]

theorem v_ofFn (hq : 1 ≤ q) (i : Nat) : (ofFn q w l δ).v i = w (min (max i 1) q) := by
  simp only [v, clamp, p_ofFn hq]
  simp only [ofFn, List.getElem_map, List.getElem_range']
  congr 1; omega

theorem leaf_ofFn (hq : 1 ≤ q) (i : Nat) :
    (ofFn q w l δ).leaf i = if i ≤ q + 1 then l i else none := by
  simp only [leaf, ofFn, Nat.max_eq_left hq, List.getD_eq_getElem?_getD]
  split
  · simp [List.getElem?_range (show i < q + 2 by omega)]
  · rw [List.getElem?_eq_none (by simp; omega)]; rfl

end OfFn

end Caterpillar

namespace IsCaterpillar

theorem leaf_le (h : IsCaterpillar G s c) {i : Nat} {u : Fin n} (hu : c.leaf i = some u) :
    i ≤ c.p + 1 := by
  false_or_by_contra
  have := h.places
  simp [Caterpillar.leaf, List.getElem?_eq_none (show c.leaves.length ≤ i by omega)] at hu

/-- A caterpillar asks nothing of the vertices outside it. -/
theorem congr (h : IsCaterpillar G s c) (same : ∀ u ∈ c.vertices, s'.y u = s.y u) :
    IsCaterpillar G s' c := by
  have leafY : c.leafY s' = c.leafY s := by
    funext i
    simp only [Caterpillar.leafY]
    split
    · exact same _ (Caterpillar.leaf_mem ‹_›)
    · rfl
  refine { h with spine_open := ?_, leaf_fractional := ?_, whole := leafY ▸ h.whole }
  · intro i; rw [same _ (c.v_mem i)]; exact h.spine_open i
  · intro i u hu
    rw [Assignment.Fractional, same _ (Caterpillar.leaf_mem hu)]; exact h.leaf_fractional i u hu

end IsCaterpillar

end CapCenter
