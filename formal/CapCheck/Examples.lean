import CapCheck.Sound

/-! `check` accepts something, by every rule, so `check_sound` is not empty. The kernel runs it.

The distances are small integers: as bits, those are lengths too. -/

namespace CapCheck.Examples

instance (checked : Checked Unit) : Decidable (checked = .ok ()) :=
  match checked with
  | .ok () => isTrue rfl
  | .error _ => isFalse nofun

/-- Two triangles of clients, with a site on each side: the example of docs/certificate.md. -/
def triangles : Instance where
  clients := 6
  sites := 6
  distance v u := if v = u ∨ v = u / 3 * 3 + (u + 1) % 3 then 1 else 5
  demand _ := 1
  capacity _ := some 3
  copies _ := some 1
  existing _ := false
  split := false
  unserved := 0

def twoCenters : Result where
  status := .optimal
  k := 3
  solution := ⟨[0, 3], (List.range 6).map fun v => ⟨v, v / 3 * 3, 1⟩, fun _ => 0⟩
  radius := some 5
  lowerBound := some 5
  guarantee := none
  fewest := none

def bySplit : Certificate where
  rows := [{ prices := [(0, 1), (1, 1), (2, 1)] }, { prices := [(3, 1), (4, 1), (5, 1)] }]
  tree := .split [0, 1, 2] 1 (.leaf [(0, 1)] [(0, 2)]) (.leaf [(1, 1)] [(0, 2)])

def byCounts : Certificate where
  rows := bySplit.rows.map ({ · with count := some 2 })
  tree := .leaf [(0, 1), (1, 1)] []

theorem split_accepted : check triangles twoCenters ⟨"auto", bySplit, none⟩ = .ok () := by
  decide +kernel

theorem counts_accepted : check triangles twoCenters ⟨"auto", byCounts, none⟩ = .ok () := by
  decide +kernel

theorem triangles_need_five (s : Solution) (h : Solves triangles 3 s) : 5 ≤ radius triangles s :=
  (check_sound split_accepted).lowerBound 5 rfl s h

/-- Three clients of demand 2. Centers hold 3, one exists, and one unit may be left out. -/
def packing : Instance where
  clients := 3
  sites := 3
  distance _ _ := 1
  demand _ := 2
  capacity _ := some 3
  copies _ := some 1
  existing u := u = 0
  split := false
  unserved := 1

def threeCenters : Result where
  status := .optimal
  k := 3
  solution := ⟨[0, 1, 2], (List.range 3).map fun v => ⟨v, v, 2⟩, fun _ => 0⟩
  radius := some 1
  lowerBound := some 1
  guarantee := some 9
  fewest := some { radius := 1, atLeast := 3 }

/-- Client 0 reaches nothing shorter than 1, whether it is sent to site 0 or not. -/
def byClient : Certificate :=
  let dear : Row := { prices := [(0, 1)] }
  ⟨[], .client 0 [0] [dear] (.leaf [(0, 1)] []) [dear] (.leaf [(0, 1)] [])⟩

/-- A center holds only one whole client. -/
def byKnapsack : Certificate := ⟨[{ prices := [(0, 1), (1, 1), (2, 1)], whole := true }], .leaf [(0, 1)] []⟩

theorem packing_accepted : check packing threeCenters ⟨"auto", byClient, byKnapsack⟩ = .ok () := by
  decide +kernel

end CapCheck.Examples
