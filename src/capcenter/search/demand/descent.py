"""Lowering the best level by local search: in strides while they succeed, then a step at a time."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from math import inf, nextafter
from random import Random

from capcenter.relaxation import effort
from capcenter.search.assignment.bottleneck import route
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.demand.flow import as_trips
from capcenter.search.demand.goals import Goal, Question
from capcenter.search.demand.plans.local_search import LocalSearch, patience
from capcenter.search.demand.problem import Plan


@dataclass(frozen=True, slots=True)
class DescentParams:
    """A stride is a part of the gap."""

    stride: float = 0.3  # at first, and at most after a success
    short_stride: float = 0.05
    least_stride: float = 1e-4
    growth: float = (
        1.3  # of the stride after a success, and of the rounds after the last level fails
    )
    shrinkage: float = 3  # of the stride after a failure
    last_rounds: int = 30  # of the local search, at the level just below the best
    slice: float = 0.1  # effort between two looks at the others
    first_slack: float = 0.01  # above a draft's level
    repair_rounds: float = 0.3


PARAMS = DescentParams()


class Descent:
    """`stuck` is the effort that has gone into short strides since the last success."""

    def __init__(self, goal: Goal, seed: int) -> None:
        self._goal, self._random = goal, Random(seed)
        self.stuck = 0.0

    def steps(self) -> Iterator[float]:
        goal, stride, endurance = self._goal, PARAMS.stride, 1.0
        while True:
            best, bound, level = goal.best, goal.bound.value, nextafter(goal.best, 0)
            if best < inf:
                level = min(level, best - stride * (best - bound))
            if (question := (yield from self._ask(level, goal.plan))) is None:
                stride = min(0.9, 2 * stride)
                continue
            is_last = question.above >= best or stride < PARAMS.least_stride
            rounds = PARAMS.last_rounds * endurance if is_last else 1
            for step in self._attempt(question, goal.plan, rounds):
                self.stuck += step * (is_last or stride < PARAMS.short_stride)
                yield step
            if goal.best < best:
                self.stuck, endurance, stride = 0.0, 1.0, min(PARAMS.stride, PARAMS.growth * stride)
            elif is_last:
                self.stuck, endurance = (
                    self.stuck + effort.STARTING_A_TASK,
                    PARAMS.growth * endurance,
                )
            else:
                stride /= PARAMS.shrinkage

    def repair_draft(self) -> Iterator[float]:
        """Allow ever more above the draft's level, until its centers lead to a plan."""
        goal, draft, slack = self._goal, self._goal.draft, PARAMS.first_slack
        while draft and slack < 2 and (level := (1 + slack) * goal.level_of(draft)) < goal.best:
            if (question := (yield from self._ask(level, draft))) is not None:
                yield from self._attempt(question, draft, PARAMS.repair_rounds)
            slack *= 3

    def _ask(self, level: float, start: Plan | None) -> Generator[float, None, Question | None]:
        try:
            question = self._goal.sampled_question(level, start, self._random.getrandbits(31))
        except TooManyTrips:
            yield effort.SAMPLING_IN_VAIN
            return None
        yield effort.listing_trips(len(question.reach.length))
        return question

    def _attempt(self, question: Question, start: Plan | None, rounds: float) -> Iterator[float]:
        goal, reach = self._goal, question.reach
        if len(reach.stranded):
            return
        opened = reach.existing if start is None else start.opened[reach.sites]
        search = LocalSearch(reach, question.budget, self._random.getrandbits(31), opened, start)
        a_round = patience(reach)
        while search.effort < rounds * a_round and question.level < goal.best:
            before = search.effort
            if (entries := search.run(min(a_round, PARAMS.slice))) is not None:
                goal.offer(Plan.of(goal.problem, *entries))
                return
            # Now and then, a flow shows whether these centers would do with finer pieces.
            if goal.problem.is_divisible and search.effort // a_round > before // a_round:
                trips = as_trips(reach, search.opened)
                if (shares := route(trips)) is not None:
                    goal.offer(Plan.of(goal.problem, shares[0], trips.sites[shares[1]], shares[2]))
            yield search.effort - before
