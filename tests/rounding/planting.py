"""Graphs with tight, fractional points of LP2, valid by construction.

Every choice goes through `pick(low, high)`, which Hypothesis or a seeded generator can supply.
"""

from dataclasses import replace
from fractions import Fraction
from math import lcm
from random import Random

from hypothesis import strategies as st

from capcenter.model import bitset
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.relaxation.flow import transport

LIMITS = {"hard": [1], "soft": [None, None, None, 0], "copies": [1, 2, 3, 0]}


def point_for(graph, y):
    """The point with this y, and an x found by maximum flow."""
    y = tuple(map(Fraction, y))
    scale = lcm(*(value.denominator for value in y))
    flow = _serve(
        graph.adjacency, graph.clients, graph.capacity, [int(v * scale) for v in y], scale
    )
    assert not flow.starved
    x = [{v: Fraction(amount, scale) for v, amount in row.items()} for row in flow.shares]
    return LPPoint(y, tuple(x))


def only_y(*y):
    """A point without x, for the steps that read only y."""
    return LPPoint(tuple(map(Fraction, y)), ({},) * len(y))


def bipartite(edges, clients, capacity, copies=None):
    """Separate sites. The clients come first, and `capacity` and `copies` are the sites'."""
    limits = [0] * clients + (copies or [1] * len(capacity))
    graph = ThresholdGraph.from_edges(edges, [0] * clients + capacity, limits)
    return replace(graph, clients=frozenset(range(clients)), separate_sites=True)


def sparse_edges(pick, size, *, connected=False):
    """A deep tree or forest with a few more edges, so that there are many monarchs."""
    edges = [(v, v - pick(1, min(v, 4))) for v in range(1, size) if connected or pick(0, 15) < 15]
    return edges + [(pick(0, size - 1), pick(0, size - 1)) for _ in range(pick(0, 3))]


def planted(pick, kind, *, separate=False, most=30):
    """A graph and a point on it. Capacities start at random and grow only until x exists."""
    size = pick(1, most)
    if separate:
        sites = pick(1, most)
        edges = [(v, size + max(0, v * sites // size - pick(0, 2))) for v in range(size)]
        edges += [(max(0, u * size // sites - pick(0, 2)), size + u) for u in range(sites - 1)]
    else:
        sites, edges = size, sparse_edges(pick, size)
    capacity = [pick(0, 4) for _ in range(sites)]
    copies = [LIMITS[kind][pick(0, len(LIMITS[kind]) - 1)] for _ in range(sites)]
    if separate:
        graph = bipartite(edges, size, capacity, copies)
    else:
        graph = ThresholdGraph.from_edges(edges, capacity, copies)
    return _plant(pick, graph, kind)


def planted_spider(pick, kind, *, separate=False):
    """Like `planted`, on the shape that makes load travel farthest.

    Vertex 0 is the root, each leg leads to a child, and clients lie beyond the child's two sites.
    """
    edges, depth = [], [0]

    def grow(vertex):
        edges.append((vertex, len(depth)))
        depth.append(depth[vertex] + 1)
        return len(depth) - 1

    for _ in range(pick(2, 4)):
        child = grow(grow(grow(grow(0) if separate else 0)))
        left, right = grow(child), grow(child)
        for _ in range(pick(1, 3)):
            edges.append((grow(left), right))
    is_site = [hops % 2 or not separate for hops in depth]
    capacity = [pick(0, 4) if site else 0 for site in is_site]
    copies = [LIMITS[kind][0] if site else 0 for site in is_site]
    graph = ThresholdGraph.from_edges(edges, capacity, copies)
    if separate:
        clients = frozenset(v for v in graph.vertices if not is_site[v])
        graph = replace(graph, clients=clients, separate_sites=True)
    return _plant(pick, graph, kind)


def equal_capacities(pick, kind, *, most=60):
    """A sparse graph for the uniform method."""
    size = pick(1, most)
    return ThresholdGraph.from_edges(
        sparse_edges(pick, size), [pick(0, 7)] * size, [LIMITS[kind][0]] * size
    )


def drawn(build, *args, **options):
    """A strategy from a function of `pick`."""

    @st.composite
    def strategy(draw):
        return build(lambda low, high: draw(st.integers(low, high)), *args, **options)

    return strategy()


def seeded(build, count, *args, **options):
    """So many results of a function of `pick`, the same on every run."""
    return (build(Random(seed).randint, *args, **options) for seed in range(count))


def _plant(pick, graph, kind):
    scale = pick(2, 6)
    graph, units = _open_around_clients(pick, graph, scale, LIMITS[kind][0])
    graph = _raise_capacities(pick, graph, units, scale)
    return graph, point_for(graph, [Fraction(unit, scale) for unit in units])


def _open_around_clients(pick, graph, scale, default_limit):
    """y in units of 1/scale: a whole unit beside each client, and a whole sum on each component."""
    copies, units = list(graph.copies), [0] * len(graph.copies)

    def add_unit(sites):
        if all(copies[u] == 0 for u in sites):
            copies[sites[0]] = default_limit
        free = [u for u in sites if copies[u] is None or units[u] < copies[u] * scale]
        if free:
            units[free[pick(0, len(free) - 1)]] += 1

    def sites_of(vertices):
        return [u for u in vertices if not (graph.separate_sites and u in graph.clients)]

    for client in sorted(graph.clients):
        near = sites_of(graph.within(client, 1))
        while sum(units[u] for u in near) < scale:
            add_unit(near)
        for _ in range(max(0, pick(-6, 2)) * scale):
            add_unit(near)
    for component in graph.components():
        while sum(units[u] for u in component) % scale:
            add_unit(sites_of(component))
    return replace(graph, copies=tuple(copies)), units


def _raise_capacities(pick, graph, units, scale):
    capacity = list(graph.capacity)
    while starved := _serve(graph.adjacency, graph.clients, capacity, units, scale).starved:
        wanted = [(graph.ball(u, 1) & starved).bit_count() for u in graph.vertices]
        short = [u for u in graph.vertices if units[u] and capacity[u] < wanted[u]]
        capacity[short[pick(0, len(short) - 1)]] += 1
    return replace(graph, capacity=tuple(capacity))


def _serve(adjacency, clients, capacity, units, scale):
    reach = [near | 1 << u for u, near in enumerate(adjacency)]
    room = [most * unit for most, unit in zip(capacity, units, strict=True)]
    return transport(reach, room, scale, units, clients=bitset.from_members(clients))
