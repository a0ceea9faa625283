import CapCenter.Lib.Greedy
import CapCenter.Spec.Matching

/-! # The search for an augmenting path finds every center at which a place can be freed -/

namespace CapCenter.Matching
variable {n : Nat} {near : Fin n → Fin n → Bool} {room : Fin n → Nat}
  {placed : List (Fin n)} {plan : Plan n} {u v : Fin n}

theorem get_set (w : Fin n) : (plan.set v u)[w] = if w = v then u else plan[w] := by grind

theorem load_cons (c : Fin n) :
    load (v :: placed) plan c = load placed plan c + if plan[v] = c then 1 else 0 := by
  simp [load, List.countP_cons]

theorem load_set_of_not_mem (hv : v ∉ placed) (c : Fin n) :
    load placed (plan.set v u) c = load placed plan c :=
  List.countP_congr fun w hw => by rw [get_set, if_neg (by grind)]

theorem load_set (nodup : placed.Nodup) (hv : v ∈ placed) (c : Fin n) :
    load placed (plan.set v u) c + (if plan[v] = c then 1 else 0) =
      load placed plan c + if u = c then 1 else 0 := by
  have split (p : Plan n) : load placed p c = load (v :: placed.erase v) p c :=
    (List.perm_cons_erase hv).countP_eq _
  rw [split, split, load_cons, load_cons, load_set_of_not_mem nodup.not_mem_erase, get_set,
    if_pos rfl]
  omega

/-- What the search keeps true. -/
structure Vacant (near : Fin n → Fin n → Bool) (room : Fin n → Nat) (placed : List (Fin n))
    (plan : Plan n) (vacant : List (Fin n × Plan n)) : Prop where
  nodup : (vacant.map (·.1)).Nodup
  free : ∀ u, load placed plan u < room u → u ∈ vacant.map (·.1)
  fits : ∀ p ∈ vacant, Fits near room placed p.2 ∧ load placed p.2 p.1 < room p.1
  untouched : ∀ p ∈ vacant, ∀ w : Fin n, plan[w] ∉ vacant.map (·.1) → p.2[w] = plan[w]

theorem Vacant.vacate {vacant a} (nodup : placed.Nodup) (h : Vacant near room placed plan vacant)
    (found : vacate near placed plan vacant = some a) :
    Vacant near room placed plan (a :: vacant) := by
  obtain ⟨w, hw, found⟩ := List.exists_of_findSome?_eq_some found
  split at found
  · contradiction
  rename_i new
  obtain ⟨⟨u, other⟩, hu, rfl⟩ := Option.map_eq_some_iff.1 found
  have mem := List.mem_of_find?_eq_some hu
  have close : near u w := List.find?_some (p := fun p : Fin n × Plan n => near p.1 w) hu
  have same : other[w] = plan[w] := h.untouched _ mem w new
  have ne : u ≠ plan[w] := fun e => new (e ▸ List.mem_map_of_mem mem)
  obtain ⟨⟨reach, light⟩, spare⟩ := h.fits _ mem
  have moved := load_set (plan := other) (u := u) nodup hw
  simp only [same] at moved reach light spare
  refine ⟨List.nodup_cons.2 ⟨new, h.nodup⟩, fun c hc => List.mem_cons_of_mem _ (h.free c hc),
    List.forall_mem_cons.2 ⟨⟨⟨fun v hv => ?_, fun c => ?_⟩, ?_⟩, h.fits⟩, fun p hp v hv => ?_⟩
  · simp only [get_set]; split
    · subst v; exact close
    · exact reach v hv
  · have := moved c; have := light c; grind
  · have := moved plan[w]; have := light plan[w]; grind
  · simp only [List.map_cons, List.mem_cons, not_or] at hv hp
    rcases hp with rfl | hp
    · simp only [get_set]
      rw [if_neg fun e => hv.1 (by rw [e])]
      exact h.untouched _ mem v hv.2
    · exact h.untouched p hp v hv.2

theorem vacancies_spec (nodup : placed.Nodup) (h : Fits near room placed plan) :
    Vacant near room placed plan (vacancies near room placed plan) ∧
      vacate near placed plan (vacancies near room placed plan) = none := by
  refine Greedy.grow_spec (Vacant near room placed plan) ⟨?_, ?_, ?_, ?_⟩
    (fun _ _ hl => hl.vacate nodup) fun l hl => ?_
  · simpa [Function.comp_def, List.Nodup] using (nodup_finRange n).filter _
  · simp
  · simp +contextual [h]
  · simp only [List.forall_mem_map]; intros; trivial
  · have := Greedy.length_le_of_nodup hl.nodup
    simp at this; omega

theorem Fits.set (h : Fits near room placed plan) (hv : v ∉ placed) (close : near u v)
    (spare : load placed plan u < room u) : Fits near room (v :: placed) (plan.set v u) := by
  refine ⟨fun w hw => ?_, fun c => ?_⟩
  · have := h.1 w; rw [get_set]; grind
  · have := h.2 c; rw [load_cons, load_set_of_not_mem hv, get_set]; grind

end CapCenter.Matching
