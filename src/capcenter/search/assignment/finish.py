"""Turning the best centers into the answer: least radius, then least total distance."""

import time
from contextlib import suppress

from capcenter.model.deadline import time_left
from capcenter.relaxation.problem import Problem
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.assignment.least_total import least_total
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.solution import Solution

# Up to this many clients, finishing fits into the time that is left after an interruption.
_QUICK_CLIENTS = 3000
_FAR_BETTER = 1.05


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
        self._rest_until = time.monotonic() + 0.5 + 5 * self.seconds

    def best(self, solution: Solution) -> Solution:
        """The finished answer, unless this solution came too late and is far better."""
        shortest = min(self._tight or solution, solution, key=lambda each: each.radius)
        if self.answer is None or self.answer.radius > _FAR_BETTER * shortest.radius:
            return shortest
        return self.answer

    def keep_up(self, solution: Solution | None) -> None:
        """Finish a better solution now, if that is slow and has not had its share of the time."""
        if solution is None or len(self.problem.clients) <= _QUICK_CLIENTS:
            return
        better = self.answer is None or solution.radius < self.answer.radius
        last_call = time_left() < 2 * self.seconds
        if better and (last_call or time.monotonic() > self._rest_until):
            self.finish(solution)
