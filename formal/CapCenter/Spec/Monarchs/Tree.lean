import CapCenter.Spec.Monarchs.Monarchy
import CapCenter.Spec.Monarchs.Transfer

/-!
# Tree rounding

From An, Bhaskara, Chekuri, Gupta, Madan and Svensson, *Centrality of Trees for Capacitated
k-Center* (2015). Going up the tree of monarchs decides what opens. Then the load is poured.
-/

namespace CapCenter.TreeRounding
open Parcel
variable {n : Nat} (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (y : Fin n → Rat) (t : Monarchy n)

/-- A site that may open, with the opening and the load that stand for it. -/
structure Item (n : Nat) where
  site : Fin n
  y : Rat
  load : List (Parcel n)
  /-- Has room for `L site` more load once `site` opens. -/
  receiver : Fin n

/-- What happens at one monarch. -/
structure Decision (n : Nat) where
  opens : List (Item n)
  /-- The load that is served here. -/
  stays : List (Parcel n)
  unit : Item n
  /-- The other items that have room for that load if they open, here or higher up. -/
  rivals : List (Item n)
  deferred : Option (Item n)

/-- One unit of y from N[m], standing for the site of most capacity there, and the rest. -/
def splitCluster (m : Fin n) : Item n × List (Item n) :=
  let best := Greedy.best (fun v => (L v, y v)) ((List.finRange n).filter (d m · ≤ 1)) m
  let others := Greedy.rank (fun p => (0, -p.amount)) (openings y fun v => d m v ≤ 1 ∧ v ≠ best)
  let (taken, left) := take others (1 - y best)
  let outer := openings y fun v => t.owner[v] = m ∧ 1 < d m v
  (⟨best, 1, loads L (openings y (· = best) ++ taken), best⟩,
    (left ++ outer).map fun p => ⟨p.site, p.amount, loads L [p], p.site⟩)

/-- The larger and the smaller of `unit` and the next item. -/
def pair (unit : Item n) : Option (Item n) → Item n × Item n
  | none => (unit, unit)
  | some next => if L next.site ≤ L unit.site then (unit, next) else (next, unit)

/-- Open the largest item for each whole unit of y, and the larger of `unit` and the next item.
The smaller is deferred with the fraction of y that is left, and with load from `unit` alone. -/
def decision (unit : Item n) (items : List (Item n)) : Decision n :=
  let ranked := Greedy.rank (fun item => (L item.site, item.y)) items
  let all := (items.map (·.y)).sum
  let whole := all.floor.toNat
  let fraction := all - whole
  let (larger, smaller) := pair L unit ranked[whole]?
  let (passed, kept) := take unit.load (fraction * L smaller.site)
  { opens := ranked.take whole ++ [larger]
    stays := kept ++ ranked.flatMap (·.load)
    unit
    rivals := ranked.take (whole + 1)
    deferred := if fraction = 0 then none else some ⟨smaller.site, fraction, passed, unit.site⟩ }

def decisionAt (m : Fin n) (arrived : List (Item n)) : Decision n :=
  let (unit, items) := splitCluster d L y t m
  decision L unit (items ++ arrived)

def decisions : List (Decision n) :=
  (Monarchy.climb t.parent (fun m arrived => (decisionAt d L y t m arrived).deferred.toList)
    t.monarchs []).map fun (m, arrived) => decisionAt d L y t m arrived

/-- The room at each receiver of an item that opened. If the deferred item opened, then the
site of `unit` keeps back room for it. -/
def rooms (opened : List (Fin n)) (dec : Decision n) : List (Fin n × Rat) :=
  let open? (items : List (Item n)) := items.filter (·.site ∈ opened)
  let spared := ((open? dec.deferred.toList).map fun item => (L item.site : Rat)).sum
  (open? [dec.unit]).map (fun item => (item.receiver, L item.site - spared)) ++
    (open? dec.rivals).map fun item => (item.receiver, (L item.site : Rat))

/-- Fill the rooms in turn. -/
def pour : List (Fin n × Rat) → List (Parcel n) → List (Fin n × List (Parcel n))
  | [], _ => []
  | (center, room) :: rest, load =>
    let (poured, left) := take load room
    (center, poured) :: pour rest left

def transfer : Transfer n :=
  let all := decisions d L y t
  let opened := all.flatMap fun dec => dec.opens.map (·.site)
  ⟨opened, all.flatMap fun dec => pour (rooms L opened dec) dec.stays⟩

/-- The rounding when only some vertices are clients. The first of them is the root. -/
def roundClients (edge : Nat) (clients : List (Fin n)) (x : Fin n → Fin n → Rat)
    (wish : Vector (Fin n) n) : Rounded n :=
  match clients.head? with
  | none => ⟨[], wish⟩
  | some root => (transfer d L y (.choose d edge clients root)).assign L clients x wish

def round : Rounding := fun {n} d L y => roundClients d L y 3 (List.finRange n)

end CapCenter.TreeRounding
