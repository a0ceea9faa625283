import CapCenter.Thm.Caterpillar.Lemma28.Meet

/-!
# What each call of Lemma 28's recursion returns
-/

namespace CapCenter.RoundingFlow

/-- The way from index `a` to index `b` passes index `m`. -/
abbrev Spans (m a b : Nat) : Prop := a ≤ m ∧ m ≤ b ∨ b ≤ m ∧ m ≤ a

noncomputable abbrev outflow (T : List Transfer) (j : Nat) : Rat := mass T fun a _ => a = j

noncomputable abbrev inflow (T : List Transfer) (j : Nat) : Rat := mass T fun _ b => b = j

/-- The transfers empty or fill each leaf. The paper leaves `load` and `one_way` unproved. -/
structure Rounds (leaves : List Leaf) (T : List Transfer) : Prop where
  positive : ∀ t ∈ T, 0 < t.amount
  ends : ∀ t ∈ T, ∃ a ∈ leaves, ∃ b ∈ leaves,
    a.index = t.source ∧ b.index = t.sink ∧ a.capacity ≤ b.capacity
  settled : ∀ l ∈ leaves, outflow T l.index = l.y ∧ inflow T l.index = 0 ∨
    outflow T l.index = 0 ∧ inflow T l.index = 1 - l.y
  load : ∀ m, mass T (Spans m) ≤ 1
  one_way : ∀ t ∈ T, ∀ t' ∈ T, ∀ m, ¬ (t.source ≤ m ∧ m < t.sink ∧ t'.sink ≤ m ∧ m < t'.source)

/-- Fractional leaves, by rising index. -/
structure Row (leaves : List Leaf) : Prop where
  sorted : leaves.Pairwise (·.index < ·.index)
  fractional : ∀ l ∈ leaves, 0 < l.y ∧ l.y < 1

variable {leaves more : List Leaf} {l but : Leaf} {T : List Transfer}

theorem Row.left (h : Row (leaves ++ more)) : Row leaves :=
  ⟨(List.pairwise_append.mp h.sorted).1, fun l hl => h.fractional l (by simp [hl])⟩

theorem Row.right (h : Row (leaves ++ more)) : Row more :=
  ⟨(List.pairwise_append.mp h.sorted).2.1, fun l hl => h.fractional l (by simp [hl])⟩

theorem Row.lt (h : Row (leaves ++ more)) : ∀ a ∈ leaves, ∀ b ∈ more, a.index < b.index :=
  (List.pairwise_append.mp h.sorted).2.2

theorem Row.inj (h : Row leaves) {a b : Leaf} (ha : a ∈ leaves) (hb : b ∈ leaves)
    (eq : a.index = b.index) : a = b := by
  have sorted := h.sorted
  clear h
  induction sorted <;> grind

theorem Row.nodup (h : Row leaves) : leaves.Nodup := h.sorted.imp (by grind)

theorem Rounds.bound {i : Nat} (h : Rounds leaves T) (bound : ∀ l ∈ leaves, i ≤ l.index) :
    ∀ t ∈ T, i ≤ t.source ∧ i ≤ t.sink := fun t ht => by
  obtain ⟨a, ha, b, hb, ea, eb, _⟩ := h.ends t ht
  exact ⟨ea ▸ bound a ha, eb ▸ bound b hb⟩

