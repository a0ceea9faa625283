"""Theorem 6: a point of LP2 is a point of LP1, once each site has a twin for every unit of y."""

from collections import Counter
from math import ceil

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.record import record
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.components import RoundPoint
from capcenter.rounding.rounded import Rounded


@record()
class Twinned:
    """A graph with one copy a vertex. Old vertices keep their numbers, and no twin is a client."""

    graph: ThresholdGraph
    point: LPPoint
    original: tuple[Vertex, ...]  # the vertex that each one stands for


def round_with_twins(graph: ThresholdGraph, point: LPPoint, round_hard: RoundPoint) -> Rounded:
    """Round a point of LP2 with a rounding for hard capacities. No trip gets longer."""
    twinned = make_twins(graph, point)
    rounded = round_hard(twinned.graph, twinned.point)
    original = twinned.original
    # A center without capacity serves nobody, and may stand where no copy is allowed.
    opened = Counter(original[site] for site in rounded.opened if twinned.graph.capacity[site])
    return Rounded(opened, {client: original[site] for client, site in rounded.served_by.items()})


def make_twins(graph: ThresholdGraph, point: LPPoint) -> Twinned:
    """Split each site into ⌈y⌉ twins with equal shares of its y and its x."""
    original = list(graph.vertices)
    y, x = list(point.y), list(point.x)
    for site, (opening, limit) in enumerate(zip(point.y, graph.copies, strict=True)):
        twins = ceil(opening)
        allowed = limit is None or twins <= limit
        require(allowed, "Theorem 6", "y within the copies", site=site, y=opening, copies=limit)
        if twins > 1:
            y[site] = opening / twins
            x[site] = FrozenDict({v: share / twins for v, share in point.x[site].items()})
            original += [site] * (twins - 1)
    shared = LPPoint(tuple(y[v] for v in original), tuple(x[v] for v in original))
    return Twinned(_twin_graph(graph, original), shared, tuple(original))


def usable_capacity(graph: ThresholdGraph, site: Vertex) -> int:
    """A site's capacity, or 0 if it may not open."""
    return 0 if graph.copies[site] == 0 else graph.capacity[site]


def _twin_graph(graph: ThresholdGraph, original: list[Vertex]) -> ThresholdGraph:
    """Twins share their neighbours, and are adjacent unless the graph must stay bipartite."""
    added: dict[Vertex, int] = {}
    for twin in range(len(graph.adjacency), len(original)):
        added[original[twin]] = added.get(original[twin], 0) | 1 << twin
    split = bitset.from_members(added)
    adjacency = []
    for vertex, site in enumerate(original):
        checkpoint()
        near = graph.adjacency[site] | (0 if graph.separate_sites else 1 << site)
        for neighbour in bitset.members(near & split):
            near |= added[neighbour]
        adjacency.append(near & ~(1 << vertex))
    capacity = tuple(usable_capacity(graph, site) for site in original)
    copies = (1,) * len(original)
    return ThresholdGraph(tuple(adjacency), capacity, copies, graph.clients, graph.separate_sites)
