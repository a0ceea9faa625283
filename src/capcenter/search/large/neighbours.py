"""Lists of who is near whom, within a budget of memory."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, nextafter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.distances.space import HORIZON, Space
from capcenter.model.jit import vectorised

_PROBES = 400


class Lists(NamedTuple):
    """List i is `items[start[i]:end[i]]`. Unsigned numbers spare the kernels a test for sign."""

    start: NDArray[np.uint32]
    end: NDArray[np.uint32]
    items: NDArray[np.uint32]


@dataclass(frozen=True, slots=True, eq=False)
class Neighbours:
    """Lists by rising distance, so that a shorter radius only moves their ends."""

    lists: Lists
    lengths: Floats
    limit: NDArray[np.uint32]  # the ends at the radius that the lists were made for
    beyond: float  # no distance that was left out is shorter

    @classmethod
    def of_sites(cls, space: Space, clients: Ints, sites: Ints, radius: float) -> "Neighbours":
        """For each of the sites, which must be in rising order, its positions in `clients`."""
        position = np.zeros(space.client_count, dtype=np.uint32)
        position[clients] = np.arange(len(clients))
        start, end = np.zeros(len(sites), np.uint32), np.zeros(len(sites), np.uint32)
        items, lengths, size = np.empty(0, np.uint32), np.empty(0), 0
        beyond = max(radius * HORIZON, nextafter(radius, inf))
        for some, near, table in space.blocks(clients, sites, radius):
            within = table <= radius
            beyond = min(beyond, np.where(within, inf, table).min(initial=inf))
            rows, counts = np.searchsorted(sites, some), np.count_nonzero(within, axis=1)
            end[rows] = size + counts.cumsum()
            start[rows] = end[rows] - counts
            before, size = size, size + int(counts.sum())
            if size > len(items):
                # The allocator can grow these in place, where joining pieces would need a copy.
                items.resize(size + size // 8, refcheck=False)
                lengths.resize(len(items), refcheck=False)
            items[before:size] = np.broadcast_to(position[near], table.shape)[within]
            lengths[before:size] = table[within]
        return cls._sorted(Lists(start, end, items[:size]), lengths[:size], float(beyond))

    def transposed(self, count: int) -> "Neighbours":
        sizes = np.zeros(count, dtype=np.int64)
        for first in range(0, len(self.lengths), 1 << 20):
            sizes += np.bincount(self.lists.items[first : first + (1 << 20)], minlength=count)
        start = (sizes.cumsum() - sizes).astype(np.uint32)
        lists = Lists(start, start.copy(), np.empty_like(self.lists.items))
        lengths = np.empty_like(self.lengths)
        _transpose(self.lists._replace(end=self.limit), self.lengths, lists, lengths)
        return self._sorted(lists, lengths, self.beyond)

    @classmethod
    def _sorted(cls, lists: Lists, lengths: Floats, beyond: float) -> "Neighbours":
        for first, last in zip(lists.start.tolist(), lists.end.tolist(), strict=True):
            order = lengths[first:last].argsort()
            lengths[first:last] = lengths[first:last][order]
            lists.items[first:last] = lists.items[first:last][order]
        return cls(lists, lengths, lists.end.copy(), beyond)

    @property
    def size(self) -> int:
        return int((self.lists.end - self.lists.start).sum())

    def cut(self, radius: float) -> None:
        _move_ends(self.lists, self.limit, self.lengths, radius)

    def longest(self) -> float:
        ends = self.lists.end[self.lists.end > self.lists.start]
        return float(self.lengths[ends - 1].max(initial=0))

    def above(self) -> float:
        """The shortest distance that the lists now leave out."""
        ends = self.lists.end[self.lists.end < self.limit]
        return float(self.lengths[ends].min(initial=self.beyond))


def client_degrees(
    space: Space, clients: Ints, sites: Ints, radius: float, random: np.random.Generator
) -> Floats:
    """An estimate of how many of the sites each client can reach."""
    probes = np.sort(random.permutation(sites)[:_PROBES])
    counts = np.zeros(space.client_count)
    for _, near, within in _within(space, clients, probes, radius):
        counts[near] += within.sum(axis=0)
    return np.asarray(counts[clients] * (len(sites) / len(probes)))


def site_degrees(
    space: Space, clients: Ints, sites: Ints, radius: float, random: np.random.Generator
) -> Floats:
    """An estimate of how many of the clients each site can reach."""
    counts = np.zeros(space.site_count)
    if space.searches_on_demand:
        probes = np.sort(random.permutation(sites)[:_PROBES])
        total = sum(within.sum() for _, _, within in _within(space, clients, probes, radius))
        return np.full(len(sites), total / len(probes))
    probes = random.permutation(clients)[:_PROBES]
    for some, _, within in _within(space, probes, sites, radius):
        counts[some] = within.sum(axis=1)
    return np.asarray(counts[sites] * (len(clients) / len(probes)))


def thin(degrees: Floats, budget: float, random: np.random.Generator) -> Ints:
    """A sample whose degrees sum to about the budget. It keeps most where they are few."""
    if degrees.sum() <= budget:
        return np.arange(len(degrees))
    # An estimate of 0 says only that no probe came near.
    cost = np.maximum(degrees, degrees[degrees > 0].min() / 2)
    low, high = 0.0, float(cost.max())
    for _ in range(40):
        share = (low + high) / 2
        low, high = (share, high) if np.minimum(cost, share).sum() < budget else (low, share)
    return np.flatnonzero(random.random(len(cost)) * cost < high)


def _within(
    space: Space, clients: Ints, sites: Ints, radius: float
) -> Iterator[tuple[Ints, Ints, Bools]]:
    for some, near, table in space.blocks(clients, sites, radius):
        yield some, near, table <= radius


@vectorised
def _transpose(lists: Lists, lengths: Floats, into: Lists, into_lengths: Floats) -> None:
    for owner in range(len(lists.start)):
        for entry in range(lists.start[owner], lists.end[owner]):
            item = lists.items[entry]
            into.items[into.end[item]] = owner
            into_lengths[into.end[item]] = lengths[entry]
            into.end[item] += 1


@vectorised
def _move_ends(lists: Lists, limit: NDArray[np.uint32], lengths: Floats, radius: float) -> None:
    for owner in range(len(limit)):
        while lists.end[owner] < limit[owner] and lengths[lists.end[owner]] <= radius:
            lists.end[owner] += 1
        while lists.end[owner] > lists.start[owner] and lengths[lists.end[owner] - 1] > radius:
            lists.end[owner] -= 1
