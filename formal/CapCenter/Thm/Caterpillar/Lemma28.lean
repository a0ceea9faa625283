import CapCenter.Spec.Caterpillar.Danger
import CapCenter.Thm.Caterpillar.Lemma28.Paths

/-!
# Lemma 28: a safe caterpillar has a rounding flow
-/

namespace CapCenter

open RoundingFlow

variable {n k : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n}

/-- On a safe caterpillar, the spine between two leaves is no weaker than the lesser of them. -/
private theorem Safe.between (safe : Safe G c) (h : IsCaterpillar G s c) {i j m : Nat} {u w : Fin n}
    (hu : c.leaf i = some u) (hw : c.leaf j = some w) (lo : 1 ≤ m) (hi : m ≤ c.p) (im : i ≤ m)
    (mj : m ≤ j) : min (G.L u) (G.L w) ≤ G.L (c.v m) := by
  by_cases left : i = m
  · have := h.leaf_smaller m u lo hi (left ▸ hu); omega
  by_cases right : j = m
  · have := h.leaf_smaller m w lo hi (right ▸ hw); omega
  false_or_by_contra
  have := h.leaf_le hw
  refine List.filter_eq_nil_iff.mp safe m (by simp; omega) (decide_eq_true
    ⟨⟨i, by omega, ?_⟩, j, by omega, by omega, ?_⟩) <;> simp only [Caterpillar.leafL, hu, hw] <;> omega

theorem IsRoundingFlow.idle {F : List (Path n)} (h : IsRoundingFlow G s c F) {u : Fin n}
    (hu : some u ∉ c.leaves) : ∀ p ∈ F, p.source ≠ u ∧ p.sink ≠ u := fun p hp => by
  have := h.ends p hp; grind

/-- **Lemma 28.** The flow is also acyclic, which Theorem 29 takes for granted. -/
theorem lemma_28 (hG : Connected G.d) (lp : LP G k s) (h : IsCaterpillar G s c) (safe : Safe G c) :
    IsRoundingFlow G s c (roundingFlow G s c) ∧ Acyclic (roundingFlow G s c) ∧
    ∀ p ∈ roundingFlow G s c, ∀ a b, (a, b) ∈ p.arcs → G.d a b ≤ c.delta := by
  have r := rounds_leavesOf h
  unfold roundingFlow
  generalize transfers _ _ = T at r
  have settled i u (hu : c.leaf i = some u) := r.settled _ ((mem_leavesOf h).mpr ⟨i, u, hu, rfl⟩)
  have bounds u : sent (T.map (·.path c)) u ≤ s.y u ∧ received (T.map (·.path c)) u ≤ 1 - s.y u := by
    have := lp.y_nonneg u
    have := lp.y_le_one u
    by_cases leaf : ∃ i, c.leaf i = some u
    · obtain ⟨i, hu⟩ := leaf
      have := r.at_leaf h hu
      have := settled i u hu
      clear settled; grind
    · rw [sent, received, sumOn_map, sumOn_map,
        sumOn_eq_zero fun t ht => if_neg fun eq => leaf ⟨_, eq ▸ (r.path_ends h ht).1⟩,
        sumOn_eq_zero fun t ht => if_neg fun eq => leaf ⟨_, eq ▸ (r.path_ends h ht).2.1⟩]
      clear settled; grind
  refine ⟨⟨⟨?_, ?_, ?_, ?_, ?_, ?_, fun u => (bounds u).1, fun u => (bounds u).2, r.passed_le h⟩,
    ?_, ?_, fun u hu => ?_⟩, r.acyclic h, ?_⟩ <;> try simp only [List.forall_mem_map]
  · exact r.positive
  · exact fun t ht => (r.path_ends h ht).2.2
  · intro t ht u hu
    have ⟨source, sink, _⟩ := r.path_ends h ht
    obtain ⟨m, lo, hi, rfl, way | way⟩ := r.path_inner h ht hu
    · have := safe.between h source sink lo hi way.1 way.2; omega
    · have := safe.between h sink source lo hi way.1 way.2; omega
  · intro t ht u hu
    obtain ⟨m, _, _, rfl, _⟩ := r.path_inner h ht hu
    exact h.spine_open m
  · intro t ht t' ht'
    have ⟨source, sink, _⟩ := r.path_ends h ht'
    constructor <;> intro hu <;> obtain ⟨m, _, _, eq, _⟩ := r.path_inner h ht hu
    · exact h.leaf_off_spine _ m (eq ▸ source)
    · exact h.leaf_off_spine _ m (eq ▸ sink)
  · exact fun t ht t' ht' eq => r.source_ne_sink ht ht'
      (h.leaves_distinct _ _ _ (r.path_ends h ht).1 (eq ▸ (r.path_ends h ht').2.1))
  · exact fun t ht => ⟨Caterpillar.mem_leaves.mpr ⟨_, (r.path_ends h ht).1⟩,
      Caterpillar.mem_leaves.mpr ⟨_, (r.path_ends h ht).2.1⟩⟩
  · intro t ht u hu
    obtain ⟨m, _, _, rfl, _⟩ := r.path_inner h ht hu
    exact List.getElem_mem _
  · obtain ⟨i, hu⟩ := Caterpillar.mem_leaves.mp hu
    rw [(r.at_leaf h hu).1, (r.at_leaf h hu).2]
    exact settled i u hu
  · intro t ht a b arc
    obtain ⟨ha, rfl⟩ | ⟨rfl, hb⟩ | ⟨m, lo, hi, ⟨rfl, rfl, _⟩ | ⟨rfl, rfl, _⟩⟩ := r.path_arcs h ht arc
    · exact hG.symm .. ▸ h.leaf_near _ a ha
    · exact h.leaf_near _ b hb
    · exact h.spine_near m lo hi
    · exact hG.symm .. ▸ h.spine_near m lo hi

end CapCenter
