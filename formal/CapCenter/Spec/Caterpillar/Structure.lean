import CapCenter.Spec.Caterpillar.Assignment

/-!
# The caterpillar structure (Definition 16)
-/

namespace CapCenter

/-- A spine v₁ … v_p and leaves v′₀ … v′_{p+1}, with `none` for nil. Indices are the paper's. -/
structure Caterpillar (n : Nat) where
  spine : List (Fin n)
  leaves : List (Option (Fin n))
  delta : Nat
  spine_ne_nil : spine ≠ []

variable {n : Nat}

namespace Caterpillar

def p (c : Caterpillar n) : Nat := c.spine.length

/-- The nearest index in 1 … p, since v₀ and v_{p+1} do not exist. -/
def clamp (c : Caterpillar n) (i : Nat) : Nat := min (max i 1) c.p

/-- The spine vertex on which leaf `i` hangs. -/
def v (c : Caterpillar n) (i : Nat) : Fin n :=
  c.spine[c.clamp i - 1]'(by
    have := List.length_pos_iff.mpr c.spine_ne_nil
    simp only [clamp, p]; omega)

def leaf (c : Caterpillar n) (i : Nat) : Option (Fin n) := c.leaves.getD i none

/-- The caterpillar with the spine `v 1 … v p` and the leaves `leaf 0 … leaf (p + 1)`,
for `1 ≤ p`. -/
def ofFn (p : Nat) (v : Nat → Fin n) (leaf : Nat → Option (Fin n)) (delta : Nat) : Caterpillar n :=
  ⟨(List.range' 1 (max p 1)).map v, (List.range (max p 1 + 2)).map leaf, delta, by simp⟩

def vertices (c : Caterpillar n) : List (Fin n) := c.spine ++ c.leaves.filterMap id

/-- The y of leaf `i`, or 0 for nil. -/
def leafY (c : Caterpillar n) (s : Assignment n) (i : Nat) : Rat :=
  match c.leaf i with
  | some u => s.y u
  | none => 0

/-- The spine from `v i` to `v j`, in either direction. -/
def walk (c : Caterpillar n) (i j : Nat) : List (Fin n) :=
  let (a, b) := (c.clamp i, c.clamp j)
  if a ≤ b then (List.range' a (b + 1 - a)).map c.v
  else ((List.range' b (a + 1 - b)).map c.v).reverse

end Caterpillar

/-- Definition 16. -/
structure IsCaterpillar (G : Graph n) (s : Assignment n) (c : Caterpillar n) : Prop where
  places : c.leaves.length = c.p + 2
  spine_distinct : ∀ i j, 1 ≤ i → i ≤ c.p → 1 ≤ j → j ≤ c.p → c.v i = c.v j → i = j
  /-- Condition 1. -/
  spine_open : ∀ i, s.y (c.v i) = 1
  /-- Condition 2. -/
  spine_near : ∀ i, 1 ≤ i → i < c.p → G.d (c.v i) (c.v (i + 1)) ≤ c.delta
  /-- Condition 3. -/
  leaf_off_spine : ∀ i j, c.leaf i ≠ some (c.v j)
  /-- Condition 4, on capacity. The two end leaves are free of it. -/
  leaf_smaller : ∀ i u, 1 ≤ i → i ≤ c.p → c.leaf i = some u → G.L u ≤ G.L (c.v i)
  /-- Conditions 4, 5 and 6, on y. -/
  leaf_fractional : ∀ i u, c.leaf i = some u → s.Fractional u
  /-- Conditions 4, 5 and 6, on distance. -/
  leaf_near : ∀ i u, c.leaf i = some u → G.d (c.v i) u ≤ c.delta
  /-- Condition 7. -/
  leaves_distinct : ∀ i j u, c.leaf i = some u → c.leaf j = some u → i = j
  /-- Condition 8. -/
  whole : ∃ m : Int, sumOn (List.range (c.p + 2)) (c.leafY s) = m

/-- What Lemmas 17, 25 and 26 all conclude, each with its own constants: the assignment is
`radius`-feasible, and disjoint δ-caterpillars hold every fractional vertex. -/
structure Stage (G : Graph n) (k : Nat) (s : Assignment n) (cs : List (Caterpillar n))
    (radius δ : Nat) : Prop where
  feasible : Feasible G k s radius
  caterpillars : ∀ c ∈ cs, IsCaterpillar G s c
  delta_le : ∀ c ∈ cs, c.delta ≤ δ
  disjoint : cs.Pairwise fun c c' => ∀ u ∈ c.vertices, u ∉ c'.vertices
  covers : ∀ u, s.Fractional u → ∃ c ∈ cs, u ∈ c.vertices

end CapCenter
