import CapCenter.Spec.Caterpillar.Shift
import CapCenter.Thm.Caterpillar.Assignment

/-!
# Lemma 12: a shift keeps LP1, and only its target's radius grows
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s : Assignment n} {a b u v : Fin n} {α : Rat}

theorem shift_y (hab : a ≠ b) :
    (shift s a b α).y u = if u = a then s.y a - α else if u = b then s.y b + α else s.y u := by
  simp only [shift, Assignment.y, Fin.getElem_fin, Vector.getElem_set]
  grind

theorem shift_x : (shift s a b α).x u v =
    if u = b then s.x b v + α / s.y a * s.x a v
    else if u = a then s.x a v - α / s.y a * s.x a v else s.x u v := by
  simp only [shift, Assignment.x, Fin.getElem_fin, Vector.getElem_set, Fin.val_inj, @eq_comm _ u]
  split
  · simp
  · split <;> simp

theorem shift_support (h : (shift s a b α).x u v ≠ 0) : s.x u v ≠ 0 ∨ u = b ∧ s.x a v ≠ 0 := by
  rw [shift_x] at h
  grind

theorem LP.shift (h : LP G k s) (hab : a ≠ b) (larger : G.L a ≤ G.L b) (h0 : 0 ≤ α)
    (held : α ≤ s.y a) (fits : α ≤ 1 - s.y b) : LP G k (shift s a b α) := by
  obtain ⟨ε, hε, hα, ε0, ε1⟩ : ∃ ε, α / s.y a = ε ∧ ε * s.y a = α ∧ 0 ≤ ε ∧ 0 ≤ 1 - ε := by
    refine ⟨_, rfl, ?_⟩
    by_cases hy : s.y a = 0
    · obtain rfl : α = 0 := by grind
      simp only [Rat.div_def, Rat.zero_mul]; grind
    · have pos : 0 < s.y a := by grind
      have := Rat.div_lt_iff (a := α) (c := 0) pos
      have := Rat.lt_div_iff (b := α) (a := 1) pos
      grind
  constructor
  · rw [sum_change₂ (f := s.y) a b hab (by grind [shift_y]), h.sum_y]
    grind [shift_y]
  · intro u v
    have := Rat.mul_le_mul_of_nonneg_left (h.x_le_y a v) ε0
    have := Rat.mul_le_mul_of_nonneg_left (h.x_le_y a v) ε1
    have := h.x_le_y u v
    rw [shift_x, shift_y hab, hε]; grind
  · intro u
    have := h.load u
    rw [sum_congr fun v => shift_x (v := v), shift_y hab, hε]
    by_cases hb : u = b
    · have := Rat.mul_le_mul_of_nonneg_left (h.load a) ε0
      have := Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.mpr larger) h0
      subst hb hα
      simp only [if_true, if_neg hab.symm, sum_add, sum_mul_left]; grind
    · by_cases ha : u = a
      · have := Rat.mul_le_mul_of_nonneg_left (h.load a) ε1
        subst ha hα
        simp only [if_true, if_neg hb, sum_sub, sum_mul_left]; grind
      · simpa only [if_neg ha, if_neg hb]
  · intro v
    rw [sum_change₂ (f := (s.x · v)) a b hab (by grind [shift_x]), h.served]
    simp only [shift_x, if_neg hab, if_true]; grind
  · intro u
    have := h.y_le_one u
    rw [shift_y hab]; grind
  · intro u v
    have := Rat.mul_nonneg ε0 (h.x_nonneg a v)
    have := Rat.mul_nonneg ε1 (h.x_nonneg a v)
    have := h.x_nonneg u v
    rw [shift_x, hε]; grind

theorem LP.shiftMost (h : LP G k s) (hab : a ≠ b) (larger : G.L a ≤ G.L b) :
    LP G k (shiftMost s a b) := by
  have := h.y_nonneg a
  have := h.y_le_one b
  apply h.shift hab larger <;> grind

theorem lemma_12 {δ : Nat} (hG : Connected G.d) (h : Feasible G k s δ) (hab : a ≠ b)
    (larger : G.L a ≤ G.L b) (h0 : 0 ≤ α) (held : α ≤ s.y a) (fits : α ≤ 1 - s.y b) :
    Feasible G k (shift s a b α) (δ + G.d a b) ∧
    (∀ u r, u ≠ b → RadiusLe G s u r → RadiusLe G (shift s a b α) u r) ∧
    ∀ ra rb, RadiusLe G s a ra → RadiusLe G s b rb →
      RadiusLe G (shift s a b α) b (max (ra + G.d a b) rb) := by
  refine ⟨⟨h.lp.shift hab larger h0 held fits, fun u v hv => ?_⟩, fun u r hu hr v hv => ?_,
    fun ra rb ha hb v hv => ?_⟩ <;> rcases shift_support hv with old | ⟨target, new⟩
  · exact Nat.le_add_right_of_le (h.radius u v old)
  · exact target ▸ (h.radius a).from hG u new
  · exact hr v old
  · contradiction
  · have := hb v old; omega
  · have := ha.from hG b new; omega

end CapCenter
