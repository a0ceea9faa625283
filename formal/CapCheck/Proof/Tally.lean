import CapCheck.Check.Evidence
import CapCheck.Check.Tally
import CapCheck.Proof.Sums

/-! What the arrays hold, and what a passed test says. -/

namespace CapCheck

variable {α β σ : Type}

@[simp] theorem bind_ok {first : Checked α} {rest : α → Checked β} {b : β} :
    first >>= rest = .ok b ↔ ∃ a, first = .ok a ∧ rest a = .ok b := by
  cases first <;> simp [bind, Except.bind]

@[simp] theorem pure_ok {a b : α} : (pure a : Checked α) = .ok b ↔ a = b := by
  simp [pure, Except.pure]

@[simp] theorem require_ok {p : Prop} [Decidable p] {fault : Fault} {a : Unit} :
    require p fault = .ok a ↔ p := by
  simp [require]

@[simp] theorem requireAll_ok {l : List α} {test : α → Bool} {fault : α → Fault} {a : Unit} :
    requireAll l test fault = .ok a ↔ ∀ x ∈ l, test x := by
  unfold requireAll; split <;> grind

@[simp] theorem under_ok {key : String} {checked : Checked α} {a : α} :
    under key checked = .ok a ↔ checked = .ok a := by
  cases checked <;> simp [under]

/-- The sum of the amounts that have index `u`. -/
def coefficient (terms : Terms) (u : Nat) : Nat := total (terms.filter (·.1 = u)) (·.2)

@[simp] theorem coefficient_nil (u : Nat) : coefficient [] u = 0 := rfl

theorem addTerms_get (sums : Array Nat) (weight : Nat) (terms : Terms) (u : Nat) :
    (addTerms sums weight terms)[u]? = sums[u]?.map (· + weight * coefficient terms u) := by
  induction terms generalizing sums with
  | nil => simp [addTerms]
  | cons term terms ih =>
    refine (ih _).trans ?_
    by_cases h : term.1 = u <;>
      simp [coefficient, Array.getElem?_modify, h, Function.comp_def, Nat.mul_add, Nat.add_assoc]

theorem tally_get {size u : Nat} (terms : Terms) (h : u < size) :
    (tally size terms).getD u 0 = coefficient terms u := by
  simp [tally, addTerms_get, h]

theorem coefficient_map (l : List α) (key amount : α → Nat) (u : Nat) :
    coefficient (l.map fun a => (key a, amount a)) u = total (l.filter (key · = u)) amount := by
  simp [coefficient, total_filter]

theorem coefficient_ones (l : List Nat) (u : Nat) : coefficient (ones l) u = l.count u := by
  rw [ones, coefficient_map, count_eq_total]

theorem coefficient_sparse (size u : Nat) (f : Nat → Nat) :
    coefficient (sparse size f) u = if u < size then f u else 0 := by
  induction size with
  | zero => rfl
  | succ n ih =>
    simp only [coefficient, sparse, List.range_succ, List.filterMap_append, List.filter_append,
      total_append] at ih ⊢
    rw [ih]
    by_cases h : f n = 0 <;> by_cases e : n = u <;> simp_all <;> grind

theorem modifyEach_get (f : σ → σ) {places : List Nat} (distinct : places.Nodup) (states : Array σ)
    (u : Nat) : (places.foldl (fun states u => states.modify u f) states)[u]? =
      if u ∈ places then states[u]?.map f else states[u]? := by
  induction places generalizing states with
  | nil => simp
  | cons p places ih =>
    rw [List.foldl_cons, ih (List.nodup_cons.1 distinct).2, Array.getElem?_modify]; grind

/-- Each place sees exactly the items that list it. -/
theorem spread_get (step : σ → α → σ) {places : α → Array Nat}
    (distinct : ∀ a, (places a).toList.Nodup) (items : List α) (states : Array σ) (u : Nat) :
    (spread step places items states)[u]? =
      states[u]?.map ((items.filter (u ∈ places ·)).foldl step ·) := by
  induction items generalizing states with
  | nil => simp [spread]
  | cons a items ih =>
    refine (ih _).trans ?_
    dsimp only
    rw [← Array.foldl_toList, modifyEach_get _ (distinct a)]
    by_cases h : u ∈ places a <;> simp [h, Function.comp_def]

end CapCheck
