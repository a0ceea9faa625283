import CapCenter.Spec.Caterpillar.MakeSafe
import CapCenter.Thm.Caterpillar.Danger.Places

/-!
# The caterpillar that a round of Lemma 26 leaves
-/

namespace CapCenter

open Caterpillar

variable {n a j m : Nat} {G : Graph n} {s t : Assignment n} {c c' : Caterpillar n} {u : Fin n}

/-- The old index of the new index `j`, once `a` is gone. -/
def skipping (a j : Nat) : Nat := if j < a then j else j + 1

theorem sumIn_skipping (f : Nat → Rat) (le : a ≤ m) :
    sumIn 0 m (fun j => f (skipping a j)) = sumIn 0 (m + 1) f - f a := by
  rw [sumIn_split _ a a.zero_le le, sumIn_split (hi := m + 1) f (a + 1) (by omega) (by omega),
    sumIn_succ f a.zero_le,
    sumIn_congr (hi := a) (f := fun j => f (skipping a j)) (g := f) fun j _ lt => by rw [skipping, if_pos lt],
    sumIn_shift (f := fun j => f (skipping a j)) (lo := a) (g := f) 1 rfl rfl
      fun j le _ => by rw [skipping, if_neg (by omega)]]
  grind

theorem Caterpillar.mem_around :
    u ∈ c.around a ↔ u = c.v a ∨ c.leaf a = some u ∨ c.leaf (a - 1) = some u := by
  simp [around]

theorem Caterpillar.at_of_around (inΓ : InGamma G c a) (hu : u ∈ c.around a) :
    ∃ m, c.At m u ∧ m ≤ a ∧ a ≤ m + 1 := by
  rcases mem_around.mp hu with rfl | hu | hu
  · exact ⟨a, at_v inΓ.bounds.1 inΓ.bounds.2, by omega⟩
  all_goals exact ⟨_, .inr hu, by omega⟩

/-- `c'` is `c` without v_a, and with the leaves that are fractional in `t`. -/
structure Without (G : Graph n) (c : Caterpillar n) (a : Nat) (t : Assignment n)
    (c' : Caterpillar n) : Prop where
  inΓ : InGamma G c a
  p : c'.p + 1 = c.p
  delta : c'.delta = 2 * c.delta
  places : c'.leaves.length = c'.p + 2
  v : ∀ j, c'.v j = c.v (skipping a (c'.clamp j))
  leaf : ∀ {j u}, c'.leaf j = some u ↔
    t.Fractional u ∧ if j + 1 = a then u ∈ c.around a else c.leaf (skipping a j) = some u

namespace Without

theorem of_one_left (hc : IsCaterpillar G s c) (inΓ : InGamma G c a) (long : 2 ≤ c.p)
    (one : ∀ u ∈ c.around a, ∀ w ∈ c.around a, t.Fractional u → t.Fractional w → u = w) :
    Without G c a t ((c.without a ((c.around a).find? (t.Fractional ·))).pruned t) := by
  have pos : 1 ≤ c.p - 1 := by omega
  have bounds := inΓ.bounds
  refine ⟨inΓ, ?_, rfl, places_ofFn, fun j => ?_, fun {j u} => ?_⟩
  · rw [p_pruned, without, p_ofFn pos]; omega
  · rw [v_pruned, clamp, p_pruned, without, v_ofFn pos, p_ofFn pos]; rfl
  · have found (f : t.Fractional u) :
        (c.around a).find? (t.Fractional ·) = some u ↔ u ∈ c.around a := by
      refine ⟨List.mem_of_find?_eq_some, fun hu => ?_⟩
      cases eq : (c.around a).find? (t.Fractional ·) with
      | none => exact absurd (decide_eq_true f) (List.find?_eq_none.mp eq u hu)
      | some w =>
        rw [one u hu w (List.mem_of_find?_eq_some eq) f (of_decide_eq_true (List.find?_some eq :))]
    have := @hc.leaf_le _ _ _ _ (skipping a j) u
    rw [leaf_pruned, without, p_ofFn pos, leaf_ofFn pos]
    simp only [skipping] at *; grind

