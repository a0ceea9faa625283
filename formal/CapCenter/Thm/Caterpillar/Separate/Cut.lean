import CapCenter.Thm.Caterpillar.Separate.LeftPiece
import CapCenter.Thm.Caterpillar.Danger.Lemma24
import CapCenter.Thm.Caterpillar.Danger.Pour

/-!
# One cut of SEPARATE gives good, smaller caterpillars (lines 4 to 31)
-/

namespace CapCenter

open Caterpillar

variable {n k i i₀ j₀ : Nat} {G : Graph n} {s t : Assignment n} {c c' : Caterpillar n} {b : Start}
  {gain : Nat → Rat}

/-- The outcome that Lemma 25 needs of the places after `i`. -/
private abbrev SettlesRight (G : Graph n) (k : Nat) (b : Start) (c : Caterpillar n) (i : Nat) :=
  Refines G k (b.radius + 3 * b.δ) (GoodBelow G b c.bulk) fun u => ∃ m, i < m ∧ c.At m u

private theorem settles_right (h : Good G b s c) (lp : LP G k t) (lo : 1 ≤ i)
    (piece : Piece G c i c') (hc : IsCaterpillar G t c') (i₀ j₀ : Nat)
    (larger : ∀ {g j u}, InGamma G c g → c'.leaf j = some u → G.L (c.v g) < G.L u →
      i₀ ≤ j + i ∧ j + i ≤ j₀)
    (radius : ∀ {m u}, i < m → c.At m u → RadiusLe G t u (b.allowed i₀ j₀ m))
    (within : ∀ {j u}, c'.At j u → 1 ≤ j)
    (covers : ∀ {j u}, 1 ≤ j → c.At (j + i) u → t.Fractional u → c'.At j u) :
    SettlesRight G k b c i t (t, [c']) := by
  refine .single lp (fun u ⟨m, lt, place⟩ => (radius lt place).mono ?_)
    ⟨h.piece piece hc i₀ j₀ larger fun place => radius ?_ (piece.place place), piece.bulk_lt ?_⟩
    (fun u hu => ?_) fun u ⟨m, lt, place⟩ f => (covers (j := m - i) (by omega) ?_ f).mem
  · have := b.allowed_le i₀ j₀ m; omega
  · have := within place; omega
  · have := piece.fits; omega
  · obtain ⟨j, place⟩ := mem_iff_at.mp hu
    exact ⟨j + i, by have := within place; omega, piece.place place⟩
  · rwa [Nat.sub_add_cancel (Nat.le_of_lt lt)]

private theorem both_sides {left : Pieces n} {right : List (Caterpillar n)}
    (hc : IsCaterpillar G s c) (hl : SettlesLeft G k b c i t left)
    (hr : SettlesRight G k b c i t (t, right)) :
    Refines G k (b.radius + 3 * b.δ) (GoodBelow G b c.bulk) (· ∈ c.vertices) t
      (left.1, left.2 ++ right) := by
  refine ((hr.append hl GoodBelow.isLocal fun u ⟨m, _, hm⟩ ⟨m', _, hm'⟩ => ?_).perm
    List.perm_append_comm).region fun u => ?_
  · have := hc.at_unique hm hm'; omega
  · rw [mem_iff_at]; grind

private theorem whole_left (hc : IsCaterpillar G s c) (hi : i ≤ c.p) :
    Whole (sumIn 0 i (c.leafY s) + c.leafY s i + (1 - shortfall s c i)) := by
  refine ((hc.whole_leaves.sub (whole_add_shortfall s c i)).add .one).of_eq ?_
  rw [sumIn_split (hi := c.p + 2) (lo := 0) _ (i + 1) (by omega) (by omega), sumIn_succ _ i.zero_le]
  grind

private theorem line_5 (h : Good G b s c) (lp : LP G k s) (inΓ : InGamma G c i)
    (zero : shortfall s c i = 0) :
    Refines G k (b.radius + 3 * b.δ) (GoodBelow G b c.bulk) (· ∈ c.vertices) s
      (s, [c.upTo i none, c.after i]) := by
  have ⟨i₀, j₀, w⟩ := h.window
  have hc := h.caterpillar
  have ⟨lo, hi⟩ := inΓ.bounds
  have inside := w.inside inΓ
  have lt : i < c.p := Nat.lt_of_le_of_ne hi <| by
    rintro rfl; exact Rat.ne_of_gt (shortfall_last hc inΓ).1 zero
  have left : Drained G k b s s c i i₀ j₀ := ⟨h, w, inΓ, lp, fun _ _ => .refl,
    fun place => (w.radius place).mono (by simp only [Start.allowed]; grind),
    by rw [hc.spine_open]; decide, (whole_left hc hi).of_eq (by rw [hc.spine_open, zero]; grind)⟩
  have old {j u} (hu : (c.after i).leaf j = some u) : c.leaf (j + i) = some u := by
    rw [leaf_after lt] at hu; grind
  refine both_sides hc (left.line_5 rfl) (settles_right h lp lo (.after lt)
    ((Piece.after lt).isCaterpillar hc (fun _ _ _ => hc.spine_open _)
      (fun j u hu => hc.leaf_fractional _ u (old hu)) ?_) i₀ j₀
    (fun inΓ hu big => w.larger inΓ (lt_leafL.mpr ⟨_, old hu, big⟩)) (fun _ => w.radius)
    (fun place => ((at_after lt).mp place).1)
    fun lo place _ => (at_after lt).mpr ⟨lo, hc.at_le place, place⟩)
  rw [sumIn_after lt]
  exact (whole_add_shortfall s c i).of_eq (by rw [zero, Rat.add_zero])

/-- The flow of lines 7 to 10: the shortfall fills the larger leaves after `i`, up to leaf `ℓ₀`. -/
private structure Fills (G : Graph n) (s : Assignment n) (c : Caterpillar n) (i ℓ₀ : Nat)
    (gain : Nat → Rat) : Prop extends CanPour G s c i gain where
  sum : sumIn 0 (c.p + 2) gain = shortfall s c i
  between : ∀ {j}, 0 < gain j → i < j ∧ j ≤ ℓ₀
  reached : 0 < gain ℓ₀
  full : ∀ {j}, i < j → j < ℓ₀ → gain j = room G s c (G.L (c.v i)) j

private theorem exists_last {P : Nat → Prop} (bound : Nat) (bounded : ∀ j, P j → j < bound)
    (some : ∃ j, P j) : ∃ last, P last ∧ ∀ j, P j → j ≤ last := by
  induction bound with
  | zero => exact some.elim fun j hj => absurd (bounded j hj) j.not_lt_zero
  | succ m ih =>
    by_cases top : P m
    · exact ⟨m, top, fun j hj => Nat.le_of_lt_succ (bounded j hj)⟩
    · exact ih fun j hj => by have := bounded j hj; grind

private theorem fills (hc : IsCaterpillar G s c) (hi : i ∈ weakest G c) (fits : Absorbs G s c i)
    (ne : shortfall s c i ≠ 0) : ∃ ℓ₀, Fills G s c i ℓ₀
      (fillInTurn (fun j => if i < j then room G s c (G.L (c.v i)) j else 0) (shortfall s c i)) := by
  generalize eq : (fun j => if i < j then room G s c (G.L (c.v i)) j else 0) = space
  have eq j := (congrFun eq j).symm
  have bounds := (mem_weakest.mp hi).1.bounds
  have roomy := hc.room_nonneg (G.L (c.v i))
  have nonneg j : 0 ≤ space j := by have := roomy j; grind
  have within := fillInTurn_bounds (amount := shortfall s c i) nonneg
  have sum : sumIn 0 (c.p + 2) (fillInTurn space (shortfall s c i)) = shortfall s c i := by
    rw [sumIn_fillInTurn nonneg shortfall_nonneg, sumIn_split _ (i + 1) (by omega) (by omega),
      sumIn_eq_zero (hi := i + 1) (by grind),
      sumIn_congr (g := room G s c (G.L (c.v i))) (by grind)]
    grind
  have can : CanPour G s c i (fillInTurn space (shortfall s c i)) :=
    ⟨hc, hi, fun j => by have := within j; have := roomy j; grind,
      sum.symm ▸ Rat.le_of_lt shortfall_lt_one⟩
  obtain ⟨ℓ₀, reached, last⟩ := exists_last (P := fun j => 0 < fillInTurn space (shortfall s c i) j)
    (c.p + 2) (fun j pos => Nat.lt_succ_of_le (hc.le_of_lt_leafL (can.big pos))) <| by
      false_or_by_contra
      exact ne (sum ▸ sumIn_eq_zero fun j _ _ => by have := within j; grind)
  exact ⟨ℓ₀, can, sum, fun {j} pos => ⟨by have := within j; grind, last j pos⟩, reached,
    fun lo hi => by rw [fillInTurn_earlier nonneg reached hi, eq, if_pos lo]⟩

section AfterPouring

variable {ℓ₀ : Nat} (h : Good G b s c) (w : Window G b s c i₀ j₀) (f : Fills G s c i ℓ₀ gain)
  (p : Poured G k s t c i gain)
include f

private theorem no_gain {j : Nat} (le : j ≤ i) : gain j = 0 := by
  have := f.fits j
  have := @f.between j
  grind

include p

private theorem old_clients {m : Nat} {u v : Fin n} (place : c.At m u) (le : m ≤ i)
    (hv : t.x u v ≠ 0) : s.x u v ≠ 0 :=
  (p.support hv).resolve_right fun ⟨j, m', e, pos, place', _, _, _, order⟩ => by
    have := f.between pos
    have := f.caterpillar.at_unique place place'
    omega

private theorem whole_right : Whole (sumIn (i + 1) (c.p + 2) (c.leafY t)) := by
  have bounds := (mem_weakest.mp f.weakest).1.bounds
  have sum := f.sum
  rw [sumIn_split _ (i + 1) (by omega) (by omega),
    sumIn_eq_zero fun j _ _ => no_gain f (by omega), Rat.zero_add] at sum
  rw [funext p.leafY, sumIn_add, sum]
  exact whole_add_shortfall s c i

include h w

private theorem drained : Drained G k b s t c i i₀ j₀ ∧ ∀ {u}, c.At i u → RadiusLe G t u b.radius := by
  have hc := h.caterpillar
  have inΓ := (mem_weakest.mp f.weakest).1
  have bounds := inΓ.bounds
  have inside := w.inside inΓ
  have narrow {u} (place : c.At i u) : RadiusLe G t u b.radius := fun v hv =>
    Nat.le_trans (w.radius place v (old_clients f p place (Nat.le_refl _) hv))
      (by simp only [Start.allowed]; grind)
  refine ⟨⟨h, w, inΓ, p.lp, fun {m u} place lt => ⟨?_, fun v => old_clients f p place (by omega)⟩,
    fun place => (narrow place).mono (by omega), ?_, ?_⟩, narrow⟩
  · rcases place with ⟨lo, hi, rfl⟩ | hu
    · rw [p.spine_open hc bounds lo hi (by omega), hc.spine_open]
    · simpa [leafY_of_some hu, no_gain f (Nat.le_of_lt lt), Rat.add_zero] using p.leafY m
  · have := @shortfall_lt_one n s c i
    rw [p.source, f.sum]; grind
  · rw [p.source, f.sum, p.leafY, no_gain f (Nat.le_refl i), Rat.add_zero]
    exact whole_left hc bounds.2

omit h in
/-- The window now starts at `ℓ₀`. -/
private theorem radius_right (hG : Connected G.d) (le : c.delta ≤ b.δ) {m : Nat} {u : Fin n}
    (lt : i < m) (place : c.At m u) : RadiusLe G t u (b.allowed ℓ₀ j₀ m) := by
  have inside := w.inside (mem_weakest.mp f.weakest).1
  intro v hv
  rcases p.support hv with old | ⟨j, m', e, pos, place', giver, new, near, order⟩
  · exact Nat.le_trans (w.radius place v old) (by simp only [Start.allowed]; grind)
  · have := f.between pos
    obtain rfl := f.caterpillar.at_unique place place'
    have := (w.radius giver).from hG u new
    simp only [Start.allowed] at *; grind

private theorem line_18 (hG : Connected G.d) :
    SettlesRight G k b c i t (t, if i < c.p then [(c.after i).pruned t] else []) := by
  have hc := h.caterpillar
  have ⟨inΓ, least⟩ := mem_weakest.mp f.weakest
  have bounds := inΓ.bounds
  have radius := @radius_right _ _ _ _ _ _ _ _ _ _ _ _ w f p hG h.delta_le
  split
  case isFalse =>
    refine .nil p.lp (fun u ⟨m, lt, place⟩ => (radius lt place).mono ?_) fun u ⟨m, lt, place⟩ => ?_
    · have := b.allowed_le ℓ₀ j₀ m; omega
    · obtain rfl : i = c.p := by omega
      obtain rfl : m = c.p + 1 := by have := hc.at_le place; omega
      have whole := whole_right f p
      rw [sumIn_one, leafY_of_some (place.resolve_left (by omega))] at whole
      exact whole.not_fractional
  case isTrue lt =>
  have piece := (Piece.after (G := G) lt).pruned t
  refine settles_right h p.lp bounds.1 piece (piece.isCaterpillar hc (fun j lo hi => ?_)
    (fun j u hu => (leaf_pruned.mp hu).2.2) (whole_pruned p.lp (sumIn_after lt ▸ whole_right f p)))
    ℓ₀ j₀ (fun {g j u} inΓ hu big => ?_) radius (fun place => ((at_after lt).mp place.of_pruned).1)
    fun lo place => ((at_after lt).mpr ⟨lo, hc.at_le place, place⟩).pruned ?_
  · have := piece.fits
    exact p.spine_open hc bounds (by omega) (by omega) (by omega)
  · obtain ⟨_, hu, fractional⟩ := leaf_pruned.mp hu
    obtain ⟨lo, hu⟩ : 1 ≤ j ∧ c.leaf (j + i) = some u := by rw [leaf_after lt] at hu; grind
    refine ⟨Nat.le_of_not_lt fun early => ?_, (w.larger inΓ (lt_leafL.mpr ⟨u, hu, big⟩)).2⟩
    have now := p.leafY (j + i)
    rw [f.full (by omega) early, room, leafL_of_some hu,
      if_pos (Nat.lt_of_le_of_lt (least g inΓ) big), leafY_of_some hu] at now
    grind
  · have := hc.at_le place
    rw [p_after lt]; omega

end AfterPouring

theorem Good.cutAfter (h : Good G b s c) (hG : Connected G.d) (lp : LP G k s) (hi : i ∈ weakest G c)
    (fits : Absorbs G s c i) :
    Refines G k (b.radius + 3 * b.δ) (GoodBelow G b c.bulk) (· ∈ c.vertices) s (cutAfter G s c i) := by
  unfold CapCenter.cutAfter
  split
  · exact line_5 h lp (mem_weakest.mp hi).1 ‹_›
  · have ⟨i₀, j₀, w⟩ := h.window
    have ⟨ℓ₀, f⟩ := fills h.caterpillar hi fits ‹_›
    have p := f.poured hG lp
    have ⟨left, narrow⟩ := drained h w f p
    exact (both_sides h.caterpillar (left.repaired hG narrow) (line_18 h w f p hG)).after
      fun _ => p.outside

end CapCenter
