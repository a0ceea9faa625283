import CapCenter.Thm.Monarchs.Climb
import CapCenter.Thm.Tree.Cluster
import CapCenter.Thm.Tree.Pour

/-!
# The tree rounding's transfer is valid

Each claim is a sum over the monarchs, in which every deferred item cancels against its arrival.
-/

namespace CapCenter.TreeRounding
open Parcel
variable {n k edge : Nat} {d : Fin n → Fin n → Nat} {L : Fin n → Nat} {clients : List (Fin n)}
  {y : Fin n → Rat} {x : Fin n → Fin n → Rat} {t : Monarchy n}

/-- A monarch, with its cluster's items, those that its children deferred, and its decision. -/
structure Visit (n : Nat) where
  monarch : Fin n
  unit : Item n
  items : List (Item n)
  arrived : List (Item n)
  dec : Decision n

/-- What arrives at a monarch less what it defers, by the measure `g`. -/
def Visit.gain (v : Visit n) (g : Item n → Rat) : Rat :=
  sumOn v.arrived g - sumOn v.dec.deferred.toList g

/-- All that the proof needs to know of the way up the tree. -/
structure Climbed (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (y : Fin n → Rat) (t : Monarchy n)
    (edge : Nat) (visits : List (Visit n)) : Prop where
  decisions_eq : decisions d L y t = visits.map (·.dec)
  split : ∀ v ∈ visits, Split d L y t edge v.monarch v.unit v.items
  decided : ∀ v ∈ visits,
    Decided L (d v.monarch · ≤ edge + 1) (d v.monarch · ≤ 1) v.unit (v.items ++ v.arrived) v.dec
  clusters : ∀ f : Fin n → Rat,
    sumOn visits (fun v => sum fun u => if t.owner[u] = v.monarch then f u else 0) = sum f
  root : ∃ root ∈ visits, ∀ g, sumOn visits (·.gain g) = -sumOn root.dec.deferred.toList g

theorem exists_climbed (hd : HopMetric d) (lp : ClientLP d L clients k y x) (hard : ∀ u, y u ≤ 1)
    (ht : t.Valid d edge clients) (nonempty : t.monarchs ≠ []) :
    ∃ visits, Climbed d L y t edge visits := by
  let pass m arrived := (decisionAt d L y t m arrived).deferred.toList
  have split {m} (hm : m ∈ t.monarchs) := splitCluster_spec hd lp hard ht hm
  have decided {m} (hm : m ∈ t.monarchs) {arrived : List (Item n)}
      (good : ∀ item ∈ arrived, item.Good L (d m · ≤ edge + 1)) :=
    decision_spec (split hm).unit_good ((split hm).own _ List.mem_cons_self) (by omega)
      (List.forall_mem_append.2 ⟨(split hm).items_good, good⟩)
  have good := Monarchy.climb_invariant (parent := t.parent) (pass := pass) (ms := t.monarchs)
    (waiting := []) (fun m item => item.Good L (d m · ≤ edge + 1)) (by simp)
    fun m hm arrived good item h =>
    ((decided hm good).deferred_good item (Option.mem_toList.1 h)).1.mono fun u _ => by
      have := ht.parent_near m hm; have := hd.triangle (t.parent m) m u; omega
  obtain ⟨root, hroot, lost⟩ := Monarchy.climb_conserves (pass := pass) (waiting := []) nonempty
    ht.bottomUp (by simp)
  refine ⟨(Monarchy.climb t.parent pass t.monarchs []).map fun p =>
    ⟨p.1, (splitCluster d L y t p.1).1, (splitCluster d L y t p.1).2, p.2,
      decisionAt d L y t p.1 p.2⟩, by rw [List.map_map]; rfl,
    List.forall_mem_map.2 fun p hp => split (good p hp).1,
    List.forall_mem_map.2 fun p hp => decided (good p hp).1 (good p hp).2, fun f => ?_,
    _, List.mem_map_of_mem hroot, fun g => ?_⟩
  · rw [sumOn_map, ← ht.sum_clusters f]
    exact Monarchy.sumOn_climb fun m => sum fun u => if t.owner[u] = m then f u else 0
  · rw [sumOn_map]
    exact (lost g).trans (by simp only [sumOn_nil, pass]; grind)

namespace Climbed
variable {visits : List (Visit n)} (h : Climbed d L y t edge visits)
include h

theorem sumOn_opened (g : Fin n → Rat) :
    sumOn (transfer d L y t).opened g = sumOn visits fun v => sumOn v.dec.opens (g ·.site) := by
  simp only [transfer, h.decisions_eq, sumOn_flatMap, sumOn_map]

theorem sumOn_received (g : Fin n × List (Parcel n) → Rat) :
    sumOn (transfer d L y t).received g = sumOn visits fun v =>
      sumOn (pour (rooms L (transfer d L y t).opened v.dec) v.dec.stays) g := by
  simp only [transfer, h.decisions_eq, sumOn_flatMap, sumOn_map]

theorem length_opened : (transfer d L y t).opened.length = sum y + sumOn visits (·.gain (·.y)) := by
  have := h.sumOn_opened fun _ => 1
  simp only [sumOn_const, Rat.mul_one] at this
  rw [this, ← h.clusters, ← sumOn_add]
  refine sumOn_congr fun v hv => ?_
  have := (h.decided v hv).count
  rw [← (h.split v hv).count]
  simp only [Visit.gain, sumOn_append] at this ⊢
  grind

theorem poured {v : Visit n} (hv : v ∈ visits) :
    Poured (d v.monarch · ≤ edge + 1) v.dec.stays
      (fun f => sumOn (v.unit :: v.items) (offer L (transfer d L y t).opened f) +
        v.gain (offer L (transfer d L y t).opened f))
      (pour (rooms L (transfer d L y t).opened v.dec) v.dec.stays) := by
  have spec := (h.decided v hv).poured (opened := (transfer d L y t).opened)
    (fun item hi => by
      simp only [transfer, h.decisions_eq]
      exact List.mem_flatMap.2 ⟨_, List.mem_map_of_mem hv, List.mem_map_of_mem hi⟩)
    (Nat.le_trans (h.split v hv).unit_good.receiver (by omega))
  refine ⟨spec.near, spec.moved, fun f nonneg => Rat.le_trans (spec.fits f nonneg) ?_⟩
  simp only [Visit.gain, sumOn_append, sumOn_cons]
  grind

variable (whole : sum y = k)
include whole

/-- The sum of y is whole, so the root defers nothing. -/
theorem no_gain (g : Item n → Rat) : sumOn visits (·.gain g) = 0 := by
  obtain ⟨root, hroot, lost⟩ := h.root
  cases e : root.dec.deferred with
  | none => simp [lost, e]
  | some item =>
    obtain ⟨good, pos, lt⟩ := (h.decided root hroot).deferred_good item e
    have count := h.length_opened
    simp only [lost, e, whole, Option.toList_some, sumOn_cons, sumOn_nil] at count
    have := fraction_eq_zero (a := (transfer d L y t).opened.length) (b := k) (by grind)
      good.nonneg lt
    grind

theorem nodup : (transfer d L y t).opened.Nodup := by
  have le (g : Fin n → Rat) (nonneg : ∀ u, 0 ≤ g u) :
      sumOn (transfer d L y t).opened g ≤ sum g + sumOn visits (·.gain (g ·.site)) := by
    rw [h.sumOn_opened, ← h.clusters, ← sumOn_add]
    refine sumOn_le fun v hv => ?_
    have a := (h.decided v hv).sites g nonneg
    have b := (h.decided v hv).rivals_le (g ·.site) (nonneg ·.site)
    have c := (h.split v hv).sites g nonneg
    simp only [Visit.gain, sumOn_append, sumOn_cons] at a b c ⊢
    grind
  refine List.nodup_iff_count.2 fun c => ?_
  have := le (fun u => if u == c then 1 else 0) (by grind)
  rw [h.no_gain whole, sumOn_countP, ← List.count] at this
  simp only [beq_iff_eq, sum_ite_eq, Rat.add_zero] at this
  exact_mod_cast this

theorem fits (f : Fin n → Rat) (nonneg : ∀ u, 0 ≤ f u) :
    sumOn (transfer d L y t).received (fun r => f r.1 * total r.2) ≤
      sum fun u => if u ∈ (transfer d L y t).opened then f u * L u else 0 := by
  rw [h.sumOn_received]
  refine Rat.le_trans (sumOn_le fun v hv => (h.poured hv).fits f nonneg) ?_
  rw [sumOn_add, h.no_gain whole, Rat.add_zero, ← h.clusters]
  refine sumOn_le fun v hv => Rat.le_trans (Std.le_of_eq (sumOn_congr fun item hi => ?_))
    ((h.split v hv).sites _ fun u => offer_nonneg nonneg ⟨u, 0, [], u⟩)
  simp only [offer, (h.split v hv).own item hi]

theorem valid (hd : HopMetric d) : (transfer d L y t).Valid d L y (2 * (edge + 1)) := by
  refine ⟨by rw [h.length_opened, h.no_gain whole, Rat.add_zero], fun c => ?_, fun r hr => ?_,
    fun g => ?_⟩
  · have := h.fits whole (fun u => if u = c then 1 else 0) (by grind)
    rw [sumOn_congr (g := fun r => if r.1 = c then total r.2 else 0) (by grind),
      sum_single c (by grind)] at this
    rw [(h.nodup whole).count]
    split <;> simp_all
  · obtain ⟨dec, hdec, hr⟩ := List.mem_flatMap.1 hr
    obtain ⟨v, hv, rfl⟩ := List.mem_map.1 (h.decisions_eq ▸ hdec)
    obtain ⟨center, senders⟩ := (h.poured hv).near r hr
    refine senders.mono fun u _ => ?_
    have := hd.triangle r.1 v.monarch u; have := hd.symm r.1 v.monarch; omega
  · rw [h.sumOn_received, ← Rat.add_zero (sum _), ← h.no_gain whole (weigh g ·.load), ← h.clusters,
      ← sumOn_add]
    refine sumOn_congr fun v hv => ?_
    have := (h.decided v hv).load g
    rw [(h.poured hv).moved, ← (h.split v hv).load]
    simp only [Visit.gain, sumOn_append] at this ⊢
    grind

end Climbed
end CapCenter.TreeRounding
