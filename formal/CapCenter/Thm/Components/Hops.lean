import CapCenter.Lib.Greedy
import CapCenter.Spec.Components

/-! # `Hops.table` counts the steps of shortest walks, and `leaders` names the components -/

namespace CapCenter.Hops
variable {n i j : Nat} {adj : Fin n → Fin n → Bool} {u v w : Fin n}

theorem Walk.mono (h : Walk adj i u v) (le : i ≤ j) : Walk adj j u v := by
  induction le with
  | refl => exact h
  | step _ ih => exact .inl ih

theorem Walk.refl : Walk adj i u u := Walk.mono (i := 0) rfl (Nat.zero_le i)

theorem Walk.single (h : adj u v) : Walk adj 1 u v := .inr ⟨u, rfl, h⟩

theorem Walk.trans (a : Walk adj i u v) (b : Walk adj j v w) : Walk adj (i + j) u w := by
  induction j generalizing w with
  | zero => exact b ▸ a
  | succ j ih => exact b.imp ih fun ⟨z, walk, step⟩ => ⟨z, ih walk, step⟩

theorem Walk.symm (symm : ∀ u v, adj u v → adj v u) (h : Walk adj i u v) : Walk adj i v u := by
  induction i generalizing v with
  | zero => exact Eq.symm h
  | succ i ih =>
    rcases h with h | ⟨z, walk, step⟩
    · exact .inl (ih h)
    · exact Nat.add_comm 1 i ▸ (Walk.single (symm _ _ step)).trans (ih walk)

/-- A ball grows with every step until it is the whole component, so `n - 1` steps are enough. -/
theorem Walk.short (h : Walk adj i u v) : Walk adj (n - 1) u v := by
  have grows (j) : (∀ i v, Walk adj i u v → Walk adj j u v) ∨
      ∃ ball : List (Fin n), ball.Nodup ∧ ball.length = j + 1 ∧ ∀ v ∈ ball, Walk adj j u v := by
    induction j with
    | zero => exact .inr ⟨[u], by simp [Walk]⟩
    | succ j ih =>
      rcases ih with all | ⟨ball, nodup, length, inside⟩
      · exact .inl fun i v h => .inl (all i v h)
      by_cases new : ∃ v, Walk adj (j + 1) u v ∧ ¬Walk adj j u v
      · obtain ⟨v, walk, new⟩ := new
        exact .inr ⟨v :: ball, List.nodup_cons.2 ⟨mt (inside v) new, nodup⟩, by simp [length],
          List.forall_mem_cons.2 ⟨walk, fun w hw => .inl (inside w hw)⟩⟩
      · simp only [not_exists, not_and, Classical.not_not] at new
        refine .inl fun i => ?_
        induction i with
        | zero => exact fun v h => h.mono (Nat.zero_le _)
        | succ i ih =>
          exact fun v h => h.elim (ih v) fun ⟨z, walk, step⟩ => .inr ⟨z, new z (ih z walk), step⟩
  rcases grows (n - 1) with all | ⟨ball, nodup, length, inside⟩
  · exact all i v h
  false_or_by_contra
  have := Greedy.length_le_of_nodup (List.nodup_cons.2 ⟨mt (inside v) ‹_›, nodup⟩)
  simp at this; omega

