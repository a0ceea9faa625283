import CapCenter.Spec.Caterpillar.MakeSafe
import CapCenter.Spec.Caterpillar.RoundingFlow
import Driver.Caterpillar.Values

/-! Γ, the witnesses, SEPARATE and Lemma 26, from any caterpillar. -/

namespace Driver.CaterpillarDanger
open CapCenter

def onCaterpillar (step : {n : Nat} → Graph n → Assignment n → Caterpillar n → Request Value) :
    Handler :=
  onAssignment fun G s => do step G s (← arg _)

def danger : Handler := onCaterpillar fun G s c =>
  let witness := (findWitness G s c).map fun w =>
    Value.list [encode w.isMirrored, encode w.i, encode (shortfall s (w.facing c) w.i)]
  pure <| .list [encode (gamma G c), encode (weakest G c), encode witness]

/-- The state after Lemmas 25 and 26 and after Theorem 29. -/
def laterStages : Handler := onCaterpillar fun G s c =>
  let separated := separate G s c
  let safe := makeSafe G separated.1 separated.2
  pure <| .list [encode separated, encode safe, encode (roundY G safe.1 safe.2)]

def handlers : List (String × Handler) := [
  ("danger", danger),
  ("split", onCaterpillar fun G s c => do pure (encode (splitAt G s c ⟨← arg _, ← arg _⟩))),
  ("drop", onCaterpillar fun G s c => do pure (encode (dropAt G s c (← arg _)))),
  ("later_stages", laterStages)]

end Driver.CaterpillarDanger
