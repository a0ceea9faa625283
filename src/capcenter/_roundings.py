"""Running a rounding on an instance: thresholding before it, and the assignment after it."""

from collections.abc import Iterator
from math import inf

import numpy as np

from capcenter.model.instance import Instance
from capcenter.relaxation.bound import Bound, Prices, sum_of
from capcenter.relaxation.graph import first_site, threshold_graph
from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.point import Relaxed, bounds_then_point, point_at
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import Thresholds
from capcenter.rounding.registry import DirectRounding, Rounding
from capcenter.rounding.rounded import Rounded, Witness
from capcenter.search.solution import Solution


def bounds_then_solution(
    instance: Instance, rounding: Rounding, bisection: Bisection
) -> Iterator[Bound | Solution]:
    """Rising bounds, and then the rounding's own solution at the last unless that is infinite."""
    problem = bisection.thresholds.problem
    if isinstance(rounding, DirectRounding):
        yield from _bisect(instance, rounding, bisection.thresholds)
        return
    for found in bounds_then_point(instance, bisection):
        if isinstance(found, Relaxed):
            yield _solution(instance, problem, rounding.round(found.graph, found.point))
        else:
            yield found


def round_at(
    instance: Instance, rounding: Rounding, bisection: Bisection, radius: float
) -> Bound | Solution:
    """The rounding's own solution at one threshold, or a bound above it."""
    if isinstance(rounding, DirectRounding):
        return _attempt(instance, rounding, bisection.thresholds, radius)
    found = point_at(instance, bisection, radius)
    if isinstance(found, Bound):
        return found
    rounded = rounding.round(found.graph, found.point)
    return _solution(instance, bisection.thresholds.problem, rounded)


def _bisect(
    instance: Instance, rounding: DirectRounding, thresholds: Thresholds
) -> Iterator[Bound | Solution]:
    """Success need not be monotone, but this ends where a success follows a refutation."""
    low, high, best = 0.0, inf, None
    while low < high:
        radius = thresholds.at(thresholds.between(low, high)).radius
        found = _attempt(instance, rounding, thresholds, max(low, radius))
        if isinstance(found, Bound):
            low = found.value
            yield found
        else:
            high, best = max(low, radius), found
    if best is not None:
        yield best


def _attempt(
    instance: Instance, rounding: DirectRounding, thresholds: Thresholds, radius: float
) -> Bound | Solution:
    outcome = rounding.attempt(threshold_graph(instance, radius), thresholds.problem.k)
    if not isinstance(outcome, Witness):
        return _solution(instance, thresholds.problem, outcome)
    rows = [
        Prices(np.array(list(prices)), np.array(list(prices.values())), count)
        for prices, count in outcome.rows
    ]
    return Bound(thresholds.at(radius).above, sum_of(rows))


def _solution(instance: Instance, problem: Problem, rounded: Rounded) -> Solution:
    vertices = problem.sites + first_site(instance)
    # A rounding may open a vertex that can serve nobody.
    opened = np.array([rounded.opened.get(vertex, 0) for vertex in vertices.tolist()])
    served_by = [rounded.served_by[client] for client in range(len(problem.clients))]
    centers = np.repeat(np.arange(len(vertices)), opened)
    return Solution.of(problem, centers, np.searchsorted(vertices, served_by))
