"""The default method: who works when."""

from collections.abc import Callable

from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.reach import FINITE
from capcenter.search.bottleneck import least_radius
from capcenter.search.exact import ExactSearch
from capcenter.search.first import first_solution
from capcenter.search.standing import Standing


def close_gap(
    standing: Standing, bisection: Bisection, seed: int, on_relaxed: Callable[[], None]
) -> None:
    """Work until the standing is closed, or time runs out."""
    problem = standing.problem
    first = first_solution(problem)
    standing.offer(first)
    standing.offer(least_radius(problem, first.centers, min(first.radius, FINITE)))
    search = ExactSearch(standing, bisection, first.centers, seed)
    improve, relax, refute, climb = (
        search.improve(),
        search.relax(),
        search.refute(),
        search.climb(),
    )
    spent = dict.fromkeys((improve, relax, refute, climb), 0.0)
    shares = {improve: 1.0, relax: 1.0, refute: 2.0, climb: 0.0}
    radius, idle = standing.radius, 0.0
    while not standing.closed:
        if standing.radius < radius:
            radius, idle = standing.radius, 0.0
        patient = idle < 2e-4 * len(problem.clients)
        turn = (
            improve
            if patient
            else min((s for s in shares if shares[s]), key=lambda s: spent[s] / shares[s])
        )
        effort = next(turn, None)
        if effort is None:
            shares[turn] = 0
            on_relaxed()
            continue
        spent[turn] += effort
        if turn is improve:
            idle += effort
