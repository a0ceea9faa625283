import Driver.Caterpillar.Danger
import Driver.Caterpillar.Steps
import Driver.Components
import Driver.Monarchs

/-! Runs the Lean functions on request, so that `tests/` can compare them with the Python. -/

def handlers : List (String × Driver.Handler) :=
  Driver.Monarchs.handlers ++ Driver.Components.handlers ++ Driver.CaterpillarSteps.handlers ++
    Driver.CaterpillarDanger.handlers

def main : IO Unit := do
  let (input, output) := (← IO.getStdin, ← IO.getStdout)
  repeat
    let line ← input.getLine
    if line.isEmpty then break
    match Driver.answer handlers line with
    | .ok value => output.putStrLn value.render
    | .error reason => output.putStrLn s!"error {reason}"
    output.flush
