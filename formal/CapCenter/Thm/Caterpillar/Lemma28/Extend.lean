import CapCenter.Thm.Caterpillar.Lemma28.Rounds

/-!
# The three cases of Lemma 28 with α > 1
-/

namespace CapCenter.RoundingFlow

/-- X is `rest` and `last`, and `later` rounds the excess with the leaves after X. -/
structure Call (rest : List Leaf) (last : Leaf) (more : List Leaf) (later : List Transfer) :
    Prop where
  row : Row (rest ++ last :: more)
  short : sumOn rest (·.y) < 1
  over : 0 < excess rest last
  rounds : Rounds (carried rest last :: more) later

namespace Call

variable {rest more : List Leaf} {last : Leaf} {later : List Transfer} (h : Call rest last more later)
include h

private theorem last_fractional : 0 < last.y ∧ last.y < 1 := h.row.fractional last (by simp)

private theorem before : ∀ l ∈ rest, l.index < last.index := fun l hl => h.row.lt l hl last (by simp)

private theorem after : ∀ l ∈ more, last.index < l.index :=
  fun _ => List.rel_of_pairwise_cons h.row.right.sorted

private theorem beyond : ∀ t ∈ later, last.index ≤ t.source ∧ last.index ≤ t.sink :=
  h.rounds.bound (List.forall_mem_cons.mpr ⟨Nat.le_refl _, fun l hl => Nat.le_of_lt (h.after l hl)⟩)

private theorem largest : largest rest ∈ rest ∧ ∀ l ∈ rest, l.capacity ≤ (largest rest).capacity :=
  largest_spec fun eq => by
    have := h.over
    have := h.last_fractional
    simp only [excess, eq, sumOn_nil] at *; grind

/-- A transfer of the recursive call, with its ends among the true leaves. -/
private theorem ends {t : Transfer} (ht : t ∈ later) :
    ∃ a ∈ last :: more, ∃ b ∈ last :: more, a.index = t.source ∧ b.index = t.sink ∧
      (if t.source = last.index then min last.capacity (RoundingFlow.largest rest).capacity else a.capacity) ≤
      if t.sink = last.index then min last.capacity (RoundingFlow.largest rest).capacity else b.capacity := by
  have real l (hl : l ∈ carried rest last :: more) : ∃ a ∈ last :: more, a.index = l.index ∧
      l.capacity = if l.index = last.index then (carried rest last).capacity else a.capacity := by
    rcases List.mem_cons.mp hl with rfl | hl
    · exact ⟨last, by simp [carried]⟩
    · exact ⟨l, by simp [hl], rfl, (if_neg (Nat.ne_of_gt (h.after l hl))).symm⟩
  obtain ⟨a, ha, b, hb, ea, eb, le⟩ := h.rounds.ends t ht
  obtain ⟨a', ha', ia, ca⟩ := real a ha
  obtain ⟨b', hb', ib, cb⟩ := real b hb
  rw [ca, cb, ea, eb] at le
  exact ⟨a', ha', b', hb', ia.trans ea, ib.trans eb, le⟩

private theorem outflow_excess (none : ∀ t ∈ later, t.sink ≠ last.index) :
    outflow later last.index = excess rest last ∧ inflow later last.index = 0 := by
  have : inflow later last.index = 0 := mass_eq_zero none
  have := h.rounds.settled _ List.mem_cons_self
  have := h.short
  have := h.last_fractional
  simp only [carried, excess] at *; grind

