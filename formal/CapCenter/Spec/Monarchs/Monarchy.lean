import CapCenter.Spec.Greedy

/-!
# Lemma 31: clients with disjoint neighbourhoods, in a tree with short edges

`edge` is the length of the tree's edges: 3, or 4 when the sites are separate from the clients.
-/

namespace CapCenter
variable {n : Nat} (d : Fin n → Fin n → Nat) (edge : Nat) (clients : List (Fin n))

structure Monarchy (n : Nat) where
  /-- Children come before their parents, so the root is last. -/
  monarchs : List (Fin n)
  parent : Fin n → Fin n
  /-- The monarch in whose cluster a vertex lies. -/
  owner : Vector (Fin n) n

namespace Monarchy

/-- Each but the last has its parent later in the list. -/
def BottomUp (parent : Fin n → Fin n) : List (Fin n) → Prop
  | [] => True
  | m :: above => (above ≠ [] → parent m ∈ above) ∧ BottomUp parent above

/-- What Lemma 31 promises. Clusters that each hold N[m] mean independence in G². -/
structure Valid (t : Monarchy n) : Prop where
  sub : t.monarchs ⊆ clients
  nodup : t.monarchs.Nodup
  bottomUp : BottomUp t.parent t.monarchs
  parent_near : ∀ m ∈ t.monarchs, d (t.parent m) m ≤ edge
  owner_mem : ∀ v : Fin n, t.owner[v] ∈ t.monarchs
  owner_near : ∀ v : Fin n, d t.owner[v] v < edge
  owner_eq : ∀ m ∈ t.monarchs, ∀ v : Fin n, d m v ≤ 1 → t.owner[v] = m

/-- A client just beyond two hops of all monarchs so far, next to the oldest that has one. -/
def next (monarchs : List (Fin n)) : Option (Fin n) :=
  let free := clients.filter fun v => monarchs.all (2 < d · v)
  monarchs.reverse.findSome? fun m => free.find? (d m · ≤ edge)

/-- Grow the tree from `root`. Each vertex goes to the oldest of its nearest monarchs. -/
def choose (root : Fin n) : Monarchy n :=
  let monarchs := Greedy.grow (next d edge clients) n [root]
  { monarchs
    parent := fun m => (monarchs.reverse.find? (d · m ≤ edge)).getD m
    owner := .ofFn fun v => Greedy.best (fun m => (-d m v, 0)) monarchs.reverse root }

/-- Go up the tree. The monarch `m` hands `pass m arrived` to its parent, and `waiting` holds what
is on its way. The result says what arrived at each monarch. -/
def climb {α : Type} (parent : Fin n → Fin n) (pass : Fin n → List α → List α) :
    (monarchs : List (Fin n)) → (waiting : List (Fin n × α)) → List (Fin n × List α)
  | [], _ => []
  | m :: above, waiting =>
    let arrived := (waiting.filter (·.1 == m)).map (·.2)
    (m, arrived) :: climb parent pass above
      (waiting.filter (!·.1 == m) ++ (pass m arrived).map (parent m, ·))

end Monarchy
end CapCenter
