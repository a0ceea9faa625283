"""Distances for listed pairs only, in memory that grows in line with the list."""

from math import inf

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.space import Layout, MatrixSpace, Space

_SMALL_MATRIX = 2**20


class ListedSpace(Space):
    """Each pair is listed at most once, and a pair that is not listed has no way."""

    def __init__(
        self, shape: tuple[int, int], clients: Ints, sites: Ints, lengths: Floats, same_points: bool
    ) -> None:
        self.client_count, self.site_count = shape
        keys = sites * self.client_count + clients
        order = np.argsort(keys)
        # A last entry past all keys gives every search somewhere to land.
        self._keys = np.append(keys[order], self.client_count * self.site_count)
        self._lengths = np.append(lengths[order], inf)
        self._layout: Layout = "separate"
        if same_points:
            points = np.arange(self.client_count)
            if not np.array_equal(self.pairs(sites, clients), lengths):
                self._layout = "one-way"
            elif not self.pairs(points, points).any():
                self._layout = "symmetric"

    @property
    def layout(self) -> Layout:
        return self._layout

    @property
    def complete(self) -> bool:
        return int(np.isfinite(self._lengths).sum()) == self.client_count * self.site_count

    def pairs(self, clients: Ints, sites: Ints) -> Floats:
        keys = np.asarray(sites, dtype=np.int64) * self.client_count + clients
        at = np.searchsorted(self._keys, keys)
        return np.where(self._keys[at] == keys, self._lengths[at], inf)

    def with_clients(self, chosen: Ints) -> Space:
        sites, clients = np.divmod(self._keys[:-1], self.client_count)
        kept = np.isin(clients, chosen)
        pairs = np.searchsorted(chosen, clients[kept]), sites[kept], self._lengths[:-1][kept]
        fewer = listed_space((len(chosen), self.site_count), *pairs, same_points=False)
        fewer.unit = self.unit
        return fewer

    def table(self, clients: Ints, sites: Ints, radius: float = inf) -> Floats:
        firsts = np.asarray(sites, dtype=np.int64) * self.client_count
        starts, stops = np.searchsorted(self._keys, [firsts, firsts + self.client_count])
        table = np.empty((len(sites), len(clients)))
        row = np.full(self.client_count, inf)
        for i, (first, start, stop) in enumerate(zip(firsts, starts, stops, strict=True)):
            listed = self._keys[start:stop] - first
            row[listed] = self._lengths[start:stop]
            table[i] = row[clients]
            row[listed] = inf
        return table


def listed_space(
    shape: tuple[int, int], clients: Ints, sites: Ints, lengths: Floats, *, same_points: bool
) -> Space:
    """A matrix, unless most of it would be gaps."""
    if shape[0] * shape[1] > max(_SMALL_MATRIX, 8 * len(lengths)):
        return ListedSpace(shape, clients, sites, lengths, same_points)
    matrix = np.full(shape, inf)
    matrix[clients, sites] = lengths
    return MatrixSpace(matrix, same_points=same_points)
