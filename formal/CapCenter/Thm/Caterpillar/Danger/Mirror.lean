import CapCenter.Thm.Caterpillar.Danger.Places

/-!
# The mirror image of a caterpillar
-/

namespace CapCenter

variable {n : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n} {i j : Nat} {u : Fin n}

namespace Caterpillar

@[simp] theorem p_mirrored : c.mirrored.p = c.p := p_ofFn c.p_pos

@[simp] theorem delta_mirrored : c.mirrored.delta = c.delta := rfl

theorem v_mirrored : c.mirrored.v i = c.v (c.p + 1 - i) := by
  rw [mirrored, v_ofFn c.p_pos]; exact v_eq (by omega)

theorem leaf_mirrored : c.mirrored.leaf j = some u ↔ j ≤ c.p + 1 ∧ c.leaf (c.p + 1 - j) = some u := by
  rw [mirrored, leaf_ofFn c.p_pos]; split <;> simp [*]

theorem leafL_mirrored (h : j ≤ c.p + 1) : c.mirrored.leafL G j = c.leafL G (c.p + 1 - j) := by
  rw [leafL, mirrored, leaf_ofFn c.p_pos, if_pos h]; rfl

theorem leafY_mirrored (h : j ≤ c.p + 1) : c.mirrored.leafY s j = c.leafY s (c.p + 1 - j) := by
  rw [leafY, mirrored, leaf_ofFn c.p_pos, if_pos h]; rfl

theorem at_mirrored : c.mirrored.At j u ↔ j ≤ c.p + 1 ∧ c.At (c.p + 1 - j) u := by
  simp only [At, leaf_mirrored, v_mirrored, p_mirrored]; grind

end Caterpillar

open Caterpillar

theorem inGamma_mirrored : InGamma G c.mirrored i ↔ InGamma G c (c.p + 1 - i) := by
  constructor <;> intro h <;> have bounds := h.bounds <;> obtain ⟨⟨l, _, hl⟩, r, hp, _, hr⟩ := h
  · rw [p_mirrored] at bounds hp
    rw [v_mirrored, leafL_mirrored (by omega)] at hl hr
    exact ⟨⟨_, by omega, hr⟩, _, by omega, by omega, hl⟩
  · refine ⟨⟨c.p + 1 - r, by omega, ?_⟩, c.p + 1 - l, by rw [p_mirrored]; omega, by omega, ?_⟩
    · rwa [v_mirrored, leafL_mirrored (by omega), Nat.sub_sub_self (m := r) (by omega)]
    · rwa [v_mirrored, leafL_mirrored (by omega), Nat.sub_sub_self (m := l) (by omega)]

theorem weakest_mirrored (h : i ∈ weakest G c) : c.p + 1 - i ∈ weakest G c.mirrored := by
  obtain ⟨inΓ, least⟩ := mem_weakest.mp h
  have back : c.p + 1 - (c.p + 1 - i) = i := by have := inΓ.bounds; omega
  refine mem_weakest.mpr ⟨inGamma_mirrored.mpr (back.symm ▸ inΓ), fun j hj => ?_⟩
  rw [v_mirrored, v_mirrored, back]
  exact least _ (inGamma_mirrored.mp hj)

namespace IsCaterpillar

variable (h : IsCaterpillar G s c)
include h

theorem mem_mirrored : u ∈ c.mirrored.vertices ↔ u ∈ c.vertices := by
  simp only [mem_iff_at, at_mirrored]
  refine ⟨fun ⟨_, _, hu⟩ => ⟨_, hu⟩, fun ⟨m, hu⟩ => ⟨c.p + 1 - m, by omega, ?_⟩⟩
  rwa [Nat.sub_sub_self (h.at_le hu)]

theorem mirrored (hG : Connected G.d) : IsCaterpillar G s c.mirrored where
  places := places_ofFn
  spine_distinct i j := by
    simp only [v_mirrored, p_mirrored]
    have := h.spine_distinct (c.p + 1 - i) (c.p + 1 - j)
    grind
  spine_open i := v_mirrored ▸ h.spine_open _
  spine_near i lo hi := by
    rw [p_mirrored] at hi
    rw [v_mirrored, v_mirrored, hG.symm, show c.p + 1 - i = c.p + 1 - (i + 1) + 1 by omega]
    exact h.spine_near _ (by omega) (by omega)
  leaf_off_spine i j eq := h.leaf_off_spine _ _ (v_mirrored ▸ (leaf_mirrored.mp eq).2)
  leaf_smaller i u lo hi hu := by
    rw [p_mirrored] at hi
    exact v_mirrored ▸ h.leaf_smaller _ u (by omega) (by omega) (leaf_mirrored.mp hu).2
  leaf_fractional i u hu := h.leaf_fractional _ u (leaf_mirrored.mp hu).2
  leaf_near i u hu := v_mirrored ▸ h.leaf_near _ u (leaf_mirrored.mp hu).2
  leaves_distinct i j u hi hj := by
    rw [leaf_mirrored] at hi hj
    have := h.leaves_distinct _ _ u hi.2 hj.2
    omega
  whole := by
    rw [sumIn_range, p_mirrored]
    exact h.whole_leaves.of_eq <|
      sumIn_reflect (c.p + 1) (by omega) (by omega) fun j _ _ => leafY_mirrored (by omega)

end IsCaterpillar

end CapCenter
