import CapCenter.Spec.Monarchs.Monarchy
import CapCenter.Spec.Monarchs.Transfer

/-! # Theorem 32, for soft capacities, with factor 9 where the paper has 11 -/

namespace CapCenter.SoftRounding
open Parcel
variable {n : Nat} (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (y : Fin n → Rat) (t : Monarchy n)

/-- The opening that the monarch `s` passes up, and the whole amount that it holds. The fraction
that goes up is taken from N[s], so that nothing is passed up twice. -/
def settle (s : Fin n) (arrived : List (Parcel n)) : List (Parcel n) × List (Parcel n) :=
  let own := openings y (d s · ≤ 1)
  let held := openings y (fun v => t.owner[v] = s ∧ 1 < d s v) ++ arrived
  let all := total own + total held
  let (passed, kept) := take own (all - all.floor)
  (passed, held ++ kept)

/-- Steps 1 to 4: the opening that ends at each monarch. -/
def gather : List (Fin n × List (Parcel n)) :=
  (Monarchy.climb t.parent (fun s arrived => (settle d y t s arrived).1) t.monarchs []).map
    fun (s, arrived) => (s, (settle d y t s arrived).2)

/-- The site of most capacity within 4 hops, and of those the nearest. -/
def roomiest (s : Fin n) : Fin n :=
  Greedy.best (fun u => (L u, -d s u)) ((List.finRange n).filter (d s · ≤ 4)) s

def transfer : Transfer n :=
  let placed := (gather d y t).map fun (s, held) => (roomiest d L s, held)
  { opened := placed.flatMap fun (c, held) => List.replicate (total held).floor.toNat c
    received := placed.map fun (c, held) => (c, loads L held) }

def round : Rounding := fun {n} d L y x wish =>
  match n with
  | 0 => ⟨[], wish⟩
  | _ + 1 => (transfer d L y (.choose d 3 (List.finRange _) 0)).assign L (List.finRange _) x wish

end CapCenter.SoftRounding