variable (h : Without G c a t c')
include h

theorem v_of_le (lo : 1 ≤ j) (hi : j ≤ c'.p) : c'.v j = c.v (skipping a j) := by
  rw [h.v, show c'.clamp j = j by simp only [clamp]; omega]

theorem origin (hu : c'.At j u) :
    ∃ m, c.At m u ∧ (m = j ∧ j < a ∨ m = j + 1 ∧ a ≤ j + 1) := by
  have := h.p
  have skip (place : c.At (skipping a j) u) :
      ∃ m, c.At m u ∧ (m = j ∧ j < a ∨ m = j + 1 ∧ a ≤ j + 1) :=
    ⟨_, place, by simp only [skipping]; grind⟩
  rcases hu with ⟨lo, hi, rfl⟩ | hu
  · exact skip (.inl ⟨by grind [skipping], by grind [skipping], (h.v_of_le lo hi).symm⟩)
  · have hu := (h.leaf.mp hu).2
    split at hu
    · obtain ⟨m, place, _⟩ := at_of_around h.inΓ hu
      exact ⟨m, place, by omega⟩
    · exact skip (.inr hu)

theorem inside (hu : u ∈ c'.vertices) : u ∈ c.vertices :=
  have ⟨_, place⟩ := mem_iff_at.mp hu
  have ⟨_, place, _⟩ := h.origin place
  place.mem

theorem covers (hu : u ∈ c.vertices) (f : t.Fractional u) : u ∈ c'.vertices := by
  have := h.p
  have := h.inΓ.bounds
  by_cases near : u ∈ c.around a
  · exact leaf_mem (i := a - 1) (h.leaf.mpr ⟨f, by rwa [if_pos (by omega)]⟩)
  obtain ⟨m, place⟩ := mem_iff_at.mp hu
  rw [mem_around] at near
  obtain ⟨j, rfl⟩ : ∃ j, skipping a j = m :=
    ⟨if m < a then m else m - 1, by simp only [At, skipping] at *; grind⟩
  rcases place with ⟨lo, hi, rfl⟩ | hu
  · exact h.v_of_le (j := j) (by grind [skipping]) (by grind [skipping]) ▸ c'.v_mem j
  · exact leaf_mem (i := j) (h.leaf.mpr ⟨f, by grind [skipping]⟩)

/-- No vertex as weak as v_a joins Γ. -/
theorem inGamma (hc : IsCaterpillar G s c) (inΓ : InGamma G c' j)
    (small : G.L (c'.v j) ≤ G.L (c.v a)) : InGamma G c (skipping a j) := by
  have ⟨lo, hi⟩ := inΓ.bounds
  obtain ⟨⟨l, _, hl⟩, r, _, _, hr⟩ := inΓ
  obtain ⟨⟨l', _, _⟩, r', _, _, _⟩ := h.inΓ
  have old {m limit} (ne : m + 1 ≠ a) (big : limit < c'.leafL G m) :
      limit < c.leafL G (skipping a m) :=
    have ⟨u, hu, big⟩ := lt_leafL.mp big
    lt_leafL.mpr ⟨u, by simpa only [if_neg ne] using (h.leaf.mp hu).2, big⟩
  rw [h.v_of_le lo hi] at hl hr small
  by_cases lt : j < a
  · exact ⟨⟨_, by grind [skipping], old (by omega) hl⟩, r', by omega, by grind [skipping], by omega⟩
  · have hr := old (by omega) hr
    exact ⟨⟨l', by grind [skipping], by omega⟩, _, Nat.lt_succ_of_le (hc.le_of_lt_leafL hr),
      by grind [skipping], hr⟩

theorem isCaterpillar (hG : Connected G.d) (hc : IsCaterpillar G s c) (ha : a ∈ weakest G c)
    (spine : ∀ m, 1 ≤ m → m ≤ c.p → m ≠ a → t.y (c.v m) = 1)
    (whole : Whole (sumIn 0 (c'.p + 2) (c'.leafY t))) : IsCaterpillar G t c' := by
  have p := h.p
  have pos := c'.p_pos
  have bounds := h.inΓ.bounds
  have unique {i j u} (hi : c'.At i u) (hj : c'.At j u) : i = j := by
    obtain ⟨m, hm, _⟩ := h.origin hi
    obtain ⟨m', hm', _⟩ := h.origin hj
    have := hc.at_unique hm hm'
    omega
  have opened (i) : t.y (c'.v i) = 1 := by
    have := c'.clamp_bounds i
    rw [h.v]; apply spine <;> grind [skipping]
  refine ⟨h.places, fun i j a b a' b' eq => unique (at_v a b) (eq ▸ at_v a' b'), opened,
    fun i lo hi => ?_, fun i j hu => Rat.lt_irrefl (opened j ▸ (h.leaf.mp hu).1.2),
    fun i u lo hi hu => ?_, fun i u hu => (h.leaf.mp hu).1, fun i u hu => ?_,
    fun i j u hi hj => unique (.inr hi) (.inr hj), sumIn_range .. ▸ whole⟩
  · rw [h.v_of_le lo (by omega), h.v_of_le (j := i + 1) (by omega) hi, h.delta]
    apply hc.spine_within hG 2 <;> grind [skipping, clamp]
  · have hu := (h.leaf.mp hu).2
    rw [h.v_of_le lo hi]
    split at hu
    · subst a
      have ⟨l, _, big⟩ := h.inΓ.1
      have := lemma_23 hc ha big (a := i) (by omega) (by omega)
      have := hc.leaf_smaller (i + 1) u (by omega) (by omega)
      have := hc.leaf_smaller i u lo (by omega)
      simp only [mem_around, skipping] at *; grind
    · exact hc.leaf_smaller _ u (by grind [skipping]) (by grind [skipping]) hu
  · obtain ⟨m, place, _⟩ := h.origin (.inr hu)
    have := hc.at_near hG place
    have := hG.triangle (c'.v i) (c.v m) u
    have : G.d (c'.v i) (c.v m) ≤ 1 * c.delta := by
      rw [h.v]; apply hc.spine_within hG 1 <;> grind [skipping, clamp]
    rw [h.delta]; omega

end Without

end CapCenter
