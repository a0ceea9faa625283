import CapCenter.Spec.Greedy

/-!
# Lemma 30: whole clients for whole centers

Clients are placed one by one, along augmenting paths. Which maximum flow comes out is a free
choice: `wish` makes it, and is returned unchanged whenever it is an assignment.
-/

namespace CapCenter.Matching
variable {n : Nat} (near : Fin n → Fin n → Bool) (room : Fin n → Nat)

/-- The center of each client. -/
abbrev Plan (n : Nat) := Vector (Fin n) n

def load (clients : List (Fin n)) (plan : Plan n) (u : Fin n) : Nat :=
  clients.countP (plan[·] = u)

/-- Each client has a center that is `near`, and no center has more clients than `room`. -/
def Fits (clients : List (Fin n)) (plan : Plan n) : Prop :=
  (∀ v ∈ clients, near plan[v] v) ∧ ∀ u, load clients plan u ≤ room u

/-- `vacant` pairs centers with a plan that leaves them a free place. Find one more such center,
by moving one of its clients to a free place. -/
def vacate (placed : List (Fin n)) (plan : Plan n) (vacant : List (Fin n × Plan n)) :
    Option (Fin n × Plan n) :=
  placed.findSome? fun w =>
    if plan[w] ∈ vacant.map (·.1) then none
    else (vacant.find? (near ·.1 w)).map fun (u, other) => (plan[w], other.set w u)

/-- Every center at which a place is free or can be freed. -/
def vacancies (placed : List (Fin n)) (plan : Plan n) : List (Fin n × Plan n) :=
  let free := (List.finRange n).filter fun u => load placed plan u < room u
  Greedy.grow (vacate near placed plan) n (free.map (·, plan))

/-- Add the client `v` to a plan that fits those `placed`. -/
def place (placed : List (Fin n)) (plan : Plan n) (v : Fin n) : Plan n :=
  if near plan[v] v ∧ load placed plan plan[v] < room plan[v] then plan
  else match (vacancies near room placed plan).find? (near ·.1 v) with
    | some (u, other) => other.set v u
    | none => plan

def assign (wish : Plan n) : List (Fin n) → Plan n
  | [] => wish
  | v :: placed => place near room placed (assign wish placed) v

end CapCenter.Matching
