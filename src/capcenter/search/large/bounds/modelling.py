"""Which cells and which sites the prices are found on. Both follow what earlier prices showed."""

from dataclasses import dataclass
from math import inf

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.relaxation.problem import Problem
from capcenter.search.large.bounds.lagrangian import LagrangianBound
from capcenter.search.large.coarse.cells import Cells, cuts_by_density, cuts_inside
from capcenter.search.large.coarse.neighbours import Census
from capcenter.search.large.coarse.tree import trees


@dataclass(frozen=True, slots=True)
class ModellingParams:
    whole: float = 4  # times the entries asked for: pairs in reach, up to which all are listed
    most_entries: float = 6e7
    worth_merging: float = 0.6  # cells must shorten the lists to this share
    distances_per_entry: float = 60  # that may be measured to build the lists
    sites_per_center: int = 8  # at the least
    split: float = 0.04  # the share of the cells that are split after each attempt
    joining: float = 0.5  # of the room for sites, in one round
    leaving: float = 0.12  # a site that has joined leaves when its value is so far below the best


PARAMS = ModellingParams()


class Modeller:
    """`in_reach` estimates how many of the last cells' members a site reaches."""

    def __init__(self, problem: Problem, random: np.random.Generator) -> None:
        self.problem, self.random, self.in_reach = problem, random, 0.0
        self.client_tree, self.site_tree = trees(problem)
        self._everywhere, self._merit = np.arange(len(problem.sites)), problem.capacity
        self._cuts = np.zeros(len(problem.clients), np.bool_)  # where prices asked for them
        self._joined = self._spread = self._sample = self._everywhere[:0]

    def cells(self, radius: float, fineness: float, entries: float) -> Cells | None:
        """Single clients if they fit, or else cells, or else a sample. `None` if that is no use."""
        problem, tree = self.problem, self.client_tree
        cuts = cuts_by_density(problem, tree, radius, fineness) | self._cuts
        cells = Cells.of(problem, tree.order, cuts)
        census = self._census(cells, radius)
        if census.clients * len(problem.sites) <= min(PARAMS.whole * entries, PARAMS.most_entries):
            return Cells.of(problem, tree.order)
        if census.cells <= PARAMS.worth_merging * census.clients:
            return cells
        if problem.space.searches_on_demand and fineness == inf:  # It would spare no search.
            return None
        return self._sampled(radius, entries / len(problem.sites))

    def _sampled(self, radius: float, in_reach: float) -> Cells:
        """An even spread of clients. The last one stays while it is about the right size."""
        tree = self.client_tree
        for _ in range(3):
            members = self._sample if len(self._sample) else tree.order
            surplus = self._census(Cells.of(self.problem, members), radius).clients / in_reach
            if 0.6 < surplus < 1.25:
                break
            count = int(len(members) / max(surplus, 0.1)) + 1
            chosen = tree.sample(count, self.problem.demand, self.random)
            self._sample = tree.order[np.isin(tree.order, chosen)]
        return Cells.of(self.problem, self._sample if len(self._sample) else tree.order)

    def _census(self, cells: Cells, radius: float) -> Census:
        census = Census.of(self.problem, cells, self._everywhere, radius, self.random)
        self.in_reach = census.clients
        return census

    def split_cells(self, model: LagrangianBound) -> None:
        """An even price suits a cell that pays for capacity, but not one that pays for reach."""
        if model.cells.merged:
            count = int(PARAMS.split * len(model.cells)) + 1
            self._cuts |= cuts_inside(self.client_tree, model.cells, model.rents(), count)

    def room(self, cells: Cells, radius: float, entries: float) -> int:
        """For how many sites. Single clients were chosen to leave room for all."""
        if not cells.merged:
            return len(self._everywhere)
        least = PARAMS.sites_per_center * self.problem.k
        probes = np.union1d(
            self.site_tree.sample(least + 100, self._merit, self.random), self._joined
        )
        census = Census.of(self.problem, cells, probes, radius, self.random)
        cost = max(census.cells, census.clients / PARAMS.distances_per_entry)
        return max(int(entries / cost), least)

    def sites(self, room: int, before: LagrangianBound | None) -> Ints:
        """An even spread of sites, those that have joined, and those that were open before."""
        if 2 * room >= len(self._everywhere):
            return self._everywhere
        if not room / 3 < len(self._spread) < room:
            crowded = self.random.permutation(self._everywhere)[: 2 * self.problem.k]
            spread = self.site_tree.sample(room // 2, self._merit, self.random)
            self._spread = np.union1d(spread, crowded)
        sites = np.union1d(self._spread, self._joined)
        if before is None:
            return sites
        count = min(room // 2, int(np.count_nonzero(before.point.y)))
        return np.union1d(sites, before.sites[np.argsort(-before.point.y, kind="stable")[:count]])

    def exchange_sites(self, model: LagrangianBound, excess: Floats, room: int) -> None:
        """The best site of each small box joins, if it beats the model's."""
        staying = self._joined[np.argsort(-excess[self._joined], kind="stable")[:room]]
        staying, outside = staying[excess[staying] > -PARAMS.leaving], excess.copy()
        outside[model.sites] = -1
        best = self.site_tree.sample(2 * room, 1e9 * outside, self.random)
        best = best[np.argsort(-outside[best], kind="stable")[: int(PARAMS.joining * room)]]
        self._joined = np.union1d(staying, best[outside[best] > 0])
