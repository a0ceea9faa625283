"""Necklaces, which are long and thin and have next to no spare capacity, for each rounding."""

from dataclasses import replace
from fractions import Fraction

from hypothesis import strategies as st

from capcenter.model.threshold import LPPoint
from capcenter.testing._necklace import any_stretches, necklace, traps
from tests.rounding.caterpillar.building import graph_and_point
from tests.rounding.planting import bipartite, drawn


def necklaces(beads):
    """Planted points of about so many beads, and 4 times as many hops from end to end."""
    stretches = drawn(any_stretches, beads) | st.sampled_from(traps(beads))
    return st.builds(necklace, stretches, st.none() | st.integers(0, 99))


def with_soft_capacities(planted):
    graph, point = graph_and_point(planted)
    return replace(graph, copies=(None,) * len(point.y)), point


def with_equal_capacities(planted, copies):
    """Each vertex gets the greatest capacity. The point stays feasible, so its k is enough."""
    graph, point = graph_and_point(planted)
    size = len(point.y)
    return replace(graph, capacity=(max(graph.capacity),) * size, copies=(copies,) * size)


def with_separate_sites(planted):
    """Each vertex as a client and again as a site, and a closed site on each edge to join them."""
    graph, point = graph_and_point(planted)
    size, joints = len(point.y), len(planted.edges)
    edges = [(v, size + u) for u in graph.vertices for v in point.x[u]]
    edges += [(v, 2 * size + i) for i, edge in enumerate(planted.edges) for v in edge]
    y = (Fraction(0),) * size + point.y + (Fraction(0),) * joints
    x = ({},) * size + point.x + ({},) * joints
    return bipartite(edges, size, [*graph.capacity, *[0] * joints]), LPPoint(y, x)
