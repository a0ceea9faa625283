import CapCheck.Check.Solution
import CapCheck.Check.Tree

/-! `check`: the claims of a result, in the order of docs/certificate.md. -/

namespace CapCheck

def factors : String → List Nat
  | "caterpillar" => [383]
  | "tree" => [9, 11]
  | "soft" => [9]
  | "uniform" => [5, 6]
  | "auto" => [5, 6, 9, 11, 383]
  | _ => []

def checkStatus (r : Result) : Checked Unit := do
  require (r.radius = none ↔ r.status = .infeasible ∨ r.status = .unknown)
    { reason := "the status does not go with the radius" }
  require (r.lowerBound = none ↔ r.status = .infeasible)
    { reason := "the status does not go with the lower bound" }

def checkRadius (I : Instance) (r : Result) (method : String) : Checked Unit :=
  match r.radius with
  | none =>
    require (r.solution.centers.isEmpty ∧ r.solution.trips.isEmpty ∧ r.guarantee = none ∧
        total (List.range I.clients) r.solution.unserved = 0)
      { reason := "there is a solution or a guarantee, but no radius" }
  | some length => do
    let bound := r.lowerBound.getD noWay
    checkSolution I r.k r.solution
    require (radius I r.solution = length) { reason := "the radius is not the longest trip" }
    require (bound ≤ length) { reason := "the lower bound is above the radius" }
    require (r.status = .optimal → bound = length)
      { reason := "optimal needs a lower bound equal to the radius" }
    require (r.guarantee.all (factors method).contains)
      { reason := "the method has no such guarantee" }
    require (r.guarantee.all (exact length ≤ · * exact bound))
      { reason := "the radius is above guarantee × lower_bound" }

def checkBound (I : Instance) (r : Result) : Option Certificate → Checked Unit
  | none => require (r.lowerBound = some 0) { reason := "only a bound of 0 needs none" }
  | some certificate => checkCertificate I r.k (r.lowerBound.getD noWay) certificate

/-- The centers that any solution has: the existing ones, and one if anything must be served. -/
def Instance.evidentCenters (I : Instance) : Nat :=
  max I.existingSites.length (min 1 (total (List.range I.clients) I.demand - I.unserved))

def checkFewest (I : Instance) (r : Result) (certificate : Option Certificate) (f : Fewest) :
    Checked Unit := do
  require (r.radius.all (· ≤ f.radius)) { reason := "the result's radius is above this one" }
  require (r.radius.isSome → f.atLeast ≤ r.k) { reason := "at_least is above k" }
  match certificate with
  | none => require (f.atLeast ≤ I.evidentCenters) { reason := "at_least needs a certificate" }
  | some certificate =>
    -- The next length after `f.radius` has the next bits.
    under "certificate" (checkCertificate I (f.atLeast - 1) (f.radius + 1) certificate)

def check (I : Instance) (r : Result) (evidence : Evidence) : Checked Unit := do
  checkStatus r
  checkRadius I r evidence.method
  under "certificate" (checkBound I r evidence.certificate)
  match r.fewest with
  | none => return
  | some f => under "fewest" (checkFewest I r evidence.fewest f)

end CapCheck
