import CapCenter.Spec.Caterpillar.Round
import CapCenter.Thm.Caterpillar.Assignment
import CapCenter.Thm.Lemma30

/-!
# Lemma 30 as the last step of the caterpillar rounding
-/

namespace CapCenter.CaterpillarRounding

variable {n k δ : Nat} {G : Graph n} {s : Assignment n}

theorem integralX_serves (h : Feasible G k s δ) (whole : ∀ u, s.y u = 0 ∨ s.y u = 1)
    (wish : Matching.Plan n) :
    (integralX G s wish).centers.Nodup ∧ (integralX G s wish).ServesClients G.d G.L (clients G) k δ := by
  have distinct : List.Nodup _ := (nodup_finRange n).filter (s.y · ≠ 0)
  have ⟨close, light⟩ := Matching.assign_fits (near := (G.d · · ≤ reach G s)) (x := s.x)
    (room := fun u => if s.y u ≠ 0 then G.L u else 0) wish ((nodup_finRange n).filter G.isClient)
    { nonneg := h.lp.x_nonneg
      light := fun u => by have := h.lp.load u; rcases whole u with eq | eq <;> simpa [eq] using this
      served := fun v hv => (h.lp.served v).trans (if_pos (List.mem_filter.mp hv).2)
      close := fun u v pos => decide_eq_true (reach_le_iff.mp (Nat.le_refl _) u v (Rat.ne_of_gt pos)) }
  refine ⟨distinct, ?_, fun v hv => ?_, fun u => Nat.le_trans (light u) ?_⟩
  · rw [← Rat.natCast_inj, ← h.lp.sum_y, integralX, ← List.countP_eq_length_filter, ← sum_countP]
    exact sum_congr fun u => by rcases whole u with eq | eq <;> simp [eq]
  · exact Nat.le_trans (of_decide_eq_true (close v hv)) (reach_le_iff.mpr h.radius)
  · rw [integralX, distinct.count]
    by_cases eq : s.y u = 0 <;> simp [eq]

end CapCenter.CaterpillarRounding
