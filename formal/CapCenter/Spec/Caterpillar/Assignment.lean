import CapCenter.Lib.Sum

/-!
# Assignments, δ-feasibility and radius (Definitions 9 and 10)
-/

namespace CapCenter

/-- The distances in hops and the capacities. In the paper every vertex is a client. -/
structure Graph (n : Nat) where
  d : Fin n → Fin n → Nat
  L : Fin n → Nat
  isClient : Fin n → Bool := fun _ => true

/-- The pair (x, y) that every step rewrites, held as tables. -/
structure Assignment (n : Nat) where
  openings : Vector Rat n
  shares : Vector (Vector Rat n) n

variable {n : Nat}

namespace Assignment

/-- How far `u` is open. -/
def y (s : Assignment n) (u : Fin n) : Rat := s.openings[u]

/-- The share of the client `v` that `u` serves. -/
def x (s : Assignment n) (u v : Fin n) : Rat := s.shares[u][v]

def ofFn (y : Fin n → Rat) (x : Fin n → Fin n → Rat) : Assignment n :=
  ⟨.ofFn y, .ofFn fun u => .ofFn (x u)⟩

abbrev Fractional (s : Assignment n) (u : Fin n) : Prop := 0 < s.y u ∧ s.y u < 1

end Assignment

/-- LP1 without constraint 6, which says how far a vertex reaches. -/
structure LP (G : Graph n) (k : Nat) (s : Assignment n) : Prop where
  sum_y : sum s.y = k
  x_le_y : ∀ u v, s.x u v ≤ s.y u
  load : ∀ u, sum (s.x u) ≤ G.L u * s.y u
  served : ∀ v, sum (s.x · v) = if G.isClient v then 1 else 0
  y_le_one : ∀ u, s.y u ≤ 1
  x_nonneg : ∀ u v, 0 ≤ s.x u v

/-- Definition 10: the hops from `u` to the farthest client that it serves. -/
def radius (G : Graph n) (s : Assignment n) (u : Fin n) : Nat :=
  (((List.finRange n).filter (s.x u · ≠ 0)).map (G.d u)).foldr max 0

/-- The least δ for which constraint 6 holds in G^δ. -/
def reach (G : Graph n) (s : Assignment n) : Nat := ((List.finRange n).map (radius G s)).foldr max 0

/-- The radius of `u` is at most `r`. -/
def RadiusLe (G : Graph n) (s : Assignment n) (u : Fin n) (r : Nat) : Prop :=
  ∀ v, s.x u v ≠ 0 → G.d u v ≤ r

/-- Definition 9: the assignment is δ-feasible. -/
structure Feasible (G : Graph n) (k : Nat) (s : Assignment n) (δ : Nat) : Prop where
  lp : LP G k s
  radius : ∀ u, RadiusLe G s u δ

end CapCenter
