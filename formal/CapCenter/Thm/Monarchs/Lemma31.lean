import CapCenter.Lib.Greedy
import CapCenter.Spec.Monarchs.Monarchy
import CapCenter.Spec.Rounding

/-! # Lemma 31: `Monarchy.choose` gives a maximal independent set of G² that is connected in G³ -/

namespace CapCenter
variable {n : Nat} {d : Fin n → Fin n → Nat} {edge : Nat} {clients : List (Fin n)}

theorem Connected.hopMetric (h : Connected d) : HopMetric d := ⟨h.1, h.2.1, h.2.2.1⟩

/-- What the monarchs ask of a graph: whenever a set of clients has two hops of reach that no
client within `edge` escapes, then no client escapes it, and no vertex is `edge` away. -/
def Monarchy.Spreads (d : Fin n → Fin n → Nat) (edge : Nat) (clients : List (Fin n)) : Prop :=
  ∀ ms : List (Fin n), ms ≠ [] → ms ⊆ clients →
    (∀ m ∈ ms, ∀ v ∈ clients, d m v ≤ edge → ∃ m' ∈ ms, d m' v ≤ 2) → ∀ v, ∃ m ∈ ms, d m v < edge

theorem Connected.spreads (h : Connected d) : Monarchy.Spreads d 3 (List.finRange n) := by
  intro ms nonempty _ closed v
  obtain ⟨root, hroot⟩ := List.exists_mem_of_ne_nil ms nonempty
  induction h.2.2.2 root v with
  | single step => exact ⟨root, hroot, by omega⟩
  | @tail u v _ step ih =>
    obtain ⟨m, hm, near⟩ := ih
    have := h.hopMetric.triangle m u v
    obtain ⟨m', hm', _⟩ := closed m hm v (List.mem_finRange v) (by omega)
    exact ⟨m', hm', by omega⟩

namespace Monarchy

/-- Each monarch is more than 2 hops from all older ones, and within `edge` of one of them. -/
def Grown (d : Fin n → Fin n → Nat) (edge : Nat) : List (Fin n) → Prop
  | [] => True
  | m :: older => (∀ o ∈ older, 2 < d o m) ∧ (older ≠ [] → ∃ o ∈ older, d o m ≤ edge) ∧
      Grown d edge older

theorem Grown.apart {ms : List (Fin n)} (hd : HopMetric d) (h : Grown d edge ms) :
    ms.Nodup ∧ ∀ a ∈ ms, ∀ b ∈ ms, d a b ≤ 2 → a = b := by
  induction ms with
  | nil => simp
  | cons m older ih =>
    have := ih h.2.2
    have := h.1
    have := hd.self m
    have := hd.symm m
    grind

theorem Grown.bottomUp {ms : List (Fin n)} (h : Grown d edge ms) (younger : List (Fin n)) :
    BottomUp (fun m => ((ms.reverse ++ younger).find? (d · m ≤ edge)).getD m) ms := by
  induction ms generalizing younger with
  | nil => trivial
  | cons m older ih =>
    rw [List.reverse_cons, List.append_assoc]
    refine ⟨fun nonempty => ?_, ih h.2.2 _⟩
    have : (older.reverse.find? (d · m ≤ edge)).isSome := by simpa using h.2.1 nonempty
    obtain ⟨o, ho⟩ := Option.isSome_iff_exists.1 this
    simp only [List.find?_append (xs := older.reverse), ho]
    simpa using List.mem_of_find?_eq_some ho

theorem grow_monarchs (hd : HopMetric d) {root : Fin n} (hroot : root ∈ clients) :
    let ms := (choose d edge clients root).monarchs
    (ms ≠ [] ∧ ms ⊆ clients ∧ Grown d edge ms) ∧ next d edge clients ms = none := by
  refine Greedy.grow_spec (fun ms => ms ≠ [] ∧ ms ⊆ clients ∧ Grown d edge ms)
    (by simp [Grown, hroot]) ?_ fun ms h => ?_
  · rintro ms v ⟨-, sub, grown⟩ found
    obtain ⟨m, hm, hv⟩ := List.exists_of_findSome?_eq_some found
    have free := List.mem_of_find?_eq_some hv
    have near := List.find?_some hv
    simp at free near hm
    exact ⟨by simp, by simp [free.1, sub], free.2, fun _ => ⟨m, hm, near⟩, grown⟩
  · have := Greedy.length_le_of_nodup (h.2.2.apart hd).1
    omega

theorem choose_valid (hd : HopMetric d) (spreads : Spreads d edge clients) {root : Fin n}
    (hroot : root ∈ clients) : (choose d edge clients root).Valid d edge clients := by
  obtain ⟨⟨nonempty, sub, grown⟩, stopped⟩ := grow_monarchs (edge := edge) hd hroot
  have cover := spreads _ nonempty sub fun m hm v hv near => by
    simp [next] at stopped
    grind
  have nearest (v : Fin n) (m) (hm : m ∈ (choose d edge clients root).monarchs) :
      (choose d edge clients root).owner[v] ∈ (choose d edge clients root).monarchs ∧
        d (choose d edge clients root).owner[v] v ≤ d m v := by
    simpa [choose] using Greedy.best_spec (fun m => (-d m v, 0)) root (List.mem_reverse.2 hm)
  refine ⟨sub, (grown.apart hd).1, ?_, fun m _ => ?_, fun v => ?_, fun v => ?_, fun m hm v hv => ?_⟩
  · simpa only [List.append_nil] using! grown.bottomUp []
  · simp only [choose]
    cases h : List.find? _ _ with
    | none => simp [hd.self]
    | some o => simpa using List.find?_some h
  · obtain ⟨m, hm, -⟩ := cover v
    exact (nearest v m hm).1
  · obtain ⟨m, hm, near⟩ := cover v
    exact Nat.lt_of_le_of_lt (nearest v m hm).2 near
  · obtain ⟨mem, near⟩ := nearest v m hm
    refine (grown.apart hd).2 _ mem m hm (Nat.le_trans (hd.triangle _ v m) ?_)
    rw [hd.symm v m]; omega

end Monarchy

/-- **Lemma 31**, from any root. -/
theorem lemma_31 (h : Connected d) (root : Fin n) :
    (Monarchy.choose d 3 (List.finRange n) root).Valid d 3 (List.finRange n) :=
  Monarchy.choose_valid h.hopMetric h.spreads (List.mem_finRange root)

end CapCenter
