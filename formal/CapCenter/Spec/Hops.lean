/-! # Hops in a graph -/

namespace CapCenter.Hops
variable {n : Nat} (adjacent : Fin n → Fin n → Bool)

/-- There is a walk of at most so many steps. -/
def Walk : Nat → Fin n → Fin n → Prop
  | 0, u, v => u = v
  | steps + 1, u, v => Walk steps u v ∨ ∃ w, Walk steps u w ∧ adjacent w v

/-- The hops from `start` to each vertex, where that is at most `rounds`. Elsewhere it is `n`. -/
def relax (neighbours : Vector (List (Fin n)) n) (start : Fin n) : (rounds : Nat) → Vector Nat n
  | 0 => .ofFn fun v => if v = start then 0 else n
  | rounds + 1 =>
    let known := relax neighbours start rounds
    .ofFn fun v => neighbours[v].foldr (fun w least => min (known[w] + 1) least) known[v]

/-- The hops between any two vertices, and `n` for those in different components. -/
def table : Vector (Vector Nat n) n :=
  let neighbours := .ofFn fun v => (List.finRange n).filter (adjacent · v)
  .ofFn fun start => relax neighbours start n

end CapCenter.Hops
