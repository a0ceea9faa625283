/-!
# The problem

The relaxation LP1 and what it means to solve capacitated k-center, on a graph that is given by its
distances in hops. Vertices are `Fin n`, and `L u` is the capacity of `u`.
-/

namespace CapCenter

/-- The sum of `f` over all vertices. -/
def sum {n : Nat} (f : Fin n → Rat) : Rat := (List.ofFn f).sum

/-- `d` is a metric in whole numbers, and steps of length at most 1 join any two vertices.
Distances in a connected graph are the example. -/
def Connected {n : Nat} (d : Fin n → Fin n → Nat) : Prop :=
  (∀ u, d u u = 0) ∧ (∀ u v, d u v = d v u) ∧ (∀ u v w, d u w ≤ d u v + d v w) ∧
  ∀ u v, Relation.TransGen (fun a b => d a b ≤ 1) u v

/-- The rows of LP1, except `y ≤ 1`: `y u` centers stand on `u`, and they serve the share `x u v`
of the client `v`. -/
def SoftLP {n : Nat} (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (k : Nat)
    (y : Fin n → Rat) (x : Fin n → Fin n → Rat) : Prop :=
  sum y = k ∧ (∀ u v, 0 ≤ x u v ∧ x u v ≤ y u) ∧ (∀ u, sum (x u) ≤ L u * y u) ∧
  (∀ v, sum (x · v) = 1) ∧ ∀ u v, 1 < d u v → x u v = 0

/-- A solution: at most `k` centers, each client `v` at most `hops` from `serve v`, and no vertex
loaded beyond its centers' capacity. A vertex is listed once for each center on it. -/
def Serves {n : Nat} (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (k hops : Nat)
    (centers : List (Fin n)) (serve : Fin n → Fin n) : Prop :=
  centers.length ≤ k ∧ (∀ v, d (serve v) v ≤ hops) ∧
  ∀ u, (List.finRange n).countP (serve · = u) ≤ L u * centers.count u

/-- With hard capacities, every point of LP1 has a solution within `hops`. -/
def Hard (hops : Nat) : Prop :=
  ∀ (n : Nat) (d : Fin n → Fin n → Nat) L k y x,
    Connected d → SoftLP d L k y x → (∀ u, y u ≤ 1) →
    ∃ centers serve, centers.Nodup ∧ Serves d L k hops centers serve

/-- The same with soft capacities, where a vertex may hold several centers. -/
def Soft (hops : Nat) : Prop :=
  ∀ (n : Nat) (d : Fin n → Fin n → Nat) L k y x,
    Connected d → SoftLP d L k y x → ∃ centers serve, Serves d L k hops centers serve

end CapCenter
