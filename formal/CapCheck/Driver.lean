import CapCheck.Verdict

/-! For the tests: answers many requests in one process. `capcheck` does not contain this.

A request is a line with a command and the sizes of its files, then their bytes. The answer is one
line of JSON. -/

open CapCheck

def quoted (text : String) : String :=
  toString (text.toList.map Char.toNat)

def listed (items : List String) : String := s!"[{", ".intercalate items}]"

/-- Each value as `[kind, content]`, with text as code points and a decimal as its bits. -/
def spelt : Nat → Json → String
  | 0, _ | _, .null => "null"
  | _, .bool value => toString value
  | _, .integer value => toString value
  | _, .decimal value => s!"[\"decimal\", {value.toBits}]"
  | _, .text value => s!"[\"text\", {quoted value}]"
  | depth + 1, .list items => s!"[\"list\", {listed (items.toList.map (spelt depth))}]"
  | depth + 1, .object members =>
    let pairs := members.toList.map fun (key, value) => listed [quoted key, spelt depth value]
    s!"[\"object\", {listed pairs}]"

def answer : String → List File → Except String String
  | "check", [problem, result] =>
    let (status, text) := verdict problem result
    return listed [toString status, quoted text]
  | "parse", [file] => file.read (pure <| spelt (Json.maxDepth + 1) ·)
  | "length", [file] => file.read fun json => (quoted ∘ showLength) <$> json.length
  | "distances", [file] => do
    let I := (← file.read readInstance).problem
    return toString ((List.range I.clients).map fun v => (List.range I.sites).map (I.distance v))
  | "knapsack", [file] => file.read fun json => do
    let pairs ← json.field "items" (Json.each (Json.eachOf 2 Json.nat))
    let items := pairs.toList.map fun pair => ⟨0, pair[0]!, pair[1]!⟩
    return toString (knapsack (← json.field "room" Json.nat) items)
  | _, _ => throw "an unknown request"

def main : IO Unit := do
  let input ← IO.getStdin
  let output ← IO.getStdout
  repeat
    let command :: sizes := (← input.getLine).trimAscii.toString.splitOn | break
    if command.isEmpty then break
    let files ← sizes.mapM fun size => File.mk "file" <$> input.read size.toNat!.toUSize
    output.putStrLn <| match answer command files with
      | .ok value => s!"\{\"value\": {value}}"
      | .error cause => s!"\{\"error\": {quoted cause}}"
    output.flush
