"""Hypothesis strategies for points of LP1 and for caterpillars.

The point is drawn first and the graph is built to fit it, so nothing is filtered. An LP solver's
point on a random graph is nearly integral, and would leave most of the paper's rounding unused.
"""

from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from hypothesis import strategies as st

from capcenter.model.frozen import FrozenDict
from capcenter.testing._layout import (
    Leaf,
    Outline,
    PlantedCaterpillar,
    PlantedPoint,
    lay_out,
    plant_hubs,
)

_LARGEST = 4  # the greatest capacity in an outline
_LEAST_HUB = 2  # the least capacity that `plant_hubs` allows


def lp_points() -> st.SearchStrategy[PlantedPoint]:
    """Feasible points of LP1 on connected graphs, in exact fractions.

    A value has `graph` (NetworkX, with the node attribute `capacity`), `edges`, `capacity`, `k`,
    `y[vertex]` and `x[center, client]`. Some are small and arbitrary. The others are chains and
    trees of hubs with fractional leaves, which need SEPARATE and Lemma 26. Values shrink towards
    a single vertex.

    >>> from hypothesis import given
    >>> from capcenter import round_lp_point
    >>> @given(lp_points())
    ... def opens_k_centers(point):
    ...     assert len(round_lp_point(point.graph, point.y, point.x).centers) == point.k
    >>> opens_k_centers()
    """
    return st.one_of(scattered_points(), hub_points())


def caterpillars() -> st.SearchStrategy[PlantedCaterpillar]:
    """Safe, separable and dangerous non-separable caterpillars (Definitions 16, 21 and 22).

    A value has `spine`, `leaves` (two more than the spine, `None` for nil), `delta` and `point`,
    which is as in `lp_points`. Every link is exactly δ hops long and every vertex of the
    caterpillar is loaded to its capacity. Values shrink towards a spine of one vertex.
    """
    return st.builds(lay_out, _outlines(), st.sampled_from([1, 2, 3, 21]))


class _Spot(NamedTuple):
    units: int  # its y, in parts of the common denominator
    back: int  # a neighbour that keeps the graph connected: so many places back
    first_server: int  # where its search for servers starts
    spare: int  # capacity beyond its load


@st.composite
def scattered_points(draw: st.DrawFn) -> PlantedPoint:
    """Any y. Each client takes all that it can from vertices in turn, and is joined to them."""
    parts = draw(st.integers(1, 6))
    spot = st.builds(_Spot, *(st.integers(0, most) for most in (parts, 3, 3, 2)))
    spots = draw(st.lists(spot, min_size=1, max_size=14))
    size, units = len(spots), [spot.units for spot in spots]
    k = max(1, ceil(sum(units) / parts))
    for vertex in range(size):
        units[vertex] = min(parts, units[vertex] + k * parts - sum(units))

    x, load = {}, [0] * size
    edges = {(max(0, v - 1 - spots[v].back), v) for v in range(1, size)}
    for client in range(size):
        wanted = parts
        for turn in range(size):
            center = (client - spots[client].first_server + turn) % size
            if share := min(wanted, units[center]):
                x[center, client] = Fraction(share, parts)
                load[center] += share
                wanted -= share
    edges |= {(min(pair), max(pair)) for pair in x if pair[0] != pair[1]}
    capacity = tuple(ceil(load[v] / max(units[v], 1)) + spots[v].spare for v in range(size))
    y = {vertex: Fraction(unit, parts) for vertex, unit in enumerate(units) if unit}
    return PlantedPoint(tuple(sorted(edges)), capacity, k, FrozenDict(y), FrozenDict(x))


