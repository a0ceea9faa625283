"""One path of a y-flow (Definition 18)."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from capcenter.model.threshold import Vertex

Arc: TypeAlias = tuple[Vertex, Vertex]


@dataclass(frozen=True, slots=True)
class Path:
    """An amount of opening on its way from the first vertex to the last."""

    amount: Fraction
    vertices: tuple[Vertex, ...]

    @property
    def source(self) -> Vertex:
        return self.vertices[0]

    @property
    def sink(self) -> Vertex:
        return self.vertices[-1]

    @property
    def internal(self) -> tuple[Vertex, ...]:
        return self.vertices[1:-1]

    @property
    def arcs(self) -> Iterable[Arc]:
        return pairwise(self.vertices)
