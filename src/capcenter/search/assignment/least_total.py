"""The assignment of least total distance: successive shortest paths between the centers.

Each center has a toll, and each client takes its cheapest trip, toll included. The assignment is
optimal when no center is over its room and only full centers charge. Until then, clients move
along a cheapest chain of centers, and the tolls follow.
"""

from heapq import heappop, heappush
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.model.record import record
from capcenter.relaxation.problem import Problem
from capcenter.search.assignment.trips import Trips
from capcenter.search.solution import Solution, totals


@record()
class LeastTotalParams:
    many_trips: int = 30_000  # compiled chains pay off past so many,
    many_moves: int = 500  # with so many clients to move
    few_centers: int = 1200  # they need a table of all pairs of centers
    sampled_trips: int = 200_000  # from which the tolls are guessed
    guesses: int = 200  # at most
    first_step: float = 0.02  # of a toll, as a part of the radius


PARAMS = LeastTotalParams()


def least_total(problem: Problem, solution: Solution) -> Solution:
    """The same centers and radius, with the least total distance."""
    trips = Trips.of(problem, solution.centers, solution.radius)
    units = cheapest_flow(trips)
    used = np.flatnonzero(units)
    shares = trips.client[used], trips.sites[trips.center[used]], units[used]
    return Solution.of_shares(problem, solution.centers, *shares)


def cheapest_flow(trips: Trips) -> Ints:
    """The units on each trip. The trips must be able to serve all demand."""
    flow = _MinCostFlow(trips, _guess_tolls(_sample(trips)))
    moves = sum(map(abs, flow.surplus)) * len(trips.demand) / int(trips.demand.sum())
    if (
        len(trips.length) > PARAMS.many_trips
        and moves > PARAMS.many_moves
        and len(trips.room) <= PARAMS.few_centers
    ):
        from capcenter.search.assignment.chain_kernel import relieve_all

        tolls, taken, surplus = np.array(flow.tolls), np.array(flow.taken), np.array(flow.surplus)
        relieve_all(trips, flow.units, tolls, taken, surplus)
        return flow.units
    for center in range(len(flow.surplus)):
        while flow.surplus[center] > 0:
            checkpoint()
            flow.relieve(center)
    return flow.units


def _cheapest(trips: Trips, starts: Ints, tolls: Floats) -> Ints:
    """Each client's cheapest trip. Ties are spread over the centers."""
    cost = trips.length + tolls[trips.center]
    tied = np.flatnonzero(cost == np.minimum.reduceat(cost, starts[:-1])[trips.client])
    first = np.searchsorted(tied, starts)
    return np.asarray(tied[first[:-1] + np.arange(len(trips.demand)) % np.diff(first)])


def _sample(trips: Trips) -> Trips:
    """Every so many clients, standing for all the demand. Tolls are guessed from them."""
    stride = len(trips.length) // PARAMS.sampled_trips
    if stride < 2 or len(trips.room) > PARAMS.few_centers or len(trips.demand) < stride:
        return trips
    kept, demand = trips.client % stride == 0, trips.demand[::stride]
    room = np.ceil(trips.room * (demand.sum() / trips.demand.sum())).astype(np.int64)
    lists = trips.client[kept] // stride, trips.center[kept], trips.length[kept]
    return Trips(trips.sites, room, demand, *lists)


def _guess_tolls(trips: Trips) -> Floats:
    """Tolls that leave few clients to move. Any others would lead to the same total."""
    starts, size = trips.starts(), len(trips.sites)
    best = tolls = np.zeros(size)
    least, trend = inf, np.zeros(size)
    step = np.full(size, trips.length.max() * PARAMS.first_step)
    for attempt in range(PARAMS.guesses):
        checkpoint()
        loads = totals(trips.center[_cheapest(trips, starts, tolls)], trips.demand, size)
        over = np.where(tolls > 0, loads - trips.room, np.maximum(loads - trips.room, 0))
        if (wrong := np.abs(over).sum() / trips.demand.mean()) < least:
            best, least = tolls, wrong
        # One round here costs about as much as moving this many clients.
        if least < (attempt + 10) * (1 + len(trips.length) / 100_000):
            break
        step *= np.where(over * trend > 0, 1.2, np.where(over * trend < 0, 0.5, 1.0))
        step = np.minimum(step, trips.length.max())
        trend = np.sign(over)
        tolls = np.maximum(tolls + step * trend, 0)
    return best


class _Moves(NamedTuple):
    """The cheapest ways to move a unit from one center: off a trip, and onto another."""

    off: Ints
    onto: Ints
    detour_to: dict[int, float]


