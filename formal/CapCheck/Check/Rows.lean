import CapCheck.Check.Evidence
import CapCheck.Check.Packing
import CapCheck.Check.Tally

/-! Rules 1 and 2: from a row of prices to an inequality.

A *place* is a site, or *nowhere*, where the unserved go. Nowhere has the number `I.sites`. -/

namespace CapCheck

/-- Σ plus(u)·y(u) − Σ minus(u)·y(u) ≥ bound. The signs are kept apart because a `Nat` has 63 bits
before it is allocated, and an `Int` has 32. -/
structure Inequality where
  plus : Terms := []
  minus : Terms := []
  bound : Int

/-- The places that each client reaches. -/
abbrev Reach := Nat → Array Nat

def Instance.room (I : Instance) (u : Nat) : Option Nat :=
  if u = I.sites then some I.unserved else I.capacity u

/-- The size of the place's knapsack, if a whole row gives it one. -/
def Instance.knapsackRoom (I : Instance) (u : Nat) : Option Nat :=
  if u = I.sites ∨ I.copies u = some 1 then (I.room u).filter (· ≤ 10000) else none

def Row.items (I : Instance) (row : Row) : List Item :=
  byFallingPrice ((row.prices.filter (0 < ·.2)).map fun (v, price) => ⟨v, price, I.demand v⟩)

/-- Each place takes the dearest units in its reach. -/
def fillBags (I : Instance) (reach : Reach) (items : List Item) : Array Bag :=
  let everything := total items (·.amount)
  spread Bag.add (reach ·.index) items
    (.ofFn (n := I.sites + 1) fun u => { room := (I.room u).getD everything })

def itemsInReach (I : Instance) (reach : Reach) (items : List Item) : Array (List Item) :=
  spread (fun found item => item :: found) (reach ·.index) items (.replicate (I.sites + 1) [])

/-- The value of each place. -/
def values (I : Instance) (reach : Reach) (whole : Bool) (items : List Item) : Array Nat :=
  let bags := fillBags I reach items
  let inReach := if whole then itemsInReach I reach items else #[]
  .ofFn (n := I.sites + 1) fun u =>
    let bag := bags.getD u { room := 0 }
    -- A bag with room to spare took everything, as the knapsack would.
    match if whole ∧ bag.room = 0 then I.knapsackRoom u else none with
    | some room => knapsack room (inReach.getD u [])
    | none => bag.value

def checkRow (I : Instance) (reach : Reach) (row : Row) : Checked Inequality := do
  let times := tally I.clients (ones (row.prices.map (·.1)))
  requireAll row.prices (fun (v, _) => v < I.clients && times.getD v 0 ≤ 1) fun _ =>
    { reason := "a price is repeated, or is for no client" }
  require (row.whole → I.split = false) { reason := "a whole row needs undivided demand" }
  let items := row.items I
  let value := values I reach row.whole items
  let bound : Int := total items (fun item => item.price * item.amount) - value.getD I.sites 0
  match row.count with
  | none => return { plus := sparse I.sites (value.getD · 0), bound }
  | some m =>
    require (1 ≤ m ∧ top I.sites (value.getD · 0) I.copies (m - 1) < bound)
      { reason := "the count is 0 or not proved" }
    return { plus := sparse I.sites fun u => min 1 (value.getD u 0), bound := m }

/-- Appends the inequalities of `rows` to those that are `known`. -/
def checkRows (I : Instance) (reach : Reach) (known : Array Inequality) (rows : List Row)
    (index := 0) : Checked (Array Inequality) :=
  match rows with
  | [] => return known
  | row :: rest => do
    let inequality ← under s!"rows[{index}]" (checkRow I reach row)
    checkRows I reach (known.push inequality) rest (index + 1)

end CapCheck
