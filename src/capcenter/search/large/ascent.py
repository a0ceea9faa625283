"""The worker that raises the bound: bisection over radii, with prices that refute them."""

from collections.abc import Generator, Iterator
from math import inf, nextafter

import numpy as np

from capcenter.model.errors import VerificationError
from capcenter.relaxation.bound import Bound, Prices, sum_of
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.large.neighbours import Neighbours, client_degrees, thin
from capcenter.search.large.parts import Parts
from capcenter.search.large.price_kernel import Market, appraise, recount, sweep
from capcenter.search.workers.job import Job

_SECONDS_PER_ENTRY = 0.9e-9
_SWEEPS = 10  # between two appraisals
# A pass is (entries in the lists, appraisals before a radius is given up, precision).
_PASSES = ((4e6, 3, 1e-2), (1.6e7, 5, 3e-3), (6e7, 10, 1e-3), (6e7, 40, 1e-5))

Step = tuple[float, Bound | None]


def work(job: Job) -> Iterator[Step]:
    """Yield the effort of each step, and a better bound if the checker has accepted one."""
    ascent = _Ascent(job)
    for budget, patience, precision in _PASSES:
        yield from ascent.bisect(budget, patience, precision)
        yield from ascent.publish()


class _Ascent:
    def __init__(self, job: Job) -> None:
        self.job, self.problem = job, Problem.of(job.instance, job.k)
        self.random = np.random.default_rng(job.seed)
        self.low = self.published = job.bound
        self.stride = 0.25
        self.arena: _Arena | None = None
        self.draft: Bound | None = None
        self.effort_since_check = self.check_effort = 0.0

    def bisect(self, budget: float, patience: int, precision: float) -> Iterator[Step]:
        high = self.job.start.radius
        while high > self.low * (1 + precision):
            if high == inf:
                radius = FINITE
            elif self.low == 0:
                radius = high / 3
            else:
                radius = min(self.low * (1 + self.stride), (self.low + high) / 2)
            radius = min(radius, nextafter(high, 0))
            arena = yield from self._arena_for(radius, high, budget)
            for effort in arena.refute(radius, patience):
                self.effort_since_check += effort
                yield effort, None
            if arena.refuted:
                self.draft = arena.bound()
                self.check_effort = arena.check_effort
                self.low, self.stride = self.draft.value, min(2 * self.stride, 0.25)
            else:
                high = arena.near.longest()
            if self.effort_since_check > 0.2 + 3 * self.check_effort:
                yield from self.publish()
        self.stride = precision

    def publish(self) -> Iterator[Step]:
        if self.draft is None:
            return
        draft, self.draft, self.effort_since_check = self.draft, None, 0.0
        try:
            checked = draft.check(self.job.instance, self.job.k)
        except VerificationError:
            # Single precision misjudged the prices. The search goes on, and claims nothing.
            yield self.check_effort, None
        else:
            yield self.check_effort, checked

    def _arena_for(
        self, radius: float, high: float, budget: float
    ) -> Generator[Step, None, "_Arena"]:
        old = self.arena
        if old is not None and radius <= old.radius:
            ample = not old.thinned or (old.budget == budget and radius > 0.6 * old.radius)
            if ample:
                return old
        self.arena = old = None
        widest = min(radius * (1.03 + min(2 * self.stride, 0.3)), high, FINITE)
        self.arena = _Arena(self.job, self.problem, widest, budget, self.random)
        self.effort_since_check += self.arena.check_effort
        yield self.arena.check_effort, None
        return self.arena


