import CapCenter.Thm.Caterpillar.Lemma14
import CapCenter.Thm.Caterpillar.Lemma17.Clusters

/-!
# The shifts of Lemma 17: open each hub, then group-shift each cluster
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s : Assignment n} {all : List (Cluster n)}

private theorem fillHub_spec {hub : Fin n} {donors : List (Fin n)} (h : LP G k s)
    (distinct : donors.Nodup) (smaller : ∀ u ∈ donors, G.L u ≤ G.L hub) :
    let t := fillHub s hub donors
    LP G k t ∧ (∀ u, u ≠ hub → u ∉ donors → t.y u = s.y u) ∧
    (∀ u v, t.x u v ≠ 0 → s.x u v ≠ 0 ∨ u = hub ∧ ∃ w ∈ donors, s.x w v ≠ 0) ∧
    (s.y hub = 1 ∨ 1 ≤ s.y hub + sumOn (donors.filter (· ≠ hub)) s.y → t.y hub = 1) := by
  induction donors generalizing s with
  | nil =>
    have := h.y_le_one hub
    exact ⟨h, fun _ _ _ => rfl, fun _ _ => .inl, by simp [fillHub]; grind⟩
  | cons donor donors ih =>
    have ⟨fresh, distinct⟩ := List.nodup_cons.mp distinct
    have ⟨small, smaller⟩ := List.forall_mem_cons.mp smaller
    simp only [fillHub]
    split
    next moves =>
      have ⟨lp, same, support, full⟩ := ih (h.shiftMost moves.1 small) distinct smaller
      refine ⟨lp, fun u _ _ => ?_, fun u v hx => ?_, fun enough => full ?_⟩
      · rw [same u ‹_› (by grind), shiftMost, shift_y moves.1]; grind
      · rcases support u v hx with hx | ⟨_, w, _, hx⟩ <;> have := shift_support hx <;> grind
      · rw [sumOn_congr (g := s.y) (by grind [shiftMost, shift_y]), shiftMost, shift_y moves.1]
        rw [List.filter_cons_of_pos (by simpa using moves.1), sumOn_cons] at enough
        grind
    next =>
      have ⟨lp, same, support, full⟩ := ih h distinct smaller
      refine ⟨lp, by grind, fun u v hx => by have := support u v hx; grind, fun enough => full ?_⟩
      rw [List.filter_cons] at enough
      split at enough <;> grind [sumOn_cons]

/-- Inequality (1) of the paper: a client's closed neighbourhood holds a unit of y. -/
theorem Feasible.unit_around (h : Feasible G k s 1) (hG : Connected G.d) {v : Fin n}
    (client : G.isClient v) : 1 ≤ sumOn (G.neighbourhood v) s.y := by
  rw [Graph.neighbourhood, sum_filter, ← (h.lp.served v).trans (if_pos client)]
  refine sum_le fun u => ?_
  have := h.lp.x_le_y u v
  have := h.radius u v
  have := hG.symm u v
  grind

private theorem fillHub_cluster {c : Cluster n} (hG : Connected G.d) (h : LP G k s)
    (hc : IsCluster G c) (unit : 1 ≤ sumOn (G.neighbourhood c.seed) s.y)
    (fresh : ∀ u, G.d c.seed u ≤ 1 → RadiusLe G s u 1) :
    let t := fillHub s c.hub (G.neighbourhood c.seed)
    LP G k t ∧ t.y c.hub = 1 ∧ (∀ u, ¬ G.d c.seed u ≤ 1 → t.y u = s.y u) ∧
    ∀ u r, RadiusLe G s u r → (u = c.hub → 3 ≤ r) → RadiusLe G t u r := by
  have distinct : (G.neighbourhood c.seed).Nodup := (nodup_finRange n).filter _
  have near := hc.hub_near
  have ⟨lp, same, support, full⟩ := fillHub_spec (hub := c.hub) h distinct (by simpa using hc.hub_largest)
  refine ⟨lp, full (.inr ?_), fun u hu => same u (by grind) (by simpa using hu),
    fun u r hr hub v hv => ?_⟩
  · rw [sumOn_perm (List.perm_cons_erase (a := c.hub) (by simpa using near)), sumOn_cons,
      distinct.erase_eq_filter] at unit
    rwa [List.filter_congr (q := (· != c.hub)) (by simp [bne, BEq.beq])]
  · rcases support u v hv with old | ⟨rfl, w, hw, new⟩
    · exact hr v old
    · have hw := Graph.mem_neighbourhood.mp hw
      have := (fresh w hw).from hG c.hub new
      have := hG.triangle w c.seed c.hub
      have := hG.symm w c.seed
      have := hub rfl
      omega

