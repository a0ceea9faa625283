import CapCenter.Thm.Lemma30.Augment

/-! # Lemma 30: a fractional assignment to whole centers can be made whole -/

namespace CapCenter
variable {n : Nat}

namespace Matching
variable {near : Fin n → Fin n → Bool} {room : Fin n → Nat} {clients placed : List (Fin n)}
  {plan : Plan n} {x : Fin n → Fin n → Rat}

/-- `x u v` is the share of client `v` that `u` serves. -/
structure Fractional (near : Fin n → Fin n → Bool) (room : Fin n → Nat) (clients : List (Fin n))
    (x : Fin n → Fin n → Rat) : Prop where
  nonneg : ∀ u v, 0 ≤ x u v
  light : ∀ u, sum (x u) ≤ room u
  served : ∀ v ∈ clients, sum (x · v) = 1
  close : ∀ u v, 0 < x u v → near u v

/-- Hall's condition: clients that can go only to the centers `S` fit into them. -/
theorem Fractional.hall (h : Fractional near room clients x) (S : Fin n → Bool) {A : List (Fin n)}
    (nodup : A.Nodup) (sub : A ⊆ clients) (only : ∀ v ∈ A, ∀ u, near u v → S u) :
    A.length ≤ sum fun u => if S u then room u else 0 := by
  have count : sum (fun u => sumOn A (x u)) = A.length := by
    rw [sum_sumOn_swap, sumOn_congr fun v hv => h.served v (sub hv), sumOn_const, Rat.mul_one]
  rw [← count]
  refine sum_le fun u => ?_
  split
  · exact Rat.le_trans (sumOn_le_sum nodup (h.nonneg u)) (h.light u)
  · rw [sumOn_eq_zero fun v hv => by have := h.nonneg u v; have := h.close u v; grind]
    exact Rat.le_refl

theorem sum_load (S : Fin n → Bool) :
    (sum fun u => if S u then load placed plan u else 0) = (placed.filter (S plan[·])).length := by
  rw [← List.countP_eq_length_filter, ← sumOn_countP,
    ← sumOn_map (f := fun u => if S u then 1 else 0) fun w : Fin n => plan[w], sumOn_eq_sum_count]
  refine sum_congr fun u => ?_
  have : (placed.map fun w : Fin n => plan[w]).count u = load placed plan u := by
    rw [List.count, List.countP_map]; rfl
  grind

theorem place_fits {v : Fin n} (nodup : (v :: placed).Nodup)
    (hx : Fractional near room (v :: placed) x) (h : Fits near room placed plan) :
    Fits near room (v :: placed) (place near room placed plan v) := by
  obtain ⟨hv, nodup'⟩ := List.nodup_cons.1 nodup
  obtain ⟨inv, closed⟩ := vacancies_spec nodup' h
  unfold place
  generalize vacancies near room placed plan = vacant at *
  split
  · rename_i ok
    simpa using h.set hv ok.1 ok.2
  split
  · rename_i u other hu
    obtain ⟨fits, spare⟩ := inv.fits _ (List.mem_of_find?_eq_some hu)
    exact fits.set hv (List.find?_some (p := fun p : Fin n × Plan n => near p.1 v) hu) spare
  -- Otherwise `v` and the clients of the full centers break Hall's condition.
  rename_i stuck
  exfalso
  let full (u : Fin n) : Bool := u ∉ vacant.map (·.1)
  have only (w) (hw : vacant.find? (near ·.1 w) = none) (u) (hu : near u w) : full u := by
    simp only [full, List.find?_eq_none] at hw ⊢; grind
  have sub : (v :: placed.filter (full plan[·])).Sublist (v :: placed) :=
    List.filter_sublist.cons_cons v
  have hall := hx.hall full (nodup.sublist sub) sub.subset <|
    List.forall_mem_cons.2 ⟨only v stuck, fun w hw => only w <| by
      obtain ⟨hw, out⟩ := List.mem_filter.1 hw
      have := List.findSome?_eq_none_iff.1 closed w hw
      rwa [if_neg (of_decide_eq_true out), Option.map_eq_none_iff] at this⟩
  have : (sum fun u => if full u then room u else 0) ≤
      sum fun u => if full u then load placed plan u else 0 := sum_le fun u => by
    split
    · rename_i out
      exact_mod_cast Nat.le_of_not_lt (mt (inv.free u) (of_decide_eq_true out))
    · exact Rat.le_refl
  have := Rat.le_trans hall this
  rw [sum_load, Rat.natCast_le_natCast] at this
  exact Nat.not_succ_le_self _ this

