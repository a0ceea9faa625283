import CapCenter.Thm.Caterpillar.Danger.Refines
import CapCenter.Thm.Caterpillar.Lemma20
import CapCenter.Thm.Caterpillar.Walk

/-!
# Pouring a weakest vertex of Γ into larger leaves

Lines 10 and 11 of SEPARATE and the first step of Lemma 26 chain-shift along the same kind of flow.
-/

namespace CapCenter

open Caterpillar

variable {n k i j : Nat} {G : Graph n} {s t : Assignment n} {c : Caterpillar n} {u : Fin n}
  {gain space : Nat → Rat} {amount : Rat}

section FillInTurn

variable (nonneg : ∀ j, 0 ≤ space j)
include nonneg

theorem fillInTurn_bounds (j : Nat) :
    0 ≤ fillInTurn space amount j ∧ fillInTurn space amount j ≤ space j := by
  have := nonneg j
  simp only [fillInTurn]; grind

theorem sumIn_fillInTurn (h : 0 ≤ amount) (m : Nat) :
    sumIn 0 m (fillInTurn space amount) = min amount (sumIn 0 m space) := by
  induction m with
  | zero => simp only [sumIn_empty (Nat.le_refl 0)]; grind
  | succ m ih =>
    have := nonneg m
    rw [sumIn_succ _ m.zero_le, sumIn_succ _ m.zero_le, ih, fillInTurn]; grind

/-- A leaf gets something only when those before it are full. -/
theorem fillInTurn_earlier (reached : 0 < fillInTurn space amount j) (lt : i < j) :
    fillInTurn space amount i = space i := by
  have := sumIn_split (lo := 0) space (i + 1) (by omega) lt
  have := sumIn_succ space i.zero_le
  have := sumIn_nonneg (lo := i + 1) (hi := j) nonneg
  simp only [fillInTurn] at *; grind

end FillInTurn

theorem mem_spineFlow {path : Path n} : path ∈ spineFlow c i gain ↔ ∃ j < c.p + 2, 0 < gain j ∧
    ∃ u, c.leaf j = some u ∧ ⟨gain j, c.v i, (c.walk i j).tail, u⟩ = path := by
  simp [spineFlow]

/-- vᵢ is weakest in Γ, and is to send `gain j` to each larger leaf `j`. -/
structure CanPour (G : Graph n) (s : Assignment n) (c : Caterpillar n) (i : Nat)
    (gain : Nat → Rat) : Prop where
  caterpillar : IsCaterpillar G s c
  weakest : i ∈ weakest G c
  fits : ∀ j, 0 ≤ gain j ∧ gain j ≤ room G s c (G.L (c.v i)) j
  total : sumIn 0 (c.p + 2) gain ≤ 1

namespace CanPour

variable (h : CanPour G s c i gain)
include h

theorem big (pos : 0 < gain j) : G.L (c.v i) < c.leafL G j := by
  have := h.fits j
  simp only [room] at this; grind

theorem gain_of_none (none : c.leaf j = none) : gain j = 0 := by
  have := h.fits j
  simp [room, leafL, none] at this; grind

private theorem sumOn_flow (f : Path n → Rat) (g : Nat → Rat) (zero : ∀ j, gain j = 0 → g j = 0)
    (same : ∀ j u, c.leaf j = some u → f ⟨gain j, c.v i, (c.walk i j).tail, u⟩ = g j) :
    sumOn (spineFlow c i gain) f = sumIn 0 (c.p + 2) g := by
  rw [spineFlow, ← sumIn_range]
  induction List.range (c.p + 2) with
  | nil => rfl
  | cons j js ih =>
    rw [List.filterMap_cons, sumOn_cons, ← ih]
    by_cases pos : 0 < gain j
    · obtain ⟨u, hu, _⟩ := lt_leafL.mp (h.big pos)
      simp [pos, hu, same j u hu]
    · simp [pos, zero j (by have := h.fits j; grind), Rat.zero_add]

private theorem sent_eq (u : Fin n) :
    sent (spineFlow c i gain) u = if c.v i = u then sumIn 0 (c.p + 2) gain else 0 := by
  split
  · exact h.sumOn_flow _ _ (fun _ => id) fun _ _ _ => if_pos ‹_›
  · exact (h.sumOn_flow _ (fun _ => 0) (fun _ _ => rfl) fun _ _ _ => if_neg ‹_›).trans
      (sumIn_eq_zero fun _ _ _ => rfl)

