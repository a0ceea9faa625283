"""Ids that are not positions, and distances that do not survive rounding or a big M."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import NamedTuple

from hypothesis import strategies as st

from capcenter.testing._recipe import Recipe, Shape
from capcenter.testing._strategies.kind import Kind
from capcenter.testing._strategies.places import Link, Place, Quirks, make, roles


class Scale(NamedTuple):
    """A length of 1 becomes `step`, plus a few nudges.

    A nudge is a power of two, and a step at most 2^40 nudges. So sums are exact, and a table or a
    graph obeys the triangle inequality to the last bit.
    """

    step: float
    nudge: float

    def of(self, length: float, nudges: int) -> float:
        return length * self.step + nudges * self.nudge


_SCALES = [
    Scale(1, 0),
    Scale(1, 2**-4),
    Scale(1000, 1),
    Scale(10**9, 1),
    Scale(10**9, 2**-10),
    Scale(1, 2**-40),
    Scale(2**-20, 2**-30),
    Scale(2**-20, 2**-60),
]

# No two ids of one list have the same text, since a file must tell them apart.
_WORDS = ["b", "a", "B", "Zürich", "north gate", "St. Mary's, East", 'the "Hub"', "null", "01", "1"]
_MIXED: list[Hashable] = ["a", 0, (0, 1), -1, "1", 2.5, 10**12, "b c", 2, ("a", 0)]


def _from(names: list[Hashable]) -> Callable[[int], Hashable]:
    return lambda rank: names[rank] if rank < len(names) else f"p{rank}"


_NAMINGS: dict[str, Callable[[int], Hashable]] = {
    "from 0": lambda rank: rank,  # but not in order, so a position passes for an id
    "from 1": lambda rank: rank + 1,
    "digits": lambda rank: str(rank + 8),  # "10" sorts before "9"
    "words": _from([*_WORDS]),
    "mixed": _from(_MIXED),
}


class Style(NamedTuple):
    naming: str
    scale: Scale


def styles() -> st.SearchStrategy[Style]:
    return st.builds(Style, st.sampled_from(list(_NAMINGS)), st.sampled_from(_SCALES))


def quirks() -> st.SearchStrategy[Quirks]:
    nudges = st.integers(0, 80).map(lambda digits: tuple(digits // 3**i % 3 for i in range(4)))
    return st.builds(Quirks, st.integers(0, 9), nudges)


def make_awkward(kind: Kind, shape: Shape, places: list[Place], style: Style) -> Recipe:
    recipe = make(kind, shape, [_rescaled(place, style.scale) for place in places])
    ranked = sorted(range(len(places)), key=lambda i: places[i].quirks.rank)
    names = [_NAMINGS[style.naming](ranked.index(i)) for i in range(len(places))]
    clients, sites = roles(kind, places)
    ids = [names[i] for i in clients]
    if kind.separate_sites:
        return replace(recipe, ids=ids, site_ids=[names[i] for i in sites])
    return recipe if ids == clients else replace(recipe, ids=ids)


def _rescaled(place: Place, scale: Scale) -> Place:
    (x, y), nudges = place.position, place.quirks.nudges
    links = [
        Link(back, length and scale.of(length, nudges[i]), scale.of(returning, nudges[-1 - i]))
        for i, (back, length, returning) in enumerate(place.links)
    ]
    return place._replace(position=(scale.of(x, nudges[2]), scale.of(y, nudges[3])), links=links)
