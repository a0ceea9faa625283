import CapCenter.Spec.Caterpillar.Danger
import CapCenter.Thm.Caterpillar.Structure

/-!
# Reading Γ, and Lemma 23
-/

namespace CapCenter

variable {n : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n} {i j limit : Nat}
  {u : Fin n}

namespace Caterpillar

theorem lt_leafL : limit < c.leafL G j ↔ ∃ u, c.leaf j = some u ∧ limit < G.L u := by
  simp only [leafL]; split <;> simp [*]

theorem leafL_of_some (h : c.leaf j = some u) : c.leafL G j = G.L u := by simp [leafL, h]

theorem leafY_of_some (h : c.leaf j = some u) : c.leafY s j = s.y u := by simp [leafY, h]

theorem leafY_of_none (h : c.leaf j = none) : c.leafY s j = 0 := by simp [leafY, h]

end Caterpillar

open Caterpillar

theorem InGamma.bounds (h : InGamma G c i) : 1 ≤ i ∧ i ≤ c.p := by
  obtain ⟨⟨_, _, _⟩, _, _, _, _⟩ := h; omega

theorem mem_gamma : i ∈ gamma G c ↔ InGamma G c i := by
  rw [gamma, List.mem_filter, decide_eq_true_eq, List.mem_range'_1]
  exact ⟨(·.2), fun h => ⟨by have := h.bounds; omega, h⟩⟩

theorem safe_iff : Safe G c ↔ ∀ i, ¬ InGamma G c i := by
  simp only [Safe, List.eq_nil_iff_forall_not_mem, mem_gamma]

theorem mem_weakest :
    i ∈ weakest G c ↔ InGamma G c i ∧ ∀ j, InGamma G c j → G.L (c.v i) ≤ G.L (c.v j) := by
  simp only [weakest, List.mem_filter, List.all_eq_true, mem_gamma, decide_eq_true_eq]

theorem safe_of_no_weakest (h : weakest G c = []) : Safe G c := by
  refine safe_iff.mpr fun i => ?_
  induction size : G.L (c.v i) using Nat.strongRecOn generalizing i with
  | _ m ih =>
    refine fun hi => List.not_mem_nil (h ▸ mem_weakest.mpr ⟨hi, fun j hj => ?_⟩)
    exact Nat.le_of_not_lt fun lt => ih _ (size ▸ lt) j rfl hj

namespace IsCaterpillar

variable (h : IsCaterpillar G s c)
include h

theorem le_of_lt_leafL (big : limit < c.leafL G j) : j ≤ c.p + 1 :=
  have ⟨_, hu, _⟩ := lt_leafL.mp big
  h.leaf_le hu

theorem leafL_le (h₁ : 1 ≤ j) (h₂ : j ≤ c.p) : c.leafL G j ≤ G.L (c.v j) :=
  Nat.le_of_not_lt fun big =>
    have ⟨u, hu, lt⟩ := lt_leafL.mp big
    Nat.not_le_of_lt lt (h.leaf_smaller j u h₁ h₂ hu)

theorem room_pos (big : limit < c.leafL G j) : 0 < room G s c limit j := by
  obtain ⟨u, hu, _⟩ := lt_leafL.mp big
  have := h.leaf_fractional j u hu
  rw [room, if_pos big, leafY_of_some hu]; grind

theorem room_nonneg (limit j : Nat) : 0 ≤ room G s c limit j := by
  by_cases big : limit < c.leafL G j
  · exact Rat.le_of_lt (h.room_pos big)
  · simp [room, big]

end IsCaterpillar

/-- No vertex between a weakest vertex of Γ and a larger leaf has less capacity. -/
theorem lemma_23 (h : IsCaterpillar G s c) (hi : i ∈ weakest G c)
    (big : G.L (c.v i) < c.leafL G j) {a : Nat} (lo : min i j ≤ a) (hi' : a ≤ max i j) :
    G.L (c.v i) ≤ G.L (c.v a) := by
  obtain ⟨inΓ, least⟩ := mem_weakest.mp hi
  have := inΓ.bounds
  obtain ⟨⟨l, _, _⟩, r, _, _, _⟩ := inΓ
  have := h.le_of_lt_leafL big
  rw [← c.v_clamp a]
  have : c.clamp a = min (max a 1) c.p := rfl
  generalize c.clamp a = m at *
  by_cases mi : m = i
  · simp [mi]
  by_cases mj : m = j
  · have := h.leafL_le (j := j) (by omega) (by omega)
    rw [mj]; omega
  refine Nat.le_of_not_lt fun lt => Nat.not_le_of_lt lt (least m ?_)
  by_cases i < m
  · exact ⟨⟨l, by omega, by omega⟩, j, by omega, by omega, by omega⟩
  · exact ⟨⟨j, by omega, by omega⟩, r, by omega, by omega, by omega⟩

end CapCenter