class _Arena:
    """Prices on a sample of the clients. A bound for some clients is a bound for all."""

    def __init__(
        self, job: Job, problem: Problem, radius: float, budget: float, random: np.random.Generator
    ) -> None:
        self.k, self.radius, self.budget, self.random = problem.k, radius, budget, random
        self.refuted = False
        space, m = problem.space, len(problem.sites)
        self.exact = space.exact_tables
        degrees = client_degrees(space, problem.clients, problem.sites, radius, random)
        # A sample hides the capacities, so having all clients is worth going over the budget.
        all_fit = degrees.sum() < min(4 * budget, _PASSES[-1][0])
        sample = problem.clients if all_fit else thin(degrees, budget, random)
        self.thinned = len(sample) < len(problem.clients)
        self.clients = sample[np.argsort(job.start.served_by[sample], kind="stable")]
        self.near = Neighbours.of_sites(space, self.clients, problem.sites, radius)
        self.check_effort = 7e-8 * self.near.size + 1e-5 * m
        n = len(self.clients)
        self.copies = problem.copies
        fair_price = problem.k / n
        self.penalty = 2 * fair_price
        self.market = Market(
            problem.capacity.astype(np.float64),
            problem.copies.astype(np.float64),
            np.zeros(m),
            np.zeros(self.near.size, np.float32),
            np.zeros(m),
            np.zeros(m),
            np.zeros(n, np.float32),
            np.full(n, 0.7 * fair_price, np.float32),
        )
        self.average = self.market.prices.copy()
        self.scratch = np.zeros(n, np.float32)

    def refute(self, radius: float, patience: int) -> Iterator[float]:
        """Sweep until the prices refute the radius, or the point shows that they will not."""
        market, lists = self.market, self.near.lists
        self.near.cut(radius)
        recount(market, lists, self.near.limit, self.penalty)
        self.refuted, size = False, self.near.size
        parts = Parts.of(lists, len(self.clients))
        for appraisal in range(3 * patience):
            read = 4 * size
            for done in range(appraisal * _SWEEPS, (appraisal + 1) * _SWEEPS):
                order = self.random.permutation(len(market.y))
                read += sweep(market, lists, order, self.penalty, self.scratch) + 30 * len(order)
                level = np.maximum(market.demand, 0)
                unmet = level - market.prices / np.float32(self.penalty)
                market.demand[:] += unmet
                market.prices[:] = level * np.float32(self.penalty)
                self.average += np.float32(4 / (done + 4)) * (market.prices - self.average)
            values = appraise(lists, market.capacity, self.average, self.scratch)
            yield _SECONDS_PER_ENTRY * read + 1e-3 + 2e-6 * len(values)
            # One row for everyone, if that is enough, is much quicker to check than many.
            for division in (Parts.single(len(self.clients), len(values)), parts):
                needed = division.centers_needed(self.average, values, self.copies)
                self.counts = np.ceil(np.minimum(needed * (1 - 5e-5), self.k + 1)).astype(np.int64)
                if self.counts.sum() > self.k:
                    self.refuted, self.parts = True, division
                    return
            # A part's optimum is near its Lagrangian, and above what its prices show.
            guess = np.bincount(parts.of_site, market.y, parts.count)
            guess += np.bincount(parts.of_client, self.average * unmet, parts.count)
            doubt = np.abs(guess - needed) * (2 if appraisal < patience else 1)
            if np.ceil(guess + doubt - 1e-4).sum() <= self.k:
                return

    def bound(self) -> Bound:
        """One counted row for each part."""
        owner, rows = self.parts.of_client, []
        order = np.lexsort((self.clients, owner))
        for members in np.split(order, np.flatnonzero(np.diff(owner[order])) + 1):
            if count := int(self.counts[owner[members[0]]]):
                prices = self.average[members].astype(np.float64)
                whole = np.rint(prices * (2.0**22 / prices.max())).astype(np.int64)
                priced = self.clients[members[whole > 0]], whole[whole > 0]
                if count > self.k:  # Its prices alone refute the radius.
                    rows = [Prices(*priced)]
                    break
                rows.append(Prices(*priced, count))
        above = self.near.above()
        return Bound(above if self.exact else above * (1 - 2.0**-30), sum_of(rows))
