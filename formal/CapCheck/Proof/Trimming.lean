import CapCheck.Proof.Plan

/-! Idle centers can be closed, so no solution needs more than `usefulCenters`. -/

namespace CapCheck

variable {I : Instance} {k : Nat} {s : Solution}

theorem exists_centers (y : Nat → Nat) (n : Nat) :
    ∃ centers : List Nat, centers.length = sumTo n y ∧
      ∀ u, centers.count u = if u < n then y u else 0 := by
  induction n with
  | zero => exact ⟨[], rfl, by simp⟩
  | succ n ih =>
    obtain ⟨centers, length, count⟩ := ih
    refine ⟨centers ++ .replicate (y n) n, by simp [sumTo_succ, length], fun u => ?_⟩
    rw [List.count_append, count, List.count_replicate]; grind

theorem Solves.trimmed (h : Solves I k s) :
    ∃ centers, Solves I I.usefulCenters { s with centers } := by
  let load u := total (s.trips.filter (·.site = u)) (·.units)
  let y u := min (s.centers.count u) ((I.existing u).toNat + load u)
  obtain ⟨centers, length, count⟩ := exists_centers y I.sites
  have opened {u} (member : u ∈ s.centers) (used : 0 < (I.existing u).toNat + load u) :
      u ∈ centers := by
    have := List.count_pos_iff.2 member
    rw [← List.count_pos_iff, count, if_pos (h.sites u member)]
    exact Nat.lt_min.2 ⟨this, used⟩
  have loads : sumTo I.sites load ≤ sumTo I.clients I.demand := by
    rw [total_by_key Trip.site fun t ht => h.sites _ (h.trips t ht).2.1,
      ← total_by_key Trip.client fun t ht => (h.trips t ht).1]
    exact sumTo_le fun v hv => Nat.le.intro (h.demand v hv)
  have busy : sumTo I.sites y ≤ sumTo I.sites (I.existing · |>.toNat) + sumTo I.clients I.demand :=
    Nat.le_trans (sumTo_le fun _ _ => Nat.min_le_right ..)
      (by rw [sumTo, total_add]; exact Nat.add_le_add_left loads _)
  refine ⟨centers, { h with
    centers := length ▸ ?_
    sites u member := by have := List.count_pos_iff.2 member; grind
    copies u hu most limit := by
      rw [count, if_pos hu]; exact Nat.le_trans (Nat.min_le_left ..) (h.copies u hu most limit)
    existing u hu there := opened (h.existing u hu there) (by simp [there]; omega)
    trips t ht := ?_
    capacity u hu most limit := ?_ }⟩
  · refine Nat.le_min.2 ⟨busy, sumTo_le fun u hu => ?_⟩
    cases limit : I.copies u with
    | none => exact Nat.le_trans (le_total_of_mem (List.mem_range.2 hu)) busy
    | some most => exact Nat.le_trans (Nat.min_le_left ..) (h.copies u hu most limit)
  · obtain ⟨client, member, units, way⟩ := h.trips t ht
    have : t.units ≤ load t.site := le_total_of_mem (f := Trip.units) (by simpa using ht)
    exact ⟨client, opened member (by omega), units, way⟩
  · have before : load u ≤ _ := h.capacity u hu most limit
    show load u ≤ centers.count u * most
    rw [count, if_pos hu, ← Nat.mul_min_mul_right]
    refine Nat.le_min.2 ⟨before, ?_⟩
    cases most with
    | zero => simpa using before
    | succ most => rw [Nat.mul_succ]; omega

end CapCheck
