"""Distances in bulk, as fast as they can be had. They guide the search, and prove nothing."""

from collections.abc import Iterator
from math import asin, sqrt

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.network import NetworkSpace
from capcenter.model.distances.points import EARTH_KM, PointSpace
from capcenter.model.distances.space import HORIZON, Space
from capcenter.model.jit import compiled
from capcenter.relaxation import effort

_RULES = {"euclidean": 0, "EUC": 1, "CEIL": 2, "haversine": 3}
_SITES_IN_A_BLOCK = 64
_MOST_CELLS = 1 << 21
_SHORT_ARC = 0.2  # up to this sine, the series below is as good as `asin`


def is_exact(space: Space) -> bool:
    """Whether `tables` has every distance to the last bit."""
    return space.exact_tables and not (
        isinstance(space, PointSpace) and space.metric == "haversine"
    )


def tables(
    space: Space, clients: Ints, sites: Ints, radius: float
) -> Iterator[tuple[Ints, Ints, Floats, float]]:
    """Like `Space.blocks`, but with a line for each client, and the effort of each block."""
    if isinstance(space, PointSpace) and space.metric in _RULES:
        for group, near in space.pruned(clients, sites, radius * HORIZON, _SITES_IN_A_BLOCK):
            here = space.client_positions.take(near, axis=1)
            for some in np.array_split(
                group, min(len(group), 1 + len(group) * len(near) // _MOST_CELLS)
            ):
                table = np.zeros((len(near), len(some)))
                _measure(here, space.site_positions.take(some, axis=1), _RULES[space.metric], table)
                yield some, near, table, effort.measuring_points(table.size, len(here))
    elif isinstance(space, NetworkSpace) and space.searches_on_demand:
        for some, near, table in space.rough_blocks(clients, sites, radius):
            yield some, near, table.T, effort.searching_roads(len(near))
    else:
        for some, near, table in space.blocks(clients, sites, radius):
            yield some, near, np.ascontiguousarray(table.T), effort.looking_up(table.size)


@compiled
def _measure(clients: Floats, sites: Floats, rule: int, table: Floats) -> None:
    count = table.shape[1]
    for client in range(len(table)):
        line = table[client]
        for axis in range(len(clients)):
            here, there = clients[axis, client], sites[axis]
            for site in range(count):
                line[site] += (here - there[site]) * (here - there[site])
        for site in range(count):
            line[site] = sqrt(line[site])
        if rule == 1:
            for site in range(count):
                line[site] = np.floor(line[site] + 0.5)
        elif rule == 2:
            for site in range(count):
                line[site] = np.ceil(line[site])
        elif rule == 3:
            _chords_to_arcs(line)


@compiled
def _chords_to_arcs(line: Floats) -> None:
    long = 0
    for i in range(len(line)):
        long += line[i] > 2 * EARTH_KM * _SHORT_ARC
    if long:
        for i in range(len(line)):
            line[i] = 2 * EARTH_KM * asin(min(line[i] * (0.5 / EARTH_KM), 1.0))
    else:
        for i in range(len(line)):
            s = (line[i] * (0.5 / EARTH_KM)) ** 2
            tail = 35 / 1152 + s * (63 / 2816 + s * (231 / 13312 + s * (143 / 10240 + s / 86)))
            line[i] *= 1 + s * (1 / 6 + s * (3 / 40 + s * (5 / 112 + s * tail)))
    for i in range(len(line)):
        line[i] = np.rint(line[i] * 1e6) / 1e6
