"""The worker that raises the bound: bisection over radii, on a finer model in each pass."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import floor, inf, nextafter

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.errors import VerificationError
from capcenter.proof.setting import Setting
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Bound
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.large.bounds.lagrangian import LagrangianBound
from capcenter.search.large.bounds.valuation import Valuation, counted
from capcenter.search.large.coarse.cells import Cells, cuts_by_density, cuts_inside
from capcenter.search.large.coarse.neighbours import Census
from capcenter.search.large.coarse.tree import trees
from capcenter.search.workers.job import Job, Steps


@dataclass(frozen=True, slots=True)
class Pass:
    """One bisection. It merges clients, or samples them where `fineness` is infinite."""

    fineness: float  # see `cuts_by_density`
    entries: float  # in the lists
    patience: int  # appraisals before a radius is given up
    precision: float  # relative, of the radius


@dataclass(frozen=True, slots=True)
class AscentParams:
    passes: tuple[Pass, ...] = (
        Pass(inf, 2e6, 3, 4e-2),
        Pass(5, 1.5e6, 4, 2e-2),
        Pass(8, 5e6, 6, 6e-3),
        Pass(12, 1.5e7, 10, 2e-3),
        Pass(inf, 6e7, 10, 1e-3),
        Pass(18, 4e7, 40, 1e-5),
    )
    whole: float = 4  # times a pass's entries: pairs in reach, up to which nothing is left out
    most_entries: float = 6e7
    worth_merging: float = 0.6  # cells must shorten the lists to this share
    distances_per_entry: float = 60  # that may be measured to build the lists
    longest_stride: float = 0.4  # above the bound
    split: float = 0.04  # the share of the cells that are split after each attempt
    rounds: int = 4  # of adding sites, at one radius
    joining: float = 0.25  # of the room for sites, in one round
    leaving: float = 0.95  # a site that joined and is closed leaves below this value
    between_checks: float = 2  # times the effort of a check


PARAMS = AscentParams()
_Attempt = Generator[tuple[float, Bound | None], None, bool]


def work(job: Job) -> Steps:
    """Yield the effort of each step, and a better bound if the checker has accepted one."""
    ascent = _Ascent(job)
    for each in PARAMS.passes:
        yield from ascent.bisect(each)
        yield from ascent.publish()


class _Ascent:
    def __init__(self, job: Job) -> None:
        self.job, self.problem = job, Problem.of(job.instance, job.k)
        self.random = np.random.default_rng(job.seed)
        self.client_tree, self.site_tree = trees(self.problem)
        self.low, self.stride = job.bound, PARAMS.longest_stride
        self._everywhere = np.arange(len(self.problem.sites))
        self._model: LagrangianBound | None = None
        self._cuts = np.zeros(len(self.problem.clients), np.bool_)  # where prices asked for them
        self._joined = self._spread = self._sample = self._everywhere[:0]
        self._draft: Bound | None = None
        self._proved, self._refused = job.bound, False
        self._since_check = self._check_effort = 0.0

    @cached_property
    def _setting(self) -> Setting:
        return Setting.of(self.job.instance)

    def bisect(self, plan: Pass) -> Steps:
        high, self._spread, self._sample = self.job.start.radius, self._spread[:0], self._sample[:0]
        self._refused = False
        while high > self.low * (1 + plan.precision) and not self._refused:
            radius = self._next_radius(high)
            cells = self._cells(plan, radius)
            if cells is None:
                return
            if (yield from self._refute(plan, cells, radius)):
                self.stride = min(2 * self.stride, PARAMS.longest_stride)
            else:
                assert self._model is not None
                high = self._model.near.longest if self._is_whole(self._model) else radius
            if self._since_check > 0.2 + PARAMS.between_checks * self._check_effort:
                yield from self.publish()
        # A sample may be far off, whereas a finer model of everyone adds little.
        sampled = self._model is None or len(self._model.cells.members) < len(self.problem.clients)
        self.stride = PARAMS.longest_stride / 4 if sampled else plan.precision

    def publish(self) -> Steps:
        if self._draft is None:
            return
        draft, self._draft, self._since_check = self._draft, None, 0.0
        try:
            checked = draft.check(self.job.instance, self.job.k)
        except VerificationError:
            # Single precision misjudged the prices. Nothing is claimed, and the next pass begins.
            self.low, self._refused = self._proved, True
            yield self._check_effort, None
        else:
            self._proved = checked.value
            yield self._check_effort, checked

    def _next_radius(self, high: float) -> float:
        if high == inf:
            return FINITE
        first = high / 3 if self._model is None else high / 1.4
        radius = min(self.low * (1 + self.stride), (self.low + high) / 2) if self.low else first
        radius = min(radius, nextafter(high, 0))
        return (
            float(floor(radius))
            if self.problem.space.whole and floor(radius) >= self.low
            else radius
        )

    def _is_whole(self, model: LagrangianBound) -> bool:
        return len(model.sites) == len(self._everywhere)

    def _cells(self, plan: Pass, radius: float) -> Cells | None:
        """Single clients if they fit, or else cells or a sample. None if the pass is of no use."""
        problem, tree = self.problem, self.client_tree
        cells = Cells.of(
            problem, tree.order, cuts_by_density(problem, tree, radius, plan.fineness) | self._cuts
        )
        census = Census.of(problem, cells, self._everywhere, radius, self.random)
        pairs = census.clients * len(self._everywhere)
        self._check_effort = effort.checking_prices(problem, census.clients)
        if pairs <= min(PARAMS.whole * plan.entries, PARAMS.most_entries):
            return Cells.of(problem, tree.order)
        if census.cells <= PARAMS.worth_merging * census.clients:
            return cells
        if problem.space.searches_on_demand and plan.fineness == inf:
            return None
        count = int(len(tree.order) * plan.entries / pairs) + 1
        if not count / 2 < len(self._sample) < 1.5 * count:
            chosen = np.zeros(len(tree.order), np.bool_)
            chosen[tree.sample(count, problem.demand.astype(np.float64), self.random)] = True
            self._sample = tree.order[chosen[tree.order]]
        self._check_effort = effort.checking_prices(
            problem, census.clients * count / len(tree.order)
        )
        return Cells.of(problem, self._sample)

    def _refute(self, plan: Pass, cells: Cells, radius: float) -> _Attempt:
        """Find prices on the model, and add the sites that beat them until none does by much."""
        problem, room = self.problem, self._room(plan, cells, radius)
        for _ in range(PARAMS.rounds):
            sites = self._sites(room)
            model = self._model = LagrangianBound(problem, cells, sites, radius, self._model)
            for spent in chain([model.near.effort], model.refute(plan.patience, self.random)):
                self._since_check += spent
                yield spent, None
            if cells.merged:
                self._cuts |= cuts_inside(
                    self.client_tree, cells, model.rents(), int(PARAMS.split * len(cells)) + 1
                )
            if not model.refuted:
                return False
            if self._is_whole(model):
                proof, value = counted(problem, model.rows(), model.counts), model.near.above
                value *= 1 if problem.space.exact_tables else 1 - 2.0**-30
                value = max(value, nextafter(radius, inf))
            else:
                valuation = Valuation.of(self._setting, model, radius)
                self._since_check += self._check_effort
                yield self._check_effort, None
                self._exchange_sites(model, valuation, room)
                proof = valuation.proof
                value = (
                    floor(radius) + 1.0
                    if problem.space.whole and radius < 2**52
                    else nextafter(radius, inf)
                )
            if proof is not None:
                self._draft, self.low = Bound(value, proof), value
                return True
        return False

    def _room(self, plan: Pass, cells: Cells, radius: float) -> int:
        """For how many sites. A sample of the clients was chosen to leave room for all."""
        if not cells.merged:
            return len(self._everywhere)
        probes = self.site_tree.sample(
            4 * self.problem.k + 100, self.problem.capacity.astype(np.float64), self.random
        )
        census = Census.of(
            self.problem, cells, np.union1d(probes, self._joined), radius, self.random
        )
        cost = max(census.cells, census.clients / PARAMS.distances_per_entry)
        return max(int(plan.entries / cost), 8 * self.problem.k)

    def _sites(self, room: int) -> Ints:
        if 2 * room >= len(self._everywhere):
            return self._everywhere
        if not room / 4 < len(self._spread) < room:
            merit = self.problem.capacity.astype(np.float64)
            crowded = self.random.permutation(self._everywhere)[: 2 * self.problem.k]
            self._spread = np.union1d(self.site_tree.sample(room // 2, merit, self.random), crowded)
        opened = self._joined[:0]
        if self._model is not None:
            opened = self._model.sites[
                np.argsort(-self._model.point.y)[
                    : min(room // 2, np.count_nonzero(self._model.point.y))
                ]
            ]
        return np.unique(np.concatenate([self._spread, self._joined, opened]))

    def _exchange_sites(self, model: LagrangianBound, valuation: Valuation, room: int) -> None:
        """The best site of each small box joins, if it beats the model's."""
        excess, most = valuation.excess.copy(), int(PARAMS.joining * room)
        staying = self._joined[np.argsort(-excess[self._joined], kind="stable")[:room]]
        staying = staying[excess[staying] > PARAMS.leaving - 1]
        excess[model.sites] = -1
        best = self.site_tree.sample(2 * room, 1e9 * excess, self.random)
        best = best[np.argsort(-excess[best], kind="stable")[:most]]
        self._joined = np.union1d(staying, best[excess[best] > 0])
