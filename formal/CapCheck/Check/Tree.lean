import CapCheck.Check.Rows

/-! Leaves, and rules 3 and 4: a certificate shows that no solution stays below a length. -/

namespace CapCheck

/-- The inequalities that pairs of an index and a weight name. -/
def named (known : Array Inequality) (pairs : List (Nat × Nat)) : List (Nat × Inequality) :=
  pairs.filterMap fun (index, weight) => known[index]?.map (weight, ·)

def addUp (sites : Nat) (side : Inequality → Terms) (parts : List (Nat × Inequality)) : Array Nat :=
  parts.foldl (fun sums part => addTerms sums part.1 (side part.2)) (.replicate sites 0)

def Instance.existingSites (I : Instance) : List Nat := (List.range I.sites).filter I.existing

/-- The copies of a site that are left once its existing center is counted. -/
def Instance.spareCopies (I : Instance) (u : Nat) : Option Nat :=
  (I.copies u).map (· - (I.existing u).toNat)

/-- top(c, k) < b, for the weighted sum Σ c(u)·y(u) ≥ b of the parts. -/
def refutes (I : Instance) (k : Nat) (parts : List (Nat × Inequality)) : Bool :=
  let plus := addUp I.sites (·.plus) parts
  let minus := addUp I.sites (·.minus) parts
  let bound : Int := (parts.map fun part => (part.1 : Int) * part.2.bound).sum
  let existing := I.existingSites
  let first : Int := total existing (plus.getD · 0) - total existing (minus.getD · 0)
  let gain u := plus.getD u 0 - minus.getD u 0
  first + top I.sites gain I.spareCopies (k - existing.length) < bound

/-- Client `v` keeps only the places that are listed, or only those that are not. -/
def narrow (reach : Reach) (v : Nat) (sites : List Nat) (listed : Bool) : Reach :=
  fun client => if client = v then (reach v).filter (sites.contains · == listed) else reach client

def checkNode (I : Instance) (k : Nat) (reach : Reach) (rows splits : Array Inequality) :
    Node → Checked Unit
  | .leaf rowWeights splitWeights =>
    require (refutes I k (named rows rowWeights ++ named splits splitWeights))
      { reason := "this leaf does not prove the bound" }
  | .split sites t atMost more => do
    let terms := ones sites
    under "at_most" (checkNode I k reach rows (splits.push { minus := terms, bound := -t }) atMost)
    under "more" (checkNode I k reach rows (splits.push { plus := terms, bound := t + 1 }) more)
  | .client v sites insideRows inside outsideRows outside => do
    require (v < I.clients ∧ I.split = false) { reason := "a client node needs undivided demand" }
    let listed := narrow reach v sites true
    let known ← under "inside" (checkRows I listed rows insideRows)
    under "inside.tree" (checkNode I k listed known splits inside)
    let others := narrow reach v sites false
    let known ← under "outside" (checkRows I others rows outsideRows)
    under "outside.tree" (checkNode I k others known splits outside)

/-- Every distance from `v` is computed and compared. -/
def placesBelow (I : Instance) (length : Nat) (places : Array Nat) (v : Nat) : Array Nat :=
  places.filter fun u => u == I.sites || I.distance v u < length

/-- Each client's reach, found when first asked for. It is kept only if it is within the client's
share of 2²⁶ entries, so that memory stays bounded when everyone reaches everything. -/
def remember (clients : Nat) (reach : Reach) : Array (Thunk (Option (Array Nat))) :=
  .ofFn (n := clients) fun v => .mk fun _ => (some (reach v)).filter (·.size * clients ≤ 2 ^ 26)

def recall (kept : Array (Thunk (Option (Array Nat)))) (reach : Reach) : Reach := fun v =>
  match kept[v]?.bind (·.get) with
  | some places => places
  | none => reach v

/-- Accepts only if no solution with `k` centers has all its trips shorter than `length`. -/
def checkCertificate (I : Instance) (k length : Nat) (certificate : Certificate) :
    Checked Unit := do
  let computed := placesBelow I length (.range (I.sites + 1))
  let reach := recall (remember I.clients computed) computed
  let rows ← checkRows I reach #[] certificate.rows
  under "tree" (checkNode I k reach rows #[] certificate.tree)

end CapCheck
