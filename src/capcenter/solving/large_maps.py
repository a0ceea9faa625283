"""A head start on large maps, from the search that takes divisible demand and no other condition.

Its bounds hold for whole demand and existing centers too, though not for outliers. Its solutions
are drafts, which the local search repairs.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.relaxation.bound import Bound
from capcenter.search.assignment.finish import Finisher
from capcenter.search.auto import SCHEDULE, close_gap
from capcenter.search.demand.goals import FewestCenters, Goal, LeastRadius
from capcenter.search.demand.problem import Plan
from capcenter.search.demand.proofs.obstacles import centers_for_capacity
from capcenter.search.first import first_solution
from capcenter.search.incumbent import Incumbent
from capcenter.solving.roundings import RoundingRunner

# With fewer clients for each center, it matters more how they pack.
_CLIENTS_PER_CENTER = 20
# The parts of the time limit, or of this many seconds if that is less.
_LONGEST = 600.0
_FOR_THE_RADIUS, _FOR_ALL_COUNTS, _FOR_ONE_COUNT = 0.5, 0.7, 0.14


def head_start(goal: Goal, deadline: Deadline, seed: int) -> None:
    seconds = min(deadline.seconds, _LONGEST)
    if goal.closed or goal.problem.cells <= SCHEDULE.table or not goal.problem.space.complete:
        return
    if isinstance(goal, FewestCenters):
        _bisect_counts(goal, deadline, seconds, seed)
    elif isinstance(goal, LeastRadius) and _suits(goal, goal.k):
        span = min(_FOR_THE_RADIUS * seconds, deadline.remaining() / 2)
        found = _relaxed(goal, goal.k, deadline, span, seed, lambda _: False)
        if not goal.problem.outliers:
            goal.offer(found.bound)
        goal.offer_draft(_as_plan(goal, found))


def _suits(goal: Goal, k: int) -> bool:
    return _CLIENTS_PER_CENTER * k <= len(goal.problem.demand)


def _bisect_counts(goal: FewestCenters, deadline: Deadline, seconds: float, seed: int) -> None:
    """One bisection looks for the least k with a solution, and one for the greatest refuted."""

    def is_decided(found: Incumbent) -> bool:
        return not found.bound.value <= goal.radius < found.radius

    served, unrefuted, unserved = goal.best, goal.best, centers_for_capacity(goal.problem) - 1
    least = unserved
    end = time.monotonic() + _FOR_ALL_COUNTS * seconds
    while (left := min(end - time.monotonic(), deadline.remaining())) > 0:
        low, high = unserved + 1, served
        proved = max(least, goal.bound.value)
        if not goal.problem.outliers and high - low < unrefuted - proved:
            low, high = proved, unrefuted
        if low >= high or not _suits(goal, k := max(1, int(min(1.5 * low, (low + high) / 2)))):
            return
        found = _relaxed(goal, k, deadline, min(_FOR_ONE_COUNT * seconds, left), seed, is_decided)
        if found.radius <= goal.radius:
            served = min(served, k)
            goal.offer_draft(_as_plan(goal, found))
        else:
            unserved = max(unserved, k)
        if found.bound.value <= goal.radius:
            unrefuted = min(unrefuted, k)
        elif not goal.problem.outliers:
            goal.offer(Bound(k + 1, found.bound.proof))


def _relaxed(
    goal: Goal,
    k: int,
    deadline: Deadline,
    seconds: float,
    seed: int,
    suffices: Callable[[Incumbent], bool],
) -> Incumbent:
    def watch(*figures: object) -> None:
        if suffices(incumbent):
            raise OutOfTime

    instance = replace(goal.instance, unserved=0) if goal.problem.outliers else goal.instance
    incumbent = Incumbent(instance, k, watch)
    problem, runner = incumbent.problem, RoundingRunner(incumbent, None)
    with suppress(OutOfTime), until(deadline, at_most=seconds):
        if not problem.lacks_capacity:
            incumbent.offer(first := first_solution(problem))
            close_gap(incumbent, first, Finisher(problem), runner.bisection, seed, lambda: None)
    return incumbent


def _as_plan(goal: Goal, found: Incumbent) -> Plan | None:
    if (solution := found.solution) is None:
        return None
    sites = found.problem.sites[solution.served_by]
    return Plan.of(goal.problem, solution.clients, sites, solution.units)
