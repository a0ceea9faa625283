import CapCheck.Check.Tree
import CapCheck.Proof.Rows

/-! Leaves, and rules 3 and 4, are sound: no plan within reach survives an accepted tree. -/

namespace CapCheck

variable {I : Instance} {k : Nat} {p : Plan I k} {reach : Reach}

theorem addUp_get {sites u : Nat} (side : Inequality → Terms) (parts : List (Nat × Inequality))
    (hu : u < sites) :
    (addUp sites side parts).getD u 0 = total parts fun part => part.1 * coefficient (side part.2) u := by
  have general (sums : Array Nat) :
      (parts.foldl (fun sums part => addTerms sums part.1 (side part.2)) sums)[u]? =
        sums[u]?.map (· + total parts fun part => part.1 * coefficient (side part.2) u) := by
    induction parts generalizing sums <;> simp_all [addTerms_get, Function.comp_def, Nat.add_assoc]
  simp [addUp, general, hu]

theorem dot_addUp (side : Inequality → Terms) (parts : List (Nat × Inequality)) :
    sumTo I.sites (fun u => (addUp I.sites side parts).getD u 0 * p.y u) =
      total parts fun part => part.1 * p.dot (side part.2) := by
  rw [sumTo_congr fun u hu => by rw [addUp_get side parts hu, ← total_mul_right], sumTo, total_swap]
  simp only [Nat.mul_assoc, total_mul, Plan.dot]

theorem weighted_sum {parts : List (Nat × Inequality)} (all : ∀ part ∈ parts, p.Meets part.2) :
    (parts.map fun part => (part.1 : Int) * part.2.bound).sum +
        total parts (fun part => part.1 * p.dot part.2.minus) ≤
      total parts fun part => part.1 * p.dot part.2.plus := by
  induction parts with
  | nil => simp
  | cons part parts ih =>
    have := ih (by grind)
    have := Int.mul_le_mul_of_nonneg_left (all part (by simp)) (Int.natCast_nonneg part.1)
    simp only [List.map_cons, List.sum_cons, total_cons]
    grind

/-- The centers at a site beyond its existing one. -/
def Plan.added (p : Plan I k) (u : Nat) : Nat := p.y u - (I.existing u).toNat

theorem Plan.existing_first (p : Plan I k) (c : Nat → Nat) :
    sumTo I.sites (fun u => c u * p.y u) =
      total I.existingSites c + sumTo I.sites fun u => c u * p.added u := by
  rw [Instance.existingSites, total_filter, ← total_add]
  refine sumTo_congr fun u hu => ?_
  cases h : I.existing u
  · simp [Plan.added, h]
  · obtain ⟨more, e⟩ := Nat.exists_eq_add_of_le (p.existing u hu h)
    simp [Plan.added, h, e, Nat.mul_add]

theorem Plan.count_centers (p : Plan I k) : I.existingSites.length + sumTo I.sites p.added ≤ k := by
  have := p.existing_first fun _ => 1
  simp only [Nat.one_mul, total_one] at this
  exact this ▸ p.centers

theorem Plan.added_le_top (p : Plan I k) (c : Nat → Nat) :
    sumTo I.sites (fun u => c u * p.added u) ≤
      top I.sites c I.spareCopies (k - I.existingSites.length) := by
  refine le_top p.added (fun u hu most h => ?_) ?_
  · obtain ⟨copies, limit, rfl⟩ := Option.map_eq_some_iff.1 h
    exact Nat.sub_le_sub_right (p.copies u hu copies limit) _
  · refine Nat.le_trans (sumTo_le (g := p.added) fun u _ => ?_) (by have := p.count_centers; omega)
    simpa using Nat.mul_le_mul_right (p.added u) (Nat.min_le_left 1 (c u))

theorem refutes_sound {parts : List (Nat × Inequality)} (all : ∀ part ∈ parts, p.Meets part.2)
    (h : refutes I k parts) : False := by
  have sum := weighted_sum all
  rw [← dot_addUp (·.plus), ← dot_addUp (·.minus), p.existing_first, p.existing_first] at sum
  simp only [refutes, decide_eq_true_eq] at h
  generalize addUp I.sites (·.plus) parts = plus at h sum
  generalize addUp I.sites (·.minus) parts = minus at h sum
  have best := p.added_le_top fun u => plus.getD u 0 - minus.getD u 0
  have gains : sumTo I.sites (fun u => plus.getD u 0 * p.added u) ≤
      sumTo I.sites (fun u => minus.getD u 0 * p.added u) +
        sumTo I.sites fun u => (plus.getD u 0 - minus.getD u 0) * p.added u := by
    rw [← total_add]
    exact sumTo_le fun u _ => Nat.add_mul .. ▸ Nat.mul_le_mul_right _ (by omega)
  omega