/-- **Lemma 30.** If there is a fractional assignment then `assign` finds a whole one. -/
theorem assign_fits (wish : Plan n) (nodup : clients.Nodup) (hx : Fractional near room clients x) :
    Fits near room clients (assign near room wish clients) := by
  induction clients with
  | nil => simp [Fits, load]
  | cons v placed ih =>
    exact place_fits nodup hx <| ih (List.nodup_cons.1 nodup).2
      { hx with served := fun w hw => hx.served w (List.mem_cons_of_mem _ hw) }

/-- Every whole assignment is an output of `assign`. -/
theorem assign_wish {wish : Plan n} (h : Fits near room clients wish) :
    assign near room wish clients = wish := by
  induction clients with
  | nil => rfl
  | cons v placed ih =>
    have light := h.2
    simp only [load_cons] at light
    rw [assign, ih ⟨fun w hw => h.1 w (List.mem_cons_of_mem _ hw), fun u => by grind⟩, place,
      if_pos ⟨h.1 v List.mem_cons_self, by have := light wish[v]; grind⟩]

end Matching

/-- **Lemma 30**, when every vertex is a client. -/
theorem lemma_30 (near : Fin n → Fin n → Prop) (cap : Fin n → Nat) (x : Fin n → Fin n → Rat)
    (h0 : ∀ u v, 0 ≤ x u v) (hcap : ∀ u, sum (x u) ≤ cap u) (hone : ∀ v, sum (x · v) = 1)
    (hnear : ∀ u v, 0 < x u v → near u v) :
    ∃ serve : Fin n → Fin n,
      (∀ v, near (serve v) v) ∧ ∀ u, (List.finRange n).countP (serve · = u) ≤ cap u := by
  classical
  have := Matching.assign_fits (near := fun u v => near u v) (.ofFn id) (nodup_finRange n)
    ⟨h0, hcap, fun v _ => hone v, by simpa using hnear⟩
  exact ⟨_, fun v => of_decide_eq_true (this.1 v (List.mem_finRange v)), this.2⟩

/-- Each vertex, once for each of its centers. -/
def centersOf (copies : Fin n → Nat) : List (Fin n) :=
  (List.finRange n).flatMap fun u => List.replicate (copies u) u

theorem count_centersOf (copies : Fin n → Nat) (u : Fin n) :
    (centersOf copies).count u = copies u := by
  rw [← Rat.natCast_inj, centersOf, List.count_flatMap, ← sumOn_natCast, ← sum_eq_sumOn,
    sum_single u] <;> simp +contextual [List.count_replicate]

theorem length_centersOf (copies : Fin n → Nat) :
    (centersOf copies).length = sum fun u => copies u := by
  simp [centersOf, sum_eq_sumOn, sumOn_natCast]

theorem centersOf_nodup {copies : Fin n → Nat} (h : ∀ u, copies u ≤ 1) : (centersOf copies).Nodup :=
  List.nodup_iff_count.2 fun u => count_centersOf copies u ▸ h u

/-- **Lemma 30**, from whole openings to a solution. -/
theorem serves_of_whole {d : Fin n → Fin n → Nat} {L : Fin n → Nat} {k hops : Nat}
    {x : Fin n → Fin n → Rat} (copies : Fin n → Nat) (hk : sum (fun u => (copies u : Rat)) ≤ k)
    (h0 : ∀ u v, 0 ≤ x u v) (hcap : ∀ u, sum (x u) ≤ L u * copies u) (hone : ∀ v, sum (x · v) = 1)
    (hnear : ∀ u v, 0 < x u v → d u v ≤ hops) :
    ∃ serve, Serves d L k hops (centersOf copies) serve := by
  obtain ⟨serve, close, light⟩ :=
    lemma_30 (d · · ≤ hops) (fun u => L u * copies u) x h0 (by simpa using hcap) hone hnear
  rw [← length_centersOf] at hk
  exact ⟨serve, by exact_mod_cast hk, close, by simpa only [count_centersOf] using light⟩

end CapCenter
