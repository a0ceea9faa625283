import CapCenter.Thm.Monarchs.Theorem32
import CapCenter.Thm.Theorem2
import CapCenter.Thm.Theorem5
import CapCenter.Thm.TreeRounding

/-! # Theorem 5 for each of the three roundings -/

namespace CapCenter

/-- **Corollary 3.** Hard capacities, by the caterpillars. -/
theorem corollary_3 : Rounding.Approximates CaterpillarRounding.round True 248 :=
  theorem_5 CaterpillarRounding.round_within

/-- Hard capacities, by the tree rounding. -/
theorem tree_approximates : Rounding.Approximates TreeRounding.round True 9 :=
  theorem_5 TreeRounding.round_within

/-- **Corollary 33.** Soft capacities. -/
theorem corollary_33 : Rounding.Approximates SoftRounding.round False 9 :=
  theorem_5 theorem_32

/-- A point of the relaxation always has a `limit` that the three theorems accept. -/
theorem Relaxation.exists_limit {n : Nat} {near : Fin n → Fin n → Bool} {L hard y x}
    (lp : Relaxation near L hard y x) :
    ∃ limit : Fin n → Nat, (∀ u, y u ≤ limit u) ∧ (hard → ∀ u, limit u ≤ 1) :=
  ⟨fun u => (y u).ceil.toNat, fun u => le_ceil_toNat (y u),
    fun h u => ceil_toNat_le.2 (lp.le_one h u)⟩

end CapCenter
