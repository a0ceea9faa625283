"""The chains of `least_total`, compiled, for many clients at a few hundred centers.

For each pair of centers, a short list holds the clients who could move between them most cheaply.
So a center's clients are read again only when one of its lists runs out.
"""

from math import inf
from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.model.jit import compiled
from capcenter.search.assignment.trips import Trips

_LISTED = 28
_END = -1


class _Network(NamedTuple):
    starts: Ints
    client: Ints
    center: Ints
    length: Floats
    units: Ints


class _Moves(NamedTuple):
    """By pair of centers. Every move with a detour below `limit` is listed, cheapest first."""

    listed: Ints
    limit: Floats
    cheapest: Floats
    detours: Floats
    trips: Ints  # off which, and onto which
    first_used: Ints  # a chain through each center's trips that have had units
    next_used: Ints  # a trip outside the chain points to itself


def relieve_all(trips: Trips, units: Ints, tolls: Floats, taken: Ints, surplus: Ints) -> None:
    """Move units until no center has a surplus. The arguments are those of `_MinCostFlow`."""
    k, network = (
        len(trips.room),
        _Network(trips.starts(), trips.client, trips.center, trips.length, units),
    )
    limit, cheapest = np.full((2, k, k), inf)
    lists = np.empty((k, k, _LISTED + 1)), np.empty((k, k, _LISTED + 1, 2), np.int64)
    moves = _Moves(
        np.zeros((k, k), np.int64), limit, cheapest, *lists, np.full(k, _END), np.arange(len(units))
    )
    _enlist(network, moves, np.flatnonzero(units))
    path, steps = np.empty(k + 1, np.int64), np.empty((k, 2), np.int64)
    for start in range(k + 1):
        while surplus[start] > 0:
            checkpoint()
            size = _cheapest_chain(cheapest, trips.room, tolls, taken, surplus, start, path)
            require(size > 0, "Lemma 30", "the centers can serve everyone within the radius")
            _push(network, moves, trips.room, taken, surplus, path[:size], steps)


@compiled
def _enlist(network: _Network, moves: _Moves, used: Ints) -> None:
    """List the moves off these trips, which have just got units."""
    for off in used:
        here, client = network.center[off], network.client[off]
        if moves.next_used[off] == off:
            moves.next_used[off], moves.first_used[here] = moves.first_used[here], off
        for onto in range(network.starts[client], network.starts[client + 1]):
            there, detour = network.center[onto], network.length[onto] - network.length[off]
            if detour >= moves.limit[here, there] or there == here:
                continue
            place = moves.listed[here, there]
            while place > 0 and moves.detours[here, there, place - 1] > detour:
                moves.detours[here, there, place] = moves.detours[here, there, place - 1]
                moves.trips[here, there, place, 0] = moves.trips[here, there, place - 1, 0]
                moves.trips[here, there, place, 1] = moves.trips[here, there, place - 1, 1]
                place -= 1
            moves.detours[here, there, place] = detour
            moves.trips[here, there, place, 0], moves.trips[here, there, place, 1] = off, onto
            moves.cheapest[here, there] = moves.detours[here, there, 0]
            if moves.listed[here, there] == _LISTED:
                moves.limit[here, there] = moves.detours[here, there, _LISTED]
            else:
                moves.listed[here, there] += 1


@compiled
def _delist(network: _Network, moves: _Moves, off: int) -> bool:
    """Drop the moves off a trip that has no units left. True if a list has run out."""
    here, client, run_out = network.center[off], network.client[off], False
    for onto in range(network.starts[client], network.starts[client + 1]):
        there, kept = network.center[onto], 0
        if network.length[onto] - network.length[off] > moves.limit[here, there]:
            continue
        for place in range(moves.listed[here, there]):
            if moves.trips[here, there, place, 0] != off:
                moves.detours[here, there, kept] = moves.detours[here, there, place]
                moves.trips[here, there, kept, 0] = moves.trips[here, there, place, 0]
                moves.trips[here, there, kept, 1] = moves.trips[here, there, place, 1]
                kept += 1
        moves.listed[here, there] = kept
        moves.cheapest[here, there] = moves.detours[here, there, 0] if kept else inf
        run_out |= kept == 0 and moves.limit[here, there] < inf
    return run_out


@compiled
def _relist(network: _Network, moves: _Moves, here: int) -> None:
    for there in range(len(moves.listed)):
        moves.listed[here, there], moves.limit[here, there] = 0, inf
        moves.cheapest[here, there] = inf
    used, size = np.empty(len(network.starts), np.int64), 0
    while moves.first_used[here] != _END:
        trip = moves.first_used[here]
        moves.first_used[here], moves.next_used[trip] = moves.next_used[trip], trip
        used[size] = trip
        size += network.units[trip] > 0
    _enlist(network, moves, used[:size])


@compiled
def _cheapest_chain(
    detours: Floats, room: Ints, tolls: Floats, taken: Ints, surplus: Ints, start: int, path: Ints
) -> int:
    """Dijkstra's search to the nearest node that is short. `path` leads back from there."""
    last = len(room)
    best, before = np.full(last + 1, inf), np.empty(last + 1, np.int64)
    settled, here = np.zeros(last + 1, np.bool_), start
    best[start] = 0.0
    while surplus[here] >= 0:
        settled[here] = True
        base, nearest, least = best[here] - tolls[here], _END, inf
        for there in range(last + 1):
            if settled[there]:
                continue
            if here == last:
                detour = 0.0 if taken[there] > 0 else inf
            elif there == last:
                detour = 0.0 if taken[here] < room[here] else inf
            else:
                detour = detours[here, there]
            if base + detour + tolls[there] < best[there]:
                best[there], before[there] = base + detour + tolls[there], here
            if best[there] < least or (best[there] == least < inf and surplus[there] < 0):
                nearest, least = there, best[there]
        if nearest == _END:
            return 0
        here = nearest
    for node in range(last + 1):
        if settled[node]:
            tolls[node] += best[here] - best[node]
    size, path[0] = 1, here
    while path[size - 1] != start:
        path[size] = before[path[size - 1]]
        size += 1
    return size


@compiled
def _push(
    network: _Network,
    moves: _Moves,
    room: Ints,
    taken: Ints,
    surplus: Ints,
    path: Ints,
    steps: Ints,
) -> None:
    last, units, count = len(room), network.units, 0
    amount = min(surplus[path[-1]], -surplus[path[0]])
    for i in range(len(path) - 1):
        there, here = path[i], path[i + 1]
        if there == last:
            amount = min(amount, room[here] - taken[here])
        elif here == last:
            amount = min(amount, taken[there])
        else:
            steps[count, 0], steps[count, 1] = (
                moves.trips[here, there, 0, 0],
                moves.trips[here, there, 0, 1],
            )
            amount, count = min(amount, units[steps[count, 0]]), count + 1
    for i in range(len(path) - 1):
        if path[i] == last:
            taken[path[i + 1]] += amount
        elif path[i + 1] == last:
            taken[path[i]] -= amount
    for i in range(count):
        off, onto = steps[i, 0], steps[i, 1]
        units[off] -= amount
        if units[off] == 0 and _delist(network, moves, off):
            _relist(network, moves, network.center[off])
        units[onto] += amount
        if units[onto] == amount:
            _enlist(network, moves, np.full(1, onto))
    surplus[path[-1]] -= amount
    surplus[path[0]] += amount
