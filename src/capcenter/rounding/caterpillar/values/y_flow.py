"""Flows of opening between distant vertices (Definition 18)."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter

from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.values.assignment import total
from capcenter.rounding.caterpillar.values.path import Arc, Path


@dataclass(frozen=True, slots=True)
class YFlow:
    """A set of paths. S and T are the vertices at which they start and end."""

    paths: tuple[Path, ...]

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
    def cycle(self) -> list[Vertex]:
        """A cycle of G_F, with its first vertex again at the end; empty if there is none."""
        order: TopologicalSorter[Vertex] = TopologicalSorter()
        for tail, head in self.arcs:
            order.add(head, tail)
        try:
            order.prepare()
        except CycleError as found:
            return list(found.args[1])
        return []

    def _amounts(self, at: Callable[[Path], Iterable[Vertex]]) -> dict[Vertex, Fraction]:
        amounts = defaultdict(list)
        for path in self.paths:
            for vertex in at(path):
                amounts[vertex].append(path.amount)
        return {vertex: total(parts) for vertex, parts in amounts.items()}
