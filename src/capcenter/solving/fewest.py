"""The fewest centers that keep every trip within a radius."""

import warnings
from dataclasses import replace
from math import inf, nextafter
from numbers import Real
from sys import float_info

from capcenter.model.deadline import Deadline
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.model.invariant import require
from capcenter.model.notices import listening
from capcenter.model.progress import Observer
from capcenter.model.result import Result
from capcenter.relaxation.bound import Bound
from capcenter.search.demand.goals import FewestCenters, LeastRadius
from capcenter.search.demand.problem import Plan
from capcenter.solving.arguments import check_progress, deadline_in, whole
from capcenter.solving.conditions import checked_result, finished, problem_of, running, search

# The count may use this much of the time. The rest shortens the trips.
_SHARE_FOR_THE_COUNT = 0.9


def fewest_centers(
    instance: Instance,
    radius: float,
    *,
    time_limit: float = 60,
    seed: int = 0,
    progress: Observer | None = None,
) -> Result:
    """Open as few centers as keep every trip within `radius`, and prove how many it takes.

    `result.k` is the number found and `result.fewest["at_least"]` the number proved, so the count
    is optimal if they are equal. The time that is left goes into the least radius for that k, of
    which `status` and `lower_bound` speak. The result has passed `verify`.

    Args:
        time_limit, seed: as for `solve`.
        progress: called with the number of centers so far (`None` without a solution) and the
            number proved, whenever one of them moves.

    >>> instance = Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=3)
    >>> result = fewest_centers(instance, 2)
    >>> result.k, result.fewest["at_least"], result.radius
    (2, 2, 1.0)
    """
    check_progress(progress, "the number of centers")
    notices: list[str] = []
    with listening(notices.append):
        result = run_fewest(instance, radius, deadline_in(time_limit), seed, progress)
    for notice in notices:
        warnings.warn(notice, RuntimeWarning, stacklevel=2)
    return result


def run_fewest(
    instance: Instance, radius: float, deadline: Deadline, seed: int, observer: Observer | None
) -> Result:
    """`fewest_centers`, for a caller that watches the run and may interrupt it."""
    if not isinstance(instance, Instance):
        raise InputError(f"fewest_centers takes an Instance, not {type(instance).__name__}")
    radius, seed = _distance(radius), whole(seed, "seed", least=0)
    count = FewestCenters(instance, problem_of(instance, inf), radius, observer)
    with running(deadline):
        kept = (1 - _SHARE_FOR_THE_COUNT) * deadline.seconds
        search(count, deadline, seed, reserve=kept if kept < inf else 0)
        if count.plan is None and not count.closed:
            search(count, deadline, seed, from_scratch=False)
        if count.plan is None:
            result = _without_a_plan(count)
        else:
            trips = LeastRadius(instance, count.problem, count.plan.center_count, None)
            trips.offer(count.plan)
            search(trips, deadline, seed, from_scratch=False)
            trips.offer(plan := finished(trips, deadline, seed))
            result = _with_fewer_if_found(count, trips, plan)
    return replace(result, fewest=count.claim(count.bound))


def _distance(radius: float) -> float:
    if (
        isinstance(radius, bool)
        or not isinstance(radius, Real)
        or not 0 <= radius <= float_info.max
    ):
        raise InputError(f"radius must be a finite distance from 0 up, not {radius!r}")
    return abs(float(radius))


def _with_fewer_if_found(count: FewestCenters, trips: LeastRadius, plan: Plan | None) -> Result:
    """Shortening the trips may have freed a center. A bound for more centers holds for fewer."""
    count.offer(plan)
    require(trips.best <= count.radius, "The result", "trips within the radius", radius=trips.best)
    return checked_result(count.instance, int(count.best), plan, trips.bound)


def _without_a_plan(count: FewestCenters) -> Result:
    """The result is for the least k still in question, or else for the existing centers alone."""
    instance, hopeless = count.instance, count.bound.value == inf
    k = len(instance.open) if hopeless else int(count.bound.value)
    trips = LeastRadius(instance, count.problem, k, None)
    trips.offer_obstacles()
    if hopeless:
        trips.offer(Bound(nextafter(count.radius, inf), count.bound.proof))
    return checked_result(instance, k, None, trips.bound)
