import CapCenter.Spec.Monarchs.Soft
import CapCenter.Spec.Monarchs.Tree
import Driver.Protocol

/-! Lemmas 30 and 31, and the soft and tree roundings. -/

namespace Driver.Monarchs
open CapCenter
variable {n : Nat}

instance : Encode (Parcel n) := ⟨fun p => encode (p.site, p.amount)⟩
instance : Encode (Transfer n) := ⟨fun t => encode (t.opened, t.received)⟩
instance : Encode (Rounded n) := ⟨fun r => encode (r.centers, r.serve)⟩

instance : Encode (TreeRounding.Item n) where
  encode item := .list [encode item.site, encode item.y, encode item.load, encode item.receiver]

instance : Encode (TreeRounding.Decision n) where
  encode dec := .list
    [encode dec.opens, encode dec.stays, encode (dec.unit :: dec.rivals), encode dec.deferred]

def lemma30 : Handler := fun n => do
  let reach ← arg (Vector (List (Fin n)) n)
  let (room, clients) := (← arg (Vector Nat n), ← arg (List (Fin n)))
  let near (u v : Fin n) : Bool := v ∈ reach[u]
  let plan := Matching.assign near (room[·]) (← arg _) clients
  let fits := clients.all (fun v => near plan[v] v) &&
    (List.finRange n).all fun u => Matching.load clients plan u ≤ room[u]
  pure (encode (if fits then some plan else none))

def lemma31 : Handler := fun n => do
  let d ← hopsArg n
  let t := Monarchy.choose (d[·][·]) (← arg Nat) (← arg _) (← arg (Fin n))
  pure (.list [encode t.monarchs, encode (t.monarchs.map t.parent), encode t.owner])

def tree : Handler := fun n => do
  let (d, L, y, x) := (← hopsArg n, ← arg (Vector Nat n), ← arg (Vector Rat n), ← sparseArg n)
  let (edge, clients, wish) := (← arg Nat, ← arg (List (Fin n)), ← arg _)
  let some root := clients.head? | throw "no clients"
  let t := Monarchy.choose (d[·][·]) edge clients root
  pure <| .list [
    encode (t.monarchs.map (TreeRounding.splitCluster (d[·][·]) (L[·]) (y[·]) t)),
    encode (TreeRounding.decisions (d[·][·]) (L[·]) (y[·]) t),
    encode (TreeRounding.transfer (d[·][·]) (L[·]) (y[·]) t),
    encode (TreeRounding.roundClients (d[·][·]) (L[·]) (y[·]) edge clients (x[·][·]) wish)]

def soft : Handler := fun n => do
  let (d, L, y, x) := (← hopsArg n, ← arg (Vector Nat n), ← arg (Vector Rat n), ← sparseArg n)
  let some root := (List.finRange n).head? | throw "no clients"
  let t := Monarchy.choose (d[·][·]) 3 (List.finRange n) root
  pure <| .list [
    encode (SoftRounding.gather (d[·][·]) (y[·]) t),
    encode ((List.finRange n).map (SoftRounding.roomiest (n := n) (d[·][·]) (L[·]))),
    encode (SoftRounding.transfer (d[·][·]) (L[·]) (y[·]) t),
    encode (SoftRounding.round (d[·][·]) (L[·]) (y[·]) (x[·][·]) (← arg (Vector (Fin n) n)))]

def handlers : List (String × Handler) :=
  [("hops", fun n => encode <$> hopsArg n), ("lemma_30", lemma30), ("lemma_31", lemma31),
    ("tree", tree), ("soft", soft)]

end Driver.Monarchs
