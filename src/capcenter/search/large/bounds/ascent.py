"""The worker that raises the bound: bisection over radii, on a finer model in each pass."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import floor, inf, nextafter

import numpy as np

from capcenter.model.errors import VerificationError
from capcenter.proof.setting import Setting
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Bound
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.large.bounds.lagrangian import LagrangianBound
from capcenter.search.large.bounds.modelling import Modeller
from capcenter.search.large.bounds.valuation import Valuation, counted
from capcenter.search.large.coarse.cells import Cells
from capcenter.search.workers.job import Job, Steps


@dataclass(frozen=True, slots=True)
class Pass:
    """One bisection. Unless all clients fit, it merges them, or with no fineness samples them."""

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
        Pass(inf, 5e7, 10, 1e-3),
        Pass(18, 5e7, 40, 1e-5),
    )
    first_aim: float = 1 / 3  # of the first solution's radius, while there is no bound
    next_aim: float = 0.7  # of a radius that resisted, while there is no bound
    longest_stride: float = 0.4  # above the bound
    stride_after_a_sample: float = 0.1
    rounds: int = 7  # of adding sites, at one radius
    between_checks: float = 2  # times the effort of a check
    least_between_checks: float = 0.2
    slow_check: float = 15  # past this effort, a rough bound comes first
    rough: Pass = Pass(5, 1.5e6, 4, 0.12)
    discounts: tuple[float, ...] = (0.6, 0.35)  # of the radius that the rough model refutes


PARAMS = AscentParams()


def work(job: Job) -> Steps:
    """Yield the effort of each step, and a better bound if the checker has accepted one."""
    ascent = _Ascent(job)
    yield from ascent.rough_bound()
    for each in PARAMS.passes:
        yield from ascent.bisect(each)
        yield from ascent.publish()


class _Ascent:
    def __init__(self, job: Job) -> None:
        self.job, self.problem = job, Problem.of(job.instance, job.k)
        self.random = np.random.default_rng(job.seed)
        self.modeller = Modeller(self.problem, self.random)
        self.low, self.high, self.stride = job.bound, inf, PARAMS.longest_stride
        self._model: LagrangianBound | None = None
        self._draft: Bound | None = None
        self._proved, self._since_check = job.bound, 0.0

    def rough_bound(self) -> Steps:
        """If valuing all sites is slow, bisect on the model alone, and check a shorter radius.

        What a site reaches in that, a site of the model nearby is likely to reach in the longer.
        """
        plan, modeller, model = PARAMS.rough, self.modeller, None
        low, high, proof = 0.0, self.job.start.radius, None
        radius = high * PARAMS.first_aim
        while low * (1 + plan.precision) < high < inf:
            cells = modeller.cells(radius, plan.fineness, plan.entries)
            if cells is None or (proof is None and self._check_effort < PARAMS.slow_check):
                return
            sites = modeller.sites(modeller.room(cells, radius, plan.entries), model)
            model = LagrangianBound(self.problem, cells, sites, radius, model)
            for spent in chain([model.near.effort], model.refute(plan.patience, self.random)):
                yield spent, None
            if model.refuted:
                low, proof = radius, counted(self.problem, model.rows(), model.counts)
            else:
                high = radius
            radius = (low + high) / 2 if low else high * PARAMS.next_aim
        for discount in PARAMS.discounts:
            if proof is not None and self._proved < discount * low:
                self._draft = Bound(discount * low, proof)
                yield from self.publish()
        self.low = self._proved

    def bisect(self, plan: Pass) -> Steps:
        resisted, self.high = self.high, self.job.start.radius
        while self.high > self.low * (1 + plan.precision):
            # What resisted the last pass is tried again, once the bound has come close to it.
            radius = self._next_radius(min(self.high, resisted if self.low <= resisted else inf))
            if self.low <= resisted < self.high and resisted <= self.low * (1 + plan.precision):
                radius = resisted
            if (cells := self.modeller.cells(radius, plan.fineness, plan.entries)) is None:
                return
            self._draft = (yield from self._refute(plan, cells, radius)) or self._draft
            if (
                self._since_check
                > PARAMS.least_between_checks + PARAMS.between_checks * self._check_effort
            ):
                yield from self.publish()
            # A sample may be far off, whereas a finer model of everyone adds little.
            if self.high <= self.low * (1 + plan.precision):
                everyone = len(cells.members) == len(self.problem.clients)
                self.stride = plan.precision if everyone else PARAMS.stride_after_a_sample

    def publish(self) -> Steps:
        if self._draft is None:
            return
        draft, self._draft, self._since_check = self._draft, None, 0.0
        try:
            checked = draft.check(self.job.instance, self.job.k)
        except VerificationError:
            # Single precision misjudged the prices. Nothing is claimed, and this pass ends.
            self.low = self.high = self._proved
            yield self._check_effort, None
        else:
            self._proved = checked.value
            yield self._check_effort, checked

    @property
    def _check_effort(self) -> float:
        return effort.checking_prices(self.problem, self.modeller.in_reach)

    @cached_property
    def _setting(self) -> Setting:
        return Setting.of(self.job.instance)

    def _next_radius(self, high: float) -> float:
        low = self.low
        if high == inf:
            return FINITE
        radius = min(low * (1 + self.stride), low / 2 + high / 2, nextafter(high, 0))
        if low == 0:
            radius = high * (PARAMS.first_aim if self._model is None else PARAMS.next_aim)
        return float(floor(radius)) if self.problem.space.whole and floor(radius) >= low else radius

    def _refute(
        self, plan: Pass, cells: Cells, radius: float
    ) -> Generator[tuple[float, None], None, Bound | None]:
        """Find prices on the model, and add the sites that beat them. Moves `low` or `high`."""
        problem, modeller, bound = self.problem, self.modeller, None
        room = modeller.room(cells, radius, plan.entries)
        for _ in range(PARAMS.rounds):
            sites = modeller.sites(room, self._model)
            model = self._model = LagrangianBound(problem, cells, sites, radius, self._model)
            for spent in chain([model.near.effort], model.refute(plan.patience, self.random)):
                self._since_check += spent
                yield spent, None
            modeller.split_cells(model)
            if not model.refuted:
                break
            if model.has_all_sites:
                bound = Bound(model.bound_value(), counted(problem, model.rows(), model.counts))
            else:
                valuation = Valuation.of(self._setting, model)
                modeller.exchange_sites(model, valuation.excess, room)
                self._since_check += self._check_effort
                yield self._check_effort, None
                bound = Bound(model.bound_value(), valuation.proof) if valuation.proof else None
            if bound is not None:
                self.low, self.stride = bound.value, min(2 * self.stride, PARAMS.longest_stride)
                return bound
        self.high = model.near.longest if model.has_all_sites else radius
        return None
