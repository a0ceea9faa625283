import CapCenter.Spec.Caterpillar.FirstCaterpillar
import CapCenter.Spec.Caterpillar.MakeSafe
import CapCenter.Spec.Caterpillar.RoundingFlow
import CapCenter.Spec.Matching
import CapCenter.Spec.Rounding

/-!
# The whole caterpillar rounding: integral y (Theorem 29), then integral x (Lemma 30)
-/

namespace CapCenter.CaterpillarRounding

/-- What the paper leaves open in Lemma 17, in SEPARATE and in Lemma 26. -/
structure Choices (n : Nat) where
  spine : List (Fin n)
  witness : Assignment n → Caterpillar n → Option Witness
  weakest : Caterpillar n → Option Nat

variable {n : Nat} (G : Graph n)

structure Choices.Valid (choices : Choices n) : Prop where
  spine : IsSpine G choices.spine
  witness : ChoosesWitness G choices.witness
  weakest : ChoosesWeakest G choices.weakest

/-- The choices that the Python makes. -/
def usualChoices : Choices n := ⟨hamiltonianOrder G, findWitness G, firstWeakest G⟩

/-- Theorem 29. Only a graph without vertices has no spine. -/
def integralY (choices : Choices n) (s : Assignment n) : Assignment n :=
  if empty : choices.spine = [] then s
  else
    let first := buildCaterpillar G s choices.spine empty
    let separated := separate G first.1 first.2 choices.witness
    let safe := makeSafe G separated.1 separated.2 choices.weakest
    roundY G safe.1 safe.2

def clients : List (Fin n) := (List.finRange n).filter G.isClient

/-- Lemma 30: give each client to one center, no farther than the fractional x reached. -/
def integralX (s : Assignment n) (wish : Matching.Plan n) : Rounded n :=
  let hops := reach G s
  { centers := (List.finRange n).filter (s.y · ≠ 0)
    serve := Matching.assign (G.d · · ≤ hops) (fun u => if s.y u ≠ 0 then G.L u else 0) wish (clients G) }

def round : Rounding := fun d L y x wish =>
  let G : Graph _ := { d, L }
  integralX G (integralY G (usualChoices G) (.ofFn y x)) wish

end CapCenter.CaterpillarRounding
