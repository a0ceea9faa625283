import CapCenter.Spec.Problem

/-!
# The user's problem

Distances instead of hops. `hard` says that a site holds at most one center.
-/

namespace CapCenter
variable {n : Nat}

/-- The distance between two places, or `none` if there is no way. -/
abbrev Distances (n : Nat) := Fin n → Fin n → Option Rat

/-- The threshold graph of radius `r`. -/
def Distances.within (dist : Distances n) (r : Rat) (u v : Fin n) : Bool := (dist u v).any (· ≤ r)

structure Distances.Metric (dist : Distances n) : Prop where
  self : ∀ u, dist u u = some 0
  symm : ∀ u v, dist u v = dist v u
  triangle : ∀ u v w a b, dist u v = some a → dist v w = some b → dist.within (a + b) u w

/-- At most `k` centers serve everyone, each from a site that is `near`. -/
structure Solution (near : Fin n → Fin n → Bool) (L : Fin n → Nat) (hard : Prop) (k : Nat)
    (centers : List (Fin n)) (serve : Fin n → Fin n) : Prop where
  count : centers.length ≤ k
  nodup : hard → centers.Nodup
  close : ∀ v, near (serve v) v
  light : ∀ u, (List.finRange n).countP (serve · = u) ≤ L u * centers.count u

/-- LP1 without its first row, which counts the centers. -/
structure Relaxation (near : Fin n → Fin n → Bool) (L : Fin n → Nat) (hard : Prop)
    (y : Fin n → Rat) (x : Fin n → Fin n → Rat) : Prop where
  bounds : ∀ u v, 0 ≤ x u v ∧ x u v ≤ y u
  light : ∀ u, sum (x u) ≤ L u * y u
  served : ∀ v, sum (x · v) = 1
  le_one : hard → ∀ u, y u ≤ 1
  close : ∀ u v, x u v ≠ 0 → near u v

end CapCenter
