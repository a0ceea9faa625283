"""Clients, sites, capacities, copies and distances."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict
from capcenter.model.network import NetworkSpace
from capcenter.model.points import PointSpace
from capcenter.model.space import MatrixSpace, Space

if TYPE_CHECKING:
    import networkx as nx

PerSite = int | Sequence[int | None] | Mapping[Hashable, int | None] | None


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Instance:
    """An immutable problem, without k. Build one with `read` or a `from_` constructor."""

    clients: tuple[Hashable, ...]
    sites: tuple[Hashable, ...]
    capacity: Mapping[Hashable, int]
    copies: Mapping[Hashable, int | None]
    _space: Space
    _client_index: Mapping[Hashable, int] = field(init=False)
    _site_index: Mapping[Hashable, int] = field(init=False)

    def __post_init__(self) -> None:
        for name, ids in (("_client_index", self.clients), ("_site_index", self.sites)):
            object.__setattr__(self, name, FrozenDict({v: i for i, v in enumerate(ids)}))

    def distance(self, client: Hashable, site: Hashable) -> float:
        """The trip from a client to a site; infinite where there is no way."""
        ends = np.array([self._client_index[client]]), np.array([self._site_index[site]])
        return float(self._space.pairs(*ends)[0])

    @classmethod
    def from_points(
        cls,
        points: ArrayLike,
        capacity: PerSite,
        *,
        ids: Sequence[Hashable] | None = None,
        sites: ArrayLike | None = None,
        site_ids: Sequence[Hashable] | None = None,
        geographic: bool = False,
        copies: PerSite = 1,
        soft: bool = False,
    ) -> "Instance":
        others = None if sites is None else np.asarray(sites, dtype=float)
        metric = "haversine" if geographic else "euclidean"
        space = PointSpace(np.asarray(points, dtype=float), others, metric)
        return _build(space, ids, ids if sites is None else site_ids, capacity, copies, soft)

    @classmethod
    def from_matrix(
        cls,
        distances: ArrayLike,
        capacity: PerSite,
        *,
        ids: Sequence[Hashable] | None = None,
        site_ids: Sequence[Hashable] | None = None,
        copies: PerSite = 1,
        soft: bool = False,
    ) -> "Instance":
        matrix = np.asarray(distances, dtype=float)
        same = matrix.shape[0] == matrix.shape[1] and site_ids is None
        space = MatrixSpace(matrix, same_points=same)
        return _build(space, ids, ids if same else site_ids, capacity, copies, soft)

    @classmethod
    def from_graph(
        cls,
        graph: "nx.Graph[Hashable]",
        capacity: PerSite | str = "capacity",
        *,
        weight: str | None = "weight",
        copies: PerSite = 1,
        soft: bool = False,
    ) -> "Instance":
        index = {node: i for i, node in enumerate(graph)}
        edges = list(graph.edges(data=True))
        unweighted = weight is None or not any(data for _, _, data in edges)
        space = NetworkSpace(
            len(index),
            np.array([index[u] for u, _, _ in edges], dtype=np.int64),
            np.array([index[v] for _, v, _ in edges], dtype=np.int64),
            np.array([1 if unweighted else data[weight] for _, _, data in edges], dtype=float),
            directed=graph.is_directed(),
        )
        if isinstance(capacity, str):
            capacity = [graph.nodes[node][capacity] for node in graph]
        return _build(space, list(index), list(index), capacity, copies, soft)


def _build(
    space: Space,
    client_ids: Sequence[Hashable] | None,
    site_ids: Sequence[Hashable] | None,
    capacity: PerSite,
    copies: PerSite,
    soft: bool,
) -> Instance:
    clients = tuple(range(space.client_count) if client_ids is None else client_ids)
    sites = tuple(range(space.site_count) if site_ids is None else site_ids)

    def spread(given: PerSite) -> dict[Hashable, int | None]:
        if given is None or isinstance(given, int):
            return dict.fromkeys(sites, given)
        if isinstance(given, Mapping):
            return {site: given[site] for site in sites}
        if len(given) != len(sites):
            raise InputError(f"{len(given)} values were given for {len(sites)} sites")
        return dict(zip(sites, given, strict=True))

    limits = {site: None if soft and n != 0 else n for site, n in spread(copies).items()}
    return Instance(clients, sites, FrozenDict(spread(capacity)), FrozenDict(limits), space)
