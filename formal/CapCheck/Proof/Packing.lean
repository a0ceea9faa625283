import CapCheck.Check.Packing
import CapCheck.Proof.Sums

/-! No way of taking items beats the bag, the knapsack or `top`. -/

namespace CapCheck

abbrev Falling (items : List Item) : Prop := items.Pairwise (·.price ≥ ·.price)

theorem byFallingPrice_falling (items : List Item) : Falling (byFallingPrice items) := by
  simp only [byFallingPrice]; split
  · exact List.pairwise_of_forall_mem_list (by grind)
  · simpa using List.pairwise_mergeSort (le := fun a b : Item => a.price ≥ b.price)
      (by grind) (by grind) items

theorem byFallingPrice_perm (items : List Item) : (byFallingPrice items).Perm items := by
  simp only [byFallingPrice]; split
  · exact .refl _
  · exact List.mergeSort_perm ..

theorem Bag.add_eq (bag : Bag) (item : Item) : bag.add item =
    ⟨bag.room - item.amount, bag.value + item.price * min bag.room item.amount⟩ := by
  cases bag; grind [Bag.add]

/-- Duality. The price at which the bag fills pays for its room, and dearer units add the rest. -/
theorem bag_dual {items : List Item} (falling : Falling items) (bag : Bag) :
    ∃ last, (last = 0 ∨ ∃ item ∈ items, last = item.price) ∧
      bag.value + last * bag.room + total items (fun item => (item.price - last) * item.amount) ≤
        (items.foldl Bag.add bag).value := by
  induction items generalizing bag with
  | nil => exact ⟨0, by simp⟩
  | cons a items ih =>
    obtain ⟨dearest, falling⟩ := List.pairwise_cons.1 falling
    obtain ⟨last, found, h⟩ := ih falling (bag.add a)
    rw [List.foldl_cons]
    generalize (items.foldl Bag.add (bag.add a)).value = result at h
    simp only [Bag.add_eq] at h
    by_cases full : bag.room ≤ a.amount
    · refine ⟨a.price, by simp, ?_⟩
      rw [total_eq_zero.2 fun b hb => Nat.mul_eq_zero.2 (.inl (by grind))]
      rw [Nat.min_eq_left full] at h
      omega
    · refine ⟨last, by grind, ?_⟩
      obtain ⟨extra, price⟩ := Nat.exists_eq_add_of_le (show last ≤ a.price by grind)
      obtain ⟨spare, room⟩ := Nat.exists_eq_add_of_le (Nat.le_of_not_le full)
      simp only [total_cons, price, room, Nat.add_sub_cancel_left, Nat.min_eq_right
        (Nat.le_add_right ..)] at h ⊢
      grind

/-- `times` bags, each with its own supply of the items, hold at most `times` the value of one. -/
theorem le_bag {items : List Item} (falling : Falling items) {room times : Nat} (taken : Item → Nat)
    (each : ∀ item ∈ items, taken item ≤ times * item.amount)
    (all : total items taken ≤ times * room) :
    total items (fun item => item.price * taken item) ≤
      (items.foldl Bag.add { room }).value * times := by
  obtain ⟨last, -, dual⟩ := bag_dual falling { room }
  have parts : total items (fun item => item.price * taken item) ≤
      total items fun item => last * taken item + (item.price - last) * item.amount * times :=
    total_le fun item member => by
      have := Nat.mul_le_mul_left (item.price - last) (each item member)
      have := Nat.mul_le_mul_right (taken item) (show item.price ≤ last + (item.price - last) by omega)
      generalize item.price - last = extra at *
      grind
  rw [total_add, total_mul, total_mul_right] at parts
  have := Nat.mul_le_mul_left last all
  have := Nat.mul_le_mul_right times dual
  grind

