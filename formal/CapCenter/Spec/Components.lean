import CapCenter.Spec.Hops
import CapCenter.Spec.Monarchs.Transfer

/-! # Theorem 5: from a rounding for connected graphs to one for all graphs -/

namespace CapCenter.Components
variable {n : Nat} (adjacent : Fin n → Fin n → Bool) (leader : Vector (Fin n) n)

/-- The first vertex of each vertex's component. -/
def leaders : Vector (Fin n) n :=
  let d := Hops.table adjacent
  .ofFn fun v => ((List.finRange n).find? (d[·][v] < n)).getD v

/-- The component that `c` leads. It is empty if `c` leads none. -/
def members (c : Fin n) : List (Fin n) := (List.finRange n).filter (leader[·] = c)

/-- The sum of y over a component, rounded up. -/
def budget (y : Fin n → Rat) (c : Fin n) : Nat := ((members leader c).map y).sum.ceil.toNat

/-- The centers that `y` needs, when each component needs a whole number. -/
def centersNeeded (y : Fin n → Rat) : Nat :=
  ((List.finRange n).map (budget (leaders adjacent) y)).sum

/-- What is added to y in one component. The most open of its fractional sites go first. -/
def padding (limit : Fin n → Nat) (y : Fin n → Rat) (c : Fin n) : List (Parcel n) :=
  let sites := Greedy.rank (fun u => (0, y u)) ((members leader c).filter fun u => y u < (y u).ceil)
  let missing := budget leader y c - ((members leader c).map y).sum
  (Parcel.take (sites.map fun u => ⟨u, limit u - y u⟩) missing).1

/-- Raise y to a whole sum in each component, within `limit`. -/
def pad (limit : Fin n → Nat) (y : Fin n → Rat) : Vector Rat n :=
  let added := Vector.ofFn (padding leader limit y)
  .ofFn fun u => y u + Parcel.total (added[leader[u]].filter (·.site = u))

/-- A solution in which the number `i` stands for `vs[i]`, in the graph's own numbers. -/
def embed (vs : List (Fin n)) (part : Rounded vs.length) : Rounded n :=
  ⟨part.centers.map vs.get, .ofFn fun v => ((vs.finIdxOf? v).map (vs.get part.serve[·])).getD v⟩

/-- Round the vertices `vs` on their own. -/
def roundPart (round : Rounding) (d : Fin n → Fin n → Nat) (L : Fin n → Nat) (y : Fin n → Rat)
    (x : Fin n → Fin n → Rat) (wish : Vector (Fin n) n) (vs : List (Fin n)) : Rounded n :=
  embed vs <| round (fun i j => d (vs.get i) (vs.get j)) (fun i => L (vs.get i))
    (fun i => y (vs.get i)) (fun i j => x (vs.get i) (vs.get j))
    (.ofFn fun i => (vs.finIdxOf? wish[vs.get i]).getD i)

/-- Pad y, and round each component with the centers that it then has. -/
def round (roundConnected : Rounding) (L limit : Fin n → Nat) (y : Fin n → Rat)
    (x : Fin n → Fin n → Rat) (wish : Vector (Fin n) n) : Rounded n :=
  let d := Hops.table adjacent
  let leader := leaders adjacent
  let padded := pad leader limit y
  let parts := Vector.ofFn fun c =>
    roundPart roundConnected (d[·][·]) L (padded[·]) x wish (members leader c)
  ⟨(List.finRange n).flatMap (parts[·].centers), .ofFn fun v => parts[leader[v]].serve[v]⟩

end CapCenter.Components
