import CapCenter.Spec.Hops

/-!
# The driver's protocol

A request is one line: a step's name, the number of vertices, and the arguments. A value is a
fraction, as in `-2/3`, or a list of values, as in `( 1 ( ) 2/3 )`, with spaces between all tokens.
The answer is one line too: a value, or `error` and the reason.

A pair is a list of two, an `Option` a list of at most one, and a `Bool` is 0 or 1.
-/

namespace Driver

inductive Value where
  | number (q : Rat)
  | list (items : List Value)

def Value.render : Value → String
  | .number q => if q.den = 1 then toString q.num else s!"{q.num}/{q.den}"
  | .list items => " ".intercalate ("(" :: items.map render ++ [")"])

def parseNumber (token : String) : Except String Rat :=
  match (token.splitOn "/").map String.toInt? with
  | [some a] => pure a
  | [some a, some (b + 1 : Nat)] => pure (mkRat a (b + 1))
  | _ => throw s!"not a fraction: {token}"

/-- `current` is the innermost open list, reversed, and `outer` holds those around it. -/
def parseValues (current : List Value) (outer : List (List Value)) :
    List String → Except String (List Value)
  | [] => if outer.isEmpty then pure current.reverse else throw "a list is not closed"
  | "(" :: rest => parseValues [] (current :: outer) rest
  | ")" :: rest =>
    match outer with
    | [] => throw "a list is not opened"
    | around :: outer => parseValues (.list current.reverse :: around) outer rest
  | token :: rest =>
    match parseNumber token with
    | .ok q => parseValues (.number q :: current) outer rest
    | .error reason => throw reason

class Decode (α : Type) where decode : Value → Except String α
class Encode (α : Type) where encode : α → Value
export Decode (decode)
export Encode (encode)

variable {α β : Type} {n : Nat}

instance : Decode Rat where
  decode | .number q => pure q | _ => throw "expected a number"

instance : Decode Nat where
  decode v := do
    let q : Rat ← decode v
    if q.den = 1 ∧ 0 ≤ q.num then pure q.num.toNat else throw "expected a natural number"

instance : Decode (Fin n) where
  decode v := do
    let i : Nat ← decode v
    if h : i < n then pure ⟨i, h⟩ else throw s!"expected less than {n}, got {i}"

instance : Decode Bool := ⟨fun v => do pure ((← (decode v : Except _ (Fin 2))) = 1)⟩

instance [Decode α] : Decode (List α) where
  decode | .list items => items.mapM decode | _ => throw "expected a list"

instance [Decode α] : Decode (Vector α n) where
  decode v := do
    let items : List α ← decode v
    if h : items.toArray.size = n then pure ⟨items.toArray, h⟩ else throw s!"expected {n} items"

instance [Decode α] : Decode (Option α) where
  decode | .list [] => pure none | .list [a] => some <$> decode a | _ => throw "expected an option"

instance [Decode α] [Decode β] : Decode (α × β) where
  decode | .list [a, b] => do pure (← decode a, ← decode b) | _ => throw "expected a pair"

instance : Encode Value := ⟨id⟩
instance : Encode Rat := ⟨.number⟩
instance : Encode Nat := ⟨(.number ·)⟩
instance : Encode (Fin n) := ⟨(encode ·.val)⟩
instance : Encode Bool := ⟨(encode ·.toNat)⟩
instance [Encode α] : Encode (List α) := ⟨(.list <| ·.map encode)⟩
instance [Encode α] : Encode (Vector α n) := ⟨(encode ·.toList)⟩
instance [Encode α] : Encode (Option α) := ⟨(encode ·.toList)⟩
instance [Encode α] [Encode β] : Encode (α × β) := ⟨fun (a, b) => .list [encode a, encode b]⟩

/-- Reads a request's arguments in turn. -/
abbrev Request := StateT (List Value) (Except String)

/-- Answers a request about `n` vertices. -/
abbrev Handler := (n : Nat) → Request Value

def arg (α : Type) [Decode α] : Request α
  | [] => throw "too few arguments"
  | v :: rest => do pure (← decode v, rest)

/-- A graph, as the neighbours of each vertex. Gives the table of hops. -/
def hopsArg (n : Nat) : Request (Vector (Vector Nat n) n) := do
  let neighbours ← arg (Vector (List (Fin n)) n)
  pure (CapCenter.Hops.table fun u v => v ∈ neighbours[u])

/-- A matrix, as the pairs (column, entry) of each row without its zeros. -/
def sparseArg (n : Nat) : Request (Vector (Vector Rat n) n) := do
  let rows ← arg (Vector (List (Fin n × Rat)) n)
  pure <| rows.map fun row => row.foldl (fun dense (v, q) => dense.set v q) (.replicate n 0)

/-- The form that `sparseArg` reads. -/
def encodeSparse (x : Fin n → Fin n → Rat) : Value :=
  encode <| (List.finRange n).map fun u =>
    ((List.finRange n).map fun v => (v, x u v)).filter (·.2 ≠ 0)

def answer (handlers : List (String × Handler)) (line : String) : Except String Value := do
  let name :: tokens := line.trimAscii.toString.splitOn " " | throw "an empty request"
  let some handler := handlers.lookup name | throw s!"no step is called {name}"
  let (value, unread) ← (do handler (← arg Nat) : Request Value) (← parseValues [] [] tokens)
  if unread.isEmpty then pure value else throw "too many arguments"

end Driver
