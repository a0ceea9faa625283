"""A first plan, from one search of the distances for each center."""

from math import inf

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.search.demand.problem import Plan, Problem


def first_plan(problem: Problem, k: int) -> Plan | None:
    """Peel groups off the outside. `None` if the packing is too tight, or trips are missing."""
    peeling = _Peeling(problem, min(k, problem.useful_centers))
    for site in np.flatnonzero(problem.existing[:-1]).tolist():
        peeling.open(site, 1, None)
    while peeling.centers_left and len(peeling.waiting):
        checkpoint()
        if not peeling.open_at_the_edge():
            break
    return peeling.finished()


def first_cover(problem: Problem, radius: float) -> Plan | None:
    """Open centers within the radius of the most remote client, for as long as that helps."""
    if not len(problem.sites):
        return None
    peeling = _Peeling(problem, problem.useful_centers, radius)
    for site in np.flatnonzero(problem.existing[:-1]).tolist():
        peeling.open(site, 1, None)
    while len(peeling.waiting) and peeling.open_inward():
        checkpoint()
    return peeling.finished()


class _Peeling:
    def __init__(self, problem: Problem, k: int, radius: float | None = None) -> None:
        self.problem, self.centers_left, self._radius = problem, k, radius
        self.waiting, self.need = problem.clients, problem.demand.copy()
        self.entries: list[tuple[Ints, Ints, Ints]] = []
        self._limit = inf if radius is None else radius
        self._sites, self._free = problem.sites, problem.useful_copies
        self._room = np.zeros_like(problem.capacity)
        self._room[-1] = problem.outliers
        self._remoteness = problem.space.table(problem.clients, self._sites[:1])[0]

    def open_at_the_edge(self) -> bool:
        """Serve the most remote client from a site with room for a fair share, or a large one."""
        problem, need, left = self.problem, self.need[self.waiting], self.centers_left
        sites = self._sites[self._free[self._sites] > 0]
        capacity = problem.capacity[sites]
        share = -(-int(need.sum()) // left)
        client = int(self.waiting[self._remoteness[self.waiting].argmax()])
        if (
            not problem.split
            and 2 * need.max() > min(share, capacity.max(initial=0))
            and left < len(need)
        ):
            client = int(self.waiting[need.argmax()])  # Later there may be no room for it.
        copies = np.ones_like(sites) if problem.split else -(-self.need[client] // capacity)
        trips = problem.space.outward(client, sites)
        able = (trips < inf) & (copies <= np.minimum(self._free[sites], left))
        if not able.any():
            return False
        roomy = able & (capacity >= min(share, capacity[able].max()))
        best = np.where(roomy, trips, inf).argmin()
        # Where a site needs very many centers, they open together.
        bulk = min(self.need[client] // capacity[best], self._free[sites[best]], left)
        self.open(int(sites[best]), int(max(copies[best], bulk)), client)
        return True

    def open_inward(self) -> bool:
        """Serve the most remote client from a site that is roomy, and far inward but in reach."""
        problem, radius = self.problem, self._limit
        client = int(self.waiting[self._remoteness[self.waiting].argmax()])
        sites = self._sites[self._free[self._sites] > 0]
        need, capacity = self.need[client], problem.capacity[sites]
        copies = np.minimum(-(-need // capacity), self._free[sites])
        trips = problem.space.outward(client, sites) if len(sites) else np.zeros(0)
        able = (trips <= radius) & (problem.split | (copies * capacity >= need))
        if not able.any():
            return False
        roomy = np.flatnonzero(able & (2 * capacity >= capacity[able].max()))
        inward = problem.space.outward(int(self._remoteness.argmin()), sites[roomy])
        best = roomy[np.where(trips[roomy] <= 0.7 * radius, inward, inf).argmin()]
        self.open(int(sites[best]), int(copies[best]), client)
        return bool(self.need[client] < need)

    def finished(self) -> Plan | None:
        for client in self.waiting[np.argsort(-self.need[self.waiting])].tolist():
            checkpoint()
            if not self._squeeze_in(client):
                return None
        plan = Plan.of(self.problem, *map(np.concatenate, zip(*self.entries, strict=True)))
        return plan if plan.radius <= self._limit else None

    def open(self, site: int, copies: int, first: int | None) -> None:
        """The site takes the nearest clients, up to its share of what waits if k is given."""
        problem, waiting = self.problem, self.waiting
        share = copies * -(-int(self.need[waiting].sum()) // max(1, self.centers_left))
        self._room[site] += copies * problem.capacity[site]
        self._free[site] -= copies
        self.centers_left -= copies
        if not len(waiting):
            return
        trips: Floats = problem.space.table(waiting, np.array([site]), self._limit)[0].copy()
        trips[trips > self._limit] = inf
        trips[(waiting == first) & (trips < inf)] = -1
        count = len(waiting)
        if self._radius is None:
            count = min(count, 32 + 8 * count * copies // (self.centers_left + copies))
        else:
            share = problem.total
        nearest = np.argpartition(trips, count - 1)[:count]
        nearest = nearest[trips[nearest] < inf]
        nearest = waiting[nearest[np.argsort(trips[nearest], kind="stable")]]
        room, taken = int(self._room[site]), []
        for need in self.need[nearest].tolist():
            units = min(need, room) if problem.split or need <= room else 0
            taken.append(units)
            room, share = room - units, share - units
            if share <= 0 or not room:
                break
        self._send(nearest[: len(taken)], site, np.array(taken, np.int64))
        self.waiting = waiting[self.need[waiting] > 0]

    def _squeeze_in(self, client: int) -> bool:
        """Use the nearest room that is left, and nowhere last."""
        split, sites = self.problem.split, np.flatnonzero(self._room[:-1])
        trips = self.problem.space.outward(client, sites) if len(sites) else np.zeros(0)
        nearest = sites[
            np.argsort(trips, kind="stable")[
                : np.count_nonzero((trips < inf) & (trips <= self._limit))
            ]
        ]
        for site in [*nearest.tolist(), self.problem.nowhere]:
            if split or self.need[client] <= self._room[site]:
                self._send(
                    np.array([client]), site, np.minimum(self.need[[client]], self._room[site])
                )
            if not self.need[client]:
                return True
        return False

    def _send(self, clients: Ints, site: int, units: Ints) -> None:
        self.entries.append((clients, np.full_like(clients, site), units))
        self.need[clients] -= units
        self._room[site] -= units.sum()