/-- No leaf both sends and receives. -/
theorem Rounds.source_ne_sink (h : Rounds leaves T) {t t' : Transfer} (ht : t ∈ T) (ht' : t' ∈ T) :
    t.source ≠ t'.sink := fun eq => by
  obtain ⟨a, ha, _, _, ea, _⟩ := h.ends t ht
  have : 0 < outflow T a.index := mass_pos h.positive ht ea.symm
  have : 0 < inflow T a.index := mass_pos h.positive ht' (ea.trans eq).symm
  have := h.settled a ha
  grind

theorem largest_spec (h : leaves ≠ []) :
    largest leaves ∈ leaves ∧ ∀ l ∈ leaves, l.capacity ≤ (largest leaves).capacity := by
  rw [largest, dif_neg h]
  exact ⟨List.maxOn_mem, fun l hl => List.le_apply_maxOn_of_mem hl⟩

theorem mem_emptying {j : Nat} (h : j ∈ (emptying leaves but).map (·.1)) :
    ∃ l ∈ leaves, l.index = j := by
  simp [emptying] at h; grind

theorem Row.emptying_pos (h : Row leaves) : ∀ q ∈ emptying leaves but, 0 < q.2 := fun q hq => by
  obtain ⟨l, hl, rfl⟩ := List.mem_map.mp hq
  exact (h.fractional l (List.mem_filter.mp hl).1).1

theorem quota_emptying_zero {Q : Nat → Prop} (h : ∀ l ∈ leaves, ¬ Q l.index) :
    quota (emptying leaves but) Q = 0 := quota_eq_zero fun q hq => by
  obtain ⟨l, hl, rfl⟩ := List.mem_map.mp hq
  exact h l (List.mem_filter.mp hl).1

theorem Row.quota_emptying (h : Row leaves) (hl : l ∈ leaves) :
    quota (emptying leaves but) (· = l.index) = if l.index = but.index then 0 else l.y := by
  rw [quota, emptying, sumOn_map, sumOn_filter, sumOn_single h.nodup hl]
  · grind
  · intro b hb _; have := h.inj hb hl; grind

theorem Row.total_emptying (h : Row leaves) (hb : but ∈ leaves) :
    sumOn (emptying leaves but) (·.2) = sumOn leaves (·.y) - but.y := by
  have : sumOn leaves (fun l => if l.index = but.index then l.y else 0) = but.y := by
    rw [sumOn_single h.nodup hb fun b mem _ => by have := h.inj mem hb; grind]; simp
  rw [emptying, sumOn_map, sumOn_filter, ← this, ← sumOn_sub]
  exact sumOn_congr (by grind)

/-- The case α = 1: the largest leaf of X takes the rest of X. -/
theorem Rounds.whole {later : List Transfer} {sink : Leaf} (h : Rounds more later)
    (row : Row (leaves ++ more)) (one : sumOn leaves (·.y) = 1) (mem : sink ∈ leaves)
    (top : ∀ l ∈ leaves, l.capacity ≤ sink.capacity) :
    Rounds (leaves ++ more) (later ++ meet (emptying leaves sink) [filling sink]) := by
  have fs := row.left.fractional sink mem
  have M := meets_meet (D := [filling sink]) (row.left.emptying_pos (but := sink))
    (by simp [filling]; grind) (by simp [row.left.total_emptying mem, one, filling]; grind)
  generalize meet _ _ = new at M
  have new_ends t (ht : t ∈ new) : (∃ l ∈ leaves, l.index = t.source) ∧ t.sink = sink.index :=
    ⟨mem_emptying (M.ends t ht).1, by simpa [filling] using (M.ends t ht).2⟩
  have beyond l (hl : l ∈ leaves) := h.bound (i := l.index + 1) (row.lt l hl)
  refine ⟨List.forall_mem_append.mpr ⟨h.positive, M.positive⟩,
    List.forall_mem_append.mpr ⟨fun t ht => ?_, fun t ht => ?_⟩,
    List.forall_mem_append.mpr ⟨fun l hl => ?_, fun l hl => ?_⟩, fun m => ?_, ?_⟩
  · obtain ⟨a, ha, b, hb, spec⟩ := h.ends t ht
    exact ⟨a, by simp [ha], b, by simp [hb], spec⟩
  · obtain ⟨⟨a, ha, ea⟩, eb⟩ := new_ends t ht
    exact ⟨a, by simp [ha], sink, by simp [mem], ea, eb.symm, top a ha⟩
  · have := beyond l hl
    have := row.left.inj hl mem
    simp only [outflow, inflow, mass_append, M.sources (· = l.index), M.sinks (· = l.index),
      row.left.quota_emptying hl, quota_cons, quota_nil, filling]
    rw [mass_eq_zero (by grind), mass_eq_zero (by grind)]; grind
  · have := fun a ha => row.lt a ha l hl
    simp only [outflow, inflow, mass_append]
    rw [mass_eq_zero (T := new) (by grind), mass_eq_zero (T := new) (by grind)]
    simpa [Rat.add_zero] using h.settled l hl
  · rw [mass_append]
    by_cases inside : ∃ l ∈ leaves, m ≤ l.index
    · have : mass new (Spans m) ≤ _ := mass_le (P' := fun _ _ => True) M.positive (by simp)
      rw [M.sinks fun _ => True, quota_true] at this
      obtain ⟨l, hl, _⟩ := inside
      have := beyond l hl
      rw [mass_eq_zero (T := later) (by grind)]
      simp only [filling, sumOn_cons, sumOn_nil] at *; grind
    · rw [mass_eq_zero (T := new) (by grind), Rat.add_zero]; exact h.load m
  · intro t ht t' ht' m
    rcases List.mem_append.mp ht with ht | ht <;> rcases List.mem_append.mp ht' with ht' | ht'
    · exact h.one_way t ht t' ht' m
    · obtain ⟨⟨a, ha, _⟩, _⟩ := new_ends t' ht'
      have := beyond a ha t ht; omega
    · have := new_ends t ht
      have := beyond sink mem t' ht'; omega
    · have := (new_ends t ht).2
      have := (new_ends t' ht').2; omega

end CapCenter.RoundingFlow
