"""SEPARATE, which cuts a caterpillar into non-separable ones (Algorithm 1, Lemma 25)."""

from collections.abc import Sequence

from capcenter.model.deadline import checkpoint
from capcenter.rounding.caterpillar.conditions.danger import (
    Witness,
    ensure_gamma_shrinks,
    ensure_lemma_23,
    fill_leaves,
    find_witness,
    larger_leaves,
    require_non_separable,
    weakest,
)
from capcenter.rounding.caterpillar.conditions.feasibility import require_radius
from capcenter.rounding.caterpillar.conditions.structure import (
    ensure_replaced,
    ensure_stage,
    require_caterpillar,
)
from capcenter.rounding.caterpillar.journal import note_step, require
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift_most
from capcenter.rounding.caterpillar.stages.lemma_17 import DELTA
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar

CATERPILLAR_RADIUS = 47
RADIUS = 68


def separate(before: Assignment, caterpillar: Caterpillar) -> tuple[Assignment, list[Caterpillar]]:
    """Split at witnesses until none is left, with a stack for the paper's recursion.

    A radius grows by at most 3δ, and by 2δ on the caterpillars that are left. After Lemma 17
    that makes Lemma 25's 68 and 47.
    """
    require_caterpillar(before, caterpillar)
    assignment, base = before, before.widest(caterpillar.vertices)
    pending, finished = [caterpillar], []
    while pending:
        checkpoint()
        current = pending.pop()
        require_good(assignment, current, base)
        witness = find_witness(assignment, current)
        if witness is None:
            finished.append(current)
        else:
            assignment, pieces = split(assignment, witness)
            pending += reversed(pieces)
    ensure_algorithm_1(before, caterpillar, assignment, finished)
    return assignment, finished


def split(assignment: Assignment, witness: Witness) -> tuple[Assignment, list[Caterpillar]]:
    """Lines 4 to 31: cut the spine after the witness, so that each side's y is a whole number."""
    whole, i = witness.caterpillar, witness.i
    ensure_lemma_23(assignment, whole, i)
    left = Caterpillar(whole.spine[:i], (*whole.leaves[: i + 1], None), whole.delta)
    right = Caterpillar(whole.spine[i:], (None, *whole.leaves[i + 1 :]), whole.delta)
    if witness.shortfall == 0:
        action = "Cut the spine at a witness, where both sides are already whole (line 5)."
        pieces = [left, right]
    else:
        sinks = [j for j in larger_leaves(assignment, whole, i) if j > i]
        flow = fill_leaves(assignment, whole, i, sinks, witness.shortfall)
        assignment = chain_shift(assignment, flow)
        assignment, pieces, repair = _repair_end(assignment, left)
        action = f"Chain-shift from a witness until one side is whole, cut there, and {repair}."
        if i < whole.p:
            pieces.append(right.pruned(assignment))
    for piece in pieces:
        require_caterpillar(assignment, piece)
        ensure_gamma_shrinks("Lemma 25", assignment, whole, piece)
    if witness.is_mirrored:
        whole, pieces = whole.mirrored(), [piece.mirrored() for piece in reversed(pieces)]
    note_step("Algorithm 1", action, assignment, whole, pieces)
    return assignment, pieces


def _repair_end(
    assignment: Assignment, left: Caterpillar
) -> tuple[Assignment, list[Caterpillar], str]:
    """Lines 19 to 31: the witness, now last on the spine, is no longer fully open."""
    if left.p == 1:
        return group_shift(assignment, left.vertices), [], "group-shift the rest (line 20)"
    last, leaf = left.spine[-1], left.leaves[-2]
    if leaf is not None:
        assignment = shift_most(assignment, leaf, last)
    if assignment.y[last] == 1:
        return assignment, [left.pruned(assignment)], "refill the witness from its leaf (line 29)"
    shorter = Caterpillar(left.spine[:-1], (*left.leaves[:-2], last), left.delta)
    return assignment, [shorter], "make the witness an end leaf (line 31)"


def require_good(assignment: Assignment, caterpillar: Caterpillar, base: int) -> None:
    """The invariant of Lemma 25's proof, which stops radii from growing with every split.

    For some i₀ ≤ j₀, the radius at index i is at most base + δ·[i ≤ i₀] + δ·[i ≥ j₀], and leaves
    of more capacity than a vertex of Γ lie in [i₀, j₀]. The paper has base = 5 and δ = 21.
    """
    places = [*enumerate(caterpillar.spine, start=1), *caterpillar.leaf_at.items()]
    # Moving i₀ and j₀ inward only loosens the bounds, so the innermost pair allowed decides.
    if candidates := weakest(assignment, caterpillar):
        larger = larger_leaves(assignment, caterpillar, candidates[0])
        i0, j0 = min(larger), max(larger)
    else:
        i0 = j0 = max(places, key=lambda place: assignment.radius[place[1]])[0]
    too_wide = [
        vertex
        for i, vertex in places
        if assignment.radius[vertex] > base + caterpillar.delta * ((i <= i0) + (i >= j0))
    ]
    require(not too_wide, "Lemma 25", "a good caterpillar", too_wide=too_wide, i0=i0, j0=j0)


def ensure_algorithm_1(
    before: Assignment, old: Caterpillar, after: Assignment, new: Sequence[Caterpillar]
) -> None:
    """SEPARATE's output, and the radii that Lemma 25's proof gives for this very input."""
    base = before.widest(old.vertices)
    ensure_replaced("Algorithm 1", before, old, after, new)
    require_radius("Lemma 25", after, old.vertices, base + 3 * old.delta)
    for piece in new:
        require(piece.delta == old.delta, "Algorithm 1", "the same δ", delta=piece.delta)
        require_radius("Lemma 25", after, piece.vertices, base + 2 * old.delta)


def ensure_lemma_25(assignment: Assignment, caterpillars: Sequence[Caterpillar]) -> None:
    """The lemma's own constants, which hold if SEPARATE started from Lemma 17's result."""
    ensure_stage("Lemma 25", assignment, caterpillars, radius=RADIUS, delta=DELTA)
    for caterpillar in caterpillars:
        require_radius("Lemma 25", assignment, caterpillar.vertices, CATERPILLAR_RADIUS)
        require_non_separable("Lemma 25", assignment, caterpillar)
