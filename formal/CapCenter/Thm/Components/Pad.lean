import CapCenter.Lib.Greedy
import CapCenter.Lib.Whole
import CapCenter.Spec.Components
import CapCenter.Thm.Monarchs.Parcels

/-! # Padding raises y to its budget in each component -/

namespace CapCenter.Components
open Parcel
variable {n : Nat} {leader : Vector (Fin n) n} {limit : Fin n → Nat} {y : Fin n → Rat}

@[simp] theorem mem_members {c v : Fin n} : v ∈ members leader c ↔ leader[v] = c := by
  simp [members]

theorem nodup_members {c : Fin n} : (members leader c).Nodup := (nodup_finRange n).filter _

theorem sum_members (f : Fin n → Rat) : (sum fun c => sumOn (members leader c) f) = sum f := by
  simp only [members, sum_filter, decide_eq_true_eq]
  rw [sum_swap]; simp only [sum_ite_eq']

theorem budget_le {c : Fin n} {k : Nat} : budget leader y c ≤ k ↔ sumOn (members leader c) y ≤ k :=
  ceil_toNat_le

variable (nonneg : ∀ u, 0 ≤ y u) (within : ∀ u, y u ≤ limit u)
include nonneg within

theorem padding_spec (c : Fin n) :
    From (leader[·] = c) (padding leader limit y c) ∧
    total (padding leader limit y c) = budget leader y c - sumOn (members leader c) y ∧
    ∀ v, weigh (fun u => if u = v then 1 else 0) (padding leader limit y c) ≤ limit v - y v := by
  have ceil (u) : (y u).ceil ≤ (limit u : Rat) := by
    rw [← Rat.intCast_natCast, Rat.intCast_le_intCast, Rat.ceil_le_iff]; exact within u
  let rooms : List (Parcel n) := (Greedy.rank (fun u => (0, y u))
    ((members leader c).filter fun u => y u < (y u).ceil)).map fun u => ⟨u, limit u - y u⟩
  have inside : From (leader[·] = c) rooms := List.forall_mem_map.2 fun u hu => by
    simp only [Greedy.mem_rank, List.mem_filter, mem_members, decide_eq_true_eq] at hu
    exact ⟨by have := ceil u; grind, hu.1⟩
  have weigh_rooms (g) : weigh g rooms =
      sumOn (members leader c) fun u => if y u < (y u).ceil then g u * (limit u - y u) else 0 := by
    simp only [weigh, rooms, sumOn_map, sumOn_perm Greedy.rank_perm, sumOn_filter, decide_eq_true_eq]
  -- To round every site up would be enough.
  have enough : budget leader y c ≤ sumOn (members leader c) y + total rooms := by
    have := budget_le.2 <| sumOn_natCast (l := members leader c) _ ▸
      sumOn_le fun u _ => le_ceil_toNat (y u)
    refine Rat.le_trans (Rat.natCast_le_natCast.2 this) ?_
    rw [← sumOn_natCast, total_eq, weigh_rooms, ← sumOn_add]
    refine sumOn_le fun u _ => ?_
    have : (0 : Int) ≤ (y u).ceil := Rat.intCast_nonneg.1 (Rat.le_trans (nonneg u) Rat.le_ceil)
    rw [← Rat.intCast_natCast, Int.toNat_of_nonneg this]
    have := ceil u
    grind
  have missing : sumOn (members leader c) y ≤ budget leader y c := le_ceil_toNat _
  obtain ⟨taken, left, amount⟩ :=
    inside.take (wanted := budget leader y c - sumOn (members leader c) y) (by grind)
  refine ⟨taken, amount.trans (by grind), fun v => ?_⟩
  have split := weigh_take (fun u => if u = v then 1 else 0) rooms
    (budget leader y c - sumOn (members leader c) y)
  have rest := left.weigh_nonneg (g := fun u => if u = v then 1 else 0) (by grind)
  have all : weigh (fun u => if u = v then 1 else 0) rooms ≤ limit v - y v := by
    rw [weigh_rooms, sumOn_eq_sum_mem nodup_members, sum_single v (by grind)]
    have := within v
    grind
  show weigh _ (take rooms (budget leader y c - sumOn (members leader c) y)).1 ≤ _
  grind

theorem pad_spec :
    (∀ u : Fin n, y u ≤ (pad leader limit y)[u] ∧ (pad leader limit y)[u] ≤ limit u) ∧
    ∀ c, sumOn (members leader c) ((pad leader limit y)[·]) = budget leader y c := by
  have get (v : Fin n) : (pad leader limit y)[v] =
      y v + weigh (fun u => if u = v then 1 else 0) (padding leader limit y leader[v]) := by
    simp only [pad, Fin.getElem_fin, Vector.getElem_ofFn, Fin.eta, total_eq, weigh, sumOn_filter]
    exact congrArg _ (sumOn_congr (by grind))
  refine ⟨fun v => ?_, fun c => ?_⟩
  · obtain ⟨inside, -, le⟩ := padding_spec (leader := leader) nonneg within leader[v]
    have := inside.weigh_nonneg (g := fun u => if u = v then 1 else 0) (by grind)
    have := le v
    rw [get]; grind
  · obtain ⟨inside, amount, -⟩ := padding_spec (leader := leader) nonneg within c
    have added : sumOn (members leader c)
        (fun v => weigh (fun u => if u = v then 1 else 0) (padding leader limit y c)) =
          total (padding leader limit y c) := by
      simp only [total_eq, weigh]
      rw [sumOn_swap]
      refine sumOn_congr fun p hp => ?_
      rw [sumOn_single nodup_members (mem_members.2 (inside p hp).2) (by grind), if_pos rfl]
    rw [sumOn_congr fun v hv => by rw [get, mem_members.1 hv], sumOn_add, added, amount]
    grind

end CapCenter.Components
