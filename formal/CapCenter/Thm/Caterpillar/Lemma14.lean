import CapCenter.Thm.Caterpillar.Lemma12

/-!
# Lemma 14: group shifting leaves at most one fractional vertex
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s t : Assignment n} {group : List (Fin n)}

/-- What group shifting on `group` makes of `s`. Only fractional vertices take part. -/
structure GroupShifted (G : Graph n) (k : Nat) (s t : Assignment n) (group : List (Fin n)) :
    Prop where
  lp : LP G k t
  same_y : ∀ u, u ∉ group ∨ ¬ s.Fractional u → t.y u = s.y u
  support : ∀ {u v}, t.x u v ≠ 0 →
    s.x u v ≠ 0 ∨ (u ∈ group ∧ s.Fractional u) ∧ ∃ w ∈ group, s.Fractional w ∧ s.x w v ≠ 0
  one_left : ∀ u ∈ group, ∀ w ∈ group, t.Fractional u → t.Fractional w → u = w
  largest : ∀ w, (∀ u ∈ group, u ≠ w → G.L u < G.L w) → s.y w ≤ t.y w

private theorem GroupShifted.refl (h : LP G k s)
    (few : (group.filter (s.Fractional ·)).length ≤ 1) : GroupShifted G k s s group := by
  refine ⟨h, fun _ _ => rfl, .inl, fun u hu w hw fu fw => ?_, fun _ _ => Rat.le_refl⟩
  have hu : u ∈ group.filter (s.Fractional ·) := List.mem_filter.mpr ⟨hu, decide_eq_true fu⟩
  have hw : w ∈ group.filter (s.Fractional ·) := List.mem_filter.mpr ⟨hw, decide_eq_true fw⟩
  generalize group.filter (s.Fractional ·) = l at *
  match l with
  | [] => simp at hu
  | [_] => simp_all
  | _ :: _ :: _ => simp at few

/-- One shift inside the group, and then the rest. -/
private theorem GroupShifted.step {a b : Fin n} {rest : List (Fin n)}
    (mem : ∀ u, u ∈ rest ↔ u ∈ group ∧ s.Fractional u) (ha : a ∈ rest) (hb : b ∈ rest)
    (hab : a ≠ b) (larger : G.L a ≤ G.L b) (h : GroupShifted G k (shiftMost s a b) t rest) :
    GroupShifted G k s t group := by
  have same : ∀ u, u ∉ rest → t.y u = s.y u := fun u hu => by
    rw [h.same_y u (.inl hu), shiftMost, shift_y hab]; grind
  refine ⟨h.lp, fun u hu => same u (by grind), fun {u v} hx => ?_, fun u hu w hw fu fw => ?_,
    fun w hw => ?_⟩
  · rcases h.support hx with hx | ⟨⟨hu, _⟩, w, hw, _, hx⟩ <;> rcases shift_support hx with hx | hx
    · exact .inl hx
    · exact .inr ⟨(mem u).mp (hx.1 ▸ hb), a, ((mem a).mp ha).1, ((mem a).mp ha).2, hx.2⟩
    · exact .inr ⟨(mem u).mp hu, w, ((mem w).mp hw).1, ((mem w).mp hw).2, hx⟩
    · exact .inr ⟨(mem u).mp hu, a, ((mem a).mp ha).1, ((mem a).mp ha).2, hx.2⟩
  · exact h.one_left u (by grind) w (by grind) fu fw
  · refine Rat.le_trans ?_ (h.largest w fun u hu => hw u ((mem u).mp hu).1)
    have := (mem a).mp ha
    have := (mem b).mp hb
    have := hw b
    rw [shiftMost, shift_y hab]; grind

