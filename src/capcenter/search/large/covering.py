"""The worker for few centers and loose capacities, where only a few clients matter.

It solves the covering problem exactly for some clients, and adds those that its centers leave out.
A radius that fails for some clients fails for all. This is the relaxation method of Chen and Chen,
*New relaxation-based algorithms for the optimal solution of the continuous and discrete p-center
problems*, Computers & Operations Research 36 (2009).
"""

from collections.abc import Generator
from contextlib import suppress
from dataclasses import dataclass
from math import inf, nextafter
from random import Random
from typing import cast

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.errors import InputError, NumericalTrouble
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Bound, Node
from capcenter.relaxation.problem import Problem
from capcenter.search.exact.branching import Branching, ProofTooLarge
from capcenter.search.exact.dominance import SetCover
from capcenter.search.exact.swaps import SwapSearch
from capcenter.search.solution import Solution, totals
from capcenter.search.workers.job import Job, Steps


@dataclass(frozen=True, slots=True)
class CoveringParams:
    table: int = 1 << 26  # the most distances held, from the chosen clients to all sites
    swapping: float = 0.02  # effort before branching takes over
    branching: float = 5.0  # effort at one radius, after which this search gives up
    aim: float = 0.4  # of the way from the bound to the shortest cover
    between_checks: float = 4  # times the effort of a check


PARAMS = CoveringParams()


class _TooHard(Exception):
    """Too many clients matter, or the covering problem resists."""


def work(job: Job) -> Steps:
    """Yield the effort of each step, and any better solution or checked bound."""
    search = _Covering(job)
    at_most = search.problem.space.at_most
    with suppress(_TooHard, NumericalTrouble, ProofTooLarge):
        # Where distances are off by rounding, the last digits are left to the other searches.
        while search.low < at_most(at_most(search.high)):
            yield from search.settle(search.next_radius())
            if search.since_check > PARAMS.between_checks * search.check_effort:
                yield from search.publish()
    yield from search.publish()


class _Covering:
    """The least radius that covers everyone lies from `low` to `high`."""

    def __init__(self, job: Job) -> None:
        self.job, self.problem = job, Problem.of(job.instance, job.k)
        self.random = Random(job.seed)
        self.low, self.high = job.bound, job.start.radius
        self.centers, self.since_check = job.start.centers, 0.0
        self._best, self._draft = job.start.radius, list[Bound]()
        self._chosen: list[int] = []
        m = len(self.problem.sites)
        self._room = np.empty((min(PARAMS.table // m, len(self.problem.clients)), m))

    def next_radius(self) -> float:
        return min(self.low + PARAMS.aim * (self.high - self.low), nextafter(self.high, 0))

    def settle(self, radius: float) -> Steps:
        """Refute the radius, or cover everyone within it."""
        problem, solved_for = self.problem, -1
        while True:
            found = self._try_on_everyone(radius)
            yield self._spend(effort.looking_up(problem.k * len(problem.clients))), found
            if self.high <= radius:
                return
            if solved_for == len(self._table):  # Rounding hides the client that is left out.
                raise _TooHard
            cover, solved_for = self._set_cover(radius), len(self._table)
            yield self._spend(cover.effort + effort.scanning(self._table.size)), None
            outcome = yield from self._decide(cover)
            if not isinstance(outcome, np.ndarray):
                above = min(float(np.where(line > radius, line, inf).min()) for line in self._table)
                self.low = max(cover.reach.above, problem.space.at_most(above))
                self._draft = [Bound(self.low, cover.lifted(outcome))]
                return
            self.centers = self._recentered(cover.kept[outcome])

    @property
    def check_effort(self) -> float:
        return effort.checking_a_cover(self._table.size)

    @property
    def _table(self) -> Floats:
        """The distances from the chosen clients to all sites."""
        return self._room[: len(self._chosen)]

    def publish(self) -> Steps:
        self.since_check = 0.0
        with suppress(InputError):  # The proof is past the checker's limits.
            while self._draft:
                yield self.check_effort, self._draft.pop().check(self.job.instance, self.job.k)

    def _spend(self, spent: float) -> float:
        self.since_check += spent
        return spent

    def _try_on_everyone(self, radius: float) -> Solution | None:
        """Choose each center's farthest client if that is out of reach. Gives a better solution."""
        problem, centers = self.problem, np.unique(self.centers)
        table = problem.space.table(problem.clients, problem.sites[centers])
        nearest, trips = table.argmin(axis=0), table.min(axis=0)
        self.high = min(self.high, float(trips.max()))
        for center in range(len(centers)):
            farthest = int(np.where(nearest == center, trips, -1).argmax())
            if trips[farthest] > radius and farthest not in self._chosen:
                if len(self._chosen) == len(self._room):
                    raise _TooHard
                self._room[len(self._chosen)] = problem.space.outward(farthest, problem.sites)
                self._chosen.append(farthest)
        loads = totals(nearest, problem.demand, len(centers))
        if trips.max() >= self._best or (loads > problem.capacity[centers]).any():
            return None
        self._best = float(trips.max())
        return Solution.of(problem, centers, centers[nearest])

    def _set_cover(self, radius: float) -> SetCover:
        table = self._table
        packed = np.zeros(((len(table) + 63) // 64 * 8, table.shape[1]), np.uint8)
        for line, distances in enumerate(table):
            packed[line // 8] |= (distances <= radius).view(np.uint8) * np.uint8(1 << line % 8)
        by_site = np.ascontiguousarray(packed.T)
        return SetCover.of(
            self.problem, np.array(self._chosen), by_site, radius, nextafter(radius, inf)
        )

    def _decide(self, cover: SetCover) -> Generator[tuple[float, None], None, Node | Ints]:
        start = np.resize(cover.dominator[self.centers], self.problem.k)
        swaps = SwapSearch(cover.reach, start, self.random)
        singles = [1 << client for client in range(len(self._chosen))]
        swaps.learn(singles)
        served = swaps.run(PARAMS.swapping)
        yield self._spend(swaps.effort), None
        if served:
            return swaps.centers
        branching = Branching(
            cover.reach, singles, (), sites_for_one=len(cover.dominator) / len(cover.kept)
        )
        spent = 0.0
        while spent < PARAMS.branching:
            try:
                next(branching.steps)
            except StopIteration as end:
                return cast("Node | Ints", end.value)
            yield self._spend(branching.relaxation.effort - spent), None
            spent = branching.relaxation.effort
        raise _TooHard

    def _recentered(self, centers: Ints) -> Ints:
        """Move each center to the middle of its chosen clients, which leaves out fewer others."""
        table = self._table
        nearest, moved = table[:, centers].argmin(axis=1), centers.copy()
        for center in np.unique(nearest).tolist():
            farthest = np.zeros(table.shape[1])
            for line in np.flatnonzero(nearest == center).tolist():
                np.maximum(farthest, table[line], out=farthest)
            moved[center] = farthest.argmin()
        return moved
