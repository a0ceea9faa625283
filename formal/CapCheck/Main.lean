import CapCheck.Verdict

/-! The command `capcheck`. Trusted. -/

open CapCheck

def usage := "usage: capcheck INSTANCE.json RESULT.json

Checks every claim of a result against a plain instance file, which `capcenter convert` writes.
Exits 0 if all are proved, 1 if one is not, and 2 if a file is malformed."

/-- Reads in pieces, so that a pipe works and an endless one is refused. -/
def load (name : String) (mebibytes : Nat) : IO File := do
  let handle ← IO.FS.Handle.mk name .read
  let mut bytes := ByteArray.empty
  for _ in [0:mebibytes + 1] do
    let piece ← handle.read (2 ^ 20)
    if piece.isEmpty then return { name, bytes }
    bytes := bytes ++ piece
  throw (.userError s!"past the limit of {mebibytes} MiB")

def main (arguments : List String) : IO UInt32 := do
  let named name (read : IO File) := read.adapt fun error => .userError s!"{name}: {error}"
  let (status, text) ← match arguments with
    | ["-h"] | ["--help"] => pure (0, usage)
    | [problem, result] =>
      try pure (verdict (← named problem (load problem 256)) (← named result (load result 2048)))
      catch error => pure (2, toString error)
    | _ => pure (2, usage)
  if status = 0 then IO.println text else IO.eprintln s!"capcheck: {text}"
  return status