theorem named_meets {known : Array Inequality} (all : p.MeetsAll known) (pairs : List (Nat × Nat)) :
    ∀ part ∈ named known pairs, p.Meets part.2 := by
  intro part member
  obtain ⟨_, -, h⟩ := List.mem_filterMap.1 member
  obtain ⟨row, found, rfl⟩ := Option.map_eq_some_iff.1 h
  exact all row (Array.mem_of_getElem? found)

theorem Plan.Within.narrow (within : p.Within reach) {v : Nat} {sites : List Nat} {listed : Bool}
    (h : ∀ u ≤ I.sites, 0 < p.x v u → sites.contains u = listed) :
    p.Within (narrow reach v sites listed) where
  distinct client := by
    unfold CapCheck.narrow; split
    · rw [Array.toList_filter]; exact (within.distinct v).filter _
    · exact within.distinct client
  used client hv u hu used := by
    have := within.used client hv u hu used
    unfold CapCheck.narrow; grind

theorem checkNode_sound {node : Node} {rows splits : Array Inequality} (within : p.Within reach)
    (above : p.MeetsAll rows) (sides : p.MeetsAll splits)
    (h : checkNode I k reach rows splits node = .ok ()) : False := by
  induction node generalizing reach rows splits with
  | leaf rowWeights splitWeights =>
    exact refutes_sound (List.forall_mem_append.2 ⟨named_meets above _, named_meets sides _⟩)
      (require_ok.1 h)
  | split sites t atMost more ihAtMost ihMore =>
    simp only [checkNode, bind_ok, under_ok] at h
    obtain ⟨_, left, right⟩ := h
    by_cases few : p.dot (ones sites) ≤ t
    · exact ihAtMost within above (sides.push (by simp [Plan.Meets]; omega)) left
    · exact ihMore within above (sides.push (by simp [Plan.Meets]; omega)) right
  | client v sites insideRows inside outsideRows outside ihInside ihOutside =>
    simp only [checkNode, bind_ok, under_ok, require_ok] at h
    obtain ⟨-, ⟨client, whole⟩, _, rowsIn, _, treeIn, _, rowsOut, treeOut⟩ := h
    by_cases listed : ∃ u ≤ I.sites, 0 < p.x v u ∧ sites.contains u
    · obtain ⟨u, hu, used, listed⟩ := listed
      have within := within.narrow fun u' hu' used' =>
        p.one_place whole client hu hu' used used' ▸ listed
      exact ihInside within (checkRows_sound within above rowsIn) sides treeIn
    · have within := within.narrow (v := v) (sites := sites) (listed := false) (by grind)
      exact ihOutside within (checkRows_sound within above rowsOut) sides treeOut

theorem recall_remember (clients : Nat) (reach : Reach) :
    recall (remember clients reach) reach = reach := by
  funext v
  unfold recall; split
  next places h =>
    simp only [remember, Array.getElem?_ofFn] at h
    split at h <;> simp_all [Thunk.get, Option.filter_eq_some_iff]
  next => rfl

theorem checkCertificate_sound {length : Nat} {certificate : Certificate} {s : Solution}
    (h : checkCertificate I k length certificate = .ok ()) (solves : Solves I k s)
    (short : ∀ t ∈ s.trips, I.distance t.client t.site < length) : False := by
  simp only [checkCertificate, recall_remember, bind_ok, under_ok] at h
  obtain ⟨_, rows, tree⟩ := h
  have within : solves.plan.Within (placesBelow I length (.range (I.sites + 1))) := {
    distinct v := by
      rw [placesBelow, Array.toList_filter, Array.toList_range]; exact List.nodup_range.filter _
    used v _ u hu used := by
      have := fun hu => solves.trip_of_plan hu used
      grind [placesBelow] }
  have nothing : solves.plan.MeetsAll #[] := by simp [Plan.MeetsAll]
  exact checkNode_sound within (checkRows_sound within nothing rows) nothing tree

end CapCheck
