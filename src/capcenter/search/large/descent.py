"""The worker that lowers the radius: the swap search at ever shorter radii."""

from collections.abc import Iterator
from contextlib import suppress
from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.first import first_solution
from capcenter.search.large.cover import Cover, open_all
from capcenter.search.large.hall_rows import HallRows
from capcenter.search.large.matching import longest_trip
from capcenter.search.large.miniature import miniature
from capcenter.search.large.neighbours import Neighbours, site_degrees, thin
from capcenter.search.large.swap_kernel import MOST_CANDIDATES, Centers, search
from capcenter.search.solution import Solution
from capcenter.search.workers.job import Job

_SECONDS_PER_ENTRY = 1.6e-9
_FIRST_BUDGET, _LAST_BUDGET = 3e6, 1.6e7
_ROWS = 64


def work(job: Job) -> Iterator[tuple[float, Solution | None]]:
    """Yield the effort of each step, and a better solution if it found one."""
    problem, random = Problem.of(job.instance, job.k), np.random.default_rng(job.seed)
    best = job.start
    if (small := miniature(problem, best)) is not None:
        sketch, spent, idle = first_solution(small), 0.0, 0.0
        for effort, found in _descend(small, sketch, random):
            sketch, spent, idle = found or sketch, spent + effort, 0.0 if found else idle + effort
            yield effort, None
            if idle > 0.7 or spent > 4:
                break
        with suppress(TooManyTrips):
            found = least_radius(problem, sketch.centers, nextafter(best.radius, -inf))
            best = found or best
            yield 1e-5 * len(problem.clients), found
    yield from _descend(problem, best, random)


def _descend(
    problem: Problem, best: Solution, random: np.random.Generator
) -> Iterator[tuple[float, Solution | None]]:
    budget = _FIRST_BUDGET
    while best.radius > 0:
        arena = _Arena(problem, best, budget, random)
        yield arena.setup_effort, None
        patience = 4 * arena.setup_effort if arena.thinned else inf
        origin, idle = best.radius, 0.0
        for effort, found in arena.descend():
            idle += effort
            if found is not None and found.radius < best.radius:
                best, idle = found, 0.0
                yield effort, found
            else:
                yield effort, None
            # Other sites are worth the cost once these stall, or more of them would fit.
            if idle > patience or best.radius < origin * (0.75 if arena.thinned else 0.4):
                break
        if idle > patience:
            budget = min(_LAST_BUDGET, 2.5 * budget)
        del arena


def _close_to_centers(problem: Problem, solution: Solution, radius: float) -> Ints:
    """The sites near each center's nearest client, to which it could shift a little."""
    trips = problem.space.trips(problem.clients, problem.sites[solution.served_by])
    by_trip = np.argsort(trips, kind="stable")
    nearest = by_trip[np.unique(solution.served_by[by_trip], return_index=True)[1]]
    blocks = problem.space.blocks(nearest, problem.sites, radius)
    close = [sites[(table <= radius).any(axis=1)] for sites, _, table in blocks]
    return np.searchsorted(problem.sites, np.concatenate(close))


class _Arena:
    """The search on a sample of the sites. Clients are renumbered so that neighbours are close."""

    def __init__(
        self, problem: Problem, start: Solution, budget: float, random: np.random.Generator
    ) -> None:
        self.problem, self.radius = problem, start.radius
        space, radius = problem.space, min(start.radius, FINITE)
        degrees = site_degrees(space, problem.clients, problem.sites, radius, random)
        sample = thin(degrees, budget, random)
        self.thinned = len(sample) < len(degrees)
        if self.thinned and not space.searches_on_demand:
            close = _close_to_centers(problem, start, radius / 8)
            sample = np.union1d(sample, close[thin(degrees[close], budget / 2, random)])
        self.sites = np.union1d(sample, start.centers)
        self.clients = np.argsort(start.served_by, kind="stable")
        self.near = Neighbours.of_sites(space, self.clients, problem.sites[self.sites], radius)
        self.sites_of = self.near.transposed(len(self.clients))
        self.setup_effort = 1.2e-7 * self.near.size + 1e-5 * (len(self.clients) + len(self.sites))
        opened, k = np.searchsorted(self.sites, start.centers), len(start.centers)
        self.centers = Centers(
            opened,
            np.searchsorted(start.centers, start.served_by[self.clients]).astype(np.int32),
            problem.capacity[self.sites],
            problem.copies[self.sites] - np.bincount(opened, minlength=len(self.sites)),
            np.zeros(len(self.sites), np.int64),
            np.array([0, random.integers(1, 2**31 - 1)]),
            np.zeros((MOST_CANDIDATES, k + 2), np.int64),
        )
        self.rows = HallRows.empty(_ROWS, len(self.sites), k)
        self.weight = np.ones(len(self.clients), np.int64)

    def descend(self) -> Iterator[tuple[float, Solution | None]]:
        """Aim a share below the best radius: more after a quick success, less after a failure."""
        share, slice_of_work = 0.01, 2_000_000 + 100 * len(self.clients)
        while True:
            cover = self._aim(min(self.radius * (1 - share), nextafter(self.radius, -inf)))
            effort, slices, served = 1e-4 + 3e-8 * len(self.clients), 0, False
            while not served and slices < (5 if share else 200):
                lists = self.near.lists, self.sites_of.lists
                served, read = search(self.centers, cover, self.rows, *lists, slice_of_work)
                yield effort + read * _SECONDS_PER_ENTRY, self._solution() if served else None
                effort, slices = 0.0, slices + 1
            if served:
                share = min(0.1, max(2 * share, 1e-4)) if slices == 1 else share
            else:
                share = share / 4 if share > 2e-4 else 0
                self._forget_rows()
                if share == 0:  # Old weights hold the search in one place.
                    self.weight[:] = 1

    def _aim(self, radius: float) -> Cover:
        self.near.cut(radius)
        self.sites_of.cut(radius)
        cover = Cover.empty(self.weight, len(self.centers.sites))
        open_all(cover, self.near.lists, self.centers.sites)
        return cover

    def _forget_rows(self) -> None:
        for part in self.rows:
            part[:] = 0

    def _solution(self) -> Solution:
        opened, slot_of = self.centers.sites, self.centers.slot_of
        self.radius = longest_trip(self.near.lists, self.near.lengths, opened, slot_of)
        served_by = np.empty(len(self.clients), dtype=np.int64)
        served_by[self.clients] = self.sites[opened][slot_of]
        return Solution(
            np.sort(self.sites[opened]),
            self.problem.clients,
            served_by,
            self.problem.demand,
            self.radius,
        )
