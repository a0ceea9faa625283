import CapCenter.Spec.Caterpillar.Assignment

/-!
# y-flows and chain shifting (Definitions 18 and 19)
-/

namespace CapCenter

/-- An amount of opening on its way from `source` through `inner` to `sink`. -/
structure Path (n : Nat) where
  amount : Rat
  source : Fin n
  inner : List (Fin n)
  sink : Fin n

variable {n : Nat}

def Path.arcs (p : Path n) : List (Fin n × Fin n) :=
  (p.source :: p.inner).zip (p.inner ++ [p.sink])

def sent (F : List (Path n)) (u : Fin n) : Rat :=
  sumOn F fun p => if p.source = u then p.amount else 0

def received (F : List (Path n)) (u : Fin n) : Rat :=
  sumOn F fun p => if p.sink = u then p.amount else 0

def passed (F : List (Path n)) (u : Fin n) : Rat :=
  sumOn F fun p => (p.inner.count u : Nat) * p.amount

/-- Definition 18. S and T are the vertices at which the paths start and end. -/
structure IsYFlow (G : Graph n) (s : Assignment n) (F : List (Path n)) : Prop where
  positive : ∀ p ∈ F, 0 < p.amount
  sink_larger : ∀ p ∈ F, G.L p.source ≤ G.L p.sink
  inner_larger : ∀ p ∈ F, ∀ u ∈ p.inner, G.L p.source ≤ G.L u
  inner_open : ∀ p ∈ F, ∀ u ∈ p.inner, s.y u = 1
  inner_not_end : ∀ p ∈ F, ∀ q ∈ F, q.source ∉ p.inner ∧ q.sink ∉ p.inner
  source_ne_sink : ∀ p ∈ F, ∀ q ∈ F, p.source ≠ q.sink
  sent_le : ∀ u, sent F u ≤ s.y u
  received_le : ∀ u, received F u ≤ 1 - s.y u
  passed_le : ∀ u, passed F u ≤ 1

/-- The flow graph G_F has no cycle. -/
def Acyclic (F : List (Path n)) : Prop :=
  ∀ u, ¬ Relation.TransGen (fun a b => ∃ p ∈ F, (a, b) ∈ p.arcs) u u

/-- `giver` hands this portion of each of its clients to `taker`. -/
structure Handover (n : Nat) where
  giver : Fin n
  taker : Fin n
  portion : Rat

/-- Each path's part of fl(u, a) / (L(u)·y_u), on each of its arcs. A source of capacity 0 has no
clients, and its portions are 0 because `0 / 0 = 0`. -/
def handovers (G : Graph n) (s : Assignment n) (F : List (Path n)) : List (Handover n) :=
  F.flatMap fun p => p.arcs.map fun (u, a) => ⟨u, a, G.L p.source * p.amount / (G.L u * s.y u)⟩

/-- Definition 19. Every Δ is a portion of the old x, so the order of the arcs does not matter. -/
def chainShift (G : Graph n) (s : Assignment n) (F : List (Path n)) : Assignment n :=
  let all := handovers G s F
  { openings := .ofFn fun u => s.y u - sent F u + received F u
    shares := .ofFn fun u =>
      let kept := 1 - sumOn (all.filter (·.giver = u)) (·.portion)
      let taken := all.filter (·.taker = u)
      .ofFn fun v => kept * s.x u v + sumOn taken fun h => h.portion * s.x h.giver v }

end CapCenter
