import CapCenter.Spec.Caterpillar.Flow
import CapCenter.Thm.Caterpillar.Assignment

/-!
# Lemma 20: chain shifting keeps LP1, and moves a client by at most one arc

The paper asks for an acyclic flow. The proof has no need of that.
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s : Assignment n} {F : List (Path n)} {u v : Fin n}

theorem chainShift_y : (chainShift G s F).y u = s.y u - sent F u + received F u := by
  simp [chainShift, Assignment.y]

/-- The sum of `f p a b` over the arcs (a, b) of all paths p. -/
private def overArcs (F : List (Path n)) (f : Path n → Fin n → Fin n → Rat) : Rat :=
  sumOn F fun p => sumOn p.arcs fun e => f p e.1 e.2

/-- The portion of its clients that `a` hands on for the path `p`. -/
private def portion (G : Graph n) (s : Assignment n) (p : Path n) (a : Fin n) : Rat :=
  G.L p.source * p.amount / (G.L a * s.y a)

private def given (G : Graph n) (s : Assignment n) (F : List (Path n)) (u : Fin n) : Rat :=
  overArcs F fun p a _ => if a = u then portion G s p a else 0

private def taken (G : Graph n) (s : Assignment n) (F : List (Path n)) (u v : Fin n) : Rat :=
  overArcs F fun p a b => if b = u then portion G s p a * s.x a v else 0

private theorem chainShift_x :
    (chainShift G s F).x u v = (1 - given G s F u) * s.x u v + taken G s F u v := by
  simp [chainShift, Assignment.x, given, taken, overArcs, portion, sumOn_filter, handovers,
    sumOn_flatMap, sumOn_map]

theorem chainShift_support (h : (chainShift G s F).x u v ≠ 0) :
    s.x u v ≠ 0 ∨ ∃ p ∈ F, ∃ a, (a, u) ∈ p.arcs ∧ s.x a v ≠ 0 := by
  false_or_by_contra
  have : taken G s F u v = 0 :=
    sumOn_eq_zero fun p _ => sumOn_eq_zero fun ⟨a, b⟩ _ => by grind
  rw [chainShift_x] at h; grind

private theorem overArcs_le {f g : Path n → Fin n → Fin n → Rat}
    (h : ∀ p ∈ F, ∀ a b, (a, b) ∈ p.arcs → f p a b ≤ g p a b) : overArcs F f ≤ overArcs F g :=
  sumOn_le fun p hp => sumOn_le fun e he => h p hp e.1 e.2 he

private theorem overArcs_congr {f g : Path n → Fin n → Fin n → Rat}
    (h : ∀ p ∈ F, ∀ a b, (a, b) ∈ p.arcs → f p a b = g p a b) : overArcs F f = overArcs F g :=
  sumOn_congr fun p hp => sumOn_congr fun e he => h p hp e.1 e.2 he

private theorem overArcs_nonneg {f : Path n → Fin n → Fin n → Rat}
    (h : ∀ p ∈ F, ∀ a b, (a, b) ∈ p.arcs → 0 ≤ f p a b) : 0 ≤ overArcs F f :=
  sumOn_nonneg fun p hp => sumOn_nonneg fun e he => h p hp e.1 e.2 he

private theorem overArcs_mul (f : Path n → Fin n → Fin n → Rat) (c : Rat) :
    overArcs F f * c = overArcs F fun p a b => f p a b * c := by
  simp only [overArcs, sumOn_mul_right]

private theorem sum_overArcs (f : Fin n → Path n → Fin n → Fin n → Rat) :
    sum (fun u => overArcs F (f u)) = overArcs F fun p a b => sum (f · p a b) := by
  simp only [overArcs, sum_sumOn_swap]

private theorem sumOn_indicator (l : List (Fin n)) (c : Rat) :
    sumOn l (fun a => if a = u then c else 0) = (l.count u : Nat) * c := by
  induction l with
  | nil => simp
  | cons a l ih => by_cases h : a = u <;> simp [h, ih] <;> grind

