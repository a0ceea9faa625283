"""Points of LP1 that are chosen first, with a graph then built to fit them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from capcenter.model.frozen import FrozenDict

if TYPE_CHECKING:
    import networkx as nx

ONE = Fraction(1)


@dataclass(frozen=True, slots=True)
class PlantedPoint:
    """A feasible point of LP1 on a connected graph with vertices 0, 1, …."""

    edges: tuple[tuple[int, int], ...]
    capacity: tuple[int, ...]
    k: int
    y: Mapping[int, Fraction]  # the positive values
    x: Mapping[tuple[int, int], Fraction]  # the positive values, by (center, client)

    @property
    def graph(self) -> "nx.Graph[int]":
        """A new NetworkX graph, whose nodes have the attribute `capacity`."""
        import networkx as nx

        graph: nx.Graph[int] = nx.Graph()
        graph.add_nodes_from((v, {"capacity": most}) for v, most in enumerate(self.capacity))
        graph.add_edges_from(self.edges)
        return graph


@dataclass(frozen=True, slots=True)
class PlantedCaterpillar:
    """A δ-caterpillar (Definition 16) that holds every fractional vertex of a point."""

    point: PlantedPoint
    spine: tuple[int, ...]
    leaves: tuple[int | None, ...]  # two longer than the spine; `None` is the paper's nil
    delta: int


class Leaf(NamedTuple):
    capacity: int
    y: Fraction


class Outline(NamedTuple):
    """A caterpillar without a graph: the capacities on its spine, and its p + 2 leaves."""

    spine: Sequence[int]
    leaves: Sequence[Leaf | None]


def lay_out(outline: Outline, delta: int) -> PlantedCaterpillar:
    """The caterpillar with each of its links δ hops long, and each of its vertices full."""
    builder = _Builder()
    spine = [builder.vertex(capacity, ONE) for capacity in outline.spine]
    leaves = [None if leaf is None else builder.vertex(*leaf) for leaf in outline.leaves]
    builder.fill_all()
    holders = [spine[0], *spine, spine[-1]]
    for start, end in [*pairwise(spine), *zip(holders, leaves, strict=True)]:
        if end is not None:
            builder.join(start, end, delta)
    return PlantedCaterpillar(builder.point(), tuple(spine), tuple(leaves), delta)


def plant_hubs(outline: Outline, links: Sequence[tuple[int, int]], hops: int) -> PlantedPoint:
    """A point in which Lemma 17 finds these hubs and leaves, in an order that the links decide.

    The links, of 3 to 5 hops, form a tree on the hubs. The outline has no end leaves, and its hubs
    have a capacity of 2 or more, so that they outrank the vertices that are added around them.
    """
    builder = _Builder()
    hubs = [builder.vertex(capacity, ONE) for capacity in outline.spine]
    for hub, leaf in zip(hubs, outline.leaves[1:-1], strict=True):
        if leaf is not None:
            builder.join(hub, builder.vertex(*leaf), 1)
    builder.fill_all()
    for start, end in links:
        builder.join(start, end, hops)
    return builder.point()


@dataclass(slots=True)
class _Builder:
    edges: list[tuple[int, int]] = field(default_factory=list)
    capacity: list[int] = field(default_factory=list)
    y: list[Fraction] = field(default_factory=list)
    x: dict[tuple[int, int], Fraction] = field(default_factory=dict)

    def vertex(self, capacity: int, y: Fraction) -> int:
        self.capacity.append(capacity)
        self.y.append(y)
        return len(self.y) - 1

    def fill_all(self) -> None:
        """Give each vertex so far all the clients that it can take, and a neighbour to serve it."""
        for center, y in enumerate(list(self.y)):
            attendant = self._self_serving(2, ONE)
            self.edges.append((center, attendant))
            self.x[attendant, center] = ONE
            for _ in range(self.capacity[center]):
                client = self.vertex(0, Fraction(0)) if y == 1 else self._self_serving(1, 1 - y)
                self.edges.append((center, client))
                self.x[center, client] = y

    def join(self, start: int, end: int, hops: int) -> None:
        between = [self._self_serving(1, ONE) for _ in range(hops - 1)]
        self.edges += pairwise([start, *between, end])

    def point(self) -> PlantedPoint:
        y = FrozenDict({vertex: y for vertex, y in enumerate(self.y) if y})
        k = int(sum(self.y))
        return PlantedPoint(tuple(self.edges), tuple(self.capacity), k, y, FrozenDict(self.x))

    def _self_serving(self, capacity: int, share: Fraction) -> int:
        vertex = self.vertex(capacity, ONE)
        self.x[vertex, vertex] = share
        return vertex
