"""What one file says, before the sites and the options are applied to it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from capcenter.io.drafting.context import Context, Side, counted, folded, listing
from capcenter.io.drafting.values import Values
from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.network import NetworkSpace
from capcenter.model.distances.points import Metric, PointSpace
from capcenter.model.distances.space import MatrixSpace, Space
from capcenter.model.record import record

# The distances to some of a file's sites, given by their rising positions; None is all of them.
Distances: TypeAlias = Callable[[Ints | None], Space]


@record()
class Points:
    coordinates: Floats
    metric: Metric
    unit: str | None = None
    crs: str | None = None  # of a projected map

    def are_like(self, other: "Points") -> bool:
        """Whether a distance between one of these and one of the others has a meaning."""
        return (
            self.axes == other.axes
            and len({self.unit, other.unit} - {None}) < 2
            and len({self.crs, other.crs} - {None}) < 2
            and len({self.metric, other.metric} - {"euclidean"}) < 2
        )

    @property
    def axes(self) -> object:
        return self.metric if self.metric in ("haversine", "GEO") else self.coordinates.shape[1]

    def space(self, sites: Floats | None, own_sites: Ints | None = None) -> Space:
        space = PointSpace(self.coordinates, sites, self.metric, own_sites)
        space.unit = space.unit or self.unit
        return space

    def distances(self, chosen: Ints | None) -> Space:
        if chosen is None:
            return self.space(None)
        own_sites = np.full(len(self.coordinates), -1)
        own_sites[chosen] = np.arange(len(chosen))
        return self.space(self.coordinates[chosen], own_sites)


@dataclass(frozen=True, slots=True)
class Draft:
    description: str  # completes "Read … from FILE."
    clients: list[str]
    sites: list[str]
    distances: Distances
    values: Mapping[str, Values] = field(default_factory=dict)  # by role; demand is the clients'
    points: Points | None = None  # if the clients are the sites, and have coordinates
    split: bool = False
    unserved: int = 0

    def ids(self, side: Side) -> list[str]:
        return self.sites if side == "site" else self.clients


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
    values: Mapping[str, Values] | None = None,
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


def shared_ids(clients: Sequence[str], sites: Sequence[str]) -> tuple[Ints, Ints]:
    """The rows and the columns of the places that are both a client and a site."""
    row_of = {client: i for i, client in enumerate(clients)}
    both = [(row_of[site], j) for j, site in enumerate(sites) if site in row_of]
    rows, columns = np.array(both, dtype=np.int64).reshape(-1, 2).T
    return rows, columns


def diagonal(
    name: str, clients: Sequence[str], sites: Sequence[str], context: Context
) -> tuple[Ints, Ints]:
    """The cells that `--zero-diagonal` sets."""
    rows, columns = shared_ids(clients, sites)
    if not len(rows):
        context.notice(f"{name}: no id is both a client and a site, so --zero-diagonal is not used")
    return rows, columns


def note_lookalikes(name: str, ids: Sequence[str], context: Context) -> None:
    """Where ids join rows together, a slip in one of them splits a place in two."""
    seen: dict[str, str] = {}
    for text in ids:
        key = text if text.isdigit() else folded(text).removesuffix(".0").rstrip(".")
        if (first := seen.setdefault(key, text)) != text:
            context.notice(f"{name}: {listing([first, text])} look alike, but are two ids")
            return
