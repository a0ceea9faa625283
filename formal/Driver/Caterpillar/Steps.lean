import CapCenter.Spec.Caterpillar.Round
import Driver.Caterpillar.Values

/-! The shifts, Lemmas 15, 17 and 28, and the whole caterpillar rounding. -/

namespace Driver.CaterpillarSteps
open CapCenter CaterpillarRounding

def lemma15 : Handler := fun n => do
  let neighbours ← arg (Vector (List (Fin n)) n)
  pure (encode (hamiltonianPath (fun u v => v ∈ neighbours[u]) (List.finRange n)))

def clustersAndSpine : Handler := fun n => do
  let G ← graphArg n
  let each := (clusters G).map fun c => Value.list [encode c.seed, encode c.hub, encode c.members]
  pure (encode (each, hamiltonianOrder G))

/-- The state after Lemmas 17, 25 and 26 and after Theorem 29, and then the solution. -/
def stages : Handler := onAssignment fun {n} G s => do
  let spine ← arg (List (Fin n))
  if empty : spine = [] then throw "an empty spine" else
  let first := buildCaterpillar G s spine empty
  let separated := separate G first.1 first.2
  let whole := integralY G { usualChoices G with spine } s
  let rounded := integralX G whole (← arg _)
  pure <| .list [encode first, encode separated, encode (makeSafe G separated.1 separated.2),
    encode whole, encode (rounded.centers, rounded.serve)]

def theorem2 : Handler := onAssignment fun G s => do
  let rounded := round G.d G.L s.y s.x (← arg _)
  pure (encode (rounded.centers, rounded.serve))

def handlers : List (String × Handler) := [
  ("radius", onAssignment fun {n} G s => pure (encode ((List.finRange n).map (radius G s), reach G s))),
  ("shift", onAssignment fun _ s => do pure (encode (shift s (← arg _) (← arg _) (← arg _)))),
  ("group_shift", onAssignment fun G s => do pure (encode (groupShift G s (← arg _)))),
  ("chain_shift", onAssignment fun G s => do pure (encode (chainShift G s (← arg _)))),
  ("lemma_15", lemma15),
  ("clusters", clustersAndSpine),
  ("rounding_flow", onAssignment fun G s => do pure (encode (roundingFlow G s (← arg _)))),
  ("caterpillar_stages", stages),
  ("theorem_2", theorem2)]

end Driver.CaterpillarSteps
