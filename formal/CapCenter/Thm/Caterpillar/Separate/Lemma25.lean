import CapCenter.Thm.Caterpillar.Separate.Cut

/-!
# Lemma 25: SEPARATE ends with non-separable caterpillars, and radii grow by 3δ at most
-/

namespace CapCenter

open Caterpillar

variable {n k : Nat} {G : Graph n} {s : Assignment n} {c : Caterpillar n} {b : Start}
  {choose : Assignment n → Caterpillar n → Option Witness}

private theorem bulk_mirrored : c.mirrored.bulk = c.bulk := by
  rw [bulk, p_mirrored]
  simp [bulk, mirrored, leaf_ofFn c.p_pos]; omega

theorem Good.splitAt {w : Witness} (h : Good G b s c) (hG : Connected G.d) (lp : LP G k s)
    (hw : IsWitness G s c w) :
    Refines G k (b.radius + 3 * b.δ) (GoodBelow G b c.bulk) (· ∈ c.vertices) s (splitAt G s c w) := by
  obtain ⟨_ | _, i⟩ := w
  · exact h.cutAfter hG lp hw.1 hw.2
  · refine ((((h.mirrored hG).cutAfter hG lp hw.1 hw.2).perm (List.reverse_perm _).symm).map
      (f := (·.mirrored)) fun t c' ⟨good, lt⟩ => ?_).region fun _ => h.caterpillar.mem_mirrored
    exact ⟨⟨good.mirrored hG, by simpa only [bulk_mirrored] using lt⟩,
      fun _ => good.caterpillar.mem_mirrored⟩

/-- What SEPARATE returns. -/
def Separated (G : Graph n) (b : Start) (s : Assignment n) (c : Caterpillar n) : Prop :=
  Good G b s c ∧ ¬ Separable G s c

theorem Separated.isLocal : Local (Separated G b) := fun s t c same h =>
  ⟨Good.isLocal s t c same h.1, h.2 ∘ Separable.congr h.1.caterpillar fun u hu => (same u hu).y⟩

private theorem separateWithin_refines (hG : Connected G.d) (valid : ChoosesWitness G choose)
    (depth : Nat) (s : Assignment n) (c : Caterpillar n) (lp : LP G k s)
    (h : GoodBelow G b depth s c) :
    Refines G k (b.radius + 3 * b.δ) (Separated G b) (· ∈ c.vertices) s
      (separateWithin G choose depth s c) := by
  induction depth generalizing s c with
  | zero => exact absurd h.2 (Nat.not_lt_zero _)
  | succ depth ih =>
    unfold separateWithin
    split
    · exact .single lp (fun u hu => (h.1.radius hu).mono (by omega)) ⟨h.1, valid.complete s c ‹_›⟩
        (fun _ => id) fun _ hu _ => hu
    · exact (h.1.splitAt hG lp (valid.sound s c _ ‹_›)).bind (Nat.le_refl _) GoodBelow.isLocal
        Separated.isLocal fun s' c' lp ⟨good, lt⟩ => ih s' c' lp ⟨good, by have := h.2; omega⟩

/-- Lemma 25 for any constants. -/
theorem separate_stage (hG : Connected G.d) (valid : ChoosesWitness G choose)
    (h : Stage G k s [c] b.radius b.δ) (snug : Snug G c b.η) :
    let out := separate G s c choose
    Stage G k out.1 out.2 (b.radius + 3 * b.δ) b.δ ∧ ∀ c' ∈ out.2, Separated G b out.1 c' := by
  have good : Good G b s c :=
    .initial (h.caterpillars c (by simp)) (h.delta_le c (by simp)) snug h.feasible.radius
  have r := separateWithin_refines hG valid (3 * c.p + 3) s c h.feasible.lp
    ⟨good, Nat.lt_succ_of_le c.bulk_bounds.2⟩
  exact ⟨(r.region (by simp)).stage h (by omega) fun _ _ q => ⟨q.1.caterpillar, q.1.delta_le⟩,
    r.pieces⟩

theorem Stage.snug {cs : List (Caterpillar n)} {r δ : Nat} (h : Stage G k s cs r δ) (hc : c ∈ cs) :
    Snug G c δ :=
  fun j u _ _ hu => Nat.le_trans ((h.caterpillars c hc).leaf_near j u hu) (h.delta_le c hc)

/-- From what Lemma 17 gives, and for every choice of witnesses. -/
theorem lemma_25 (hG : Connected G.d) (valid : ChoosesWitness G choose) (h : Stage G k s [c] 5 21) :
    let out := separate G s c choose
    Stage G k out.1 out.2 68 21 ∧
    ∀ c' ∈ out.2, ¬ Separable G out.1 c' ∧ ∀ u ∈ c'.vertices, RadiusLe G out.1 u 47 :=
  have ⟨stage, pieces⟩ := separate_stage (b := ⟨5, 21, 21⟩) hG valid h (h.snug (by simp))
  ⟨stage, fun c' hc => ⟨(pieces c' hc).2, fun _ => (pieces c' hc).1.radius⟩⟩

end CapCenter