theorem le_top {sites j : Nat} {c : Nat → Nat} {limit : Nat → Option Nat} (y : Nat → Nat)
    (each : ∀ u < sites, ∀ most ∈ limit u, y u ≤ most)
    (all : sumTo sites (fun u => min 1 (c u) * y u) ≤ j) :
    sumTo sites (fun u => c u * y u) ≤ top sites c limit j := by
  have count : total ((List.range sites).filter (0 < c ·)) y ≤ j := by
    rw [total_filter]
    refine Nat.le_trans (total_le fun u _ => ?_) all
    split <;> simp_all [Nat.min_eq_left, Nat.succ_le_iff]
  refine Nat.le_trans ?_ (Nat.le_trans
    (le_bag (byFallingPrice_falling _) (times := 1) (y ·.index) ?_ ?_) (Nat.le_of_eq (Nat.mul_one _)))
  · rw [total_perm (byFallingPrice_perm _), total_map, total_filter_eq _ (by simp +contextual)]
    exact Nat.le_refl _
  · intro item member
    obtain ⟨u, hu, rfl⟩ := List.mem_map.1 ((byFallingPrice_perm _).mem_iff.1 member)
    have := le_total_of_mem (f := y) hu
    have := each u (by grind)
    cases h : limit u <;> simp_all <;> omega
  · simpa [total_perm (byFallingPrice_perm _)] using count

theorem getD_set (a : Array Nat) (i j x : Nat) :
    (a.setIfInBounds i x).getD j 0 = if i = j ∧ i < a.size then x else a.getD j 0 := by
  simp only [Array.getD_eq_getD_getElem?, Array.getElem?_setIfInBounds]; grind

@[simp] theorem size_offer (amount worth low count : Nat) (best : Array Nat) :
    (offer amount worth low count best).size = best.size := by
  induction count generalizing best <;> simp_all [offer]

theorem offer_keeps (amount worth low count : Nat) (best : Array Nat) (room : Nat) :
    best.getD room 0 ≤ (offer amount worth low count best).getD room 0 := by
  induction count generalizing best with
  | zero => exact Nat.le_refl _
  | succ count ih =>
    refine Nat.le_trans ?_ (ih _)
    rw [getD_set]; split <;> simp_all [Nat.le_max_left]

theorem offer_takes {amount worth low count rest : Nat} {best : Array Nat} (above : low ≤ rest)
    (below : rest < low + count) (inside : rest + amount < best.size) :
    best.getD rest 0 + worth ≤ (offer amount worth low count best).getD (rest + amount) 0 := by
  induction count generalizing best with
  | zero => omega
  | succ count ih =>
    by_cases highest : rest = low + count
    · subst highest
      refine Nat.le_trans ?_ (offer_keeps _ _ _ count _ _)
      rw [getD_set, if_pos ⟨rfl, inside⟩]; omega
    · refine Nat.le_trans ?_ (ih (by omega) (by simpa using inside))
      rw [getD_set, if_neg (by omega)]; omega

theorem le_offerAll (items : List Item) (taken : Item → Nat)
    (whole : ∀ item ∈ items, taken item = 0 ∨ taken item = item.amount) (best : Array Nat)
    (room : Nat) (inside : room < best.size) (fits : total items taken ≤ room) :
    best.getD (room - total items taken) 0 + total items (fun item => item.price * taken item) ≤
      (offerAll room items (total items (·.amount)) best).getD room 0 := by
  induction items generalizing best with
  | nil => simp [offerAll]
  | cons a items ih =>
    have : total items taken ≤ total items (·.amount) := total_le (by grind)
    simp only [total_cons, offerAll, Nat.add_sub_cancel_left] at fits ⊢
    refine Nat.le_trans ?_ (ih (by grind) _ (by simpa) (by omega))
    rw [← Nat.add_assoc, Nat.add_le_add_iff_right]
    rcases whole a (by simp) with h | h <;> rw [h] at fits ⊢
    · simpa only [Nat.zero_add, Nat.mul_zero, Nat.add_zero] using offer_keeps ..
    · rw [show room - total items taken = room - (a.amount + total items taken) + a.amount by omega]
      exact offer_takes (by omega) (by omega) (by omega)

theorem le_knapsack {items : List Item} {room : Nat} (taken : Item → Nat)
    (whole : ∀ item ∈ items, taken item = 0 ∨ taken item = item.amount)
    (fits : total items taken ≤ room) :
    total items (fun item => item.price * taken item) ≤ knapsack room items :=
  Nat.le_trans (Nat.le_add_left ..) (le_offerAll items taken whole _ room (by simp) fits)

end CapCheck
