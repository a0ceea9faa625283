import CapCenter.Spec.Caterpillar.FirstCaterpillar
import CapCenter.Thm.Caterpillar.Assignment
import CapCenter.Thm.Caterpillar.Lemma15

/-!
# The clusters of Lemma 17, and a spine through their hubs
-/

namespace CapCenter

variable {n : Nat} {G : Graph n}

@[simp] theorem Graph.mem_neighbourhood {u v : Fin n} : u ∈ G.neighbourhood v ↔ G.d v u ≤ 1 := by
  simp [Graph.neighbourhood]

structure IsCluster (G : Graph n) (c : Cluster n) : Prop where
  hub_near : G.d c.seed c.hub ≤ 1
  hub_largest : ∀ u, G.d c.seed u ≤ 1 → G.L u ≤ G.L c.hub
  distinct : c.members.Nodup
  near : ∀ u ∈ c.members, G.d c.seed u ≤ 2
  smaller : ∀ u ∈ c.members, G.L u ≤ G.L c.hub

def Cluster.Apart (G : Graph n) (c c' : Cluster n) : Prop :=
  (∀ u, G.d c.seed u ≤ 1 → ¬ G.d c'.seed u ≤ 1) ∧ ∀ u ∈ c.members, u ∉ c'.members

private theorem claim_spec (hG : Connected G.d) {unclaimed order : List (Fin n)}
    (distinct : unclaimed.Nodup) (listed : unclaimed ⊆ order)
    (sorted : order.Pairwise fun a b => G.L b ≤ G.L a) :
    (∀ c ∈ claim G unclaimed order, IsCluster G c ∧ c.seed ∈ unclaimed ∧ c.members ⊆ unclaimed) ∧
    (claim G unclaimed order).Pairwise (Cluster.Apart G) ∧
    ∀ u ∈ unclaimed, ∃ c ∈ claim G unclaimed order, u ∈ c.members := by
  fun_induction claim G unclaimed order with
  | case1 => simp_all
  | case3 unclaimed seed order _ ih => exact ih distinct (by grind) sorted.tail
  | case2 unclaimed seed order free ih =>
    have self := hG.self seed
    obtain ⟨each, apart, cover⟩ := ih (distinct.filter _) (by grind) sorted.tail
    have mem := List.maxOn_mem (xs := seed :: G.neighbourhood seed) (f := G.L) (h := by simp)
    have top : ∀ u, G.d seed u ≤ 1 → G.L u ≤ G.L ((seed :: G.neighbourhood seed).maxOn G.L (by simp)) :=
      fun u hu => List.le_apply_maxOn_of_mem (by simp [hu])
    generalize (seed :: G.neighbourhood seed).maxOn G.L _ = hub at mem top ⊢
    refine ⟨List.forall_mem_cons.mpr ⟨⟨⟨?_, top, distinct.filter _, by simp, fun u hu => ?_⟩, free,
      by grind⟩, fun c hc => ?_⟩, .cons (fun c hc => ⟨fun u => ?_, ?_⟩) apart, fun u hu => ?_⟩
    · simp at mem; grind
    · refine Nat.le_trans ?_ (top seed (by omega))
      rcases List.mem_cons.mp (listed (List.mem_filter.mp hu).1) with rfl | later
      · exact Nat.le_refl _
      · exact List.rel_of_pairwise_cons sorted later
    · have ⟨h, seed, members⟩ := each c hc
      exact ⟨h, (List.mem_filter.mp seed).1, fun u hu => (List.mem_filter.mp (members hu)).1⟩
    · have := (List.mem_filter.mp (each c hc).2.1).2
      have := hG.triangle seed u c.seed
      have := hG.symm u c.seed
      grind
    · intro u hu hu'
      have := (each c hc).2.2 hu'
      grind
    · by_cases near : G.d seed u ≤ 2
      · exact ⟨_, List.mem_cons_self, by simp [hu, near]⟩
      · obtain ⟨c, hc, h⟩ := cover u (by grind)
        exact ⟨c, List.mem_cons_of_mem _ hc, h⟩

structure IsClustering (G : Graph n) (all : List (Cluster n)) : Prop where
  each : ∀ c ∈ all, IsCluster G c
  apart : all.Pairwise (Cluster.Apart G)
  cover : ∀ u, ∃ c ∈ all, u ∈ c.members

theorem isClustering_clusters (hG : Connected G.d) : IsClustering G (clusters G) := by
  have ⟨each, apart, cover⟩ := claim_spec hG (nodup_finRange n) (fun u _ => by simp)
    ((List.pairwise_mergeSort (le := fun a b => G.L b ≤ G.L a) (by grind) (by grind)
      (List.finRange n)).imp (by simp))
  exact ⟨fun c hc => (each c hc).1, apart, fun u => cover u (by simp)⟩

namespace IsClustering

variable {all : List (Cluster n)} (h : IsClustering G all) {c c' : Cluster n}
include h

theorem eq_or_apart (hc : c ∈ all) (hc' : c' ∈ all) : c = c' ∨ c.Apart G c' := by
  have apart := h.apart
  clear h
  induction apart <;> grind [Cluster.Apart]

theorem eq_of_hub (hc : c ∈ all) (hc' : c' ∈ all) (eq : c.hub = c'.hub) : c = c' :=
  (h.eq_or_apart hc hc').resolve_right fun apart =>
    apart.1 _ (h.each c hc).hub_near (eq ▸ (h.each c' hc').hub_near)

theorem hubs_nodup : (all.map (·.hub)).Nodup :=
  List.pairwise_map.mpr <| h.apart.imp_of_mem fun hc hc' apart eq =>
    apart.1 _ (h.each _ hc).hub_near (eq ▸ (h.each _ hc').hub_near)

/-- G⁷[S′] is connected: the clusters of two neighbours have hubs within 7 hops. -/
theorem hubs_connected (hG : Connected G.d) (hc : c ∈ all) (hc' : c' ∈ all) :
    Relation.TransGen (fun a b => b ∈ all.map (·.hub) ∧ decide (G.d a b ≤ 7)) c.hub c'.hub := by
  have step : ∀ a ∈ all, ∀ b ∈ all, ∀ u w, G.d a.seed u ≤ 2 → G.d u w ≤ 1 → G.d b.seed w ≤ 2 →
      b.hub ∈ all.map (·.hub) ∧ decide (G.d a.hub b.hub ≤ 7) := by
    intro a ha b hb u w _ _ _
    have := (h.each a ha).hub_near
    have := (h.each b hb).hub_near
    have := hG.triangle a.hub a.seed b.hub
    have := hG.triangle a.seed u b.hub
    have := hG.triangle u w b.hub
    have := hG.triangle w b.seed b.hub
    have := hG.symm a.hub a.seed
    have := hG.symm w b.seed
    exact ⟨List.mem_map_of_mem hb, decide_eq_true (by omega)⟩
  have near : G.d c'.seed c'.seed ≤ 2 := by simp [hG.self]
  have walk := hG.2.2.2 c.seed c'.seed
  generalize _hw : c'.seed = w at walk
  replace near : G.d c'.seed w ≤ 2 := _hw ▸ near
  clear _hw
  induction walk generalizing c' with
  | single edge => exact .single (step c hc c' hc' _ _ (by simp [hG.self]) edge near)
  | @tail u w _ edge ih =>
    obtain ⟨b, hb, hu⟩ := h.cover u
    have hu := (h.each b hb).near u hu
    exact .tail (ih hb hu) (step b hb c' hc' u w hu edge near)

end IsClustering

/-- A valid order of the spine exists. -/
theorem isSpine_hamiltonianOrder (hG : Connected G.d) : IsSpine G (hamiltonianOrder G) := by
  have all := isClustering_clusters hG
  have ⟨perm, linked⟩ := lemma_15 (adjacent := (G.d · · ≤ 7)) (gap := 7) hG.self hG.triangle
    (fun a b => by simp [hG.symm b a]) all.hubs_nodup fun a ha b hb => by
      obtain ⟨c, hc, rfl⟩ := List.mem_map.mp ha
      obtain ⟨c', hc', rfl⟩ := List.mem_map.mp hb
      exact all.hubs_connected hG hc hc'
  exact ⟨perm, linked⟩

theorem IsSpine.ne_nil {spine : List (Fin n)} (h : IsSpine G spine) (hG : Connected G.d)
    (u : Fin n) : spine ≠ [] := by
  obtain ⟨c, hc, _⟩ := (isClustering_clusters hG).cover u
  exact List.ne_nil_of_mem (h.perm.mem_iff.mpr (List.mem_map_of_mem hc))

end CapCenter
