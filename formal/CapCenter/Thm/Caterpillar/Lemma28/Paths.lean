import CapCenter.Thm.Caterpillar.Lemma28.Extend
import CapCenter.Thm.Caterpillar.Walk

/-!
# From transfers between indices to paths in the graph
-/

namespace CapCenter.RoundingFlow

variable {n : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n} {T : List Transfer}

theorem mem_leavesOf (h : IsCaterpillar G s c) {l : Leaf} :
    l ∈ leavesOf G s c ↔ ∃ i u, c.leaf i = some u ∧ ⟨i, s.y u, G.L u⟩ = l := by
  simp only [leavesOf, List.mem_filterMap, List.mem_range, Option.map_eq_some_iff]
  exact exists_congr fun i =>
    ⟨fun h => h.2, fun ⟨u, hu, eq⟩ => ⟨Nat.lt_succ_of_le (h.leaf_le hu), u, hu, eq⟩⟩

theorem rounds_leavesOf (h : IsCaterpillar G s c) :
    Rounds (leavesOf G s c) (transfers [] (leavesOf G s c)) := by
  refine rounds_transfers (rest := []) ⟨?_, fun l hl => ?_⟩ (by decide) ?_
  · refine List.pairwise_lt_range.filterMap _ fun i j lt a ha b hb => ?_
    obtain ⟨_, _, rfl⟩ := Option.map_eq_some_iff.mp ha
    obtain ⟨_, _, rfl⟩ := Option.map_eq_some_iff.mp hb
    exact lt
  · obtain ⟨i, u, hu, rfl⟩ := (mem_leavesOf h).mp hl
    exact h.leaf_fractional i u hu
  · have : sumOn (leavesOf G s c) (·.y) = sumOn (List.range (c.p + 2)) (c.leafY s) := by
      unfold leavesOf
      induction List.range (c.p + 2) with
      | nil => rfl
      | cons i l ih => cases eq : c.leaf i <;> simp [eq, ih, Caterpillar.leafY, Rat.zero_add]
    exact h.whole.imp fun _ => this.trans

section
variable (h : IsCaterpillar G s c) (r : Rounds (leavesOf G s c) T) {t : Transfer}
include h r

theorem Rounds.path_ends (ht : t ∈ T) :
    c.leaf t.source = some (t.path c).source ∧ c.leaf t.sink = some (t.path c).sink ∧
    G.L (t.path c).source ≤ G.L (t.path c).sink := by
  obtain ⟨a, ha, b, hb, ea, eb, le⟩ := r.ends t ht
  obtain ⟨i, u, hu, rfl⟩ := (mem_leavesOf h).mp ha
  obtain ⟨j, w, hw, rfl⟩ := (mem_leavesOf h).mp hb
  simpa [Transfer.path, ← ea, ← eb, hu, hw] using le

theorem Rounds.path_inner (ht : t ∈ T) {u : Fin n} (hu : u ∈ (t.path c).inner) :
    ∃ m, 1 ≤ m ∧ m ≤ c.p ∧ c.v m = u ∧ Spans m t.source t.sink := by
  obtain ⟨m, lo, hi, eq⟩ := Caterpillar.mem_walk.mp hu
  have := h.leaf_le (r.path_ends h ht).1
  have := h.leaf_le (r.path_ends h ht).2.1
  have := r.source_ne_sink ht ht
  have := c.p_pos
  simp only [Caterpillar.clamp] at lo hi
  exact ⟨m, by omega, by omega, eq, by omega⟩

