import CapCenter.Spec.Caterpillar.Separate

/-!
# From non-separable caterpillars to safe ones (the construction in Lemma 26)
-/

namespace CapCenter

variable {n : Nat}

/-- The paper's Y: v_a, its leaf and the leaf before. -/
def Caterpillar.around (c : Caterpillar n) (a : Nat) : List (Fin n) :=
  c.v a :: [a, a - 1].filterMap c.leaf

/-- The 2δ-caterpillar without v_a, and with `u` in place of the leaves `a - 1` and `a`. -/
def Caterpillar.without (c : Caterpillar n) (a : Nat) (u : Option (Fin n)) : Caterpillar n :=
  .ofFn (c.p - 1) (fun i => c.v (if i < a then i else i + 1))
    (fun j => if j + 1 = a then u else c.leaf (if j < a then j else j + 1)) (2 * c.delta)

/-- One round: pour v_a into the larger leaves, group-shift what is left of it, and drop it. -/
def dropAt (G : Graph n) (s : Assignment n) (c : Caterpillar n) (a : Nat) :
    Assignment n × Caterpillar n :=
  let space := room G s c (G.L (c.v a))
  let flow := spineFlow c a (fillInTurn space (min 1 (sumIn 0 (c.p + 2) space)))
  let t := groupShift G (chainShift G s flow) (c.around a)
  (t, (c.without a ((c.around a).find? (t.Fractional ·))).pruned t)

/-- Which weakest vertex of Γ a round drops is a free choice. -/
structure ChoosesWeakest (G : Graph n) (choose : Caterpillar n → Option Nat) : Prop where
  sound : ∀ c a, choose c = some a → a ∈ weakest G c
  complete : ∀ c, choose c = none → Safe G c

def firstWeakest (G : Graph n) (c : Caterpillar n) : Option Nat := (weakest G c).head?

/-- At most two rounds. -/
def defuse (G : Graph n) (choose : Caterpillar n → Option Nat) (s : Assignment n)
    (c : Caterpillar n) : Pieces n :=
  match choose c with
  | none => (s, [c])
  | some a =>
    let once := dropAt G s c a
    match choose once.2 with
    | none => (once.1, [once.2])
    | some b =>
      let twice := dropAt G once.1 once.2 b
      (twice.1, [twice.2])

def makeSafe (G : Graph n) (s : Assignment n) (cs : List (Caterpillar n))
    (choose := firstWeakest G) : Pieces n :=
  onEach (defuse G choose) s cs

end CapCenter
