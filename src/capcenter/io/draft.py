"""What one file says, before the sites and the options are applied to it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

import numpy as np

from capcenter.io.context import Context, counted, folded, listing
from capcenter.io.text.numerals import Numerals
from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.network import NetworkSpace
from capcenter.model.distances.points import Metric, PointSpace
from capcenter.model.distances.space import MatrixSpace, Space
from capcenter.model.numbers import Place

T = TypeVar("T")
SITE_ROLES = ("capacity", "copies")

# The distances to some of a file's sites, given by their rising positions; None is all of them.
Distances: TypeAlias = Callable[[Ints | None], Space]


@dataclass(frozen=True, slots=True)
class SiteValues:
    """A capacity or copies for each site, still as text: an option may override them unread."""

    texts: list[str]
    place: Place
    numerals: Numerals

    def read(self, chosen: Ints | None, convert: Callable[[object], T]) -> list[T]:
        if chosen is None:
            return self.numerals.counts(self.texts, convert, self.place)
        texts = [self.texts[i] for i in chosen]
        return self.numerals.counts(texts, convert, lambda i: self.place(int(chosen[i])))


@dataclass(frozen=True, slots=True)
class Points:
    coordinates: Floats
    metric: Metric
    unit: str | None = None

    def space(self, sites: Floats | None) -> Space:
        space = PointSpace(self.coordinates, sites, self.metric)
        space.unit = space.unit or self.unit
        return space

    def distances(self, chosen: Ints | None) -> Space:
        if chosen is not None and self.metric == "GEO":
            # By this rule only a point's distance to itself is 0, and a copy of it is 1 away.
            everyone = np.arange(len(self.coordinates))
            matrix = self.space(None).table(everyone, chosen).T
            return matrix_distances(matrix, same_points=False, unit="km")(None)
        return self.space(None if chosen is None else self.coordinates[chosen])


@dataclass(frozen=True, slots=True)
class Draft:
    description: str  # completes "Read … from FILE."
    clients: list[str]
    sites: list[str]
    distances: Distances
    values: Mapping[str, SiteValues] = field(default_factory=dict)  # by role
    points: Points | None = None


def matrix_distances(matrix: Floats, *, same_points: bool, unit: str | None = None) -> Distances:
    def distances(chosen: Ints | None) -> Space:
        some = matrix if chosen is None else matrix[:, chosen]
        space = MatrixSpace(some, same_points=same_points and chosen is None)
        space.unit = unit
        return space

    return distances


def graph_draft(
    nodes: list[str],
    edges: tuple[Ints, Ints, Floats],
    *,
    directed: bool = False,
    measure: str = "",
    unit: str | None = None,
    positions: Floats | None = None,
    values: Mapping[str, SiteValues] | None = None,
) -> Draft:
    """`edges` are tails, heads and lengths. An edge of infinite length is none."""
    tails, heads, lengths = (part[np.isfinite(edges[2])] for part in edges)

    def distances(chosen: Ints | None) -> Space:
        return NetworkSpace(
            len(nodes),
            np.asarray(tails, dtype=np.int64),
            np.asarray(heads, dtype=np.int64),
            np.asarray(lengths, dtype=np.float64),
            directed=directed,
            sites=chosen,
            positions=positions,
            unit=unit,
        )

    kind = "a directed" if directed else "an undirected"
    size = f"{counted(len(nodes), 'node')} and {counted(len(lengths), 'edge')}"
    description = f"{kind} graph of {size}" + (f" ({measure})" if measure else "")
    return Draft(description, nodes, nodes, distances, values or {})


def note_lookalikes(name: str, ids: Sequence[str], context: Context) -> None:
    """Where ids join rows together, a slip in one of them splits a place in two."""
    seen: dict[str, str] = {}
    for text in ids:
        key = text if text.isdigit() else folded(text).removesuffix(".0").rstrip(".")
        if (first := seen.setdefault(key, text)) != text:
            context.notice(f"{name}: {listing([first, text])} look alike, but are two ids")
            return
