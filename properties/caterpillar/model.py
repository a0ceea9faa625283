"""Section 2's definitions, written as printed and with no care for speed.

The properties compare the rounding with these, so that they do not rest on its own checks.
"""

from collections import Counter
from functools import lru_cache
from itertools import pairwise
from math import ceil

import networkx as nx


@lru_cache(maxsize=1)
def _distances(adjacency):
    size = len(adjacency)
    graph = nx.Graph({u: [v for v in range(size) if adjacency[u] >> v & 1] for u in range(size)})
    return lru_cache(maxsize=None)(lambda u: nx.single_source_shortest_path_length(graph, u))


def dist(graph, u, v):
    return 0 if u == v else _distances(graph.adjacency)(u)[v]


def radius(assignment, u):
    return max((dist(assignment.graph, u, v) for v in assignment.x[u]), default=0)


def widest(assignment, vertices):
    return max(radius(assignment, u) for u in vertices)


def longest_link(graph, caterpillar):
    """The least δ for which Definition 16 holds. The lemmas hold for it, whatever δ is declared."""
    spine = caterpillar.spine
    hanging = zip([spine[0], *spine, spine[-1]], caterpillar.leaves, strict=True)
    links = [*pairwise(spine), *((v, leaf) for v, leaf in hanging if leaf is not None)]
    return max((dist(graph, u, v) for u, v in links), default=0)


def assert_feasible(assignment, delta):
    """Definition 9."""
    assert sum(assignment.y) == assignment.k
    served = Counter()
    for u, (y, row) in enumerate(zip(assignment.y, assignment.x, strict=True)):
        assert 0 <= y <= 1
        assert all(0 < share <= y for share in row.values())
        assert sum(row.values()) <= assignment.capacity[u] * y
        assert assignment.radius[u] == radius(assignment, u) <= delta
        served.update(row)
    assert dict(served) == dict.fromkeys(assignment.graph.clients, 1)


def assert_caterpillars(assignment, caterpillars, delta):
    """Disjoint δ-caterpillars (Definition 16), whose leaves are all the fractional vertices."""
    y, capacity, graph = assignment.y, assignment.capacity, assignment.graph
    for each in caterpillars:
        spine, leaves = each.spine, each.leaves
        assert all(y[v] == 1 for v in spine)
        assert longest_link(graph, each) <= each.delta <= delta
        inner = zip(spine, leaves[1:-1], strict=True)
        assert all(leaf is None or capacity[leaf] <= capacity[v] for v, leaf in inner)
        assert sum(y[leaf] for leaf in leaves if leaf is not None) % 1 == 0
    spines = [v for each in caterpillars for v in each.spine]
    leaves = [leaf for each in caterpillars for leaf in each.leaves if leaf is not None]
    assert len(set(spines)) == len(spines)
    assert sorted(leaves) == [v for v in graph.vertices if 0 < y[v] < 1]


def sides(caterpillar, i):
    """The leaves on the left of index i, and those on its right."""
    parts = caterpillar.leaves[:i], caterpillar.leaves[i + 1 :]
    return [[leaf for leaf in part if leaf is not None] for part in parts]


def gamma(assignment, caterpillar):
    """Definition 21, as {index: capacity}."""
    capacity = assignment.capacity
    return {
        i: capacity[v]
        for i, v in enumerate(caterpillar.spine, start=1)
        if all(any(capacity[leaf] > capacity[v] for leaf in side) for side in sides(caterpillar, i))
    }


def witnesses(assignment, caterpillar):
    """Definition 22, as {(index, side): ⌈S₂⌉ − S₂}."""
    found, dangerous = {}, gamma(assignment, caterpillar)
    for i, capacity in dangerous.items():
        for name, side in zip(("left", "right"), sides(caterpillar, i), strict=True):
            s1 = sum(1 - assignment.y[v] for v in side if assignment.capacity[v] > capacity)
            s2 = sum(assignment.y[v] for v in side)
            if capacity == min(dangerous.values()) and s1 >= ceil(s2) - s2:
                found[i, name] = ceil(s2) - s2
    return found
