"""The unweighted graph that a radius leaves (Section 1.1), and points of LP1 and LP2 on it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TypeAlias

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.model.record import record

Vertex: TypeAlias = int


@dataclass(frozen=True, slots=True)
class ThresholdGraph:
    """An undirected graph on vertices 0, 1, …, with what each may serve.

    In the paper every vertex is a client and a site. With separate sites the graph is
    bipartite, and its clients have capacity 0 and no copies.
    """

    adjacency: tuple[int, ...]  # each vertex's neighbours as a bitset, without itself
    capacity: tuple[int, ...]
    copies: tuple[int | None, ...]
    clients: frozenset[Vertex]
    separate_sites: bool = False
    _balls: dict[Vertex, list[int]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @classmethod
    def from_edges(
        cls,
        edges: Iterable[Sequence[Vertex]],
        capacity: Sequence[int],
        copies: Sequence[int | None] | None = None,
    ) -> "ThresholdGraph":
        """The paper's setting: every vertex is a client, with one copy unless told otherwise."""
        adjacency = [0] * len(capacity)
        for u, v in edges:
            if u != v:
                adjacency[u] |= 1 << v
                adjacency[v] |= 1 << u
        limits = (1,) * len(capacity) if copies is None else tuple(copies)
        return cls(tuple(adjacency), tuple(capacity), limits, frozenset(range(len(capacity))))

    @property
    def vertices(self) -> range:
        return range(len(self.adjacency))

    def neighbours(self, vertex: Vertex) -> list[Vertex]:
        return list(bitset.members(self.adjacency[vertex]))

    def ball(self, vertex: Vertex, hops: int) -> int:
        """The vertices within so many hops, as a bitset."""
        balls = self._balls.setdefault(vertex, [1 << vertex])
        while len(balls) <= hops and (len(balls) == 1 or balls[-1] != balls[-2]):
            checkpoint()
            grown = balls[-1]
            for edge in bitset.members(grown ^ balls[-2] if len(balls) > 1 else grown):
                grown |= self.adjacency[edge]
            balls.append(grown)
        return balls[min(hops, len(balls) - 1)]

    def within(self, vertex: Vertex, hops: int) -> list[Vertex]:
        """The vertices within so many hops, in rising order. N[v] is `within(v, 1)`."""
        return list(bitset.members(self.ball(vertex, hops)))

    def distance(self, start: Vertex, end: Vertex) -> int:
        return self.farthest(start, 1 << end)

    def farthest(self, start: Vertex, targets: int) -> int:
        """The most hops to any vertex of a bitset; 0 if it is empty."""
        hops = 0
        while targets & ~self.ball(start, hops):
            hops += 1
            require(hops < len(self.adjacency), "Theorem 2", "a connected graph", start=start)
        return hops

    def components(self) -> list[list[Vertex]]:
        """The connected components (Theorem 5), each in rising order."""
        found = []
        unseen = (1 << len(self.adjacency)) - 1
        while unseen:
            component = self.ball(next(bitset.members(unseen)), len(self.adjacency))
            found.append(list(bitset.members(component)))
            unseen &= ~component
        return found

    def induced(self, vertices: Sequence[Vertex]) -> "ThresholdGraph":
        """The subgraph in which vertex i stands for `vertices[i]`."""
        chosen, adjacency = list(vertices), []
        for v in chosen:
            checkpoint()
            flags = bitset.to_flags(self.adjacency[v], len(self.adjacency))
            adjacency += bitset.from_rows(flags[None, chosen])
        return ThresholdGraph(
            tuple(adjacency),
            tuple(self.capacity[v] for v in chosen),
            tuple(self.copies[v] for v in chosen),
            frozenset(i for i, v in enumerate(chosen) if v in self.clients),
            self.separate_sites,
        )


@record()
class LPPoint:
    """How far each vertex is open, and `x[center][client]`, the positive shares that it serves."""

    y: tuple[Fraction, ...]
    x: tuple[Mapping[Vertex, Fraction], ...]
