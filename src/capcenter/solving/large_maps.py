"""A head start on large maps, from the search that takes divisible demand and no other condition.

Its bounds hold for whole demand and existing centers too, though not for outliers.
Its solutions are drafts, which the local search repairs.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from capcenter.model.deadline import Deadline, OutOfTime, checkpoint, until
from capcenter.relaxation.bound import Bound
from capcenter.search.assignment.finish import Finisher
from capcenter.search.auto import SCHEDULE, close_gap
from capcenter.search.demand.descent import Descent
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
_FOR_THE_RADIUS, _FOR_THE_DESCENT, _FOR_EACH_COUNT = 0.5, 0.25, 0.25
_COUNTS_TRIED = 2


def head_start(goal: Goal, deadline: Deadline, seed: int) -> None:
    if goal.closed or goal.problem.cells <= SCHEDULE.table or not goal.problem.space.complete:
        return
    seconds = min(deadline.seconds, deadline.remaining(), _LONGEST)
    if isinstance(goal, LeastRadius) and _suits(goal, goal.k):
        found = _relaxed(goal, goal.k, deadline, _FOR_THE_RADIUS * seconds, seed, lambda _: False)
        goal.offer_draft(_as_plan(goal, found))
        if not goal.problem.outliers:
            goal.offer(found.bound)
    elif isinstance(goal, FewestCenters) and goal.plan is not None and not goal.problem.outliers:
        _refute_counts(goal, deadline, seconds, seed)


def _suits(goal: Goal, k: int) -> bool:
    return _CLIENTS_PER_CENTER * k <= len(goal.problem.demand)


def _refute_counts(goal: FewestCenters, deadline: Deadline, seconds: float, seed: int) -> None:
    """The local search shows about how many it takes. A bound above the radius refutes a count."""

    def is_decided(found: Incumbent) -> bool:
        return not found.bound.value <= goal.radius < found.radius

    if not _suits(goal, int(goal.best)):
        return
    with suppress(OutOfTime), until(deadline, at_most=_FOR_THE_DESCENT * seconds):
        steps = Descent(goal, seed).steps()
        while not goal.closed:
            checkpoint()
            next(steps)
    low, high = max(goal.bound.value, centers_for_capacity(goal.problem)), goal.best - 1
    for _ in range(_COUNTS_TRIED):
        checkpoint()
        if low > high:
            return
        k = int(low + 0.6 * (high - low))
        found = _relaxed(goal, k, deadline, _FOR_EACH_COUNT * seconds, seed, is_decided)
        if found.bound.value > goal.radius:
            goal.offer(Bound(low := k + 1, found.bound.proof))
        else:
            high = k - 1
            goal.offer_draft(_as_plan(goal, found) if found.radius <= goal.radius else None)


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
