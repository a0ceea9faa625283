import CapCenter.Thm.Caterpillar.Lemma17.Shifts
import CapCenter.Thm.Caterpillar.Structure

/-!
# Lemma 17: one 21-caterpillar holds every fractional vertex
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n}

/-- Condition 8 holds when the leaves are exactly the fractional vertices. -/
private theorem whole_of_cover (h : LP G k s)
    (fractional : ∀ i u, c.leaf i = some u → s.Fractional u)
    (distinct : ∀ i j u, c.leaf i = some u → c.leaf j = some u → i = j)
    (cover : ∀ u, s.Fractional u → ∃ i < c.p + 2, c.leaf i = some u) :
    ∃ m : Int, sumOn (List.range (c.p + 2)) (c.leafY s) = m := by
  have byVertex i : c.leafY s i = sum fun u => if c.leaf i = some u then s.y u else 0 := by
    unfold Caterpillar.leafY
    cases c.leaf i <;> simp
  have byIndex u : sumOn (List.range (c.p + 2)) (fun i => if c.leaf i = some u then s.y u else 0) =
      s.y u - if decide (s.y u = 1) then 1 else 0 := by
    by_cases fu : s.Fractional u
    · obtain ⟨i, hi, hu⟩ := cover u fu
      rw [sumOn_single List.nodup_range (List.mem_range.mpr hi) (by grind)]; grind
    · have := h.integral fu
      rw [sumOn_eq_zero (by grind)]; grind
  refine ⟨k - ((List.finRange n).countP (s.y · = 1) : Nat), ?_⟩
  rw [sumOn_congr fun i _ => byVertex i, ← sum_sumOn_swap, sum_congr byIndex, sum_sub, h.sum_y,
    sum_countP]
  simp [Rat.intCast_natCast]

private theorem leaf_iff {f : Fin n → Option (Fin n)} (h : c.leaves = none :: c.spine.map f ++ [none])
    (i : Nat) (u : Fin n) : c.leaf i = some u ↔ 1 ≤ i ∧ i ≤ c.p ∧ f (c.v i) = some u := by
  rw [Caterpillar.leaf, h]
  match i with
  | 0 => simp
  | i + 1 =>
    by_cases hi : i < c.spine.length
    · have : c.clamp (i + 1) - 1 = i := by simp only [Caterpillar.clamp, Caterpillar.p]; omega
      simp [List.getElem?_append, hi, Caterpillar.v, this, Caterpillar.p, Nat.add_one_le_iff]
    · simp [List.getElem?_append, hi, Caterpillar.p, Nat.add_one_le_iff]
      cases i - c.spine.length <;> simp

private theorem leafOf_iff {all : List (Cluster n)} (h : IsClustering G all)
    (one : ∀ c ∈ all, ∀ u ∈ c.members, ∀ w ∈ c.members, s.Fractional u → s.Fractional w → u = w)
    {a : Cluster n} (ha : a ∈ all) (u : Fin n) :
    leafOf s all a.hub = some u ↔ u ∈ a.members ∧ s.Fractional u := by
  have : all.find? (·.hub = a.hub) = some a := by
    cases found : all.find? (·.hub = a.hub) with
    | none => simpa using List.find?_eq_none.mp found a ha
    | some b =>
      rw [h.eq_of_hub (List.mem_of_find?_eq_some found) ha (by simpa using List.find?_some found)]
  rw [leafOf, this, Option.bind_some]
  cases found : a.members.find? (s.Fractional ·) with
  | none => simpa using List.find?_eq_none.mp found u
  | some w =>
    have hw := List.mem_of_find?_eq_some found
    have fw : s.Fractional w := by simpa using List.find?_some found
    exact ⟨fun eq => Option.some.inj eq ▸ ⟨hw, fw⟩, fun hu => by rw [one a ha u hu.1 w hw hu.2 fw]⟩

