"""Chain shifting (Definition 19, Lemma 20)."""

from capcenter.rounding.caterpillar.conditions.feasibility import ensure_moved_along
from capcenter.rounding.caterpillar.conditions.flows import (
    ensure_opening_moved,
    require_acyclic,
    require_y_flow,
)
from capcenter.rounding.caterpillar.journal import note_moves, require
from capcenter.rounding.caterpillar.moves import arithmetic
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.y_flow import YFlow


def chain_shift(before: Assignment, flow: YFlow) -> Assignment:
    """Move opening from sources to sinks, while each vertex hands clients on to the next.

    No client moves by more than one arc, so by Lemma 20 a radius grows by at most the longest
    arc, however long the paths are.
    """
    require_y_flow(before, flow)
    require_acyclic("Definition 19", flow)
    after = before.updated(*arithmetic.chain_shift(before.y, before.x, before.capacity, flow.paths))
    ensure_lemma_20(before, after, flow)
    note_moves("Definition 19", flow.paths)
    return after


def ensure_lemma_20(before: Assignment, after: Assignment, flow: YFlow) -> None:
    changed = [v for path in flow.paths for v in path.internal if after.y[v] != before.y[v]]
    require(not changed, "Lemma 20", "the same y inside each path", changed=changed)
    ensure_moved_along("Lemma 20", before, after, flow.arcs)
    ensure_opening_moved("Definition 19", before, after, flow)
