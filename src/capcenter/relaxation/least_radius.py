"""Bisection for the least radius at which the relaxation allows k centers."""

from collections.abc import Iterator
from itertools import islice
from math import inf

from capcenter.relaxation.bound import Bound
from capcenter.relaxation.lp import Relaxation
from capcenter.relaxation.reach import Thresholds

_MOST_SETS = 3000


class Bisection:
    """Keeps the sets of clients that it has met, since each gives a row at every radius."""

    def __init__(self, thresholds: Thresholds) -> None:
        self.thresholds = thresholds
        self.known: dict[int, None] = {}
        self.binding: list[int] = []
        self.effort = 0.0
        self._feasible: Relaxation | None = None

    @property
    def high(self) -> float:
        """The least radius that the relaxation has been seen to allow."""
        return inf if self._feasible is None else self._feasible.reach.radius

    def run(self, low: float) -> Iterator[Bound]:
        """Yield rising bounds from `low`, up to the least radius that is allowed."""
        if self.high < low:  # Exact arithmetic has overruled the floats.
            self._feasible = None
        while low < self.high:
            if bound := self.step(low, self.high):
                low = bound.value
                yield bound

    def step(self, low: float, high: float) -> Bound | None:
        """Try a radius between the two, which either gives a bound or lowers `high`."""
        reach = self.thresholds.at(self.thresholds.between(low, high))
        return self._attempt(Relaxation(reach, earlier_effort=self.effort))

    def solved_at(self, radius: float) -> Relaxation | Bound:
        """The relaxation at its optimum, or the bound that refutes it."""
        reach = self.thresholds.at(radius)
        if self._feasible is not None and self.high == reach.radius:
            return self._feasible
        relaxation = Relaxation(reach, earlier_effort=self.effort)
        return self._attempt(relaxation) or relaxation

    def remember(self, relaxation: Relaxation) -> None:
        self.known.update(dict.fromkeys(row.clients for row in relaxation.pool.rows))
        self.known = dict.fromkeys(islice(self.known, max(0, len(self.known) - _MOST_SETS), None))
        self.binding = relaxation.binding_sets() or self.binding

    def _attempt(self, relaxation: Relaxation) -> Bound | None:
        leaf = relaxation.refute(self.binding, self.known)
        self.remember(relaxation)
        self.effort += relaxation.effort
        if leaf is not None:
            return Bound(relaxation.reach.above, leaf)
        if relaxation.reach.radius < self.high:
            self._feasible = relaxation
        return None
