"""The swap search of `search.exact.swaps`, compiled, on lists. A client here is a cell."""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.jit import plain, vectorised
from capcenter.search.large.coarse.neighbours import Lists
from capcenter.search.large.solutions.cover import Cover, shift_cover
from capcenter.search.large.solutions.hall_rows import HallRows, learn_rows
from capcenter.search.large.solutions.matching import Flow, rematch

_DEAREST = 1e18


class CandidateParams(NamedTuple):
    """A tuple, since Numba cannot read a dataclass."""

    most: int = 64  # sites that are rated for one swap
    nearby: int = 16  # sites beside each center that a row looks at, and half as many at random
    tenure: int = 3  # a site that has closed stays closed for up to so many swaps


PARAMS = CandidateParams()


class Centers(NamedTuple):
    """The open sites, each in a slot, and what the search may do next."""

    sites: Ints
    capacity: Ints
    free: Ints  # copies not open
    banned_until: Ints
    counters: Ints  # the step, and the state of the random numbers
    per_unit: float  # what a unit of demand counts for in a row, where a cell counts for 1


@vectorised
def search(
    centers: Centers,
    cover: Cover,
    rows: HallRows,
    flow: Flow,
    near: Lists,
    sites_of: Lists,
    budget: int,
) -> tuple[bool, int]:
    """Swap until everyone is served, or about `budget` entries have been read. Returns both."""
    k, counters = len(centers.sites), centers.counters
    violated, candidates = np.empty(len(rows.weight), np.int64), np.empty(PARAMS.most, np.int64)
    work = 0
    while work < budget:
        counters[0] += 1
        step, lonely, short = counters[0], cover.size[0], 0
        for row in range(len(violated)):
            if rows.shortfall[row] > 0:
                violated[short], rows.last_violated[row] = row, step
                rows.weight[row] += 1
                short += 1
        if lonely + short == 0:
            unserved, read = rematch(flow, near, centers.capacity, centers.sites)
            work += 4 * read
            if unserved == 0:
                return True, work
            work += learn_rows(rows, near, sites_of, centers.capacity, centers.sites, flow, step)
            continue
        for client in cover.uncovered[:lonely]:
            cover.weight[client] += 1
        cover.weight_by_tag[k] += lonely
        choice = _random(counters, lonely + short)
        if choice < lonely:
            size = _around_client(centers, sites_of, cover.uncovered[choice], candidates)
        else:
            size = _along_row(centers, rows, near, sites_of, violated[choice - lonely], candidates)
        opened, slot, read = _best_swap(centers, cover, rows, near, candidates[:size])
        work += 500 + lonely + read
        if slot < 0:
            continue
        closed = centers.sites[slot]
        shift_cover(cover, near, closed, slot, plain(-1))
        shift_cover(cover, near, opened, slot, plain(1))
        for row in range(len(violated)):
            rows.shortfall[row] += rows.by_slot[slot, row] - rows.by_site[opened, row]
            rows.by_slot[slot, row] = rows.by_site[opened, row]
        centers.sites[slot] = opened
        centers.free[closed] += 1
        centers.free[opened] -= 1
        centers.banned_until[closed] = step + 1 + _random(counters, plain(PARAMS.tenure))
        centers.banned_until[opened] = step + 1
    return False, work


