"""The steps of the local search: serve a waiting client, at the least cost in others.

Each center *holds* clients that fit it, and fills spare room with clients that others hold too,
so that slack is at hand wherever it is wanted. A client that only one center holds is that
center's *own*. A waiting client's penalty grows at every step, until it displaces others.
"""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Ints

# The columns of `State.clients`. OWNER is the sum of the holders, and PLACE the index in `waiting`.
DEMAND, PENALTY, HOLDERS, OWNER, PLACE = range(5)
# The columns of `State.sites`. LOSS and LOAD add up the penalties and demand of its own clients.
CAPACITY, LEAST, MOST, OPENED, LOSS, LOAD, FROZEN, NEAR = range(8)
# The entries of `State.counters`. SPARE is how many more centers may open.
WAITING, CENTERS, SPARE, STEP, RANDOM, WORK = range(6)

NONE = -1
_WORST = -(1 << 60)


class RepackingParams(NamedTuple):
    """A tuple, since Numba cannot read a dataclass."""

    sites_tried: int = 32  # closed sites, for one waiting client
    centers_tried: int = 64  # when one must close


PARAMS = RepackingParams()


class State(NamedTuple):
    site_start: Ints
    trip_client: Ints
    client_start: Ints
    client_site: Ints  # each client's sites
    held: Ints  # 0 or 1 for each trip
    clients: Ints
    sites: Ints
    waiting: Ints  # the clients that nobody holds
    centers: Ints  # the site of each center that may close
    counters: Ints
    items: Ints  # room for the trips of one site
    donors: Ints  # the same


def repack_until(state: State, work: int) -> int:
    """Step until nobody waits, or the count of work reaches this. Return how many wait."""
    counters, clients, waiting = state.counters, state.clients, state.waiting
    while counters[WAITING] and counters[WORK] < work:
        counters[STEP] += 1
        counters[WORK] += 50 + counters[WAITING]
        client = waiting[_random(counters, counters[WAITING])]
        site, donor = _best_move(state, client)
        if site != NONE:
            _move(state, client, site, donor)
        for i in range(counters[WAITING]):
            clients[waiting[i], PENALTY] += 1
    return int(counters[WAITING])


def _random(counters: Ints, below: int) -> int:
    counters[RANDOM] = counters[RANDOM] * 48271 % 2147483647
    return int(counters[RANDOM] * below >> 31)