/-- What leaves `u` starts there or passes through. -/
private theorem overArcs_out (w : Path n → Rat) :
    overArcs F (fun p a _ => if a = u then w p else 0) =
      sumOn F (fun p => if p.source = u then w p else 0) +
      sumOn F fun p => (p.inner.count u : Nat) * w p := by
  rw [← sumOn_add]
  refine sumOn_congr fun p _ => ?_
  rw [← sumOn_map Prod.fst (f := fun a => if a = u then w p else 0), Path.arcs,
    List.map_fst_zip (by simp), sumOn_cons, sumOn_indicator]

/-- What enters `u` ends there or passes through. -/
private theorem overArcs_in (w : Path n → Rat) :
    overArcs F (fun p _ b => if b = u then w p else 0) =
      sumOn F (fun p => if p.sink = u then w p else 0) +
      sumOn F fun p => (p.inner.count u : Nat) * w p := by
  rw [← sumOn_add]
  refine sumOn_congr fun p _ => ?_
  rw [← sumOn_map Prod.snd (f := fun a => if a = u then w p else 0), Path.arcs,
    List.map_snd_zip (by simp), sumOn_append, sumOn_indicator]
  simp; grind

namespace IsYFlow

variable (flow : IsYFlow G s F)
include flow

theorem sent_nonneg (u : Fin n) : 0 ≤ sent F u :=
  sumOn_nonneg fun p hp => by have := flow.positive p hp; grind

theorem received_nonneg (u : Fin n) : 0 ≤ received F u :=
  sumOn_nonneg fun p hp => by have := flow.positive p hp; grind

private theorem inside_or (u : Fin n) :
    (s.y u = 1 ∧ sent F u = 0 ∧ received F u = 0) ∨ passed F u = 0 := by
  by_cases h : ∃ p ∈ F, u ∈ p.inner
  · obtain ⟨p, hp, hu⟩ := h
    have := flow.inner_not_end p hp
    exact .inl ⟨flow.inner_open p hp u hu, sumOn_eq_zero (by grind), sumOn_eq_zero (by grind)⟩
  · refine .inr (sumOn_eq_zero fun p hp => ?_)
    simp [List.count_eq_zero.mpr fun hu => h ⟨p, hp, hu⟩]

/-- Inequality (1) of the paper's proof, for one path at one arc. -/
private theorem portion_spec {p : Path n} (hp : p ∈ F) {a b : Fin n} (arc : (a, b) ∈ p.arcs) :
    0 ≤ portion G s p a ∧ portion G s p a * s.y a ≤ p.amount ∧
    portion G s p a * (G.L a * s.y a) = G.L p.source * p.amount := by
  have pos := flow.positive p hp
  have ⟨ya, larger⟩ : 0 < s.y a ∧ G.L p.source ≤ G.L a := by
    rcases List.mem_cons.mp (List.of_mem_zip arc).1 with rfl | inner
    · have : _ ≤ sent F p.source :=
        le_sumOn (fun q hq => by have := flow.positive q hq; grind) hp
      have := flow.sent_le p.source
      grind
    · exact ⟨by have := flow.inner_open p hp a inner; grind, flow.inner_larger p hp a inner⟩
  by_cases zero : G.L p.source = 0
  · simp only [portion, zero]; grind
  have La : (0 : Rat) < G.L a := Rat.natCast_pos.mpr (by omega)
  have Ls : (0 : Rat) < G.L p.source := Rat.natCast_pos.mpr (by omega)
  have eq : portion G s p a * (G.L a * s.y a) = G.L p.source * p.amount :=
    Rat.div_mul_cancel (Rat.ne_of_gt (Rat.mul_pos La ya))
  refine ⟨Rat.le_of_mul_le_mul_right ?_ (Rat.mul_pos La ya), Rat.le_of_mul_le_mul_right ?_ La, eq⟩
  · have := Rat.mul_pos Ls pos; grind
  · have := Rat.mul_le_mul_of_nonneg_left (Rat.natCast_le_natCast.mpr larger) (Rat.le_of_lt pos)
    grind

