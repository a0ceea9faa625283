import CapCenter.Spec.Caterpillar.Danger
import CapCenter.Spec.Caterpillar.Flow
import CapCenter.Spec.Caterpillar.Shift

/-!
# SEPARATE (Algorithm 1)
-/

namespace CapCenter

variable {n : Nat}

/-- What leaf `j` gets when `amount` fills the leaves by rising index. -/
def fillInTurn (space : Nat → Rat) (amount : Rat) (j : Nat) : Rat :=
  min (space j) (max 0 (amount - sumIn 0 j space))

/-- The flow that carries `gain j` from vᵢ along the spine to each leaf `j`. -/
def spineFlow (c : Caterpillar n) (i : Nat) (gain : Nat → Rat) : List (Path n) :=
  (List.range (c.p + 2)).filterMap fun j =>
    if 0 < gain j then (c.leaf j).map (⟨gain j, c.v i, (c.walk i j).tail, ·⟩) else none

namespace Caterpillar

/-- v₁ … vᵢ with their leaves, and `last` as the end leaf. -/
def upTo (c : Caterpillar n) (i : Nat) (last : Option (Fin n)) : Caterpillar n :=
  .ofFn i c.v (fun j => if j ≤ i then c.leaf j else last) c.delta

/-- vᵢ₊₁ … v_p with their leaves. -/
def after (c : Caterpillar n) (i : Nat) : Caterpillar n :=
  .ofFn (c.p - i) (fun j => c.v (j + i)) (fun j => if j = 0 then none else c.leaf (j + i)) c.delta

/-- With nil in place of each leaf that has been filled or emptied. -/
def pruned (c : Caterpillar n) (s : Assignment n) : Caterpillar n :=
  .ofFn c.p c.v (fun j => (c.leaf j).filter (s.Fractional ·)) c.delta

end Caterpillar

/-- An assignment, and the caterpillars that hold its fractional vertices. -/
abbrev Pieces (n : Nat) := Assignment n × List (Caterpillar n)

/-- Run `step` on each caterpillar in turn, and gather the pieces. -/
def onEach (step : Assignment n → Caterpillar n → Pieces n) (s : Assignment n) :
    List (Caterpillar n) → Pieces n
  | [] => (s, [])
  | c :: cs =>
    let first := step s c
    let rest := onEach step first.1 cs
    (rest.1, first.2 ++ rest.2)

/-- Lines 22 and 23. -/
def refill (s : Assignment n) (c : Caterpillar n) (i : Nat) : Assignment n :=
  match c.leaf i with
  | some u => shiftMost s u (c.v i)
  | none => s

/-- Lines 19 to 31: the witness vᵢ, last on the left piece, is no longer fully open. -/
def repairEnd (G : Graph n) (s : Assignment n) (c : Caterpillar n) (i : Nat) : Pieces n :=
  if i = 1 then (groupShift G s (c.v 1 :: [0, 1].filterMap c.leaf), [])
  else
    let t := refill s c i
    if t.y (c.v i) = 1 then (t, [(c.upTo i none).pruned t])
    else (t, [c.upTo (i - 1) (some (c.v i))])

/-- Lines 4 to 31: cut the spine after the witness vᵢ, so that each side's y is a whole number. -/
def cutAfter (G : Graph n) (s : Assignment n) (c : Caterpillar n) (i : Nat) : Pieces n :=
  if shortfall s c i = 0 then (s, [c.upTo i none, c.after i])
  else
    let space j := if i < j then room G s c (G.L (c.v i)) j else 0
    let t := chainShift G s (spineFlow c i (fillInTurn space (shortfall s c i)))
    let left := repairEnd G t c i
    (left.1, left.2 ++ if i < c.p then [(c.after i).pruned t] else [])

/-- One call of SEPARATE without its recursion, for either case of Definition 22. -/
def splitAt (G : Graph n) (s : Assignment n) (c : Caterpillar n) (w : Witness) : Pieces n :=
  let out := cutAfter G s (w.facing c) w.i
  if w.isMirrored then (out.1, out.2.reverse.map (·.mirrored)) else out

/-- Line 3 is a free choice: any witness will do. -/
structure ChoosesWitness (G : Graph n) (choose : Assignment n → Caterpillar n → Option Witness) :
    Prop where
  sound : ∀ s c w, choose s c = some w → IsWitness G s c w
  complete : ∀ s c, choose s c = none → ¬ Separable G s c

def separateWithin (G : Graph n) (choose : Assignment n → Caterpillar n → Option Witness) :
    (depth : Nat) → Assignment n → Caterpillar n → Pieces n
  | 0, s, c => (s, [c])
  | depth + 1, s, c =>
    match choose s c with
    | none => (s, [c])
    | some w =>
      let out := splitAt G s c w
      onEach (separateWithin G choose depth) out.1 out.2

/-- Algorithm 1. A cut shortens the spine or removes an end leaf, so this depth is enough. -/
def separate (G : Graph n) (s : Assignment n) (c : Caterpillar n)
    (choose := findWitness G) : Pieces n :=
  separateWithin G choose (3 * c.p + 3) s c

end CapCenter
