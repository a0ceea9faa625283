"""The default method: who works when."""

from collections.abc import Callable
from math import inf

from capcenter.model.deadline import OutOfTime
from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.reach import FINITE, REACH_CELLS, TABLE_CELLS
from capcenter.search.bottleneck import least_radius
from capcenter.search.exact import ExactSearch
from capcenter.search.finish import Finisher
from capcenter.search.large.crew import Crew
from capcenter.search.packing import packing_bound
from capcenter.search.solution import Solution
from capcenter.search.standing import Standing

# Sizes are in pairs of a client and a site. A small instance is usually solved before a worker
# could have started, and past the second size an LP solver adds nothing to the workers' bound.
_SMALL_CELLS = 600**2
LP_CELLS = 1 << 24


def close_gap(
    standing: Standing,
    first: Solution,
    finisher: Finisher,
    bisection: Bisection,
    seed: int,
    on_good_bound: Callable[[], None],
) -> None:
    """Work until the standing is closed, or time runs out."""
    problem = standing.problem
    small = problem.cells <= _SMALL_CELLS
    if problem.cells <= TABLE_CELLS:
        standing.offer(packing_bound(problem))
        standing.offer(least_radius(problem, first.centers, min(first.radius, FINITE)))
    search = ExactSearch(standing, bisection, first, seed, on_good_bound, problem_is_small=small)
    crew = Crew(
        standing, lambda found: finisher.keep_up(found or standing.solution), 4 if small else 1
    )

    def work_here(effort: float) -> None:
        end = crew.clock + effort
        while not standing.closed and crew.clock < end:
            crew.advance(search.step(improve=not crew.busy("descent")))
            finisher.keep_up(standing.solution)

    def wait(module: str) -> None:
        while not standing.closed and crew.busy(module):
            crew.advance(0.1)

    try:
        work_here(8.0 if small else 0.5 if problem.cells <= TABLE_CELLS else 0.0)
        if not standing.closed:
            crew.hire("descent", search.full_start(), seed)
        if problem.cells > TABLE_CELLS:
            standing.offer(packing_bound(problem))
        if standing.solution is None and problem.cells <= REACH_CELLS:
            work_here(1e-9)  # Its first step counts whether any radius will do.
        if not standing.closed and not small:
            crew.hire("ascent", search.full_start(), seed)
            wait("ascent")
            search.climbing = True
            on_good_bound()
        if problem.cells <= LP_CELLS:
            work_here(inf)
        elif not standing.closed:
            crew.hire("descent", search.full_start(), seed + 1)
            wait("descent")
    except OutOfTime:
        crew.dismiss(keep_finds=True)
        raise
    finally:
        crew.dismiss(keep_finds=False)
