"""The worker that lowers the radius: the swap search, on a finer model whenever it stalls."""

from dataclasses import dataclass
from math import inf

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.relaxation import effort
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.large.coarse.cells import Cells, cuts_by_density
from capcenter.search.large.coarse.neighbours import Census
from capcenter.search.large.coarse.tree import trees
from capcenter.search.large.solutions.swap_search import Placement, SwapSearch
from capcenter.search.workers.job import Job, Steps


@dataclass(frozen=True, slots=True)
class Level:
    fineness: float  # see `cuts_by_density`
    entries: float  # in the lists, which decides how many sites there is room for


@dataclass(frozen=True, slots=True)
class DescentParams:
    levels: tuple[Level, ...] = (
        Level(4, 3e5),
        Level(7, 1.5e6),
        Level(11, 4e6),
        Level(18, 8e6),
        Level(30, 1.6e7),
        Level(50, 1.6e7),
    )
    whole: float = 3e6  # pairs in reach, up to which no level leaves anything out
    distances_per_entry: float = 40  # that may be measured to build the lists
    worth_merging: float = 0.6  # cells must shorten the lists to this share
    close: float = 0.12  # of the radius: sites so near a center get half of the room
    patience: float = 4  # times the effort of building a model, without a success
    least_patience: float = 0.3
    shrinkage: float = 0.75  # of the radius, at which a model is built anew
    shrinkage_if_whole: float = 0.4
    between_reports: float = 6  # times the effort of turning a placement into a solution


PARAMS = DescentParams()


def work(job: Job) -> Steps:
    """Yield the effort of each step, and a better solution if it found one."""
    return _Descent(job).steps()


class _Descent:
    def __init__(self, job: Job) -> None:
        self.problem, self.random = Problem.of(job.instance, job.k), np.random.default_rng(job.seed)
        self.client_tree, self.site_tree = trees(self.problem)
        self.centers, self.radius = job.start.centers, job.start.radius
        self._reported, self._since_report = job.start.radius, inf
        self._unreported: Placement | None = None

    def steps(self) -> Steps:
        level = 0
        while self.radius > 0:
            search = self._search(PARAMS.levels[level])
            yield search.setup_effort, None
            whole = not search.cells.merged and len(search.sites) == len(self.problem.sites)
            patience = (
                inf if whole else PARAMS.least_patience + PARAMS.patience * search.setup_effort
            )
            outgrown = self.radius * (PARAMS.shrinkage_if_whole if whole else PARAMS.shrinkage)
            idle, mark = 0.0, self.radius
            for spent, placement in search.steps():
                idle += spent
                if placement is not None:
                    self.centers, self.radius, self._unreported = (
                        placement.centers,
                        placement.radius,
                        placement,
                    )
                    if self.radius < mark * (1 - 0.02 / PARAMS.levels[level].fineness):
                        idle, mark = 0.0, self.radius
                done = idle > patience or self.radius < outgrown or self.radius == 0
                yield from self._report(spent, now=done)
                if done:
                    break
            level = min(level + (idle > patience), len(PARAMS.levels) - 1)
            del search

    def _report(self, spent: float, *, now: bool) -> Steps:
        """Pass on the last placement, unless that has had its share of the effort."""
        problem, found = self.problem, None
        self._since_report += spent
        cost = effort.placing_clients(problem)
        if self._unreported is not None and (
            now or self._since_report > PARAMS.between_reports * cost
        ):
            solution = self._unreported.solution(problem)
            self._unreported, self._since_report, spent = None, 0.0, spent + cost
            if solution.radius < self._reported:
                self._reported, found = solution.radius, solution
        yield spent, found

    def _search(self, level: Level) -> SwapSearch:
        problem, radius = self.problem, min(self.radius, FINITE)
        order, everywhere = self.client_tree.order, np.arange(len(problem.sites))
        cells = Cells.of(
            problem, order, cuts_by_density(problem, self.client_tree, radius, level.fineness)
        )
        census = Census.of(problem, cells, everywhere, radius, self.random)
        if census.clients * len(everywhere) <= max(PARAMS.whole, level.entries):
            return SwapSearch(
                problem,
                Cells.of(problem, order),
                everywhere,
                self.centers,
                self.radius,
                self.random,
            )
        if census.cells > PARAMS.worth_merging * census.clients:
            cells = Cells.of(problem, order)
        sites = self._sites(cells, level, radius)
        return SwapSearch(problem, cells, sites, self.centers, self.radius, self.random)

    def _sites(self, cells: Cells, level: Level, radius: float) -> Ints:
        """An even spread of roomy sites, more of them close to the centers, and the centers."""
        problem, tree, random = self.problem, self.site_tree, self.random
        merit, k = problem.capacity, len(self.centers)
        probes = np.union1d(tree.sample(4 * k + 100, merit, random), self.centers)
        census = Census.of(problem, cells, probes, radius, random)
        cost = max(census.cells, census.clients / PARAMS.distances_per_entry)
        room = max(int(level.entries / cost), 4 * k)
        if room >= len(problem.sites):
            return np.arange(len(problem.sites))
        close = tree.around(self.centers, PARAMS.close * tree.scale(radius))
        spread = np.intersect1d(close, tree.sample(8 * room, merit, random))
        close = np.union1d(
            random.permutation(spread)[: room // 3], random.permutation(close)[: room // 6]
        )
        crowded = random.permutation(len(problem.sites))[:k]
        return np.unique(
            np.concatenate(
                [tree.sample(room - len(close), merit, random), close, crowded, self.centers]
            )
        )
