"""Distances from clients to sites, by position. Solver and checker share these definitions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from typing import Literal, TypeAlias

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint

# symmetric: sites are the clients, d(u, v) = d(v, u) and d(u, u) = 0.
# separate: sites and clients are different sets.
# one-way: some trip differs from the trip back.
Layout: TypeAlias = Literal["symmetric", "separate", "one-way"]

# Some sites, some clients, and a function that says which of those sites (the rows) reach which
# of those clients (the columns). It takes positions among them, those of the sites rising.
Neighbourhood: TypeAlias = tuple[Ints, Ints, Callable[[Ints, Ints], Bools]]

BLOCK_CELLS = 1 << 18
# Asked about a radius, a space also reports the distances up to this multiple of it.
HORIZON = 1.02


class Space(ABC):
    """A distance for each client and site, infinite where there is no way."""

    client_count: int
    site_count: int
    unit: str | None = None
    exact_tables = True  # whether every entry of `table` is exact
    whole = False  # whether every distance is known to be a whole number
    searches_on_demand = False  # whether each client or site asked about costs a search

    @property
    @abstractmethod
    def layout(self) -> Layout: ...

    @property
    @abstractmethod
    def complete(self) -> bool:
        """True only if every client can reach every site."""

    @abstractmethod
    def pairs(self, clients: Ints, sites: Ints) -> Floats:
        """The exact distance of each client to its site. The two arrays broadcast."""

    @abstractmethod
    def with_clients(self, chosen: Ints) -> "Space":
        """The same distances from fewer clients, given by rising position. All sites stay."""

    def table(self, clients: Ints, sites: Ints, radius: float = inf) -> Floats:
        """Distances with a row for each site and a column for each client.

        Comparing an entry with `radius` gives the exact answer, and so does taking the least
        entry above it, up to the horizon. On a large graph, other uses may be off by rounding,
        and entries past the horizon may be infinite.
        """
        return self.pairs(clients[None, :], sites[:, None])

    def outward(self, client: int, sites: Ints) -> Floats:
        """One client's distances. With `searches_on_demand` they may be off by rounding."""
        return self.pairs(np.array([client]), sites)

    def nearest_site(self, client: int, sites: Ints) -> Floats:
        """Like `outward`, but all entries above the least may be infinite."""
        return self.outward(client, sites)

    def nearest_clients(self, clients: Ints, site: int, count: int) -> Floats:
        """Like one line of `table`, but all entries above the least `count` may be infinite."""
        return np.asarray(self.table(clients, np.array([site]))[0])

    def trips(self, clients: Ints, sites: Ints) -> Floats:
        """Like `pairs` on two flat arrays, but on a large graph only the longest is exact."""
        return self.pairs(clients, sites)

    def at_most(self, entry: float) -> float:
        """The least that a distance can be, if its entry in a table may be off by rounding."""
        return entry if self.exact_tables else entry * (1 - 2.0**-28)

    def site_classes(self) -> Ints:
        """A label for each site. Sites with one label can be reached by the same clients."""
        return np.arange(self.site_count)

    def blocks(
        self, clients: Ints, sites: Ints, radius: float
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Yield (some sites, some clients, their `table`) in pieces of bounded size.

        Each site comes at most once, and with every client within the horizon. Clients keep
        the order in which they were given.
        """
        step = max(1, BLOCK_CELLS // max(1, len(clients)))
        for start in range(0, len(sites), step):
            checkpoint()
            some = sites[start : start + step]
            yield some, clients, self.table(clients, some, radius)

    def neighbourhoods(self, clients: Ints, sites: Ints, radius: float) -> Iterator[Neighbourhood]:
        """Like `blocks`, for a caller that asks only who is in reach, and may not ask about all."""
        for some, near, table in self.blocks(clients, sites, radius):
            yield some, near, partial(part_of, table <= radius)


def part_of(flags: Bools, rows: Ints, columns: Ints) -> Bools:
    some = flags.T[columns].T
    return some if len(rows) == len(flags) else some[rows]


class MatrixSpace(Space):
    """Distances as given, with a row for each client."""

    def __init__(self, matrix: Floats, *, same_points: bool) -> None:
        self.client_count, self.site_count = matrix.shape
        self._by_site = np.array(matrix.T, dtype=np.float64, order="C")
        self._by_site.setflags(write=False)
        self._layout: Layout = "separate"
        if same_points and not np.array_equal(self._by_site, matrix):
            self._layout = "one-way"
        elif same_points and not matrix.diagonal().any():
            self._layout = "symmetric"

    @property
    def layout(self) -> Layout:
        return self._layout

    @property
    def complete(self) -> bool:
        return bool(self._by_site.max(initial=0) < inf)

    def pairs(self, clients: Ints, sites: Ints) -> Floats:
        return self._by_site[sites, clients]

    def with_clients(self, chosen: Ints) -> Space:
        fewer = MatrixSpace(self._by_site.T[chosen], same_points=False)
        fewer.unit = self.unit
        return fewer

    def table(self, clients: Ints, sites: Ints, radius: float = inf) -> Floats:
        return self._by_site[sites].take(clients, axis=1)
