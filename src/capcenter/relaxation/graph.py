"""The threshold graph of an instance, on which the roundings work."""

from math import inf

import numpy as np

from capcenter.model import bitset
from capcenter.model.instance import Instance, space_of
from capcenter.model.numbers import Capacity
from capcenter.model.threshold import ThresholdGraph


def first_site(instance: Instance) -> int:
    """The vertex of site 0. Separate sites come after the clients."""
    return len(instance.clients) if space_of(instance).layout == "separate" else 0


def threshold_graph(instance: Instance, radius: float) -> ThresholdGraph:
    """Join each client to the sites within the radius (Section 1.1). Trips must be two-way."""
    n, m, offset = len(instance.clients), len(instance.sites), first_site(instance)
    adjacency = [0] * (offset + m)
    for sites, clients, table in space_of(instance).blocks(np.arange(n), np.arange(m), radius):
        flags = np.zeros((len(sites), n), dtype=np.bool_)
        flags[:, clients] = table <= radius
        for vertex, near in zip((sites + offset).tolist(), bitset.from_rows(flags), strict=True):
            adjacency[vertex] = near & ~(1 << vertex)
            for client in bitset.members(near if offset else 0):
                adjacency[client] |= 1 << vertex
    return ThresholdGraph(
        tuple(adjacency),
        (0,) * offset + tuple(_whole(instance.capacity[site], n) for site in instance.sites),
        (0,) * offset + tuple(instance.copies[site] for site in instance.sites),
        frozenset(range(n)),
        separate_sites=offset > 0,
    )


def _whole(capacity: Capacity, clients: int) -> int:
    return clients if capacity == inf else int(capacity)
