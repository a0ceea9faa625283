import CapCenter.Spec.Matching
import CapCenter.Spec.Rounding

/-! # Moving each site's load L·y, and with it the site's clients, to the centers that open -/

namespace CapCenter
variable {n : Nat}

/-- Some of one site's opening, or some of its load. -/
structure Parcel (n : Nat) where
  site : Fin n
  amount : Rat

namespace Parcel

def total (parcels : List (Parcel n)) : Rat := (parcels.map (·.amount)).sum

/-- Split parcels into their first `wanted` (all of them, if they hold less) and the rest. -/
def take : List (Parcel n) → (wanted : Rat) → List (Parcel n) × List (Parcel n)
  | [], _ => ([], [])
  | p :: rest, wanted =>
    if wanted < p.amount then
      (if wanted = 0 then [] else [⟨p.site, wanted⟩], ⟨p.site, p.amount - wanted⟩ :: rest)
    else
      let (taken, left) := take rest (wanted - p.amount)
      (p :: taken, left)

/-- The positive values of `y` among some vertices. -/
def openings (y : Fin n → Rat) (among : Fin n → Bool) : List (Parcel n) :=
  ((List.finRange n).filter fun u => among u ∧ 0 < y u).map fun u => ⟨u, y u⟩

/-- The load that goes with some opening. A site without capacity has none. -/
def loads (L : Fin n → Nat) (opening : List (Parcel n)) : List (Parcel n) :=
  (opening.filter (0 < L ·.site)).map fun p => ⟨p.site, p.amount * L p.site⟩

end Parcel

structure Transfer (n : Nat) where
  /-- A site is listed once for each center on it. -/
  opened : List (Fin n)
  /-- Deliveries of load. A center may get several. -/
  received : List (Fin n × List (Parcel n))

/-- Send each client where the load of a site that served it went (Lemma 30). -/
def Transfer.assign (t : Transfer n) (L : Fin n → Nat) (clients : List (Fin n))
    (x : Fin n → Fin n → Rat) (wish : Vector (Fin n) n) : Rounded n :=
  let near c v := t.received.any fun r => r.1 = c ∧ r.2.any (0 < x ·.site v)
  ⟨t.opened, Matching.assign near (fun c => L c * t.opened.count c) wish clients⟩

end CapCenter
