"""Hypothesis strategies for instances.

An instance is made from a list of places, and any list makes a valid one. So nothing is filtered,
and Hypothesis shrinks an instance by deleting places. Every drawn integer is below 100: Hypothesis
mixes larger constants from imported source files into its draws, which would spoil repeatability.
"""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache, partial
from math import inf
from typing import Literal, NamedTuple, TypedDict, Unpack, get_args

from hypothesis import strategies as st

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.testing._recipe import Recipe, Shape

Limits = Literal["hard", "soft", "copies"]


class Options(TypedDict, total=False):
    shape: Shape | None
    limits: Limits
    uniform: bool
    zero_capacities: bool
    separate_sites: bool
    one_way: bool
    metric: bool
    unreachable: bool
    min_points: int
    max_points: int


@dataclass(frozen=True, slots=True, kw_only=True)
class Kind:
    shape: Shape | None = None
    limits: Limits = "hard"
    uniform: bool = False
    zero_capacities: bool = True
    separate_sites: bool = False
    one_way: bool = False
    metric: bool = True
    unreachable: bool = False
    min_points: int = 1
    max_points: int = 8

    @property
    def fewest(self) -> int:
        return max(self.min_points, 2 if self.separate_sites else 1)


class Place(NamedTuple):
    capacity: int
    copies: int
    is_site: bool
    island: int  # there is no way between two islands
    position: tuple[int, int]
    links: Sequence[tuple[int, float]]  # (how many places back in the list, length)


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
    """
    return recipes(**options).map(Recipe.build)


def problems(**options: Unpack[Options]) -> st.SearchStrategy[tuple[Recipe, int]]:
    """Instances with a k, which is mostly near the least that their capacities allow."""
    spare = st.sampled_from([0, 0, 0, 1, 1, 2, 4, -1])
    return st.builds(lambda r, more: (r, max(1, _fewest(r) + more)), recipes(**options), spare)


def _fewest(recipe: Recipe) -> int:
    left = len(recipe.capacity if recipe.shape == "graph" else recipe.rows)
    copies = [left] * len(recipe.capacity) if recipe.soft else recipe.copies
    rooms = [
        room for i, room in enumerate(recipe.capacity) for _ in range(copies[i] if copies else 1)
    ]
    for count, room in enumerate(sorted(rooms, reverse=True), start=1):
        left -= room
        if left <= 0:
            return count
    return 1


def recipes(**options: Unpack[Options]) -> st.SearchStrategy[Recipe]:
    _check_options(options)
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
    return _lists(_places(kind, shape), kind.fewest, kind.max_points).map(
        partial(_make, kind, shape)
    )


def _check_options(options: Options) -> None:
    defaults = asdict(Kind())
    for name, value in options.items():
        if name not in defaults:
            raise InputError(f"there is no option {name!r}; the options are {', '.join(defaults)}")
        if name == "limits" and value not in get_args(Limits):
            raise InputError(f"limits must be 'hard', 'soft' or 'copies', not {value!r}")
        wanted = {bool: "True or False", int: "a whole number"}.get(type(defaults[name]))
        if wanted and type(value) is not type(defaults[name]):
            raise InputError(f"{name} must be {wanted}, not {value!r}")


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
    return st.tuples(
        st.sampled_from(capacities),
        st.sampled_from([1, 2, 3, 0] if kind.limits == "copies" else [1]),
        st.booleans() if kind.separate_sites else st.just(True),
        st.sampled_from([0, 0, 0, 1, 1, 2] if kind.unreachable else [0]),
        st.just((0, 0)) if shape == "graph" else st.tuples(st.integers(0, 20), st.integers(0, 6)),
        st.just(()) if shape == "points" else links,
    ).map(Place._make)


def _make(kind: Kind, shape: Shape, places: list[Place]) -> Recipe:
    clients = sites = list(range(len(places)))
    if kind.separate_sites:
        sites = [1, *(i for i in clients[2:] if places[i].is_site)]
        clients = [i for i in clients if i not in sites]
    if shape == "points":
        rows: list[list[float]] = [list(places[i].position) for i in clients]
    elif shape == "graph":
        rows = _edges(kind, places)
    else:
        table = _table(kind, places)
        rows = [[table[client][site] for site in sites] for client in clients]
    site_points: list[list[float]] = [list(places[i].position) for i in sites]
    return Recipe(
        shape,
        rows,
        [places[0 if kind.uniform else i].capacity for i in sites],
        copies=[places[i].copies for i in sites] if kind.limits == "copies" else None,
        soft=kind.limits == "soft",
        directed=kind.one_way,
        site_points=site_points if kind.separate_sites and shape == "points" else None,
        site_ids=[f"s{i}" for i in range(len(sites))] if kind.separate_sites else None,
    )


def _edges(kind: Kind, places: list[Place]) -> list[list[float]]:
    """Each place links to earlier ones of its island, so each island is connected."""
    edges: list[list[float]] = []
    for i, place in enumerate(places):
        earlier = [j for j in range(i) if places[j].island == place.island]
        for back, length in place.links if earlier else ():
            edges.append([earlier[-back % len(earlier)], i, length])
            if kind.one_way and not (kind.unreachable and back % 2):
                edges.append([i, earlier[-back % len(earlier)], back])
    return edges


def _table(kind: Kind, places: list[Place]) -> list[list[float]]:
    """City-block distances, overridden by the links, and closed under shortcuts if metric."""
    table = [[_city_block(here, there) for there in places] for here in places]
    for i, place in enumerate(places):
        for back, length in place.links:
            j = (i - back) % len(places)
            if i != j and places[j].island == place.island:
                table[i][j] = length
                table[j][i] = table[j][i] if kind.one_way else length
    for via in range(len(places)) if kind.metric else ():
        for row in table:
            row[:] = [min(d, row[via] + onward) for d, onward in zip(row, table[via], strict=True)]
    return table


def _city_block(here: Place, there: Place) -> float:
    (x, y), (u, v) = here.position, there.position
    return abs(x - u) + abs(y - v) if here.island == there.island else inf
