import CapCheck.Spec

/-! Finite sums. -/

namespace CapCheck

variable {α β : Type} {l : List α} {f g : α → Nat}

@[simp] theorem total_nil : total [] f = 0 := rfl

@[simp] theorem total_cons (a : α) : total (a :: l) f = f a + total l f := rfl

@[simp] theorem total_append (m : List α) : total (l ++ m) f = total l f + total m f := by
  simp [total]

@[simp] theorem total_map (h : β → α) (m : List β) : total (m.map h) f = total m (f <| h ·) := by
  simp [total, Function.comp_def]

theorem total_perm {m : List α} (h : l.Perm m) : total l f = total m f := (h.map f).sum_nat

theorem total_le (h : ∀ a ∈ l, f a ≤ g a) : total l f ≤ total l g := by
  induction l <;> simp_all [Nat.add_le_add]

theorem total_congr (h : ∀ a ∈ l, f a = g a) : total l f = total l g :=
  congrArg List.sum (List.map_congr_left h)

theorem total_eq_zero : total l f = 0 ↔ ∀ a ∈ l, f a = 0 := by
  induction l <;> simp_all

@[simp] theorem total_zero : total l (fun _ => 0) = 0 := total_eq_zero.2 fun _ _ => rfl

theorem total_one : total l (fun _ => 1) = l.length := by
  induction l <;> simp_all [Nat.add_comm]

theorem total_add : total l (fun a => f a + g a) = total l f + total l g := by
  induction l <;> simp_all <;> omega

theorem total_mul (c : Nat) : total l (fun a => c * f a) = c * total l f := by
  induction l <;> simp_all [Nat.mul_add]

theorem total_mul_right (c : Nat) : total l (fun a => f a * c) = total l f * c := by
  simp only [Nat.mul_comm _ c, total_mul]

theorem total_swap (m : List β) (h : α → β → Nat) :
    total l (fun a => total m (h a)) = total m fun b => total l (h · b) := by
  induction l <;> simp_all [total_add]

theorem total_filter (p : α → Bool) :
    total (l.filter p) f = total l fun a => if p a then f a else 0 := by
  induction l <;> grind [total_cons, total_nil]

theorem total_filter_le (p : α → Bool) : total (l.filter p) f ≤ total l f := by
  rw [total_filter]; exact total_le (by grind)

theorem total_filter_eq (p : α → Bool) (h : ∀ a ∈ l, p a = false → f a = 0) :
    total (l.filter p) f = total l f := by
  rw [total_filter]; exact total_congr (by grind)

theorem le_total_of_mem {a : α} (h : a ∈ l) : f a ≤ total l f := by
  induction l <;> grind [total_cons]

theorem add_le_total {a b : α} (ha : a ∈ l) (hb : b ∈ l) (h : a ≠ b) : f a + f b ≤ total l f := by
  induction l with
  | nil => cases ha
  | cons c l ih =>
    have := @le_total_of_mem _ l f a
    have := @le_total_of_mem _ l f b
    grind [total_cons]

/-- Σ f(i) over i < n. -/
abbrev sumTo (n : Nat) (f : Nat → Nat) : Nat := total (List.range n) f

theorem sumTo_succ (n : Nat) (f : Nat → Nat) : sumTo (n + 1) f = sumTo n f + f n := by
  simp [sumTo, List.range_succ]

theorem sumTo_le {n : Nat} {f g : Nat → Nat} (h : ∀ i < n, f i ≤ g i) : sumTo n f ≤ sumTo n g :=
  total_le (by simpa using h)

theorem sumTo_congr {n : Nat} {f g : Nat → Nat} (h : ∀ i < n, f i = g i) : sumTo n f = sumTo n g :=
  total_congr (by simpa using h)

theorem sumTo_single (n j : Nat) (f : Nat → Nat) :
    sumTo n (fun i => if j = i then f i else 0) = if j < n then f j else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sumTo_succ, ih]; grind

/-- A sum may be taken group by group. -/
theorem total_by_key {n : Nat} (key : α → Nat) (h : ∀ a ∈ l, key a < n) :
    sumTo n (fun i => total (l.filter (key · = i)) f) = total l f := by
  simp only [total_filter, decide_eq_true_eq]
  rw [sumTo, total_swap]
  exact total_congr fun a ha => (sumTo_single n (key a) _).trans (if_pos (h a ha))

theorem count_eq_total (l : List Nat) (u : Nat) : l.count u = total (l.filter (· = u)) fun _ => 1 := by
  rw [total_one, List.count_eq_length_filter]; rfl

/-- Distinct indices take a part of the whole sum. -/
theorem total_le_sumTo {n : Nat} {l : List Nat} (h : ∀ v ∈ l, v < n ∧ l.count v ≤ 1)
    (f : Nat → Nat) : total l f ≤ sumTo n f := by
  rw [← total_by_key (n := n) (fun v => v) fun v hv => (h v hv).1]
  refine sumTo_le fun v _ => ?_
  have once : l.count v ≤ 1 := by grind [List.count_eq_zero]
  calc total (l.filter (· = v)) f
      = total (l.filter (· = v)) (fun _ => f v * 1) := total_congr (by simp +contextual)
    _ = f v * l.count v := by rw [total_mul, count_eq_total]
    _ ≤ f v := by simpa using Nat.mul_le_mul_left (f v) once

end CapCheck