theorem fillHubs_spec (hG : Connected G.d) (h : LP G k s) (each : ∀ c ∈ all, IsCluster G c)
    (apart : all.Pairwise (Cluster.Apart G))
    (unit : ∀ c ∈ all, 1 ≤ sumOn (G.neighbourhood c.seed) s.y)
    (fresh : ∀ c ∈ all, ∀ u, G.d c.seed u ≤ 1 → RadiusLe G s u 1) :
    let t := fillHubs G s all
    LP G k t ∧ (∀ c ∈ all, t.y c.hub = 1) ∧ (∀ u, (∀ c ∈ all, ¬ G.d c.seed u ≤ 1) → t.y u = s.y u) ∧
    ∀ u r, RadiusLe G s u r → (∀ c ∈ all, u = c.hub → 3 ≤ r) → RadiusLe G t u r := by
  induction apart generalizing s with
  | nil => exact ⟨h, by simp, fun _ _ => rfl, fun _ _ hr _ => hr⟩
  | @cons c all apart _ ih =>
    simp only [List.forall_mem_cons] at each unit fresh ⊢
    have near := each.1.hub_near
    have ⟨lp, full, same, radius⟩ := fillHub_cluster hG h each.1 unit.1 fresh.1
    have ⟨lp', full', same', radius'⟩ := ih lp each.2
      (fun c' hc' => by
        rw [sumOn_congr fun u hu => same u fun h => (apart c' hc').1 u h (by simpa using hu)]
        exact unit.2 c' hc')
      fun c' hc' u hu => radius u 1 (fresh.2 c' hc' u hu)
        fun eq => ((apart c' hc').1 _ near (eq ▸ hu)).elim
    exact ⟨lp', ⟨(same' _ fun c' hc' => (apart c' hc').1 _ near).trans full, full'⟩,
      fun u hu => (same' u hu.2).trans (same u hu.1),
      fun u r hr hub => radius' u r (radius u r hr hub.1) hub.2⟩

theorem shiftClusters_spec (hG : Connected G.d) (h : Feasible G k s 5)
    (each : ∀ c ∈ all, IsCluster G c) (apart : all.Pairwise (Cluster.Apart G))
    (fresh : ∀ c ∈ all, ∀ u ∈ c.members, s.Fractional u → RadiusLe G s u 1) :
    let t := shiftClusters G s all
    Feasible G k t 5 ∧ (∀ u, (∀ c ∈ all, u ∉ c.members) ∨ ¬ s.Fractional u → t.y u = s.y u) ∧
    ∀ c ∈ all, ∀ u ∈ c.members, ∀ w ∈ c.members, t.Fractional u → t.Fractional w → u = w := by
  induction apart generalizing s with
  | nil => exact ⟨h, fun _ _ => rfl, by simp⟩
  | @cons c all apart _ ih =>
    simp only [List.forall_mem_cons] at each fresh ⊢
    have g := lemma_14 h.lp each.1.distinct
    have width : ∀ u ∈ c.members, ∀ w ∈ c.members, G.d u w ≤ 4 := fun u hu w hw => by
      have := each.1.near u hu
      have := each.1.near w hw
      have := hG.triangle u c.seed w
      have := hG.symm u c.seed
      omega
    have ⟨feasible, same, one⟩ := ih ⟨g.lp, fun u => g.radius hG fresh.1 width (h.radius u)⟩ each.2
      fun c' hc' u hu fu v hv => by
        have outside : u ∉ c.members := fun h => (apart c' hc').2 u h hu
        rw [Assignment.Fractional, g.same_y u (.inl outside)] at fu
        exact fresh.2 c' hc' u hu fu v ((g.support hv).resolve_right fun h => outside h.1.1)
    rw [show shiftClusters G s (c :: all) = shiftClusters G (groupShift G s c.members) all from rfl]
    refine ⟨feasible, fun u hu => ?_, fun u hu w hw fu fw => ?_, one⟩
    · have first := g.same_y u (hu.imp_left (·.1))
      rw [same u (hu.imp (·.2) (by rw [Assignment.Fractional, Assignment.Fractional, first]; exact id)),
        first]
    · rw [Assignment.Fractional, same _ (.inl fun c' hc' => (apart c' hc').2 _ ‹_›)] at fu fw
      exact g.one_left u hu w hw fu fw

end CapCenter
