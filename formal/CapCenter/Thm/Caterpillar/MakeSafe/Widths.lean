import CapCenter.Thm.Caterpillar.Separate.Good
import CapCenter.Thm.Caterpillar.MakeSafe.Without

/-!
# Distances in Lemma 26's two rounds

The paper doubles δ in each round. Measured along the first caterpillar, the groups are narrower and
the links shorter than that.
-/

namespace CapCenter

open Caterpillar

variable {n a b η m m' : Nat} {G : Graph n} {s t t' : Assignment n} {c c' c'' : Caterpillar n}
  {u w : Fin n}

/-- Conditions 2, 4, 5 and 6 on distance, for a δ other than the caterpillar's own. -/
structure Links (G : Graph n) (c : Caterpillar n) (δ : Nat) : Prop where
  spine : ∀ i, 1 ≤ i → i < c.p → G.d (c.v i) (c.v (i + 1)) ≤ δ
  leaf : ∀ i u, c.leaf i = some u → G.d (c.v i) u ≤ δ

theorem IsCaterpillar.links {δ : Nat} (h : IsCaterpillar G s c) (le : c.delta ≤ δ) : Links G c δ :=
  ⟨fun i lo hi => Nat.le_trans (h.spine_near i lo hi) le,
    fun i u hu => Nat.le_trans (h.leaf_near i u hu) le⟩

theorem IsCaterpillar.withDelta {δ : Nat} (h : IsCaterpillar G s c) (links : Links G c δ) :
    IsCaterpillar G s { c with delta := δ } :=
  ⟨h.places, h.spine_distinct, h.spine_open, links.spine, h.leaf_off_spine, h.leaf_smaller,
    h.leaf_fractional, links.leaf, h.leaves_distinct, h.whole⟩

variable (hG : Connected G.d) (hc : IsCaterpillar G s c) (le : c.delta ≤ 21) (snug : Snug G c η)
include hG hc le

private theorem spine_dist (m m' : Nat) :
    G.d (c.v m) (c.v m') ≤ 21 * (c.clamp m - c.clamp m' + (c.clamp m' - c.clamp m)) :=
  Nat.le_trans (hc.spine_within hG _ (by omega) (by omega))
    (Nat.mul_comm .. ▸ Nat.mul_le_mul_right _ le)

include snug

/-- An end leaf counts as one more link of the spine. -/
private theorem hangs (place : c.At m u) : 1 ≤ m ∧ m ≤ c.p ∧ G.d (c.v m) u ≤ η ∨
    (m = 0 ∨ m = c.p + 1) ∧ G.d (c.v m) u ≤ 21 := by
  have := hc.at_le place
  have := hc.at_near hG place
  rcases place with ⟨_, _, rfl⟩ | hu
  · have := hG.self (c.v m); omega
  · have := snug m u; grind

private theorem place_dist (hu : c.At m u) (hw : c.At m' w) (links : Nat) (pos : 1 ≤ links)
    (h₁ : m ≤ m' + links) (h₂ : m' ≤ m + links) : G.d u w ≤ 21 * links + 2 * η := by
  by_cases same : m = m' ∧ (m = 0 ∨ m = c.p + 1)
  · obtain rfl : u = w := by simp only [At] at hu hw; grind
    simp [hG.self]
  have := hangs hG hc le snug hu
  have := hangs hG hc le snug hw
  have := spine_dist hG hc le m m'
  have := hG.triangle u (c.v m) w
  have := hG.triangle (c.v m) (c.v m') w
  have := hG.symm u (c.v m)
  have := c.p_pos
  simp only [clamp] at *; omega

theorem first_width (inΓ : InGamma G c a) :
    ∀ u ∈ c.around a, ∀ w ∈ c.around a, G.d u w ≤ 21 + 2 * η := fun _ hu _ hw =>
  have ⟨_, hu, _⟩ := at_of_around inΓ hu
  have ⟨_, hw, _⟩ := at_of_around inΓ hw
  place_dist hG hc le snug hu hw 1 (by omega) (by omega) (by omega)

theorem second_width (first : Without G c a t c') (inΓ : InGamma G c' b) :
    ∀ u ∈ c'.around b, ∀ w ∈ c'.around b, G.d u w ≤ 42 + 2 * η := fun _ hu _ hw =>
  have ⟨_, hu, _⟩ := at_of_around inΓ hu
  have ⟨_, hw, _⟩ := at_of_around inΓ hw
  have ⟨_, hu, _⟩ := first.origin hu
  have ⟨_, hw, _⟩ := first.origin hw
  place_dist hG hc le snug hu hw 2 (by omega) (by omega) (by omega)

omit snug in
theorem last_links (first : Without G c a t c') (second : Without G c' b t' c'') :
    Links G c'' 63 := by
  have := first.p
  have := second.p
  have spine (i) : ∃ m, c''.v i = c.v m ∧ c''.clamp i ≤ m ∧ m ≤ c''.clamp i + 2 := by
    have := c''.clamp_bounds i
    exact ⟨_, (second.v i).trans (first.v_of_le (by grind [skipping]) (by grind [skipping])),
      by grind [skipping]⟩
  have := c''.p_pos
  refine ⟨fun i lo hi => ?_, fun i u hu => ?_⟩
  · obtain ⟨m, eq, _⟩ := spine i
    obtain ⟨m', eq', _⟩ := spine (i + 1)
    have := spine_dist hG hc le m m'
    rw [eq, eq']; simp only [clamp] at *; omega
  · obtain ⟨m, eq, _⟩ := spine i
    obtain ⟨j, place, _⟩ := second.origin (.inr hu)
    obtain ⟨m', place, _⟩ := first.origin place
    have := hc.at_near hG place
    have := spine_dist hG hc le m m'
    have := hG.triangle (c.v m) (c.v m') u
    have := hc.at_le place
    rw [eq]; simp only [clamp] at *; omega

end CapCenter
