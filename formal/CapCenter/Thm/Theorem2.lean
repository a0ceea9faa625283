import CapCenter.Thm.Caterpillar.IntegralX
import CapCenter.Thm.Caterpillar.Theorem29

/-!
# Theorem 2: the caterpillar rounding serves everyone within a constant number of hops
-/

namespace CapCenter

open CaterpillarRounding

variable {n k : Nat}

/-- Theorem 29 and then Lemma 30, for all valid choices, and with vertices that are no clients. -/
theorem theorem_2_choices {G : Graph n} {s : Assignment n} {choices : Choices n}
    (hG : Connected G.d) (h : Feasible G k s 1)
    (unit : ∀ v, ¬ G.isClient v → 1 ≤ sumOn (G.neighbourhood v) s.y) (valid : choices.Valid G)
    (wish : Matching.Plan n) :
    let r := integralX G (integralY G choices s) wish
    r.centers.Nodup ∧ r.ServesClients G.d G.L (clients G) k 248 :=
  have ⟨feasible, whole⟩ :=
    theorem_29 hG h (fun v => Decidable.byCases (h.unit_around hG) (unit v)) valid
  integralX_serves feasible whole wish

theorem SoftLP.feasible {d : Fin n → Fin n → Nat} {L y x} (h : SoftLP d L k y x)
    (hard : ∀ u, y u ≤ 1) : Feasible { d, L } k (.ofFn y x) 1 := by
  have ⟨total, shares, load, served, close⟩ := h
  refine ⟨by constructor <;> simp [*], fun u v hv => Nat.le_of_not_lt fun far => hv ?_⟩
  simpa using close u v far

theorem CaterpillarRounding.round_within : Rounding.Within round True 248 := by
  intro n d L k y x wish hG lp hard
  have ⟨distinct, serves⟩ := theorem_2_choices (G := { d, L }) hG (lp.feasible (hard trivial))
    (by simp) (usualChoices_valid hG) wish
  rw [show clients { d, L } = List.finRange n by simp [clients]] at serves
  exact ⟨fun _ => distinct, Nat.le_of_eq serves.count,
    fun v => serves.close v (List.mem_finRange v), serves.light⟩

/-- **Theorem 2**, with the best constant that is proved for the caterpillar rounding. -/
theorem theorem_2_sharp : Hard 248 := fun n d L k y x hG lp hard =>
  have ⟨distinct, serves⟩ := round_within n d L k y x (.ofFn id) hG lp fun _ => hard
  ⟨_, _, distinct trivial, serves⟩

/-- **Theorem 2**, with the constant that the paper's lemmas add up to. -/
theorem theorem_2 : Hard 383 := fun n d L k y x hG lp hard =>
  have ⟨centers, serve, distinct, count, close, light⟩ := theorem_2_sharp n d L k y x hG lp hard
  ⟨centers, serve, distinct, count, fun v => Nat.le_trans (close v) (by omega), light⟩

end CapCenter
