import CapCheck.Read.Instance
import CapCheck.Read.Options

/-! The claims of a result file, of format 1 or 2. Trusted. -/

namespace CapCheck

def readFormat (json : Json) : Read Nat := do
  let format ← json.field "format" Json.nat
  if format = 1 ∨ format = 2 then return format else refuse s!"format {format} is not known"

def readStatus : Json → Read Status
  | .text "optimal" => .ok .optimal
  | .text "feasible" => .ok .feasible
  | .text "infeasible" => .ok .infeasible
  | .text "unknown" => .ok .unknown
  | _ => refuse "expected optimal, feasible, infeasible or unknown"

def readSolution (named : Named) (format : Nat) (json : Json) : Read Solution := do
  let centers ← json.field "centers" (Json.each named.sites.one)
  let trips ← json.field "assignment" <| Json.eachMember fun client served => do
    let v ← named.clients.find client
    if format = 2 && named.problem.split && served matches .object _ then
      served.eachMember fun site units => return ⟨v, ← named.sites.find site, ← units.positive⟩
    else return [⟨v, ← named.sites.one served, named.problem.demand v⟩]
  let left ← if format = 1 then pure [] else
    json.field "unserved" <| Json.eachMember fun client units =>
      return (← named.clients.find client, ← units.positive)
  let left := Std.HashMap.ofList left
  return { centers := centers.toList, trips := trips.flatten, unserved := (left.getD · 0) }

def readFewest (json : Json) : Read Fewest := do
  json.only ["radius", "at_least", "certificate"]
  return ⟨← json.field "radius" Json.length, ← json.field "at_least" Json.positive⟩

def readResult (named : Named) (json : Json) : Read Result := do
  let format ← readFormat json
  discard (json.optional "options" checkOptions)
  if format = 1 ∧ (← json.members).any (·.1 ∈ ["unserved", "fewest"]) then
    refuse "format 1 has no unserved or fewest"
  let k ← json.field "k" Json.nat
  if k < (List.range named.problem.sites).countP named.problem.existing then
    refuse "k is less than the number of existing centers"
  return {
    k
    status := ← json.field "status" readStatus
    solution := ← readSolution named format json
    radius := ← json.field "radius" (Json.orNull Json.length)
    lowerBound := ← json.field "lower_bound" (Json.orNull Json.length)
    guarantee := ← json.field "guarantee" (Json.orNull Json.nat)
    fewest := ← if format = 1 then pure none else json.field "fewest" (Json.orNull readFewest) }

end CapCheck