class _MinCostFlow:
    """A flow from the centers to a last node, which takes up to `room` from each at no cost."""

    def __init__(self, trips: Trips, tolls: Floats) -> None:
        self.trips, self.starts = trips, trips.starts()
        first = _cheapest(trips, self.starts, tolls)
        self.units = np.zeros(len(trips.length), dtype=np.int64)
        self.units[first] = trips.demand
        self.last = len(trips.sites)
        chosen = trips.center[first]
        loads = totals(chosen, trips.demand, self.last)
        taken = np.where(tolls > 0, trips.room, np.minimum(loads, trips.room))
        self.tolls: list[float] = [*tolls.tolist(), 0.0]
        self.room: list[int] = trips.room.tolist()
        self.taken: list[int] = taken.tolist()
        self.surplus: list[int] = [*(loads - taken).tolist(), sum(self.taken) - int(loads.sum())]
        ends = np.bincount(chosen, minlength=self.last).cumsum()
        self.used = np.split(first[np.argsort(chosen, kind="stable")], ends[:-1])  # by center
        self._moves: dict[int, _Moves] = {}

    def relieve(self, start: int) -> None:
        path = self._cheapest_chain(start)
        amount, steps = min(self.surplus[start], -self.surplus[path[-1]]), []
        for here, there in pairwise(path):
            if there == self.last:
                amount = min(amount, self.room[here] - self.taken[here])
            elif here == self.last:
                amount = min(amount, self.taken[there])
            else:
                off, onto, _ = self._moves[here]
                chosen = self.trips.center[onto] == there
                amount = min(amount, int(self.units[off[chosen]].sum()))
                steps.append((here, there, off[chosen], onto[chosen], self.units[off[chosen]]))
        for here, there in pairwise(path):
            if there == self.last:
                self.taken[here] += amount
            elif here == self.last:
                self.taken[there] -= amount
        for here, there, off, onto, held in steps:
            moved = np.diff(np.minimum(held.cumsum(), amount), prepend=0)
            fresh = onto[(moved > 0) & (self.units[onto] == 0)]
            self.units[off] -= moved
            self.units[onto] += moved
            self.used[here] = self.used[here][self.units[self.used[here]] > 0]
            self.used[there] = np.concatenate([self.used[there], fresh])
            self._moves.pop(here, None)
            self._moves.pop(there, None)
        self.surplus[start] -= amount
        self.surplus[path[-1]] += amount

    def _cheapest_chain(self, start: int) -> list[int]:
        """Dijkstra's search to the nearest node that is short. It updates the tolls."""
        tolls, settled = self.tolls, dict[int, float]()
        best, before = {start: 0.0}, dict[int, int]()
        # Among equals, a node that is short comes first.
        queue = [(0.0, 1, start)]
        while True:
            require(bool(queue), "Lemma 30", "the centers can serve everyone within the radius")
            cost, _, here = heappop(queue)
            if here in settled:
                continue
            if self.surplus[here] < 0:
                break
            settled[here] = cost
            base = cost - tolls[here]
            for there, detour in self._arcs(here).items():
                reached = base + detour + tolls[there]
                if reached < best.get(there, inf) and there not in settled:
                    best[there], before[there] = reached, here
                    heappush(queue, (reached, self.surplus[there] >= 0, there))
        for node, reached in settled.items():
            tolls[node] += cost - reached
        path = [here]
        while path[-1] != start:
            path.append(before[path[-1]])
        return path[::-1]

    def _arcs(self, here: int) -> dict[int, float]:
        """The least extra distance of moving one client from here to each other center."""
        if here == self.last:
            return {center: 0.0 for center, taken in enumerate(self.taken) if taken}
        if here not in self._moves:
            self._moves[here] = self._cheapest_moves(self.used[here])
        arcs = self._moves[here].detour_to
        return {**arcs, self.last: 0.0} if self.taken[here] < self.room[here] else arcs

    def _cheapest_moves(self, used: Ints) -> _Moves:
        trips, members = self.trips, self.trips.client[used]
        first, counts = self.starts[members], self.starts[members + 1] - self.starts[members]
        onto = np.arange(counts.sum()) + np.repeat(first - counts.cumsum() + counts, counts)
        off, centers = np.repeat(used, counts), trips.center[onto]
        detours = trips.length[onto] - np.repeat(trips.length[used], counts)
        least = np.full(self.last, inf)
        np.minimum.at(least, centers, detours)
        others, best = np.flatnonzero(least < inf), np.flatnonzero(detours == least[centers])
        detour_to = dict(zip(others.tolist(), least[others].tolist(), strict=True))
        return _Moves(off[best], onto[best], detour_to)