/-- Inequality (3): no vertex gives away more than all of its clients. -/
private theorem given_le (h : LP G k s) (u : Fin n) : 0 ≤ 1 - given G s F u := by
  by_cases zero : s.y u = 0
  · have : given G s F u = 0 :=
      sumOn_eq_zero fun p _ => sumOn_eq_zero fun e _ => by simp only [portion]; grind
    grind
  have pos : 0 < s.y u := by have := h.y_nonneg u; grind
  have : given G s F u * s.y u ≤ sent F u + passed F u := by
    rw [sent, passed, ← overArcs_out, given, overArcs_mul]
    refine overArcs_le fun p hp a b arc => ?_
    split
    · exact ‹a = u› ▸ (flow.portion_spec hp arc).2.1
    · simp
  have := flow.inside_or u
  have := flow.sent_le u
  have := flow.passed_le u
  exact Rat.le_of_mul_le_mul_right (by grind) pos

/-- Counted in clients, `u` gives away what its outgoing arcs carry. -/
private theorem given_load (u : Fin n) : given G s F u * (G.L u * s.y u) =
    G.L u * sent F u + sumOn F fun p => (p.inner.count u : Nat) * (G.L p.source * p.amount) := by
  have : G.L u * sent F u = sumOn F fun p => if p.source = u then G.L p.source * p.amount else 0 := by
    rw [sent, ← sumOn_mul_left]; exact sumOn_congr (by grind)
  rw [this, ← overArcs_out, given, overArcs_mul]
  exact overArcs_congr fun p hp a b arc => by have := (flow.portion_spec hp arc).2.2; grind

/-- Counted in clients, `u` takes at most what its incoming arcs carry. -/
private theorem taken_load (h : LP G k s) (u : Fin n) : sum (taken G s F u) ≤
    G.L u * received F u + sumOn F fun p => (p.inner.count u : Nat) * (G.L p.source * p.amount) := by
  have : sumOn F (fun p => if p.sink = u then G.L p.source * p.amount else 0) ≤
      G.L u * received F u := by
    rw [received, ← sumOn_mul_left]
    refine sumOn_le fun p hp => ?_
    have := Rat.mul_le_mul_of_nonneg_right (Rat.natCast_le_natCast.mpr (flow.sink_larger p hp))
      (Rat.le_of_lt (flow.positive p hp))
    split <;> simp_all
  refine Rat.le_trans ?_ (Rat.add_le_add_right.mpr this)
  unfold taken
  rw [← overArcs_in, sum_overArcs]
  refine overArcs_le fun p hp a b arc => ?_
  have ⟨h0, _, eq⟩ := flow.portion_spec hp arc
  split
  · rw [sum_mul_left, ← eq]; exact Rat.mul_le_mul_of_nonneg_left (h.load a) h0
  · simp

private theorem x_nonneg (h : LP G k s) (u v : Fin n) : 0 ≤ (chainShift G s F).x u v := by
  rw [chainShift_x]
  refine Rat.add_nonneg (Rat.mul_nonneg (flow.given_le h u) (h.x_nonneg u v))
    (overArcs_nonneg fun p hp a b arc => ?_)
  have := Rat.mul_nonneg (flow.portion_spec hp arc).1 (h.x_nonneg a v)
  grind

/-- Constraint 2 at a vertex that is inside no path. -/
private theorem x_le_y (h : LP G k s) (outside : passed F u = 0) :
    (chainShift G s F).x u v ≤ (chainShift G s F).y u := by
  have gain : taken G s F u v ≤ received F u + passed F u := by
    rw [received, passed, ← overArcs_in]
    refine overArcs_le fun p hp a b arc => ?_
    have ⟨h0, le, _⟩ := flow.portion_spec hp arc
    have := Rat.mul_le_mul_of_nonneg_left (h.x_le_y a v) h0
    grind
  suffices (1 - given G s F u) * s.x u v ≤ s.y u - sent F u by
    rw [chainShift_x, chainShift_y]; grind
  by_cases zero : G.L u = 0
  · rw [eq_zero_of_sum_le_zero (h.x_nonneg u) (by simpa [zero] using h.load u) v]
    have := flow.sent_le u
    grind
  have loss : sent F u ≤ given G s F u * s.y u := by
    refine Rat.le_of_mul_le_mul_left (c := G.L u) ?_ (Rat.natCast_pos.mpr (by omega))
    have := flow.given_load u
    have : 0 ≤ sumOn F fun p => (p.inner.count u : Nat) * (G.L p.source * p.amount) :=
      sumOn_nonneg fun p hp => Rat.mul_nonneg Rat.natCast_nonneg
        (Rat.mul_nonneg Rat.natCast_nonneg (Rat.le_of_lt (flow.positive p hp)))
    grind
  have := Rat.mul_le_mul_of_nonneg_left (h.x_le_y u v) (flow.given_le h u)
  grind

