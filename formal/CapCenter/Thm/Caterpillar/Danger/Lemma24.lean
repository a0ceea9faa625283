import CapCenter.Thm.Caterpillar.Danger.Mirror

/-!
# Lemma 24: in a non-separable caterpillar the larger leaves are nearly full
-/

namespace CapCenter

open Caterpillar

variable {n : Nat} {G : Graph n} {s t : Assignment n} {c : Caterpillar n} {i : Nat}

theorem shortfall_nonneg : 0 ≤ shortfall s c i := by
  have := @Rat.le_ceil (sumIn (i + 1) (c.p + 2) (c.leafY s))
  simp only [shortfall]; grind

theorem shortfall_lt_one : shortfall s c i < 1 := by
  have := @Rat.ceil_lt (sumIn (i + 1) (c.p + 2) (c.leafY s))
  simp only [shortfall]; grind

theorem whole_add_shortfall (s : Assignment n) (c : Caterpillar n) (i : Nat) :
    Whole (sumIn (i + 1) (c.p + 2) (c.leafY s) + shortfall s c i) :=
  ⟨(sumIn (i + 1) (c.p + 2) (c.leafY s)).ceil, by simp only [shortfall]; grind⟩

theorem lemma_24 (h : IsCaterpillar G s c) (stuck : ¬ Separable G s c) (hi : i ∈ weakest G c) :
    sumIn 0 (c.p + 2) (room G s c (G.L (c.v i))) < 2 := by
  have ⟨lo, hi'⟩ := (mem_weakest.mp hi).1.bounds
  have right : ¬ Absorbs G s c i := fun fits => stuck ⟨⟨false, i⟩, hi, fits⟩
  have left : ¬ Absorbs G s c.mirrored (c.p + 1 - i) := fun fits =>
    stuck ⟨⟨true, _⟩, weakest_mirrored hi, fits⟩
  rw [Absorbs, v_mirrored, p_mirrored, Nat.sub_sub_self (by omega),
    sumIn_reflect (c.p + 1) (lo' := 0) (hi' := i) (g := room G s c (G.L (c.v i))) (by omega)
      (by omega) fun j _ _ => by
        rw [room, leafL_mirrored (by omega), leafY_mirrored (by omega), room]] at left
  have own : room G s c (G.L (c.v i)) i = 0 := if_neg (Nat.not_lt.mpr (h.leafL_le lo hi'))
  rw [sumIn_split _ (i + 1) (by omega) (by omega), sumIn_succ _ (by omega), own]
  have := @shortfall_lt_one n s c i
  have := @shortfall_lt_one n s c.mirrored (c.p + 1 - i)
  grind

/-- At the end of the spine, the shortfall is what the end leaf lacks. -/
theorem shortfall_last (h : IsCaterpillar G s c) (inΓ : InGamma G c c.p) :
    0 < shortfall s c c.p ∧ shortfall s c c.p = room G s c (G.L (c.v c.p)) (c.p + 1) := by
  obtain ⟨_, j, _, _, big⟩ := inΓ
  obtain rfl : j = c.p + 1 := by omega
  obtain ⟨u, hu, _⟩ := lt_leafL.mp big
  have ⟨lo, hi⟩ := h.leaf_fractional _ u hu
  have : (s.y u).ceil = 1 := by
    have := (Rat.ceil_le_iff (y := 1)).mpr (Rat.le_of_lt hi)
    have := (Rat.lt_ceil_iff (y := 0)).mpr lo
    omega
  simp only [shortfall, room, if_pos big, sumIn_one, leafY_of_some hu, this]; grind

/-- A weakest vertex at an end of the spine is a witness. -/
theorem weakest_inside (hG : Connected G.d) (h : IsCaterpillar G s c) (stuck : ¬ Separable G s c)
    (hi : i ∈ weakest G c) : 1 < i ∧ i < c.p := by
  have last {c : Caterpillar n} (h : IsCaterpillar G s c) (hi : c.p ∈ weakest G c) :
      Absorbs G s c c.p := by
    rw [Absorbs, sumIn_one, (shortfall_last h (mem_weakest.mp hi).1).2]; exact Rat.le_refl
  have := (mem_weakest.mp hi).1.bounds
  have : i ≠ c.p := by rintro rfl; exact stuck ⟨⟨false, c.p⟩, hi, last h hi⟩
  have : i ≠ 1 := by
    rintro rfl
    have hi : c.mirrored.p ∈ weakest G c.mirrored := by simpa using weakest_mirrored hi
    exact stuck ⟨⟨true, _⟩, hi, last (h.mirrored hG) hi⟩
  omega

theorem Separable.congr (h : IsCaterpillar G s c) (same : ∀ u ∈ c.vertices, t.y u = s.y u) :
    Separable G t c → Separable G s c := by
  refine fun ⟨w, hi, fits⟩ => ⟨w, hi, ?_⟩
  have : (w.facing c).leafY t = (w.facing c).leafY s := funext fun j => leafY_congr fun u hu => by
    have := leaf_mem hu
    unfold Witness.facing at this
    split at this
    · exact same u (h.mem_mirrored.mp this)
    · exact same u this
  unfold Absorbs shortfall room at *
  rwa [← this]

theorem findWitness_chooses (G : Graph n) : ChoosesWitness G (findWitness G) where
  sound s c w found := by
    obtain ⟨b, _, found⟩ := List.exists_of_findSome?_eq_some found
    obtain ⟨i, hi, rfl⟩ := Option.map_eq_some_iff.mp found
    exact ⟨List.mem_of_find?_eq_some hi, of_decide_eq_true (List.find?_some hi :)⟩
  complete s c none := fun ⟨w, hi, fits⟩ => by
    have := List.findSome?_eq_none_iff.mp none w.isMirrored (by simp)
    exact List.find?_eq_none.mp (Option.map_eq_none_iff.mp this) w.i hi (decide_eq_true fits)

end CapCenter
