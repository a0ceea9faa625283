import CapCenter.Spec.Caterpillar.Flow
import CapCenter.Spec.Caterpillar.Structure

/-!
# The rounding flow of a safe caterpillar (Definition 27, Lemma 28)

A path always runs straight along the spine, so until the end it is held as the indices of its two
leaves. The paper's made-up leaf v′_a then needs no name: it borrows the index i, and v_a is vᵢ.
-/

namespace CapCenter

namespace RoundingFlow

structure Leaf where
  index : Nat
  y : Rat
  capacity : Nat
  deriving Inhabited

structure Transfer where
  source : Nat
  sink : Nat
  amount : Rat

/-- A leaf's index, and what it has to send or to receive. -/
abbrev Quota := Nat × Rat

/-- Meet the demands in order from supplies of the same total, splitting one where needed. -/
def meet : List Quota → List Quota → List Transfer
  | (a, supply) :: supplies, (b, demand) :: demands =>
    if supply < demand then ⟨a, b, supply⟩ :: meet supplies ((b, demand - supply) :: demands)
    else if demand < supply then ⟨a, b, demand⟩ :: meet ((a, supply - demand) :: supplies) demands
    else ⟨a, b, supply⟩ :: meet supplies demands
  | _, _ => []
termination_by supplies demands => supplies.length + demands.length

/-- The first leaf of greatest capacity. -/
def largest (leaves : List Leaf) : Leaf :=
  if h : leaves = [] then default else leaves.maxOn (·.capacity) h

def emptying (leaves : List Leaf) (but : Leaf) : List Quota :=
  (leaves.filter (·.index ≠ but.index)).map fun leaf => (leaf.index, leaf.y)

def filling (leaf : Leaf) : Quota := (leaf.index, 1 - leaf.y)

/-- α − 1, for the set X that is `rest` and then `last`. -/
def excess (rest : List Leaf) (last : Leaf) : Rat := sumOn rest (·.y) + last.y - 1

/-- The excess goes on as the first leaf of the next call. It has v′ᵢ's capacity if i₀ < i, and the
second greatest in X if i₀ = i. -/
def carried (rest : List Leaf) (last : Leaf) : Leaf :=
  ⟨last.index, excess rest last, min last.capacity (largest rest).capacity⟩

/-- Turn the flow of the recursive call into one that also rounds X, when α > 1. -/
def extend (later : List Transfer) (rest : List Leaf) (last : Leaf) : List Transfer :=
  let sink := largest rest
  let incoming := (later.filter (·.sink = last.index)).map fun t => (t.source, t.amount)
  let outgoing := (later.filter (·.source = last.index)).map fun t => (t.sink, t.amount)
  if incoming ≠ [] then
    -- The excess is in T: what came to it fills v′ᵢ first, and the remainder travels on to the left.
    later.filter (·.sink ≠ last.index) ++
      meet (incoming ++ emptying rest sink) [filling last, filling sink]
  else if last.capacity ≤ sink.capacity then
    -- i₀ < i and v′ᵢ is in S: it sends to the left what it does not send to the right.
    later ++ meet (emptying rest sink ++ [(last.index, last.y - excess rest last)]) [filling sink]
  else
    -- i₀ = i and v′_a is in S: the other leaves take over its paths, and fill v′ᵢ.
    later.filter (·.source ≠ last.index) ++ meet (emptying rest last) (outgoing ++ [filling last])

/-- The recursion of Lemma 28. X gathers in `rest` until its y reaches 1. -/
def transfers (rest : List Leaf) : List Leaf → List Transfer
  | [] => []
  | last :: more =>
    if excess rest last < 0 then transfers (rest ++ [last]) more
    else if excess rest last = 0 then
      let sink := largest (rest ++ [last])
      transfers [] more ++ meet (emptying (rest ++ [last]) sink) [filling sink]
    else extend (transfers [carried rest last] more) rest last

variable {n : Nat}

def leavesOf (G : Graph n) (s : Assignment n) (c : Caterpillar n) : List Leaf :=
  (List.range (c.p + 2)).filterMap fun i => (c.leaf i).map fun u => ⟨i, s.y u, G.L u⟩

/-- From leaf to leaf along the spine. -/
def Transfer.path (c : Caterpillar n) (t : Transfer) : Path n :=
  let leaf i := (c.leaf i).getD (c.v i)
  ⟨t.amount, leaf t.source, c.walk t.source t.sink, leaf t.sink⟩

end RoundingFlow

variable {n : Nat}

def roundingFlow (G : Graph n) (s : Assignment n) (c : Caterpillar n) : List (Path n) :=
  (RoundingFlow.transfers [] (RoundingFlow.leavesOf G s c)).map (·.path c)

/-- Definition 27: a y-flow within the caterpillar that empties or fills each leaf. -/
structure IsRoundingFlow (G : Graph n) (s : Assignment n) (c : Caterpillar n) (F : List (Path n)) :
    Prop where
  flow : IsYFlow G s F
  ends : ∀ p ∈ F, some p.source ∈ c.leaves ∧ some p.sink ∈ c.leaves
  inner : ∀ p ∈ F, p.inner ⊆ c.spine
  settled : ∀ u, some u ∈ c.leaves →
    sent F u = s.y u ∧ received F u = 0 ∨ sent F u = 0 ∧ received F u = 1 - s.y u

/-- Theorem 29's last step: chain-shift along the rounding flow of each caterpillar. -/
def roundY (G : Graph n) (s : Assignment n) (safe : List (Caterpillar n)) : Assignment n :=
  safe.foldl (fun s c => chainShift G s (roundingFlow G s c)) s

end CapCenter
