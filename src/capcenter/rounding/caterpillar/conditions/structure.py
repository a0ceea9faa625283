"""The eight conditions on a caterpillar (Definition 16)."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.conditions.checker import Checker
from capcenter.rounding.caterpillar.conditions.feasibility import (
    require_feasible,
    require_unchanged_outside,
)
from capcenter.rounding.caterpillar.journal import require
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar

CONDITION = {
    1: "condition 1, the spine is fully open",
    2: "condition 2, neighbours on the spine are within δ",
    3: "condition 3, no leaf is on the spine",
    4: "condition 4, a leaf is fractional, within δ of its spine vertex and of no more capacity",
    5: "condition 5, the first leaf is fractional and within δ of the spine's start",
    6: "condition 6, the last leaf is fractional and within δ of the spine's end",
    7: "condition 7, the leaves are distinct",
    8: "condition 8, the leaves' y sums to a whole number",
}


def require_shape(caterpillar: Caterpillar, check: Checker) -> None:
    """The part of Definition 16 that asks nothing of the assignment."""
    statement, spine, p = "Definition 16", caterpillar.spine, caterpillar.p
    on_spine, leaves, places = set(spine), caterpillar.leaf_at.values(), len(caterpillar.leaves)
    check(len(on_spine) == p > 0, statement, "a spine of distinct vertices", spine=spine)
    check(places == p + 2, statement, "p + 2 places for leaves", p=p, places=places)
    for leaf in leaves:
        check(leaf not in on_spine, statement, CONDITION[3], leaf=leaf)
    repeated = _repeated(leaves)
    check(not repeated, statement, CONDITION[7], vertices=repeated)


def require_caterpillar(
    assignment: Assignment, caterpillar: Caterpillar, check: Checker = require
) -> None:
    """Definition 16, each condition by its number."""
    require_shape(caterpillar, check)
    statement, distance = "Definition 16", assignment.graph.distance
    spine, leaves, delta = caterpillar.spine, caterpillar.leaf_at, caterpillar.delta
    for vertex in spine:
        y = assignment.y[vertex]
        check(y == 1, statement, CONDITION[1], vertex=vertex, y=y)
    for u, v in pairwise(spine):
        hops = distance(u, v)
        check(hops <= delta, statement, CONDITION[2], vertices=(u, v), hops=hops, delta=delta)
    for i, leaf in leaves.items():
        holder, y = caterpillar.v(i), assignment.y[leaf]
        hops = distance(holder, leaf)
        hangs = assignment.is_fractional(leaf) and hops <= delta
        if i == 0:
            check(hangs, statement, CONDITION[5], leaf=leaf, y=y, hops=hops, delta=delta)
        elif i == caterpillar.p + 1:
            check(hangs, statement, CONDITION[6], leaf=leaf, y=y, hops=hops, delta=delta)
        else:
            check(hangs, statement, CONDITION[4], leaf=leaf, y=y, hops=hops, delta=delta)
            low, high = assignment.capacity[leaf], assignment.capacity[holder]
            fits = low <= high
            check(fits, statement, CONDITION[4], leaf=leaf, vertex=holder, capacities=(low, high))
    opening = assignment.opening(leaves.values())
    check(opening.denominator == 1, statement, CONDITION[8], vertices=leaves.values(), sum=opening)


def require_disjoint(
    statement: str, caterpillars: Iterable[Caterpillar], check: Checker = require
) -> None:
    shared = _repeated(vertex for caterpillar in caterpillars for vertex in caterpillar.vertices)
    check(not shared, statement, "caterpillars that share no vertex", vertices=shared)


def ensure_replaced(
    statement: str,
    before: Assignment,
    old: Caterpillar,
    after: Assignment,
    new: Sequence[Caterpillar],
) -> None:
    """New caterpillars stand on the vertices of an old one, and hold all its fractional ones."""
    require_disjoint(statement, new)
    was, held = set(old.vertices), {vertex for each in new for vertex in each.vertices}
    require(held <= was, statement, "no new vertex on a caterpillar", vertices=held - was)
    stray = sorted(filter(after.is_fractional, was - held))
    require(not stray, statement, "an integral y at each vertex that leaves", vertices=stray)
    require_unchanged_outside(statement, before, after, was)


def ensure_stage(
    statement: str,
    assignment: Assignment,
    caterpillars: Sequence[Caterpillar],
    *,
    radius: int,
    delta: int,
) -> None:
    """What Lemmas 17, 25 and 26 all conclude, each with its own constants.

    The assignment is `radius`-feasible, and disjoint δ-caterpillars hold every fractional vertex.
    """
    require_feasible(statement, assignment, radius)
    for caterpillar in caterpillars:
        require_caterpillar(assignment, caterpillar)
        found = caterpillar.delta
        require(found <= delta, statement, "δ within its bound", delta=found, bound=delta)
    require_disjoint(statement, caterpillars)
    held = {vertex for caterpillar in caterpillars for vertex in caterpillar.vertices}
    stray = sorted(set(filter(assignment.is_fractional, assignment.graph.vertices)) - held)
    require(not stray, statement, "an integral y outside the caterpillars", vertices=stray)


def _repeated(vertices: Iterable[Vertex]) -> list[Vertex]:
    return [vertex for vertex, count in Counter(vertices).items() if count > 1]
