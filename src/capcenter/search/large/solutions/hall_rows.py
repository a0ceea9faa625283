"""The Hall rows of the sets of clients that a maximum assignment left short, each with a weight."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.jit import vectorised
from capcenter.search.large.coarse.neighbours import Lists
from capcenter.search.large.solutions.matching import Flow

_MOST_NEW_ROWS = 4


class HallRows(NamedTuple):
    """A row stays true as the radius falls. One of weight 0 is not in use."""

    by_site: Ints
    by_slot: Ints
    shortfall: Ints
    weight: Ints
    last_violated: Ints

    @classmethod
    def empty(cls, most: int, site_count: int, k: int) -> "HallRows":
        tables = np.zeros((most, site_count), np.int64), np.zeros((most, k), np.int64)
        return cls(*tables, *(np.zeros(most, np.int64) for _ in range(3)))


@vectorised
def learn_rows(
    rows: HallRows,
    near: Lists,
    sites_of: Lists,
    capacity: Ints,
    centers: Ints,
    flow: Flow,
    step: int,
) -> int:
    """From unserved clients, gather all who compete with them. Returns the entries read."""
    n, k = len(flow.demand), len(centers)
    queue, seen = np.empty(n, np.int64), np.zeros(n, np.bool_)
    work, learnt = n, 0
    for offset in range(n):
        first = (offset + step * 7919) % n
        if flow.unmet[first] == 0 or seen[first] or learnt == _MOST_NEW_ROWS:
            continue
        row = 0
        for other in range(len(rows.weight)):
            if rows.last_violated[other] < rows.last_violated[row]:
                row = other
        values, joined = rows.by_site[row], np.zeros(k, np.bool_)
        for site in range(len(values)):
            values[site] = 0
        queue[0], seen[first] = first, True
        head, size, need = 0, 1, 0
        while head < size:
            for client in queue[head:size]:
                work += sites_of.end[client] - np.int64(sites_of.start[client])
                demand = flow.demand[client]
                need += demand
                for site in sites_of.items[sites_of.start[client] : sites_of.end[client]]:
                    values[site] += demand
            head = size
            for slot in range(k):
                site = centers[slot]
                if values[site] > 0 and not joined[slot]:
                    joined[slot] = True
                    for entry in range(near.start[site], near.end[site]):
                        client = near.items[entry]
                        if flow.units[entry] + flow.unmet[client] > 0 and not seen[client]:
                            queue[size], seen[client] = client, True
                            size += 1
        for site in range(len(values)):
            values[site] = min(values[site], capacity[site])
        rows.shortfall[row] = need
        for slot in range(k):
            rows.by_slot[row, slot] = values[centers[slot]]
            rows.shortfall[row] -= values[centers[slot]]
        rows.weight[row], rows.last_violated[row] = 1, step
        work += len(values)
        learnt += 1
    return work
