"""SEPARATE, Lemma 26 and Lemma 28 on every small caterpillar.

The spine has up to 4 vertices, each leaf is nil or has a y of 1/4, 1/2 or 3/4, and capacities run
from 1 to 3. By default an even slice runs; CAPCENTER_EXHAUSTIVE=1 runs everything.

A spine of up to 3 runs through Theorem 29, case by case. Of the 4,862,268 with a spine of 4:

- A spine vertex outside Γ gets only the least capacity that keeps it outside. More would change
  no move (a property tests this) and could only loosen a condition.
- A dangerous one stops when its pieces are safe, since those are among the cases themselves.
"""

import os
from fractions import Fraction
from functools import cache
from itertools import islice, pairwise, product
from math import prod

import pytest

from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar.assignment import Assignment
from capcenter.rounding.caterpillar.lemma_26 import make_safe
from capcenter.rounding.caterpillar.separate import separate
from capcenter.rounding.caterpillar.structure import Caterpillar
from capcenter.rounding.caterpillar.theorem_2 import round_y

RUN_ALL = os.environ.get("CAPCENTER_EXHAUSTIVE") == "1"
QUARTERS = [Fraction(n, 4) for n in range(5)]
LEAVES = [(0, 0), *product((1, 2, 3), (1, 2, 3))]  # (capacity, y in quarters); the first is nil
SLICE = {1: 3, 2: 53, 3: 503, 4: 2503}  # the stride for each length of spine


def leaf_rows(p, first):
    for rest in product(LEAVES, repeat=p + 1):
        if sum(quarters for _, quarters in (first, *rest)) % 4 == 0:
            yield first, *rest


def spine_capacities(leaves):
    """For each spine vertex, the capacities that put it in Γ and those that do not."""
    sizes = [capacity for capacity, _ in leaves]
    for i in range(1, len(leaves) - 1):
        least = max(1, sizes[i])
        safe = max(least, min(max(sizes[:i]), max(sizes[i + 1 :])))
        yield range(least, safe), range(safe, 4)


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


def check(spine, leaves, *, to_the_end):
    """Beyond the rounding's own checks: the paper's bounds, for δ = 1 and radii that start at 0."""
    start, caterpillar = build(spine, leaves)
    assignment, pieces = separate(start, caterpillar)
    assert assignment.widest(caterpillar.vertices) <= 3
    assignment, pieces = make_safe(assignment, pieces)
    if to_the_end:
        assignment = round_y(assignment, pieces)
        assert set(assignment.y) <= {0, 1}


@pytest.mark.parametrize("first", LEAVES, ids=lambda leaf: f"{leaf[0]}at{leaf[1]}")
@pytest.mark.parametrize("p", SLICE)
def test_every_small_caterpillar(p, first, record_property):
    count = 0
    for leaves in islice(leaf_rows(p, first), 0, None, 1 if RUN_ALL else SLICE[p]):
        choices = list(spine_capacities(leaves))
        least_safe = tuple(safe[0] for _, safe in choices)
        for spine in product(*([*weak, *(safe[:1] if p == 4 else safe)] for weak, safe in choices)):
            try:
                check(spine, leaves, to_the_end=p < 4 or spine == least_safe)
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
    rows = [leaves for first in LEAVES for leaves in leaf_rows(p, first)]
    listed = sum(prod(len(a) + len(b) for a, b in spine_capacities(leaves)) for leaves in rows)
    assert listed == directly == expected
