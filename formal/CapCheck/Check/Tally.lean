/-! Sums by index, in arrays that are updated in place. -/

namespace CapCheck

/-- Pairs of an index and an amount. An index may come more than once. -/
abbrev Terms := List (Nat × Nat)

def addTerms (sums : Array Nat) (weight : Nat) (terms : Terms) : Array Nat :=
  terms.foldl (fun sums term => sums.modify term.1 (· + weight * term.2)) sums

/-- The sum of the amounts for each index below `size`. -/
def tally (size : Nat) (terms : Terms) : Array Nat := addTerms (.replicate size 0) 1 terms

def ones (indices : List Nat) : Terms := indices.map (·, 1)

/-- The terms of `f` that are not 0. -/
@[inline] def sparse (size : Nat) (f : Nat → Nat) : Terms :=
  (List.range size).filterMap fun u => let amount := f u; if amount = 0 then none else (u, amount)

/-- Hands each item, in order, to the state of each of its places. -/
@[inline] def spread {α σ : Type} (step : σ → α → σ) (places : α → Array Nat) (items : List α)
    (states : Array σ) : Array σ :=
  items.foldl (init := states) fun states item =>
    (places item).foldl (fun states u => states.modify u (step · item)) states

end CapCheck
