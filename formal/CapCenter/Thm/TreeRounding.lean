import CapCenter.Thm.Monarchs.Lemma31
import CapCenter.Thm.Tree.Transfer

/-! # The tree rounding serves everyone within 9 hops, or 11 with separate sites -/

namespace CapCenter
variable {n k edge : Nat} {d : Fin n → Fin n → Nat} {L : Fin n → Nat} {clients : List (Fin n)}
  {y : Fin n → Rat} {x : Fin n → Fin n → Rat}

theorem TreeRounding.roundClients_spec (hd : HopMetric d) (spreads : Monarchy.Spreads d edge clients)
    (nonempty : clients ≠ []) (nodup : clients.Nodup) (lp : ClientLP d L clients k y x)
    (hard : ∀ u, y u ≤ 1) (wish : Vector (Fin n) n) :
    let r := roundClients d L y edge clients x wish
    r.centers.Nodup ∧ r.ServesClients d L clients k (2 * (edge + 1) + 1) := by
  obtain ⟨root, others, rfl⟩ := List.exists_cons_of_ne_nil nonempty
  have valid := Monarchy.choose_valid hd spreads List.mem_cons_self
  obtain ⟨visits, h⟩ := exists_climbed hd lp hard valid (List.ne_nil_of_mem (valid.owner_mem root))
  exact ⟨h.nodup lp.total, (h.valid lp.total hd).assign hd lp nodup wish⟩

theorem TreeRounding.round_within : Rounding.Within TreeRounding.round True 9 := by
  intro n d L k y x wish connected lp hard
  cases n with
  | zero => exact ⟨fun _ => List.nodup_nil, Nat.zero_le k, (·.elim0), (·.elim0)⟩
  | succ n =>
    obtain ⟨nodup, serves⟩ := roundClients_spec connected.hopMetric connected.spreads
      (List.ne_nil_of_mem (List.mem_finRange 0)) (nodup_finRange _) lp.clientLP (hard trivial) wish
    exact ⟨fun _ => nodup, serves.serves⟩

/-- **Tree rounding.** -/
theorem tree_rounding : Hard 9 := fun n d L k y x connected lp hard =>
  have h := TreeRounding.round_within n d L k y x (.ofFn id) connected lp fun _ => hard
  ⟨_, _, h.1 trivial, h.2⟩

/-- A connected graph in which every edge joins a client to a site. -/
def Bipartite (d : Fin n → Fin n → Nat) (clients : List (Fin n)) : Prop :=
  Connected d ∧ ∀ u v, u ≠ v → d u v ≤ 1 → (u ∈ clients ↔ v ∉ clients)

theorem Bipartite.spreads (h : Bipartite d clients) : Monarchy.Spreads d 4 clients := by
  intro ms nonempty sub closed v
  obtain ⟨root, hroot⟩ := List.exists_mem_of_ne_nil ms nonempty
  let Covered (v : Fin n) := ∃ m ∈ ms, d m v ≤ if v ∈ clients then 2 else 3
  have step {u v} (hu : Covered u) (edge : d u v ≤ 1) : Covered v := by
    obtain ⟨m, hm, near⟩ := hu
    have := h.1.hopMetric.triangle m u v
    by_cases client : v ∈ clients
    · simpa only [Covered, if_pos client] using closed m hm v client (by grind)
    · exact ⟨m, hm, by have := h.2 u v; clear closed; grind⟩
  have : Covered v := by
    induction h.1.2.2.2 root v with
    | single edge => exact step ⟨root, hroot, by simp [h.1.1]⟩ edge
    | tail _ edge ih => exact step ih edge
  obtain ⟨m, hm, near⟩ := this
  exact ⟨m, hm, by split at near <;> omega⟩

/-- **Tree rounding with separate sites.** -/
theorem tree_rounding_separate (graph : Bipartite d clients) (nonempty : clients ≠ [])
    (nodup : clients.Nodup) (lp : ClientLP d L clients k y x) (hard : ∀ u, y u ≤ 1)
    (wish : Vector (Fin n) n) :
    let r := TreeRounding.roundClients d L y 4 clients x wish
    r.centers.Nodup ∧ r.ServesClients d L clients k 11 :=
  TreeRounding.roundClients_spec graph.1.hopMetric graph.spreads nonempty nodup lp hard wish

end CapCenter
