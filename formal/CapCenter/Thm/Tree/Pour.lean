import CapCenter.Thm.Tree.Decision

/-! # The load that stays at a monarch fits into the rooms of the items that opened -/

namespace CapCenter.TreeRounding
open Parcel
variable {n : Nat} {L : Fin n → Nat} {P Q : Fin n → Prop} {unit : Item n} {items : List (Item n)}
  {dec : Decision n} {opened : List (Fin n)}

/-- `poured` shares out all of `load` within `P`. For each measure `h` of the centers, they get at
most `room h`. -/
structure Poured (P : Fin n → Prop) (load : List (Parcel n)) (room : (Fin n → Rat) → Rat)
    (poured : List (Fin n × List (Parcel n))) : Prop where
  near : ∀ r ∈ poured, P r.1 ∧ From P r.2
  moved : ∀ g, sumOn poured (weigh g ·.2) = weigh g load
  fits : ∀ h : Fin n → Rat, (∀ u, 0 ≤ h u) → sumOn poured (fun r => h r.1 * total r.2) ≤ room h

theorem pour_spec {rooms : List (Fin n × Rat)} {load : List (Parcel n)} (near : From P load)
    (good : ∀ r ∈ rooms, P r.1 ∧ 0 ≤ r.2) (enough : total load ≤ sumOn rooms (·.2)) :
    Poured P load (fun h => sumOn rooms fun r => h r.1 * r.2) (pour rooms load) := by
  induction rooms generalizing load with
  | nil => rw [near.eq_nil enough]; constructor <;> simp [pour]
  | cons r rest ih =>
    obtain ⟨first, good⟩ := List.forall_mem_cons.1 good
    obtain ⟨taken_near, left_near, taken⟩ := near.take first.2
    have later := ih left_near good <| by
      have := weigh_take (fun _ => 1) load r.2
      have := sumOn_nonneg fun r h => (good r h).2
      simp only [← total_eq, sumOn_cons] at *
      grind
    refine ⟨List.forall_mem_cons.2 ⟨⟨first.1, taken_near⟩, later.near⟩, fun g => ?_, fun h hh => ?_⟩
    · simp only [pour, sumOn_cons, later.moved, weigh_take]
    · have := later.fits h hh
      have := Rat.mul_le_mul_of_nonneg_left (by grind : total (take load r.2).1 ≤ r.2) (hh r.1)
      simp only [pour, sumOn_cons]
      grind

/-- The room that an item gives its receiver, weighted by `h`. -/
def offer (L : Fin n → Nat) (opened : List (Fin n)) (h : Fin n → Rat) (item : Item n) : Rat :=
  if item.site ∈ opened then h item.receiver * L item.site else 0

theorem offer_nonneg {h : Fin n → Rat} (nonneg : ∀ u, 0 ≤ h u) (item : Item n) :
    0 ≤ offer L opened h item := by
  have := Rat.mul_nonneg (nonneg item.receiver) (Rat.natCast_nonneg (a := L item.site))
  grind [offer]

variable (hdec : Decided L P Q unit items dec) (opens : ∀ item ∈ dec.opens, item.site ∈ opened)
include hdec opens

/-- If the deferred item opens then so does `unit`, whose receiver then keeps room back. -/
theorem sumOn_rooms (h : Fin n → Rat) : sumOn (rooms L opened dec) (fun r => h r.1 * r.2) =
    offer L opened h unit + sumOn dec.rivals (offer L opened h) -
      sumOn dec.deferred.toList (offer L opened h) := by
  have rivals : sumOn (dec.rivals.filter (·.site ∈ opened)) (fun i => h i.receiver * L i.site) =
      sumOn dec.rivals (offer L opened h) := by
    simp only [sumOn_filter, decide_eq_true_eq]; rfl
  have spare := hdec.spare
  have := opens unit
  simp only [rooms, sumOn_append, sumOn_map, rivals, hdec.unit_eq]
  clear rivals opens
  cases e : dec.deferred with
  | none => by_cases unit.site ∈ opened <;> simp [offer, *] <;> grind
  | some item =>
    replace spare := spare item e
    by_cases a : unit.site ∈ opened <;> by_cases b : item.site ∈ opened <;>
      simp [offer, a, b] <;> grind

theorem Decided.poured (near : P unit.receiver) :
    Poured P dec.stays (fun h => offer L opened h unit + sumOn items (offer L opened h) -
      sumOn dec.deferred.toList (offer L opened h)) (pour (rooms L opened dec) dec.stays) := by
  have spec := pour_spec (rooms := rooms L opened dec) hdec.stays_from ?good ?enough
  · refine ⟨spec.near, spec.moved, fun h nonneg => Rat.le_trans (spec.fits h nonneg) ?_⟩
    have := hdec.rivals_le _ (offer_nonneg (L := L) (opened := opened) nonneg)
    rw [sumOn_rooms hdec opens]
    grind
  case good =>
    simp only [rooms, List.forall_mem_append, List.forall_mem_map, List.forall_mem_filter,
      List.forall_mem_singleton, hdec.unit_eq]
    refine ⟨fun _ => ⟨near, ?_⟩, fun item h _ =>
      ⟨(hdec.rivals_good item h).receiver, Rat.natCast_nonneg⟩⟩
    have := Rat.natCast_nonneg (a := L unit.site)
    cases e : dec.deferred with
    | none => simp; grind
    | some item =>
      have := Rat.natCast_le_natCast.2 (hdec.spare item e).2.1
      by_cases b : item.site ∈ opened <;> simp [b] <;> grind
  case enough =>
    have room := sumOn_rooms hdec opens fun _ => 1
    have sites := hdec.sites (fun u => if u ∈ opened then L u else 0) fun u => by
      have := Rat.natCast_nonneg (a := L u); grind
    rw [sumOn_congr fun item h => if_pos (opens item h)] at sites
    unfold offer at room
    simp only [Rat.one_mul] at room
    have := hdec.stays_fit
    grind

end CapCenter.TreeRounding