@vectorised
def _random(counters: Ints, below: int) -> int:
    counters[1] = counters[1] * 48271 % 2147483647
    return int(counters[1] * below // 2147483647)


@vectorised
def _propose(centers: Centers, site: int, candidates: Ints, seen: int) -> int:
    """Keep a fair sample of the sites that may open. Returns how many have been seen."""
    if centers.free[site] == 0 or centers.banned_until[site] >= centers.counters[0]:
        return seen
    place = seen if seen < len(candidates) else _random(centers.counters, seen + 1)
    if place < len(candidates):
        candidates[place] = site
    return seen + 1


@vectorised
def _around_client(centers: Centers, sites_of: Lists, client: int, candidates: Ints) -> int:
    seen = plain(0)
    for site in sites_of.items[sites_of.start[client] : sites_of.end[client]]:
        seen = _propose(centers, plain(site), candidates, seen)
    return min(seen, len(candidates))


@vectorised
def _along_row(
    centers: Centers, rows: HallRows, near: Lists, sites_of: Lists, row: int, candidates: Ints
) -> int:
    """Sites worth more to the row than a center beside them, and a few from anywhere in it."""
    values, seen = rows.by_site[:, row], plain(0)
    for site in centers.sites:
        if near.start[site] == near.end[site]:
            continue
        beside = near.items[near.start[site]]
        first, count = (
            sites_of.start[beside],
            sites_of.end[beside] - plain(sites_of.start[beside]),
        )
        for rank in range(min(count, PARAMS.nearby + PARAMS.nearby // 2)):
            other = sites_of.items[
                first + (rank if rank < PARAMS.nearby else _random(centers.counters, count))
            ]
            if values[other] > values[site]:
                seen = _propose(centers, plain(other), candidates, seen)
    wanted = seen + 4 + seen // 4
    start = _random(centers.counters, plain(len(values)))
    for offset in range(len(values)):
        other = (start + offset * 1_000_003) % len(values)
        if values[other] > 0:
            seen = _propose(centers, other, candidates, seen)
            if seen == wanted:
                break
    return min(seen, len(candidates))


@vectorised
def _penalty(shortfall: float, per_unit: float) -> float:
    """The least shortfall counts as much as an uncovered cell, so that it cannot linger."""
    return 1 + (shortfall - 1) * per_unit if shortfall > 0 else 0.0


@vectorised
def _rows_after(rows: HallRows, lost: Floats, won: Floats, per_unit: float) -> float:
    """The weighted penalties, once each row has lost and won so much."""
    total = 0.0
    for row in range(len(won)):
        total += rows.weight[row] * _penalty(rows.shortfall[row] + lost[row] - won[row], per_unit)
    return total


@vectorised
def _best_swap(
    centers: Centers, cover: Cover, rows: HallRows, near: Lists, candidates: Ints
) -> tuple[int, int, int]:
    """The site to open and the slot to give it (−1 if there is none), and the entries read.

    `relief[slot]` is what a candidate wins back of the clients that the slot covers alone, and
    `relief[k]` what it gains in any case. The rows are summed only if a swap may be the best.
    """
    k, per_unit, width = len(centers.sites), centers.per_unit, len(rows.weight)
    nothing, most_won = np.zeros(width), np.zeros(width)
    for site in candidates:
        for row in range(width):
            most_won[row] = max(most_won[row], rows.by_site[site, row])
    floors, loss = np.empty(k), cover.weight_by_tag[:k].astype(np.float64)
    for slot in range(k):
        floors[slot] = _rows_after(rows, rows.by_slot[slot], most_won, per_unit)
        if centers.banned_until[centers.sites[slot]] >= centers.counters[0]:
            loss[slot] = 2 * _DEAREST
    relief, work = np.zeros(k + 2, np.int64), k * (len(candidates) + width // 4)
    best, best_site, best_slot, ties = _DEAREST, -1, -1, 0
    for site in candidates:
        work += near.end[site] - plain(near.start[site]) + width
        for client in near.items[near.start[site] : near.end[site]]:
            relief[cover.tag[client]] += cover.weight[client]
        won = rows.by_site[site]
        floor = _rows_after(rows, nothing, won, per_unit)
        for slot in range(k):
            cost, relief[slot] = loss[slot] - relief[slot] - relief[k], 0
            if cost + max(floor, floors[slot]) >= best + 1 or centers.sites[slot] == site:
                continue
            cost += np.floor(_rows_after(rows, rows.by_slot[slot], won, per_unit))
            work += width // 4
            if cost <= best:
                ties = ties + 1 if cost == best else 1
                if _random(centers.counters, ties) == 0:
                    best, best_site, best_slot = cost, site, slot
        relief[k] = relief[k + 1] = 0
    return best_site, best_slot, work
