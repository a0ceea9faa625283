"""The caterpillar structure and its eight conditions (Definition 16)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.assignment import Assignment
from capcenter.rounding.caterpillar.feasibility import require_feasible
from capcenter.rounding.caterpillar.journal import require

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


@dataclass(frozen=True, slots=True)
class Caterpillar:
    """A spine v₁ … v_p and leaves v′₀ … v′_{p+1}, with `None` for nil. Indices are the paper's."""

    spine: tuple[Vertex, ...]
    leaves: tuple[Vertex | None, ...]
    delta: int

    @property
    def p(self) -> int:
        return len(self.spine)

    @property
    def leaf_at(self) -> dict[int, Vertex]:
        """The leaves that are not nil, by rising index."""
        return {i: leaf for i, leaf in enumerate(self.leaves) if leaf is not None}

    @property
    def vertices(self) -> list[Vertex]:
        return [*self.spine, *self.leaf_at.values()]

    def v(self, i: int) -> Vertex:
        """The spine vertex on which leaf i hangs: vᵢ, except that v₀ and v_{p+1} do not exist."""
        return self.spine[self._clamp(i) - 1]

    def walk(self, start: int, end: int) -> tuple[Vertex, ...]:
        """The spine from `v(start)` to `v(end)`, in either direction."""
        first, last = sorted((self._clamp(start), self._clamp(end)))
        stretch = self.spine[first - 1 : last]
        return stretch if start < end else stretch[::-1]

    def mirrored(self) -> "Caterpillar":
        return Caterpillar(self.spine[::-1], self.leaves[::-1], self.delta)

    def pruned(self, assignment: Assignment) -> "Caterpillar":
        """With nil in place of each leaf that has been filled or emptied."""
        kept = {i: leaf for i, leaf in self.leaf_at.items() if assignment.is_fractional(leaf)}
        return replace(self, leaves=tuple(map(kept.get, range(len(self.leaves)))))

    def _clamp(self, i: int) -> int:
        return min(max(i, 1), self.p)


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
