"""An instance as plain tables, for the two exact methods that share no code with the solver."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, space_of
from capcenter.model.numbers import clipped
from capcenter.proof.solution import check_k


class Plain(NamedTuple):
    """Capacities, copies and k are cut down to what the clients could ever use."""

    distance: Floats  # a row for each site, a column for each client
    capacity: list[int]
    copies: list[int]
    existing: list[int]  # 1 where a center stands already, else 0
    k: int
    demand: list[int]
    divisible: bool  # any unit of demand may go its own way
    unserved: int

    @property
    def radii(self) -> list[float]:
        """The values that the optimum can take, rising."""
        return [float(d) for d in np.unique(self.distance[np.isfinite(self.distance)])]


def plain(instance: Instance, k: int) -> Plain:
    if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 1:
        raise InputError(f"k must be a whole number of 1 or more, not {k!r}")
    check_k(instance, int(k))
    demand = list(instance.demand.values())
    n, total = len(demand), sum(demand)
    capacity = [clipped(instance.capacity[site], total) for site in instance.sites]
    existing = [int(site in instance.open) for site in instance.sites]
    copies = []
    for site, room, least in zip(instance.sites, capacity, existing, strict=True):
        limit, useful = instance.copies[site], -(-total // room) if room else least
        copies.append(min(int(k), useful if limit is None else min(limit, useful)))
    return Plain(
        distance=space_of(instance).pairs(np.arange(n)[None, :], np.arange(len(copies))[:, None]),
        capacity=capacity,
        copies=copies,
        existing=existing,
        k=min(int(k), sum(copies), sum(existing) + total),
        demand=demand,
        divisible=instance.split or total == n,
        unserved=instance.unserved,
    )
