"""Lists of the cells near each site."""

from dataclasses import dataclass
from math import inf, nextafter
from typing import Generic, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.space import HORIZON
from capcenter.model.jit import Singles, compiled
from capcenter.relaxation import effort
from capcenter.relaxation.problem import Problem
from capcenter.search.large.coarse.cells import Cells
from capcenter.search.large.coarse.ruler import tables

_PROBES = 48
_Number = TypeVar("_Number", bound=np.floating)


class Lists(NamedTuple):
    """List i is `items[start[i]:end[i]]`. Unsigned numbers spare the kernels a test for sign."""

    start: NDArray[np.uint32]
    end: NDArray[np.uint32]
    items: NDArray[np.uint32]

    @property
    def size(self) -> int:
        return int((self.end - self.start).sum())


@dataclass(frozen=True, slots=True, eq=False)
class Neighbours:
    """Cells that lie wholly in reach, by rising distance: a shorter radius only moves the ends.

    A cell is as far as its farthest member, so a solution for the cells is one for the clients.
    """

    lists: Lists
    lengths: Floats
    limit: NDArray[np.uint32]  # the ends at the radius that the lists were made for
    effort: float

    @classmethod
    def of(cls, problem: Problem, cells: Cells, sites: Ints, radius: float) -> "Neighbours":
        """The sites must be in rising order."""
        collector, places = _Collector(len(sites), np.float64), problem.sites[sites]
        for some, near, table, spent in tables(problem.space, cells.members, places, radius):
            found, far = _farthest(table, cells.of_client[near], cells.sizes)
            collector.add(np.searchsorted(places, some), found, far, far <= radius, spent)
        return cls._sorted(*collector.lists(), collector.effort)

    def transposed(self, count: int) -> "Neighbours":
        sizes = np.zeros(count, dtype=np.int64)
        for first in range(0, len(self.lengths), 1 << 20):
            sizes += np.bincount(self.lists.items[first : first + (1 << 20)], minlength=count)
        start = (sizes.cumsum() - sizes).astype(np.uint32)
        lists = Lists(start, start.copy(), np.empty_like(self.lists.items))
        lengths = np.empty_like(self.lengths)
        _transpose(self.lists._replace(end=self.limit), self.lengths, lists, lengths)
        return self._sorted(lists, lengths, 0.0)

    @classmethod
    def _sorted(cls, lists: Lists, lengths: Floats, spent: float) -> "Neighbours":
        for first, last in zip(lists.start.tolist(), lists.end.tolist(), strict=True):
            order = lengths[first:last].argsort()
            lengths[first:last] = lengths[first:last][order]
            lists.items[first:last] = lists.items[first:last][order]
        spent += effort.sorting_lists(len(lengths), len(lists.start))
        return cls(lists, lengths, lists.end.copy(), spent)

    def cut(self, radius: float) -> None:
        _move_ends(self.lists, self.limit, self.lengths, radius)


@dataclass(frozen=True, slots=True, eq=False)
class Overlaps:
    """Cells that lie at least partly in reach, with the demand of that part.

    Prices that are even within each cell give a site the same value here as on the clients.
    """

    lists: Lists
    units: Singles
    longest: float  # of the distances that count
    above: float  # no distance that was left out is shorter
    effort: float

    @classmethod
    def of(cls, problem: Problem, cells: Cells, sites: Ints, radius: float) -> "Overlaps":
        """The sites must be in rising order."""
        collector, places = _Collector(len(sites), np.float32), problem.sites[sites]
        gap = np.array([0.0, max(radius * HORIZON, nextafter(radius, inf))])
        for some, near, table, spent in tables(problem.space, cells.members, places, radius):
            found, units = _in_reach(
                table, cells.of_client[near], problem.demand[near], radius, gap
            )
            collector.add(np.searchsorted(places, some), found, units, units > 0, spent)
        return cls(*collector.lists(), float(gap[0]), float(gap[1]), collector.effort)


class Census(NamedTuple):
    """What a site has in reach on average, from a few probes."""

    clients: float
    cells: float

    @classmethod
    def of(
        cls, problem: Problem, cells: Cells, sites: Ints, radius: float, random: np.random.Generator
    ) -> "Census":
        probes, clients, found = random.permutation(sites)[:_PROBES], 1, 1
        for _, near, table, _ in tables(
            problem.space, cells.members, problem.sites[probes], radius
        ):
            units = _in_reach(
                table, cells.of_client[near], np.ones_like(near), radius, np.zeros(2)
            )[1]
            clients, found = clients + int(units.sum()), found + int(np.count_nonzero(units))
        return cls(clients / len(probes), found / len(probes))