private theorem received_eq (u : Fin n) : received (spineFlow c i gain) u =
    sumIn 0 (c.p + 2) fun j => if c.leaf j = some u then gain j else 0 :=
  h.sumOn_flow _ _ (by grind) (by grind)

private theorem received_leaf (hu : c.leaf j = some u) :
    received (spineFlow c i gain) u = gain j := by
  have := h.caterpillar.leaf_le hu
  rw [h.received_eq, sumIn_single j (by omega) (by omega), if_pos hu]
  exact fun m ne => if_neg fun hm => ne (h.caterpillar.leaves_distinct _ _ u hm hu)

private theorem received_other (hu : ∀ j, c.leaf j ≠ some u) :
    received (spineFlow c i gain) u = 0 :=
  (h.received_eq u).trans (sumIn_eq_zero fun j _ _ => if_neg (hu j))

theorem isYFlow (lp : LP G k s) : IsYFlow G s (spineFlow c i gain) := by
  have hc := h.caterpillar
  have bounds := (mem_weakest.mp h.weakest).1.bounds
  have distinct (j) : (c.v i :: (c.walk i j).tail).Nodup := walk_eq_cons ▸ hc.walk_nodup
  have onWalk {j u} (hu : u ∈ (c.walk i j).tail) := mem_walk.mp (List.mem_of_mem_tail hu)
  constructor
  case sent_le =>
    intro u
    rw [h.sent_eq]; split
    · exact ‹c.v i = u› ▸ hc.spine_open i ▸ h.total
    · exact lp.y_nonneg u
  case received_le =>
    intro u
    have := lp.y_le_one u
    by_cases isLeaf : ∃ j, c.leaf j = some u
    · obtain ⟨j, hu⟩ := isLeaf
      have := h.fits j
      rw [room, leafY_of_some hu] at this
      rw [h.received_leaf hu]; grind
    · rw [h.received_other (not_exists.mp isLeaf)]; grind
  case passed_le =>
    intro u
    rw [passed, h.sumOn_flow _ (fun j => ((c.walk i j).tail.count u : Nat) * gain j) (by grind)
      fun _ _ _ => rfl]
    refine Rat.le_trans (sumIn_le fun j _ _ => ?_) h.total
    rw [(List.nodup_cons.mp (distinct j)).2.count]
    split <;> simp [(h.fits j).1]
  all_goals
    intro path mem
    obtain ⟨j, _, pos, w, hw, rfl⟩ := mem_spineFlow.mp mem
  · exact pos
  · exact Nat.le_of_lt (leafL_of_some hw ▸ h.big pos)
  · intro u hu
    obtain ⟨m, lo, hi, rfl⟩ := onWalk hu
    simp only [clamp] at lo hi
    exact lemma_23 hc h.weakest (h.big pos) (by omega) (by omega)
  · intro u hu
    obtain ⟨m, _, _, rfl⟩ := onWalk hu
    exact hc.spine_open m
  · intro other mem
    obtain ⟨j', _, _, w', hw', rfl⟩ := mem_spineFlow.mp mem
    refine ⟨(List.nodup_cons.mp (distinct j)).1, fun hu => ?_⟩
    obtain ⟨m, _, _, eq⟩ := onWalk hu
    exact hc.leaf_off_spine j' m (eq ▸ hw')
  · intro other mem
    obtain ⟨j', _, _, w', hw', rfl⟩ := mem_spineFlow.mp mem
    exact fun eq => hc.leaf_off_spine j' i (hw'.trans (congrArg some eq.symm))

end CanPour

