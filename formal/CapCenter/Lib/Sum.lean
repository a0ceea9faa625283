import CapCenter.Spec.Problem

/-!
# Finite sums of rationals

`sumOn l f` adds `f` over a list, and `sum f` over all of `Fin n`.
-/

namespace CapCenter

def sumOn {α : Type} (l : List α) (f : α → Rat) : Rat := (l.map f).sum

section Lists
variable {α β : Type} {l l' : List α} {f g : α → Rat}

@[simp] theorem sumOn_nil : sumOn [] f = 0 := rfl

@[simp] theorem sumOn_cons {a : α} : sumOn (a :: l) f = f a + sumOn l f := by simp [sumOn]

@[simp] theorem sumOn_append : sumOn (l ++ l') f = sumOn l f + sumOn l' f := by
  induction l <;> simp <;> grind

theorem sumOn_map {l : List β} (h : β → α) : sumOn (l.map h) f = sumOn l fun b => f (h b) := by
  induction l <;> simp [*]

theorem sumOn_flatMap {l : List β} (h : β → List α) :
    sumOn (l.flatMap h) f = sumOn l fun b => sumOn (h b) f := by
  induction l <;> simp [*]

theorem sumOn_congr (h : ∀ a ∈ l, f a = g a) : sumOn l f = sumOn l g :=
  congrArg List.sum (List.map_congr_left h)

theorem sumOn_const (c : Rat) : sumOn l (fun _ => c) = l.length * c := by
  induction l <;> simp <;> grind

theorem sumOn_eq_zero (h : ∀ a ∈ l, f a = 0) : sumOn l f = 0 := by
  rw [sumOn_congr h, sumOn_const, Rat.mul_zero]

theorem sumOn_add : sumOn l (fun a => f a + g a) = sumOn l f + sumOn l g := by
  induction l <;> simp <;> grind

theorem sumOn_sub : sumOn l (fun a => f a - g a) = sumOn l f - sumOn l g := by
  induction l <;> simp <;> grind

theorem sumOn_mul_left (c : Rat) : sumOn l (fun a => c * f a) = c * sumOn l f := by
  induction l <;> simp <;> grind

theorem sumOn_mul_right (c : Rat) : sumOn l (fun a => f a * c) = sumOn l f * c := by
  induction l <;> simp <;> grind

theorem sumOn_le (h : ∀ a ∈ l, f a ≤ g a) : sumOn l f ≤ sumOn l g := by
  induction l with
  | nil => simp
  | cons a l ih =>
    have := ih fun b hb => h b (List.mem_cons_of_mem _ hb)
    have := h a List.mem_cons_self
    simp only [sumOn_cons]; grind

theorem sumOn_nonneg (h : ∀ a ∈ l, 0 ≤ f a) : 0 ≤ sumOn l f := by
  have := sumOn_le h
  rwa [sumOn_const, Rat.mul_zero] at this

theorem sumOn_perm (h : l.Perm l') : sumOn l f = sumOn l' f := by
  induction h <;> grind [sumOn_cons]

theorem sumOn_reverse : sumOn l.reverse f = sumOn l f := sumOn_perm (List.reverse_perm l)

theorem sumOn_lt {a : α} (h : ∀ a ∈ l, f a ≤ g a) (ha : a ∈ l) (hlt : f a < g a) :
    sumOn l f < sumOn l g := by
  obtain ⟨s, t, rfl⟩ := List.append_of_mem ha
  have := sumOn_le (l := s) fun b hb => h b (by simp [hb])
  have := sumOn_le (l := t) fun b hb => h b (by simp [hb])
  simp only [sumOn_append, sumOn_cons]; grind

theorem le_sumOn {a : α} (h : ∀ a ∈ l, 0 ≤ f a) (ha : a ∈ l) : f a ≤ sumOn l f := by
  obtain ⟨s, t, rfl⟩ := List.append_of_mem ha
  have := sumOn_nonneg (l := s) fun b hb => h b (by simp [hb])
  have := sumOn_nonneg (l := t) fun b hb => h b (by simp [hb])
  simp only [sumOn_append, sumOn_cons]; grind

theorem exists_lt_of_sumOn_lt (h : sumOn l f < sumOn l g) : ∃ a ∈ l, f a < g a := by
  false_or_by_contra
  have := sumOn_le (l := l) (f := g) (g := f) (by grind)
  grind

theorem exists_pos_of_sumOn_pos (h : 0 < sumOn l f) : ∃ a ∈ l, 0 < f a :=
  exists_lt_of_sumOn_lt (by rwa [sumOn_const, Rat.mul_zero])

theorem sumOn_le_of_sublist (sub : l.Sublist l') (h : ∀ a, 0 ≤ f a) : sumOn l f ≤ sumOn l' f := by
  induction sub <;> grind [sumOn_cons]

theorem sumOn_filter (p : α → Bool) :
    sumOn (l.filter p) f = sumOn l fun a => if p a then f a else 0 := by
  induction l with
  | nil => rfl
  | cons a l ih => by_cases h : p a <;> simp [h, ih, Rat.zero_add]

theorem sumOn_filter_add_not (p : α → Bool) :
    sumOn (l.filter p) f + sumOn (l.filter fun a => !p a) f = sumOn l f := by
  rw [← sumOn_append]; exact sumOn_perm (List.filter_append_perm p l)

theorem sumOn_swap {m : List β} (f : α → β → Rat) :
    sumOn l (fun a => sumOn m (f a)) = sumOn m fun b => sumOn l (f · b) := by
  induction l with
  | nil => exact (sumOn_eq_zero fun _ _ => rfl).symm
  | cons a l ih => simp [ih, sumOn_add]

theorem sumOn_countP (p : α → Bool) :
    sumOn l (fun a => if p a then 1 else 0) = (l.countP p : Nat) := by
  rw [← sumOn_filter, sumOn_const, List.countP_eq_length_filter, Rat.mul_one]

theorem sumOn_natCast (f : α → Nat) : sumOn l (fun a => (f a : Rat)) = ((l.map f).sum : Nat) := by
  induction l <;> simp [*]

theorem sumOn_single {a : α} (hl : l.Nodup) (ha : a ∈ l) (h : ∀ b ∈ l, b ≠ a → f b = 0) :
    sumOn l f = f a := by
  obtain ⟨s, t, rfl⟩ := List.append_of_mem ha
  have := sumOn_eq_zero (l := s) (f := f) (by grind)
  have := sumOn_eq_zero (l := t) (f := f) (by grind)
  simp only [sumOn_append, sumOn_cons]; grind

end Lists

variable {n m : Nat} {f g : Fin n → Rat}

theorem sum_eq_sumOn (f : Fin n → Rat) : sum f = sumOn (List.finRange n) f := by
  simp [sum, sumOn, List.finRange, Function.comp_def]

theorem sum_congr (h : ∀ u, f u = g u) : sum f = sum g := congrArg sum (funext h)

theorem sum_const (c : Rat) : sum (fun _ : Fin n => c) = n * c := by
  simp [sum_eq_sumOn, sumOn_const]

@[simp] theorem sum_zero : sum (fun _ : Fin n => 0) = 0 := by simp [sum_const]

theorem sum_eq_zero (h : ∀ u, f u = 0) : sum f = 0 := by rw [sum_congr h, sum_zero]

theorem sum_add : sum (fun u => f u + g u) = sum f + sum g := by simp [sum_eq_sumOn, sumOn_add]

theorem sum_sub : sum (fun u => f u - g u) = sum f - sum g := by simp [sum_eq_sumOn, sumOn_sub]

theorem sum_mul_left (c : Rat) : sum (fun u => c * f u) = c * sum f := by
  simp [sum_eq_sumOn, sumOn_mul_left]

theorem sum_mul_right (c : Rat) : sum (fun u => f u * c) = sum f * c := by
  simp [sum_eq_sumOn, sumOn_mul_right]

theorem sum_le (h : ∀ u, f u ≤ g u) : sum f ≤ sum g := by
  simp only [sum_eq_sumOn]; exact sumOn_le fun u _ => h u

theorem sum_lt (h : ∀ u, f u ≤ g u) (a : Fin n) (ha : f a < g a) : sum f < sum g := by
  simp only [sum_eq_sumOn]; exact sumOn_lt (fun u _ => h u) (List.mem_finRange a) ha

theorem sum_nonneg (h : ∀ u, 0 ≤ f u) : 0 ≤ sum f := by simpa using sum_le h

theorem le_sum (h : ∀ u, 0 ≤ f u) (a : Fin n) : f a ≤ sum f := by
  rw [sum_eq_sumOn]; exact le_sumOn (fun u _ => h u) (List.mem_finRange a)

theorem exists_lt_of_sum_lt (h : sum f < sum g) : ∃ u, f u < g u := by
  simp only [sum_eq_sumOn] at h
  obtain ⟨u, _, hu⟩ := exists_lt_of_sumOn_lt h
  exact ⟨u, hu⟩

theorem exists_pos_of_sum_pos (h : 0 < sum f) : ∃ u, 0 < f u :=
  exists_lt_of_sum_lt (f := fun _ => 0) (by simpa using h)

theorem eq_zero_of_sum_le_zero (h : ∀ u, 0 ≤ f u) (hs : sum f ≤ 0) (u : Fin n) : f u = 0 := by
  have := le_sum h u
  have := h u
  grind

theorem sum_swap (f : Fin n → Fin m → Rat) :
    sum (fun u => sum (f u)) = sum fun v => sum (f · v) := by
  simp only [sum_eq_sumOn]; exact sumOn_swap f

theorem sum_sumOn_swap {α : Type} (l : List α) (f : Fin n → α → Rat) :
    sum (fun u => sumOn l (f u)) = sumOn l fun a => sum (f · a) := by
  simp only [sum_eq_sumOn]; exact sumOn_swap f

theorem nodup_finRange (n : Nat) : (List.finRange n).Nodup := by
  simp [List.Nodup, List.pairwise_iff_getElem]; omega

theorem sum_single (a : Fin n) (h : ∀ u, u ≠ a → f u = 0) : sum f = f a := by
  rw [sum_eq_sumOn]; exact sumOn_single (nodup_finRange n) (List.mem_finRange a) fun u _ => h u

@[simp] theorem sum_ite_eq (a : Fin n) (f : Fin n → Rat) :
    sum (fun u => if u = a then f u else 0) = f a := by
  rw [sum_single a] <;> simp +contextual

@[simp] theorem sum_ite_eq' (a : Fin n) (f : Fin n → Rat) :
    sum (fun u => if a = u then f u else 0) = f a := by
  rw [sum_single a] <;> grind

/-- Two functions that differ at one place. -/
theorem sum_change (a : Fin n) (h : ∀ u, u ≠ a → g u = f u) : sum g = sum f + (g a - f a) := by
  have := sum_single (f := fun u => g u - f u) a (by grind)
  rw [sum_sub] at this; grind

/-- Two functions that differ at two places. -/
theorem sum_change₂ (a b : Fin n) (hab : a ≠ b) (h : ∀ u, u ≠ a → u ≠ b → g u = f u) :
    sum g = sum f + (g a - f a) + (g b - f b) := by
  have := sum_change (f := f) (g := fun u => if u = a then g a else f u) a (by grind)
  have := sum_change (f := fun u => if u = a then g a else f u) (g := g) b (by grind)
  grind

theorem sum_filter (p : Fin n → Bool) :
    sumOn ((List.finRange n).filter p) f = sum fun u => if p u then f u else 0 := by
  rw [sumOn_filter, sum_eq_sumOn]

theorem sum_countP (p : Fin n → Bool) :
    sum (fun u => if p u then 1 else 0) = ((List.finRange n).countP p : Nat) := by
  rw [sum_eq_sumOn, sumOn_countP]

theorem sumOn_eq_sum_count (l : List (Fin n)) :
    sumOn l f = sum fun u => (l.count u : Nat) * f u := by
  induction l with
  | nil => simp
  | cons a l ih =>
    rw [sumOn_cons, ih, ← sum_ite_eq' a f, ← sum_add]
    refine sum_congr fun u => ?_
    by_cases h : a = u <;> simp [h] <;> grind

/-- A list without repeats is its indicator. -/
theorem sumOn_eq_sum_mem {l : List (Fin n)} (hl : l.Nodup) :
    sumOn l f = sum fun u => if u ∈ l then f u else 0 := by
  rw [sumOn_eq_sum_count]
  refine sum_congr fun u => ?_
  rw [hl.count]; split <;> simp

theorem sumOn_le_sum {l : List (Fin n)} (hl : l.Nodup) (h : ∀ u, 0 ≤ f u) : sumOn l f ≤ sum f := by
  rw [sumOn_eq_sum_mem hl]; exact sum_le (by grind)

/-- Two functions that agree outside a list. -/
theorem sum_change_on {l : List (Fin n)} (hl : l.Nodup) (h : ∀ u, u ∉ l → g u = f u) :
    sum g = sum f + (sumOn l g - sumOn l f) := by
  have : sum (fun u => g u - f u) = sumOn l fun u => g u - f u := by
    rw [sumOn_eq_sum_mem hl]; exact sum_congr (by grind)
  rw [sum_sub, sumOn_sub] at this; grind

end CapCenter
