"""Closing the gap in one process: swaps from above, the relaxation and branching from below."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from math import inf, nextafter
from random import Random

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.errors import NumericalTrouble
from capcenter.model.record import record
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Bound, Leaf, Split
from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.reach import Reach
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.exact.branching import Branching, ProofTooLarge
from capcenter.search.exact.swaps import SwapSearch
from capcenter.search.incumbent import Incumbent
from capcenter.search.solution import Solution

# The generators here yield the effort of each step: an estimate of its seconds that is the same
# in every run. Whose turn it is depends on effort alone, which makes runs repeatable.
# None says that there is nothing to do until the radius or the bound moves.
Steps = Iterator[float | None]


@record()
class ExactParams:
    """Times are in effort. A share is a task's part of the effort, relative to the others."""

    easy: float = 5e-5  # for each client: so long the swaps have alone after each success
    fresh: float = 1.0  # so long a radius is still likely to fall
    telling: float = 1e-3  # of the closing tree: once so much is refuted, a fall is unlikely
    stale: float = 3.0  # after so long, a small problem climbs too
    within_sight: float = 80.0  # a refutation that should end within this gets most of the effort
    leap: float = 0.25  # of the gap: how far below the radius the swaps aim while that is easy
    rung: float = 0.2  # of the distances in the gap: how far above the bound a climb aims
    turn: float = 2e-3  # of the swaps
    rest: float = 0.1  # when no task has anything to do
    hints: int = 100  # sets of clients that the swaps hand to branching; more swell its LP
    improve: float = 3.0
    improve_if_unlikely: float = 0.7  # the radius is not fresh, or a part of it is refuted
    relax: float = 0.5
    refute: float = 2.0
    refute_after_prices: float = 0.7
    refute_within_sight: float = 30.0
    climb: float = 1.0
    climb_after_prices: float = 6.0


PARAMS = ExactParams()


