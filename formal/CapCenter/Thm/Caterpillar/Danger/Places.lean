import CapCenter.Spec.Caterpillar.Separate
import CapCenter.Thm.Caterpillar.Danger.Gamma

/-!
# Places on a caterpillar, and pruning its leaves

Index `m` is the place of vₘ and of its leaf.
-/

namespace CapCenter

variable {n k : Nat} {G : Graph n} {s t : Assignment n} {c : Caterpillar n} {j m m' : Nat}
  {u : Fin n}

def Whole (q : Rat) : Prop := ∃ m : Int, q = m

namespace Whole

variable {a b : Rat}

theorem zero : Whole 0 := ⟨0, rfl⟩

theorem one : Whole 1 := ⟨1, rfl⟩

theorem add : Whole a → Whole b → Whole (a + b)
  | ⟨x, hx⟩, ⟨y, hy⟩ => ⟨x + y, by simp [hx, hy]⟩

theorem sub : Whole a → Whole b → Whole (a - b)
  | ⟨x, hx⟩, ⟨y, hy⟩ => ⟨x - y, by simp [hx, hy]⟩

theorem of_eq (h : Whole a) (eq : b = a) : Whole b := eq ▸ h

theorem sumOn {α : Type} {l : List α} {f : α → Rat} (h : ∀ x ∈ l, Whole (f x)) :
    Whole (sumOn l f) := by
  induction l with
  | nil => exact zero
  | cons x l ih => simp only [List.forall_mem_cons, sumOn_cons] at *; exact h.1.add (ih h.2)

theorem not_fractional : Whole a → ¬ (0 < a ∧ a < 1) := by
  rintro ⟨x, rfl⟩ ⟨lo, hi⟩
  have : 0 < x := Rat.intCast_pos.mp lo
  have : x < 1 := Rat.intCast_lt_intCast.mp hi
  omega

end Whole

theorem LP.whole_y (h : LP G k s) (hu : ¬ s.Fractional u) : Whole (s.y u) :=
  (h.integral hu).elim Whole.zero.of_eq Whole.one.of_eq

/-- A group with one fractional vertex at most is whole without it. -/
theorem LP.whole_without (h : LP G k s) {group : List (Fin n)} (distinct : group.Nodup)
    (mem : u ∈ group) (only : ∀ w ∈ group, s.Fractional w → w = u) :
    Whole (sumOn group s.y - s.y u) := by
  have rest : Whole (sumOn (group.erase u) s.y) := Whole.sumOn fun w hw => by
    rw [distinct.mem_erase_iff] at hw
    exact h.whole_y fun f => hw.1 (only w hw.2 f)
  rw [sumOn_perm (List.perm_cons_erase mem), sumOn_cons]
  exact rest.of_eq (by grind)

namespace Caterpillar

/-- `u` is vₘ or v′ₘ. -/
def At (c : Caterpillar n) (m : Nat) (u : Fin n) : Prop :=
  (1 ≤ m ∧ m ≤ c.p ∧ c.v m = u) ∨ c.leaf m = some u

theorem at_v (h₁ : 1 ≤ m) (h₂ : m ≤ c.p) : c.At m (c.v m) := .inl ⟨h₁, h₂, rfl⟩

theorem mem_iff_at : u ∈ c.vertices ↔ ∃ m, c.At m u := by
  simp only [mem_vertices, At, exists_or]

theorem At.mem (h : c.At m u) : u ∈ c.vertices := mem_iff_at.mpr ⟨m, h⟩

theorem v_eq (h : min (max m 1) c.p = min (max m' 1) c.p) : c.v m = c.v m' := v_congr h

theorem leafY_congr (same : ∀ u, c.leaf j = some u → t.y u = s.y u) :
    c.leafY t j = c.leafY s j := by
  simp only [leafY]; split <;> simp [*]

theorem sumOn_leaves (c : Caterpillar n) (s : Assignment n) (js : List Nat) :
    sumOn (js.filterMap c.leaf) s.y = sumOn js (c.leafY s) := by
  induction js with
  | nil => rfl
  | cons j js ih => cases h : c.leaf j <;> simp [h, leafY, ih, Rat.zero_add]

@[simp] theorem p_pruned : (c.pruned s).p = c.p := p_ofFn c.p_pos

@[simp] theorem v_pruned : (c.pruned s).v m = c.v m := (v_ofFn c.p_pos m).trans (v_clamp m)

theorem leaf_pruned :
    (c.pruned s).leaf j = some u ↔ j ≤ c.p + 1 ∧ c.leaf j = some u ∧ s.Fractional u := by
  rw [pruned, leaf_ofFn c.p_pos]
  split <;> simp [Option.filter_eq_some_iff, *]

theorem whole_pruned (lp : LP G k s) (h : Whole (sumIn 0 (c.p + 2) (c.leafY s))) :
    Whole (sumIn 0 ((c.pruned s).p + 2) ((c.pruned s).leafY s)) := by
  have lost : Whole (sumIn 0 (c.p + 2) fun j => c.leafY s j - (c.pruned s).leafY s j) := by
    refine Whole.sumOn fun j hj => ?_
    rw [List.mem_range'_1] at hj
    rw [leafY, leafY, pruned, leaf_ofFn c.p_pos, if_pos (by omega)]
    cases c.leaf j with
    | none => exact Whole.zero.sub .zero
    | some u =>
      by_cases f : s.Fractional u
      · simp only [Option.filter_some, decide_eq_true f, if_true, Rat.sub_self]; exact .zero
      · simp only [Option.filter_some, decide_eq_false f]; exact (lp.whole_y f).sub .zero
  rw [sumIn_sub] at lost
  rw [p_pruned]
  exact (h.sub lost).of_eq (by grind)

end Caterpillar

namespace IsCaterpillar

variable (h : IsCaterpillar G s c)
include h

theorem whole_leaves : Whole (sumIn 0 (c.p + 2) (c.leafY s)) := sumIn_range .. ▸ h.whole

theorem at_le (hu : c.At m u) : m ≤ c.p + 1 := hu.elim (by omega) h.leaf_le

theorem at_unique (hm : c.At m u) (hm' : c.At m' u) : m = m' := by
  rcases hm with ⟨a, b, rfl⟩ | hm <;> rcases hm' with ⟨a', b', eq⟩ | hm'
  · exact h.spine_distinct _ _ a b a' b' eq.symm
  · exact absurd hm' (h.leaf_off_spine _ _)
  · exact absurd (eq ▸ hm) (h.leaf_off_spine _ _)
  · exact h.leaves_distinct _ _ _ hm hm'

theorem nodup_with_leaves (i : Nat) {js : List Nat} (distinct : js.Nodup) :
    (c.v i :: js.filterMap c.leaf).Nodup := by
  refine List.nodup_cons.mpr ⟨fun mem => ?_, List.Pairwise.filterMap _ ?_ distinct⟩
  · obtain ⟨j, _, hj⟩ := List.mem_filterMap.mp mem
    exact h.leaf_off_spine _ _ hj
  · exact fun j j' ne u hu w hw eq => ne (h.leaves_distinct _ _ u hu (eq ▸ hw))

/-- Condition 2, over several links. -/
theorem spine_within (hG : Connected G.d) (links : Nat) (h₁ : c.clamp m ≤ c.clamp m' + links)
    (h₂ : c.clamp m' ≤ c.clamp m + links) : G.d (c.v m) (c.v m') ≤ links * c.delta := by
  have forward (a g : Nat) (lo : 1 ≤ a) (hi : a + g ≤ c.p) :
      G.d (c.v a) (c.v (a + g)) ≤ g * c.delta := by
    induction g with
    | zero => simp [hG.self]
    | succ g ih =>
      have := ih (by omega)
      have := h.spine_near (a + g) (by omega) (by omega)
      have := hG.triangle (c.v a) (c.v (a + g)) (c.v (a + g + 1))
      rw [Nat.succ_mul, ← Nat.add_assoc]; omega
  have := c.clamp_bounds m
  have := c.clamp_bounds m'
  rw [← c.v_clamp m, ← c.v_clamp m']
  rcases Nat.le_total (c.clamp m) (c.clamp m') with le | le <;>
    obtain ⟨g, eq⟩ := Nat.exists_eq_add_of_le le <;> rw [eq]
  · exact Nat.le_trans (forward _ g (by omega) (by omega)) (Nat.mul_le_mul_right _ (by omega))
  · rw [hG.symm]
    exact Nat.le_trans (forward _ g (by omega) (by omega)) (Nat.mul_le_mul_right _ (by omega))

theorem at_near (hG : Connected G.d) (hu : c.At m u) : G.d (c.v m) u ≤ c.delta := by
  rcases hu with ⟨_, _, rfl⟩ | hu
  · simp [hG.self]
  · exact h.leaf_near _ _ hu

theorem leaf_of_fractional (hu : c.At m u) (f : s.Fractional u) : c.leaf m = some u := by
  rcases hu with ⟨_, _, rfl⟩ | hu
  · have := h.spine_open m; grind
  · exact hu

end IsCaterpillar

end CapCenter