end IsYFlow

private theorem chainShift_served (v : Fin n) :
    sum ((chainShift G s F).x · v) = sum (s.x · v) := by
  have : sum (fun u => given G s F u * s.x u v) = sum (taken G s F · v) := by
    simp only [given, taken, overArcs_mul, sum_overArcs]
    refine overArcs_congr fun p _ a b _ => ?_
    rw [sum_single a (by grind), sum_single b (by grind)]; simp
  rw [sum_congr (g := fun u => s.x u v - given G s F u * s.x u v + taken G s F u v)
    (by grind [chainShift_x]), sum_add, sum_sub]
  grind

theorem LP.chainShift (h : LP G k s) (flow : IsYFlow G s F) : LP G k (chainShift G s F) := by
  have served v := (chainShift_served (G := G) (F := F) v).trans (h.served v)
  refine ⟨?_, fun u v => ?_, fun u => ?_, served, fun u => ?_, flow.x_nonneg h⟩
  · rw [sum_congr fun _ => chainShift_y, sum_add, sum_sub, h.sum_y]
    unfold sent received
    simp only [sum_sumOn_swap, sum_ite_eq']; grind
  · rcases flow.inside_or u with inside | outside
    · have := le_sum (flow.x_nonneg h · v) u
      rw [served] at this
      rw [chainShift_y]; grind
    · exact flow.x_le_y h outside
  · have := Rat.mul_le_mul_of_nonneg_left (h.load u) (flow.given_le h u)
    have := flow.given_load u
    have := flow.taken_load h u
    rw [sum_congr fun _ => chainShift_x, sum_add, sum_mul_left, chainShift_y]; grind
  · have := flow.sent_nonneg u
    have := flow.received_le u
    rw [chainShift_y]; grind

/-- A radius grows only at the head of an arc, to at most the tail's radius plus the arc. -/
theorem chainShift_radius {r : Nat} (hG : Connected G.d) (hu : RadiusLe G s u r)
    (arcs : ∀ p ∈ F, ∀ a, (a, u) ∈ p.arcs → ∃ ra, RadiusLe G s a ra ∧ ra + G.d a u ≤ r) :
    RadiusLe G (chainShift G s F) u r := by
  intro v hv
  rcases chainShift_support hv with old | ⟨p, hp, a, arc, new⟩
  · exact hu v old
  · obtain ⟨ra, ha, le⟩ := arcs p hp a arc
    exact Nat.le_trans (ha.from hG u new) le

theorem chainShift_y_of_not_end (h : ∀ p ∈ F, p.source ≠ u ∧ p.sink ≠ u) :
    (chainShift G s F).y u = s.y u := by
  rw [chainShift_y, sent, received, sumOn_eq_zero (by grind), sumOn_eq_zero (by grind)]; grind

theorem lemma_20 {δ longest : Nat} (hG : Connected G.d) (h : Feasible G k s δ)
    (flow : IsYFlow G s F) (short : ∀ p ∈ F, ∀ a b, (a, b) ∈ p.arcs → G.d a b ≤ longest) :
    Feasible G k (chainShift G s F) (δ + longest) :=
  ⟨h.lp.chainShift flow, fun u => chainShift_radius hG ((h.radius u).mono (by omega))
    fun p hp a arc => ⟨δ, h.radius a, Nat.add_le_add_left (short p hp a u arc) δ⟩⟩

end CapCenter
