import CapCenter.Spec.Caterpillar.Assignment

/-!
# First facts about distances and assignments
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s : Assignment n}

theorem Connected.self {d : Fin n → Fin n → Nat} (h : Connected d) (u : Fin n) : d u u = 0 := h.1 u

theorem Connected.symm {d : Fin n → Fin n → Nat} (h : Connected d) (u v : Fin n) : d u v = d v u :=
  h.2.1 u v

theorem Connected.triangle {d : Fin n → Fin n → Nat} (h : Connected d) (u v w : Fin n) :
    d u w ≤ d u v + d v w := h.2.2.1 u v w

@[simp] theorem Assignment.y_ofFn (y : Fin n → Rat) (x) : (Assignment.ofFn y x).y = y := by
  funext u; simp [Assignment.ofFn, Assignment.y]

@[simp] theorem Assignment.x_ofFn (y : Fin n → Rat) (x) : (Assignment.ofFn y x).x = x := by
  funext u v; simp [Assignment.ofFn, Assignment.x]

theorem LP.y_nonneg (h : LP G k s) (u : Fin n) : 0 ≤ s.y u :=
  Rat.le_trans (h.x_nonneg u u) (h.x_le_y u u)

theorem LP.x_le_one (h : LP G k s) (u v : Fin n) : s.x u v ≤ 1 :=
  Rat.le_trans (h.x_le_y u v) (h.y_le_one u)

theorem LP.integral (h : LP G k s) {u : Fin n} (hu : ¬ s.Fractional u) : s.y u = 0 ∨ s.y u = 1 := by
  have := h.y_nonneg u
  have := h.y_le_one u
  grind

private theorem foldr_max_le {l : List Nat} {r : Nat} : l.foldr max 0 ≤ r ↔ ∀ a ∈ l, a ≤ r := by
  induction l <;> simp [Nat.max_le, *]

theorem radius_le_iff {u : Fin n} {r : Nat} : radius G s u ≤ r ↔ RadiusLe G s u r := by
  simp only [radius, foldr_max_le, List.forall_mem_map, RadiusLe]; simp

theorem reach_le_iff {r : Nat} : reach G s ≤ r ↔ ∀ u, RadiusLe G s u r := by
  simp only [reach, foldr_max_le, List.forall_mem_map, radius_le_iff]; simp

theorem RadiusLe.mono {u : Fin n} {r r' : Nat} (h : RadiusLe G s u r) (hr : r ≤ r') :
    RadiusLe G s u r' := fun v hv => Nat.le_trans (h v hv) hr

/-- The clients of `a`, seen from `u`. -/
theorem RadiusLe.from {a : Fin n} {r : Nat} (h : RadiusLe G s a r) (hG : Connected G.d)
    (u : Fin n) {v : Fin n} (hv : s.x a v ≠ 0) : G.d u v ≤ r + G.d a u := by
  have := h v hv
  have := hG.triangle u a v
  have := hG.symm u a
  omega

theorem Feasible.mono {δ δ' : Nat} (h : Feasible G k s δ) (hδ : δ ≤ δ') : Feasible G k s δ' :=
  ⟨h.lp, fun u => (h.radius u).mono hδ⟩

end CapCenter
