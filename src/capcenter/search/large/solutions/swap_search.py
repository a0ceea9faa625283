"""The swap search on one model of the instance: some cells, and some sites."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.relaxation import effort
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import FINITE
from capcenter.search.large.coarse.cells import Cells
from capcenter.search.large.coarse.neighbours import Neighbours
from capcenter.search.large.coarse.ruler import is_exact
from capcenter.search.large.solutions.cover import Cover, open_all
from capcenter.search.large.solutions.hall_rows import HallRows
from capcenter.search.large.solutions.matching import Flow
from capcenter.search.large.solutions.swap_kernel import Centers, search
from capcenter.search.solution import Solution, pour


@dataclass(frozen=True, slots=True)
class SwapParams:
    """The search aims a share below its radius: more after a quick success, less after failing."""

    first_share: float = 0.01
    least_share: float = 1e-4  # below this, it aims at the very next distance
    most_share: float = 0.1
    slice: int = 2_000_000  # entries read between two looks at the outcome
    slice_per_cell: int = 100
    slices: int = 5  # before an aim is given up
    slices_at_next_distance: int = 200


@dataclass(frozen=True, slots=True, eq=False)
class Placement:
    """Centers, and the units that each cell sends to each of their sites."""

    centers: Ints
    radius: float  # for whole cells, so the clients may need less
    cells: Cells
    senders: Ints
    receivers: Ints
    units: Ints

    def solution(self, problem: Problem) -> Solution:
        order, members = np.argsort(self.senders, kind="stable"), self.cells.members
        member, share, units = pour(problem.demand[members], self.units[order])
        known = self.radius if is_exact(problem.space) and not self.cells.merged else None
        shares = members[member], self.receivers[order][share], units
        return Solution.of_shares(problem, self.centers, *shares, radius=known)


class SwapSearch:
    """`sites` rise, and include the centers."""

    def __init__(
        self,
        problem: Problem,
        cells: Cells,
        sites: Ints,
        centers: Ints,
        radius: float,
        random: np.random.Generator,
    ) -> None:
        self.params, self.cells, self.sites, self.radius = SwapParams(), cells, sites, radius
        self.near = Neighbours.of(problem, cells, sites, min(radius, FINITE))
        self.sites_of = self.near.transposed(len(cells))
        self.setup_effort = self.near.effort + self.sites_of.effort
        opened, k = np.searchsorted(sites, centers), len(centers)
        self.centers = Centers(
            opened,
            problem.capacity[sites],
            problem.copies[sites] - np.bincount(opened, minlength=len(sites)),
            np.zeros(len(sites), np.int64),
            np.array([0, random.integers(1, 2**31 - 1)]),
            len(cells) / problem.total,
        )
        self.flow = Flow.empty(cells.weight, self.near.lists)
        self.rows = HallRows.empty(len(cells), len(sites), k)
        self.weight = np.ones(len(cells), np.int64)  # grows while a cell is uncovered

    def steps(self) -> Iterator[tuple[float, Placement | None]]:
        """Yield the effort of each slice, and any placement of a shorter radius. It never ends."""
        params = self.params
        share, budget = params.first_share, params.slice + params.slice_per_cell * len(self.cells)
        lists = self.near.lists, self.sites_of.lists
        while True:
            cover = self._aim(min(self.radius * (1 - share), nextafter(self.radius, -inf)))
            spent, slices, served = effort.aiming(len(self.cells) + len(self.sites)), 0, False
            while not served and slices < (
                params.slices if share else params.slices_at_next_distance
            ):
                served, read = search(self.centers, cover, self.rows, self.flow, *lists, budget)
                yield spent + effort.swapping(read), self._placement() if served else None
                spent, slices = 0.0, slices + 1
            if not served:
                share = share / 4 if share > 2 * params.least_share else 0
                self.rows.forget()
                if share == 0:  # Old weights hold the search in one place.
                    self.weight[:] = 1
            elif slices == 1:
                share = min(params.most_share, max(2 * share, params.least_share))

    def _aim(self, radius: float) -> Cover:
        self.near.cut(radius)
        self.sites_of.cut(radius)
        self.rows.current[:] = False
        cover = Cover.empty(self.weight, len(self.centers.sites))
        open_all(cover, self.near.lists, self.centers.sites)
        return cover

    def _placement(self) -> Placement:
        lists, opened = self.near.lists, np.unique(self.centers.sites)
        first, end = lists.start[opened].astype(np.int64), lists.end[opened].astype(np.int64)
        entries = np.arange((end - first).sum()) + (end - (end - first).cumsum()).repeat(
            end - first
        )
        used = self.flow.units[entries] > 0
        entries, receivers = entries[used], self.sites[opened].repeat(end - first)[used]
        self.radius = float(self.near.lengths[entries].max())
        shares = lists.items[entries].astype(np.int64), receivers, self.flow.units[entries]
        return Placement(self.sites[self.centers.sites], self.radius, self.cells, *shares)
