import CapCheck.Check.Evidence
import CapCheck.Read.Instance

/-! Verdicts in words. Trusted. -/

namespace CapCheck

/-- A length, rounded to the fewest decimals at which it is still read back as itself. -/
def showLength (length : Nat) : String := Id.run do
  let rounded places := (exact length * 10 ^ places + 2 ^ 1073) / 2 ^ 1074
  let places := ((List.range 1074).find? fun places =>
    (Float.ofScientific (rounded places) true places).toBits.toNat = length).getD 1074
  let fraction := (toString (10 ^ places + rounded places % 10 ^ places)).drop 1
  return s!"{rounded places / 10 ^ places}" ++ if places = 0 then "" else s!".{fraction}"

def counted (n : Nat) (thing : String) : String := s!"{n} {thing}{if n = 1 then "" else "s"}"

/-- What `Holds` says of this result. -/
def describe (I : Instance) (r : Result) : List String := Id.run do
  let demand := total (List.range I.clients) I.demand
  let existing := (List.range I.sites).countP I.existing
  let mut given := [counted I.clients "client", counted I.sites "site", s!"k = {r.k}"]
  if demand ≠ I.clients then given := given ++ [s!"{demand} units of demand"]
  if I.split then given := given ++ ["divisible demand"]
  if existing > 0 then given := given ++ [counted existing "existing center"]
  if I.unserved > 0 then given := given ++ [s!"at most {counted I.unserved "unit"} unserved"]
  let claims := [
    r.radius.map (s!"the assignment is a solution of radius {showLength ·}"),
    r.lowerBound.map (s!"no solution has a radius below {showLength ·}"),
    if r.status = .optimal then some "the assignment is optimal" else none,
    if r.status = .infeasible then some "there is no solution" else none,
    r.guarantee.map (s!"the radius is at most {·} times the lower bound"),
    r.fewest.map fun f =>
      let radius := s!"a radius of {showLength f.radius} or less"
      if I.usefulCenters < f.atLeast then s!"no number of centers gives {radius}"
      else s!"{radius} takes at least {counted f.atLeast "center"}"]
  return s!"Proved, for {", ".intercalate given}:" :: claims.reduceOption.map ("  " ++ ·)

def Fault.describe (fault : Fault) (named : Named) : String :=
  let name (ids : Ids) (number : Nat) := s!"{ids.kind} {(ids.names.getD number "").quote}"
  let parts := [
    if fault.place.isEmpty then none else some (".".intercalate fault.place),
    fault.client.map (name named.clients), fault.site.map (name named.sites), fault.reason]
  ": ".intercalate parts.reduceOption

end CapCheck
