import CapCenter.Thm.Caterpillar.Separate.Lemma25
import CapCenter.Thm.Caterpillar.MakeSafe.Round
import CapCenter.Thm.Caterpillar.MakeSafe.Widths

/-!
# Lemma 26: two rounds make a non-separable caterpillar safe
-/

namespace CapCenter

open Caterpillar

variable {n k a r η : Nat} {G : Graph n} {s t : Assignment n} {c c' : Caterpillar n}
  {cs : List (Caterpillar n)} {choose : Caterpillar n → Option Nat}
  {witness : Assignment n → Caterpillar n → Option Witness}

theorem firstWeakest_chooses (G : Graph n) : ChoosesWeakest G (firstWeakest G) :=
  ⟨fun _ _ => List.mem_of_head?, fun _ none => safe_of_no_weakest (List.head?_eq_none_iff.mp none)⟩

/-- The least capacity in Γ does not fall. -/
theorem Dropped.no_weaker {j : Nat} (h : Dropped G k s c a t c') (hc : IsCaterpillar G s c)
    (ha : a ∈ weakest G c) (inΓ : InGamma G c' j) : G.L (c.v a) ≤ G.L (c'.v j) :=
  Nat.le_of_not_lt fun lt => Nat.not_le_of_lt lt <|
    h.shape.v_of_le inΓ.bounds.1 inΓ.bounds.2 ▸
      (mem_weakest.mp ha).2 _ (h.shape.inGamma hc inΓ (Nat.le_of_lt lt))

/-- A round that can fill all the larger leaves is the last. -/
theorem Dropped.safe (h : Dropped G k s c a t c') (hc : IsCaterpillar G s c) (ha : a ∈ weakest G c)
    (little : totalRoom G s c (G.L (c.v a)) ≤ 1) : Safe G c' := by
  refine safe_iff.mpr fun i inΓ => ?_
  have ⟨_, j, lt, _, big⟩ := inΓ
  have := h.caterpillar.room_pos (Nat.lt_of_le_of_lt (h.no_weaker hc ha inΓ) big)
  have := le_sumIn (h.caterpillar.room_nonneg (G.L (c.v a))) j j.zero_le lt
  have := h.less_room
  grind

private theorem totalRoom_anti (hc : IsCaterpillar G s c) {limit limit' : Nat} (le : limit ≤ limit') :
    totalRoom G s c limit' ≤ totalRoom G s c limit :=
  sumIn_le fun j _ _ => by
    have := hc.room_nonneg limit j
    simp only [room] at *; grind

/-- What Lemma 26 takes. -/
private def Stuck (G : Graph n) (r η : Nat) (s : Assignment n) (c : Caterpillar n) : Prop :=
  IsCaterpillar G s c ∧ c.delta ≤ 21 ∧ Snug G c η ∧ ¬ Separable G s c ∧
    ∀ u ∈ c.vertices, RadiusLe G s u r

/-- What Lemma 26 gives. -/
private def Defused (G : Graph n) (s : Assignment n) (c : Caterpillar n) : Prop :=
  IsCaterpillar G s c ∧ c.delta ≤ 84 ∧ Links G c 63 ∧ Safe G c

private theorem defuse_refines (hG : Connected G.d) (valid : ChoosesWeakest G choose)
    (s : Assignment n) (c : Caterpillar n) (lp : LP G k s) (h : Stuck G r η s c) :
    Refines G k (r + 126 + 4 * η) (Defused G) (· ∈ c.vertices) s (defuse G choose s c) := by
  obtain ⟨hc, le, snug, stuck, radius⟩ := h
  unfold defuse
  split
  case h_1 none =>
    exact .single lp (fun u hu => (radius u hu).mono (by omega))
      ⟨hc, by omega, hc.links (by omega), valid.complete _ none⟩ (fun _ => id) fun _ hu _ => hu
  case h_2 a chosen =>
  have ha := valid.sound _ _ chosen
  have inside := weakest_inside hG hc stuck ha
  have once := dropAt_spec hG lp hc ha (by omega)
  generalize dropAt G s c a = out at once
  obtain ⟨t, c'⟩ := out
  simp only at once ⊢
  have radius := once.radius radius (first_width hG hc le snug once.shape.inΓ)
  have delta := once.shape.delta
  refine Refines.after ?_ once.outside
  split
  case h_1 none =>
    exact .single once.lp (fun u hu => (radius u hu).mono (by omega))
      ⟨once.caterpillar, by omega, once.caterpillar.links (by omega), valid.complete _ none⟩
      (fun _ => once.shape.inside) fun _ => once.shape.covers
  case h_2 b chosen =>
  have hb := valid.sound _ _ chosen
  have twice := dropAt_spec hG once.lp once.caterpillar hb (by have := once.shape.p; omega)
  have safe := twice.safe once.caterpillar hb <| by
    have := lemma_24 hc stuck ha
    have := once.less_room
    have := totalRoom_anti once.caterpillar (once.no_weaker hc ha twice.shape.inΓ)
    grind
  refine .after (.single twice.lp (fun u hu => ?_) ⟨twice.caterpillar,
      by have := twice.shape.delta; omega, last_links hG hc le once.shape twice.shape, safe⟩
      (fun _ hu => once.shape.inside (twice.shape.inside hu)) fun u hu f => twice.shape.covers ?_ f)
    fun u hu => twice.outside u (hu ∘ once.shape.inside)
  · by_cases kept : u ∈ c'.vertices
    · exact (twice.radius (fun u hu => radius u (once.shape.inside hu))
        (second_width hG hc le snug once.shape twice.shape.inΓ) u kept).mono (by omega)
    · exact (twice.outside u kept).radius ((radius u hu).mono (by omega))
  · false_or_by_contra
    rename_i gone
    exact gone (once.shape.covers hu ((twice.outside u gone).fractional.mp f))

/-- Lemma 26 with distances measured along the caterpillars that it is given. With inner leaves
within `η` of the spine, radii end at 173 + 4η at most, and links at 63. -/
theorem lemma_26_sharp (hG : Connected G.d) (valid : ChoosesWeakest G choose)
    (h : Stage G k s cs 68 21)
    (stuck : ∀ c ∈ cs, Snug G c η ∧ ¬ Separable G s c ∧ ∀ u ∈ c.vertices, RadiusLe G s u 47) :
    let out := makeSafe G s cs choose
    Stage G k out.1 out.2 (173 + 4 * η) 84 ∧ ∀ c ∈ out.2, Links G c 63 ∧ Safe G c := by
  have r := Refines.each (Q := Stuck G 47 η) (Q' := Defused G)
    (fun s t c same ⟨hc, le, snug, stuck, radius⟩ => ⟨hc.congr fun u hu => (same u hu).y, le, snug,
      stuck ∘ Separable.congr hc fun u hu => (same u hu).y,
      fun u hu => (same u hu).radius (radius u hu)⟩)
    (fun s t c same ⟨hc, rest⟩ => ⟨hc.congr fun u hu => (same u hu).y, rest⟩)
    (defuse_refines hG valid) h.feasible.lp
    (fun c hc => ⟨h.caterpillars c hc, h.delta_le c hc, stuck c hc⟩) h.disjoint
  exact ⟨r.stage h (by omega) fun _ _ q => ⟨q.1, q.2.1⟩, fun c hc => (r.pieces c hc).2.2⟩

/-- From what Lemma 25 gives, and for every choice of weakest vertices. -/
theorem lemma_26 (hG : Connected G.d) (valid : ChoosesWeakest G choose) (h : Stage G k s cs 68 21)
    (stuck : ∀ c ∈ cs, ¬ Separable G s c ∧ ∀ u ∈ c.vertices, RadiusLe G s u 47) :
    let out := makeSafe G s cs choose
    Stage G k out.1 out.2 299 84 ∧ ∀ c ∈ out.2, Safe G c :=
  have ⟨stage, safe⟩ := lemma_26_sharp hG valid h fun c hc => ⟨h.snug hc, stuck c hc⟩
  ⟨{ stage with feasible := stage.feasible.mono (by decide) }, fun c hc => (safe c hc).2⟩

/-- From Lemma 17's caterpillar to safe ones. -/
theorem lemmas_25_26 (hG : Connected G.d) (validWitness : ChoosesWitness G witness)
    (valid : ChoosesWeakest G choose) (h : Stage G k s [c] 5 21) :
    let cut := separate G s c witness
    let out := makeSafe G cut.1 cut.2 choose
    Stage G k out.1 out.2 299 84 ∧ ∀ c ∈ out.2, Safe G c :=
  have ⟨stage, stuck⟩ := lemma_25 hG validWitness h
  lemma_26 hG valid stage stuck

/-- The same, more sharply. Lemma 17 has `η = 3`, which gives the radius 185. -/
theorem lemmas_25_26_sharp (hG : Connected G.d) (validWitness : ChoosesWitness G witness)
    (valid : ChoosesWeakest G choose) (h : Stage G k s [c] 5 21) (snug : Snug G c η) :
    let cut := separate G s c witness
    let out := makeSafe G cut.1 cut.2 choose
    Stage G k out.1 out.2 (173 + 4 * η) 84 ∧ ∀ c ∈ out.2, Links G c 63 ∧ Safe G c :=
  have ⟨stage, pieces⟩ := separate_stage (b := ⟨5, 21, η⟩) hG validWitness h snug
  lemma_26_sharp hG valid stage fun c hc =>
    ⟨(pieces c hc).1.snug, (pieces c hc).2, fun _ => (pieces c hc).1.radius⟩

/-- Caterpillars with shorter links than their δ says may take that length as δ. -/
theorem Stage.withDelta {δ δ' : Nat} (h : Stage G k s cs r δ) (links : ∀ c ∈ cs, Links G c δ') :
    Stage G k s (cs.map ({ · with delta := δ' })) r δ' :=
  ⟨h.feasible, List.forall_mem_map.mpr fun c hc => (h.caterpillars c hc).withDelta (links c hc),
    List.forall_mem_map.mpr fun _ _ => Nat.le_refl _, List.pairwise_map.mpr h.disjoint,
    fun u f => have ⟨_, hc, hu⟩ := h.covers u f; ⟨_, List.mem_map_of_mem hc, hu⟩⟩

end CapCenter
