import CapCenter.Lib.Sum

/-! # Whole numbers among the rationals -/

namespace CapCenter

/-- The whole part of a number that is not negative. -/
theorem floor_toNat_spec {q : Rat} (h : 0 ≤ q) :
    (q.floor.toNat : Rat) = q.floor ∧ q.floor.toNat ≤ q ∧ q < q.floor.toNat + 1 := by
  have cast : (q.floor.toNat : Rat) = q.floor := by
    rw [← Rat.intCast_natCast, Int.toNat_of_nonneg (Rat.le_floor_iff.2 h)]
  rw [cast]
  exact ⟨rfl, q.floor_le, by simpa using q.lt_floor_add_one⟩

theorem ceil_toNat_le {q : Rat} {k : Nat} : q.ceil.toNat ≤ k ↔ q ≤ k := by
  rw [Int.toNat_le, Rat.ceil_le_iff, Rat.intCast_natCast]

theorem le_ceil_toNat (q : Rat) : q ≤ q.ceil.toNat := ceil_toNat_le.1 (Nat.le_refl _)

/-- Two whole numbers do not differ by a proper fraction. -/
theorem fraction_eq_zero {a b : Nat} {f : Rat} (h : a + f = b) (nonneg : 0 ≤ f) (lt : f < 1) :
    f = 0 := by
  have : a ≤ b := by exact_mod_cast (by grind : (a : Rat) ≤ b)
  have : b < a + 1 := Rat.natCast_lt_natCast.1 (by rw [Rat.natCast_add]; grind)
  have : a = b := by omega
  grind

end CapCenter
