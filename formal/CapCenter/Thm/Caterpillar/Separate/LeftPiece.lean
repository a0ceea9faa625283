import CapCenter.Thm.Caterpillar.Separate.Good
import CapCenter.Thm.Caterpillar.Lemma14

/-!
# SEPARATE up to the witness (line 5, and lines 19 to 31)
-/

namespace CapCenter

open Caterpillar

variable {n k i i₀ j₀ : Nat} {G : Graph n} {s t : Assignment n} {c c' : Caterpillar n} {b : Start}

/-- The places up to the witness `i` in `t`, after vᵢ has sent away the shortfall that it had in
`s`. -/
structure Drained (G : Graph n) (k : Nat) (b : Start) (s t : Assignment n) (c : Caterpillar n)
    (i i₀ j₀ : Nat) : Prop where
  good : Good G b s c
  window : Window G b s c i₀ j₀
  inΓ : InGamma G c i
  lp : LP G k t
  before : ∀ {m u}, c.At m u → m < i → Untouched s t u
  radius : ∀ {u}, c.At i u → RadiusLe G t u (b.radius + b.δ)
  positive : 0 < t.y (c.v i)
  whole : Whole (sumIn 0 i (c.leafY s) + c.leafY t i + t.y (c.v i))

/-- The outcome that Lemma 25 needs of the places up to `i`. -/
abbrev SettlesLeft (G : Graph n) (k : Nat) (b : Start) (c : Caterpillar n) (i : Nat) :=
  Refines G k (b.radius + 3 * b.δ) (GoodBelow G b c.bulk) fun u => ∃ m ≤ i, c.At m u

namespace Drained

variable (h : Drained G k b s t c i i₀ j₀)
include h

private theorem allowed {m : Nat} {u : Fin n} (place : c.At m u) (le : m ≤ i) :
    RadiusLe G t u (b.allowed i₀ i m) := by
  have := h.window.inside h.inΓ
  by_cases eq : m = i
  · exact (h.radius (eq ▸ place)).mono (by simp only [Start.allowed]; grind)
  · exact (h.before place (by omega)).radius
      ((h.window.radius place).mono (by simp only [Start.allowed]; grind))

private theorem whole_now : Whole (sumIn 0 (i + 1) (c.leafY t) + t.y (c.v i)) := by
  rw [sumIn_succ _ i.zero_le,
    sumIn_congr (g := c.leafY s) fun j _ lt => leafY_congr fun u hu => (h.before (.inr hu) lt).y]
  exact h.whole

private theorem spine_open {j : Nat} (lo : 1 ≤ j) (lt : j < i) : t.y (c.v j) = 1 :=
  (h.before (at_v lo (by have := h.inΓ.bounds; omega)) lt).y.trans (h.good.caterpillar.spine_open j)

private theorem settles (piece : Piece G c 0 c') (hc : IsCaterpillar G t c')
    (within : ∀ {j u}, c'.At j u → j ≤ i)
    (covers : ∀ {m u}, m ≤ i → c.At m u → t.Fractional u → c'.At m u) :
    SettlesLeft G k b c i t (t, [c']) := by
  have := h.window.inside h.inΓ
  have := h.inΓ.bounds
  refine .single h.lp (fun u ⟨m, le, place⟩ => (h.allowed place le).mono ?_)
    ⟨h.good.piece piece hc i₀ i (fun inΓ hu big => ⟨?_, within (.inr hu)⟩)
      fun place => h.allowed (piece.place place) (within place), piece.bulk_lt fun same => ?_⟩
    (fun u hu => ?_) fun u ⟨m, le, place⟩ f => (covers le place f).mem
  · have := b.allowed_le i₀ i m; omega
  · rcases piece.leaf hu with ⟨hu, _⟩ | ⟨_, _, next⟩
    · exact (h.window.larger inΓ (lt_leafL.mpr ⟨_, hu, big⟩)).1
    · exact Nat.le_of_lt (h.window.inside next).1
  · have := within (at_v c'.p_pos (Nat.le_refl _))
    obtain ⟨_, j, _, _, big⟩ := h.inΓ
    obtain rfl : j = c.p + 1 := by omega
    obtain ⟨u, hu, _⟩ := lt_leafL.mp big
    refine ⟨Option.eq_none_iff_forall_ne_some.mpr fun w hw => ?_, by simp [hu]⟩
    have := within (.inr hw); omega
  · obtain ⟨m, place⟩ := mem_iff_at.mp hu
    exact ⟨m, within place, piece.place place⟩

/-- The left piece of line 5, where nothing has moved. -/
theorem line_5 (same : t = s) : SettlesLeft G k b c i t (t, [c.upTo i none]) := by
  have ⟨lo, hi⟩ := h.inΓ.bounds
  have hc := h.good.caterpillar
  have piece : Piece G c 0 (c.upTo i none) := .upTo lo hi (by simp)
  have whole := h.whole_now
  subst same
  refine h.settles piece (piece.isCaterpillar hc (fun j _ _ => hc.spine_open _) (fun j u hu => ?_) ?_)
    (by simp +contextual [at_upTo lo hi]) (by simp +contextual [at_upTo lo hi])
  · exact hc.leaf_fractional j u (by rw [leaf_upTo lo] at hu; grind)
  · rw [sumIn_upTo lo]
    exact (whole.sub .one).of_eq (by rw [hc.spine_open, Option.elim_none]; grind)

theorem line_29 (full : t.y (c.v i) = 1) :
    SettlesLeft G k b c i t (t, [(c.upTo i none).pruned t]) := by
  have ⟨lo, hi⟩ := h.inΓ.bounds
  have piece : Piece G c 0 ((c.upTo i none).pruned t) := (Piece.upTo lo hi (by simp)).pruned t
  refine h.settles piece (piece.isCaterpillar h.good.caterpillar (fun j a le => ?_)
    (fun j u hu => (leaf_pruned.mp hu).2.2) (whole_pruned h.lp ?_))
    (fun place => by have := (at_upTo lo hi).mp place.of_pruned; grind)
    fun le place => ((at_upTo lo hi).mpr (.inl ⟨le, place⟩)).pruned (by rw [p_upTo lo]; omega)
  · rw [p_pruned, p_upTo lo] at le
    rcases Nat.eq_or_lt_of_le le with rfl | lt
    · exact full
    · exact h.spine_open a lt
  · rw [sumIn_upTo lo]
    exact (h.whole_now.sub .one).of_eq (by rw [full, Option.elim_none]; grind)

theorem line_31 (ne : i ≠ 1) (short : t.y (c.v i) ≠ 1) (empty : c.leafY t i = 0) :
    SettlesLeft G k b c i t (t, [c.upTo (i - 1) (some (c.v i))]) := by
  have bounds := h.inΓ.bounds
  obtain ⟨q, rfl⟩ : ∃ q, i = q + 1 := ⟨i - 1, by omega⟩
  have lo : 1 ≤ q := by omega
  have hi : q ≤ c.p := by omega
  have piece : Piece G c 0 (c.upTo q (some (c.v (q + 1)))) :=
    .upTo lo hi fun u hu => ⟨Option.some.inj hu, h.inΓ⟩
  refine h.settles piece (piece.isCaterpillar h.good.caterpillar
    (fun j a le => h.spine_open a (by rw [p_upTo lo] at le; omega)) (fun j u hu => ?_) ?_)
    (fun place => by have := (at_upTo lo hi).mp place; omega) fun {m u} le place f => ?_
  · rw [leaf_upTo lo] at hu
    split at hu
    · exact (h.before (.inr hu) (by omega)).fractional.mpr (h.good.caterpillar.leaf_fractional j u hu)
    · have := h.positive
      have := h.lp.y_le_one u
      grind
  · rw [sumIn_upTo lo]
    exact h.whole_now.of_eq (by rw [sumIn_succ (hi := q + 1) _ (by omega), empty, Rat.add_zero]; rfl)
  · rw [Nat.add_sub_cancel, at_upTo lo hi]
    rcases Nat.eq_or_lt_of_le le with rfl | lt
    · rcases place with ⟨_, _, rfl⟩ | hu
      · exact .inr ⟨rfl, rfl⟩
      · rw [leafY_of_some hu] at empty; grind
    · exact .inl ⟨by omega, place⟩

omit h in
theorem line_20 (h : Drained G k b s t c 1 i₀ j₀) (hG : Connected G.d) :
    SettlesLeft G k b c 1 t (groupShift G t (c.v 1 :: [0, 1].filterMap c.leaf), []) := by
  have hc := h.good.caterpillar
  have distinct := hc.nodup_with_leaves 1 (js := [0, 1]) (by simp)
  have mem u : u ∈ c.v 1 :: [0, 1].filterMap c.leaf ↔ ∃ m ≤ 1, c.At m u := by
    have := c.p_pos
    simp only [List.mem_cons, List.mem_filterMap, List.not_mem_nil, At]
    refine ⟨?_, fun ⟨m, le, _⟩ => by have : m = 0 ∨ m = 1 := (by omega); grind⟩
    rintro (rfl | ⟨m, _, hu⟩)
    · exact ⟨1, by simp [this]⟩
    · exact ⟨m, by grind, .inr hu⟩
  have whole : Whole (sumOn (c.v 1 :: [0, 1].filterMap c.leaf) t.y) := by
    rw [sumOn_cons, sumOn_leaves, Rat.add_comm]; exact h.whole_now
  generalize c.v 1 :: [0, 1].filterMap c.leaf = group at *
  have g := lemma_14 h.lp distinct
  have old u (hu : u ∈ group) : RadiusLe G t u (b.radius + b.δ) := by
    obtain ⟨m, le, place⟩ := (mem u).mp hu
    have := h.window.inside h.inΓ
    exact (h.allowed place le).mono (by simp only [Start.allowed]; grind)
  have near u (hu : u ∈ group) : G.d (c.v 1) u ≤ b.δ := by
    obtain ⟨m, le, place⟩ := (mem u).mp hu
    rw [v_eq (m' := m) (by omega)]
    exact Nat.le_trans (hc.at_near hG place) h.good.delta_le
  refine Refines.region (.after (.nil g.lp (fun u hu => ?_) fun u hu f => ?_) fun u hu =>
    ⟨g.same_y u (.inl hu), fun v hv => (g.support hv).resolve_right (hu ·.1.1)⟩) mem
  · refine (g.radius hG (width := 2 * b.δ) (fun u hu _ => old u hu) (fun u hu w hw => ?_)
      (old u hu)).mono (by omega)
    have := hG.triangle u (c.v 1) w
    have := hG.symm u (c.v 1)
    have := near u hu
    have := near w hw
    omega
  · have rest := g.lp.whole_without distinct hu fun w hw fw => g.one_left w hw u hu fw f
    rw [g.sum_y h.lp distinct] at rest
    exact ((whole.sub rest).of_eq (by grind)).not_fractional f

/-- Line 23 fills the witness or empties its leaf. -/
private theorem refilled (hG : Connected G.d) (narrow : ∀ {u}, c.At i u → RadiusLe G t u b.radius) :
    Drained G k b s (refill t c i) c i i₀ j₀ ∧ (∀ u, ¬ c.At i u → Untouched t (refill t c i) u) ∧
    ((refill t c i).y (c.v i) ≠ 1 → c.leafY (refill t c i) i = 0) := by
  have hc := h.good.caterpillar
  have ⟨lo, hi⟩ := h.inΓ.bounds
  unfold refill
  split
  case h_2 none => exact ⟨h, fun _ _ => .refl, fun _ => leafY_of_none none⟩
  case h_1 w hw =>
  have ne : w ≠ c.v i := fun eq => hc.leaf_off_spine i i (eq ▸ hw)
  have y u : (shiftMost t w (c.v i)).y u = _ := shift_y ne
  have elsewhere u (hu : ¬ c.At i u) : Untouched t (shiftMost t w (c.v i)) u := by
    have ⟨a, b⟩ : u ≠ w ∧ u ≠ c.v i := by simp only [At] at hu; grind
    exact ⟨by rw [y, if_neg a, if_neg b], fun v hv => (shift_support hv).resolve_right (b ·.1)⟩
  have := h.lp.y_nonneg w
  have := h.lp.y_le_one (c.v i)
  refine ⟨⟨h.good, h.window, h.inΓ, h.lp.shiftMost ne (hc.leaf_smaller i w lo hi hw),
    fun place lt => (h.before place lt).trans (elsewhere _ fun other => ?_),
    fun {u} place v hv => ?_, ?_, h.whole.of_eq ?_⟩, elsewhere, ?_⟩
  · exact Nat.ne_of_lt lt (hc.at_unique place other)
  · rcases shift_support hv with old | ⟨rfl, new⟩
    · exact h.radius place v old
    · have := (narrow (.inr hw)).from hG (c.v i) new
      have := hG.symm w (c.v i)
      have := hc.leaf_near i w hw
      have := h.good.delta_le
      omega
  · have := h.positive
    rw [y]; grind
  · simp only [leafY_of_some hw, y]; grind
  · simp only [leafY_of_some hw, y]; grind

theorem repaired (hG : Connected G.d) (narrow : ∀ {u}, c.At i u → RadiusLe G t u b.radius) :
    SettlesLeft G k b c i t (repairEnd G t c i) := by
  unfold repairEnd
  split
  · subst i; exact h.line_20 hG
  · obtain ⟨h', elsewhere, empty⟩ := h.refilled hG narrow
    refine Refines.after ?_ fun u hu => elsewhere u fun place => hu ⟨i, Nat.le_refl _, place⟩
    simp only; split
    · exact h'.line_29 ‹_›
    · exact h'.line_31 ‹_› ‹_› (empty ‹_›)

end Drained

end CapCenter