/-- What the chain shift does. A new client at place `m` comes from a spine vertex `e` nearby, and
both lie on the way to a leaf `j` that gains. -/
structure Poured (G : Graph n) (k : Nat) (s t : Assignment n) (c : Caterpillar n) (i : Nat)
    (gain : Nat → Rat) : Prop where
  lp : LP G k t
  source : t.y (c.v i) = 1 - sumIn 0 (c.p + 2) gain
  leafY : ∀ j, c.leafY t j = c.leafY s j + gain j
  same_y : ∀ u, u ≠ c.v i → (∀ j, c.leaf j ≠ some u) → t.y u = s.y u
  support : ∀ {u v}, t.x u v ≠ 0 → s.x u v ≠ 0 ∨ ∃ j m e, 0 < gain j ∧ c.At m u ∧
    c.At e (c.v e) ∧ s.x (c.v e) v ≠ 0 ∧ G.d (c.v e) u ≤ c.delta ∧
    (i ≤ e ∧ e ≤ m ∧ i < m ∧ m ≤ j ∨ j ≤ m ∧ m < i ∧ m ≤ e ∧ e ≤ i)

theorem CanPour.poured (h : CanPour G s c i gain) (hG : Connected G.d) (lp : LP G k s) :
    Poured G k s (chainShift G s (spineFlow c i gain)) c i gain := by
  have hc := h.caterpillar
  have bounds := (mem_weakest.mp h.weakest).1.bounds
  refine ⟨lp.chainShift (h.isYFlow lp), ?_, fun j => ?_, fun u ne noLeaf => ?_, fun {u v} hv => ?_⟩
  · rw [chainShift_y, h.sent_eq, h.received_other (hc.leaf_off_spine · i), hc.spine_open]; grind
  · cases hu : c.leaf j with
    | none => rw [leafY_of_none hu, leafY_of_none hu, h.gain_of_none hu, Rat.add_zero]
    | some u =>
      have := hc.leaf_off_spine j i
      rw [leafY_of_some hu, leafY_of_some hu, chainShift_y, h.sent_eq, h.received_leaf hu]; grind
  · rw [chainShift_y, h.sent_eq, h.received_other noLeaf]; grind
  refine (chainShift_support hv).imp_right fun ⟨path, mem, a, arc, new⟩ => ?_
  obtain ⟨j, _, pos, w, hw, rfl⟩ := mem_spineFlow.mp mem
  have : j ≠ i := by
    rintro rfl
    exact Nat.not_le_of_lt (h.big pos) (hc.leafL_le bounds.1 bounds.2)
  simp only [Path.arcs, ← walk_eq_cons] at arc
  rcases arcs_walk arc with ⟨rfl, rfl⟩ | ⟨e, m, rfl, rfl, order⟩
  · refine ⟨j, j, c.clamp j, pos, .inr hw, at_v (c.clamp_bounds j).1 (c.clamp_bounds j).2,
      by simpa using new, by simpa using hc.leaf_near j u hw, ?_⟩
    simp only [clamp]; omega
  · simp only [clamp] at order
    refine ⟨j, m, e, pos, at_v (by omega) (by omega), at_v (by omega) (by omega), new, ?_, by omega⟩
    simpa using hc.spine_within (m := e) (m' := m) hG 1 (by simp only [clamp]; omega)
      (by simp only [clamp]; omega)

theorem Poured.outside (h : Poured G k s t c i gain) (hu : u ∉ c.vertices) : Untouched s t u :=
  ⟨h.same_y u (fun eq => hu (eq ▸ c.v_mem i)) fun _ eq => hu (leaf_mem eq),
    fun _ hv => (h.support hv).resolve_right fun ⟨_, _, _, _, place, _⟩ => hu place.mem⟩

theorem Poured.radius {r : Nat} (h : Poured G k s t c i gain) (hG : Connected G.d)
    (old : ∀ u ∈ c.vertices, RadiusLe G s u r) (hu : u ∈ c.vertices) :
    RadiusLe G t u (r + c.delta) := fun v hv => by
  rcases h.support hv with hv | ⟨_, _, e, _, _, _, new, near, _⟩
  · exact Nat.le_add_right_of_le (old u hu v hv)
  · have := (old _ (c.v_mem e)).from hG u new; omega

theorem Poured.spine_open (h : Poured G k s t c i gain) (hc : IsCaterpillar G s c)
    (hi : 1 ≤ i ∧ i ≤ c.p) (lo : 1 ≤ j) (hj : j ≤ c.p) (ne : j ≠ i) : t.y (c.v j) = 1 :=
  (h.same_y _ (fun eq => ne (hc.spine_distinct _ _ lo hj hi.1 hi.2 eq))
    (hc.leaf_off_spine · j)).trans (hc.spine_open j)

end CapCenter
