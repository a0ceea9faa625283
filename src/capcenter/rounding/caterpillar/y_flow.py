"""Flows of opening between distant vertices (Definition 18)."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from capcenter.model.deadline import checkpoint
from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.arithmetic import Arc, Path
from capcenter.rounding.caterpillar.assignment import Assignment, total
from capcenter.rounding.caterpillar.journal import require


@dataclass(frozen=True, slots=True)
class YFlow:
    """A set of paths. S and T are the vertices at which they start and end."""

    paths: tuple[Path[Fraction], ...]

    @property
    def sent(self) -> dict[Vertex, Fraction]:
        """How much leaves each vertex of S."""
        return self._amounts(lambda path: [path.source])

    @property
    def received(self) -> dict[Vertex, Fraction]:
        """How much reaches each vertex of T."""
        return self._amounts(lambda path: [path.sink])

    @property
    def passed(self) -> dict[Vertex, Fraction]:
        """How much goes through each internal vertex."""
        return self._amounts(lambda path: path.internal)

    @property
    def arcs(self) -> set[Arc]:
        """The arcs of the flow graph G_F."""
        return {arc for path in self.paths for arc in path.arcs}

    @property
    def is_acyclic(self) -> bool:
        order: TopologicalSorter[Vertex] = TopologicalSorter()
        for tail, head in self.arcs:
            order.add(head, tail)
        try:
            order.prepare()
        except CycleError:
            return False
        return True

    def _amounts(self, at: Callable[[Path[Fraction]], Iterable[Vertex]]) -> dict[Vertex, Fraction]:
        amounts = defaultdict(list)
        for path in self.paths:
            for vertex in at(path):
                amounts[vertex].append(path.amount)
        return {vertex: total(parts) for vertex, parts in amounts.items()}


def require_y_flow(assignment: Assignment, flow: YFlow) -> None:
    """Definition 18: the conditions on each path, then those on each vertex."""
    statement, y, capacity = "Definition 18", assignment.y, assignment.capacity
    sent, received, passed = flow.sent, flow.received, flow.passed
    for path in flow.paths:
        checkpoint()
        require(path.amount > 0, statement, "a positive amount on each path", amount=path.amount)
        fits = min(capacity[vertex] for vertex in path.vertices) == capacity[path.source]
        require(fits, statement, "the least capacity at a path's source", path=path.vertices)
    both = sorted(sent.keys() & received.keys())
    require(not both, statement, "no vertex that is both source and sink", vertices=both)
    for vertex, amount in sent.items():
        require(amount <= y[vertex], statement, "at most y out of a source", vertex=vertex)
    for vertex, amount in received.items():
        fits = amount <= assignment.room(vertex)
        require(fits, statement, "at most 1 − y into a sink", vertex=vertex)
    for vertex, amount in passed.items():
        inside = vertex not in sent and vertex not in received
        require(inside, statement, "no source or sink inside a path", vertex=vertex)
        require(y[vertex] == 1, statement, "fully open vertices inside a path", vertex=vertex)
        require(amount <= 1, statement, "at most 1 through a vertex", vertex=vertex)
