import CapCenter.Lib.Sum

/-!
# Sums over an interval of indices

`sumIn lo hi f` adds `f j` for `lo ≤ j < hi`.
-/

namespace CapCenter

def sumIn (lo hi : Nat) (f : Nat → Rat) : Rat := sumOn (List.range' lo (hi - lo)) f

variable {lo hi lo' hi' : Nat} {f g : Nat → Rat}

theorem sumIn_range (hi : Nat) (f : Nat → Rat) : sumOn (List.range hi) f = sumIn 0 hi f := by
  simp [sumIn, List.range_eq_range']

theorem sumIn_empty (h : hi ≤ lo) : sumIn lo hi f = 0 := by
  simp [sumIn, Nat.sub_eq_zero_of_le h]

theorem sumIn_one (f : Nat → Rat) (j : Nat) : sumIn j (j + 1) f = f j := by
  simp [sumIn, Rat.add_zero]

theorem sumIn_split (f : Nat → Rat) (mid : Nat) (h : lo ≤ mid) (h' : mid ≤ hi) :
    sumIn lo hi f = sumIn lo mid f + sumIn mid hi f := by
  obtain ⟨s, rfl⟩ := Nat.exists_eq_add_of_le h
  obtain ⟨t, rfl⟩ := Nat.exists_eq_add_of_le h'
  simp [sumIn, ← sumOn_append, Nat.add_assoc, Nat.add_sub_add_left]

theorem sumIn_succ (f : Nat → Rat) (h : lo ≤ hi) : sumIn lo (hi + 1) f = sumIn lo hi f + f hi := by
  rw [sumIn_split f hi h (Nat.le_succ _), sumIn_one]

theorem sumIn_first (f : Nat → Rat) (h : lo < hi) : sumIn lo hi f = f lo + sumIn (lo + 1) hi f := by
  rw [sumIn_split f (lo + 1) (Nat.le_succ _) h, sumIn_one]

theorem sumIn_le (h : ∀ j, lo ≤ j → j < hi → f j ≤ g j) : sumIn lo hi f ≤ sumIn lo hi g :=
  sumOn_le fun j hj => by rw [List.mem_range'_1] at hj; exact h j hj.1 (by omega)

theorem sumIn_congr (h : ∀ j, lo ≤ j → j < hi → f j = g j) : sumIn lo hi f = sumIn lo hi g :=
  sumOn_congr fun j hj => by rw [List.mem_range'_1] at hj; exact h j hj.1 (by omega)

theorem sumIn_eq_zero (h : ∀ j, lo ≤ j → j < hi → f j = 0) : sumIn lo hi f = 0 := by
  rw [sumIn_congr h]; exact sumOn_eq_zero fun _ _ => rfl

theorem sumIn_nonneg (h : ∀ j, 0 ≤ f j) : 0 ≤ sumIn lo hi f := sumOn_nonneg fun j _ => h j

theorem le_sumIn (h : ∀ j, 0 ≤ f j) (j : Nat) (h₁ : lo ≤ j) (h₂ : j < hi) : f j ≤ sumIn lo hi f :=
  le_sumOn (fun j _ => h j) (by rw [List.mem_range'_1]; omega)

theorem sumIn_add : sumIn lo hi (fun j => f j + g j) = sumIn lo hi f + sumIn lo hi g := sumOn_add

theorem sumIn_sub : sumIn lo hi (fun j => f j - g j) = sumIn lo hi f - sumIn lo hi g := sumOn_sub

theorem sumIn_single (j : Nat) (h₁ : lo ≤ j) (h₂ : j < hi) (h : ∀ m, m ≠ j → f m = 0) :
    sumIn lo hi f = f j :=
  sumOn_single List.nodup_range' (by rw [List.mem_range'_1]; omega) fun m _ => h m

/-- The same terms, `s` places further on. -/
theorem sumIn_shift (s : Nat) (h₁ : lo' = lo + s) (h₂ : hi' = hi + s)
    (h : ∀ j, lo ≤ j → j < hi → f j = g (j + s)) : sumIn lo hi f = sumIn lo' hi' g := by
  subst h₁ h₂
  rw [sumIn_congr h, sumIn, sumIn, Nat.add_sub_add_right, Nat.add_comm lo, ← List.map_add_range',
    sumOn_map]
  simp only [Nat.add_comm]

/-- The same terms, counted down from `s`. -/
theorem sumIn_reflect (s : Nat) (h₁ : lo + hi' = s + 1) (h₂ : lo' + hi = s + 1)
    (h : ∀ j, lo ≤ j → j < hi → f j = g (s - j)) : sumIn lo hi f = sumIn lo' hi' g := by
  induction hi generalizing lo' with
  | zero => rw [sumIn_empty (by omega), sumIn_empty (by omega)]
  | succ hi ih =>
    by_cases hlo : lo ≤ hi
    · rw [sumIn_succ f hlo, sumIn_first g (by omega), h hi hlo (by omega), Rat.add_comm,
        ih (lo' := lo' + 1) (by omega) fun j a b => h j a (by omega), show s - hi = lo' by omega]
    · rw [sumIn_empty (by omega), sumIn_empty (by omega)]

end CapCenter
