"""One path of a y-flow (Definition 18)."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from typing import Generic, Protocol, Self, TypeAlias, TypeVar

from capcenter.model.threshold import Vertex


class Real(Protocol):
    def __add__(self, other: Self | int, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __truediv__(self, other: Self, /) -> Self: ...


R = TypeVar("R", bound=Real)
Arc: TypeAlias = tuple[Vertex, Vertex]


@dataclass(frozen=True, slots=True)
class Path(Generic[R]):
    """An amount of opening on its way from the first vertex to the last."""

    amount: R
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