/-- i₀ < i, and the excess is a source. -/
theorem sends_both_ways (none : ∀ t ∈ later, t.sink ≠ last.index)
    (small : last.capacity ≤ (RoundingFlow.largest rest).capacity) :
    Rounds (rest ++ last :: more) (later ++ meet
      (emptying rest (RoundingFlow.largest rest) ++ [(last.index, last.y - excess rest last)])
      [filling (RoundingFlow.largest rest)]) := by
  have ⟨mem, top⟩ := h.largest
  have ends := @h.ends
  generalize RoundingFlow.largest rest = sink at *
  have row := h.row.left
  have fs := row.fractional sink mem
  have before := h.before
  have beyond := h.beyond
  have sink_lt := before sink mem
  have ⟨out_last, in_last⟩ := h.outflow_excess none
  have M := meets_meet (S := emptying rest sink ++ [(last.index, last.y - excess rest last)])
    (D := [filling sink])
    (List.forall_mem_append.mpr ⟨row.emptying_pos, by have := h.short; simp [excess]; grind⟩)
    (by simp [filling]; grind) (by simp [row.total_emptying mem, filling, excess]; grind)
  generalize meet _ _ = new at M
  have new_ends t (ht : t ∈ new) :
      ((∃ l ∈ rest, l.index = t.source) ∨ t.source = last.index) ∧ t.sink = sink.index := by
    have ⟨source, sink⟩ := M.ends t ht
    rw [List.map_append, List.mem_append] at source
    exact ⟨source.imp mem_emptying (by simp), by simpa [filling] using sink⟩
  have new_le t (ht : t ∈ new) : t.source ≤ last.index ∧ t.sink = sink.index := by
    have := new_ends t ht; grind
  have new_last : outflow new last.index = last.y - excess rest last := by
    rw [outflow, M.sources (· = last.index), quota_append, quota_emptying_zero (by grind)]
    simp [quota_cons, Rat.add_zero, Rat.zero_add]
  refine ⟨List.forall_mem_append.mpr ⟨h.rounds.positive, M.positive⟩,
    List.forall_mem_append.mpr ⟨fun t ht => ?_, fun t ht => ?_⟩,
    List.forall_mem_append.mpr ⟨fun l hl => ?_, List.forall_mem_cons.mpr ⟨?_, fun l hl => ?_⟩⟩,
    fun m => ?_, fun t ht t' ht' m => ?_⟩
  · obtain ⟨a, ha, b, hb, ea, eb, le⟩ := ends ht
    refine ⟨a, List.mem_append_right _ ha, b, List.mem_append_right _ hb, ea, eb, ?_⟩
    rw [if_neg (none t ht)] at le
    split at le
    · rw [h.row.right.inj ha List.mem_cons_self (by omega)]; omega
    · exact le
  · obtain ⟨⟨a, ha, ea⟩ | ea, eb⟩ := new_ends t ht
    · exact ⟨a, by simp [ha], sink, by simp [mem], ea, eb.symm, top a ha⟩
    · exact ⟨last, by simp, sink, by simp [mem], ea.symm, eb.symm, small⟩
  · have := before l hl
    have := row.inj hl mem
    simp only [outflow, inflow, mass_append, M.sources (· = l.index), M.sinks (· = l.index),
      quota_append, row.quota_emptying hl, quota_cons, quota_nil, filling]
    rw [mass_eq_zero fun t ht => by have := beyond t ht; omega,
      mass_eq_zero fun t ht => by have := beyond t ht; omega]
    clear ends new_ends; grind
  · have : inflow new last.index = 0 := mass_eq_zero fun t ht => by have := new_le t ht; omega
    simp only [outflow, inflow, mass_append] at this new_last out_last in_last ⊢
    rw [this, new_last, out_last, in_last]; exact .inl (by clear ends new_ends; grind)
  · have := h.after l hl
    simp only [outflow, inflow, mass_append]
    rw [mass_eq_zero (T := new) fun t ht => by have := new_le t ht; omega,
      mass_eq_zero (T := new) fun t ht => by have := new_le t ht; omega]
    simpa [Rat.add_zero] using h.rounds.settled l (by simp [hl])
  · clear ends new_ends
    rw [mass_append]
    rcases Nat.lt_trichotomy m last.index with left | rfl | right
    · have : mass new (Spans m) ≤ _ := mass_le (P' := fun _ _ => True) M.positive (by simp)
      rw [M.sinks fun _ => True, quota_true] at this
      rw [mass_eq_zero (T := later) fun t ht => by have := beyond t ht; omega]
      simp only [filling, sumOn_cons, sumOn_nil] at this; grind
    · have : mass new (Spans last.index) ≤ outflow new last.index :=
        mass_le M.positive fun t ht => by have := new_le t ht; omega
      have : mass later (Spans last.index) ≤ outflow later last.index :=
        mass_le h.rounds.positive fun t ht => by have := beyond t ht; have := none t ht; omega
      have := h.last_fractional
      grind
    · rw [mass_eq_zero (T := new) fun t ht => by have := new_le t ht; omega, Rat.add_zero]
      exact h.rounds.load m
  · rcases List.mem_append.mp ht with ht | ht <;> rcases List.mem_append.mp ht' with ht' | ht'
    · exact h.rounds.one_way t ht t' ht' m
    · have := beyond t ht; have := new_le t' ht'; omega
    · have := beyond t' ht'; have := new_le t ht; omega
    · have := new_le t ht; have := new_le t' ht'; omega

/-- i₀ = i, and the excess is a source. -/
theorem takes_over (none : ∀ t ∈ later, t.sink ≠ last.index)
    (large : (RoundingFlow.largest rest).capacity < last.capacity) :
    Rounds (rest ++ last :: more) (later.filter (·.source ≠ last.index) ++ meet (emptying rest last)
      (((later.filter (·.source = last.index)).map fun t => (t.sink, t.amount)) ++ [filling last])) := by
  have parts P := mass_partition (T := later) (P := P) (·.source = last.index)
  have kept_mem t : t ∈ later.filter (·.source ≠ last.index) ↔ t ∈ later ∧ t.source ≠ last.index := by
    simp
  have old_mem t : t ∈ later.filter (·.source = last.index) ↔ t ∈ later ∧ t.source = last.index := by
    simp
  simp only [← decide_not] at parts
  generalize later.filter (·.source ≠ last.index) = kept at *
  generalize later.filter (·.source = last.index) = old at *
  have row := h.row.left
  have fl := h.last_fractional
  have before := h.before
  have kept_gt t (ht : t ∈ kept) : last.index < t.source ∧ last.index < t.sink := by
    have ⟨ht, _⟩ := (kept_mem t).mp ht
    have := h.beyond t ht; have := none t ht; omega
  have old_gt t (ht : t ∈ old) : t.source = last.index ∧ last.index < t.sink := by
    have ⟨ht, _⟩ := (old_mem t).mp ht
    have := h.beyond t ht; have := none t ht; omega
  have old_pos t (ht : t ∈ old) := h.rounds.positive t ((old_mem t).mp ht).1
  have old_total : mass old (fun _ _ => True) = excess rest last := by
    rw [← (h.outflow_excess none).1, outflow, parts,
      mass_eq_zero (T := kept) fun t ht => ((kept_mem t).mp ht).2, Rat.add_zero]
    exact mass_congr fun t ht => by simp [old_gt t ht]
  have total : sumOn (emptying rest last) (·.2) = sumOn rest (·.y) := by
    rw [emptying, List.filter_eq_self.mpr fun l hl => decide_eq_true (Nat.ne_of_lt (before l hl)),
      sumOn_map]
  have M := meets_meet (D := (old.map fun t => (t.sink, t.amount)) ++ [filling last])
    (row.emptying_pos (but := last))
    (List.forall_mem_append.mpr ⟨List.forall_mem_map.mpr old_pos, by simp [filling]; grind⟩)
    (by rw [total, sumOn_append, ← quota_true, quota_sinks, old_total]; simp [filling, excess]; grind)
  generalize meet _ _ = new at M
  have new_ends t (ht : t ∈ new) :
      (∃ l ∈ rest, l.index = t.source) ∧ ((∃ t' ∈ old, t'.sink = t.sink) ∨ t.sink = last.index) :=
    ⟨mem_emptying (M.ends t ht).1, by simpa [filling] using (M.ends t ht).2⟩
  have new_le t (ht : t ∈ new) : t.source < last.index ∧ last.index ≤ t.sink := by
    obtain ⟨⟨l, hl, _⟩, ⟨t', ht', _⟩ | _⟩ := new_ends t ht <;> have := before l hl
    · have := old_gt t' ht'; omega
    · omega
  have new_sinks (Q : Nat → Prop) [DecidablePred Q] : mass new (fun _ b => Q b) =
      mass old (fun _ b => Q b) + if Q last.index then 1 - last.y else 0 := by
    rw [M.sinks, quota_append, quota_sinks, quota_cons, quota_nil, Rat.add_zero]; rfl
  refine ⟨List.forall_mem_append.mpr ⟨fun t ht => h.rounds.positive t ((kept_mem t).mp ht).1, M.positive⟩,
    List.forall_mem_append.mpr ⟨fun t ht => ?_, fun t ht => ?_⟩,
    List.forall_mem_append.mpr ⟨fun l hl => .inl ?_, List.forall_mem_cons.mpr ⟨.inr ?_, fun l hl => ?_⟩⟩,
    fun m => ?_, fun t ht t' ht' m => ?_⟩
  · have ⟨ht, ne⟩ := (kept_mem t).mp ht
    obtain ⟨a, ha, b, hb, ea, eb, le⟩ := h.ends ht
    rw [if_neg (none t ht), if_neg ne] at le
    exact ⟨a, List.mem_append_right _ ha, b, List.mem_append_right _ hb, ea, eb, le⟩
  · obtain ⟨⟨a, ha, ea⟩, ⟨t', ht', same⟩ | eb⟩ := new_ends t ht <;> have := h.largest.2 a ha
    · have ⟨ht', eq⟩ := (old_mem t').mp ht'
      obtain ⟨_, _, b, hb, _, eb, le⟩ := h.ends ht'
      rw [if_neg (none t' ht'), if_pos eq] at le
      exact ⟨a, by simp [ha], b, List.mem_append_right _ hb, ea, eb.trans same, by omega⟩
    · exact ⟨a, by simp [ha], last, by simp, ea, eb.symm, by omega⟩
  · have := before l hl
    simp only [outflow, inflow, mass_append, M.sources (· = l.index), row.quota_emptying hl]
    rw [mass_eq_zero fun t ht => by have := kept_gt t ht; omega,
      mass_eq_zero fun t ht => by have := kept_gt t ht; omega,
      mass_eq_zero fun t ht => by have := new_le t ht; omega, if_neg (by omega)]
    simp [Rat.zero_add]
  · simp only [outflow, inflow, mass_append, new_sinks (· = last.index)]
    rw [mass_eq_zero fun t ht => by have := kept_gt t ht; omega,
      mass_eq_zero fun t ht => by have := new_le t ht; omega,
      mass_eq_zero fun t ht => by have := kept_gt t ht; omega,
      mass_eq_zero fun t ht => by have := old_gt t ht; omega]
    simp [Rat.zero_add]
  · have gt := h.after l hl
    have settled := h.rounds.settled l (by simp [hl])
    simp only [outflow, inflow, mass_append, new_sinks (· = l.index), parts] at settled ⊢
    rw [mass_eq_zero (T := old) fun t ht => by have := old_gt t ht; omega] at settled
    rw [mass_eq_zero (T := new) fun t ht => by have := new_le t ht; omega, if_neg (by omega)]
    simpa only [Rat.add_zero, Rat.add_comm, Rat.zero_add] using settled
  · rw [mass_append]
    by_cases left : m ≤ last.index
    · have : mass new (Spans m) ≤ _ := mass_le (P' := fun _ _ => True) M.positive (by simp)
      rw [M.sources fun _ => True, quota_true, total] at this
      rw [mass_eq_zero fun t ht => by have := kept_gt t ht; omega, Rat.zero_add]
      exact Rat.le_trans this (Rat.le_of_lt h.short)
    · rw [mass_congr (T := new) (P' := fun _ b => m ≤ b) fun t ht => by have := new_le t ht; omega,
        new_sinks (m ≤ ·), if_neg left, Rat.add_zero, Rat.add_comm,
        mass_congr (T := old) (P' := Spans m) fun t ht => by have := old_gt t ht; omega, ← parts]
      exact h.rounds.load m
  · rcases List.mem_append.mp ht' with ht' | ht'
    · have gt := kept_gt t' ht'
      have ht' := ((kept_mem t').mp ht').1
      rcases List.mem_append.mp ht with ht | ht
      · exact h.rounds.one_way t ((kept_mem t).mp ht).1 t' ht' m
      · obtain ⟨_, ⟨o, ho, _⟩ | _⟩ := new_ends t ht
        · have := old_gt o ho
          have := h.rounds.one_way o ((old_mem o).mp ho).1 t' ht' m; omega
        · omega
    · have := new_le t' ht'; omega

/-- The excess is a sink. With v′_{i₁} for v′_{i₀}, the case i₀ = i is the same as i₀ < i. -/
theorem reroutes (some : ∃ t ∈ later, t.sink = last.index) :
    Rounds (rest ++ last :: more) (later.filter (·.sink ≠ last.index) ++ meet
      (((later.filter (·.sink = last.index)).map fun t => (t.source, t.amount)) ++
        emptying rest (RoundingFlow.largest rest))
      [filling last, filling (RoundingFlow.largest rest)]) := by
  have parts P := mass_partition (T := later) (P := P) (·.sink = last.index)
  have kept_mem t : t ∈ later.filter (·.sink ≠ last.index) ↔ t ∈ later ∧ t.sink ≠ last.index := by
    simp
  have old_mem t : t ∈ later.filter (·.sink = last.index) ↔ t ∈ later ∧ t.sink = last.index := by
    simp
  simp only [← decide_not] at parts
  generalize later.filter (·.sink ≠ last.index) = kept at *
  generalize later.filter (·.sink = last.index) = old at *
  have ⟨mem, top⟩ := h.largest
  have ends := @h.ends
  generalize RoundingFlow.largest rest = sink at *
  obtain ⟨first, first_mem, first_sink⟩ := some
  have none t (ht : t ∈ later) : t.source ≠ last.index :=
    first_sink ▸ h.rounds.source_ne_sink ht first_mem
  have row := h.row.left
  have fl := h.last_fractional
  have fs := row.fractional sink mem
  have before := h.before
  have sink_lt := before sink mem
  have kept_gt t (ht : t ∈ kept) : last.index < t.source ∧ last.index < t.sink := by
    have ⟨ht, _⟩ := (kept_mem t).mp ht
    have := h.beyond t ht; have := none t ht; omega
  have old_gt t (ht : t ∈ old) : last.index < t.source ∧ t.sink = last.index := by
    have ⟨ht, _⟩ := (old_mem t).mp ht
    have := h.beyond t ht; have := none t ht; omega
  have old_pos t (ht : t ∈ old) := h.rounds.positive t ((old_mem t).mp ht).1
  have old_total : sumOn (old.map fun t => (t.source, t.amount)) (·.2) = 1 - excess rest last := by
    have : inflow later last.index = _ := ((h.rounds.settled _ List.mem_cons_self).resolve_left
      fun zero => Rat.ne_of_gt (mass_pos h.rounds.positive first_mem first_sink) zero.2).2
    rw [inflow, parts, mass_eq_zero (T := kept) fun t ht => ((kept_mem t).mp ht).2, Rat.add_zero] at this
    rw [← quota_true, quota_sources]
    exact (mass_congr fun t ht => by simp [old_gt t ht]).trans this
  have M := meets_meet (S := (old.map fun t => (t.source, t.amount)) ++ emptying rest sink)
    (D := [filling last, filling sink])
    (List.forall_mem_append.mpr ⟨List.forall_mem_map.mpr old_pos, row.emptying_pos⟩)
    (by clear ends; simp [filling]; grind)
    (by clear ends; rw [sumOn_append, old_total, row.total_emptying mem]; simp [filling, excess]; grind)
  have order := @meet_in_order (old.map fun t => (t.source, t.amount)) (emptying rest sink)
    [filling sink] last.index (1 - last.y) (by clear ends; grind)
    (by clear ends; have := h.short; rw [old_total, excess]; grind)
  rw [← filling] at order
  generalize meet _ _ = new at M order
  have new_ends t (ht : t ∈ new) :
      (∃ o ∈ old, o.source = t.source) ∧ (t.sink = last.index ∨ t.sink = sink.index) ∨
      (∃ l ∈ rest, l.index = t.source) ∧ t.sink = sink.index := by
    have ⟨source, target⟩ := M.ends t ht
    rw [List.map_append, List.mem_append] at source
    by_cases was : t.source ∈ (old.map fun t => (t.source, t.amount)).map (·.1)
    · exact .inl ⟨by simpa using was, by simpa [filling] using target⟩
    · exact .inr ⟨mem_emptying (source.resolve_left was),
        by simpa [filling] using (order ht).resolve_left was⟩
  have new_le t (ht : t ∈ new) : last.index < t.source ∧ t.sink = last.index ∨
      t.source ≠ last.index ∧ t.sink = sink.index := by
    obtain ⟨⟨o, ho, _⟩, _⟩ | ⟨⟨l, hl, _⟩, _⟩ := new_ends t ht
    · have := old_gt o ho; omega
    · have := before l hl; omega
  have new_sources Q : mass new (fun a _ => Q a) =
      mass old (fun a _ => Q a) + quota (emptying rest sink) Q := by
    rw [M.sources, quota_append, quota_sources]
  have new_sinks j : inflow new j = (if last.index = j then 1 - last.y else 0) +
      if sink.index = j then 1 - sink.y else 0 := by
    rw [inflow, M.sinks (· = j), quota_cons, quota_cons, quota_nil, Rat.add_zero]; rfl
  refine ⟨List.forall_mem_append.mpr ⟨fun t ht => h.rounds.positive t ((kept_mem t).mp ht).1, M.positive⟩,
    List.forall_mem_append.mpr ⟨fun t ht => ?_, fun t ht => ?_⟩,
    List.forall_mem_append.mpr ⟨fun l hl => ?_, List.forall_mem_cons.mpr ⟨.inr ?_, fun l hl => ?_⟩⟩,
    fun m => ?_, fun t ht t' ht' m => ?_⟩
  · have ⟨ht, ne⟩ := (kept_mem t).mp ht
    obtain ⟨a, ha, b, hb, ea, eb, le⟩ := ends ht
    rw [if_neg (none t ht), if_neg ne] at le
    exact ⟨a, List.mem_append_right _ ha, b, List.mem_append_right _ hb, ea, eb, le⟩
  · obtain ⟨⟨o, ho, same⟩, target⟩ | ⟨⟨a, ha, ea⟩, eb⟩ := new_ends t ht
    · have ⟨ho, eq⟩ := (old_mem o).mp ho
      obtain ⟨a, ha, _, _, ea, _, le⟩ := ends ho
      rw [if_neg (none o ho), if_pos eq] at le
      refine ⟨a, List.mem_append_right _ ha, ?_⟩
      rcases target with eb | eb
      · exact ⟨last, by simp, ea.trans same, eb.symm, by omega⟩
      · exact ⟨sink, by simp [mem], ea.trans same, eb.symm, by omega⟩
    · exact ⟨a, by simp [ha], sink, by simp [mem], ea, eb.symm, top a ha⟩
  · have lt := before l hl
    simp only [outflow, inflow, mass_append, new_sources (· = l.index), new_sinks, row.quota_emptying hl]
    rw [mass_eq_zero fun t ht => by have := kept_gt t ht; omega,
      mass_eq_zero fun t ht => by have := old_gt t ht; omega,
      mass_eq_zero fun t ht => by have := kept_gt t ht; omega, if_neg (Nat.ne_of_gt lt)]
    by_cases same : l.index = sink.index
    · simp [row.inj hl mem same, Rat.zero_add]
    · simp [same, Ne.symm same, Rat.zero_add]
  · simp only [outflow, inflow, mass_append, new_sinks]
    rw [mass_eq_zero fun t ht => by have := kept_gt t ht; omega,
      mass_eq_zero fun t ht => by have := new_le t ht; omega,
      mass_eq_zero fun t ht => by have := kept_gt t ht; omega]
    simp [Rat.zero_add, Rat.add_zero, Nat.ne_of_lt sink_lt]
  · have gt := h.after l hl
    have settled := h.rounds.settled l (by simp [hl])
    simp only [outflow, inflow, mass_append, new_sources (· = l.index), parts] at settled ⊢
    rw [mass_eq_zero (T := old) (P := fun _ b => b = l.index) fun t ht => by have := old_gt t ht; omega]
      at settled
    rw [mass_eq_zero (T := new) fun t ht => by have := new_le t ht; omega,
      quota_emptying_zero fun a ha => by have := before a ha; omega]
    simpa only [Rat.add_zero, Rat.add_comm, Rat.zero_add] using settled
  · rw [mass_append]
    by_cases left : m < last.index
    · have : mass new (Spans m) ≤ inflow new sink.index :=
        mass_le M.positive fun t ht => by have := new_le t ht; omega
      rw [new_sinks, if_neg (by omega), if_pos rfl] at this
      rw [mass_eq_zero fun t ht => by have := kept_gt t ht; omega]
      clear ends new_ends; grind
    · rw [mass_congr (T := new) (P' := fun a _ => m ≤ a) fun t ht => by have := new_le t ht; omega,
        new_sources (m ≤ ·), quota_emptying_zero fun a ha => by have := before a ha; omega,
        Rat.add_zero, Rat.add_comm,
        mass_congr (T := old) (P' := Spans m) fun t ht => by have := old_gt t ht; omega, ← parts]
      exact h.rounds.load m
  · rcases List.mem_append.mp ht with ht | ht
    · have gt := kept_gt t ht
      have ht := ((kept_mem t).mp ht).1
      rcases List.mem_append.mp ht' with ht' | ht'
      · exact h.rounds.one_way t ht t' ((kept_mem t').mp ht').1 m
      · obtain ⟨⟨o, ho, _⟩, _⟩ | ⟨⟨l, hl, _⟩, _⟩ := new_ends t' ht'
        · have := old_gt o ho
          have := h.rounds.one_way t ht o ((old_mem o).mp ho).1 m; omega
        · have := before l hl; omega
    · have := new_le t ht
      rcases List.mem_append.mp ht' with ht' | ht'
      · have := kept_gt t' ht'; omega
      · have := new_le t' ht'; omega

theorem extend : Rounds (rest ++ last :: more) (extend later rest last) := by
  simp only [RoundingFlow.extend]
  split
  next some => exact h.reroutes (by simpa using some)
  next none =>
    split
    · exact h.sends_both_ways (by simpa using none) ‹_›
    · exact h.takes_over (by simpa using none) (by omega)

end Call

theorem rounds_transfers {rest more : List Leaf} (row : Row (rest ++ more))
    (short : sumOn rest (·.y) < 1) (whole : ∃ m : Int, sumOn (rest ++ more) (·.y) = m) :
    Rounds (rest ++ more) (transfers rest more) := by
  induction more generalizing rest with
  | nil =>
    obtain ⟨m, eq⟩ := whole
    rw [List.append_nil] at row eq ⊢
    refine ⟨by simp [transfers], by simp [transfers], fun l hl => ?_, fun _ => (by decide : (0 : Rat) ≤ 1),
      by simp [transfers]⟩
    have := le_sumOn (f := (·.y)) (fun l hl => Rat.le_of_lt (row.fractional l hl).1) hl
    have := (row.fractional l hl).1
    have : (0 : Int) < m := Rat.intCast_lt_intCast.mp (by simp; grind)
    have : m < 1 := Rat.intCast_lt_intCast.mp (by simp; grind)
    omega
  | cons last more ih =>
    obtain ⟨m, eq⟩ := whole
    have fl := row.fractional last (by simp)
    have regroup := List.append_cons rest last more
    have total : sumOn (rest ++ [last]) (·.y) = excess rest last + 1 := by simp [excess]; grind
    have remaining : excess rest last + sumOn more (·.y) = (m - 1 : Int) := by
      simp [excess] at eq ⊢; grind
    simp only [transfers]
    split
    · rw [regroup] at row eq ⊢
      exact ih row (by grind) ⟨m, eq⟩
    split
    · rw [regroup] at row ⊢
      have ⟨mem, top⟩ := largest_spec (leaves := rest ++ [last]) (by simp)
      exact (ih (rest := []) row.right (by decide) ⟨m - 1, by grind⟩).whole row (by grind) mem top
    · have small : excess rest last < 1 := by simp only [excess]; grind
      have sorted := List.pairwise_cons.mp row.right.sorted
      refine Call.extend ⟨row, short, by grind, ih (rest := [carried rest last])
        ⟨.cons sorted.1 sorted.2, List.forall_mem_cons.mpr ⟨?_, fun l hl => ?_⟩⟩ ?_ ⟨m - 1, ?_⟩⟩
      · simp only [carried]; grind
      · exact row.right.fractional l (List.mem_cons_of_mem _ hl)
      · simpa [carried, Rat.add_zero] using small
      · simpa [carried] using remaining

end CapCenter.RoundingFlow
