"""The worker that lowers the radius: the swap search, on a finer model whenever it stalls."""

from collections.abc import Generator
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
from capcenter.search.workers.job import Job, Step, Steps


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
    progress: float = 0.02  # of a cell's width: a smaller gain does not renew the patience
    least_patience: float = 0.3
    shrinkage: float = 0.75  # of the radius, at which a model is built anew
    use: float = 0.5  # times the effort of building it: a model is searched at least so long
    shrinkage_if_whole: float = 0.4
    between_reports: float = 3  # times the effort of turning a placement into a solution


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
            if (yield from self._descend(PARAMS.levels[level])):
                level = min(level + 1, len(PARAMS.levels) - 1)

    def _descend(self, level: Level) -> Generator[Step, None, bool]:
        """Search one model until the radius has outgrown it, or it stalls. True if it stalls."""
        cells, sites = self._model(level, min(self.radius, FINITE))
        search = SwapSearch(self.problem, cells, sites, self.centers, self.radius, self.random)
        yield from self._report(search.setup_effort, now=False)
        patience = PARAMS.least_patience + PARAMS.patience * search.setup_effort
        outgrown = self.radius * PARAMS.shrinkage
        if not cells.merged and len(sites) == len(self.problem.sites):
            patience, outgrown = inf, self.radius * PARAMS.shrinkage_if_whole
        idle, mark, unpaid = 0.0, self.radius, PARAMS.use * search.setup_effort
        for spent, placement in search.steps():
            idle, unpaid = idle + spent, unpaid - spent
            if placement is not None:
                self.centers, self.radius = placement.centers, placement.radius
                self._unreported = placement
                if self.radius < mark * (1 - PARAMS.progress / level.fineness):
                    idle, mark = 0.0, self.radius
            yield from self._report(spent, now=self.radius == 0)
            if idle > patience or (self.radius < outgrown and unpaid < 0) or self.radius == 0:
                break
        return idle > patience

    def _report(self, spent: float, *, now: bool) -> Steps:
        """Pass on the last placement, unless that has had its share of the effort."""
        problem, found, cost = self.problem, None, effort.placing_clients(self.problem)
        self._since_report += spent
        due = now or self._since_report > PARAMS.between_reports * cost
        if self._unreported is not None and due:
            solution = self._unreported.solution(problem)
            self._unreported, self._since_report, spent = None, 0.0, spent + cost
            if solution.radius < self._reported:
                self._reported, found = solution.radius, solution
        yield spent, found

    def _model(self, level: Level, radius: float) -> tuple[Cells, Ints]:
        problem, tree = self.problem, self.client_tree
        singles, everywhere = Cells.of(problem, tree.order), np.arange(len(problem.sites))
        cells = Cells.of(
            problem, tree.order, cuts_by_density(problem, tree, radius, level.fineness)
        )
        census = Census.of(problem, cells, everywhere, radius, self.random)
        if census.clients * len(everywhere) <= max(PARAMS.whole, level.entries):
            return singles, everywhere
        if census.cells > PARAMS.worth_merging * census.clients:
            cells = singles
        return cells, self._sites(cells, level, radius)

    def _sites(self, cells: Cells, level: Level, radius: float) -> Ints:
        """An even spread of roomy sites, more of them close to the centers, and the centers."""
        problem, tree, shuffled = self.problem, self.site_tree, self.random.permutation
        k = len(self.centers)

        def spread(count: int) -> Ints:
            return tree.sample(count, problem.capacity, self.random)

        probes = np.union1d(spread(4 * k + 100), self.centers)
        census = Census.of(problem, cells, probes, radius, self.random)
        cost = max(census.cells, census.clients / PARAMS.distances_per_entry)
        room = max(int(level.entries / cost), 2 * k)
        if room >= len(problem.sites):
            return np.arange(len(problem.sites))
        close = tree.around(self.centers, PARAMS.close * tree.scale(radius))
        evenly_close = shuffled(np.intersect1d(close, spread(8 * room)))[: room // 3]
        close = np.union1d(evenly_close, shuffled(close)[: room // 6])
        crowded = shuffled(len(problem.sites))[:k]  # A crowd needs more centers than its area gets.
        return np.unique(np.concatenate([spread(room - len(close)), close, crowded, self.centers]))
