import CapCenter.Lib.Sum
import CapCenter.Spec.Greedy

/-! # What `grow`, `rank` and `best` return -/

namespace CapCenter.Greedy
variable {α : Type}

theorem length_le_of_nodup {n : Nat} {l : List (Fin n)} (h : l.Nodup) : l.length ≤ n := by
  have := sumOn_le_sum (f := fun _ => 1) h (by grind)
  rw [sumOn_const, sum_const, Rat.mul_one, Rat.mul_one] at this
  exact_mod_cast this

/-- `grow` keeps an invariant, and if that bounds the length then it stops of its own accord. -/
theorem grow_spec {next : List α → Option α} (P : List α → Prop) {rounds : Nat} {l : List α}
    (start : P l) (step : ∀ l a, P l → next l = some a → P (a :: l))
    (short : ∀ l', P l' → l'.length ≤ l.length + rounds) :
    P (grow next rounds l) ∧ next (grow next rounds l) = none := by
  fun_induction grow next rounds l with
  | case1 l =>
    refine ⟨start, Option.eq_none_iff_forall_ne_some.2 fun a h => ?_⟩
    have := short _ (step l a start h)
    simp at this; omega
  | case2 _ l h => exact ⟨start, h⟩
  | case3 _ l a h ih => exact ih (step l a start h) (by grind)

variable {key : α → Int × Rat} {l : List α}

theorem rank_perm : (rank key l).Perm l := List.mergeSort_perm ..

@[simp] theorem mem_rank {a : α} : a ∈ rank key l ↔ a ∈ l := rank_perm.mem_iff

theorem rank_sorted : (rank key l).Pairwise fun a b => (key b).1 ≤ (key a).1 :=
  (List.pairwise_mergeSort (by grind) (by grind) l).imp (by grind)

theorem best_spec (key : α → Int × Rat) (ifEmpty : α) {a : α} (ha : a ∈ l) :
    best key l ifEmpty ∈ l ∧ (key a).1 ≤ (key (best key l ifEmpty)).1 := by
  have sorted := rank_sorted (key := key) (l := l)
  rw [← mem_rank (key := key)] at ha ⊢
  unfold best
  cases h : rank key l <;> grind [List.pairwise_cons]

end CapCenter.Greedy
