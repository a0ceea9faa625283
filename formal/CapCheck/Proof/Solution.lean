import CapCheck.Check.Solution
import CapCheck.Proof.Tally

/-! `checkSolution` is sound, and facts about lengths. -/

namespace CapCheck

variable {I : Instance} {k : Nat} {s : Solution}

theorem checkSolution_sound (h : checkSolution I k s = .ok ()) : Solves I k s := by
  simp only [checkSolution, bind_ok, require_ok, requireAll_ok, exists_const, List.mem_range,
    Bool.and_eq_true, Bool.or_eq_true, decide_eq_true_eq, Option.all_eq_true] at h
  obtain ⟨centers, sites, copies, existing, trips, opened, way, undivided, demand, capacity,
    unserved⟩ := h
  have count {u} (hu : u < I.sites) : (tally I.sites (ones s.centers)).getD u 0 = s.centers.count u := by
    rw [tally_get _ hu, coefficient_ones]
  exact {
    centers, sites, unserved
    copies u hu := count hu ▸ copies u hu
    existing u hu h := List.count_pos_iff.1 (count hu ▸ existing u hu h)
    trips t ht :=
      have ⟨⟨client, site⟩, units⟩ := trips t ht
      ⟨client, List.count_pos_iff.1 (count site ▸ opened t ht), units, way t ht⟩
    undivided whole t ht := by simpa [whole] using undivided t ht
    demand v hv := by rw [← coefficient_map, ← tally_get _ hv]; exact demand v hv
    capacity u hu := by rw [← coefficient_map, ← tally_get _ hu, ← count hu]; exact capacity u hu }

theorem le_radius {t : Trip} (h : t ∈ s.trips) : I.distance t.client t.site ≤ radius I s := by
  have general (l : List Nat) (start : Nat) : ∀ a ∈ start :: l, a ≤ l.foldl max start := by
    induction l generalizing start with
    | nil => simp
    | cons b l ih => have := ih (max start b); simp only [List.forall_mem_cons] at this; grind
  exact general _ 0 _ (by grind)

/-- To compare the bits of two lengths is to compare the numbers. -/
theorem exact_le_exact {a b : Nat} : exact a ≤ exact b ↔ a ≤ b := by
  have step (a : Nat) : exact a < exact (a + 1) := by
    unfold exact
    by_cases same : (a + 1) / 2 ^ 52 = a / 2 ^ 52
    · simp only [same]; split
      · omega
      · exact Nat.mul_lt_mul_of_pos_right (by omega) (Nat.two_pow_pos _)
    · have next : (a + 1) / 2 ^ 52 = a / 2 ^ 52 + 1 := by omega
      have first : (a + 1) % 2 ^ 52 = 0 := by omega
      have last : a % 2 ^ 52 = 2 ^ 52 - 1 := by omega
      simp only [next, first, last]
      cases a / 2 ^ 52 with
      | zero => decide
      | succ e => have := Nat.two_pow_pos e; simp [Nat.pow_succ 2 e]; omega
  have rising {a b : Nat} (h : a < b) : exact a < exact b := by
    induction h with
    | refl => exact step a
    | step _ ih => exact Nat.lt_trans ih (step _)
  have := @rising a b
  have := @rising b a
  grind

end CapCheck