def _best_move(state: State, client: int) -> tuple[int, int]:
    """The site that is to take the client, and the site that gives it a center.

    The donor is the site itself if it only repacks, and NONE if it takes a spare center.
    """
    clients, sites, counters = state.clients, state.sites, state.counters
    trip_client, items, donors = state.trip_client, state.items, state.donors
    first, step = state.client_start[client], counters[STEP]
    choices = state.client_start[client + 1] - first
    idlest = NONE if counters[SPARE] else _idlest(state, NONE)
    best, best_site, best_donor, ties = _WORST, NONE, NONE, 0
    offset = _random(counters, choices)
    for choice in range(choices):
        site = state.client_site[first + (offset + choice) % choices]
        opened = sites[site, OPENED]
        if not opened and choice >= PARAMS.sites_tried:
            continue
        start, stop = state.site_start[site], state.site_start[site + 1]
        counters[WORK] += 10 + stop - start
        donors[0], donors[1], donor_count, worth, count = site, idlest, 2, 0, 0
        for trip in range(start, stop):
            other = trip_client[trip]
            if clients[other, HOLDERS] > 1:
                continue
            owner = clients[other, OWNER]
            if not clients[other, HOLDERS] or owner == site:
                worth += clients[other, PENALTY]
                items[count] = trip
                count += 1
            elif sites[owner, OPENED] == 1 and not sites[owner, LEAST]:
                if not sites[owner, NEAR] and owner != idlest:
                    donors[donor_count] = owner
                    donor_count += 1
                sites[owner, NEAR] += clients[other, PENALTY]
        grown = max(opened + 1, -(-clients[client, DEMAND] // sites[site, CAPACITY]))
        may_grow = grown <= sites[site, MOST] and sites[site, FROZEN] < step
        for i in range(donor_count):
            donor, copies, gain = donors[i], grown, worth - sites[site, LOSS]
            if i == 0:
                copies = opened
            elif donor == NONE:
                gain -= 1
                copies = grown if may_grow and counters[SPARE] else 0
            else:
                gain += sites[donor, NEAR] - _loss(sites, donor) * (grown - opened)
                sites[donor, NEAR] = 0
                if not may_grow or donor == site or sites[donor, FROZEN] >= step:
                    continue
            room = copies * sites[site, CAPACITY]
            if gain < best or room < clients[client, DEMAND]:
                continue
            size = count
            if i and donor != NONE and sites[donor, OPENED] == 1:
                counters[WORK] += stop - start
                for trip in range(start, stop):
                    other = trip_client[trip]
                    if clients[other, HOLDERS] == 1 and clients[other, OWNER] == donor:
                        items[len(items) // 2 + size - count] = trip
                        size += 1
            gain -= _trial(state, count, size - count, client, room)
            ties = 1 if gain > best else ties + (gain == best)
            if gain >= best and _random(counters, ties) == 0:
                best, best_site, best_donor = gain, site, donor
    return best_site, best_donor


def _loss(sites: Ints, site: int) -> int:
    """About what closing one of the site's centers costs."""
    if sites[site, OPENED] == 1:
        return int(sites[site, LOSS])
    over = sites[site, LOAD] - (sites[site, OPENED] - 1) * sites[site, CAPACITY]
    return int(sites[site, LOSS] * (over / sites[site, LOAD])) + 1 if over > 0 else 0


def _idlest(state: State, but: int) -> int:
    """The site where closing a center costs least, among some. A frozen one is the last resort."""
    sites, counters = state.sites, state.counters
    count, best, least = counters[CENTERS], NONE, -_WORST
    offset = _random(counters, count)
    for i in range(count):
        if i >= PARAMS.centers_tried and best != NONE:
            break
        site = state.centers[offset + i - (count if offset + i >= count else 0)]
        loss = _loss(sites, site) + (-_WORST // 2 if sites[site, FROZEN] >= counters[STEP] else 0)
        if loss < least and site != but:
            best, least = site, loss
    counters[WORK] += min(count, PARAMS.centers_tried)
    return best


def _trial(state: State, count: int, more: int, client: int, room: int) -> int:
    """What must be turned away of the first `count` items and `more` from the middle."""
    items = state.items
    middle = len(items) // 2
    for i in range(count):
        items[middle + more + i] = items[i]
    return _turn_away(state, items[middle : middle + more + count], client, room)[1]


def _turn_away(state: State, items: Ints, client: int, room: int) -> tuple[int, int]:
    """Move trips of little penalty to the end until the rest fit, but never the client's.

    Return how many stay, and the penalty of the others.
    """
    clients, trip_client, counters = state.clients, state.trip_client, state.counters
    count, over, lost, safe = len(items), -room, 0, 0
    for i in range(count):
        over += clients[trip_client[items[i]], DEMAND]
        if trip_client[items[i]] == client:
            items[i], items[0] = items[0], items[i]
            safe = 1
    counters[WORK] += count
    # Of many items, first those go that have less penalty for each unit than a random one.
    for _ in range(40):
        if over <= 0 or count - safe <= 24:
            break
        pivot = trip_client[items[safe + _random(counters, count - safe)]]
        rate = clients[pivot, PENALTY] / clients[pivot, DEMAND]
        cut, freed, penalty = count, 0, 0
        for i in range(count - 1, safe - 1, -1):
            other = trip_client[items[i]]
            lead = clients[other, PENALTY] / clients[other, DEMAND] - rate
            if lead < 0 or (lead == 0 and other <= pivot):
                cut -= 1
                items[i], items[cut] = items[cut], items[i]
                freed += clients[other, DEMAND]
                penalty += clients[other, PENALTY]
        counters[WORK] += 2 * (count - safe)
        if freed <= over:
            count, over, lost = cut, over - freed, lost + penalty
        else:
            safe = cut
    while over > 0:
        cheapest, least = safe, np.inf
        for i in range(safe, count):
            other = trip_client[items[i]]
            rate = clients[other, PENALTY] / min(clients[other, DEMAND], over)
            if rate < least:
                cheapest, least = i, rate
        counters[WORK] += 2 * (count - safe)
        count -= 1
        items[cheapest], items[count] = items[count], items[cheapest]
        over -= clients[trip_client[items[count]], DEMAND]
        lost += clients[trip_client[items[count]], PENALTY]
    return count, lost


def _move(state: State, client: int, site: int, donor: int) -> None:
    sites, counters, centers = state.sites, state.counters, state.centers
    if donor != site:
        grown = max(
            sites[site, OPENED] + 1, -(-state.clients[client, DEMAND] // sites[site, CAPACITY])
        )
        while sites[site, OPENED] < grown:
            if not counters[SPARE]:
                _close(state, _idlest(state, site) if donor == NONE else donor)
                donor = NONE
            centers[counters[CENTERS]] = site
            counters[CENTERS] += 1
            counters[SPARE] -= 1
            sites[site, OPENED] += 1
        sites[site, FROZEN] = counters[STEP] + 1 + _random(counters, 2)
    _repack(state, site, client)


def _close(state: State, site: int) -> None:
    sites, counters, centers = state.sites, state.counters, state.centers
    place = 0
    while centers[place] != site:
        place += 1
    counters[WORK] += place // 4
    counters[CENTERS] -= 1
    counters[SPARE] += 1
    centers[place] = centers[counters[CENTERS]]
    sites[site, OPENED] -= 1
    sites[site, FROZEN] = counters[STEP] + 1 + _random(counters, 2)
    _repack(state, site, NONE)


def _repack(state: State, site: int, client: int) -> None:
    """Let the site take the client, the best of the others that need it, and then any that fit."""
    clients, trip_client, held, items = state.clients, state.trip_client, state.held, state.items
    start, stop, count = state.site_start[site], state.site_start[site + 1], 0
    for trip in range(start, stop):
        if held[trip]:
            _flip(state, site, trip)
        if not clients[trip_client[trip], HOLDERS]:
            items[count] = trip
            count += 1
    state.counters[WORK] += 6 * (stop - start)
    room = state.sites[site, OPENED] * state.sites[site, CAPACITY]
    if not room:
        return
    for i in range(_turn_away(state, items[:count], client, room)[0]):
        _flip(state, site, items[i])
        room -= clients[trip_client[items[i]], DEMAND]
    offset = _random(state.counters, stop - start)
    for turn in range(3):
        most_holders = turn if turn < 2 else len(held)
        for i in range(start + offset, stop + offset):
            trip = i if i < stop else i - stop + start
            other = trip_client[trip]
            fits = not held[trip] and clients[other, DEMAND] <= room
            if fits and clients[other, HOLDERS] <= most_holders:
                _flip(state, site, trip)
                room -= clients[other, DEMAND]


def _flip(state: State, site: int, trip: int) -> None:
    """Hold the trip's client, or let go of it."""
    clients, sites, waiting, counters = state.clients, state.sites, state.waiting, state.counters
    client, sign = state.trip_client[trip], 1 - 2 * state.held[trip]
    state.held[trip] += sign
    if clients[client, HOLDERS] == 1:
        sites[clients[client, OWNER], LOSS] -= clients[client, PENALTY]
        sites[clients[client, OWNER], LOAD] -= clients[client, DEMAND]
    elif not clients[client, HOLDERS]:
        counters[WAITING] -= 1
        last = waiting[counters[WAITING]]
        waiting[clients[client, PLACE]], clients[last, PLACE] = last, clients[client, PLACE]
    clients[client, HOLDERS] += sign
    clients[client, OWNER] += sign * site
    if clients[client, HOLDERS] == 1:
        sites[clients[client, OWNER], LOSS] += clients[client, PENALTY]
        sites[clients[client, OWNER], LOAD] += clients[client, DEMAND]
    elif not clients[client, HOLDERS]:
        waiting[counters[WAITING]], clients[client, PLACE] = client, counters[WAITING]
        counters[WAITING] += 1