class _Collector(Generic[_Number]):
    """Lists that grow a block of sites at a time, with a number for each entry."""

    def __init__(self, count: int, kind: type[_Number]) -> None:
        self._start, self._end = np.zeros(count, np.uint32), np.zeros(count, np.uint32)
        self._items, self._numbers = np.empty(0, np.uint32), np.empty(0, kind)
        self._size, self.effort = 0, 0.0

    def add(
        self, owners: Ints, items: Ints, numbers: Floats, kept: NDArray[np.bool_], spent: float
    ) -> None:
        """`numbers` and `kept` have a line for each item and a column for each owner."""
        counts = np.count_nonzero(kept, axis=0)
        self._end[owners] = self._size + counts.cumsum()
        self._start[owners] = self._end[owners] - counts
        new = slice(self._size, self._size + int(counts.sum()))
        if new.stop > len(self._items):
            # The allocator can grow these in place, where joining pieces would need a copy.
            self._items.resize(new.stop + new.stop // 8, refcheck=False)
            self._numbers.resize(len(self._items), refcheck=False)
        self._items[new] = np.broadcast_to(items, kept.T.shape)[kept.T]
        self._numbers[new] = numbers.T[kept.T]
        self._size, self.effort = new.stop, self.effort + spent + effort.listing(kept.size)

    def lists(self) -> tuple[Lists, NDArray[_Number]]:
        return Lists(self._start, self._end, self._items[: self._size]), self._numbers[: self._size]


@compiled
def _farthest(table: Floats, cell_of_line: Ints, sizes: Ints) -> tuple[Ints, Floats]:
    """The cells that have a line for every member, and each one's longest distance to each site."""
    cells, far = np.empty(len(table), np.int64), np.empty(table.shape)
    count, first = 0, 0
    while first < len(table):
        cell, end = cell_of_line[first], first + sizes[cell_of_line[first]]
        if end > len(table) or cell_of_line[end - 1] != cell:
            first += 1
            continue
        for site in range(table.shape[1]):
            far[count, site] = 0
        for line in range(first, end):
            for site in range(table.shape[1]):
                far[count, site] = max(far[count, site], table[line, site])
        cells[count], count, first = cell, count + 1, end
    return cells[:count], far[:count]


@compiled
def _in_reach(
    table: Floats, cell_of_line: Ints, demand: Ints, radius: float, gap: Floats
) -> tuple[Ints, Floats]:
    """The cells, and their demand in reach of each site. `gap` narrows around the radius."""
    cells, units, count = np.empty(len(table), np.int64), np.empty(table.shape), 0
    below, above = np.zeros(table.shape[1]), np.full(table.shape[1], inf)
    for line in range(len(table)):
        if line == 0 or cell_of_line[line] != cell_of_line[line - 1]:
            cells[count], count = cell_of_line[line], count + 1
            for site in range(table.shape[1]):
                units[count - 1, site] = 0
        lengths, sums, own = table[line], units[count - 1], float(demand[line])
        for site in range(len(lengths)):
            near = lengths[site] <= radius
            sums[site] += own if near else 0.0
            below[site] = max(below[site], lengths[site] if near else 0.0)
            above[site] = min(above[site], inf if near else lengths[site])
    for site in range(table.shape[1]):
        gap[0], gap[1] = max(gap[0], below[site]), min(gap[1], above[site])
    return cells[:count], units[:count]


@compiled
def _transpose(lists: Lists, lengths: Floats, into: Lists, into_lengths: Floats) -> None:
    for owner in range(len(lists.start)):
        for entry in range(lists.start[owner], lists.end[owner]):
            item = lists.items[entry]
            into.items[into.end[item]] = owner
            into_lengths[into.end[item]] = lengths[entry]
            into.end[item] += 1


@compiled
def _move_ends(lists: Lists, limit: NDArray[np.uint32], lengths: Floats, radius: float) -> None:
    for owner in range(len(limit)):
        while lists.end[owner] < limit[owner] and lengths[lists.end[owner]] <= radius:
            lists.end[owner] += 1
        while lists.end[owner] > lists.start[owner] and lengths[lists.end[owner] - 1] > radius:
            lists.end[owner] -= 1