theorem relax_le {neighbours : Vector (List (Fin n)) n}
    (h : ∀ v w : Fin n, w ∈ neighbours[v] ↔ adj w v) (rounds : Nat) :
    (relax neighbours u rounds)[v] ≤ j ↔ n ≤ j ∨ Walk adj (min j rounds) u v := by
  induction rounds generalizing v j with
  | zero => simp [relax, Walk]; grind
  | succ rounds ih =>
    have least (f : Fin n → Nat) (a : Nat) (l : List (Fin n)) :
        l.foldr (fun w least => min (f w) least) a ≤ j ↔ a ≤ j ∨ ∃ w ∈ l, f w ≤ j := by
      induction l <;> simp <;> grind
    rw [relax, Fin.getElem_fin, Vector.getElem_ofFn, least]
    cases j with
    | zero => simp only [Fin.eta, ih]; simp
    | succ j =>
      simp only [Fin.eta, Nat.add_le_add_iff_right, ih, h, Nat.add_min_add_right, Walk]
      constructor
      · rintro ((big | walk) | ⟨w, step, big | walk⟩)
        · exact .inl big
        · exact .inr (walk.mono (j := min j rounds + 1) (by omega))
        · exact .inl (by omega)
        · exact .inr (.inr ⟨w, walk, step⟩)
      · rintro (big | walk | ⟨w, walk, step⟩)
        · exact .inl (.inl big)
        · exact .inl (.inr (walk.mono (by omega)))
        · exact .inr ⟨w, step, .inr walk⟩

/-- The table as a function. -/
def hops (adj : Fin n → Fin n → Bool) (u v : Fin n) : Nat := (table adj)[u][v]

theorem hops_le : hops adj u v ≤ j ↔ n ≤ j ∨ Walk adj j u v := by
  have : (table adj)[u] = relax (.ofFn fun v => (List.finRange n).filter (adj · v)) u n := by
    simp [table]
  rw [hops, this, relax_le (adj := adj) (by simp)]
  by_cases big : n ≤ j
  · simp [big]
  · rw [Nat.min_eq_left (by omega)]

theorem walk_hops (h : hops adj u v < n) : Walk adj (hops adj u v) u v :=
  (hops_le.1 (Nat.le_refl _)).resolve_left (by omega)

theorem hops_lt (h : Walk adj i u v) : hops adj u v < n := by
  have := hops_le.2 (.inr h.short); have := u.pos; omega

theorem hopMetric (symm : ∀ u v, adj u v → adj v u) : HopMetric (hops adj) := by
  have le (u v) : hops adj u v ≤ hops adj v u :=
    hops_le.2 ((hops_le.1 (Nat.le_refl _)).imp_right (.symm symm))
  refine ⟨fun u => Nat.le_zero.1 (hops_le.2 (.inr rfl)), fun u v => Nat.le_antisymm (le u v) (le v u),
    fun u v w => hops_le.2 ?_⟩
  by_cases big : n ≤ hops adj u v + hops adj v w
  · exact .inl big
  · exact .inr ((walk_hops (by omega)).trans (walk_hops (by omega)))

/-- Two vertices have the same leader exactly when a walk joins them. -/
theorem leaders_eq (symm : ∀ u v, adj u v → adj v u) :
    (Components.leaders adj)[u] = (Components.leaders adj)[v] ↔ ∃ i, Walk adj i u v := by
  have found (v : Fin n) :
      (List.finRange n).find? (hops adj · v < n) = some (Components.leaders adj)[v] := by
    have : ((List.finRange n).find? (hops adj · v < n)).isSome :=
      List.find?_isSome.2 ⟨v, List.mem_finRange v, decide_eq_true (hops_lt (i := 0) rfl)⟩
    obtain ⟨c, hc⟩ := Option.isSome_iff_exists.1 this
    rw [hc, Components.leaders, Fin.getElem_fin, Vector.getElem_ofFn]
    exact congrArg (fun o => some (o.getD v)) hc.symm
  have leads (v : Fin n) : hops adj (Components.leaders adj)[v] v < n := by
    simpa using List.find?_some (found v)
  constructor
  · intro same
    exact ⟨_, ((walk_hops (leads u)).symm symm).trans (same ▸ walk_hops (leads v))⟩
  · rintro ⟨i, walk⟩
    have joined (c) : hops adj c u < n ↔ hops adj c v < n :=
      ⟨fun h => hops_lt ((walk_hops h).trans walk),
        fun h => hops_lt ((walk_hops h).trans (walk.symm symm))⟩
    apply Option.some.inj
    simp only [← found, joined]

end CapCenter.Hops
