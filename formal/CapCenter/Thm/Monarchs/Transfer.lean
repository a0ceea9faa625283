import CapCenter.Thm.Lemma30
import CapCenter.Thm.Monarchs.Parcels

/-! # If all load moves a short way to where it fits, then the clients can follow it -/

namespace CapCenter
open Parcel
variable {n k hops : Nat} {d : Fin n → Fin n → Nat} {L : Fin n → Nat} {clients : List (Fin n)}
  {y : Fin n → Rat} {x : Fin n → Fin n → Rat}

theorem SoftLP.clientLP (h : SoftLP d L k y x) : ClientLP d L (List.finRange n) k y x :=
  ⟨h.1, fun u v => (h.2.1 u v).1, fun u v => (h.2.1 u v).2, h.2.2.1, fun v _ => h.2.2.2.1 v,
    h.2.2.2.2⟩

theorem ClientLP.y_nonneg (h : ClientLP d L clients k y x) (u : Fin n) : 0 ≤ y u :=
  Rat.le_trans (h.nonneg u u) (h.le_y u u)

/-- A client's neighbourhood holds a unit of y. -/
theorem ClientLP.unit_near (h : ClientLP d L clients k y x) (hd : HopMetric d) {v : Fin n}
    (hv : v ∈ clients) : 1 ≤ sum fun u => if d v u ≤ 1 then y u else 0 := by
  rw [← h.served v hv]
  refine sum_le fun u => ?_
  have := h.le_y u v; have := h.close u v; have := hd.symm u v
  grind

theorem Rounded.ServesClients.serves {r : Rounded n}
    (h : r.ServesClients d L (List.finRange n) k hops) : Serves d L k hops r.centers (r.serve[·]) :=
  ⟨Nat.le_of_eq h.count, fun v => h.close v (List.mem_finRange v), h.light⟩

namespace Transfer

/-- As many centers as y, and all load moves at most `hops` to where it fits. -/
structure Valid (t : Transfer n) (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (y : Fin n → Rat)
    (hops : Nat) : Prop where
  count : t.opened.length = sum y
  fits : ∀ c, sumOn t.received (fun r => if r.1 = c then total r.2 else 0) ≤
    L c * t.opened.count c
  near : ∀ r ∈ t.received, From (d r.1 · ≤ hops) r.2
  moved : ∀ g, sumOn t.received (weigh g ·.2) = sum fun u => g u * L u * y u

/-- A unit of the load of `u` holds so much of each client. -/
theorem exists_mix (h : ClientLP d L clients k y x) : ∃ mix : Fin n → Fin n → Rat,
    (∀ u v, 0 ≤ mix u v) ∧ (∀ u v, mix u v * L u * y u = x u v) ∧ (∀ u, sum (mix u) ≤ 1) ∧
      ∀ u v, 0 < mix u v → 0 < x u v := by
  have each (u) : ∃ c : Rat, 0 ≤ c ∧ (∀ v, c * x u v * L u * y u = x u v) ∧ c * sum (x u) ≤ 1 := by
    by_cases pos : 0 < L u * y u
    · have nonneg := Rat.le_of_lt (Rat.inv_pos.2 pos)
      have := Rat.mul_le_mul_of_nonneg_left (h.light u) nonneg
      have := Rat.inv_mul_cancel (L u * y u) (by grind)
      exact ⟨_, nonneg, by grind, by grind⟩
    · have := eq_zero_of_sum_le_zero (h.nonneg u) (by have := h.light u; grind)
      exact ⟨0, by decide, by grind, by grind⟩
  obtain ⟨c, hc⟩ := Classical.skolem.1 each
  refine ⟨fun u v => c u * x u v, fun u v => Rat.mul_nonneg (hc u).1 (h.nonneg u v),
    fun u => (hc u).2.1, fun u => sum_mul_left _ ▸ (hc u).2.2, fun u v => ?_⟩
  have := h.nonneg u v
  by_cases zero : x u v = 0
  · simp [zero]
  · grind

theorem Valid.assign {t : Transfer n} (ht : t.Valid d L y hops) (hd : HopMetric d)
    (h : ClientLP d L clients k y x) (nodup : clients.Nodup) (wish : Vector (Fin n) n) :
    (t.assign L clients x wish).ServesClients d L clients k (hops + 1) := by
  obtain ⟨mix, mix_nonneg, mix_mul, mix_sum, mix_pos⟩ := exists_mix h
  let share (c v : Fin n) := sumOn t.received fun r => if r.1 = c then weigh (mix · v) r.2 else 0
  have fractional : Matching.Fractional
      (fun c v => t.received.any fun r => r.1 = c ∧ r.2.any (0 < x ·.site v))
      (fun c => L c * t.opened.count c) clients share := by
    refine ⟨fun c v => sumOn_nonneg fun r hr => ?_, fun c => ?_, fun v hv => ?_, fun c v pos => ?_⟩
    · have := (ht.near r hr).weigh_nonneg (mix_nonneg · v)
      grind
    · rw [sum_sumOn_swap, Rat.natCast_mul]
      refine Rat.le_trans (sumOn_le fun r hr => ?_) (ht.fits c)
      by_cases e : r.1 = c <;> simp only [e, if_true, if_false, sum_zero, Rat.le_refl]
      simp only [total_eq, weigh, sum_sumOn_swap, sum_mul_right]
      exact (ht.near r hr).weigh_le fun u _ => mix_sum u
    · simp only [share, sum_sumOn_swap, sum_ite_eq', ht.moved, mix_mul, h.served v hv]
    · obtain ⟨r, hr, pos⟩ := exists_pos_of_sumOn_pos pos
      split at pos
      · obtain ⟨p, hp, pos⟩ := exists_pos_of_sumOn_pos pos
        have := mix_pos _ _ ((Rat.mul_pos_iff_of_pos_right (ht.near r hr p hp).1).1 pos)
        simp only [List.any_eq_true, decide_eq_true_eq]
        exact ⟨r, hr, ‹_›, p, hp, this⟩
      · contradiction
  obtain ⟨close, light⟩ := Matching.assign_fits wish nodup fractional
  refine ⟨by exact_mod_cast ht.count.trans h.total, fun v hv => ?_, light⟩
  obtain ⟨r, hr, found⟩ := List.any_eq_true.1 (close v hv)
  obtain ⟨center, found⟩ := of_decide_eq_true found
  obtain ⟨p, hp, pos⟩ := List.any_eq_true.1 found
  have : d r.1 v ≤ hops + 1 := by
    have := (ht.near r hr p hp).2; have := h.close p.site v; have := hd.triangle r.1 p.site v
    clear close light fractional center
    grind
  rwa [center] at this

end Transfer
end CapCenter
