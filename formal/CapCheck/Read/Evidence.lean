import CapCheck.Check.Evidence
import CapCheck.Read.Result

/-! The certificates of a result file. A fault here could not make `check` accept a false claim. -/

namespace CapCheck

def maxNesting := 200

def readRow (named : Named) (format : Nat) (json : Json) : Read Row := do
  json.only (["prices", "count"] ++ if format = 2 then ["whole"] else [])
  let prices ← json.field "prices" <| Json.eachMember fun client price =>
    return (← named.clients.find client, ← price.nat)
  let whole ← json.optional "whole" fun | .bool true => pure () | _ => refuse "expected true"
  return { prices, count := ← json.optional "count" Json.nat, whole := whole.isSome }

def readWeight (known : Nat) (json : Json) : Read (Nat × Nat) := do
  let pair ← json.eachOf 2 Json.nat
  if pair[0]! < known then return (pair[0]!, pair[1]!) else refuse s!"expected an index below {known}"

/-- `tree` reads the tree, given the number of rows that it may name. -/
def readBranch (named : Named) (format rowsAbove : Nat) (tree : Nat → Json → Read Node)
    (json : Json) : Read Certificate := do
  json.only ["rows", "tree"]
  let rows ← json.field "rows" (Json.each (readRow named format))
  return ⟨rows.toList, ← json.field "tree" (tree (rowsAbove + rows.size))⟩

def readNode (named : Named) (format nesting splits rows : Nat) (json : Json) : Read Node := do
  let keys := (← json.members).map (·.1)
  if "rows" ∈ keys ∨ "splits" ∈ keys then
    json.only ["rows", "splits"]
    let rowWeights ← json.field "rows" (Json.each (readWeight rows))
    let splitWeights ← json.field "splits" (Json.each (readWeight splits))
    return .leaf rowWeights.toList splitWeights.toList
  match nesting with
  | 0 => refuse s!"nodes nest more than {maxNesting} deep"
  | nesting + 1 =>
    let sites ← json.field "sites" named.sites.distinct
    if format = 2 ∧ "client" ∈ keys then
      json.only ["client", "sites", "inside", "outside"]
      let branch := readBranch named format rows (readNode named format nesting splits)
      let listed ← json.field "inside" branch
      let others ← json.field "outside" branch
      let v ← json.field "client" named.clients.one
      return .client v sites listed.rows listed.tree others.rows others.tree
    json.only ["sites", "t", "at_most", "more"]
    let side := readNode named format nesting (splits + 1) rows
    return .split sites (← json.field "t" Json.nat) (← json.field "at_most" side)
      (← json.field "more" side)

def readEvidence (named : Named) (json : Json) : Read Evidence := do
  let format ← readFormat json
  let certificate (json : Json) := json.field "certificate" <|
    Json.orNull (readBranch named format 0 (readNode named format maxNesting 0))
  return {
    method := ← json.field "method" Json.string
    certificate := ← certificate json
    fewest := ← if format = 1 then pure none else Option.join <$> json.field "fewest" (Json.orNull certificate) }

end CapCheck
