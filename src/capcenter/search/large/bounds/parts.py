"""Theorem 5 for prices: each component of the threshold graph needs a whole number of centers."""

from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.jit import vectorised
from capcenter.search.large.coarse.neighbours import Lists


@dataclass(frozen=True, slots=True, eq=False)
class Parts:
    """A number below `count` for each client and site. A site that reaches nobody has 0."""

    of_client: Ints
    of_site: Ints
    count: int

    @classmethod
    def of(cls, near: Lists, client_count: int) -> "Parts":
        roots, of_client = np.unique(_roots(near, client_count), return_inverse=True)
        of_site, reaching = np.zeros(len(near.start), dtype=np.int64), near.end > near.start
        of_site[reaching] = of_client[near.items[near.start[reaching]]]
        return cls(of_client, of_site, len(roots))

    @classmethod
    def single(cls, client_count: int, site_count: int) -> "Parts":
        return cls(np.zeros(client_count, np.int64), np.zeros(site_count, np.int64), 1)

    def centers_needed(self, prices: Floats, values: Floats, copies: Ints) -> Floats:
        """For each part, how many centers (and what fraction of one) are worth its prices."""
        order = np.lexsort((-values, self.of_site))
        totals = np.bincount(self.of_client, prices, self.count).astype(np.float64)
        return _fill(totals, self.of_site[order], values[order], copies[order])


@vectorised
def _roots(near: Lists, client_count: int) -> Ints:
    parent = np.arange(client_count)
    for site in range(len(near.start)):
        root = -1
        for item in near.items[near.start[site] : near.end[site]]:
            client = parent[item]
            while parent[client] != client:
                parent[client] = parent[parent[client]]
                client = parent[client]
            root = client if root < 0 else root
            parent[item] = parent[client] = root
    for client in range(client_count):
        while parent[parent[client]] != parent[client]:
            parent[client] = parent[parent[client]]
    return parent


@vectorised
def _fill(totals: Floats, parts: Ints, falling_values: Floats, copies: Ints) -> Floats:
    needed, noise = np.zeros(len(totals)), 1e-5 * totals
    for i, part in enumerate(parts):
        value = falling_values[i]
        if totals[part] > noise[part] and value > 0:
            needed[part] += min(totals[part] / value, copies[i])
            totals[part] -= value * copies[i]
    for part in range(len(totals)):
        if totals[part] > noise[part]:
            needed[part] = 1e15
    return needed
