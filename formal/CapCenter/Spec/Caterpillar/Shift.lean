import CapCenter.Spec.Caterpillar.Assignment

/-!
# Shifting and group shifting (Definitions 11 and 13)
-/

namespace CapCenter

variable {n : Nat}

/-- Definition 11: `a` hands `α` of its opening to `b`, and the same portion of its clients. -/
def shift (s : Assignment n) (a b : Fin n) (α : Rat) : Assignment n :=
  let ε := α / s.y a
  { openings := (s.openings.set a (s.y a - α)).set b (s.y b + α)
    shares := (s.shares.set a (.ofFn fun v => s.x a v - ε * s.x a v)).set b
      (.ofFn fun v => s.x b v + ε * s.x a v) }

/-- Shift until `a` is empty or `b` is full. -/
def shiftMost (s : Assignment n) (a b : Fin n) : Assignment n :=
  shift s a b (min (s.y a) (1 - s.y b))

/-- Shift from the first fractional vertex of `sorted` to the last, for so many rounds. -/
def shiftEnds (s : Assignment n) (sorted : List (Fin n)) : Nat → Assignment n
  | 0 => s
  | rounds + 1 =>
    match sorted.filter (s.Fractional ·) with
    | a :: b :: rest =>
      shiftEnds (shiftMost s a ((b :: rest).getLast (by simp))) (a :: b :: rest) rounds
    | _ => s

/-- Definition 13. Vertices of equal capacity keep the order that they have in `group`. -/
def groupShift (G : Graph n) (s : Assignment n) (group : List (Fin n)) : Assignment n :=
  shiftEnds s (group.mergeSort fun a b => G.L a ≤ G.L b) group.length

end CapCenter
