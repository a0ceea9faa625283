"""An instance as plain tables, for the two exact methods that share no code with the solver."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, space_of
from capcenter.model.numbers import clipped


class Plain(NamedTuple):
    """Capacities, copies and k are cut down to what the clients could ever use."""

    distance: Floats  # a row for each site, a column for each client
    capacity: list[int]
    copies: list[int]
    k: int


def plain(instance: Instance, k: int) -> Plain:
    if isinstance(k, bool) or not isinstance(k, int | np.integer) or k < 1:
        raise InputError(f"k must be a whole number of 1 or more, not {k!r}")
    n = len(instance.clients)
    capacity = [clipped(instance.capacity[site], n) for site in instance.sites]
    copies = []
    for site, room in zip(instance.sites, capacity, strict=True):
        limit, useful = instance.copies[site], -(-n // room) if room else 0
        copies.append(useful if limit is None else min(limit, useful))
    distance = space_of(instance).pairs(np.arange(n)[None, :], np.arange(len(capacity))[:, None])
    return Plain(distance, capacity, copies, min(int(k), sum(copies)))
