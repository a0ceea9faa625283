import CapCenter.Spec.Caterpillar.RoundingFlow

/-!
# Sums of transfers, and what `meet` returns
-/

namespace CapCenter.RoundingFlow

open Classical in
/-- How much goes from `a` to `b`, over all pairs with `P a b`. -/
noncomputable def mass (T : List Transfer) (P : Nat → Nat → Prop) : Rat :=
  sumOn T fun t => if P t.source t.sink then t.amount else 0

open Classical in
/-- How much the leaves with `Q` have to send or to receive. -/
noncomputable def quota (S : List Quota) (Q : Nat → Prop) : Rat :=
  sumOn S fun q => if Q q.1 then q.2 else 0

variable {T T' : List Transfer} {S S' D : List Quota} {P P' : Nat → Nat → Prop} {Q : Nat → Prop}

theorem mass_append : mass (T ++ T') P = mass T P + mass T' P := sumOn_append

theorem mass_eq_zero (h : ∀ t ∈ T, ¬ P t.source t.sink) : mass T P = 0 :=
  sumOn_eq_zero fun t ht => if_neg (h t ht)

theorem mass_congr (h : ∀ t ∈ T, P t.source t.sink ↔ P' t.source t.sink) : mass T P = mass T P' :=
  sumOn_congr fun t ht => by have := h t ht; grind

theorem mass_le (positive : ∀ t ∈ T, 0 < t.amount)
    (h : ∀ t ∈ T, P t.source t.sink → P' t.source t.sink) : mass T P ≤ mass T P' :=
  sumOn_le fun t ht => by have := positive t ht; have := h t ht; grind

theorem mass_pos (positive : ∀ t ∈ T, 0 < t.amount) {t : Transfer} (ht : t ∈ T)
    (h : P t.source t.sink) : 0 < mass T P := by
  have : _ ≤ mass T P := le_sumOn (fun t ht => by have := positive t ht; grind) ht
  have := positive t ht
  grind

theorem mass_partition (p : Transfer → Bool) :
    mass T P = mass (T.filter p) P + mass (T.filter fun t => !p t) P :=
  (sumOn_filter_add_not p).symm

theorem quota_append : quota (S ++ S') Q = quota S Q + quota S' Q := sumOn_append

@[simp] theorem quota_nil : quota [] Q = 0 := rfl

theorem quota_cons [DecidablePred Q] {q : Quota} :
    quota (q :: S) Q = (if Q q.1 then q.2 else 0) + quota S Q := by
  simp only [quota, sumOn_cons]; grind

theorem quota_eq_zero (h : ∀ q ∈ S, ¬ Q q.1) : quota S Q = 0 :=
  sumOn_eq_zero fun q hq => if_neg (h q hq)

theorem quota_true : quota S (fun _ => True) = sumOn S (·.2) := by simp [quota]

theorem quota_sources : quota (T.map fun t => (t.source, t.amount)) Q = mass T fun a _ => Q a :=
  sumOn_map _

theorem quota_sinks : quota (T.map fun t => (t.sink, t.amount)) Q = mass T fun _ b => Q b :=
  sumOn_map _

/-- The transfers `T` use up the supplies `S` and meet the demands `D`. -/
structure Meets (S D : List Quota) (T : List Transfer) : Prop where
  positive : ∀ t ∈ T, 0 < t.amount
  ends : ∀ t ∈ T, t.source ∈ S.map (·.1) ∧ t.sink ∈ D.map (·.1)
  sources : ∀ Q, mass T (fun a _ => Q a) = quota S Q
  sinks : ∀ Q, mass T (fun _ b => Q b) = quota D Q

private theorem eq_nil_of_total (positive : ∀ q ∈ S, 0 < q.2) (h : sumOn S (·.2) = 0) : S = [] :=
  List.eq_nil_iff_forall_not_mem.mpr fun q hq => by
    have := le_sumOn (f := (·.2)) (fun q hq => Rat.le_of_lt (positive q hq)) hq
    have := positive q hq
    grind

theorem meets_meet (supplies : ∀ q ∈ S, 0 < q.2) (demands : ∀ q ∈ D, 0 < q.2)
    (total : sumOn S (·.2) = sumOn D (·.2)) : Meets S D (meet S D) := by
  fun_induction meet S D with
  | case1 _ _ _ _ _ _ _ ih | case2 _ _ _ _ _ _ _ _ ih | case3 _ _ _ _ _ _ _ _ ih =>
    simp only [List.forall_mem_cons, sumOn_cons] at supplies demands total ih
    have ⟨positive, ends, sources, sinks⟩ := ih (by grind) (by grind) (by grind)
    clear ih
    refine ⟨List.forall_mem_cons.mpr ⟨by grind, positive⟩,
      List.forall_mem_cons.mpr ⟨by simp, fun t ht => ?_⟩, fun Q => ?_, fun Q => ?_⟩
    · have := ends t ht
      simp only [List.map_cons, List.mem_cons] at this ⊢; grind
    · have := sources Q
      simp only [mass, quota, sumOn_cons] at this ⊢; grind
    · have := sinks Q
      simp only [mass, quota, sumOn_cons] at this ⊢; grind
  | case4 S D stuck =>
    obtain ⟨rfl, rfl⟩ : S = [] ∧ D = [] :=
      match S, D with
      | [], _ => ⟨rfl, eq_nil_of_total demands total.symm⟩
      | _, [] => ⟨eq_nil_of_total supplies total, rfl⟩
      | (_, _) :: _, (_, _) :: _ => (stuck _ _ _ _ _ _ rfl rfl).elim
    exact ⟨by simp, by simp, fun _ => rfl, fun _ => rfl⟩

theorem sink_mem_of_mem_meet {t : Transfer} (ht : t ∈ meet S D) : t.sink ∈ D.map (·.1) := by
  fun_induction meet S D with
  | case4 => simp at ht
  | _ => simp only [List.map_cons, List.mem_cons] at *; grind

/-- Supplies that cover the first demand leave none of it to those after them. -/
theorem meet_in_order {b : Nat} {demand : Rat} (positive : 0 < demand)
    (covered : demand ≤ sumOn S (·.2)) {t : Transfer} (ht : t ∈ meet (S ++ S') ((b, demand) :: D)) :
    t.source ∈ S.map (·.1) ∨ t.sink ∈ D.map (·.1) := by
  induction S generalizing demand with
  | nil => simp at covered; grind
  | cons q S ih =>
    obtain ⟨a, supply⟩ := q
    rw [List.cons_append, meet] at ht
    simp only [sumOn_cons, List.map_cons, List.mem_cons] at covered ⊢
    split at ht
    · rcases List.mem_cons.mp ht with rfl | ht
      · simp
      · exact (ih (by grind) (by grind) ht).imp_left .inr
    · split at ht <;> rcases List.mem_cons.mp ht with rfl | ht <;>
        first | exact .inr (sink_mem_of_mem_meet ht) | simp

end CapCenter.RoundingFlow
