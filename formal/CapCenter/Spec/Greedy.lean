/-! # Greedy choices, with the ties broken as Python breaks them -/

namespace CapCenter.Greedy
variable {α : Type}

/-- Put `next l` in front of `l` for as long as there is one, and at most so many times. -/
def grow (next : List α → Option α) : Nat → List α → List α
  | 0, l => l
  | rounds + 1, l =>
    match next l with
    | none => l
    | some a => grow next rounds (a :: l)

/-- Sort by falling key. Equals keep their order. -/
def rank (key : α → Int × Rat) (l : List α) : List α :=
  l.mergeSort fun a b => (key b).1 < (key a).1 ∨ (key b).1 = (key a).1 ∧ (key b).2 ≤ (key a).2

/-- The first element of greatest key. -/
def best (key : α → Int × Rat) (l : List α) (ifEmpty : α) : α := (rank key l).headD ifEmpty

end CapCenter.Greedy
