"""The default method: what runs when."""

from collections.abc import Callable
from math import inf
from random import Random

from capcenter.model.record import record
from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE, REACH_CELLS, TABLE_CELLS
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.assignment.finish import Finisher
from capcenter.search.exact.search import ExactSearch
from capcenter.search.incumbent import Incumbent
from capcenter.search.packing import packing_bound
from capcenter.search.solution import Solution
from capcenter.search.workers.job import Task
from capcenter.search.workers.pool import WorkerPool

DESCENT = Task("capcenter.search.large.solutions.descent", "shorter trips")
ASCENT = Task("capcenter.search.large.bounds.ascent", "a higher bound")
COVERING = Task("capcenter.search.large.covering", "the clients that matter")


@record()
class Schedule:
    """Sizes are in pairs of a client and a site, and times in effort."""

    small: int = 600**2  # is usually solved before a worker could have started
    table: int = TABLE_CELLS  # gets a try in this process before any worker starts
    exact: int = 1 << 24  # gets LPs and branching, which past this add nothing to the prices
    countable: int = REACH_CELLS  # has room for a bit for each pair
    alone_if_small: float = 8.0
    alone_with_table: float = 0.5
    lag: float = 1.5  # see `WorkerPool`
    lag_if_small: float = 4.0
    few_centers: int = 12
    loose: float = 1.5  # a capacity of so many fair shares seldom binds

    def alone(self, problem: Problem) -> float:
        """How long this process works before it starts any other."""
        if problem.cells <= self.small:
            return self.alone_if_small
        return self.alone_with_table if problem.cells <= self.table else 0.0

    def few_clients_matter(self, problem: Problem) -> bool:
        loose = int(problem.capacity.min()) * problem.k >= self.loose * problem.total
        loose |= int(problem.capacity.min()) == problem.total
        return loose and problem.k <= self.few_centers and not problem.weighted


SCHEDULE = Schedule()


def close_gap(
    incumbent: Incumbent,
    first: Solution,
    finisher: Finisher,
    bisection: Bisection,
    seed: int,
    on_good_bound: Callable[[], None],
) -> None:
    """Work until the incumbent is closed, or time runs out. One core lowers the radius, and the
    other raises the bound."""
    problem, plan = incumbent.problem, SCHEDULE
    small = problem.cells <= plan.small
    exact = ExactSearch(incumbent, bisection, first, seed, on_good_bound, problem_is_small=small)
    pool = WorkerPool(incumbent, finisher.keep_up, plan.lag_if_small if small else plan.lag)

    def work_here(effort: float) -> None:
        end = pool.clock + effort
        while not incumbent.closed and pool.clock < end and not problem.weighted:
            pool.advance(exact.step(improve=not pool.runs(DESCENT)))
            finisher.keep_up(incumbent.solution)

    def start(task: Task, seed: int = seed) -> Task:
        if not incumbent.closed:
            pool.start(task, incumbent.full_start(first, Random(seed)), seed)
        return task

    with pool:
        if problem.cells <= plan.table:
            incumbent.offer(packing_bound(problem))
            incumbent.offer(least_radius(problem, first.centers, min(first.radius, FINITE)))
        work_here(plan.alone(problem))
        start(DESCENT)
        if problem.cells > plan.table:
            incumbent.offer(packing_bound(problem))
        if incumbent.solution is None and problem.cells <= plan.countable:
            work_here(1e-9)  # Its first step counts whether any radius will do.
        if not small and incumbent.solution is not None and plan.few_clients_matter(problem):
            pool.wait_for(start(COVERING))
        if not small and not incumbent.closed:
            pool.wait_for(start(ASCENT))
            exact.climbing = True
            on_good_bound()
        if problem.cells <= plan.exact and not problem.weighted:
            work_here(inf)
        else:
            pool.wait_for(start(DESCENT, seed + 1))
