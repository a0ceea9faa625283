import CapCenter.Spec.Components
import CapCenter.Spec.Instance

/-! # What a rounding promises its user (Theorem 5) -/

namespace CapCenter

/-- On any finite metric, connected or not:

1. If some solution has radius `r`, then the relaxation at `r` has a point that needs at most `k`
   centers, when each component's y is rounded up.
2. From any such point, `round` gives a solution of radius `factor * r`.

`limit` says how far y may be raised to make those sums whole. `⌈y⌉` always qualifies. -/
def Rounding.Approximates (round : Rounding) (hard : Prop) (factor : Nat) : Prop :=
  ∀ (n : Nat) (dist : Distances n) (L : Fin n → Nat) (k : Nat) (r : Rat), dist.Metric → 0 ≤ r →
    let near := dist.within r
    (∀ centers serve, Solution near L hard k centers serve →
      ∃ y x, Relaxation near L hard y x ∧ Components.centersNeeded near y ≤ k) ∧
    ∀ y x (limit : Fin n → Nat) wish,
      Relaxation near L hard y x → Components.centersNeeded near y ≤ k →
      (∀ u, y u ≤ limit u) → (hard → ∀ u, limit u ≤ 1) →
      let result := Components.round near round L limit y x wish
      Solution (dist.within (factor * r)) L hard k result.centers (result.serve[·])

end CapCenter
