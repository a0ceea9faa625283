"""Shifting and group shifting (Definitions 11 and 13, Lemmas 12 and 14)."""

from collections import deque
from collections.abc import Collection
from fractions import Fraction

from capcenter.model import bitset
from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.conditions.checker import Checker
from capcenter.rounding.caterpillar.conditions.feasibility import (
    ensure_moved_along,
    require_radius,
    require_unchanged_outside,
)
from capcenter.rounding.caterpillar.conditions.flows import ensure_opening_moved
from capcenter.rounding.caterpillar.journal import note_moves, require
from capcenter.rounding.caterpillar.moves import arithmetic
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow


def shift(before: Assignment, source: Vertex, target: Vertex, amount: Fraction) -> Assignment:
    """Move opening, with its share of clients, to a vertex of no less capacity (Definition 11).

    By Lemma 12 only the target's radius grows, to at most the source's plus their distance.
    """
    require_shiftable(before, source, target, amount)
    path = Path(amount, (source, target))
    after = before.updated(*arithmetic.shift(before.y, before.x, path))
    ensure_moved_along("Lemma 12", before, after, [(source, target)])
    ensure_opening_moved("Definition 11", before, after, YFlow((path,)))
    note_moves("Definition 11", [path])
    return after


def shift_most(before: Assignment, source: Vertex, target: Vertex) -> Assignment:
    """Shift until the source is empty or the target is full."""
    return shift(before, source, target, min(before.y[source], before.room(target)))


def group_shift(before: Assignment, group: Collection[Vertex]) -> Assignment:
    """Shift from the least capacity to the greatest among fractional vertices (Definition 13).

    By Lemma 14 at most one stays fractional, and no radius grows by more than the group's width.
    """
    after = before
    fractional = deque(sorted(filter(before.is_fractional, group), key=before.capacity.__getitem__))
    while len(fractional) > 1:
        after = shift_most(after, fractional[0], fractional[-1])
        if not after.is_fractional(fractional[0]):
            fractional.popleft()
        if not after.is_fractional(fractional[-1]):
            fractional.pop()
    ensure_lemma_14(before, after, group)
    return after


def require_shiftable(
    before: Assignment, source: Vertex, target: Vertex, amount: Fraction, check: Checker = require
) -> None:
    statement, pair = "Definition 11", (source, target)
    check(source != target, statement, "two distinct vertices", vertex=source)
    low, high = before.capacity[source], before.capacity[target]
    fits = low <= high
    check(fits, statement, "a target of no less capacity", vertices=pair, capacities=(low, high))
    most = min(before.y[source], before.room(target))
    fits = 0 < amount <= most
    check(fits, statement, "0 < α ≤ min(y_a, 1 − y_b)", vertices=pair, amount=amount, most=most)


def ensure_lemma_14(before: Assignment, after: Assignment, group: Collection[Vertex]) -> None:
    """Only fractional vertices take part, so the width is taken over them: a tighter bound."""
    left = [vertex for vertex in group if after.is_fractional(vertex)]
    require(len(left) <= 1, "Lemma 14", "at most one fractional vertex in the group", left=left)
    moving = [vertex for vertex in group if before.is_fractional(vertex)]
    members = bitset.from_members(moving)
    width = max((before.graph.farthest(vertex, members) for vertex in moving), default=0)
    require_radius("Lemma 14", after, moving, before.widest(moving) + width)
    require_unchanged_outside("Lemma 14", before, after, moving)
