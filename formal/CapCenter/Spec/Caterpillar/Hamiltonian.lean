/-!
# A Hamiltonian path in the cube of a connected graph (Lemma 15)

The paper cites the lemma without a construction. A depth-first search lists a vertex of even depth
as it arrives and one of odd depth as it leaves.
-/

namespace CapCenter

variable {α : Type}

/-- Each element is related to the next. -/
def Linked (R : α → α → Prop) : List α → Prop
  | a :: b :: rest => R a b ∧ Linked R (b :: rest)
  | _ => True

/-- What the search still lists when it stands on the first vertex of `branch`. -/
def tour [DecidableEq α] (adjacent : α → α → Bool) (branch unseen : List α) : List α :=
  match branch with
  | [] => []
  | top :: below =>
    let listed (v : α) := if below.length % 2 = 1 then [v] else []
    match _found : unseen.find? (adjacent top) with
    | none => listed top ++ tour adjacent below unseen
    | some child => listed child ++ tour adjacent (child :: top :: below) (unseen.erase child)
termination_by 2 * unseen.length + branch.length
decreasing_by
  · simp
  · have mem := List.mem_of_find?_eq_some _found
    have := List.length_pos_of_mem mem
    simp only [List.length_erase_of_mem mem, List.length_cons]; omega

def hamiltonianPath [DecidableEq α] (adjacent : α → α → Bool) : List α → List α
  | [] => []
  | root :: others => root :: tour adjacent [root] others

end CapCenter
