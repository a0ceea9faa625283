import CapCenter.Spec.Instance
import CapCenter.Thm.Components.Hops

/-! # One component, on its own, is an instance of the connected problem -/

namespace CapCenter.Components
open Hops
variable {n k factor : Nat} {adj : Fin n → Fin n → Bool} {vs : List (Fin n)} {L : Fin n → Nat}
  {hard : Prop} {y : Fin n → Rat} {x : Fin n → Fin n → Rat}

structure IsComponent (adj : Fin n → Fin n → Bool) (vs : List (Fin n)) : Prop where
  nodup : vs.Nodup
  mem_iff : ∀ u ∈ vs, ∀ v, v ∈ vs ↔ ∃ i, Walk adj i u v

theorem map_get (vs : List (Fin n)) : (List.finRange vs.length).map vs.get = vs := by
  apply List.ext_getElem <;> simp

theorem sum_get (f : Fin n → Rat) : (sum fun i => f (vs.get i)) = sumOn vs f := by
  rw [sum_eq_sumOn, ← sumOn_map, map_get]

namespace IsComponent
variable (h : IsComponent adj vs)
include h

theorem get_inj {i j : Fin vs.length} : vs.get i = vs.get j ↔ i = j := by
  simp [List.getElem_inj h.nodup, Fin.ext_iff]

theorem sumOn_eq {f : Fin n → Rat} (inside : ∀ v, f v ≠ 0 → v ∈ vs) : sumOn vs f = sum f := by
  rw [sumOn_eq_sum_mem h.nodup]; exact sum_congr (by grind)

variable (symm : ∀ u v, adj u v → adj v u)
include symm

theorem connected : Connected fun i j => hops adj (vs.get i) (vs.get j) := by
  have metric := hopMetric symm
  refine ⟨fun _ => metric.self _, fun _ _ => metric.symm _ _, fun _ _ _ => metric.triangle _ _ _,
    fun i j => ?_⟩
  obtain ⟨steps, walk⟩ := (h.mem_iff _ (vs.get_mem i) _).1 (vs.get_mem j)
  induction steps generalizing j with
  | zero => exact .single (hops_le.2 (.inr (.inl walk)))
  | succ steps ih =>
    rcases walk with walk | ⟨w, walk, step⟩
    · exact ih j walk
    · obtain ⟨w, rfl⟩ := List.get_of_mem ((h.mem_iff _ (vs.get_mem i) w).2 ⟨_, walk⟩)
      exact (ih w walk).tail (hops_le.2 (.inr (.single step)))

theorem softLP (lp : Relaxation adj L hard y x) (whole : sumOn vs y = k) :
    SoftLP (fun i j => hops adj (vs.get i) (vs.get j)) (fun i => L (vs.get i)) k
      (fun i => y (vs.get i)) fun i j => x (vs.get i) (vs.get j) := by
  refine ⟨(sum_get y).trans whole, fun _ _ => lp.bounds _ _, fun i => ?_, fun j => ?_,
    fun i j far => ?_⟩
  · rw [sum_get (x (vs.get i))]
    exact Rat.le_trans (sumOn_le_sum h.nodup fun v => (lp.bounds _ v).1) (lp.light _)
  · rw [sum_get (x · (vs.get j)), h.sumOn_eq, lp.served]
    exact fun u pos => (h.mem_iff _ (vs.get_mem j) u).2 ⟨1, .single (symm _ _ (lp.close _ _ pos))⟩
  · false_or_by_contra
    exact Nat.not_le.2 far (hops_le.2 (.inr (.single (lp.close _ _ ‹_›))))

end IsComponent

/-- `r` solves the problem on the vertices `vs`. -/
structure SolvesPart (adj : Fin n → Fin n → Bool) (L : Fin n → Nat) (hard : Prop) (k factor : Nat)
    (vs : List (Fin n)) (r : Rounded n) : Prop where
  count : r.centers.length ≤ k
  nodup : hard → r.centers.Nodup
  sub : r.centers ⊆ vs
  close : ∀ v ∈ vs, r.serve[v] ∈ vs ∧ Walk adj factor r.serve[v] v
  light : ∀ u ∈ vs, vs.countP (r.serve[·] = u) ≤ L u * r.centers.count u

theorem IsComponent.embed (h : IsComponent adj vs) {part : Rounded vs.length}
    (nodup : hard → part.centers.Nodup)
    (serves : Serves (fun i j => hops adj (vs.get i) (vs.get j)) (fun i => L (vs.get i)) k factor
      part.centers (part.serve[·])) : SolvesPart adj L hard k factor vs (embed vs part) := by
  obtain ⟨count, close, light⟩ := serves
  unfold Components.embed
  have index (i) : vs.finIdxOf? (vs.get i) = some i :=
    List.finIdxOf?_eq_some_iff.2 ⟨rfl, fun j lt e => Fin.ne_of_lt lt (h.get_inj.1 e)⟩
  generalize hs : Vector.ofFn (n := n) (α := Fin n) _ = serve
  have serve_get (i) : serve[vs.get i] = vs.get part.serve[i] := by
    simp only [← hs, Fin.getElem_fin, Vector.getElem_ofFn, Fin.eta, index]; rfl
  refine ⟨by simpa using count, fun hard => (nodup hard).map _ fun _ _ => mt h.get_inj.1,
    List.forall_mem_map.2 fun i _ => vs.get_mem i, fun v hv => ?_, fun u hu => ?_⟩ <;> dsimp only
  · obtain ⟨i, rfl⟩ := List.get_of_mem hv
    obtain ⟨_, walk⟩ := (h.mem_iff _ (vs.get_mem part.serve[i]) _).1 hv
    rw [serve_get]
    exact ⟨vs.get_mem _, (walk_hops (hops_lt walk)).mono (close i)⟩
  · obtain ⟨i, rfl⟩ := List.get_of_mem hu
    have clients := congrArg (List.countP (serve[·] = vs.get i)) (map_get vs)
    rw [← clients, List.count, List.countP_map, List.countP_map]
    simpa only [Function.comp_def, serve_get, List.count, Bool.beq_eq_decide_eq, h.get_inj]
      using light i

theorem roundPart_spec {round : Rounding} (within : Rounding.Within round hard factor)
    (h : IsComponent adj vs) (symm : ∀ u v, adj u v → adj v u) (lp : Relaxation adj L hard y x)
    (whole : sumOn vs y = k) (wish : Vector (Fin n) n) :
    SolvesPart adj L hard k factor vs (roundPart round (hops adj) L y x wish vs) :=
  (within _ _ _ _ _ _ _ (h.connected symm) (h.softLP symm lp whole)
    fun hard _ => lp.le_one hard _).elim h.embed

end CapCenter.Components