/-- **Lemma 17**, for every valid order of the spine. There are no end leaves, and each leaf is even
within 3 hops of its hub. -/
theorem lemma_17 {spine : List (Fin n)} (hG : Connected G.d) (h : Feasible G k s 1)
    (unit : ∀ v, 1 ≤ sumOn (G.neighbourhood v) s.y) (valid : IsSpine G spine)
    (nonempty : spine ≠ []) :
    let r := buildCaterpillar G s spine nonempty
    Stage G k r.1 [r.2] 5 21 ∧
    ∀ i u, r.2.leaf i = some u → 1 ≤ i ∧ i ≤ r.2.p ∧ G.d (r.2.v i) u ≤ 3 := by
  have all := isClustering_clusters hG
  have ⟨lp, full, _, radius⟩ := fillHubs_spec hG h.lp all.each all.apart
    (fun c _ => unit c.seed) fun _ _ u _ => h.radius u
  have ⟨feasible, same, one⟩ := shiftClusters_spec hG
    ⟨lp, fun u => radius u 5 ((h.radius u).mono (by omega)) (by simp)⟩ all.each all.apart
    fun _ _ u _ fu => radius u 1 (h.radius u) fun c hc eq => by have := full c hc; grind
  have full : ∀ a ∈ clusters G, (buildCaterpillar G s spine nonempty).1.y a.hub = 1 := fun a ha =>
    (same _ (.inr (by have := full a ha; grind))).trans (full a ha)
  generalize eq : buildCaterpillar G s spine nonempty = r at full ⊢
  obtain ⟨t, c⟩ := r
  obtain ⟨ht, hc⟩ := Prod.mk.inj eq.symm
  rw [← ht] at feasible one hc
  have hspine : c.spine = spine := by rw [hc]
  have delta : c.delta = 21 := by rw [hc]
  have leaves : c.leaves = none :: c.spine.map (leafOf t (clusters G)) ++ [none] := by rw [hc]
  clear hc ht eq same radius lp
  subst hspine
  dsimp only at full ⊢
  have hub i : ∃ a ∈ clusters G, a.hub = c.v i :=
    List.mem_map.mp (valid.perm.mem_iff.mp (List.getElem_mem _))
  have leaf i u (hu : c.leaf i = some u) : 1 ≤ i ∧ i ≤ c.p ∧ t.Fractional u ∧
      ∃ a ∈ clusters G, a.hub = c.v i ∧ u ∈ a.members := by
    obtain ⟨a, ha, eq⟩ := hub i
    rw [leaf_iff leaves, ← eq, leafOf_iff all one ha] at hu
    exact ⟨hu.1, hu.2.1, hu.2.2.2, a, ha, eq, hu.2.2.1⟩
  have cover u (fu : t.Fractional u) : ∃ i < c.p + 2, c.leaf i = some u := by
    obtain ⟨a, ha, hu⟩ := all.cover u
    obtain ⟨i, lo, hi, eq⟩ := Caterpillar.mem_spine.mp (valid.perm.mem_iff.mpr (List.mem_map_of_mem ha))
    exact ⟨i, by omega, (leaf_iff leaves i u).mpr ⟨lo, hi, eq ▸ (leafOf_iff all one ha u).mpr ⟨hu, fu⟩⟩⟩
  have near i u (hu : c.leaf i = some u) : G.d (c.v i) u ≤ 3 := by
    obtain ⟨_, _, _, a, ha, eq, hu⟩ := leaf i u hu
    have := (all.each a ha).hub_near
    have := (all.each a ha).near u hu
    have := hG.triangle a.hub a.seed u
    have := hG.symm a.hub a.seed
    rw [← eq]; omega
  have spine_open i : t.y (c.v i) = 1 := by obtain ⟨a, ha, eq⟩ := hub i; exact eq ▸ full a ha
  have spine_distinct i j (_ : 1 ≤ i) (_ : i ≤ c.p) (_ : 1 ≤ j) (_ : j ≤ c.p) (eq : c.v i = c.v j) :
      i = j := by
    have := (List.getElem_inj (valid.perm.nodup_iff.mpr all.hubs_nodup)).mp eq
    simp only [Caterpillar.clamp] at this; omega
  have fractional i u hu := (leaf i u hu).2.2.1
  have distinct i j u (hi : c.leaf i = some u) (hj : c.leaf j = some u) : i = j := by
    obtain ⟨_, _, _, a, ha, ea, ua⟩ := leaf i u hi
    obtain ⟨_, _, _, b, hb, eb, ub⟩ := leaf j u hj
    obtain rfl := (all.eq_or_apart ha hb).resolve_right fun apart => apart.2 u ua ub
    exact spine_distinct i j ‹_› ‹_› ‹_› ‹_› (ea ▸ eb)
  have caterpillar : IsCaterpillar G t c :=
    { places := by simp [leaves, Caterpillar.p]
      spine_distinct, spine_open
      spine_near := fun i _ hi => by
        have first : c.clamp i - 1 = i - 1 := by simp only [Caterpillar.clamp]; omega
        have second : c.clamp (i + 1) - 1 = i - 1 + 1 := by simp only [Caterpillar.clamp]; omega
        simp only [Caterpillar.v, first, second, delta]
        exact valid.linked.getElem (i - 1) (by simp only [Caterpillar.p] at hi; omega)
      leaf_off_spine := fun i j hu => by have := fractional i _ hu; have := spine_open j; grind
      leaf_smaller := fun i u _ _ hu => by
        obtain ⟨_, _, _, a, ha, eq, hu⟩ := leaf i u hu
        exact eq ▸ (all.each a ha).smaller u hu
      leaf_fractional := fractional
      leaf_near := fun i u hu => by have := near i u hu; omega
      leaves_distinct := distinct
      whole := whole_of_cover feasible.lp fractional distinct cover }
  refine ⟨⟨feasible, by simpa, by simp [delta], by simp, fun u fu => ?_⟩,
    fun i u hu => ⟨(leaf i u hu).1, (leaf i u hu).2.1, near i u hu⟩⟩
  obtain ⟨i, _, hu⟩ := cover u fu
  exact ⟨c, by simp, Caterpillar.leaf_mem hu⟩

end CapCenter
