import Std.Data.HashSet

/-! A strict JSON parser. Trusted. Every loop is bounded by the length of the input. -/

namespace CapCheck

inductive Json
  | null
  | bool (value : Bool)
  /-- A number without fraction or exponent. -/
  | integer (value : Int)
  /-- Any other number, as the nearest binary64. It is finite. -/
  | decimal (value : Float)
  | text (value : String)
  | list (items : Array Json)
  /-- The keys are distinct. -/
  | object (members : Array (String × Json))

namespace Json

def maxDepth := 512
def maxDigits := 4300

/-- The state is the position in the input. -/
private abbrev Parser := ReaderT ByteArray (EStateM String Nat)

/-- The next byte, or NUL at the end. -/
@[inline] private def peek : Parser Char := do
  return Char.ofUInt8 ((← read)[← get]?.getD 0)

@[inline] private def advance : Parser Unit := modify (· + 1)

@[inline] private def accept (c : Char) : Parser Bool := do
  if (← peek) != c then return false
  advance; return true

private def expect (c : Char) : Parser Unit := do
  unless ← accept c do throw s!"expected {c}"

/-- Passes the bytes that meet `test`, and gives their positions. -/
@[inline] private def span (test : Char → Bool) : Parser (Nat × Nat) := do
  let start ← get
  for _ in [start:(← read).size] do
    if test (← peek) then advance else break
  return (start, ← get)

private def blanks : Parser Unit := discard (span (·.isWhitespace))

/-- Appends one or more digits to `before`, and counts them. -/
private def digits (before := 0) : Parser (Nat × Nat) := do
  let (start, stop) ← span (·.isDigit)
  if start = stop then throw "expected a digit"
  if stop - start > maxDigits then throw s!"a number has more than {maxDigits} digits"
  return ((← read).foldl (fun n byte => 10 * n + (byte.toNat - 48)) before start stop, stop - start)

private def number : Parser Json := do
  let negative ← accept '-'
  let first ← peek
  let (whole, count) ← digits
  if first = '0' ∧ count > 1 then throw "a number starts with 0"
  unless (← peek) matches '.' | 'e' | 'E' do return integer (if negative then -whole else whole)
  let (mantissa, places) ← if ← accept '.' then digits whole else pure (whole, 0)
  let mut exponent : Int := -places
  if ← accept 'e' <||> accept 'E' then
    if ← accept '-' then exponent := exponent - (← digits).1
    else discard (accept '+'); exponent := exponent + (← digits).1
  let value := Float.ofScientific mantissa (exponent < 0) exponent.natAbs
  unless value.isFinite do throw "a number is too large"
  return decimal (if negative then -value else value)

private def codeUnit : Parser Nat := do
  let mut code := 0
  for _ in [0:4] do
    let some digit := "0123456789abcdef".toList.idxOf? (← peek).toLower
      | throw "expected a hexadecimal digit"
    advance; code := 16 * code + digit
  return code

private def escape : Parser Char := do
  if ← accept 'u' then
    let high ← codeUnit
    if high.isValidChar then return .ofNat high
    let low ← if ← accept '\\' <&&> accept 'u' then codeUnit else pure 0
    unless high / 0x400 = 0x36 ∧ low / 0x400 = 0x37 do throw "half of a surrogate pair"
    return .ofNat (0x10000 + high % 0x400 * 0x400 + low % 0x400)
  let some c := ("\"\\/bfnrt".toList.zip "\"\\/\x08\x0c\n\r\t".toList).lookup (← peek)
    | throw "an unknown escape"
  advance; return c

private def string : Parser String := do
  expect '"'
  let mut found := ""
  for _ in [0:(← read).size] do
    let (start, stop) ← span fun c => c ≥ ' ' && c != '"' && c != '\\'
    let some piece := String.fromUTF8? ((← read).extract start stop) | throw "text is not UTF-8"
    found := found ++ piece
    if ← accept '\\' then found := found.push (← escape) else break
  expect '"'
  return found

/-- Items between commas, from after the opening bracket. -/
@[inline] private def items {α : Type} (close : Char) (item : Parser α) : Parser (Array α) := do
  let mut found := #[]
  blanks
  if ← accept close then return found
  for _ in [0:(← read).size] do
    found := found.push (← item)
    blanks
    if ← accept ',' then blanks else break
  unless ← accept close do throw s!"expected , or {close}"
  return found

private def word (spelling : String) (meaning : Json) : Parser Json := do
  for c in spelling.toList do unless ← accept c do throw "expected a value"
  return meaning

private def value (levels : Nat) : Parser Json := do
  match ← peek, levels with
  | '"', _ => text <$> string
  | '[', 0 | '{', 0 => throw s!"more than {maxDepth} levels of nesting"
  | '[', depth + 1 => advance; list <$> items ']' (value depth)
  | '{', depth + 1 =>
    advance
    let members ← items '}' do
      let key ← string
      blanks; expect ':'; blanks
      return (key, ← value depth)
    let mut seen : Std.HashSet String := {}
    for (key, _) in members do
      if key ∈ seen then throw s!"the key {key.quote} is repeated in the object that ends here"
      seen := seen.insert key
    return object members
  | 't', _ => word "true" (bool true)
  | 'f', _ => word "false" (bool false)
  | c, _ => if c.isDigit ∨ c = '-' then number else word "null" null

/-- The input is UTF-8, with or without a byte order mark. -/
def parse (input : ByteArray) : Except String Json :=
  let start := if input.extract 0 3 == "\uFEFF".toUTF8 then 3 else 0
  let document : Parser Json := do
    blanks
    let json ← value maxDepth
    blanks
    if (← get) < input.size then throw "expected the end of the file"
    return json
  match document input start with
  | .ok json _ => .ok json
  | .error cause position =>
    let (line, column) := input.foldl (stop := position) (init := (1, 1)) fun (line, column) byte =>
      if byte = 10 then (line + 1, 1) else (line, column + 1)
    .error s!"line {line}, byte {column}: not valid JSON in UTF-8: {cause}"

end CapCheck.Json
