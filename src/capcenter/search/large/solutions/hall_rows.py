"""The Hall rows of the sets of clients that a maximum assignment left short, each with a weight."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.jit import vectorised
from capcenter.search.large.coarse.neighbours import Lists
from capcenter.search.large.solutions.matching import Flow

_NONE = -1


class RowParams(NamedTuple):
    """A tuple, since Numba cannot read a dataclass."""

    kept: int = 64
    at_once: int = 4  # learnt from one assignment


PARAMS = RowParams()


class HallRows(NamedTuple):
    """A row stays true as the radius falls. One of weight 0 is not in use.

    Floats hold every sum of demand exactly.
    """

    by_site: Floats  # a column for each row
    by_slot: Floats
    shortfall: Floats
    weight: Floats
    last_violated: Ints
    members: Bools  # a line for each row
    in_reach: Ints  # the members' demand near each site
    current: Bools  # whether that was counted at the present radius

    @classmethod
    def empty(cls, client_count: int, site_count: int, k: int) -> "HallRows":
        rows = PARAMS.kept
        return cls(
            by_site=np.zeros((site_count, rows)),
            by_slot=np.zeros((k, rows)),
            shortfall=np.zeros(rows),
            weight=np.zeros(rows),
            last_violated=np.zeros(rows, np.int64),
            members=np.zeros((rows, client_count), np.bool_),
            in_reach=np.zeros((rows, site_count), np.int64),
            current=np.zeros(rows, np.bool_),
        )

    def forget(self) -> None:
        for part in (self.by_site, self.by_slot, self.shortfall, self.weight, self.last_violated):
            part[:] = 0


class _SlotsInReach(NamedTuple):
    """A linked list for each client."""

    first: Ints
    following: Ints
    slot: Ints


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
    n, links = len(flow.demand), _link(near, centers, len(flow.demand))
    seen, work, learnt = np.zeros(n, np.bool_), n + 2 * len(links.slot), 0
    for offset in range(n):
        first = (offset + step * 7919) % n
        if flow.unmet[first] == 0 or seen[first] or learnt == PARAMS.at_once:
            continue
        members, need = _rivals(first, near, centers, flow, links, seen)
        row = int(rows.last_violated.argmin())
        work += _count(rows, row, members, sites_of, flow.demand)
        for site in range(len(capacity)):
            rows.by_site[site, row] = min(rows.in_reach[row, site], capacity[site])
        rows.shortfall[row] = need
        for slot in range(len(centers)):
            rows.by_slot[slot, row] = rows.by_site[centers[slot], row]
            rows.shortfall[row] -= rows.by_slot[slot, row]
        rows.weight[row], rows.last_violated[row] = 1, step
        work += 4 * len(capacity)
        learnt += 1
    return work


@vectorised
def _link(near: Lists, centers: Ints, client_count: int) -> _SlotsInReach:
    size = 0
    for site in centers:
        size += near.end[site] - np.int64(near.start[site])
    first, following = np.full(client_count, _NONE), np.empty(size, np.int64)
    slots, link = np.empty(size, np.int64), 0
    for slot, site in enumerate(centers):
        for client in near.items[near.start[site] : near.end[site]]:
            following[link], slots[link], first[client] = first[client], slot, link
            link += 1
    return _SlotsInReach(first, following, slots)


@vectorised
def _rivals(
    first: int, near: Lists, centers: Ints, flow: Flow, links: _SlotsInReach, seen: Bools
) -> tuple[Bools, int]:
    """Who is not yet `seen` and stands in this client's way, and their demand with its own."""
    members, joined = np.zeros(len(seen), np.bool_), np.zeros(len(centers), np.bool_)
    queue, head, size, need = np.empty(len(seen), np.int64), 0, 1, 0
    queue[0], seen[first] = first, True
    while head < size:
        members[queue[head]], link = True, links.first[queue[head]]
        need, head = need + flow.demand[queue[head]], head + 1
        while link != _NONE:
            slot, link = links.slot[link], links.following[link]
            if joined[slot]:
                continue
            joined[slot] = True
            for entry in range(near.start[centers[slot]], near.end[centers[slot]]):
                client = near.items[entry]
                if flow.units[entry] + flow.unmet[client] > 0 and not seen[client]:
                    queue[size], seen[client] = client, True
                    size += 1
    return members, need


@vectorised
def _count(rows: HallRows, row: int, members: Bools, sites_of: Lists, demand: Ints) -> int:
    """Fill in `in_reach` from that of the most similar row. Returns the entries read."""
    similar, fewest = _NONE, int(np.count_nonzero(members))
    for other in np.flatnonzero(rows.current):
        differences, theirs = np.int32(0), rows.members[other]
        for client in range(len(members)):
            differences += np.int32(members[client] != theirs[client])
        if differences < fewest:
            similar, fewest = int(other), int(differences)
    own, sums, work = rows.members[row], rows.in_reach[row], 4 * len(members)
    for site in range(len(sums)):
        sums[site] = 0 if similar == _NONE else rows.in_reach[similar, site]
    for client in range(len(members)):
        if members[client] != (similar != _NONE and rows.members[similar, client]):
            change = demand[client] if members[client] else -demand[client]
            work += sites_of.end[client] - np.int64(sites_of.start[client])
            for site in sites_of.items[sites_of.start[client] : sites_of.end[client]]:
                sums[site] += change
        own[client] = members[client]
    rows.current[row] = True
    return work
