import CapCheck.Proof.Packing
import CapCheck.Proof.Plan
import CapCheck.Proof.Tally

/-! Rules 1 and 2 are sound: a plan within reach meets the inequality of every accepted row. -/

namespace CapCheck

variable {I : Instance} {k : Nat} {p : Plan I k} {reach : Reach}

def Plan.dot (p : Plan I k) (terms : Terms) : Nat :=
  sumTo I.sites fun u => coefficient terms u * p.y u

def Plan.Meets (p : Plan I k) (row : Inequality) : Prop :=
  row.bound + p.dot row.minus ≤ p.dot row.plus

@[simp] theorem Plan.dot_nil : p.dot [] = 0 := by simp [Plan.dot]

theorem Plan.dot_sparse (f : Nat → Nat) :
    p.dot (sparse I.sites f) = sumTo I.sites fun u => f u * p.y u :=
  sumTo_congr fun u hu => by rw [coefficient_sparse, if_pos hu]

/-- Every unit goes to a place in its client's reach. -/
structure Plan.Within (p : Plan I k) (reach : Reach) : Prop where
  distinct : ∀ v, (reach v).toList.Nodup
  used : ∀ v < I.clients, ∀ u ≤ I.sites, 0 < p.x v u → u ∈ reach v

/-- The items are distinct clients with their demands, by falling price. -/
structure Priced (I : Instance) (items : List Item) : Prop where
  falling : Falling items
  client : ∀ item ∈ items, item.index < I.clients ∧ item.amount = I.demand item.index
  distinct : ∀ f : Nat → Nat, total items (f ·.index) ≤ sumTo I.clients f

theorem Row.priced (row : Row) (h : ∀ v ∈ row.prices.map (·.1),
    v < I.clients ∧ (row.prices.map (·.1)).count v ≤ 1) : Priced I (row.items I) where
  falling := byFallingPrice_falling _
  client item member := by
    obtain ⟨pair, listed, rfl⟩ := List.mem_map.1 ((byFallingPrice_perm _).mem_iff.1 member)
    exact ⟨(h _ (List.mem_map_of_mem (List.mem_filter.1 listed).1)).1, rfl⟩
  distinct f := by
    rw [Row.items, total_perm (byFallingPrice_perm _), total_map]
    exact Nat.le_trans (total_filter_le _) (by simpa using total_le_sumTo h f)

section
variable {items : List Item} (within : p.Within reach) (priced : Priced I items) {u : Nat}
  (hu : u ≤ I.sites)

/-- The price of all that place `u` serves. -/
abbrev Plan.income (p : Plan I k) (items : List Item) (u : Nat) : Nat :=
  total items fun item => item.price * p.x item.index u

include within priced hu

theorem income_in_reach : p.income (items.filter (u ∈ reach ·.index)) u = p.income items u :=
  total_filter_eq _ fun item member out => by
    have := within.used item.index (priced.client item member).1 u hu
    exact Nat.mul_eq_zero.2 (.inr (by grind))

theorem income_le_bag :
    p.income items u ≤ ((fillBags I reach items).getD u { room := 0 }).value * p.y u := by
  have each (item) (member : item ∈ items) : p.x item.index u ≤ p.y u * item.amount :=
    (priced.client item member).2 ▸ p.le_demand (priced.client item member).1 hu
  rw [← income_in_reach within priced hu, Array.getD_eq_getD_getElem?, fillBags,
    spread_get _ fun item : Item => within.distinct item.index, Array.getElem?_ofFn,
    dif_pos (by omega)]
  refine le_bag (priced.falling.filter _) (p.x ·.index u) (by grind) ?_
  refine Nat.le_trans (total_filter_le _) ?_
  dsimp only
  cases room : I.room u with
  | none => simpa [total_mul] using total_le each
  | some most => exact Nat.le_trans (priced.distinct (p.x · u)) (p.room u hu most room)

