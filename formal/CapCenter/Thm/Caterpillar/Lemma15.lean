import CapCenter.Spec.Caterpillar.Hamiltonian

/-!
# Lemma 15: the cube of a connected graph has a Hamiltonian path
-/

namespace CapCenter

variable {α : Type}

theorem Linked.getElem {R : α → α → Prop} {l : List α} (h : Linked R l) (i : Nat)
    (hi : i + 1 < l.length) : R l[i] l[i + 1] := by
  induction l generalizing i with
  | nil => simp at hi
  | cons a l ih =>
    match l, i with
    | [], _ => simp at hi
    | _ :: _, 0 => exact h.1
    | _ :: _, i + 1 => exact ih h.2 i (by simpa using hi)

/-- The vertices of odd depth on a branch, which the search has yet to list. -/
private def owed : List α → List α
  | [] => []
  | top :: below => (if below.length % 2 = 1 then [top] else []) ++ owed below

variable [DecidableEq α] {adjacent : α → α → Bool} {branch unseen : List α}

/-- `done` holds the vertices that the search has left, none of which has an unseen neighbour. -/
private theorem tour_perm (done : List α)
    (closed : ∀ a ∈ done, ∀ b ∈ unseen, ¬ adjacent a b)
    (connected : ∀ seen left : List α, (seen ++ left).Perm (done ++ branch ++ unseen) →
      done ++ branch ⊆ seen → (∀ a ∈ seen, ∀ b ∈ left, ¬ adjacent a b) → left = []) :
    (tour adjacent branch unseen).Perm (owed branch ++ unseen) := by
  fun_induction tour adjacent branch unseen generalizing done with
  | case1 unseen => simp [owed, connected done unseen (by simp) (by simp) closed]
  | case2 unseen top below listed none ih =>
    rw [owed, List.append_assoc]
    refine (ih (done ++ [top]) (by grind) (by simpa using connected)).append_left _
  | case3 unseen top below listed child found ih =>
    have moved := (List.perm_cons_erase (List.mem_of_find?_eq_some found)).count_eq
    have ih := ih done (fun a ha b hb => closed a ha b (List.mem_of_mem_erase hb))
      fun seen left perm sub => connected seen left
        (perm.trans (List.perm_iff_count.mpr fun a => by
          simp only [List.count_append, List.count_cons, moved a]; omega))
        (fun a ha => sub (by grind))
    refine List.perm_iff_count.mpr fun a => ?_
    simp only [listed, List.count_append, ih.count_eq, moved a, owed, List.length_cons]
    split <;> split <;> simp only [List.count_cons, List.count_nil] <;> omega

/-- The last vertex listed is one edge from a vertex of even depth, and two from one of odd. -/
private theorem tour_linked {d : α → α → Nat} {gap : Nat} (self : ∀ u, d u u = 0)
    (triangle : ∀ u v w, d u w ≤ d u v + d v w)
    (short : ∀ a b, adjacent a b → d a b ≤ gap ∧ d b a ≤ gap) (prev : α)
    (path : Linked (d · · ≤ gap) branch)
    (near : ∀ top below, branch = top :: below →
      d prev top ≤ if below.length % 2 = 1 then 2 * gap else gap) :
    Linked (d · · ≤ 3 * gap) (prev :: tour adjacent branch unseen) := by
  fun_induction tour adjacent branch unseen generalizing prev with
  | case1 => trivial
  | case2 unseen top below listed _ ih =>
    have near := near _ _ rfl
    have rest : Linked (d · · ≤ gap) below := by cases below; trivial; exact path.2
    simp only [listed]
    split
    · refine ⟨by grind, ih top rest ?_⟩
      rintro parent _ rfl
      have := path.1; grind
    · refine ih prev rest ?_
      rintro parent _ rfl
      have := path.1
      have := triangle prev top parent
      cases ‹List α› <;> grind
  | case3 unseen top below listed child found ih =>
    have near := near _ _ rfl
    have edge := short top child (List.find?_some found)
    have := triangle prev top child
    simp only [listed]
    split
    · exact ⟨by grind, ih child ⟨edge.2, path⟩ (by grind)⟩
    · exact ih prev ⟨edge.2, path⟩ (by grind)

/-- **Lemma 15**, for a graph on `vertices` whose edges are at most `gap` long. -/
theorem lemma_15 {d : α → α → Nat} {gap : Nat} {vertices : List α} (self : ∀ u, d u u = 0)
    (triangle : ∀ u v w, d u w ≤ d u v + d v w)
    (short : ∀ a b, adjacent a b → d a b ≤ gap ∧ d b a ≤ gap) (distinct : vertices.Nodup)
    (connected : ∀ a ∈ vertices, ∀ b ∈ vertices,
      Relation.TransGen (fun a b => b ∈ vertices ∧ adjacent a b) a b) :
    (hamiltonianPath adjacent vertices).Perm vertices ∧
    Linked (d · · ≤ 3 * gap) (hamiltonianPath adjacent vertices) := by
  match vertices with
  | [] => exact ⟨.refl _, trivial⟩
  | root :: others =>
    refine ⟨.cons _ (tour_perm [] (by simp) fun seen left perm sub closed => ?_),
      tour_linked self triangle short root trivial (by grind)⟩
    have perm : (seen ++ left).Perm (root :: others) := perm
    have step : ∀ a b, a ∈ seen → b ∈ root :: others ∧ adjacent a b → b ∈ seen :=
      fun a b ha h => (List.mem_append.mp (perm.mem_iff.mpr h.1)).resolve_right
        fun hb => closed a ha b hb h.2
    refine List.eq_nil_iff_forall_not_mem.mpr fun b hb => ?_
    have reach := connected root (by simp) b (perm.mem_iff.mp (by simp [hb]))
    have : b ∈ seen := by
      clear hb
      induction reach with
      | single h => exact step _ _ (sub (by simp)) h
      | tail _ h ih => exact step _ _ ih h
    exact (List.nodup_append.mp (perm.nodup_iff.mpr distinct)).2.2 b this b hb rfl

end CapCenter
