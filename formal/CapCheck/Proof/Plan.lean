import CapCheck.Check.Rows
import CapCheck.Proof.Sums

/-! A solution as the numbers that certificates speak of. -/

namespace CapCheck

/-- `y u` centers at each place, nowhere included, and `x v u` units from each client to it. -/
structure Plan (I : Instance) (k : Nat) where
  y : Nat → Nat
  x : Nat → Nat → Nat
  centers : sumTo I.sites y ≤ k
  copies : ∀ u < I.sites, ∀ most ∈ I.copies u, y u ≤ most
  existing : ∀ u < I.sites, I.existing u → 0 < y u
  nowhere : y I.sites = 1
  demand : ∀ v < I.clients, sumTo (I.sites + 1) (x v) = I.demand v
  closed : ∀ v u, y u = 0 → x v u = 0
  room : ∀ u ≤ I.sites, ∀ most ∈ I.room u, sumTo I.clients (x · u) ≤ y u * most
  undivided : I.split = false → ∀ v < I.clients, ∀ u ≤ I.sites, x v u = 0 ∨ x v u = I.demand v

variable {I : Instance} {k : Nat} {s : Solution}

theorem Plan.le_demand (p : Plan I k) {v u : Nat} (hv : v < I.clients) (hu : u ≤ I.sites) :
    p.x v u ≤ p.y u * I.demand v := by
  by_cases h : p.y u = 0
  · simp [p.closed v u h]
  · exact Nat.le_trans (p.demand v hv ▸ le_total_of_mem (by grind))
      (Nat.le_mul_of_pos_left _ (by omega))

theorem Plan.one_place (p : Plan I k) (whole : I.split = false) {v u u' : Nat} (hv : v < I.clients)
    (hu : u ≤ I.sites) (hu' : u' ≤ I.sites) (h : 0 < p.x v u) (h' : 0 < p.x v u') : u = u' := by
  have := @add_le_total _ (List.range (I.sites + 1)) (p.x v) u u' (by grind) (by grind)
  have := p.demand v hv
  have := p.undivided whole v hv u hu
  grind

def Solution.units (s : Solution) (v u : Nat) : Nat :=
  total ((s.trips.filter (·.client = v)).filter (·.site = u)) (·.units)

theorem Solution.trip_of_units {v u : Nat} (h : s.units v u ≠ 0) :
    ∃ t ∈ s.trips, t.client = v ∧ t.site = u := by
  rw [Solution.units, Ne, total_eq_zero] at h; grind

theorem Solves.sum_units (h : Solves I k s) (v : Nat) :
    sumTo I.sites (s.units v) = total (s.trips.filter (·.client = v)) (·.units) :=
  total_by_key Trip.site fun t ht => h.sites _ (h.trips t (List.mem_filter.1 ht).1).2.1

theorem Solves.load (h : Solves I k s) (u : Nat) :
    sumTo I.clients (s.units · u) = total (s.trips.filter (·.site = u)) (·.units) := by
  rw [← total_by_key Trip.client fun t ht => (h.trips t (List.mem_filter.1 ht).1).1]
  simp [Solution.units, Bool.and_comm]

def Solves.plan (h : Solves I k s) : Plan I k where
  y u := if u = I.sites then 1 else s.centers.count u
  x v u := if u = I.sites then s.unserved v else s.units v u
  centers := by
    have := total_by_key (f := fun _ => 1) (fun u => u) h.sites
    simp only [← count_eq_total] at this
    rw [sumTo_congr fun u hu => if_neg (by omega), this, total_one]
    exact h.centers
  copies u hu := by simpa [Nat.ne_of_lt hu] using h.copies u hu
  existing u hu := by simpa [Nat.ne_of_lt hu] using h.existing u hu
  nowhere := by simp
  demand v hv := by
    rw [sumTo_succ, sumTo_congr fun u hu => if_neg (by omega), h.sum_units, if_pos rfl]
    exact h.demand v hv
  closed v u := by
    have := @s.trip_of_units v u
    have := h.trips
    grind [List.count_eq_zero]
  room u hu := by
    by_cases e : u = I.sites
    · simpa [Instance.room, e] using h.unserved
    · simpa [Instance.room, e, h.load] using h.capacity u (by omega)
  undivided whole v hv u hu := by
    have demand := h.demand v hv
    have atMost : s.units v u ≤ total (s.trips.filter (·.client = v)) (·.units) := total_filter_le _
    -- A single trip carries the whole demand, so a sum over trips is 0 or at least that.
    have carried (l : List Trip) (mine : ∀ t ∈ l, t ∈ s.trips ∧ t.client = v) :
        total l (·.units) = 0 ∨ I.demand v ≤ total l (·.units) := by
      have := h.undivided whole
      cases l <;> grind [total_cons, total_nil]
    have := carried (s.trips.filter (·.client = v)) (by grind)
    have : s.units v u = 0 ∨ I.demand v ≤ s.units v u := carried _ (by grind)
    grind

theorem Solves.trip_of_plan (h : Solves I k s) {v u : Nat} (hu : u ≠ I.sites)
    (used : 0 < h.plan.x v u) : ∃ t ∈ s.trips, t.client = v ∧ t.site = u :=
  s.trip_of_units (by simp only [Solves.plan, if_neg hu] at used; omega)

end CapCheck
