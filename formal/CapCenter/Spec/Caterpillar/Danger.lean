import CapCenter.Lib.Interval
import CapCenter.Spec.Caterpillar.Structure

/-!
# Safe, dangerous and separable caterpillars (Definitions 21 and 22)
-/

namespace CapCenter

variable {n : Nat}

/-- The capacity of leaf `j`, or 0 for nil. -/
def Caterpillar.leafL (c : Caterpillar n) (G : Graph n) (j : Nat) : Nat :=
  match c.leaf j with
  | some u => G.L u
  | none => 0

def Caterpillar.mirrored (c : Caterpillar n) : Caterpillar n :=
  .ofFn c.p (fun i => c.v (c.p + 1 - i)) (fun j => c.leaf (c.p + 1 - j)) c.delta

/-- Definition 21: vᵢ has a leaf of more capacity on each side. -/
abbrev InGamma (G : Graph n) (c : Caterpillar n) (i : Nat) : Prop :=
  (∃ j < i, G.L (c.v i) < c.leafL G j) ∧ ∃ j < c.p + 2, i < j ∧ G.L (c.v i) < c.leafL G j

/-- The indices of Γ. -/
def gamma (G : Graph n) (c : Caterpillar n) : List Nat := (List.range' 1 c.p).filter (InGamma G c)

/-- Definition 21. A caterpillar that is not safe is dangerous. -/
def Safe (G : Graph n) (c : Caterpillar n) : Prop := gamma G c = []

/-- The indices of least capacity in Γ. -/
def weakest (G : Graph n) (c : Caterpillar n) : List Nat :=
  let Γ := gamma G c
  Γ.filter fun i => Γ.all fun j => G.L (c.v i) ≤ G.L (c.v j)

/-- What leaf `j` lacks to be full, if its capacity is above `limit`. -/
def room (G : Graph n) (s : Assignment n) (c : Caterpillar n) (limit j : Nat) : Rat :=
  if limit < c.leafL G j then 1 - c.leafY s j else 0

/-- ⌈S₂⌉ − S₂, where S₂ is the y of the leaves after `i`. -/
def shortfall (s : Assignment n) (c : Caterpillar n) (i : Nat) : Rat :=
  let S₂ := sumIn (i + 1) (c.p + 2) (c.leafY s)
  S₂.ceil - S₂

/-- The first case of Definition 22: S₁ ≥ ⌈S₂⌉ − S₂. -/
abbrev Absorbs (G : Graph n) (s : Assignment n) (c : Caterpillar n) (i : Nat) : Prop :=
  shortfall s c i ≤ sumIn (i + 1) (c.p + 2) (room G s c (G.L (c.v i)))

/-- The second case of Definition 22 is its first case on the mirror image. -/
structure Witness where
  isMirrored : Bool
  i : Nat

def Witness.facing (w : Witness) (c : Caterpillar n) : Caterpillar n :=
  if w.isMirrored then c.mirrored else c

def IsWitness (G : Graph n) (s : Assignment n) (c : Caterpillar n) (w : Witness) : Prop :=
  w.i ∈ weakest G (w.facing c) ∧ Absorbs G s (w.facing c) w.i

/-- Definition 22. -/
def Separable (G : Graph n) (s : Assignment n) (c : Caterpillar n) : Prop :=
  ∃ w, IsWitness G s c w

/-- The first witness from the left, or else the first in the mirror image. -/
def findWitness (G : Graph n) (s : Assignment n) (c : Caterpillar n) : Option Witness :=
  [false, true].findSome? fun isMirrored =>
    let facing := Witness.facing ⟨isMirrored, 0⟩ c
    ((weakest G facing).find? (Absorbs G s facing)).map (⟨isMirrored, ·⟩)

end CapCenter
