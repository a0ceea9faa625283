"""Which part of the search runs when.

Three tasks take turns by their effort, which is counted and never timed, so that a seed gives one
result. The descent finds plans. The closing proof takes on the level just below the best, once the
descent is stuck there. The climb raises the bound from below, in case that level resists.
"""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.model.deadline import checkpoint
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Bound
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.demand.descent import Descent
from capcenter.search.demand.goals import Goal, Question
from capcenter.search.demand.problem import Plan
from capcenter.search.demand.proofs.deciding import PARAMS as DECIDING
from capcenter.search.demand.proofs.deciding import decide


@dataclass(frozen=True, slots=True)
class ScheduleParams:
    closing: float = 2.0  # each task's share of the effort, where the descent's begins at 1
    climb: float = 0.5
    least_descent: float = 0.25
    fading: int = 400  # on so many clients, being stuck for a second halves the descent's share
    head_start: float = 1.0  # seconds of effort before the climb begins, on a small problem
    first_try: float = 0.5  # the most that one level gets in the climb's first sweep
    persistence: float = 3  # each sweep gives a level so many times more
    precision: float = 0.02  # of the gap, at which a sweep ends
    rest: float = 0.01  # a task with nothing to do lets the others have this much


PARAMS = ScheduleParams()


def close_gap(goal: Goal, seed: int) -> None:
    """Work until the goal is closed, or time runs out."""
    descent, prover = Descent(goal, seed), _Prover(goal, seed)
    for _ in descent.repair_draft():
        checkpoint()
    if not goal.closed:
        goal.offer_obstacles()
    plans, closing, climb = descent.steps(), prover.close(), prover.climb(PARAMS.first_try)
    size = len(goal.problem.demand)
    fading = (PARAMS.fading / size) ** 2
    shares = {closing: PARAMS.closing, climb: PARAMS.climb}
    clocks = {
        plans: 0.0,
        closing: 0.0,
        climb: PARAMS.head_start if size <= DECIDING.lp_size else 0.0,
    }
    while not goal.closed:
        if not descent.stuck and goal.plan is not None:
            clocks[closing] = max(clocks[closing], clocks[plans])
        checkpoint()
        shares[plans] = max(PARAMS.least_descent, 1 / (1 + fading * descent.stuck))
        task = min(clocks, key=clocks.__getitem__)
        clocks[task] += next(task) / shares[task]


class _Prover:
    def __init__(self, goal: Goal, seed: int) -> None:
        self._goal, self._seed = goal, seed
        self._prices: Floats = np.zeros(len(goal.problem.demand))

    def close(self) -> Iterator[float]:
        goal, tried = self._goal, -1.0
        while True:
            if goal.best != tried:
                tried = goal.best
                yield from self._attempt(nextafter(tried, 0), inf)
            yield PARAMS.rest

    def climb(self, limit: float) -> Iterator[float]:
        """Bisect between the bound and the lowest level that resisted. Each sweep tries harder."""
        goal = self._goal
        while True:
            resisting = inf
            while (low := goal.bound.value) < (high := min(resisting, goal.best)):
                middle = max(4 * low, 1.0) if high == inf else (low + high) / 2
                level = min(middle, nextafter(high, 0))
                question = yield from self._attempt(level, limit, closing=False)
                if goal.bound.value <= level < goal.best:
                    resisting = level if question is None else max(low, question.level)
                    if resisting - low < PARAMS.precision * (goal.best - low) < inf:
                        break
            limit *= PARAMS.persistence
            yield PARAMS.rest

    def _attempt(
        self, level: float, limit: float, *, closing: bool = True
    ) -> Generator[float, None, Question | None]:
        """Offer the answer to the question at this level, unless the others settle it first."""
        goal = self._goal
        try:
            question = goal.question(level)
        except TooManyTrips:
            yield effort.MEETING_TOO_MANY_TRIPS
            return None
        yield effort.listing_trips(len(question.reach.length))
        if not closing and question.above >= goal.best:
            return question
        self._seed += 1000
        steps = decide(question.reach, question.budget, self._seed, self._prices)
        while limit > 0 and goal.bound.value < question.above and question.level < goal.best:
            try:
                step = next(steps)
            except StopIteration as end:
                found = end.value
                is_proof = found is not None and not isinstance(found, Plan)
                goal.offer(Bound(question.above, found) if is_proof else found)
                yield effort.taking_an_answer(len(question.reach.length))
                break
            limit -= step
            yield step
        return question
