/-! # What it means that a result is true

`check_sound` says that a result which `check` accepts `Holds`, as defined at the end of this file.
Clients and sites are numbered from 0. `∀ x ∈ o` for an optional `o` reads "if there is one". -/

namespace CapCheck

/-- A length is given by the 64 bits of a non-negative binary64 number. Such numbers are ordered
as their bits are (`exact_le_exact`). This is infinity, the distance where there is no way. -/
def noWay : Nat := 0x7FF0000000000000

/-- The number that a length stands for, in units of 2⁻¹⁰⁷⁴. -/
def exact (length : Nat) : Nat :=
  let exponent := length / 2 ^ 52
  let fraction := length % 2 ^ 52
  if exponent = 0 then fraction else (2 ^ 52 + fraction) * 2 ^ (exponent - 1)

/-- The sum of `f` over a list. -/
def total {α : Type} (list : List α) (f : α → Nat) : Nat := (list.map f).sum

structure Instance where
  clients : Nat
  sites : Nat
  distance : Nat → Nat → Nat   -- the length from a client to a site
  demand : Nat → Nat           -- the units that a client needs
  capacity : Nat → Option Nat  -- the most units that one center at a site serves, if limited
  copies : Nat → Option Nat    -- the most centers that a site holds, if limited
  existing : Nat → Bool        -- whether a site must hold a center
  split : Bool                 -- whether a client's demand may be divided
  unserved : Nat               -- the most units that may be left out

/-- Some units of a client's demand, served at a site. -/
structure Trip where
  client : Nat
  site : Nat
  units : Nat

structure Solution where
  centers : List Nat    -- a site for each center
  trips : List Trip
  unserved : Nat → Nat  -- the units of a client that are left out

/-- `s` is a solution of `I` with at most `k` centers. -/
structure Solves (I : Instance) (k : Nat) (s : Solution) : Prop where
  centers : s.centers.length ≤ k
  sites : ∀ u ∈ s.centers, u < I.sites
  copies : ∀ u < I.sites, ∀ most ∈ I.copies u, s.centers.count u ≤ most
  existing : ∀ u < I.sites, I.existing u → u ∈ s.centers
  trips : ∀ t ∈ s.trips, t.client < I.clients ∧ t.site ∈ s.centers ∧ 0 < t.units ∧
    I.distance t.client t.site < noWay
  undivided : I.split = false → ∀ t ∈ s.trips, t.units = I.demand t.client
  demand : ∀ v < I.clients,
    total (s.trips.filter (·.client = v)) (·.units) + s.unserved v = I.demand v
  capacity : ∀ u < I.sites, ∀ most ∈ I.capacity u,
    total (s.trips.filter (·.site = u)) (·.units) ≤ s.centers.count u * most
  unserved : total (List.range I.clients) s.unserved ≤ I.unserved

/-- The length of the longest trip. -/
def radius (I : Instance) (s : Solution) : Nat :=
  (s.trips.map fun t => I.distance t.client t.site).foldl max 0

/-- The existing centers and one for each unit of demand, or all copies if those are fewer. -/
def Instance.usefulCenters (I : Instance) : Nat :=
  let busy := total (.range I.sites) (I.existing · |>.toNat) + total (.range I.clients) I.demand
  min busy (total (.range I.sites) fun u => (I.copies u).getD busy)

inductive Status | optimal | feasible | infeasible | unknown
  deriving DecidableEq

/-- The claim that it takes `atLeast` centers to keep every trip within `radius`. -/
structure Fewest where
  radius : Nat
  atLeast : Nat

/-- All that a result file claims. Its certificates are only evidence, and so are not here. -/
structure Result where
  status : Status
  k : Nat
  solution : Solution
  radius : Option Nat
  lowerBound : Option Nat
  guarantee : Option Nat
  fewest : Option Fewest

/-- Every claim of `r` is true of `I`. -/
structure Holds (I : Instance) (r : Result) : Prop where
  solution : ∀ length ∈ r.radius, Solves I r.k r.solution ∧ radius I r.solution = length
  lowerBound : ∀ bound ∈ r.lowerBound, ∀ s, Solves I r.k s → bound ≤ radius I s
  infeasible : r.status = .infeasible → ∀ s, ¬ Solves I r.k s
  feasible : r.status = .feasible ∨ r.status = .optimal → Solves I r.k r.solution
  optimal : r.status = .optimal → ∀ s, Solves I r.k s → radius I r.solution ≤ radius I s
  guarantee : ∀ factor ∈ r.guarantee, ∃ length ∈ r.radius, ∃ bound ∈ r.lowerBound,
    exact length ≤ factor * exact bound
  fewest : ∀ f ∈ r.fewest, ∀ k s, Solves I k s → radius I s ≤ f.radius → f.atLeast ≤ k
  within : ∀ f ∈ r.fewest, ∀ length ∈ r.radius, length ≤ f.radius ∧ f.atLeast ≤ r.k
  never : ∀ f ∈ r.fewest, I.usefulCenters < f.atLeast → ∀ k s, Solves I k s → f.radius < radius I s

end CapCheck
