import CapCheck.Spec

/-! What `check` is given besides the claims, and what it answers if it refuses them. -/

namespace CapCheck

structure Row where
  /-- Pairs of a client and its price. -/
  prices : List (Nat × Nat)
  count : Option Nat := none
  whole : Bool := false

inductive Node
  /-- Pairs of a row's index and a weight, and of a split's depth and a weight. -/
  | leaf (rows splits : List (Nat × Nat))
  | split (sites : List Nat) (t : Nat) (atMost more : Node)
  | client (v : Nat) (sites : List Nat) (insideRows : List Row) (inside : Node)
      (outsideRows : List Row) (outside : Node)

structure Certificate where
  rows : List Row
  tree : Node

/-- The theorem holds whatever this is, so the code that reads it need not be trusted. -/
structure Evidence where
  method : String
  certificate : Option Certificate
  fewest : Option Certificate := none

/-- Why a result is refused. `place` is the path to the part of the file. -/
structure Fault where
  reason : String
  place : List String := []
  client : Option Nat := none
  site : Option Nat := none

abbrev Checked := Except Fault

@[macro_inline] def require (condition : Prop) [Decidable condition] (fault : Fault) :
    Checked Unit :=
  if condition then .ok () else .error fault

@[inline] def requireAll {α : Type} (list : List α) (test : α → Bool) (fault : α → Fault) :
    Checked Unit :=
  match list.find? (!test ·) with
  | none => .ok ()
  | some culprit => .error (fault culprit)

/-- Names the key of the file under which a fault lies. -/
@[macro_inline] def under {α : Type} (key : String) (checked : Checked α) : Checked α :=
  match checked with
  | .ok value => .ok value
  | .error fault => .error { fault with place := key :: fault.place }

end CapCheck
