import CapCenter.Spec.Caterpillar.Round
import CapCenter.Thm.Caterpillar.MakeSafe.Lemma26
import CapCenter.Thm.Caterpillar.IntegralY
import CapCenter.Thm.Caterpillar.Lemma17

/-!
# Theorem 29: the caterpillars make y integral
-/

namespace CapCenter

open CaterpillarRounding

variable {n k : Nat} {G : Graph n} {s : Assignment n} {choices : Choices n}

theorem usualChoices_valid (hG : Connected G.d) : (usualChoices G).Valid G :=
  ⟨isSpine_hamiltonianOrder hG, findWitness_chooses G, firstWeakest_chooses G⟩

/-- **Theorem 29**, for all valid choices. `unit` holds at every client, by `Feasible.unit_around`.

Chaining the paper's lemmas gives 299 + 84 = 383. But Lemma 17's leaves are within 3 hops of their
hubs, and then Lemma 26 ends with the radius 185 and with links of at most 63 hops. -/
theorem theorem_29 (hG : Connected G.d) (h : Feasible G k s 1)
    (unit : ∀ v, 1 ≤ sumOn (G.neighbourhood v) s.y) (valid : choices.Valid G) :
    Feasible G k (integralY G choices s) 248 ∧
    ∀ u, (integralY G choices s).y u = 0 ∨ (integralY G choices s).y u = 1 := by
  unfold integralY
  split
  next empty => exact ⟨h.mono (by omega), fun u => (valid.spine.ne_nil hG u empty).elim⟩
  next nonempty =>
    have ⟨first, snug⟩ := lemma_17 hG h unit valid.spine nonempty
    have ⟨stage, safe⟩ := lemmas_25_26_sharp (η := 3) hG valid.witness valid.weakest first
      fun j u _ _ hu => (snug j u hu).2.2
    have := roundY_integral hG (stage.withDelta fun c hc => (safe c hc).1)
      (List.forall_mem_map.mpr fun c hc => (safe c hc).2)
    rwa [roundY_relabel] at this

end CapCenter