@st.composite
def hub_points(draw: st.DrawFn) -> PlantedPoint:
    outline = _without_end_leaves(draw(_outlines()))
    hubs = range(len(outline.spine))
    if draw(st.booleans()):
        links = [(max(0, hub - draw(st.integers(1, 3))), hub) for hub in hubs[1:]]
        return plant_hubs(outline, links, draw(st.integers(3, 5)))
    # Lemma 15 goes out along a path by every other vertex and comes back by the rest, so a path
    # that is folded like this gives the outline's own order.
    folded = [-(place + 1) // 2 % len(hubs) if place % 2 else place // 2 for place in hubs]
    return plant_hubs(outline, list(pairwise(folded)), 5)


def _without_end_leaves(outline: Outline) -> Outline:
    """Hang the end leaves on new hubs of the greatest capacity, and raise every capacity alike."""
    spine = [capacity + _LEAST_HUB for capacity in (_LARGEST, *outline.spine, _LARGEST)]
    leaves = [leaf and Leaf(leaf.capacity + _LEAST_HUB, leaf.y) for leaf in outline.leaves]
    return Outline(spine, [None, *leaves, None])


def _outlines() -> st.SearchStrategy[Outline]:
    return st.one_of(_any_outlines(), _non_separable_outlines())


@st.composite
def _any_outlines(draw: st.DrawFn) -> Outline:
    parts = draw(st.integers(2, 6))
    # A place is a capacity, how much less its leaf has, and the leaf's y; y = 0 stands for nil.
    place = st.tuples(st.integers(0, _LARGEST), st.integers(0, 2), st.integers(0, parts - 1))
    inner = draw(st.lists(place, min_size=1, max_size=14))
    # Hypothesis favours small numbers, and large end leaves put a witness at the spine's end.
    end = place.map(lambda drawn: (_LARGEST - drawn[0], 0, parts - 1 - drawn[2]))
    places = [draw(end), *inner, draw(end)]
    units = [unit for _, _, unit in places]
    balancing = draw(st.integers(0, len(places) - 1))
    units[balancing] = (units[balancing] - sum(units)) % parts
    leaves = [
        _leaf(max(0, capacity - less), Fraction(unit, parts))
        for (capacity, less, _), unit in zip(places, units, strict=True)
    ]
    return Outline([capacity for capacity, _, _ in inner], leaves)


@st.composite
def _non_separable_outlines(draw: st.DrawFn) -> Outline:
    """One weakest vertex of Γ between two sides, for neither of which it is a witness."""
    parts, weak = draw(st.integers(7, 12)), draw(st.integers(0, _LARGEST - 2))
    left, right = draw(_sides(parts, weak)), draw(_sides(parts, weak))
    y = sum(leaf.y for leaf in (*left.leaves, *right.leaves) if leaf)
    leaves = [*reversed(left.leaves), _leaf(weak, Fraction(-y % 1)), *right.leaves]
    return Outline([*reversed(left.spine), weak, *right.spine], leaves)


@st.composite
def _sides(draw: st.DrawFn, parts: int, weak: int) -> Outline:
    """Half an outline, from the weak vertex outwards, with one end leaf.

    Large leaves lack S₁ < 1 between them. A small leaf has y > S₁, which makes ⌈S₂⌉ − S₂ > S₁.
    Vertices of the next capacity stand among the leaves, for Lemma 26's second round.
    """
    lacking, outer = parts - draw(st.integers(2, 4)), draw(st.integers(0, 2))
    places: list[tuple[int, Leaf | None]] = [
        (_LARGEST, Leaf(_LARGEST, 1 - Fraction(lacking - outer, parts))),
        *[(weak + 1, None), (_LARGEST, Leaf(_LARGEST, 1 - Fraction(1, parts)))] * outer,
    ]
    small = Leaf(weak, Fraction(draw(st.integers(lacking + 1, parts - 1)), parts))
    places.insert(draw(st.integers(0, len(places) - 1)), (weak + 1, small))
    if not draw(st.booleans()):
        places.append((_LARGEST, None))
    return Outline([capacity for capacity, _ in places[:-1]], [leaf for _, leaf in places])


def _leaf(capacity: int, y: Fraction) -> Leaf | None:
    return Leaf(capacity, y) if y else None
