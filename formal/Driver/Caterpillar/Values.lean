import CapCenter.Spec.Caterpillar.Flow
import CapCenter.Spec.Caterpillar.Structure
import Driver.Protocol

/-! How the values of Section 2 are read and written. tests/caterpillar/wire.py is the other side. -/

namespace Driver
open CapCenter
variable {n : Nat}

/-- The neighbours, the capacities, and whether each vertex is a client. -/
def graphArg (n : Nat) : Request (Graph n) := do
  let neighbours ← arg (Vector (List (Fin n)) n)
  let (L, isClient) := (← arg (Vector Nat n), ← arg (Vector Bool n))
  -- Most steps never ask for a distance.
  let d := Thunk.mk fun _ => Hops.table fun u v => v ∈ neighbours[u]
  pure ⟨(d.get[·][·]), (L[·]), (isClient[·])⟩

/-- y, and then x. -/
def assignmentArg (n : Nat) : Request (Assignment n) := do pure ⟨← arg _, ← sparseArg n⟩

/-- A step that starts from a graph and an assignment. -/
def onAssignment (step : {n : Nat} → Graph n → Assignment n → Request Value) : Handler :=
  fun n => do step (← graphArg n) (← assignmentArg n)

instance : Encode (Assignment n) := ⟨fun s => encode (s.openings, encodeSparse s.x)⟩

instance : Encode (Caterpillar n) := ⟨fun c => .list [encode c.spine, encode c.leaves, encode c.delta]⟩

instance : Decode (Caterpillar n) where
  decode
    | .list [spine, leaves, delta] => do
      let spine : List (Fin n) ← decode spine
      if empty : spine = [] then throw "an empty spine"
      else pure ⟨spine, ← decode leaves, ← decode delta, empty⟩
    | _ => throw "expected a caterpillar"

instance : Encode (Path n) := ⟨fun p => encode (p.amount, p.source :: p.inner ++ [p.sink])⟩

instance : Decode (Path n) where
  decode v := do
    let (amount, source :: next :: rest) ← (decode v : Except _ (Rat × List (Fin n)))
      | throw "a path needs two vertices"
    pure ⟨amount, source, (next :: rest).dropLast, (next :: rest).getLast (by simp)⟩

end Driver
