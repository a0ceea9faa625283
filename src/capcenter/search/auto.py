"""The default method: what runs when."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf

from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.reach import FINITE, REACH_CELLS, TABLE_CELLS
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.assignment.finish import Finisher
from capcenter.search.exact.search import ExactSearch
from capcenter.search.incumbent import Incumbent
from capcenter.search.packing import packing_bound
from capcenter.search.solution import Solution
from capcenter.search.workers.job import Task
from capcenter.search.workers.pool import WorkerPool

DESCENT = Task("capcenter.search.large.descent", "shorter trips")
ASCENT = Task("capcenter.search.large.ascent", "a higher bound")


@dataclass(frozen=True, slots=True)
class Schedule:
    """Sizes are in pairs of a client and a site, and times in effort."""

    small: int = 600**2  # is usually solved before a worker could have started
    table: int = TABLE_CELLS  # gets a try in this process before any worker starts
    exact: int = 1 << 24  # gets LPs and branching, which past this add nothing to the prices
    countable: int = REACH_CELLS  # has room for a bit for each pair
    alone_if_small: float = 8.0
    alone_with_table: float = 0.5
    lag_if_small: float = 4.0  # see `WorkerPool`


SCHEDULE = Schedule()


def close_gap(
    incumbent: Incumbent,
    first: Solution,
    finisher: Finisher,
    bisection: Bisection,
    seed: int,
    on_good_bound: Callable[[], None],
) -> None:
    """Work until the incumbent is closed, or time runs out."""
    problem, plan = incumbent.problem, SCHEDULE
    small = problem.cells <= plan.small
    if problem.cells <= plan.table:
        incumbent.offer(packing_bound(problem))
        incumbent.offer(least_radius(problem, first.centers, min(first.radius, FINITE)))
    search = ExactSearch(incumbent, bisection, first, seed, on_good_bound, problem_is_small=small)
    pool = WorkerPool(
        incumbent, lambda found: finisher.keep_up(found or incumbent.solution), 4 if small else 1
    )

    def work_here(effort: float) -> None:
        end = pool.clock + effort
        while not incumbent.closed and pool.clock < end:
            pool.advance(search.step(improve=not pool.runs(DESCENT)))
            finisher.keep_up(incumbent.solution)

    with pool:
        work_here(8.0 if small else 0.5 if problem.cells <= plan.table else 0.0)
        if not incumbent.closed:
            pool.start(DESCENT, search.full_start(), seed)
        if problem.cells > plan.table:
            incumbent.offer(packing_bound(problem))
        if incumbent.solution is None and problem.cells <= plan.countable:
            work_here(1e-9)  # Its first step counts whether any radius will do.
        if not incumbent.closed and not small:
            pool.start(ASCENT, search.full_start(), seed)
            pool.wait_for(ASCENT)
            search.climbing = True
            on_good_bound()
        if problem.cells <= plan.exact:
            work_here(inf)
        elif not incumbent.closed:
            pool.start(DESCENT, search.full_start(), seed + 1)
            pool.wait_for(DESCENT)
