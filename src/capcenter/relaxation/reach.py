"""Thresholding: who is within a radius of whom, at one bit a pair."""

from collections.abc import Sequence
from functools import cached_property
from math import inf, nextafter

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.distances.space import HORIZON
from capcenter.relaxation.problem import Problem

# Up to this many client-site pairs, their distances are kept in a table.
TABLE_CELLS = 1 << 22
# Past this many, even a bit for each pair is too much.
REACH_CELLS = 1 << 29
FINITE = nextafter(inf, 0)


class Reach:
    """The clients within `radius` of each site.

    No distance lies strictly between `radius` and `above`. So a refutation here proves the
    lower bound `above`, and infeasibility if that is infinite.
    """

    def __init__(
        self, problem: Problem, packed: NDArray[np.uint8], radius: float, above: float
    ) -> None:
        self.problem, self.radius, self.above = problem, radius, above
        self.packed = packed
        self._words = np.ascontiguousarray(packed.view(np.uint64).T)

    @cached_property
    def of_site(self) -> list[int]:
        """Each site's clients, as a bitset."""
        return [int.from_bytes(row.tobytes(), "little") for row in self.packed]

    def flags(self, sites: Ints) -> Bools:
        """A row for each of these sites, and a column for each client."""
        count = len(self.problem.clients)
        return np.unpackbits(self.packed[sites], 1, count, "little").view(np.bool_)

    def of_client(self, client: int) -> Bools:
        return np.asarray(self.packed[:, client >> 3] & (1 << (client & 7)) != 0)

    @cached_property
    def choices(self) -> Ints:
        """How many sites each client can reach."""
        total = np.zeros(len(self.problem.clients), dtype=np.int64)
        sites = np.arange(len(self.problem.sites))
        for start in range(0, len(sites), 1024):
            total += self.flags(sites[start : start + 1024]).sum(axis=0)
        return total

    @cached_property
    def is_loose(self) -> bool:
        """Whether every site has room for all the clients that it reaches."""
        return bool((np.bitwise_count(self._words).sum(axis=0) <= self.problem.capacity).all())

    def values(self, clients: int) -> Ints:
        """How many of a bitset of clients one center at each site could serve."""
        wanted = np.frombuffer(clients.to_bytes(self.packed.shape[1], "little"), np.uint64)
        near = np.bitwise_count(self._words & wanted[:, None]).sum(axis=0, dtype=np.int64)
        return np.asarray(np.minimum(near, self.problem.capacity))

    def values_of_many(self, sets: Sequence[int]) -> NDArray[np.float32]:
        """A column of `values` for each bitset. Single precision counts so few clients exactly."""
        problem, width = self.problem, self.packed.shape[1]
        packed = np.frombuffer(b"".join(each.to_bytes(width, "little") for each in sets), np.uint8)
        members = np.unpackbits(packed.reshape(-1, width), 1, len(problem.clients), "little")
        columns, sites = members.T.astype(np.float32), np.arange(len(problem.sites))
        blocks = np.array_split(sites, min(len(sites), 1 + problem.cells // TABLE_CELLS))
        near = np.vstack([self.flags(some).astype(np.float32) @ columns for some in blocks])
        return np.minimum(near, problem.capacity[:, None], dtype=np.float32)


class Thresholds:
    """The radii that are worth trying, and the reach at each."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._table: Floats | None = None
        self._distances: Floats | None = None
        if problem.cells <= TABLE_CELLS and not problem.space.searches_on_demand:
            self._table = problem.space.table(problem.clients, problem.sites)
            distances = np.sort(np.append(self._table, [0, inf]))
            self._distances = distances[np.append(True, distances[1:] != distances[:-1])]

    def between(self, low: float, high: float, share: float = 0.5) -> float:
        """A radius from `low` up to but excluding `high`, about `share` of the way."""
        if self._distances is None:
            step = max(4 * low, 1.0) if high == inf else (high - low) * share
            return min(low + step, nextafter(high, 0))
        first, last = np.searchsorted(self._distances, [low, high]).tolist()
        return float(self._distances[min(first + int((last - first) * share), last - 1)])

    def at(self, radius: float) -> Reach:
        """The reach at a radius, which is lowered to the longest distance that it admits."""
        problem, radius = self.problem, min(radius, FINITE)
        n = len(problem.clients)
        packed = np.zeros((len(problem.sites), (n + 63) // 64 * 8), dtype=np.uint8)
        if self._table is not None and self._distances is not None:
            packed[:, : (n + 7) // 8] = np.packbits(self._table <= radius, 1, "little")
            place = int(np.searchsorted(self._distances, radius, side="right"))
            return Reach(problem, packed, *self._distances[place - 1 : place + 1].tolist())
        longest, above = 0.0, max(radius * HORIZON, nextafter(radius, inf))
        for sites, clients, table in problem.space.blocks(problem.clients, problem.sites, radius):
            near = table <= radius
            flags = np.zeros((len(sites), n), dtype=np.bool_)
            flags[:, clients] = near
            rows = np.searchsorted(problem.sites, sites)
            packed[rows, : (n + 7) // 8] = np.packbits(flags, 1, "little")
            longest = table.max(where=near, initial=longest)
            above = table.min(where=~near, initial=above)
        return Reach(problem, packed, float(longest), float(above))
