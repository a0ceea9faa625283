import CapCenter.Thm.Caterpillar.Danger.Places

/-!
# Working on one region at a time

SEPARATE and Lemma 26 both replace a caterpillar by pieces and leave all else alone. `Refines` says
so, in a form that composes.
-/

namespace CapCenter

variable {n k R : Nat} {G : Graph n} {s t r : Assignment n} {c : Caterpillar n} {u : Fin n}
  {Q Q' : Assignment n → Caterpillar n → Prop} {S S' : Fin n → Prop} {out out' : Pieces n}

/-- `u` is as far open as it was, and has no new client. -/
structure Untouched (s t : Assignment n) (u : Fin n) : Prop where
  y : t.y u = s.y u
  support : ∀ v, t.x u v ≠ 0 → s.x u v ≠ 0

theorem Untouched.refl : Untouched s s u := ⟨rfl, fun _ => id⟩

theorem Untouched.trans (h : Untouched s t u) (h' : Untouched t r u) : Untouched s r u :=
  ⟨h'.y.trans h.y, fun v hv => h.support v (h'.support v hv)⟩

theorem Untouched.radius (h : Untouched s t u) (hu : RadiusLe G s u R) : RadiusLe G t u R :=
  fun v hv => hu v (h.support v hv)

theorem Untouched.fractional (h : Untouched s t u) : t.Fractional u ↔ s.Fractional u := by
  rw [Assignment.Fractional, h.y]

/-- A property of a caterpillar that changes elsewhere do not disturb. -/
def Local (Q : Assignment n → Caterpillar n → Prop) : Prop :=
  ∀ s t c, (∀ u ∈ c.vertices, Untouched s t u) → Q s c → Q t c

/-- `out` differs from `s` only in the region `S`. There its radii are at most `R`, and disjoint
caterpillars with the property `Q` hold every fractional vertex. -/
structure Refines (G : Graph n) (k R : Nat) (Q : Assignment n → Caterpillar n → Prop)
    (S : Fin n → Prop) (s : Assignment n) (out : Pieces n) : Prop where
  lp : LP G k out.1
  outside : ∀ u, ¬ S u → Untouched s out.1 u
  radius : ∀ u, S u → RadiusLe G out.1 u R
  pieces : ∀ c ∈ out.2, Q out.1 c
  inside : ∀ c ∈ out.2, ∀ u ∈ c.vertices, S u
  disjoint : out.2.Pairwise fun c c' => ∀ u ∈ c.vertices, u ∉ c'.vertices
  covers : ∀ u, S u → out.1.Fractional u → ∃ c ∈ out.2, u ∈ c.vertices

namespace Refines

theorem nil (lp : LP G k s) (radius : ∀ u, S u → RadiusLe G s u R)
    (whole : ∀ u, S u → ¬ s.Fractional u) : Refines G k R Q S s (s, []) :=
  ⟨lp, fun _ _ => .refl, radius, by simp, by simp, .nil, fun u hu f => absurd f (whole u hu)⟩

theorem single (lp : LP G k s) (radius : ∀ u, S u → RadiusLe G s u R) (hc : Q s c)
    (inside : ∀ u ∈ c.vertices, S u) (covers : ∀ u, S u → s.Fractional u → u ∈ c.vertices) :
    Refines G k R Q S s (s, [c]) :=
  ⟨lp, fun _ _ => .refl, radius, by simpa, by simpa, by simp, by simpa using covers⟩

theorem region (h : Refines G k R Q S s out) (same : ∀ u, S u ↔ S' u) : Refines G k R Q S' s out :=
  (funext fun u => propext (same u) : S = S') ▸ h

theorem imp (h : Refines G k R Q S s out) (weaker : ∀ t c, Q t c → Q' t c) :
    Refines G k R Q' S s out := { h with pieces := fun c hc => weaker _ c (h.pieces c hc) }

/-- An earlier change inside the region. -/
theorem after (h : Refines G k R Q S t out) (earlier : ∀ u, ¬ S u → Untouched s t u) :
    Refines G k R Q S s out :=
  { h with outside := fun u hu => (earlier u hu).trans (h.outside u hu) }

theorem perm {cs : List (Caterpillar n)} (h : Refines G k R Q S s out) (p : out.2.Perm cs) :
    Refines G k R Q S s (out.1, cs) :=
  ⟨h.lp, h.outside, h.radius, fun c hc => h.pieces c (p.mem_iff.mpr hc),
    fun c hc => h.inside c (p.mem_iff.mpr hc),
    p.pairwise h.disjoint fun apart u hu hu' => apart u hu' hu,
    fun u hu f => (h.covers u hu f).imp fun _ hc => ⟨p.mem_iff.mp hc.1, hc.2⟩⟩

theorem map {f : Caterpillar n → Caterpillar n} (h : Refines G k R Q S s out)
    (keeps : ∀ t c, Q t c → Q' t (f c) ∧ ∀ u, u ∈ (f c).vertices ↔ u ∈ c.vertices) :
    Refines G k R Q' S s (out.1, out.2.map f) := by
  have keeps c hc := keeps _ c (h.pieces c hc)
  refine ⟨h.lp, h.outside, h.radius, List.forall_mem_map.mpr fun c hc => (keeps c hc).1,
    List.forall_mem_map.mpr fun c hc u hu => h.inside c hc u (((keeps c hc).2 u).mp hu),
    List.pairwise_map.mpr (h.disjoint.imp_of_mem fun hc hc' apart u => ?_), fun u hu fu => ?_⟩
  · rw [(keeps _ hc).2, (keeps _ hc').2]; exact apart u
  · obtain ⟨c, hc, mem⟩ := h.covers u hu fu
    exact ⟨f c, List.mem_map_of_mem hc, ((keeps c hc).2 u).mpr mem⟩

/-- One region, and then another. -/
theorem append (h : Refines G k R Q S s out) (h' : Refines G k R Q S' out.1 out') (hQ : Local Q)
    (apart : ∀ u, S u → ¬ S' u) :
    Refines G k R Q (fun u => S u ∨ S' u) s (out'.1, out.2 ++ out'.2) where
  lp := h'.lp
  outside u hu := (h.outside u (hu ∘ .inl)).trans (h'.outside u (hu ∘ .inr))
  radius u hu := hu.elim (fun hu => (h'.outside u (apart u hu)).radius (h.radius u hu)) (h'.radius u)
  pieces := List.forall_mem_append.mpr ⟨fun c hc =>
    hQ _ _ c (fun u hu => h'.outside u (apart u (h.inside c hc u hu))) (h.pieces c hc), h'.pieces⟩
  inside := List.forall_mem_append.mpr
    ⟨fun c hc u hu => .inl (h.inside c hc u hu), fun c hc u hu => .inr (h'.inside c hc u hu)⟩
  disjoint := List.pairwise_append.mpr ⟨h.disjoint, h'.disjoint,
    fun c hc c' hc' u hu hu' => apart u (h.inside c hc u hu) (h'.inside c' hc' u hu')⟩
  covers u hu f := by
    rcases hu with hu | hu
    · obtain ⟨c, hc, mem⟩ := h.covers u hu ((h'.outside u (apart u hu)).fractional.mp f)
      exact ⟨c, List.mem_append_left _ hc, mem⟩
    · obtain ⟨c, hc, mem⟩ := h'.covers u hu f
      exact ⟨c, List.mem_append_right _ hc, mem⟩

variable {step : Assignment n → Caterpillar n → Pieces n}

theorem each (hQ : Local Q) (hQ' : Local Q')
    (works : ∀ s c, LP G k s → Q s c → Refines G k R Q' (· ∈ c.vertices) s (step s c))
    {cs : List (Caterpillar n)} (lp : LP G k s) (ready : ∀ c ∈ cs, Q s c)
    (disjoint : cs.Pairwise fun c c' => ∀ u ∈ c.vertices, u ∉ c'.vertices) :
    Refines G k R Q' (fun u => ∃ c ∈ cs, u ∈ c.vertices) s (onEach step s cs) := by
  induction cs generalizing s with
  | nil => exact nil lp (by simp) (by simp)
  | cons c cs ih =>
    rw [List.pairwise_cons] at disjoint
    rw [List.forall_mem_cons] at ready
    have first := works s c lp ready.1
    have rest := ih first.lp (fun c' hc' => hQ _ _ c'
      (fun u hu => first.outside u fun mem => disjoint.1 c' hc' u mem hu) (ready.2 c' hc')) disjoint.2
    exact (first.append rest hQ' fun u hu ⟨c', hc', mem⟩ => disjoint.1 c' hc' u hu mem).region
      (by simp)

/-- Refine each piece further. -/
theorem bind {R₀ : Nat} (h : Refines G k R₀ Q S s out) (le : R₀ ≤ R) (hQ : Local Q) (hQ' : Local Q')
    (works : ∀ s c, LP G k s → Q s c → Refines G k R Q' (· ∈ c.vertices) s (step s c)) :
    Refines G k R Q' S s (onEach step out.1 out.2) := by
  have next := each hQ hQ' works h.lp h.pieces h.disjoint
  have inside u : (∃ c ∈ out.2, u ∈ c.vertices) → S u := fun ⟨c, hc, hu⟩ => h.inside c hc u hu
  refine ⟨next.lp, fun u hu => (h.outside u hu).trans (next.outside u (hu ∘ inside u)),
    fun u hu => ?_, next.pieces, fun c hc u hu => inside u (next.inside c hc u hu), next.disjoint,
    fun u hu f => ?_⟩ <;> by_cases held : ∃ c ∈ out.2, u ∈ c.vertices
  · exact next.radius u held
  · exact (next.outside u held).radius ((h.radius u hu).mono le)
  · exact next.covers u held f
  · exact absurd (h.covers u hu ((next.outside u held).fractional.mp f)) held

/-- From one stage of the rounding to the next. -/
theorem stage {cs : List (Caterpillar n)} {R₀ δ₀ δ : Nat}
    (h : Refines G k R Q (fun u => ∃ c ∈ cs, u ∈ c.vertices) s out) (before : Stage G k s cs R₀ δ₀)
    (le : R₀ ≤ R) (fit : ∀ t c, Q t c → IsCaterpillar G t c ∧ c.delta ≤ δ) :
    Stage G k out.1 out.2 R δ := by
  refine ⟨⟨h.lp, fun u => ?_⟩, fun c hc => (fit _ c (h.pieces c hc)).1,
    fun c hc => (fit _ c (h.pieces c hc)).2, h.disjoint, fun u f => ?_⟩ <;>
    by_cases held : ∃ c ∈ cs, u ∈ c.vertices
  · exact h.radius u held
  · exact (h.outside u held).radius ((before.feasible.radius u).mono le)
  · exact h.covers u held f
  · exact absurd (before.covers u ((h.outside u held).fractional.mp f)) held

end Refines

end CapCenter
