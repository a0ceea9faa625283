import CapCheck.Check
import CapCheck.Read.Evidence
import CapCheck.Report

/-! From the bytes of two files to an exit status and a text. Trusted. -/

namespace CapCheck

structure File where
  name : String
  bytes : ByteArray

def File.read {α : Type} (file : File) (read : Json → Read α) : Except String α := do
  let json ← (Json.parse file.bytes).mapError (s!"{file.name}, {·}")
  (read json).mapError fun
    | ([], cause) => s!"{file.name}: {cause}"
    | (path, cause) => s!"{file.name}: {(String.join path).dropPrefix "."}: {cause}"

/-- 0 if every claim holds, 1 if one is false or unproved, 2 if a file is malformed. -/
def verdict (instanceFile resultFile : File) : UInt32 × String :=
  let judged : Except String (UInt32 × String) := do
    let named ← instanceFile.read readInstance
    let (result, evidence) ← resultFile.read fun json =>
      return (← readResult named json, ← readEvidence named json)
    match check named.problem result evidence with
    | .ok () => return (0, "\n".intercalate (describe named.problem result))
    | .error fault => return (1, s!"{resultFile.name}: not proved: {fault.describe named}")
  match judged with
  | .ok verdict => verdict
  | .error cause => (2, cause)

end CapCheck
