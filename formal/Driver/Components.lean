import CapCenter.Spec.Caterpillar.Round
import CapCenter.Spec.Components
import Driver.Monarchs

/-! Theorem 5. -/

namespace Driver.Components
open CapCenter

def theorem5 : Handler := fun n => do
  let (method, neighbours) := (← arg (Fin 3), ← arg (Vector (List (Fin n)) n))
  let (L, limit) := (← arg (Vector Nat n), ← arg (Vector Nat n))
  let (y, x, wish) := (← arg (Vector Rat n), ← sparseArg n, ← arg (Vector (Fin n) n))
  let adjacent (u v : Fin n) : Bool := u = v ∨ v ∈ neighbours[u]
  let connected : Rounding := match method with
    | 0 => CaterpillarRounding.round
    | 1 => TreeRounding.round
    | 2 => SoftRounding.round
  pure <| .list [
    encode (Components.centersNeeded adjacent (y[·])),
    encode (Components.pad (Components.leaders adjacent) (limit[·]) (y[·])),
    encode (Components.round adjacent connected (L[·]) (limit[·]) (y[·]) (x[·][·]) wish)]

def handlers : List (String × Handler) := [("theorem_5", theorem5)]

end Driver.Components
