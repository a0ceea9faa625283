"""A valid solution by position: its trips, its centers' loads, and who is left out."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.instance import Instance, client_positions, site_positions, space_of
from capcenter.model.numbers import Capacity
from capcenter.model.record import record
from capcenter.model.result import Result


@record()
class Center:
    """A site with all the copies that opened on it."""

    name: Hashable
    position: int
    copies: int
    load: int
    room: Capacity
    longest: float
    existing: bool


@record()
class Plan:
    """Trip i takes `units[i]` from `clients[i]` to `sites[i]`, in the order of the clients."""

    instance: Instance
    clients: Ints
    sites: Ints
    units: Ints
    lengths: Floats
    centers: tuple[Center, ...]
    unserved: Mapping[int, int]

    @classmethod
    def of(cls, instance: Instance, result: Result) -> "Plan":
        position = site_positions(instance)
        clients, sites, units = np.array(list(_trips(instance, result)), np.int64).T
        lengths = space_of(instance).trips(clients, sites)
        loads, longest = np.zeros(len(instance.sites), np.int64), np.zeros(len(instance.sites))
        np.add.at(loads, sites, units)
        np.maximum.at(longest, sites, lengths)
        opened, existing = Counter(position[name] for name in result.centers), set(instance.open)
        centers = tuple(
            Center(
                name,
                u,
                n,
                int(loads[u]),
                n * instance.capacity[name],
                float(longest[u]),
                name in existing,
            )
            for u, n in sorted(opened.items())
            for name in [instance.sites[u]]
        )
        left_out = {client_positions(instance)[name]: n for name, n in result.unserved.items()}
        return cls(
            instance, clients, sites, units, lengths, centers, dict(sorted(left_out.items()))
        )

    @property
    def farthest(self) -> Ints:
        """The trips whose length is the radius."""
        return np.flatnonzero(self.lengths == self.lengths.max())

    @property
    def shows_units(self) -> bool:
        """Whether a client counts for more than one, so that a trip's units are worth telling."""
        return self.instance.split or max(self.instance.demand.values()) > 1

    def named_trips(self) -> Iterator[tuple[Hashable, Hashable, float, int]]:
        """Each as (client, site, distance, units)."""
        clients = map(self.instance.clients.__getitem__, self.clients.tolist())
        sites = map(self.instance.sites.__getitem__, self.sites.tolist())
        return zip(clients, sites, self.lengths.tolist(), self.units.tolist(), strict=True)


def _trips(instance: Instance, result: Result) -> Iterator[tuple[int, int, int]]:
    position, served = site_positions(instance), result.assignment
    for v, (client, demand) in enumerate(instance.demand.items()):
        entry = served.get(client, {})
        if isinstance(entry, dict):
            yield from ((v, position[site], units) for site, units in entry.items())
        else:
            yield v, position[entry], demand