private theorem shiftEnds_spec (rounds : Nat) (h : LP G k s)
    (sorted : group.Pairwise fun a b => a ≠ b ∧ G.L a ≤ G.L b)
    (enough : (group.filter (s.Fractional ·)).length ≤ rounds) :
    GroupShifted G k s (shiftEnds s group rounds) group := by
  induction rounds generalizing s group with
  | zero => exact .refl h (by omega)
  | succ rounds ih =>
    unfold shiftEnds
    split
    next a b rest eq =>
      have hz := List.getLast_mem (l := b :: rest) (by simp)
      generalize (b :: rest).getLast _ = z at hz
      have sorted := eq ▸ sorted.filter (s.Fractional ·)
      have ⟨haz, larger⟩ := List.rel_of_pairwise_cons sorted hz
      have hz := List.mem_cons_of_mem a hz
      refine .step (by simp [← eq]) List.mem_cons_self hz haz larger
        (ih (h.shiftMost haz larger) sorted ?_)
      have : ((a :: b :: rest).filter ((shiftMost s a z).Fractional ·)).length <
          (a :: b :: rest).length := by
        rw [List.length_filter_lt_length_iff_exists]
        by_cases emptied : s.y a ≤ 1 - s.y z
        · exact ⟨a, List.mem_cons_self, by grind [shiftMost, shift_y]⟩
        · exact ⟨z, hz, by grind [shiftMost, shift_y]⟩
      rw [eq] at enough; omega
    next few =>
      refine .refl h ?_
      generalize group.filter (s.Fractional ·) = l at few
      match l with
      | [] | [_] => simp
      | _ :: _ :: _ => exact (few _ _ _ rfl).elim

theorem lemma_14 (h : LP G k s) (distinct : group.Nodup) :
    GroupShifted G k s (groupShift G s group) group := by
  have perm := List.mergeSort_perm group fun a b => G.L a ≤ G.L b
  have sorted := List.pairwise_mergeSort (le := fun a b => G.L a ≤ G.L b) (by grind) (by grind) group
  have g := shiftEnds_spec group.length h
    (((perm.nodup_iff.mpr distinct).and sorted).imp (by simp))
    (perm.length_eq ▸ List.length_filter_le ..)
  unfold groupShift
  exact ⟨g.lp, by simpa using g.same_y, by simpa using @g.support, by simpa using g.one_left,
    by simpa using g.largest⟩

theorem GroupShifted.sum_y (g : GroupShifted G k s t group) (h : LP G k s)
    (distinct : group.Nodup) : sumOn group t.y = sumOn group s.y := by
  have := sum_change_on distinct fun u hu => g.same_y u (.inl hu)
  rw [g.lp.sum_y, h.sum_y] at this; grind

/-- A radius in the group grows to at most the greatest there plus the group's width. -/
theorem GroupShifted.radius (g : GroupShifted G k s t group) (hG : Connected G.d) {r width : Nat}
    (hr : ∀ u ∈ group, s.Fractional u → RadiusLe G s u r)
    (near : ∀ u ∈ group, ∀ w ∈ group, G.d u w ≤ width) {u : Fin n} {old : Nat}
    (hu : RadiusLe G s u old) : RadiusLe G t u (max old (r + width)) := by
  intro v hv
  rcases g.support hv with hv | ⟨⟨mem, _⟩, w, hw, fw, hv⟩
  · have := hu v hv; omega
  · have := (hr w hw fw).from hG u hv
    have := near w hw u mem
    omega

/-- The radii as the paper states them. -/
theorem lemma_14_radius {δ width : Nat} (hG : Connected G.d) (h : Feasible G k s δ)
    (distinct : group.Nodup) (near : ∀ u ∈ group, ∀ w ∈ group, G.d u w ≤ width) :
    Feasible G k (groupShift G s group) (δ + width) ∧
    ∀ u r, u ∉ group → RadiusLe G s u r → RadiusLe G (groupShift G s group) u r := by
  have g := lemma_14 h.lp distinct
  refine ⟨⟨g.lp, fun u => ?_⟩, fun u r hu hr v hv => hr v ?_⟩
  · exact (g.radius hG (fun u _ _ => h.radius u) near (h.radius u)).mono (by omega)
  · exact (g.support hv).resolve_right fun h => hu h.1.1

end CapCenter
