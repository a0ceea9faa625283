"""The Hall rows of the sets of clients that a maximum assignment left short, each with a weight."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.jit import Indices, vectorised
from capcenter.search.large.matching import UNSERVED
from capcenter.search.large.neighbours import Lists

_MOST_NEW_ROWS = 4


class HallRows(NamedTuple):
    """A row stays true as the radius falls. One of weight 0 is not in use."""

    by_site: Indices
    by_slot: Indices
    shortfall: Ints
    weight: Ints
    last_violated: Ints

    @classmethod
    def empty(cls, most: int, site_count: int, k: int) -> "HallRows":
        tables = np.zeros((most, site_count), np.int32), np.zeros((most, k), np.int32)
        return cls(*tables, *(np.zeros(most, np.int64) for _ in range(3)))


@vectorised
def learn_rows(
    rows: HallRows,
    near: Lists,
    sites_of: Lists,
    capacity: Ints,
    centers: Ints,
    slot_of: Indices,
    step: int,
) -> int:
    """From unserved clients, gather all who compete with them. Returns the entries read."""
    n, k = len(slot_of), len(centers)
    queue, seen = np.empty(n, np.int64), np.zeros(n, np.bool_)
    work, learnt = n, 0
    for offset in range(n):
        first = (offset + step * 7919) % n
        if slot_of[first] != UNSERVED or seen[first] or learnt == _MOST_NEW_ROWS:
            continue
        row = 0
        for other in range(len(rows.weight)):
            if rows.last_violated[other] < rows.last_violated[row]:
                row = other
        values, joined = rows.by_site[row], np.zeros(k, np.bool_)
        for site in range(len(values)):
            values[site] = 0
        queue[0], seen[first] = first, True
        head, size = 0, 1
        while head < size:
            for client in queue[head:size]:
                work += sites_of.end[client] - np.int64(sites_of.start[client])
                for site in sites_of.items[sites_of.start[client] : sites_of.end[client]]:
                    values[site] += 1
            head = size
            for slot in range(k):
                site = centers[slot]
                if values[site] > 0 and not joined[slot]:
                    joined[slot] = True
                    for client in near.items[near.start[site] : near.end[site]]:
                        if slot_of[client] in (slot, UNSERVED) and not seen[client]:
                            queue[size], seen[client] = client, True
                            size += 1
        for site in range(len(values)):
            values[site] = min(values[site], capacity[site])
        rows.shortfall[row] = size
        for slot in range(k):
            rows.by_slot[row, slot] = values[centers[slot]]
            rows.shortfall[row] -= values[centers[slot]]
        rows.weight[row], rows.last_violated[row] = 1, step
        work += len(values)
        learnt += 1
    return work
