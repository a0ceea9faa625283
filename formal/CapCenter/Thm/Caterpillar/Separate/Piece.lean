import CapCenter.Thm.Caterpillar.Danger.Places

/-!
# The pieces that SEPARATE cuts (lines 5, 18, 29 and 31)
-/

namespace CapCenter

open Caterpillar

variable {n o i j : Nat} {G : Graph n} {s t : Assignment n} {c c' : Caterpillar n} {u : Fin n}
  {last : Option (Fin n)}

/-- `c'` is the stretch of `c` that starts `o` places in, with some of its leaves. Its last leaf may
be the next vertex of the spine, if that is in Γ. -/
structure Piece (G : Graph n) (c : Caterpillar n) (o : Nat) (c' : Caterpillar n) : Prop where
  delta : c'.delta = c.delta
  places : c'.leaves.length = c'.p + 2
  fits : c'.p + o ≤ c.p
  v : ∀ {j}, 1 ≤ j → j ≤ c'.p → c'.v j = c.v (j + o)
  leaf : ∀ {j u}, c'.leaf j = some u →
    (c.leaf (j + o) = some u ∧ (j = 0 → o = 0) ∧ (c'.p < j → j = c'.p + 1 ∧ c'.p + o = c.p)) ∨
    (j = c'.p + 1 ∧ c.v (j + o) = u ∧ InGamma G c (j + o))

namespace Caterpillar

theorem p_upTo (lo : 1 ≤ i) : (c.upTo i last).p = i := p_ofFn lo

theorem v_upTo (lo : 1 ≤ j) (hi : j ≤ i) : (c.upTo i last).v j = c.v j := by
  rw [upTo, v_ofFn (by omega)]; congr 1; omega

theorem leaf_upTo (lo : 1 ≤ i) :
    (c.upTo i last).leaf j = if j ≤ i then c.leaf j else if j = i + 1 then last else none := by
  rw [upTo, leaf_ofFn lo]; grind

theorem at_upTo (lo : 1 ≤ i) (hi : i ≤ c.p) :
    (c.upTo i last).At j u ↔ j ≤ i ∧ c.At j u ∨ j = i + 1 ∧ last = some u := by
  have := @v_upTo n i j c last
  simp only [At, leaf_upTo lo, p_upTo lo]; grind

theorem sumIn_upTo (lo : 1 ≤ i) : sumIn 0 ((c.upTo i last).p + 2) ((c.upTo i last).leafY s) =
    sumIn 0 (i + 1) (c.leafY s) + last.elim 0 s.y := by
  rw [p_upTo lo, sumIn_succ _ (Nat.zero_le _)]
  congr 1
  · exact sumIn_congr fun j _ hj => by rw [leafY, leaf_upTo lo, if_pos (by omega), leafY]
  · rw [leafY, leaf_upTo lo, if_neg (by omega), if_pos rfl]; cases last <;> rfl

theorem p_after (lt : i < c.p) : (c.after i).p = c.p - i := p_ofFn (by omega)

theorem v_after (lo : 1 ≤ j) (hi : j + i ≤ c.p) : (c.after i).v j = c.v (j + i) := by
  rw [after, v_ofFn (by omega)]; congr 1; omega

theorem leaf_after (lt : i < c.p) :
    (c.after i).leaf j = if 1 ≤ j ∧ j + i ≤ c.p + 1 then c.leaf (j + i) else none := by
  rw [after, leaf_ofFn (by omega)]; grind

theorem at_after (lt : i < c.p) :
    (c.after i).At j u ↔ 1 ≤ j ∧ j + i ≤ c.p + 1 ∧ c.At (j + i) u := by
  have := @v_after n i j c
  simp only [At, leaf_after lt, p_after lt]; grind

theorem sumIn_after (lt : i < c.p) : sumIn 0 ((c.after i).p + 2) ((c.after i).leafY s) =
    sumIn (i + 1) (c.p + 2) (c.leafY s) := by
  rw [p_after lt, sumIn_first _ (by omega), leafY_of_none (by simp [leaf_after lt]), Rat.zero_add]
  exact sumIn_shift i (by omega) (by omega) fun j _ _ => by
    rw [leafY, leaf_after lt, if_pos (by omega), leafY]

theorem At.of_pruned (h : (c.pruned s).At j u) : c.At j u := by
  simp only [At, leaf_pruned, p_pruned, v_pruned] at *; grind

theorem At.pruned (h : c.At j u) (le : j ≤ c.p + 1) (f : s.Fractional u) : (c.pruned s).At j u := by
  simp only [At, leaf_pruned, p_pruned, v_pruned] at *; grind

/-- What every cut makes smaller. -/
def bulk (c : Caterpillar n) : Nat :=
  3 * c.p + (c.leaf 0).isSome.toNat + (c.leaf (c.p + 1)).isSome.toNat

theorem bulk_bounds (c : Caterpillar n) : 3 * c.p ≤ c.bulk ∧ c.bulk ≤ 3 * c.p + 2 := by
  have := (c.leaf 0).isSome.toNat_le
  have := (c.leaf (c.p + 1)).isSome.toNat_le
  simp only [bulk]; omega

end Caterpillar

namespace Piece

theorem upTo (lo : 1 ≤ i) (hi : i ≤ c.p)
    (next : ∀ u, last = some u → c.v (i + 1) = u ∧ InGamma G c (i + 1)) :
    Piece G c 0 (c.upTo i last) := by
  refine ⟨rfl, places_ofFn, ?_, ?_, ?_⟩ <;> rw [p_upTo lo]
  · exact hi
  · exact v_upTo
  · intro j u hu
    rw [leaf_upTo lo] at hu
    split at hu
    · exact .inl ⟨hu, by omega, by omega⟩
    · obtain ⟨rfl, isLast⟩ : j = i + 1 ∧ last = some u := by simpa using hu
      exact .inr ⟨rfl, next u isLast⟩

theorem after (lt : i < c.p) : Piece G c i (c.after i) := by
  refine ⟨rfl, places_ofFn, ?_, ?_, ?_⟩ <;> rw [p_after lt]
  · omega
  · exact fun lo hi => v_after lo (by omega)
  · intro j u hu
    rw [leaf_after lt] at hu
    exact .inl (by grind)

variable (h : Piece G c o c')
include h

theorem pruned (s : Assignment n) : Piece G c o (c'.pruned s) := by
  refine ⟨h.delta, places_ofFn, ?_, ?_, ?_⟩ <;> rw [p_pruned]
  · exact h.fits
  · exact fun lo hi => v_pruned.trans (h.v lo hi)
  · exact fun hu => h.leaf (leaf_pruned.mp hu).2.1

theorem v_eq (j : Nat) : c'.v j = c.v (c'.clamp j + o) := by
  rw [← h.v (c'.clamp_bounds j).1 (c'.clamp_bounds j).2, v_clamp]

theorem place (hu : c'.At j u) : c.At (j + o) u := by
  have := h.fits
  rcases hu with ⟨lo, hi, rfl⟩ | hu
  · exact h.v lo hi ▸ at_v (by omega) (by omega)
  · rcases h.leaf hu with ⟨hu, _⟩ | ⟨_, rfl, inΓ⟩
    · exact .inr hu
    · exact at_v inΓ.bounds.1 inΓ.bounds.2

theorem inner_leaf (hu : c'.leaf j = some u) (hi : j ≤ c'.p) : c.leaf (j + o) = some u :=
  ((h.leaf hu).resolve_right (by omega)).1

/-- No vertex joins Γ. -/
theorem inGamma (hc : IsCaterpillar G s c) (inΓ : InGamma G c' i) : InGamma G c (i + o) := by
  have ⟨lo, hi⟩ := inΓ.bounds
  obtain ⟨⟨l, _, hl⟩, r, _, _, hr⟩ := inΓ
  rw [h.v lo hi, lt_leafL] at hl hr
  obtain ⟨u, hu, hl⟩ := hl
  obtain ⟨w, hw, hr⟩ := hr
  refine ⟨⟨l + o, by omega, lt_leafL.mpr ⟨u, h.inner_leaf hu (by omega), hl⟩⟩, ?_⟩
  rcases h.leaf hw with ⟨hw, _⟩ | ⟨_, rfl, _, r', _, _, _⟩
  · exact ⟨r + o, Nat.lt_succ_of_le (hc.leaf_le hw), by omega, lt_leafL.mpr ⟨w, hw, hr⟩⟩
  · exact ⟨r', by omega, by omega, by omega⟩

theorem isCaterpillar (hc : IsCaterpillar G s c)
    (spine : ∀ j, 1 ≤ j → j ≤ c'.p → t.y (c.v (j + o)) = 1)
    (fractional : ∀ j u, c'.leaf j = some u → t.Fractional u)
    (whole : Whole (sumIn 0 (c'.p + 2) (c'.leafY t))) : IsCaterpillar G t c' := by
  have fits := h.fits
  have pos := c'.p_pos
  have unique {i j u} (hi : c'.At i u) (hj : c'.At j u) : i = j :=
    Nat.add_right_cancel (hc.at_unique (h.place hi) (h.place hj))
  have opened (i) : t.y (c'.v i) = 1 :=
    h.v_eq i ▸ spine _ (c'.clamp_bounds i).1 (c'.clamp_bounds i).2
  refine ⟨h.places, fun i j a b a' b' eq => unique (at_v a b) (eq ▸ at_v a' b'), opened,
    fun i lo hi => ?_, fun i j hu => ?_, fun i u lo hi hu => ?_, fractional, fun i u hu => ?_,
    fun i j u hi hj => unique (.inr hi) (.inr hj), sumIn_range .. ▸ whole⟩
  · rw [h.v lo (by omega), h.v (j := i + 1) (by omega) hi, h.delta, Nat.add_right_comm]
    exact hc.spine_near _ (by omega) (by omega)
  · exact Rat.lt_irrefl (opened j ▸ (fractional _ _ hu).2)
  · exact h.v lo hi ▸ hc.leaf_smaller _ u (by omega) (by omega) (h.inner_leaf hu hi)
  · rw [h.v_eq, h.delta, clamp]
    rcases h.leaf hu with ⟨hu, _, _⟩ | ⟨rfl, rfl, inΓ⟩
    · rw [Caterpillar.v_eq (m' := i + o) (by omega)]; exact hc.leaf_near _ u hu
    · have := inΓ.bounds
      rw [show min (max (c'.p + 1) 1) c'.p = c'.p by omega, Nat.add_right_comm]
      exact hc.spine_near _ (by omega) (by omega)

theorem bulk_lt (cut : c'.p = c.p → c'.leaf (c.p + 1) = none ∧ (c.leaf (c.p + 1)).isSome) :
    c'.bulk < c.bulk := by
  have := h.fits
  by_cases same : c'.p = c.p
  · obtain rfl : o = 0 := by omega
    have : (c'.leaf 0).isSome.toNat ≤ (c.leaf 0).isSome.toNat := by
      cases hu : c'.leaf 0 with
      | none => simp
      | some u => simp [show c.leaf 0 = some u from h.inner_leaf hu (by omega)]
    simp [bulk, same, cut same]; omega
  · have := c.bulk_bounds
    have := c'.bulk_bounds
    omega

end Piece

end CapCenter
