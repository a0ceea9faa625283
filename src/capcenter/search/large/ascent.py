"""The worker that raises the bound: bisection over radii, with prices that refute them."""

from collections.abc import Generator, Iterator
from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.model.errors import VerificationError
from capcenter.relaxation.bound import Bound, Prices, sum_of
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.large.job import Job
from capcenter.search.large.neighbours import Neighbours, client_degrees, thin
from capcenter.search.large.price_kernel import Market, appraise, recount, sweep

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
        self.k, self.radius, self.budget, self.random = job.k, radius, budget, random
        self.refuted = False
        space, m = problem.space, len(problem.sites)
        self.exact = space.exact_tables
        sample = thin(
            client_degrees(space, problem.clients, problem.sites, radius, random), budget, random
        )
        self.thinned = len(sample) < len(problem.clients)
        self.clients = sample[np.argsort(job.start.served_by[sample], kind="stable")]
        self.near = Neighbours.of_sites(space, self.clients, problem.sites, radius)
        self.check_effort = 7e-8 * self.near.size + 1e-5 * m
        n = len(self.clients)
        # Copies were clipped to the number of clients, which a larger k would notice.
        self.copies = np.where(problem.copies < len(problem.clients), problem.copies, inf)
        fair_price = problem.k / n
        self.penalty = PEN * fair_price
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
        for appraisal in range(3 * patience):
            read = 4 * size
            for done in range(appraisal * _SWEEPS, (appraisal + 1) * _SWEEPS):
                order = self.random.permutation(len(market.y))
                read += sweep(market, lists, order, self.penalty, self.scratch) + 30 * len(order)
                level = np.maximum(market.demand, 0)
                market.demand[:] += level - market.prices / np.float32(self.penalty)
                market.prices[:] = level * np.float32(self.penalty)
                self.average += np.float32(4 / (done + 4)) * (market.prices - self.average)
            values = appraise(lists, market.capacity, self.average, self.scratch)
            total, top = self.average.sum(dtype=np.float64), self._top(values)
            yield _SECONDS_PER_ENTRY * read + 1e-3
            if total > top * (1 + 5e-5):
                self.refuted = True
                return
            # Σy comes at the optimum from either side, and the prices from below.
            primal, dual = market.y.sum(), total / top * self.k if top else 0
            hopeless = (
                max(primal, dual) + abs(primal - dual) * (2 if appraisal < patience else 0) < self.k
            )
            if hopeless and appraisal >= patience // 3:
                return

    def bound(self) -> Bound:
        prices = np.rint(self.average * (2.0**22 / self.average.max())).astype(np.int64)
        order = np.argsort(self.clients)
        order = order[prices[order] > 0]
        above = self.near.above()
        proof = sum_of([Prices(self.clients[order], prices[order])])
        return Bound(above if self.exact else above * (1 - 2.0**-30), proof)

    def _top(self, values: Floats) -> float:
        order = np.argsort(-values)
        taken = np.diff(np.minimum(self.copies[order].cumsum(), self.k), prepend=0)
        return float(values[order] @ taken)


PEN = 4
