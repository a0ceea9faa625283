"""From non-separable caterpillars to safe ones (Lemma 26)."""

from collections.abc import Sequence
from fractions import Fraction

from capcenter.rounding.caterpillar.conditions.danger import (
    ensure_gamma_shrinks,
    ensure_lemma_23,
    ensure_lemma_24,
    fill_leaves,
    is_safe,
    larger_leaves,
    require_non_separable,
    require_safe,
    weakest,
)
from capcenter.rounding.caterpillar.conditions.feasibility import require_radius
from capcenter.rounding.caterpillar.conditions.structure import (
    ensure_replaced,
    ensure_stage,
    require_caterpillar,
)
from capcenter.rounding.caterpillar.journal import note_step
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift
from capcenter.rounding.caterpillar.stages import lemma_17
from capcenter.rounding.caterpillar.values.assignment import Assignment, total
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar

# A round adds δ to a radius by chain shifting and 3δ by group shifting, and then doubles δ.
# From Lemma 25's radius of 47 and δ of 21, the two rounds end at 131 and 299.
RADIUS = 299
DELTA = 4 * lemma_17.DELTA


def make_safe(
    assignment: Assignment, caterpillars: Sequence[Caterpillar]
) -> tuple[Assignment, list[Caterpillar]]:
    """Safe 4δ-caterpillars in place of non-separable δ-ones. No radius grows by more than 12δ."""
    safe = []
    for caterpillar in caterpillars:
        if not is_safe(assignment, caterpillar):
            assignment, caterpillar = _defuse(assignment, caterpillar)
        safe.append(caterpillar)
    return assignment, safe


def _defuse(assignment: Assignment, caterpillar: Caterpillar) -> tuple[Assignment, Caterpillar]:
    """A round fills the larger leaves or sends them 1. They lack less than 2, so two are enough."""
    require_non_separable("Lemma 26", assignment, caterpillar)
    ensure_lemma_24(assignment, caterpillar)
    for number in (1, 2):
        if not is_safe(assignment, caterpillar):
            before, old = assignment, caterpillar
            assignment, caterpillar = drop_weakest(before, old)
            ensure_replaced("Lemma 26", before, old, assignment, [caterpillar])
            bound = before.widest(old.vertices) + 4 * old.delta
            require_radius("Lemma 26", assignment, old.vertices, bound)
            action = f"Round {number}: pour a weakest vertex of Γ into larger leaves, and drop it."
            note_step("Lemma 26", action, assignment, old, [caterpillar])
    require_safe("Lemma 26", assignment, caterpillar)
    return assignment, caterpillar


def drop_weakest(assignment: Assignment, old: Caterpillar) -> tuple[Assignment, Caterpillar]:
    """One round: a 2δ-caterpillar without v_a, a vertex of least capacity in Γ."""
    a = weakest(assignment, old)[0]
    ensure_lemma_23(assignment, old, a)
    room = larger_leaves(assignment, old, a)
    flow = fill_leaves(assignment, old, a, room, min(Fraction(1), total(room.values())))
    assignment = chain_shift(assignment, flow)

    group = [v for v in (old.v(a), old.leaves[a], old.leaves[a - 1]) if v is not None]
    assignment = group_shift(assignment, group)
    u = next(filter(assignment.is_fractional, group), None)

    spine = old.spine[: a - 1] + old.spine[a:]
    leaves = (*old.leaves[: a - 1], u, *old.leaves[a + 1 :])
    new = Caterpillar(spine, leaves, 2 * old.delta).pruned(assignment)
    require_caterpillar(assignment, new)
    ensure_gamma_shrinks("Lemma 26", assignment, old, new)
    return assignment, new


def ensure_lemma_26(assignment: Assignment, caterpillars: Sequence[Caterpillar]) -> None:
    """The constants, which hold if `make_safe` started from Lemma 25's result."""
    ensure_stage("Lemma 26", assignment, caterpillars, radius=RADIUS, delta=DELTA)
    for caterpillar in caterpillars:
        require_safe("Lemma 26", assignment, caterpillar)
