"""The sums behind shifting (Definition 11) and chain shifting (Definition 19).

Nothing here compares a number or branches on one. The rounding runs these functions on
`Fraction`s and the Z3 proofs run them on symbols, so a change here changes what is proved.
"""

from collections.abc import Iterable, Mapping, Sequence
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


def move_opening(y: Sequence[R], paths: Iterable[Path[R]]) -> dict[Vertex, R]:
    """The new y of each source and sink."""
    changed: dict[Vertex, R] = {}
    for path in paths:
        changed[path.source] = changed.get(path.source, y[path.source]) - path.amount
        changed[path.sink] = changed.get(path.sink, y[path.sink]) + path.amount
    return changed


def shift_portions(y: Sequence[R], path: Path[R]) -> dict[Arc, R]:
    """The portion of its clients that the source of a shift hands over: ε = α / y_a."""
    return {(path.source, path.sink): path.amount / y[path.source]}


def chain_portions(
    y: Sequence[R], capacity: Sequence[int], paths: Iterable[Path[R]]
) -> dict[Arc, R]:
    """For each arc (u, a), the portion of its clients that u hands over: fl(u, a) / (L(u)·y_u)."""
    fl: dict[Arc, R] = {}
    for path in paths:
        load = path.amount * capacity[path.source]
        for arc in path.arcs:
            fl[arc] = load + fl.get(arc, 0)
    return {(u, a): load / (y[u] * capacity[u]) for (u, a), load in fl.items()}


def move_clients(
    x: Sequence[Mapping[Vertex, R]], portions: Mapping[Arc, R]
) -> dict[Vertex, dict[Vertex, R]]:
    """The new row of x at each end of an arc.

    Every Δ is a portion of the old x, so the order of the arcs makes no difference.
    """
    changed = {vertex: dict(x[vertex]) for arc in portions for vertex in arc}
    for (giver, taker), portion in portions.items():
        kept, taken = changed[giver], changed[taker]
        for client, share in x[giver].items():
            moved = share * portion
            kept[client] -= moved
            taken[client] = moved + taken.get(client, 0)
    return changed
