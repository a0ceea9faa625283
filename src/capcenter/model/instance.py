"""Clients, sites, capacities, copies and distances."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf
from operator import is_
from typing import TYPE_CHECKING, SupportsFloat, TypeAlias, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from capcenter.model.arrays import Floats
from capcenter.model.building.arguments import per_place
from capcenter.model.building.condition_arguments import given_conditions
from capcenter.model.conditions import Conditions, as_flag
from capcenter.model.distances.points import PointSpace
from capcenter.model.distances.space import Space
from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict
from capcenter.model.numbers import Capacity, as_capacity, as_copies, shown

if TYPE_CHECKING:
    import networkx as nx

T = TypeVar("T")
Id = TypeVar("Id", bound=Hashable)
Rows: TypeAlias = ArrayLike | Iterable[Iterable[SupportsFloat | str | None]]
PerSite: TypeAlias = (
    SupportsFloat | Iterable[SupportsFloat | None] | Mapping[Id, SupportsFloat | None] | None
)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Instance:
    """An immutable problem, without k. Build one with `read` or a `from_` constructor.

    The constructors copy what they are given, and raise `InputError` for anything doubtful.
    They share these arguments:

    - `capacity`: the most demand that a center serves. One whole number for all sites, a
      sequence in the order of the sites, or a mapping from site to number. `math.inf` is no limit.
    - `copies`: the most centers that a site holds, in the same forms. `None` is no limit.
    - `soft`: lift every positive limit on copies. A 0 stays 0.
    - `demand`: the units that each client takes, in the forms of `capacity`. By default 1.
    - `split`: a client's units may go to several sites.
    - `open`: the ids of the sites that already hold a center, which counts towards k.
    - `unserved`: how many units of demand may be left out.
    - `clients`: the ids of those rows or nodes that are clients. By default all are.

    Attributes:
        clients: the ids of those who must be served.
        sites: the ids of the places where a center may open.
        capacity: site to capacity.
        copies: site to the most centers that it holds, or `None` for any number.
        demand: client to its units of demand.
        split, open, unserved: as they were given.
        notices: what the command would print as notices about this input.
    """

    clients: tuple[Hashable, ...]
    sites: tuple[Hashable, ...]
    capacity: Mapping[Hashable, Capacity]
    copies: Mapping[Hashable, int | None]
    _space: Space
    demand: Mapping[Hashable, int]
    split: bool
    open: tuple[Hashable, ...]
    unserved: int
    notices: tuple[str, ...]
    _origin: str | None
    _degrees: tuple[Floats, Floats] | None
    _has_conditions: bool
    _client_index: Mapping[Hashable, int] = field(init=False)
    _site_index: Mapping[Hashable, int] = field(init=False)

    def __post_init__(self) -> None:
        clients = _positions(self.clients)
        sites = clients if self.sites == self.clients else _positions(self.sites)
        object.__setattr__(self, "_client_index", clients)
        object.__setattr__(self, "_site_index", sites)

    def __repr__(self) -> str:
        return f"<Instance: {len(self.clients)} clients, {len(self.sites)} sites>"

    def distance(self, client: Hashable, site: Hashable) -> float:
        """The trip from a client to a site; infinite where there is no way."""
        if client not in self._client_index:
            raise InputError(f"{shown(client)} is not a client")
        if site not in self._site_index:
            raise InputError(f"{shown(site)} is not a site")
        ends = np.array([self._client_index[client]]), np.array([self._site_index[site]])
        return float(self._space.pairs(*ends)[0])

    @classmethod
    def from_points(
        cls,
        points: Rows,
        capacity: PerSite[Id] | str = "capacity",
        *,
        ids: Iterable[Hashable] | None = None,
        sites: Rows | None = None,
        site_ids: Iterable[Hashable] | None = None,
        geographic: bool | None = None,
        copies: PerSite[Id] | str = 1,
        soft: bool = False,
        demand: PerSite[Id] | str = None,
        split: bool = False,
        open: Iterable[Hashable] | None = None,
        unserved: int = 0,
        clients: Iterable[Hashable] | None = None,
    ) -> "Instance":
        """Straight-line distances, in memory that grows in line with the number of points.

        Args:
            points: a row of coordinates for each client, or a data frame. Of a frame, the
                columns x, y (and z) or lat, lon are used if it has them, and otherwise all.
                A GeoDataFrame gives its points, and its CRS says what they mean.
            capacity: see `Instance`. With a frame, it may be a column's name, as may `copies`
                and `demand`.
            ids: by default a frame's id or name column, or its index, or else 0, 1, ….
            sites: the candidate sites, like `points`. By default they are the clients.
            site_ids: like `ids`, for `sites`.
            geographic: rows are (latitude, longitude), and distances great-circle kilometres.
                By default this holds for a frame with lat and lon, and for nothing else.

        >>> instance = Instance.from_points([(0, 0), (3, 4), (9, 0)], capacity=[2, 2, 1])
        >>> instance.distance(0, 1), instance.capacity[2]
        (5.0, 1)
        >>> equator = Instance.from_points([(0, 0)], 1, sites=[(0, 1)], geographic=True)
        >>> equator.distance(0, 0)
        111.19508
        """
        from capcenter.model.building.point_arguments import given_places

        skip = [name for name in (capacity, copies, demand) if isinstance(name, str)]
        given = given_places(points, ids, sites, site_ids, geographic, skip)
        rows, hosts = given.rows, given.hosts
        notices = [*given.notices, *(rows.demand_notices() if demand is None else ())]
        capacities = per_place(
            hosts.values(capacity, "capacity"), hosts.ids, "capacity", as_capacity
        )
        most = per_place(hosts.values(copies, "copies"), hosts.ids, "copies", as_copies)
        conditions = given_conditions(
            rows.ids,
            hosts.ids,
            rows.lookup,
            demand=demand,
            split=split,
            open=open,
            unserved=unserved,
            clients=clients,
        )
        return assemble(
            given.space,
            rows.ids,
            hosts.ids,
            capacities,
            most,
            soft=soft,
            conditions=conditions,
            notices=notices,
            degrees=given.degrees,
        )

    @classmethod
    def from_matrix(
        cls,
        distances: Rows,
        capacity: PerSite[Id],
        *,
        ids: Iterable[Hashable] | None = None,
        site_ids: Iterable[Hashable] | None = None,
        copies: PerSite[Id] = 1,
        soft: bool = False,
        demand: PerSite[Id] | str = None,
        split: bool = False,
        open: Iterable[Hashable] | None = None,
        unserved: int = 0,
        clients: Iterable[Hashable] | None = None,
    ) -> "Instance":
        """Distances taken as given. They need not be symmetric or obey the triangle inequality.

        Args:
            distances: a row for each client and a column for each site, or a data frame.
                `None` and infinity mean no way. NaN is refused.
            capacity: see `Instance`. A sequence follows the order of the columns.
            ids: the rows' ids; by default a frame's index, or else 0, 1, ….
            site_ids: the columns' ids; by default a frame's columns. The sites are the clients
                if a square table has no such ids, or if they are the rows' ids in any order.

        >>> instance = Instance.from_matrix(
        ...     [[4, None], [1, 9]], {"north": 2, "south": 1},
        ...     ids=["ann", "bob"], site_ids=["north", "south"],
        ... )
        >>> instance.distance("bob", "south"), instance.distance("ann", "south")
        (9.0, inf)
        """
        from capcenter.model.building.matrix_arguments import given_matrix

        given = given_matrix(distances, ids, site_ids)
        capacities = per_place(capacity, given.columns, "capacity", as_capacity)
        most = per_place(copies, given.columns, "copies", as_copies)
        conditions = given_conditions(
            given.clients,
            given.columns,
            None,
            demand=demand,
            split=split,
            open=open,
            unserved=unserved,
            clients=clients,
        )
        return assemble(
            given.space,
            given.clients,
            given.sites,
            capacities,
            most,
            soft=soft,
            conditions=conditions,
        )

    @classmethod
    def from_graph(
        cls,
        graph: "nx.Graph[Id]",
        capacity: PerSite[Id] | str = "capacity",
        *,
        weight: str | None = "weight",
        sites: Iterable[Id] | None = None,
        copies: PerSite[Id] | str = 1,
        soft: bool = False,
        demand: PerSite[Id] | str = None,
        split: bool = False,
        open: Iterable[Hashable] | None = None,
        unserved: int = 0,
        clients: Iterable[Hashable] | None = None,
    ) -> "Instance":
        """Shortest paths from client to site. Each node is its own id.

        Args:
            graph: any NetworkX graph. Of parallel edges the shortest counts.
            capacity: see `Instance`. It may be a node attribute's name, as may `copies`
                and `demand`.
            weight: the attribute that holds each edge's length, as a number or its text. Edges
                count as 1 if this is `None`, or by default if they have no attributes at all.
            sites: the nodes where a center may open; by default all.

        >>> import networkx as nx
        >>> streets = nx.DiGraph([("a", "b", {"length": 2}), ("b", "c", {"length": "0.5"})])
        >>> instance = Instance.from_graph(streets, 3, weight="length", sites=["b", "c"])
        >>> instance.distance("a", "c"), instance.distance("c", "b")
        (2.5, inf)
        """
        from capcenter.model.building.graph_arguments import given_sites, network_space, node_values

        chosen = given_sites(graph, sites)
        capacities = per_place(
            node_values(graph, capacity, chosen), chosen, "capacity", as_capacity
        )
        most = per_place(node_values(graph, copies, chosen), chosen, "copies", as_copies)
        hosts = [node for node in graph if node in capacities]
        space = network_space(graph, weight, hosts)
        nodes, lookup = list(graph), partial(node_values, graph)
        conditions = given_conditions(
            nodes,
            chosen,
            lookup,
            demand=demand,
            split=split,
            open=open,
            unserved=unserved,
            clients=clients,
        )
        return assemble(space, nodes, hosts, capacities, most, soft=soft, conditions=conditions)


def assemble(
    space: Space,
    clients: Sequence[Id],
    sites: Sequence[Id],
    capacity: Mapping[Id, Capacity],
    copies: Mapping[Id, int | None],
    *,
    soft: bool,
    conditions: Conditions | None = None,
    notices: Sequence[str] = (),
    origin: str | None = None,
    degrees: tuple[Floats, Floats] | None = None,
) -> Instance:
    """Put checked parts together. Both mappings must hold every site.

    `clients` are the space's rows, of which `conditions` may keep fewer. `origin` completes the
    sentence "Read …". `degrees` has (latitude, longitude) of each row and of each site, where
    those are known although the distances do not come from them.
    """
    conditions, told = conditions or Conditions(), list(notices)
    demand = conditions.clients(clients, told)
    if len(demand) < len(clients):
        space, clients = space.with_clients(np.array(list(demand))), [clients[i] for i in demand]
        degrees = None if degrees is None else (degrees[0][list(demand)], degrees[1])
    if as_flag(soft, "soft"):
        copies = {site: None if copies[site] != 0 else 0 for site in sites}
    capacities, most = _in_order(capacity, sites), _in_order(copies, sites)
    return Instance(
        tuple(clients),
        tuple(sites),
        capacities,
        most,
        space,
        demand=FrozenDict(zip(clients, demand.values(), strict=True)),
        split=as_flag(conditions.split, "split"),
        open=conditions.existing_centers(most),
        unserved=conditions.units_left_out(sum(demand.values())),
        notices=tuple(dict.fromkeys(told)),
        _origin=origin,
        _degrees=degrees,
        _has_conditions=conditions.are_given or inf in capacities.values(),
    )


def total_demand(instance: Instance) -> int:
    return sum(instance.demand.values())


def most_useful_centers(instance: Instance) -> int:
    """No solution needs more centers: the existing ones, and as many as could each serve a unit."""
    busy = len(instance.open) + total_demand(instance)
    return min(busy, sum(busy if most is None else most for most in instance.copies.values()))


def has_conditions(instance: Instance) -> bool:
    """Whether it was built with any option that result format 1 does not know."""
    return instance._has_conditions


def is_classic(instance: Instance) -> bool:
    """Whether this is the paper's problem: unit demand, all served, and no existing centers."""
    unit_demand = total_demand(instance) == len(instance.clients)
    return unit_demand and not instance.open and not instance.unserved


def degrees_of(instance: Instance) -> tuple[Floats, Floats] | None:
    """(latitude, longitude) of each client and of each site, if their places on Earth are known."""
    space = instance._space
    if isinstance(space, PointSpace) and space.metric == "haversine":
        return space.client_points, space.site_points
    return instance._degrees


def origin_of(instance: Instance) -> str | None:
    """What was read from which file, to complete the sentence "Read …"."""
    return instance._origin


def space_of(instance: Instance) -> Space:
    """The distances by position. A function, so that `Instance` shows users nothing more."""
    return instance._space


def client_positions(instance: Instance) -> Mapping[Hashable, int]:
    return instance._client_index


def site_positions(instance: Instance) -> Mapping[Hashable, int]:
    return instance._site_index


def _in_order(values: Mapping[Id, T], sites: Sequence[Id]) -> Mapping[Hashable, T]:
    is_ordered = len(values) == len(sites) and all(map(is_, values, sites))
    ordered = values if is_ordered else {site: values[site] for site in sites}
    return FrozenDict(cast("Mapping[Hashable, T]", ordered))


def _positions(ids: Sequence[Hashable]) -> Mapping[Hashable, int]:
    return FrozenDict(zip(ids, range(len(ids)), strict=True))
