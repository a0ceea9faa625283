import CapCenter.Thm.Caterpillar.Danger.Pour
import CapCenter.Thm.Caterpillar.MakeSafe.Without
import CapCenter.Thm.Caterpillar.Lemma14

/-!
# One round of Lemma 26
-/

namespace CapCenter

open Caterpillar

variable {n k a : Nat} {G : Graph n} {s mid t : Assignment n} {c c' : Caterpillar n}
  {gain : Nat → Rat}

/-- What the leaves of more capacity than `limit` lack in all. -/
abbrev totalRoom (G : Graph n) (s : Assignment n) (c : Caterpillar n) (limit : Nat) : Rat :=
  sumIn 0 (c.p + 2) (room G s c limit)

structure Dropped (G : Graph n) (k : Nat) (s : Assignment n) (c : Caterpillar n) (a : Nat)
    (t : Assignment n) (c' : Caterpillar n) : Prop where
  lp : LP G k t
  shape : Without G c a t c'
  caterpillar : IsCaterpillar G t c'
  outside : ∀ u, u ∉ c.vertices → Untouched s t u
  radius : ∀ {r width}, (∀ u ∈ c.vertices, RadiusLe G s u r) →
    (∀ u ∈ c.around a, ∀ w ∈ c.around a, G.d u w ≤ width) →
    ∀ u ∈ c.vertices, RadiusLe G t u (r + c.delta + width)
  /-- The larger leaves are all filled, or lack 1 less. -/
  less_room : totalRoom G t c' (G.L (c.v a)) ≤ max 0 (totalRoom G s c (G.L (c.v a)) - 1)

section

variable (can : CanPour G s c a gain) (p : Poured G k s mid c a gain)
  (g : GroupShifted G k mid t (c.around a))
include can p g

omit p g in
private theorem around_nodup : (c.around a).Nodup :=
  can.caterpillar.nodup_with_leaves a <| by
    have := (mem_weakest.mp can.weakest).1.bounds
    simp; omega

private theorem whole_without (long : 2 ≤ c.p) :
    let c' := c.without a ((c.around a).find? (t.Fractional ·))
    Whole (sumIn 0 (c'.p + 2) (c'.leafY t)) := by
  have hc := can.caterpillar
  have inΓ := (mem_weakest.mp can.weakest).1
  have bounds := inΓ.bounds
  have rest : Whole (sumOn (c.around a) t.y - ((c.around a).find? (t.Fractional ·)).elim 0 t.y) := by
    cases eq : (c.around a).find? (t.Fractional ·) with
    | none =>
      refine .sub (.sumOn fun u hu => g.lp.whole_y fun f => ?_) .zero
      exact List.find?_eq_none.mp eq u hu (decide_eq_true f)
    | some u =>
      have mem := List.mem_of_find?_eq_some eq
      exact g.lp.whole_without (around_nodup can) mem fun w hw f =>
        g.one_left w hw u mem f (of_decide_eq_true (List.find?_some eq :))
  generalize (c.around a).find? (t.Fractional ·) = last at *
  rw [g.sum_y p.lp (around_nodup can), around, sumOn_cons, sumOn_leaves, p.source] at rest
  have each j (_ : 0 ≤ j) (lt : j < c.p + 1) : (c.without a last).leafY t j =
      c.leafY mid (skipping a j) + if j = a - 1 then last.elim 0 t.y - c.leafY mid (a - 1) else 0 := by
    rw [leafY, without, leaf_ofFn (by omega), if_pos (by omega)]
    by_cases eq : j + 1 = a
    · subst eq; cases last <;> simp [skipping] <;> grind
    · rw [if_neg eq, if_neg (show j ≠ a - 1 by omega), Rat.add_zero]
      refine leafY_congr (j := skipping a j) fun u hu => g.same_y u (.inl fun mem => ?_)
      obtain ⟨m, place, _⟩ := at_of_around inΓ mem
      have := hc.at_unique place (.inr hu)
      grind [skipping]
  have total : sumIn 0 (c.p + 2) (c.leafY mid) = _ := funext p.leafY ▸ sumIn_add
  intro c'
  rw [show c'.p + 2 = c.p + 1 by simp only [c', without]; rw [p_ofFn] <;> omega, sumIn_congr each,
    sumIn_add, sumIn_skipping (c.leafY mid) (by omega), total,
    sumIn_single (hi := c.p + 1) (a - 1) (by omega) (by omega) fun _ ne => if_neg ne, if_pos rfl]
  exact ((hc.whole_leaves.add .one).sub rest).of_eq (by simp only [sumOn_cons, sumOn_nil]; grind)

/-- The group shift takes nothing from a larger leaf, since that is the largest in the group. -/
private theorem room_le (shape : Without G c a t c') :
    totalRoom G t c' (G.L (c.v a)) ≤ totalRoom G s c (G.L (c.v a)) - sumIn 0 (c.p + 2) gain := by
  have hc := can.caterpillar
  have bounds := shape.inΓ.bounds
  have each j : room G t c' (G.L (c.v a)) j ≤
      room G s c (G.L (c.v a)) (skipping a j) - gain (skipping a j) := by
    by_cases big : G.L (c.v a) < c'.leafL G j
    case neg => have := can.fits (skipping a j); rw [room, if_neg big]; grind
    obtain ⟨u, hu, lt⟩ := lt_leafL.mp big
    have small w := hc.leaf_smaller a w bounds.1 bounds.2
    have old : c.leaf (skipping a j) = some u := by
      have := (shape.leaf.mp hu).2
      simp only [mem_around, skipping] at *; grind
    have more : mid.y u ≤ t.y u := by
      by_cases mem : u ∈ c.around a
      · exact g.largest u (by simp only [mem_around] at *; grind)
      · exact g.same_y u (.inl mem) ▸ Rat.le_refl
    have := p.leafY (skipping a j)
    rw [leafY_of_some old] at this
    rw [room, if_pos big, room, if_pos (lt_leafL.mpr ⟨u, old, lt⟩), leafY_of_some hu]; grind
  refine Rat.le_trans (sumIn_le fun j _ _ => each j) ?_
  rw [show c'.p + 2 = c.p + 1 by have := shape.p; omega,
    sumIn_skipping (fun j => room G s c (G.L (c.v a)) j - gain j) (by omega), sumIn_sub]
  have := can.fits a
  simp only [totalRoom]; grind

end

theorem dropAt_spec (hG : Connected G.d) (lp : LP G k s) (hc : IsCaterpillar G s c)
    (ha : a ∈ weakest G c) (long : 2 ≤ c.p) : Dropped G k s c a (dropAt G s c a).1 (dropAt G s c a).2 := by
  have inΓ := (mem_weakest.mp ha).1
  have roomy := hc.room_nonneg (G.L (c.v a))
  have sum := sumIn_fillInTurn (amount := min 1 (totalRoom G s c (G.L (c.v a)))) roomy
    (by have := sumIn_nonneg (lo := 0) (hi := c.p + 2) roomy; grind) (c.p + 2)
  have can : CanPour G s c a _ := ⟨hc, ha, fillInTurn_bounds roomy, by rw [sum]; grind⟩
  have p := can.poured hG lp
  have g := lemma_14 p.lp (around_nodup can)
  have shape := Without.of_one_left hc inΓ long g.one_left
  have held {u} (mem : u ∈ c.around a) : u ∈ c.vertices :=
    (at_of_around inΓ mem).elim fun _ place => place.1.mem
  refine ⟨g.lp, shape, shape.isCaterpillar hG hc ha (fun m lo hi ne => ?_)
      (whole_pruned g.lp (whole_without can p g long)),
    fun u hu => (p.outside hu).trans ⟨g.same_y u (.inl (hu ∘ held)),
      fun v hv => (g.support hv).resolve_right fun h => hu (held h.1.1)⟩,
    fun {r width} old near u hu => ?_, Rat.le_trans (room_le can p g shape) (by rw [sum]; grind)⟩
  · have opened := p.spine_open hc inΓ.bounds lo hi ne
    exact (g.same_y _ (.inr fun f => Rat.lt_irrefl (opened ▸ f.2))).trans opened
  · refine (g.radius hG (r := r + c.delta) (old := r + c.delta) (fun w hw _ => ?_) near ?_).mono
      (by omega)
    · exact p.radius hG old (held hw)
    · exact p.radius hG old hu

end CapCenter
