import CapCheck.Read.Distances

/-! The plain instance file. Trusted. -/

namespace CapCheck

/-- An instance, with the ids that its numbers stand for. -/
structure Named where
  problem : Instance
  clients : Ids
  sites : Ids

def readInstance (json : Json) : Read Named := do
  let version ← json.field "instance" Json.nat
  if version ≠ 1 then refuse s!"instance format {version} is not known"
  json.only ["instance", "clients", "sites", "capacity", "copies", "demand", "open", "split",
    "unserved", "k", "distances"]
  let clients ← json.field "clients" (Ids.read "client")
  let sites ← json.field "sites" (Ids.read "site")
  let capacity ← json.field "capacity" (Json.eachOf sites.names.size (Json.orNull Json.nat))
  let copies ← json.field "copies" (Json.eachOf sites.names.size (Json.orNull Json.nat))
  let demand := (← json.optional "demand" (Json.eachOf clients.names.size Json.positive)).getD
    (.replicate clients.names.size 1)
  let existing := Std.HashSet.ofList ((← json.optional "open" sites.distinct).getD [])
  let split := (← json.optional "split" Json.flag).getD false
  let unserved := (← json.optional "unserved" Json.nat).getD 0
  if unserved ≥ demand.sum then refuse "unserved must be less than the total demand"
  if existing.any (copies[·]! = some 0) then refuse "an open site has 0 copies"
  let distance ← json.field "distances" (readDistances clients sites)
  return { clients, sites, problem := {
    clients := clients.names.size, sites := sites.names.size, distance, split, unserved
    demand := (demand[·]!), capacity := (capacity[·]!), copies := (copies[·]!)
    existing := existing.contains } }

end CapCheck
