import CapCenter.Spec.Caterpillar.Hamiltonian
import CapCenter.Spec.Caterpillar.Shift
import CapCenter.Spec.Caterpillar.Structure

/-!
# The first caterpillar, which holds every fractional vertex (Lemma 17)
-/

namespace CapCenter

structure Cluster (n : Nat) where
  /-- The paper's v ∈ S. -/
  seed : Fin n
  /-- f(v) ∈ S′. -/
  hub : Fin n
  /-- Φ⁻¹(f(v)). -/
  members : List (Fin n)

variable {n : Nat} (G : Graph n)

/-- N[v], in rising order. -/
def Graph.neighbourhood (v : Fin n) : List (Fin n) := (List.finRange n).filter (G.d v · ≤ 1)

/-- Take the seeds in this order. Each claims what is left within 2 hops. -/
def claim (unclaimed : List (Fin n)) : List (Fin n) → List (Cluster n)
  | [] => []
  | seed :: order =>
    if seed ∈ unclaimed then
      ⟨seed, (seed :: G.neighbourhood seed).maxOn G.L (by simp), unclaimed.filter (G.d seed · ≤ 2)⟩ ::
        claim (unclaimed.filter (2 < G.d seed ·)) order
    else claim unclaimed order

def clusters : List (Cluster n) :=
  claim G (List.finRange n) ((List.finRange n).mergeSort fun a b => G.L b ≤ G.L a)

def hubs : List (Fin n) := (clusters G).map (·.hub)

/-- Shift to `hub` from these donors until it is fully open. -/
def fillHub (s : Assignment n) (hub : Fin n) : List (Fin n) → Assignment n
  | [] => s
  | donor :: donors =>
    fillHub (if donor ≠ hub ∧ s.y donor ≠ 0 ∧ s.y hub ≠ 1 then shiftMost s donor hub else s) hub donors

def fillHubs (s : Assignment n) (all : List (Cluster n)) : Assignment n :=
  all.foldl (fun s cluster => fillHub s cluster.hub (G.neighbourhood cluster.seed)) s

def shiftClusters (s : Assignment n) (all : List (Cluster n)) : Assignment n :=
  all.foldl (fun s cluster => groupShift G s cluster.members) s

/-- The fractional vertex in the cluster of `hub`. -/
def leafOf (s : Assignment n) (all : List (Cluster n)) (hub : Fin n) : Option (Fin n) :=
  (all.find? (·.hub = hub)).bind (·.members.find? (s.Fractional ·))

/-- The order of the spine is a free choice: the hubs, each within 21 hops of the next. -/
structure IsSpine (spine : List (Fin n)) : Prop where
  perm : spine.Perm (hubs G)
  linked : Linked (G.d · · ≤ 21) spine

/-- The usual choice: Lemma 15 on G⁷[S′]. -/
def hamiltonianOrder : List (Fin n) := hamiltonianPath (G.d · · ≤ 7) (hubs G)

def buildCaterpillar (s : Assignment n) (spine : List (Fin n)) (h : spine ≠ []) :
    Assignment n × Caterpillar n :=
  let all := clusters G
  let s := shiftClusters G (fillHubs G s all) all
  (s, ⟨spine, none :: spine.map (leafOf s all) ++ [none], 21, h⟩)

end CapCenter