class ExactSearch:
    def __init__(
        self,
        incumbent: Incumbent,
        bisection: Bisection,
        first: Solution,
        seed: int,
        on_relaxed: Callable[[], None],
        *,
        problem_is_small: bool,
    ) -> None:
        self.incumbent, self.problem, self.bisection = incumbent, incumbent.problem, bisection
        self.bisecting = problem_is_small  # until the bound has reached that of the relaxation
        self.climbing = False  # whether to work mostly from the bound upwards
        self._first, self._on_relaxed = first, on_relaxed
        self._random = Random(seed)  # NumPy's would add a twentieth to a small run, by its import.
        self._within_sight, self._refuted = False, 0.0
        self._hints: list[int] = []
        self._reach: tuple[float, Reach] | None = None
        self._tasks = {
            "improve": self._improve(),
            "relax": self._relax(),
            "refute": self._refute(),
            "climb": self._climb(),
        }
        self._turns = dict.fromkeys(self._tasks, 0.0)
        self._radius, self._since_better = incumbent.radius, 0.0

    def step(self, *, improve: bool) -> float:
        """Give a turn to the task that is furthest behind its share. Returns the effort."""
        if self.incumbent.radius < self._radius:
            self._radius, self._since_better, self._refuted = self.incumbent.radius, 0.0, 0.0
        shares = self._shares(improve)
        for task in sorted(shares, key=self._turns.__getitem__):
            if (spent := next(self._tasks[task])) is not None:
                now = self._turns[task]
                self._turns = {name: max(turn, now) for name, turn in self._turns.items()}
                self._turns[task] += spent / shares[task]
                self._since_better += spent
                return spent
        return PARAMS.rest

    def _shares(self, improve: bool) -> dict[str, float]:
        """The longer the radius has stood, the likelier that it is optimal."""
        idle, shares = self._since_better, {}
        if improve:
            likely = idle < PARAMS.fresh and self._refuted < PARAMS.telling
            shares["improve"] = PARAMS.improve if likely else PARAMS.improve_if_unlikely
            if idle < PARAMS.easy * len(self.problem.clients):
                return shares
        if self.climbing:
            refute = (
                PARAMS.refute_within_sight if self._within_sight else PARAMS.refute_after_prices
            )
            return shares | {"climb": PARAMS.climb_after_prices, "refute": refute}
        if self.bisecting:
            shares["relax"] = PARAMS.relax
        elif idle > PARAMS.stale:
            shares["climb"] = PARAMS.climb
        return shares | {"refute": PARAMS.refute}

    def _improve(self) -> Steps:
        """Look for a solution below the best radius: well below it, for as long as that is easy."""
        leaping, search = True, None
        while True:
            radius, bound = self.incumbent.radius, self.incumbent.bound.value
            leap = max((1 - PARAMS.leap) * radius + PARAMS.leap * bound, nextafter(bound, inf))
            reach = self._below(leap if leaping else radius)
            centers = self.incumbent.full_start(self._first, self._random).centers
            if search is None:
                search = SwapSearch(reach, centers, self._random)
            else:
                search.restart(reach, centers)
            patience = PARAMS.easy * len(self.problem.clients) if leaping else inf
            spent = -effort.STARTING_A_TASK
            while self.incumbent.radius == radius and search.effort < patience:
                if search.run(PARAMS.turn):
                    self._offer(search.centers, search.reach)
                self._hints = search.recent_sets(PARAMS.hints)
                yield search.effort - spent
                spent = search.effort
            leaping = leaping and self.incumbent.radius < radius

    def _relax(self) -> Steps:
        """Raise the bound to the least radius that the relaxation allows."""
        with suppress(NumericalTrouble):
            while self.incumbent.bound.value < (
                high := min(self.bisection.high, self.incumbent.radius)
            ):
                spent = self.bisection.effort
                self.incumbent.offer(self.bisection.step(self.incumbent.bound.value, high))
                yield self.bisection.effort - spent
        self.bisecting = False
        self._on_relaxed()
        yield 0.0

    def _refute(self) -> Steps:
        """Try to refute the last distance below the best radius."""
        while True:
            radius = self.incumbent.radius
            for spent in self._branch(self._below(radius), closing=True):
                yield spent
                if self.incumbent.radius < radius:
                    break
            while self.incumbent.radius == radius:
                yield None

    def _climb(self) -> Steps:
        """Refute radii from the bound upwards, in case the last one is out of reach."""
        while True:
            low, high = self.incumbent.bound.value, self.incumbent.radius
            radius = self.bisection.thresholds.between(low, high, PARAMS.rung)
            reach = self.bisection.thresholds.at(radius)
            if reach.above < high:
                for spent in self._branch(reach):
                    yield spent
                    if self.incumbent.radius <= radius or self.incumbent.bound.value > radius:
                        break
            while (self.incumbent.bound.value, self.incumbent.radius) == (low, high):
                yield None

    def _branch(self, reach: Reach, *, closing: bool = False) -> Steps:
        bisection = self.bisection
        # The rows of all other radii only swell the LP, unless flows are slow enough to spare.
        known = bisection.known if self.climbing else self._hints
        cover, problem, spent = None, self.problem, -effort.STARTING_A_TASK
        if reach.is_loose:
            from capcenter.search.exact.dominance import SetCover

            cover = SetCover.of(problem, problem.clients, reach.packed, reach.radius, reach.above)
            spent -= cover.effort
        first = bisection.binding or self._hints
        branching = Branching(cover.reach if cover else reach, first, known)
        try:
            while True:
                next(branching.steps)
                if closing:
                    self._refuted = branching.progress
                    self._within_sight = spent < PARAMS.within_sight * branching.progress
                yield branching.relaxation.effort - spent
                spent = branching.relaxation.effort
        except (NumericalTrouble, ProofTooLarge):
            pass  # The radius stays open, and nothing is claimed about it.
        except StopIteration as end:
            if isinstance(end.value, Leaf | Split):
                self.incumbent.offer(
                    Bound(reach.above, cover.lifted(end.value) if cover else end.value)
                )
            else:
                self._offer(np.unique(cover.kept[end.value]) if cover else end.value, reach)
        finally:
            bisection.remember(branching.relaxation)
        yield branching.relaxation.effort - spent

    def _offer(self, centers: Ints, reach: Reach) -> None:
        self.incumbent.offer(least_radius(self.problem, centers, reach.radius))

    def _below(self, radius: float) -> Reach:
        if self._reach is None or self._reach[0] != radius:
            self._reach = radius, self.bisection.thresholds.at(nextafter(radius, -inf))
        return self._reach[1]
