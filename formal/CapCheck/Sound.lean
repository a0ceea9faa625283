import CapCheck.Check
import CapCheck.Proof.Solution
import CapCheck.Proof.Tree
import CapCheck.Proof.Trimming

/-! The theorem: whatever `check` accepts is true. -/

namespace CapCheck

variable {I : Instance} {k : Nat} {r : Result} {s : Solution}

theorem Solves.evidentCenters_le (h : Solves I k s) : I.evidentCenters ≤ k := by
  have existing := h.plan.count_centers
  have idle (none : k = 0) : total (List.range I.clients) I.demand ≤ I.unserved := by
    have : s.centers = [] := List.eq_nil_of_length_eq_zero (by have := h.centers; omega)
    have : s.trips = [] := List.eq_nil_iff_forall_not_mem.2 fun t ht => by have := h.trips t ht; grind
    refine Nat.le_trans (sumTo_le fun v hv => ?_) h.unserved
    simp [← h.demand v hv, this]
  unfold Instance.evidentCenters; omega

theorem checkBound_sound {certificate : Option Certificate} (h : checkBound I r certificate = .ok ())
    (solves : Solves I r.k s) : ∃ bound ∈ r.lowerBound, bound ≤ radius I s := by
  cases certificate with
  | none => exact ⟨0, require_ok.1 h, Nat.zero_le _⟩
  | some certificate =>
    refine Classical.byContradiction fun below => checkCertificate_sound h solves fun t ht => ?_
    have := le_radius (I := I) ht
    have := (solves.trips t ht).2.2.2
    cases bound : r.lowerBound <;> simp_all <;> omega

theorem checkFewest_sound {certificate : Option Certificate} {f : Fewest}
    (h : checkFewest I r certificate f = .ok ()) :
    (∀ k s, Solves I k s → radius I s ≤ f.radius → f.atLeast ≤ k) ∧
      ∀ length ∈ r.radius, length ≤ f.radius ∧ f.atLeast ≤ r.k := by
  simp only [checkFewest, bind_ok, require_ok, exists_const] at h
  obtain ⟨near, enough, proof⟩ := h
  refine ⟨fun k s solves short => ?_, fun length some => by simp_all⟩
  cases certificate with
  | none => exact Nat.le_trans (require_ok.1 proof) solves.evidentCenters_le
  | some certificate =>
    refine Nat.le_of_not_lt fun fewer => checkCertificate_sound (s := s) (under_ok.1 proof)
      { solves with centers := by have := solves.centers; omega } fun t ht => ?_
    have := le_radius (I := I) ht
    omega

theorem checkRadius_sound {method : String} {length : Nat} (h : checkRadius I r method = .ok ())
    (given : r.radius = some length) :
    Solves I r.k r.solution ∧ radius I r.solution = length ∧
      (r.status = .optimal → r.lowerBound.getD noWay = length) ∧
      ∀ factor ∈ r.guarantee, exact length ≤ factor * exact (r.lowerBound.getD noWay) := by
  simp only [checkRadius, given, bind_ok, require_ok, exists_const] at h
  obtain ⟨_, solution, longest, -, optimal, -, guarantee⟩ := h
  exact ⟨checkSolution_sound solution, longest, optimal, fun factor some => by simp_all⟩

/-- For every instance, result and evidence: if `check` accepts, every claim holds. -/
theorem check_sound {evidence : Evidence} (accepted : check I r evidence = .ok ()) : Holds I r := by
  simp only [check, checkStatus, bind_ok, require_ok, under_ok, exists_const] at accepted
  obtain ⟨⟨noRadius, noBound⟩, _, solution, _, bound, fewest⟩ := accepted
  have solved := fun length => checkRadius_sound (length := length) solution
  have bounded := fun s => checkBound_sound (s := s) bound
  have counted (f) (given : r.fewest = some f) :=
    checkFewest_sound (f := f) (by rw [given] at fewest; exact under_ok.1 fewest)
  exact {
    solution length given := ⟨(solved length given).1, (solved length given).2.1⟩
    lowerBound bound given s solves := by have := bounded s solves; simp_all
    infeasible status s solves := by simpa [noBound.2 status] using bounded s solves
    feasible status := by cases given : r.radius <;> grind
    optimal status s solves := by
      obtain ⟨bound, given, below⟩ := bounded s solves
      rw [Option.mem_def] at given
      cases length : r.radius <;> grind
    guarantee factor given := by
      cases found : r.radius with
      | none => simp_all [checkRadius]
      | some length =>
        have := (solved length found).2.2.2 factor given
        cases bound : r.lowerBound <;> simp_all
    fewest f given := (counted f given).1
    within f given := (counted f given).2
    never f given many k s solves := Nat.lt_of_not_le fun short =>
      have ⟨_, trimmed⟩ := solves.trimmed
      Nat.not_le_of_lt many ((counted f given).1 _ _ trimmed short) }

end CapCheck
