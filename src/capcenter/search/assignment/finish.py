"""Turning the best centers into the answer: least radius, then least total distance."""

import time
from contextlib import suppress

from capcenter.model.deadline import time_left
from capcenter.model.record import record
from capcenter.relaxation.problem import Problem
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.assignment.least_total import least_total
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.solution import Solution


@record()
class FinishParams:
    quick_clients: int = 3000  # for so few, finishing fits into the time after an interruption
    far_better: float = 1.05  # an unfinished answer must beat a finished one by this factor
    rest: float = 5  # times the seconds that it took, before the next
    least_rest: float = 0.5  # seconds
    last_call: float = 2  # times those seconds: with less time left, there is no rest


PARAMS = FinishParams()


class Finisher:
    """Keeps a finished answer at hand. What it makes depends on the centers and radius alone."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.answer: Solution | None = None
        self.seconds = 0.0  # that the last one took
        self._source: Solution | None = None
        self._tight: Solution | None = None  # the last one, perhaps without its least total
        self._rest_until = 0.0

    def finish(self, solution: Solution) -> None:
        if solution is self._source:
            return
        started = time.monotonic()
        with suppress(TooManyTrips):
            tight = least_radius(self.problem, solution.centers, solution.radius)
            self._tight = tight or solution
            if self.answer is None or (tight or solution).radius <= self.answer.radius:
                self.answer = least_total(self.problem, tight or solution)
        self._source, self.seconds = solution, time.monotonic() - started
        self._rest_until = time.monotonic() + PARAMS.least_rest + PARAMS.rest * self.seconds

    def best(self, solution: Solution) -> Solution:
        """The finished answer, unless this solution came too late and is far better."""
        shortest = min(self._tight or solution, solution, key=lambda each: each.radius)
        if self.answer is None or self.answer.radius > PARAMS.far_better * shortest.radius:
            return shortest
        return self.answer

    def keep_up(self, solution: Solution | None) -> None:
        """Finish a better solution now, if that is slow and has not had its share of the time."""
        if solution is None or len(self.problem.clients) <= PARAMS.quick_clients:
            return
        better = self.answer is None or solution.radius < self.answer.radius
        last_call = time_left() < PARAMS.last_call * self.seconds
        if better and (last_call or time.monotonic() > self._rest_until):
            self.finish(solution)
