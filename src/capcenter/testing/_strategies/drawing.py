"""The strategies themselves.

An option that is off draws nothing, so a new option leaves every seed's instances as they were.
Even one more `map` on the way to the others would change them.
"""

from collections.abc import Sequence
from functools import cache, partial
from math import inf
from typing import Unpack

from hypothesis import strategies as st

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.testing._recipe import Recipe, Shape
from capcenter.testing._strategies import awkward, conditions
from capcenter.testing._strategies.kind import Kind, Options, check_options
from capcenter.testing._strategies.places import Link, Place, make


def instances(**options: Unpack[Options]) -> st.SearchStrategy[Instance]:
    """Small instances. By default: metric, connected, with hard and unequal capacities.

    Args:
        shape: "points", "graph" or "matrix". By default, any that the other options allow.
        limits: "hard" (one center a site), "soft" (any number) or "copies" (0 to 3 a site).
        uniform: all sites have the same capacity.
        zero_capacities: `False` makes every capacity 1 or more.
        separate_sites: clients and sites are different points. Sites are named "s0", "s1", ….
        one_way: a trip may differ from the trip back.
        metric: `False` lets distances break the triangle inequality.
        unreachable: some distances may be infinite.
        min_points, max_points: bounds on the number of points, by default 1 and 8.
        awkward: text and mixed ids in any order, near ties, and scales from 1e-6 to 1e9.
        demand: clients have unequal demand.
        split: clients have demand that may be divided.
        open: some sites may hold a center already. A k below `len(instance.open)` is an error.
        unserved: some demand may be left out.
        infinite_capacities: some or all capacities may be `math.inf`.
    """
    return recipes(**options).map(Recipe.build)


def problems(**options: Unpack[Options]) -> st.SearchStrategy[tuple[Recipe, int]]:
    """Instances with a k, which is mostly near the least that their capacities allow."""
    spare = st.sampled_from([0, 0, 0, 1, 1, 2, 4, -1])
    return st.builds(
        lambda r, more: (r, max(1, len(r.open), _fewest(r) + more)), recipes(**options), spare
    )


def _fewest(recipe: Recipe) -> int:
    """The existing centers, and as many of the largest others as the demand needs."""
    clients = len(recipe.capacity if recipe.shape == "graph" else recipe.rows)
    left = sum(recipe.demand or [1] * clients) - recipe.unserved
    copies = [2 * clients] * len(recipe.capacity) if recipe.soft else recipe.copies
    rooms = [
        (copy == 0 and site in recipe.open, room)
        for site, room in enumerate(recipe.capacity)
        for copy in range(copies[site] if copies else 1)
    ]
    for count, (_, room) in enumerate(sorted(rooms, reverse=True), start=1):
        if left <= room:
            return max(count, len(recipe.open))
        left -= int(room)
    return 1


def recipes(**options: Unpack[Options]) -> st.SearchStrategy[Recipe]:
    check_options(options)
    kind = Kind(**options)
    if not kind.fewest <= kind.max_points < 100:
        raise InputError(f"max_points must be from {kind.fewest} to 99, not {kind.max_points}")
    allowed: dict[Shape, bool] = {
        "points": kind.metric and not kind.one_way and not kind.unreachable,
        "graph": kind.metric and not kind.separate_sites,
        "matrix": True,
    }
    shapes = [shape for shape, fits in allowed.items() if fits]
    if kind.shape is not None and kind.shape not in shapes:
        raise InputError(f"with these options, shape must be one of {shapes}, not {kind.shape!r}")
    return st.one_of([_recipes(kind, shape) for shape in shapes if kind.shape in (None, shape)])


@cache  # making a strategy takes longer than drawing from it
def _recipes(kind: Kind, shape: Shape) -> st.SearchStrategy[Recipe]:
    places = _lists(_places(kind, shape), kind.fewest, kind.max_points)
    if not kind.awkward and not kind.has_conditions:
        return places.map(partial(make, kind, shape))
    styles = awkward.styles() if kind.awkward else st.none()
    return st.builds(
        partial(_make_with_extras, kind, shape), places, styles, conditions.plans(kind)
    )


def _make_with_extras(
    kind: Kind,
    shape: Shape,
    places: list[Place],
    style: awkward.Style | None,
    plan: conditions.Plan,
) -> Recipe:
    if style is None:
        recipe = make(kind, shape, places)
    else:
        recipe = awkward.make_awkward(kind, shape, places, style)
    return conditions.with_conditions(recipe, kind, places, plan)


@st.composite
def _lists(draw: st.DrawFn, place: st.SearchStrategy[Place], fewest: int, most: int) -> list[Place]:
    """Unlike `st.lists`, mostly long: few faults show on one or two points."""
    bar = draw(st.sampled_from([1, 1, 2, 3, 5]))
    slots = (draw(_slot(place, bar if i >= fewest else 0)) for i in range(most))
    return [kept for kept in slots if kept is not None]


@cache
@st.composite
def _slot(draw: st.DrawFn, place: st.SearchStrategy[Place], bar: int) -> Place | None:
    """A place that must be there rolls the die too, so that shrinking can delete any place."""
    return draw(place) if draw(st.integers(0, 7)) >= bar else None


def _places(kind: Kind, shape: Shape) -> st.SearchStrategy[Place]:
    capacities = [1, 2, 3, 4, 2, 3, kind.max_points, *([0] if kind.zero_capacities else [])]
    lengths: list[float] = [1, 1, 1, 2, 3, 5, 8, 0]
    if not kind.metric:
        lengths += [40, 5000, *([inf] if kind.unreachable else [])]
    link = st.tuples(st.integers(1, kind.max_points), st.sampled_from(lengths))
    links = st.lists(link, min_size=int(shape == "graph"), max_size=2 if shape == "graph" else 4)
    place = st.tuples(
        st.sampled_from(capacities),
        st.sampled_from([1, 2, 3, 0] if kind.limits == "copies" else [1]),
        st.booleans() if kind.separate_sites else st.just(True),
        st.sampled_from([0, 0, 0, 1, 1, 2] if kind.unreachable else [0]),
        st.just((0, 0)) if shape == "graph" else st.tuples(st.integers(0, 20), st.integers(0, 6)),
        st.just(()) if shape == "points" else links,
    ).map(_place)
    if kind.awkward:
        place = st.builds(Place._replace, place, quirks=awkward.quirks())
    if kind.has_conditions:
        place = st.builds(Place._replace, place, needs=conditions.needs(kind))
    return place


def _place(
    drawn: tuple[int, int, bool, int, tuple[int, int], Sequence[tuple[int, float]]],
) -> Place:
    links = [Link(back, length, returning=back) for back, length in drawn[-1]]
    return Place(*drawn[:-1], links)
