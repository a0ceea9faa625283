import CapCheck.Read.Json
import Std.Data.HashMap

/-! Takes JSON apart, and refuses values of the wrong shape. Trusted. -/

namespace CapCheck

/-- The error is the path to the place, then the cause. -/
abbrev Read := Except (List String × String)

def refuse {α : Type} (cause : String) : Read α := .error ([], cause)

@[macro_inline] def inside {α : Type} (step : String) (read : Read α) : Read α :=
  match read with
  | .ok value => .ok value
  | .error (path, cause) => .error (step :: path, cause)

namespace Json
variable {α : Type}

def nat : Json → Read Nat
  | integer (n : Nat) => .ok n
  | _ => refuse "expected a non-negative integer"

def positive : Json → Read Nat
  | integer (n + 1 : Nat) => .ok (n + 1)
  | _ => refuse "expected an integer of at least 1"

def string : Json → Read String
  | text s => .ok s
  | _ => refuse "expected text"

def flag : Json → Read Bool
  | bool b => .ok b
  | _ => refuse "expected true or false"

def float : Json → Read Float
  | decimal x => .ok x
  | integer n =>
    -- Binary64 holds 53 bits from the highest one down, and only numbers below 2¹⁰²⁴.
    let bits := n.natAbs.log2 + 1
    if bits ≤ 1024 ∧ n.natAbs % 2 ^ (bits - 53) = 0 then .ok (.ofInt n)
    else refuse "binary64 does not hold this integer exactly"
  | _ => refuse "expected a number"

/-- The bits of a length. `abs` turns −0 into 0. -/
def length (json : Json) : Read Nat := do
  let x ← json.float
  if x ≥ 0 then return x.abs.toBits.toNat else refuse "expected a non-negative number"

def orNull (read : Json → Read α) : Json → Read (Option α)
  | null => .ok none
  | json => some <$> read json

@[inline] def each (read : Json → Read α) : Json → Read (Array α)
  | list items => items.mapIdxM fun i item => inside s!"[{i}]" (read item)
  | _ => refuse "expected a list"

def eachOf (count : Nat) (read : Json → Read α) (json : Json) : Read (Array α) := do
  let found ← json.each read
  if found.size = count then return found else refuse s!"expected {count} entries, not {found.size}"

def members : Json → Read (Array (String × Json))
  | object members => .ok members
  | _ => refuse "expected an object"

def eachMember (read : String → Json → Read α) (json : Json) : Read (List α) := do
  (← json.members).toList.mapM fun (key, value) => inside s!"[{key.quote}]" (read key value)

/-- Refuses all other keys. -/
def only (json : Json) (keys : List String) : Read Unit := do
  for (key, _) in ← json.members do
    unless key ∈ keys do refuse s!"the key {key.quote} is not known"

def optional (json : Json) (key : String) (read : Json → Read α) : Read (Option α) := do
  ((← json.members).find? (·.1 = key)).mapM fun (_, value) => inside s!".{key}" (read value)

def field (json : Json) (key : String) (read : Json → Read α) : Read α := do
  (← json.optional key read).elim (refuse s!"the key {key.quote} is missing") pure

end Json

/-- The ids of the clients or of the sites. -/
structure Ids where
  kind : String
  names : Array String
  numbers : Std.HashMap String Nat

def Ids.read (kind : String) (json : Json) : Read Ids := do
  let names ← json.each Json.string
  if names.isEmpty then refuse s!"there is no {kind}"
  let mut numbers := {}
  for name in names do
    if name ∈ numbers then refuse s!"the id {name.quote} is repeated"
    numbers := numbers.insert name numbers.size
  return { kind, names, numbers }

def Ids.find (ids : Ids) (name : String) : Read Nat :=
  match ids.numbers[name]? with
  | some number => .ok number
  | none => refuse s!"{name.quote} is not a {ids.kind} of this instance"

def Ids.one (ids : Ids) (json : Json) : Read Nat := json.string >>= ids.find

def Ids.distinct (ids : Ids) (json : Json) : Read (List Nat) := do
  let found ← json.each ids.one
  if (Std.HashSet.ofArray found).size < found.size then refuse s!"a {ids.kind} is repeated"
  return found.toList

end CapCheck
