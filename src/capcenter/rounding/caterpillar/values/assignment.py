"""The pair (x, y) that every step rewrites, with the radius of each vertex (Definition 10)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from math import lcm
from typing import TypeAlias

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex

Row: TypeAlias = Mapping[Vertex, Fraction]

_NO_CLIENTS: Row = FrozenDict()


@dataclass(frozen=True, slots=True)
class Assignment:
    """How far each vertex is open, and `x[center][client]` without its zeros."""

    graph: ThresholdGraph
    k: int
    y: tuple[Fraction, ...]
    x: tuple[Row, ...]
    radius: tuple[int, ...]  # the hops from each vertex to the farthest client that it serves

    @classmethod
    def of(cls, graph: ThresholdGraph, k: int, point: LPPoint) -> "Assignment":
        size = len(point.y)
        unassigned = cls(graph, k, point.y, (_NO_CLIENTS,) * size, (0,) * size)
        return unassigned.updated({}, dict(enumerate(point.x)))

    def updated(self, y: Mapping[Vertex, Fraction], x: Mapping[Vertex, Row]) -> "Assignment":
        """A copy with these values of y and these rows of x."""
        openings, rows, radius = list(self.y), list(self.x), list(self.radius)
        for vertex, opening in y.items():
            openings[vertex] = opening
        for vertex, row in x.items():
            checkpoint()
            rows[vertex] = FrozenDict({client: share for client, share in row.items() if share})
            radius[vertex] = self.graph.farthest(vertex, bitset.from_members(rows[vertex]))
        return Assignment(self.graph, self.k, tuple(openings), tuple(rows), tuple(radius))

    @property
    def capacity(self) -> tuple[int, ...]:
        return self.graph.capacity

    @property
    def delta(self) -> int:
        """The least δ for which constraint 6 holds in G^δ (Definition 9)."""
        return max(self.radius)

    def is_fractional(self, vertex: Vertex) -> bool:
        return self.y[vertex].denominator != 1

    def room(self, vertex: Vertex) -> Fraction:
        """How much more opening the vertex can take."""
        return 1 - self.y[vertex]

    def opening(self, vertices: Iterable[Vertex]) -> Fraction:
        return total(self.y[vertex] for vertex in vertices)

    def widest(self, vertices: Iterable[Vertex]) -> int:
        """The greatest radius among these vertices."""
        return max((self.radius[vertex] for vertex in vertices), default=0)


def total(values: Iterable[Fraction]) -> Fraction:
    """The exact sum, several times faster than `sum` because it reduces only once."""
    numerators, denominator = over_one_denominator(values)
    return Fraction(sum(numerators), denominator)


def over_one_denominator(values: Iterable[Fraction]) -> tuple[list[int], int]:
    """The numerators of these values over their least common denominator, and that denominator."""
    ratios = [value.as_integer_ratio() for value in values]
    common = lcm(*{denominator for _, denominator in ratios})
    return [numerator * (common // denominator) for numerator, denominator in ratios], common
