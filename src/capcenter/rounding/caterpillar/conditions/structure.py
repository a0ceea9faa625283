"""The eight conditions on a caterpillar (Definition 16)."""

from collections.abc import Sequence
from itertools import pairwise

from capcenter.rounding.caterpillar.conditions.feasibility import require_feasible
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


def require_caterpillar(assignment: Assignment, caterpillar: Caterpillar) -> None:
    """Definition 16, each condition by its number."""
    statement, distance = "Definition 16", assignment.graph.distance
    spine, p, delta = caterpillar.spine, caterpillar.p, caterpillar.delta
    on_spine, leaves, places = set(spine), caterpillar.leaf_at, len(caterpillar.leaves)
    require(len(on_spine) == p > 0, statement, "a spine of distinct vertices", spine=spine)
    require(places == p + 2, statement, "p + 2 places for leaves", p=p, places=places)
    for vertex in spine:
        require(assignment.y[vertex] == 1, statement, CONDITION[1], vertex=vertex)
    for u, v in pairwise(spine):
        require(distance(u, v) <= delta, statement, CONDITION[2], vertices=(u, v), delta=delta)
    for i, leaf in leaves.items():
        require(leaf not in on_spine, statement, CONDITION[3], leaf=leaf)
        holder = caterpillar.v(i)
        hangs = assignment.is_fractional(leaf) and distance(holder, leaf) <= delta
        if i == 0:
            require(hangs, statement, CONDITION[5], leaf=leaf, delta=delta)
        elif i == p + 1:
            require(hangs, statement, CONDITION[6], leaf=leaf, delta=delta)
        else:
            smaller = assignment.capacity[leaf] <= assignment.capacity[holder]
            require(hangs and smaller, statement, CONDITION[4], leaf=leaf, delta=delta)
    require(len(set(leaves.values())) == len(leaves), statement, CONDITION[7], leaves=leaves)
    opening = assignment.opening(leaves.values())
    require(opening.denominator == 1, statement, CONDITION[8], sum=opening)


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
    held = [vertex for caterpillar in caterpillars for vertex in caterpillar.vertices]
    require(len(set(held)) == len(held), statement, "caterpillars that share no vertex")
    stray = sorted(set(filter(assignment.is_fractional, assignment.graph.vertices)) - set(held))
    require(not stray, statement, "an integral y outside the caterpillars", fractional=stray)