theorem income_le_knapsack (whole : I.split = false) {room : Nat} (h : I.knapsackRoom u = some room) :
    p.income items u ≤ knapsack room ((itemsInReach I reach items).getD u []) * p.y u := by
  have ⟨single, limit⟩ : (u = I.sites ∨ I.copies u = some 1) ∧ I.room u = some room := by
    grind [Instance.knapsackRoom, Option.filter_eq_some_iff]
  obtain closed | one : p.y u = 0 ∨ p.y u = 1 := by
    have := p.nowhere
    have : u < I.sites → I.copies u = some 1 → p.y u ≤ 1 := (p.copies u · 1)
    grind
  · simp [Plan.income, p.closed _ u closed]
  have found : (itemsInReach I reach items).getD u [] = (items.filter (u ∈ reach ·.index)).reverse := by
    simp [itemsInReach, spread_get _ fun item : Item => within.distinct item.index,
      Nat.lt_succ_of_le hu]
  rw [found, one, Nat.mul_one, ← income_in_reach within priced hu, Plan.income,
    ← total_perm (List.reverse_perm _)]
  refine le_knapsack (p.x ·.index u) (fun item member => ?_) ?_
  · have ⟨client, amount⟩ := priced.client item (by grind)
    exact amount ▸ p.undivided whole _ client u hu
  · rw [total_perm (List.reverse_perm _)]
    exact Nat.le_trans (total_filter_le _)
      (Nat.le_trans (priced.distinct (p.x · u)) (by simpa [one] using p.room u hu room limit))

theorem income_le_value {whole : Bool} (allowed : whole → I.split = false) :
    p.income items u ≤ (values I reach whole items).getD u 0 * p.y u := by
  rw [values, Array.getD_eq_getD_getElem?, Array.getElem?_ofFn, dif_pos (by omega), Option.getD_some]
  dsimp only
  split
  next room h =>
    obtain ⟨rfl, small⟩ : whole = true ∧ I.knapsackRoom u = some room := by grind
    exact income_le_knapsack within priced hu (allowed rfl) small
  next => exact income_le_bag within priced hu

end

/-- Rule 1: all demand goes somewhere, and no place takes in more than its value for each center. -/
theorem prices_sound {items : List Item} (within : p.Within reach) (priced : Priced I items)
    {whole : Bool} (allowed : whole → I.split = false) :
    total items (fun item => item.price * item.amount) ≤
      sumTo I.sites (fun u => (values I reach whole items).getD u 0 * p.y u) +
        (values I reach whole items).getD I.sites 0 :=
  calc total items (fun item => item.price * item.amount)
    _ = sumTo (I.sites + 1) (p.income items) := by
      rw [sumTo, total_swap]
      refine total_congr fun item member => ?_
      have ⟨client, amount⟩ := priced.client item member
      rw [total_mul, amount, ← p.demand _ client]
    _ ≤ sumTo (I.sites + 1) fun u => (values I reach whole items).getD u 0 * p.y u :=
      sumTo_le fun u hu => income_le_value within priced (by omega) allowed
    _ = _ := by rw [sumTo_succ, p.nowhere, Nat.mul_one]

theorem checkRow_sound (within : p.Within reach) {row : Row} {found : Inequality}
    (h : checkRow I reach row = .ok found) : p.Meets found := by
  simp only [checkRow, bind_ok, require_ok, requireAll_ok] at h
  obtain ⟨-, distinct, -, allowed, h⟩ := h
  have priced : Priced I (row.items I) := row.priced fun v member => by
    obtain ⟨pair, listed, rfl⟩ := List.mem_map.1 member
    have once := distinct pair listed
    simp only [Bool.and_eq_true, decide_eq_true_eq] at once
    exact ⟨once.1, by rw [← coefficient_ones, ← tally_get _ once.1]; exact once.2⟩
  have rule1 := prices_sound within priced allowed
  generalize values I reach row.whole (row.items I) = value at h rule1
  split at h
  next =>
    cases h
    simp only [Plan.Meets, Plan.dot_sparse, Plan.dot_nil]
    omega
  next m _ =>
    simp only [bind_ok, require_ok, pure_ok] at h
    obtain ⟨-, proved, rfl⟩ := h
    have rule2 := @le_top I.sites (m - 1) (value.getD · 0) I.copies p.y p.copies
    simp only [Plan.Meets, Plan.dot_sparse, Plan.dot_nil]
    omega

def Plan.MeetsAll (p : Plan I k) (known : Array Inequality) : Prop := ∀ row ∈ known, p.Meets row

theorem Plan.MeetsAll.push {known : Array Inequality} {row : Inequality} (all : p.MeetsAll known)
    (h : p.Meets row) : p.MeetsAll (known.push row) := by
  grind [Plan.MeetsAll]

theorem checkRows_sound (within : p.Within reach) {rows : List Row} {index : Nat}
    {known found : Array Inequality} (all : p.MeetsAll known)
    (h : checkRows I reach known rows index = .ok found) : p.MeetsAll found := by
  induction rows generalizing known index with
  | nil => cases h; exact all
  | cons row rows ih =>
    simp only [checkRows, bind_ok, under_ok] at h
    obtain ⟨_, first, rest⟩ := h
    exact ih (all.push (checkRow_sound within first)) rest

end CapCheck
