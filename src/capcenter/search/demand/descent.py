"""Lowering the best level by local search: in strides while they succeed, then a step at a time."""

from collections.abc import Iterator
from math import inf, nextafter
from random import Random

from capcenter.search.assignment.bottleneck import route
from capcenter.search.demand.flow import as_trips
from capcenter.search.demand.goals import Goal, Question
from capcenter.search.demand.plans.local_search import LocalSearch, patience
from capcenter.search.demand.problem import Plan


class Descent:
    """`stuck` is the effort since it began to try for the very next level."""

    def __init__(self, goal: Goal, seed: int) -> None:
        self._goal, self._random = goal, Random(seed)
        self.stuck = 0.0

    def steps(self) -> Iterator[float]:
        goal, stride, endurance = self._goal, 0.3, 1.0
        while True:
            best, bound, seed = goal.best, goal.bound.value, self._random.getrandbits(31)
            level = nextafter(best, 0)
            if best < inf:
                level = min(level, best - stride * (best - bound))
            question = goal.sampled_question(level, seed)
            yield 3e-4 + 2e-7 * len(question.reach.length)
            is_last = question.above >= best or stride < 1e-4
            yield from self._attempt(question, seed, 30 * endurance if is_last else 1, is_last)
            if goal.best < best:
                self.stuck, endurance, stride = 0.0, 1.0, min(0.3, 1.3 * stride)
            elif is_last:
                self.stuck, endurance = self.stuck + 1e-3, 1.3 * endurance
            else:
                stride /= 3

    def _attempt(
        self, question: Question, seed: int, rounds: float, is_last: bool
    ) -> Iterator[float]:
        goal, reach = self._goal, question.reach
        if len(reach.stranded):
            return
        opened = reach.existing if goal.plan is None else goal.plan.opened[reach.sites]
        search = LocalSearch(reach, question.budget, seed, opened, goal.plan)
        end = rounds * patience(reach)
        while search.effort < end and question.level < goal.best:
            before = search.effort
            if (entries := search.run(min(patience(reach), 0.1))) is not None:
                goal.offer(Plan.of(goal.problem, *entries))
                return
            elif goal.problem.is_divisible and int(search.effort / patience(reach)) > int(
                before / patience(reach)
            ):
                trips = as_trips(reach, search.opened)
                if (shares := route(trips)) is not None:
                    goal.offer(Plan.of(goal.problem, shares[0], trips.sites[shares[1]], shares[2]))
            self.stuck += (search.effort - before) * is_last
            yield search.effort - before
