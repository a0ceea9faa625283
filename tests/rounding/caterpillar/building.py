"""Assignments and caterpillars for tests, from short descriptions or from planted values."""

from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction

import pytest

from capcenter import InvariantError
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow
from capcenter.testing._layout import Leaf, Outline, lay_out


def graph_and_point(planted):
    rows = [{} for _ in planted.capacity]
    for (center, client), share in planted.x.items():
        rows[center][client] = share
    y = tuple(planted.y.get(vertex, Fraction(0)) for vertex in range(len(rows)))
    return ThresholdGraph.from_edges(planted.edges, planted.capacity), LPPoint(y, tuple(rows))


def assignment_of(planted):
    graph, point = graph_and_point(planted)
    return Assignment.of(graph, planted.k, point)


def caterpillar_of(planted):
    return assignment_of(planted.point), Caterpillar(planted.spine, planted.leaves, planted.delta)


def outline(text):
    """Read `2@1/2 | 1 3:2@1/4 | -`: an end leaf, the spine, and an end leaf.

    A leaf is capacity@y, or - for nil. A spine vertex is its capacity, with any leaf after a colon.
    """

    def leaf(word):
        capacity, _, y = word.strip().partition("@")
        return Leaf(int(capacity), Fraction(y)) if y else None

    first, middle, last = text.split("|")
    places = [word.partition(":") for word in middle.split()]
    leaves = [leaf(first), *(leaf(word) for _, _, word in places), leaf(last)]
    return Outline([int(capacity) for capacity, _, _ in places], leaves)


def drawn(text, delta=1):
    """An assignment and its caterpillar. The spine is 0, 1, …, and the leaves follow in order."""
    return caterpillar_of(lay_out(outline(text), delta))


def written(assignment, caterpillar):
    """The inverse of `outline`."""

    def leaf(v):
        return "-" if v is None else f"{assignment.capacity[v]}@{assignment.y[v]}"

    first, *inner, last = map(leaf, caterpillar.leaves)
    pairs = zip(caterpillar.spine, inner, strict=True)
    middle = " ".join(f"{assignment.capacity[v]}:{word}".removesuffix(":-") for v, word in pairs)
    return f"{first} | {middle} | {last}"


def on_a_path(capacity, y, x=None):
    """An assignment, feasible or not, on the path 0, 1, …. Its clients are those that x names."""
    y, x = tuple(map(Fraction, y)), x or {}
    rows = tuple({v: Fraction(s) for v, s in x.get(u, {}).items()} for u in range(len(y)))
    path = ThresholdGraph.from_edges([(v - 1, v) for v in range(1, len(y))], capacity)
    clients = frozenset(client for row in rows for client in row)
    graph = ThresholdGraph(path.adjacency, path.capacity, path.copies, clients)
    return Assignment.of(graph, int(sum(y)), LPPoint(y, rows))


def with_radius(assignment, vertex, hops):
    """As if the vertex served a client so far away."""
    radius = [*assignment.radius[:vertex], hops, *assignment.radius[vertex + 1 :]]
    return replace(assignment, radius=tuple(radius))


def flow_of(*paths):
    """Each path is an amount and then its vertices, as in Definition 18."""
    return YFlow(tuple(Path(Fraction(amount), tuple(vertices)) for amount, *vertices in paths))


def paths_of(flow):
    return sorted((str(path.amount), *path.vertices) for path in flow.paths)


@contextmanager
def fails(statement, condition):
    """The block breaks a condition of this very statement, which starts with these words."""
    with pytest.raises(InvariantError) as caught:
        yield
    assert caught.value.statement == statement, caught.value
    assert caught.value.condition.startswith(condition), caught.value
