import CapCenter.Lib.Sum
import CapCenter.Spec.Monarchs.Monarchy

/-! # Going up the tree: whatever a monarch passes up arrives at its parent -/

namespace CapCenter.Monarchy
variable {n : Nat} {α : Type} {parent : Fin n → Fin n} {pass : Fin n → List α → List α}
  {ms : List (Fin n)} {waiting : List (Fin n × α)}

theorem climb_monarchs : (climb parent pass ms waiting).map (·.1) = ms := by
  induction ms generalizing waiting <;> simp [climb, *]

theorem sumOn_climb (f : Fin n → Rat) :
    sumOn (climb parent pass ms waiting) (f ·.1) = sumOn ms f := by
  rw [← sumOn_map Prod.fst, climb_monarchs]

/-- If good arrivals lead to good departures, then all arrivals are good. -/
theorem climb_invariant (Good : Fin n → α → Prop) (start : ∀ w ∈ waiting, Good w.1 w.2)
    (step : ∀ m ∈ ms, ∀ arrived, (∀ a ∈ arrived, Good m a) →
      ∀ a ∈ pass m arrived, Good (parent m) a) :
    ∀ p ∈ climb parent pass ms waiting, p.1 ∈ ms ∧ ∀ a ∈ p.2, Good p.1 a := by
  induction ms generalizing waiting with
  | nil => simp [climb]
  | cons m above ih =>
    have here : ∀ a ∈ (waiting.filter (·.1 == m)).map (·.2), Good m a := by grind
    refine List.forall_mem_cons.2 ⟨⟨List.mem_cons_self, here⟩, fun p hp => ?_⟩
    refine (ih ?_ (fun m hm => step m (List.mem_cons_of_mem _ hm)) p hp).imp_left
      (List.mem_cons_of_mem _)
    simp only [List.forall_mem_append, List.forall_mem_map]
    exact ⟨fun w hw => start w (List.mem_filter.1 hw).1, step m List.mem_cons_self _ here⟩

/-- By any measure `g`, only what the root passes up is lost. -/
theorem climb_conserves (nonempty : ms ≠ []) (order : BottomUp parent ms)
    (bound : ∀ w ∈ waiting, w.1 ∈ ms) :
    ∃ root ∈ climb parent pass ms waiting, ∀ g : α → Rat,
      sumOn (climb parent pass ms waiting) (fun p => sumOn p.2 g - sumOn (pass p.1 p.2) g) =
        sumOn waiting (g ·.2) - sumOn (pass root.1 root.2) g := by
  induction ms generalizing waiting with
  | nil => contradiction
  | cons m above ih =>
    by_cases last : above = []
    · subst last
      have all : waiting.filter (·.1 == m) = waiting := List.filter_eq_self.2 (by grind)
      exact ⟨_, List.mem_cons_self, fun g => by simp [climb, all, sumOn_map, Rat.add_zero]⟩
    obtain ⟨root, mem, rest⟩ := ih last order.2 (waiting := waiting.filter (!·.1 == m) ++
      (pass m ((waiting.filter (·.1 == m)).map (·.2))).map (parent m, ·))
      (by have := order.1 last; grind)
    refine ⟨root, List.mem_cons_of_mem _ mem, fun g => ?_⟩
    have := sumOn_filter_add_not (l := waiting) (f := (g ·.2)) (·.1 == m)
    simp only [climb, sumOn_cons, rest, sumOn_append, sumOn_map]
    grind

variable {d : Fin n → Fin n → Nat} {edge : Nat} {clients : List (Fin n)} {t : Monarchy n}

/-- The clusters partition the vertices. -/
theorem Valid.sum_clusters (h : t.Valid d edge clients) (f : Fin n → Rat) :
    sumOn t.monarchs (fun m => sum fun v => if t.owner[v] = m then f v else 0) = sum f := by
  rw [← sum_sumOn_swap (f := fun v m => if t.owner[v] = m then f v else 0)]
  refine sum_congr fun v => ?_
  rw [sumOn_single h.nodup (h.owner_mem v) fun _ _ ne => if_neg ne.symm, if_pos rfl]

end CapCenter.Monarchy