/-- An arc leaves the source, enters the sink, or is a step along the spine towards the sink. -/
theorem Rounds.path_arcs (ht : t ∈ T) {a b : Fin n} (arc : (a, b) ∈ (t.path c).arcs) :
    c.leaf t.source = some a ∧ b = c.v t.source ∨ a = c.v t.sink ∧ c.leaf t.sink = some b ∨
    ∃ m, 1 ≤ m ∧ m < c.p ∧ (a = c.v m ∧ b = c.v (m + 1) ∧ t.source ≤ m ∧ m < t.sink ∨
      a = c.v (m + 1) ∧ b = c.v m ∧ t.sink ≤ m ∧ m < t.source) := by
  have ⟨source, sink, _⟩ := r.path_ends h ht
  have split : (t.path c).arcs = ((t.path c).source, c.v t.source) ::
      (c.walk t.source t.sink).zip ((c.walk t.source t.sink).tail ++ [(t.path c).sink]) := by
    rw [Path.arcs, show (t.path c).inner = _ from Caterpillar.walk_eq_cons, List.cons_append,
      List.zip_cons_cons, ← Caterpillar.walk_eq_cons]
  rcases List.mem_cons.mp (split ▸ arc) with first | arc
  · obtain ⟨rfl, rfl⟩ := Prod.mk.inj first
    exact .inl ⟨source, rfl⟩
  have := c.p_pos
  obtain ⟨rfl, rfl⟩ | ⟨m, m', rfl, rfl, ⟨lo, rfl, hi⟩ | ⟨lo, rfl, hi⟩⟩ := Caterpillar.arcs_walk arc
  · exact .inr (.inl ⟨rfl, sink⟩)
  · simp only [Caterpillar.clamp] at lo hi
    exact .inr (.inr ⟨m, by omega, by omega, .inl ⟨rfl, rfl, by omega⟩⟩)
  · simp only [Caterpillar.clamp] at lo hi
    exact .inr (.inr ⟨m', by omega, by omega, .inr ⟨rfl, rfl, by omega⟩⟩)

theorem Rounds.at_leaf {i : Nat} {u : Fin n} (hu : c.leaf i = some u) :
    sent (T.map (·.path c)) u = outflow T i ∧ received (T.map (·.path c)) u = inflow T i := by
  simp only [sent, received, sumOn_map]
  constructor <;> refine sumOn_congr fun t ht => ?_ <;> have ⟨source, sink, _⟩ := r.path_ends h ht
  · have : (t.path c).source = u ↔ t.source = i :=
      ⟨fun eq => h.leaves_distinct _ _ u (eq ▸ source) hu, by grind⟩
    have : (t.path c).amount = t.amount := rfl
    grind
  · have : (t.path c).sink = u ↔ t.sink = i :=
      ⟨fun eq => h.leaves_distinct _ _ u (eq ▸ sink) hu, by grind⟩
    have : (t.path c).amount = t.amount := rfl
    grind

theorem Rounds.passed_le (u : Fin n) : passed (T.map (·.path c)) u ≤ 1 := by
  obtain ⟨m, only⟩ : ∃ m, ∀ t ∈ T, u ∈ (t.path c).inner → Spans m t.source t.sink := by
    by_cases on : ∃ m, 1 ≤ m ∧ m ≤ c.p ∧ c.v m = u
    · obtain ⟨m, lo, hi, rfl⟩ := on
      refine ⟨m, fun t ht hu => ?_⟩
      obtain ⟨m', lo', hi', eq, spans⟩ := r.path_inner h ht hu
      exact h.spine_distinct m' m lo' hi' lo hi eq ▸ spans
    · refine ⟨0, fun t ht hu => ?_⟩
      obtain ⟨m, lo, hi, eq, _⟩ := r.path_inner h ht hu
      exact (on ⟨m, lo, hi, eq⟩).elim
  refine Rat.le_trans ?_ (r.load m)
  rw [passed, sumOn_map]
  refine sumOn_le fun t ht => ?_
  rw [show (t.path c).inner.count u = _ from h.walk_nodup.count]
  split
  · rw [if_pos (only t ht ‹_›)]; simp [Transfer.path]
  · have := Rat.le_of_lt (r.positive t ht)
    split <;> simp [this]

open Classical in
/-- Rises along each edge of the spine in the one direction in which the edge is used. -/
private noncomputable def height (T : List Transfer) : Nat → Int
  | 0 => 0
  | m + 1 => if ∃ t ∈ T, t.source ≤ m ∧ m < t.sink then height T m + 1 else height T m - 1

theorem Rounds.acyclic : Acyclic (T.map (·.path c)) := by
  -- Sources lie below the whole spine, and sinks above it.
  let Below (a b : Fin n) : Prop :=
    (∀ t ∈ T, c.leaf t.sink ≠ some a ∧ c.leaf t.source ≠ some b) ∧
    (a ∈ c.spine ∨ ∃ t ∈ T, c.leaf t.source = some a) ∧
    ∀ i j, 1 ≤ i → i ≤ c.p → 1 ≤ j → j ≤ c.p → c.v i = a → c.v j = b → height T i < height T j
  have off := h.leaf_off_spine
  have on i : c.v i ∈ c.spine := List.getElem_mem _
  have step a b (arc : ∃ p ∈ T.map (·.path c), (a, b) ∈ p.arcs) : Below a b := by
    obtain ⟨_, hp, arc⟩ := arc
    obtain ⟨t, ht, rfl⟩ := List.mem_map.mp hp
    obtain ⟨ha, rfl⟩ | ⟨rfl, hb⟩ | ⟨m, _, _, ⟨rfl, rfl, way⟩ | ⟨rfl, rfl, way⟩⟩ := r.path_arcs h ht arc
    · exact ⟨fun t' ht' => ⟨fun eq => r.source_ne_sink ht ht' (h.leaves_distinct _ _ _ ha eq), off _ _⟩,
        .inr ⟨t, ht, ha⟩, fun i _ _ _ _ _ eq => (off _ i (eq ▸ ha)).elim⟩
    · exact ⟨fun t' ht' => ⟨off _ _, fun eq => r.source_ne_sink ht' ht (h.leaves_distinct _ _ _ eq hb)⟩,
        .inl (on _), fun _ j _ _ _ _ _ eq => (off _ j (eq ▸ hb)).elim⟩
    all_goals
      refine ⟨fun _ _ => ⟨off _ _, off _ _⟩, .inl (on _), fun i j _ _ _ _ ei ej => ?_⟩
      rw [h.spine_distinct i _ ‹_› ‹_› (by omega) (by omega) ei,
        h.spine_distinct j _ ‹_› ‹_› (by omega) (by omega) ej, height]
    · rw [if_pos ⟨t, ht, way⟩]; omega
    · rw [if_neg fun ⟨t', ht', way'⟩ => r.one_way t' ht' t ht m ⟨way'.1, way'.2, way⟩]; omega
  have between {a b e} (ab : Below a b) (be : Below b e) : ∃ m, 1 ≤ m ∧ m ≤ c.p ∧ c.v m = b :=
    Caterpillar.mem_spine.mp (be.2.1.resolve_right fun ⟨t, ht, eq⟩ => (ab.1 t ht).2 eq)
  have below {a b} (way : Relation.TransGen (fun a b => ∃ p ∈ T.map (·.path c), (a, b) ∈ p.arcs) a b) :
      Below a b := by
    induction way with
    | single arc => exact step _ _ arc
    | tail _ arc first =>
      have second := step _ _ arc
      obtain ⟨m, lo, hi, eq⟩ := between first second
      exact ⟨fun t ht => ⟨(first.1 t ht).1, (second.1 t ht).2⟩, first.2.1, fun i j a b c d ei ej =>
        Int.lt_trans (first.2.2 i m a b lo hi ei eq) (second.2.2 m j lo hi c d eq ej)⟩
  intro u cycle
  obtain ⟨m, lo, hi, eq⟩ := between (below cycle) (below cycle)
  exact Int.lt_irrefl _ ((below cycle).2.2 m m lo hi lo hi eq eq)

end

end CapCenter.RoundingFlow
