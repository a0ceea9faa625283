import CapCenter.Thm.Caterpillar.Lemma20
import CapCenter.Thm.Caterpillar.Lemma28

/-!
# Chain shifting along the rounding flows makes y integral
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n} {cs : List (Caterpillar n)}

private theorem IsRoundingFlow.arc_mem {F : List (Path n)} (h : IsRoundingFlow G s c F) {p : Path n}
    (hp : p ∈ F) {a b : Fin n} (arc : (a, b) ∈ p.arcs) : a ∈ c.vertices ∧ b ∈ c.vertices := by
  have := List.of_mem_zip arc
  have := h.ends p hp
  have := @h.inner p hp a
  have := @h.inner p hp b
  simp [Caterpillar.vertices] at *; grind

private theorem roundY_spec {r δ : Nat} (hG : Connected G.d) (h : Feasible G k s (r + δ))
    (each : ∀ c ∈ cs, IsCaterpillar G s c ∧ Safe G c ∧ c.delta ≤ δ ∧ ∀ u ∈ c.vertices, RadiusLe G s u r)
    (disjoint : cs.Pairwise fun c c' => ∀ u ∈ c.vertices, u ∉ c'.vertices)
    (covers : ∀ u, s.Fractional u → ∃ c ∈ cs, u ∈ c.vertices) :
    Feasible G k (roundY G s cs) (r + δ) ∧ ∀ u, ¬ (roundY G s cs).Fractional u := by
  induction disjoint generalizing s with
  | nil => exact ⟨h, fun u fu => by simpa using covers u fu⟩
  | @cons c cs apart _ ih =>
    have ⟨⟨caterpillar, safe, delta, radius⟩, others⟩ := List.forall_mem_cons.mp each
    have ⟨rounding, _, short⟩ := lemma_28 hG h.lp caterpillar safe
    rw [show roundY G s (c :: cs) = roundY G (chainShift G s (roundingFlow G s c)) cs from rfl]
    generalize roundingFlow G s c = F at rounding short
    have same u (hu : some u ∉ c.leaves) : (chainShift G s F).y u = s.y u :=
      chainShift_y_of_not_end (rounding.idle hu)
    refine ih ⟨h.lp.chainShift rounding.flow, fun u => ?_⟩ (fun c' hc' => ?_) fun u fu => ?_
    · exact chainShift_radius hG (h.radius u) fun p hp a arc =>
        ⟨r, radius a (rounding.arc_mem hp arc).1, by have := short p hp a u arc; omega⟩
    · have ⟨caterpillar, safe, delta, radius⟩ := others c' hc'
      refine ⟨caterpillar.congr fun u hu => same u fun leaf => apart c' hc' u ?_ hu, safe, delta,
        fun u hu => chainShift_radius hG (radius u hu) fun p hp a arc =>
          (apart c' hc' u (rounding.arc_mem hp arc).2 hu).elim⟩
      simp [Caterpillar.vertices, leaf]
    · have leaf : some u ∉ c.leaves := fun leaf => by
        have := rounding.settled u leaf
        rw [Assignment.Fractional, chainShift_y] at fu
        clear ih each others covers; grind
      rw [Assignment.Fractional, same u leaf] at fu
      obtain ⟨c', hc', hu⟩ := covers u fu
      refine ⟨c', (List.mem_cons.mp hc').resolve_left fun eq => ?_, hu⟩
      obtain ⟨i, _, _, rfl⟩ | ⟨i, hu⟩ := Caterpillar.mem_vertices.mp (eq ▸ hu)
      · exact Rat.ne_of_lt fu.2 (caterpillar.spine_open i)
      · exact leaf (Caterpillar.mem_leaves.mpr ⟨i, hu⟩)

/-- The last step of **Theorem 29**: safe δ-caterpillars cost δ more hops. -/
theorem roundY_integral {r δ : Nat} (hG : Connected G.d) (h : Stage G k s cs r δ)
    (safe : ∀ c ∈ cs, Safe G c) :
    Feasible G k (roundY G s cs) (r + δ) ∧ ∀ u, (roundY G s cs).y u = 0 ∨ (roundY G s cs).y u = 1 :=
  have ⟨feasible, whole⟩ := roundY_spec hG (h.feasible.mono (Nat.le_add_right r δ))
    (fun c hc => ⟨h.caterpillars c hc, safe c hc, h.delta_le c hc, fun u _ => h.feasible.radius u⟩)
    h.disjoint h.covers
  ⟨feasible, fun u => feasible.lp.integral (whole u)⟩

/-- The δ that a caterpillar is labelled with plays no part in the rounding. -/
theorem roundY_relabel (δ : Nat) : roundY G s (cs.map ({ · with delta := δ })) = roundY G s cs :=
  List.foldl_map

end CapCenter
