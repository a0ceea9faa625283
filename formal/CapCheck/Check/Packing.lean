import CapCheck.Spec

/-! The most that fits in a given room: with items that may be divided, and with whole ones. -/

namespace CapCheck

/-- `amount` units of a client's demand or of a site's copies, each worth `price`. -/
structure Item where
  index : Nat
  price : Nat
  amount : Nat

/-- Equal prices are common, and need no sorting. -/
def byFallingPrice (items : List Item) : List Item :=
  let first := (items.head?.map (·.price)).getD 0
  if items.all (·.price = first) then items else items.mergeSort (·.price ≥ ·.price)

structure Bag where
  room : Nat
  value : Nat := 0

/-- Takes as many of the item's units as there is room for. -/
@[inline] def Bag.add (bag : Bag) (item : Item) : Bag :=
  if bag.room = 0 then bag else
    { room := bag.room - item.amount, value := bag.value + item.price * min bag.room item.amount }

/-- Entry r of `best` is the most that whole items are worth within the room r. This offers one
more item to the `count` entries from `low + amount` on, the highest first, in place. -/
def offer (amount worth low : Nat) : (count : Nat) → (best : Array Nat) → Array Nat
  | 0, best => best
  | count + 1, best =>
    let room := low + count + amount
    let taken := best.getD (low + count) 0 + worth
    offer amount worth low count (best.setIfInBounds room (max (best.getD room 0) taken))

/-- `left` is the amount of these items. They cannot use more of the room, so the entries that lie
further below it are never read again. -/
def offerAll (room : Nat) : (items : List Item) → (left : Nat) → (best : Array Nat) → Array Nat
  | [], _, best => best
  | item :: items, left, best =>
    let low := room - left
    offerAll room items (left - item.amount)
      (offer item.amount (item.price * item.amount) low (room + 1 - item.amount - low) best)

def knapsack (room : Nat) (items : List Item) : Nat :=
  (offerAll room items (total items (·.amount)) (.replicate (room + 1) 0)).getD room 0

/-- top(c, j): the most that Σ c(u)·y(u) can be, with Σ y(u) ≤ j and each y(u) within its limit. -/
@[inline] def top (sites : Nat) (c : Nat → Nat) (limit : Nat → Option Nat) (j : Nat) : Nat :=
  let offers := ((List.range sites).filter (0 < c ·)).map fun u => ⟨u, c u, (limit u).getD j⟩
  ((byFallingPrice offers).foldl Bag.add { room := j }).value

end CapCheck
