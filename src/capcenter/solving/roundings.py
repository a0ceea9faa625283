"""Running a rounding on an instance: thresholding before it, and the assignment after it."""

from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from math import inf

import numpy as np

from capcenter.model.errors import InputError, NumericalTrouble
from capcenter.model.frozen import FrozenDict
from capcenter.model.threshold import LPPoint
from capcenter.relaxation.bound import Bound, Prices, sum_of
from capcenter.relaxation.graph import first_site, threshold_graph
from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.point import Relaxed, bounds_then_point, point_at
from capcenter.relaxation.reach import FINITE, REACH_CELLS, TABLE_CELLS, Thresholds
from capcenter.rounding.registry import DirectRounding, LPRounding, Rounding
from capcenter.rounding.rounded import Rounded, Witness
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.incumbent import Incumbent
from capcenter.search.solution import Solution


class RoundingRunner:
    """`factor` is set once the rounding has finished at a threshold that the bound has reached."""

    def __init__(self, incumbent: Incumbent, rounding: Rounding | None) -> None:
        self.incumbent, self.rounding = incumbent, rounding
        self.instance, self.problem = incumbent.instance, incumbent.problem
        self.factor: int | None = None

    @cached_property
    def bisection(self) -> Bisection:
        return Bisection(Thresholds(self.problem))

    def run_alone(self) -> None:
        """A named method: find its threshold, round, and assign clients as well as possible."""
        own = None
        if isinstance(self.rounding, DirectRounding):
            own = self._bisect(self.rounding)
        elif self.rounding is not None:
            for found in bounds_then_point(self.instance, self.bisection):
                if isinstance(found, Bound):
                    self.incumbent.offer(found)
                else:
                    own = self._round(self.rounding, found)
        if own is None or self.rounding is None:
            return
        self.factor = self.rounding.factor(self.instance)
        self.incumbent.offer(
            own if own.radius < inf else least_radius(self.problem, own.centers, FINITE)
        )
        if self.incumbent.solution is None:
            raise InputError(
                f"method {self.rounding.name} does not fit this instance: it needs a way between "
                "any two places that a chain of trips connects, and some are missing; use auto"
            )

    def run_at_bound(self) -> None:
        """For `auto`: round at the present bound, unless that is done or would take too long."""
        incumbent, rounding = self.incumbent, self.rounding
        cells = len(self.instance.clients) * len(self.instance.sites)
        if self.factor or rounding is None or incumbent.bound.value == inf or cells > REACH_CELLS:
            return
        # The search does not depend on this LP. If HiGHS fails on it, there is no guarantee.
        with suppress(NumericalTrouble):
            self._run_at_bound(rounding, lp_fits=cells <= TABLE_CELLS)

    def _run_at_bound(self, rounding: Rounding, *, lp_fits: bool) -> None:
        incumbent = self.incumbent
        found: Bound | Solution
        if isinstance(rounding, DirectRounding):
            found = self._attempt(rounding, incumbent.bound.value)
        elif incumbent.closed and incumbent.solution is not None:
            found = self._round(rounding, self._as_point(incumbent.solution))
        elif lp_fits:
            while isinstance(
                point := point_at(self.instance, self.bisection, incumbent.bound.value), Bound
            ):
                incumbent.offer(point)
                if point.value == inf:
                    return
            found = self._round(rounding, point)
        else:
            return
        incumbent.offer(found)
        if isinstance(found, Solution):
            self.factor = rounding.factor(self.instance)

    def _bisect(self, rounding: DirectRounding) -> Solution | None:
        """Success need not be monotone, but this ends where a success follows a refutation."""
        thresholds, high, best = self.bisection.thresholds, inf, None
        while (low := self.incumbent.bound.value) < high:
            radius = thresholds.between(low, high)
            found = self._attempt(rounding, radius)
            if isinstance(found, Solution):
                high, best = thresholds.at(radius).radius, found
            else:
                self.incumbent.offer(found)
        return best

    def _attempt(self, rounding: DirectRounding, radius: float) -> Bound | Solution:
        outcome = rounding.attempt(threshold_graph(self.instance, radius), self.problem.k)
        if not isinstance(outcome, Witness):
            return self._solution(outcome)
        rows = [
            Prices(np.array(list(prices)), np.array(list(prices.values())), count)
            for prices, count in outcome.rows
        ]
        return Bound(self.bisection.thresholds.at(radius).above, sum_of(rows))

    def _round(self, rounding: LPRounding, relaxed: Relaxed) -> Solution:
        return self._solution(rounding.round(relaxed.graph, relaxed.point))

    def _as_point(self, optimal: Solution) -> Relaxed:
        """An optimal solution is a point of the relaxation at the bound, which saves an LP."""
        graph = threshold_graph(self.instance, optimal.radius)
        vertices = self.problem.sites + first_site(self.instance)
        opened = np.bincount(
            vertices[optimal.needed_centers(self.problem)], minlength=len(graph.vertices)
        )
        x: list[dict[int, Fraction]] = [{} for _ in graph.vertices]
        for client, vertex in enumerate(vertices[optimal.served_by].tolist()):
            x[vertex][client] = Fraction(1)
        point = LPPoint(tuple(map(Fraction, opened.tolist())), tuple(map(FrozenDict, x)))
        return Relaxed(optimal.radius, graph, point)

    def _solution(self, rounded: Rounded) -> Solution:
        vertices = self.problem.sites + first_site(self.instance)
        # A rounding may also open a vertex that can serve nobody.
        opened = np.array([rounded.opened.get(vertex, 0) for vertex in vertices.tolist()])
        served_by = [rounded.served_by[client] for client in range(len(self.problem.clients))]
        centers = np.repeat(np.arange(len(vertices)), opened)
        return Solution.of(self.problem, centers, np.searchsorted(vertices, served_by))
