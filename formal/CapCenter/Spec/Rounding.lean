import CapCenter.Spec.Problem

/-! # What a rounding takes, returns and promises -/

namespace CapCenter
variable {n : Nat}

structure Rounded (n : Nat) where
  /-- A site is listed once for each center on it. -/
  centers : List (Fin n)
  serve : Vector (Fin n) n

/-- A rounding for connected graphs. `wish` is the free choice of Lemma 30. -/
abbrev Rounding := {n : Nat} → (d : Fin n → Fin n → Nat) → (L : Fin n → Nat) → (y : Fin n → Rat) →
  (x : Fin n → Fin n → Rat) → (wish : Vector (Fin n) n) → Rounded n

/-- `round` serves everyone within `hops`, under hard capacities or else under soft ones. -/
def Rounding.Within (round : Rounding) (hard : Prop) (hops : Nat) : Prop :=
  ∀ (n : Nat) (d : Fin n → Fin n → Nat) L k y x wish,
    Connected d → SoftLP d L k y x → (hard → ∀ u, y u ≤ 1) →
    let r := round d L y x wish
    (hard → r.centers.Nodup) ∧ Serves d L k hops r.centers (r.serve[·])

/-- `d` is a metric in whole numbers. -/
structure HopMetric (d : Fin n → Fin n → Nat) : Prop where
  self : ∀ u, d u u = 0
  symm : ∀ u v, d u v = d v u
  triangle : ∀ u v w, d u w ≤ d u v + d v w

/-- `SoftLP`, when only some vertices are clients. -/
structure ClientLP (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (clients : List (Fin n)) (k : Nat)
    (y : Fin n → Rat) (x : Fin n → Fin n → Rat) : Prop where
  total : sum y = k
  nonneg : ∀ u v, 0 ≤ x u v
  le_y : ∀ u v, x u v ≤ y u
  light : ∀ u, sum (x u) ≤ L u * y u
  served : ∀ v ∈ clients, sum (x · v) = 1
  close : ∀ u v, 1 < d u v → x u v = 0

/-- `Serves`, when only some vertices are clients. -/
structure Rounded.ServesClients (r : Rounded n) (d : Fin n → Fin n → Nat) (L : Fin n → Nat)
    (clients : List (Fin n)) (k hops : Nat) : Prop where
  count : r.centers.length = k
  close : ∀ v ∈ clients, d r.serve[v] v ≤ hops
  light : ∀ u, clients.countP (r.serve[·] = u) ≤ L u * r.centers.count u

end CapCenter
