"""The assignment of least total distance: successive shortest paths between the centers.

Each center has a toll, and each client takes its cheapest trip, toll included. The assignment is
optimal when no center is over its room and only full centers charge. Until then, clients move
along a cheapest chain of centers, and the tolls follow.
"""

from heapq import heappop, heappush
from itertools import pairwise
from math import inf

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.relaxation.problem import Problem
from capcenter.search.options import Options
from capcenter.search.solution import Solution


def least_total(problem: Problem, solution: Solution) -> Solution:
    """The same centers and radius, with the least total distance."""
    options = Options.of(problem, solution.centers, solution.radius)
    market = _Market(options, _guess_tolls(options))
    for center in range(len(market.surplus)):
        while market.surplus[center] > 0:
            checkpoint()
            market.relieve(center)
    return Solution.of(problem, solution.centers, options.sites[options.center[market.trip]])


def _cheapest(options: Options, starts: Ints, tolls: Floats) -> Ints:
    """Each client's cheapest trip. Ties are spread over the centers."""
    cost = options.length + tolls[options.center]
    tied = np.flatnonzero(cost == np.minimum.reduceat(cost, starts[:-1])[options.client])
    first = np.searchsorted(tied, starts)
    return np.asarray(tied[first[:-1] + np.arange(options.client_count) % np.diff(first)])


def _guess_tolls(options: Options) -> Floats:
    """Tolls that leave few clients to move. Any others would lead to the same total."""
    starts, size = options.starts(), len(options.sites)
    best = tolls = np.zeros(size)
    least, trend = inf, np.zeros(size)
    step = np.full(size, options.length.max() / 50)
    for attempt in range(200):
        checkpoint()
        loads = np.bincount(options.center[_cheapest(options, starts, tolls)], minlength=size)
        over = np.where(tolls > 0, loads - options.room, np.maximum(loads - options.room, 0))
        if (wrong := np.abs(over).sum()) < least:
            best, least = tolls, wrong
        # One round here costs about as much as moving this many clients.
        if least < (attempt + 10) * (1 + len(options.length) / 20_000):
            break
        step *= np.where(over * trend > 0, 1.2, np.where(over * trend < 0, 0.5, 1.0))
        step = np.minimum(step, options.length.max())
        trend = np.sign(over)
        tolls = np.maximum(tolls + step * trend, 0)
    return best


class _Market:
    """A flow from the centers to a last node, which takes up to `room` from each at no cost."""

    def __init__(self, options: Options, tolls: Floats) -> None:
        self.options, self.starts = options, options.starts()
        self.trip = _cheapest(options, self.starts, tolls)
        self.last = len(options.sites)
        chosen = options.center[self.trip]
        loads = np.bincount(chosen, minlength=self.last)
        taken = np.where(tolls > 0, options.room, np.minimum(loads, options.room))
        self.tolls: list[float] = [*tolls.tolist(), 0.0]
        self.room: list[int] = options.room.tolist()
        self.taken: list[int] = taken.tolist()
        self.surplus: list[int] = [*(loads - taken).tolist(), int(taken.sum() - loads.sum())]
        self.members = np.split(np.argsort(chosen, kind="stable"), loads.cumsum()[:-1])
        self._moves: dict[int, tuple[Ints, Floats, dict[int, float]]] = {}

    def relieve(self, start: int) -> None:
        path = self._cheapest_chain(start)
        amount, steps = min(self.surplus[start], -self.surplus[path[-1]]), []
        for here, there in pairwise(path):
            if there == self.last:
                amount = min(amount, self.room[here] - self.taken[here])
            elif here == self.last:
                amount = min(amount, self.taken[there])
            else:
                trips, detours, least = self._moves[here]
                trips = trips[(self.options.center[trips] == there) & (detours == least[there])]
                amount = min(amount, len(trips))
                steps.append((here, there, trips))
        for here, there in pairwise(path):
            if there == self.last:
                self.taken[here] += amount
            elif here == self.last:
                self.taken[there] -= amount
        for here, there, trips in steps:
            movers = self.options.client[trips[:amount]]
            self.trip[movers] = trips[:amount]
            staying = self.options.center[self.trip[self.members[here]]] == here
            self.members[here] = self.members[here][staying]
            self.members[there] = np.concatenate([self.members[there], movers])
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
            members = self.members[here]
            first, counts = self.starts[members], self.starts[members + 1] - self.starts[members]
            trips = np.arange(counts.sum()) + np.repeat(first - counts.cumsum() + counts, counts)
            now = np.repeat(self.options.length[self.trip[members]], counts)
            detours = self.options.length[trips] - now
            least = np.full(self.last, inf)
            np.minimum.at(least, self.options.center[trips], detours)
            others = np.flatnonzero(least < inf)
            arcs = dict(zip(others.tolist(), least[others].tolist(), strict=True))
            self._moves[here] = trips, detours, arcs
        arcs = self._moves[here][2]
        return {**arcs, self.last: 0.0} if self.taken[here] < self.room[here] else arcs
