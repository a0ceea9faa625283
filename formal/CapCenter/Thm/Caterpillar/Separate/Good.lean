import CapCenter.Thm.Caterpillar.Danger.Mirror
import CapCenter.Thm.Caterpillar.Separate.Piece
import CapCenter.Thm.Caterpillar.Danger.Refines

/-!
# Good caterpillars, the invariant of Lemma 25's proof
-/

namespace CapCenter

open Caterpillar

variable {n o i₀ j₀ : Nat} {G : Graph n} {s t : Assignment n} {c c' : Caterpillar n}

/-- Each leaf but the two end leaves is within `η` of its spine vertex. -/
def Snug (G : Graph n) (c : Caterpillar n) (η : Nat) : Prop :=
  ∀ j u, 1 ≤ j → j ≤ c.p → c.leaf j = some u → G.d (c.v j) u ≤ η

/-- What holds of the first caterpillar: its radii, its δ, and how snug it is. -/
structure Start where
  radius : Nat
  δ : Nat
  η : Nat

variable {b : Start}

/-- The paper's 5 + 21·[m ≤ i₀] + 21·[m ≥ j₀]. -/
def Start.allowed (b : Start) (i₀ j₀ m : Nat) : Nat :=
  b.radius + (if m ≤ i₀ then b.δ else 0) + if j₀ ≤ m then b.δ else 0

/-- Radii have grown only outside (i₀, j₀), and the leaves that are larger than a vertex of Γ lie
in [i₀, j₀]. -/
structure Window (G : Graph n) (b : Start) (s : Assignment n) (c : Caterpillar n) (i₀ j₀ : Nat) :
    Prop where
  larger : ∀ {i j}, InGamma G c i → G.L (c.v i) < c.leafL G j → i₀ ≤ j ∧ j ≤ j₀
  radius : ∀ {m u}, c.At m u → RadiusLe G s u (b.allowed i₀ j₀ m)

structure Good (G : Graph n) (b : Start) (s : Assignment n) (c : Caterpillar n) : Prop where
  caterpillar : IsCaterpillar G s c
  delta_le : c.delta ≤ b.δ
  snug : Snug G c b.η
  window : ∃ i₀ j₀, Window G b s c i₀ j₀

theorem Start.allowed_le (b : Start) (i₀ j₀ m : Nat) : b.allowed i₀ j₀ m ≤ b.radius + 2 * b.δ := by
  simp only [allowed]; grind

theorem Window.inside {i : Nat} (h : Window G b s c i₀ j₀) (inΓ : InGamma G c i) :
    i₀ < i ∧ i < j₀ := by
  have ⟨⟨l, _, hl⟩, r, _, _, hr⟩ := inΓ
  have := h.larger inΓ hl
  have := h.larger inΓ hr
  omega

namespace Good

theorem initial (h : IsCaterpillar G s c) (le : c.delta ≤ b.δ) (snug : Snug G c b.η)
    (radius : ∀ u, RadiusLe G s u b.radius) : Good G b s c :=
  ⟨h, le, snug, 0, c.p + 1, fun _ big => ⟨Nat.zero_le _, h.le_of_lt_leafL big⟩,
    fun _ => (radius _).mono (by simp only [Start.allowed]; omega)⟩

theorem radius (h : Good G b s c) {u : Fin n} (hu : u ∈ c.vertices) :
    RadiusLe G s u (b.radius + 2 * b.δ) :=
  have ⟨_, _, w⟩ := h.window
  have ⟨_, place⟩ := mem_iff_at.mp hu
  (w.radius place).mono (b.allowed_le ..)

theorem isLocal : Local (Good G b) := fun _ _ _ same h =>
  have ⟨i₀, j₀, w⟩ := h.window
  ⟨h.caterpillar.congr fun u hu => (same u hu).y, h.delta_le, h.snug, i₀, j₀, w.larger,
    fun place => (same _ place.mem).radius (w.radius place)⟩

theorem mirrored (h : Good G b s c) (hG : Connected G.d) : Good G b s c.mirrored := by
  have ⟨i₀, j₀, w⟩ := h.window
  have hc := h.caterpillar.mirrored hG
  refine ⟨hc, h.delta_le, fun j u lo hi hu => ?_, c.p + 1 - j₀, c.p + 1 - i₀,
    fun {i j} inΓ big => ?_, fun {m u} place => ?_⟩
  · rw [p_mirrored] at hi
    exact v_mirrored ▸ h.snug _ u (by omega) (by omega) (leaf_mirrored.mp hu).2
  · have le : j ≤ c.p + 1 := by simpa using hc.le_of_lt_leafL big
    rw [v_mirrored, leafL_mirrored le] at big
    have := w.larger (inGamma_mirrored.mp inΓ) big
    omega
  · have ⟨_, place⟩ := at_mirrored.mp place
    exact (w.radius place).mono (by simp only [Start.allowed]; grind)

/-- A piece is good if it has a window, which is given here in the indices of the whole. -/
theorem piece (h : Good G b s c) (piece : Piece G c o c') (hc : IsCaterpillar G t c') (i₀ j₀ : Nat)
    (larger : ∀ {i j u}, InGamma G c i → c'.leaf j = some u → G.L (c.v i) < G.L u →
      i₀ ≤ j + o ∧ j + o ≤ j₀)
    (radius : ∀ {j u}, c'.At j u → RadiusLe G t u (b.allowed i₀ j₀ (j + o))) : Good G b t c' := by
  have := piece.fits
  refine ⟨hc, piece.delta ▸ h.delta_le, fun j u lo hi hu => ?_, i₀ - o, j₀ - o,
    fun {i j} inΓ big => ?_, fun place => (radius place).mono ?_⟩
  · exact piece.v lo hi ▸ h.snug _ u (by omega) (by omega) (piece.inner_leaf hu hi)
  · obtain ⟨u, hu, big⟩ := lt_leafL.mp big
    rw [piece.v inΓ.bounds.1 inΓ.bounds.2] at big
    have := larger (piece.inGamma h.caterpillar inΓ) hu big
    omega
  · simp only [Start.allowed]; grind

end Good

/-- What SEPARATE hands to its recursive calls. -/
def GoodBelow (G : Graph n) (b : Start) (bulk : Nat) (s : Assignment n) (c : Caterpillar n) : Prop :=
  Good G b s c ∧ c.bulk < bulk

theorem GoodBelow.isLocal {bulk : Nat} : Local (GoodBelow G b bulk) := fun s t c same h =>
  ⟨Good.isLocal s t c same h.1, h.2⟩

end CapCenter
