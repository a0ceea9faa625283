"""SEPARATE, Lemma 26 and Lemma 28 on every small caterpillar, until every y is 0 or 1.

The spine has up to 4 vertices, each leaf is nil or has a y of 1/4, 1/2 or 3/4, and capacities run
from 1 to 3. By default an even slice runs; CAPCENTER_EXHAUSTIVE=1 runs everything.
"""

import os
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, product

import pytest

from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar.stages.lemma_26 import make_safe
from capcenter.rounding.caterpillar.stages.separate import separate
from capcenter.rounding.caterpillar.theorem_2 import round_y
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar

RUN_ALL = os.environ.get("CAPCENTER_EXHAUSTIVE") == "1"
QUARTERS = [Fraction(n, 4) for n in range(5)]
LEAVES = [(0, 0), *product((1, 2, 3), (1, 2, 3))]  # (capacity, y in quarters); the first is nil
SLICE = {1: 3, 2: 53, 3: 503, 4: 7507}  # the stride for each length of spine


def cases(p, first, stride=1):
    """The spines and leaves that start with this leaf. No leaf outgrows its spine vertex."""
    rows = ((first, *rest) for rest in product(LEAVES, repeat=p + 1))
    whole = (leaves for leaves in rows if sum(quarters for _, quarters in leaves) % 4 == 0)
    for leaves in islice(whole, 0, None, stride):
        for spine in product(*(range(max(1, capacity), 4) for capacity, _ in leaves[1:-1])):
            yield spine, leaves


@cache
def adjacency(p):
    """The spine, then a place for each leaf, then a helper. Each link is one hop."""
    holders = [0, *range(p), p - 1, 0]
    edges = [*pairwise(range(p)), *((holder, p + i) for i, holder in enumerate(holders))]
    return ThresholdGraph.from_edges(edges, [0] * (2 * p + 3)).adjacency


def build(spine, leaves):
    """Each vertex serves as much of itself as it can, and the helper serves the rest."""
    p, size = len(spine), 2 * len(spine) + 2
    capacity = (*spine, *(capacity for capacity, _ in leaves), size)
    quarters = [*[4] * p, *(quarters for _, quarters in leaves), 4]
    graph = ThresholdGraph(adjacency(p), capacity, (1,) * (size + 1), frozenset(range(size)))
    x = [{v: QUARTERS[quarters[v]]} for v in range(size)]
    x.append({v: QUARTERS[4 - quarters[v]] for v in range(p, size)})
    point = LPPoint(tuple(QUARTERS[n] for n in quarters), tuple(x))
    places = tuple(p + i if n else None for i, (_, n) in enumerate(leaves))
    return Assignment.of(graph, sum(quarters) // 4, point), Caterpillar(tuple(range(p)), places, 1)


def check(spine, leaves):
    """Beyond the rounding's own checks: the paper's bounds, for δ = 1 and radii that start at 0."""
    start, caterpillar = build(spine, leaves)
    assignment, pieces = separate(start, caterpillar)
    assert assignment.widest(caterpillar.vertices) <= 3
    assignment = round_y(*make_safe(assignment, pieces))
    assert set(assignment.y) <= {0, 1}


@pytest.mark.parametrize("first", LEAVES, ids=lambda leaf: f"{leaf[0]}at{leaf[1]}")
@pytest.mark.parametrize("p", SLICE)
def test_every_small_caterpillar(p, first, record_property):
    count = 0
    for spine, leaves in cases(p, first, 1 if RUN_ALL else SLICE[p]):
        try:
            check(spine, leaves)
        except Exception as error:
            error.add_note(f"spine = {spine}, leaves = {leaves}")
            raise
        count += 1
    assert count
    record_property("enumerated", count)


@pytest.mark.parametrize(("p", "expected"), [(1, 516), (2, 11_052)])
def test_the_enumeration_leaves_nothing_out(p, expected):
    directly = sum(
        sum(quarters for _, quarters in leaves) % 4 == 0
        and all(leaf[0] <= capacity for leaf, capacity in zip(leaves[1:-1], spine, strict=True))
        for leaves in product(LEAVES, repeat=p + 2)
        for spine in product((1, 2, 3), repeat=p)
    )
    listed = [case for first in LEAVES for case in cases(p, first)]
    assert len(listed) == len(set(listed)) == directly == expected
