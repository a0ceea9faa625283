"""A maximum flow from cells to centers, repaired after the centers or the radius change."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.jit import vectorised
from capcenter.search.large.coarse.neighbours import Lists

_NONE = -1


class Flow(NamedTuple):
    """`units` is in step with the lists' entries, and counts only at open sites."""

    demand: Ints
    unmet: Ints
    units: Ints
    first_share: Ints  # of each cell
    shares: Ints  # lines of an entry with units, its slot, and the cell's next share

    @classmethod
    def empty(cls, demand: Ints, near: Lists) -> "Flow":
        """Only the few pages of `units` and `shares` that get used take memory."""
        units, shares = (
            np.zeros(len(near.items), np.int64),
            np.empty((len(near.items), 3), np.int64),
        )
        return cls(demand, demand.copy(), units, np.empty_like(demand), shares)


@vectorised
def rematch(flow: Flow, near: Lists, capacity: Ints, centers: Ints) -> tuple[int, int]:
    """Make the flow a maximum one. Returns the demand left unmet, and the entries read.

    This is Dinic's method, run backwards from the centers with room, which needs no lists for the
    cells. Copies at one site pool their room in the first of their slots.
    """
    k = len(centers)
    room, level, queue = np.zeros(k, np.int64), np.empty(k, np.int64), np.empty(k, np.int64)
    first_slot, ends = np.empty(len(capacity), np.int64), np.empty(k, np.int64)
    for slot in range(k - 1, -1, -1):
        first_slot[centers[slot]] = slot
    for slot in range(k):
        site = centers[slot]
        room[first_slot[site]] += capacity[site]
        ends[slot] = near.end[site] if first_slot[site] == slot else near.start[site]
    unmet, work = _keep_what_fits(flow, near, centers, ends, room), len(flow.demand)
    while unmet > 0:
        reachable, read = _layer(flow, near, centers, ends, room, level, queue)
        work += read
        if not reachable:
            break
        unmet -= _augment(flow, near, centers, ends, room, level)
    return unmet, work


@vectorised
def _keep_what_fits(flow: Flow, near: Lists, centers: Ints, ends: Ints, room: Ints) -> int:
    unmet = 0
    for cell in range(len(flow.demand)):
        flow.unmet[cell] = flow.demand[cell]
        unmet += flow.demand[cell]
    for slot in range(len(centers)):
        for entry in range(np.int64(near.start[centers[slot]]), ends[slot]):
            if flow.units[entry] > 0:
                kept = min(flow.units[entry], flow.unmet[near.items[entry]], room[slot])
                flow.units[entry] = kept
                flow.unmet[near.items[entry]] -= kept
                room[slot] -= kept
                unmet -= kept
    return unmet


@vectorised
def _layer(
    flow: Flow, near: Lists, centers: Ints, ends: Ints, room: Ints, level: Ints, queue: Ints
) -> tuple[bool, int]:
    """Breadth first from the slots with room. Whether that reaches unmet demand, and the work."""
    first_share, shares = flow.first_share, flow.shares
    for cell in range(len(first_share)):
        first_share[cell] = _NONE
    size, count, work = 0, 0, 0
    for slot in range(len(centers)):
        level[slot] = _NONE
        if room[slot] > 0:
            level[slot], queue[size] = 0, slot
            size += 1
        for entry in range(np.int64(near.start[centers[slot]]), ends[slot]):
            work += 1
            if flow.units[entry] > 0:
                shares[count, 0], shares[count, 1] = entry, slot
                shares[count, 2], first_share[near.items[entry]] = (
                    first_share[near.items[entry]],
                    count,
                )
                count += 1
    head, reachable = 0, False
    while head < size:
        slot = queue[head]
        head += 1
        for entry in range(np.int64(near.start[centers[slot]]), ends[slot]):
            reachable |= flow.unmet[near.items[entry]] > 0
            share = first_share[near.items[entry]]
            while share != _NONE:
                if level[shares[share, 1]] == _NONE:
                    level[shares[share, 1]], queue[size] = level[slot] + 1, shares[share, 1]
                    size += 1
                share = shares[share, 2]
    return reachable, work


@vectorised
def _augment(flow: Flow, near: Lists, centers: Ints, ends: Ints, room: Ints, level: Ints) -> int:
    """A blocking flow: each slot on a path takes units from the next, and the last unmet ones."""
    k, units, shares, served = len(centers), flow.units, flow.shares, 0
    cursor, path, leaving = np.empty(k, np.int64), np.empty(k, np.int64), np.empty(k, np.int64)
    for slot in range(k):
        cursor[slot] = near.start[centers[slot]]
    for root in range(k):
        depth, path[0] = 0, root
        while depth >= 0 and room[root] > 0:
            slot = path[depth]
            if cursor[slot] == ends[slot]:
                level[slot] = _NONE
                depth -= 1
                continue
            cell = near.items[cursor[slot]]
            if flow.unmet[cell] > 0:
                amount = min(flow.unmet[cell], room[root])
                for step in range(depth):
                    amount = min(amount, units[leaving[step]])
                for step in range(depth):
                    units[leaving[step]] -= amount
                    units[cursor[path[step]]] += amount
                units[cursor[slot]] += amount
                flow.unmet[cell] -= amount
                room[root] -= amount
                served, depth = served + amount, 0
                continue
            share = flow.first_share[cell]
            while share != _NONE and (
                level[shares[share, 1]] != depth + 1 or units[shares[share, 0]] == 0
            ):
                share = shares[share, 2]
            if share == _NONE:
                cursor[slot] += 1
            else:
                leaving[depth], path[depth + 1] = shares[share, 0], shares[share, 1]
                depth += 1
    return served
