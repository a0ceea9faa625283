"""Long, thin points of LP1 with next to no spare capacity, on which moving capacity too far shows.

A necklace is a row of beads. Where capacity goes missing, clients must move along the row, and each
pushes others on. So the longest trip grows with the capacity lost, up to the necklace's length.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import floor
from random import Random
from typing import NamedTuple, TypeAlias

from capcenter.model.frozen import FrozenDict
from capcenter.testing._layout import ONE, PlantedPoint

# A whole number from the first to the second: Hypothesis or a seeded generator can supply it.
Pick: TypeAlias = Callable[[int, int], int]

BEAD_HOPS = 4  # from one hub to the next
_LEAST_HUB = 3  # it must serve itself and a neighbour on each side


class Bead(NamedTuple):
    """A fully open hub, maybe a leaf, and as many clients as the two can serve between them."""

    hub: int  # its capacity, 3 or more
    leaf: int = 0  # the leaf's capacity, no more than the hub's
    y: Fraction = Fraction(0)  # the leaf's; 0 for no leaf
    idle: int = 0  # the capacity of the other clients, which are closed


Stretch: TypeAlias = tuple[Bead, int]  # so many beads alike


def necklace(stretches: Sequence[Stretch], shuffle: int | None = None) -> PlantedPoint:
    """The beads in a row, and one more if the sum of y needs it to be whole.

    The vertices are numbered along the row, or at random from the seed `shuffle`.
    """
    beads = [bead for bead, count in stretches for _ in range(count)]
    if lacking := -sum((bead.y for bead in beads), Fraction(0)) % 1:
        capacity = max(_LEAST_HUB, min(lacking.denominator, max(bead.hub for bead in beads)))
        beads.append(Bead(capacity, capacity, lacking))
    row = _Row()
    for before, after in pairwise([row.add_bead(bead) for bead in beads]):
        knot = row.add_vertex(1, ONE)
        row.x[knot, knot] = ONE
        row.edges += [(before[-1], knot), (knot, after[0])]
    return row.point(shuffle)


def traps(hops: int) -> list[list[Stretch]]:
    """Necklaces on which a choice of centers that ignores distance leaves a trip beyond `hops`.

    The first is for opening the largest sites. In the others, the leaves at the start are worth 2
    clients each, and the bare row behind them can take only one client more for each hop. They
    are the leaves of least capacity in the second, and those of least y in the third.
    """
    bare, many = hops // BEAD_HOPS + 3, hops // 2 + 6
    row = (Bead(3), bare)
    return [
        [row, (Bead(6, idle=6), bare)],
        [(Bead(3, 3, Fraction(2, 3)), many), row, (Bead(4, 4, Fraction(1, 4)), many)],
        [(Bead(5, 5, Fraction(2, 5)), many), row, (Bead(4, 4, Fraction(1, 2)), many)],
    ]


def any_stretches(pick: Pick, beads: int) -> list[Stretch]:
    """About so many beads: a few long stretches, or a short pattern again and again."""
    kinds = [_any_bead(pick) for _ in range(pick(2, 4))]
    each = -(-beads // len(kinds))
    if pick(0, 2):
        return [(bead, each) for bead in kinds]
    return [(bead, 1) for bead in kinds] * each


def _any_bead(pick: Pick) -> Bead:
    hub = pick(_LEAST_HUB, 6)
    leaf = hub - pick(0, 2)
    return Bead(hub, leaf, Fraction(leaf - pick(1, leaf), leaf), hub * (pick(0, 3) == 3))


class _Row:
    def __init__(self) -> None:
        self.edges: list[tuple[int, int]] = []
        self.capacity: list[int] = []
        self.y: list[Fraction] = []
        self.x: dict[tuple[int, int], Fraction] = {}

    def add_vertex(self, capacity: int, y: Fraction) -> int:
        self.capacity.append(capacity)
        self.y.append(y)
        return len(self.y) - 1

    def add_bead(self, bead: Bead) -> list[int]:
        """Return its closed clients, of which the first and the last join it to its neighbours."""
        servers = [self.add_vertex(bead.hub, ONE)]
        if bead.y:
            servers.append(self.add_vertex(bead.leaf, bead.y))
        count = floor(bead.hub + bead.leaf * bead.y) - len(servers)
        closed = [self.add_vertex(bead.idle, Fraction(0)) for _ in range(count)]
        self.edges += [*pairwise(servers), *((u, v) for u in servers for v in closed)]
        for place, client in enumerate(servers + closed):
            share = bead.y if place < bead.leaf else Fraction(0)
            self.x[servers[0], client] = 1 - share
            if share:
                self.x[servers[1], client] = share
        return closed

    def point(self, shuffle: int | None) -> PlantedPoint:
        order = list(range(len(self.y)))
        if shuffle is not None:
            Random(shuffle).shuffle(order)
        new = {vertex: number for number, vertex in enumerate(order)}
        return PlantedPoint(
            edges=tuple((new[u], new[v]) for u, v in self.edges),
            capacity=tuple(self.capacity[vertex] for vertex in order),
            k=int(sum(self.y)),
            y=FrozenDict({new[vertex]: self.y[vertex] for vertex in order if self.y[vertex]}),
            x=FrozenDict({(new[u], new[v]): share for (u, v), share in self.x.items()}),
        )
