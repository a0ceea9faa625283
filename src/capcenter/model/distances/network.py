"""Shortest paths, summed from the client outward; undirected, the smaller of both directions."""

from collections.abc import Iterator
from functools import cached_property, partial
from math import inf, nextafter
from typing import TYPE_CHECKING

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.distances.space import HORIZON, Layout, Neighbourhood, Space, part_of

if TYPE_CHECKING:
    from scipy.sparse import csr_array

    from capcenter.model.distances.searches import Arcs, Searches, SingleSearch

# Up to this many nodes, all distances are kept in a matrix.
MATRIX_NODES = 2000
# Up to this many, Floyd and Warshall's method takes less time than importing SciPy.
_FLOYD_NODES = 600
# Two distances up to this add up in 16 bits, which is twice as fast.
_SHORT = 2**14 - 1
# Past this many sites times nodes, searches are worth compiling.
_COMPILED_PAIRS = 1 << 24
# Past this many nodes, even single searches are.
_COMPILED_NODES = 100_000
# With so many times fewer clients than sites, searches start from the clients.
_FEWER, _MOST_FLAGS = 6, 1 << 28
_SMALLEST, _LARGEST = nextafter(0, 1), nextafter(inf, 0)


class NetworkSpace(Space):
    """A graph on nodes 0, 1, …. Of parallel edges the shortest counts, and 0 is a length.

    A large graph is searched from the sites backwards, which is cheap but adds the lengths in
    the other order. Entries that decide a comparison are then summed again as defined.
    """

    def __init__(
        self,
        node_count: int,
        tails: Ints,
        heads: Ints,
        lengths: Floats,
        *,
        directed: bool,
        clients: Ints | None = None,
        sites: Ints | None = None,
        positions: Floats | None = None,
        unit: str | None = None,
    ) -> None:
        self.node_count, self.directed, self.unit = node_count, directed, unit
        self.positions = positions  # (x, y) for each node, for drawing only
        self.client_nodes = np.arange(node_count) if clients is None else clients
        self.site_nodes = np.arange(node_count) if sites is None else sites
        self.client_count, self.site_count = len(self.client_nodes), len(self.site_nodes)
        if not directed:
            tails, heads = np.concatenate([tails, heads]), np.concatenate([heads, tails])
            lengths = np.concatenate([lengths, lengths])
        order = np.lexsort((lengths, heads, tails))
        shortest = order[np.diff((tails * node_count + heads)[order], prepend=-1) != 0]
        shortest = shortest[tails[shortest] != heads[shortest]]
        self.tails, self.heads, self.lengths = tails[shortest], heads[shortest], lengths[shortest]
        self.whole = bool((self.lengths % 1 == 0).all() and self.lengths.sum() < 2**52)
        # Two orders of summing at most n lengths differ by less than this factor.
        self._drift = 1.0 if self.whole else 1 + node_count * 2.0**-50
        self.searches_on_demand = node_count > MATRIX_NODES
        self.exact_tables = self.whole or node_count <= MATRIX_NODES

    @cached_property
    def layout(self) -> Layout:
        if self.directed and not self._is_two_way():
            return "one-way"
        return "symmetric" if np.array_equal(self.client_nodes, self.site_nodes) else "separate"

    @cached_property
    def complete(self) -> bool:
        if self.node_count <= MATRIX_NODES:
            return bool(self._matrix.max(initial=0) < inf)
        return not self.components.any()

    @cached_property
    def components(self) -> Ints:
        """A number from 0 for each node, shared by those that can reach one another."""
        from scipy.sparse.csgraph import connected_components

        return connected_components(self._forward, connection="strong")[1].astype(np.int64)

    def _is_two_way(self) -> bool:
        if self.node_count <= MATRIX_NODES:
            return np.array_equal(self._matrix, self._matrix.T)
        back = np.lexsort((self.tails, self.heads))
        mirrored = self.heads[back], self.tails[back], self.lengths[back]
        return self.whole and all(
            map(np.array_equal, (self.tails, self.heads, self.lengths), mirrored)
        )

    def pairs(self, clients: Ints, sites: Ints) -> Floats:
        starts, ends = np.broadcast_arrays(self.client_nodes[clients], self.site_nodes[sites])
        if self.node_count <= MATRIX_NODES:
            return np.asarray(self._matrix[starts, ends])
        if self.whole:
            return self._lookup(self._backward, ends, starts)
        outward = self._lookup(self._forward, starts, ends)
        if self.directed:
            return outward
        return np.minimum(outward, self._lookup(self._forward, ends, starts))

    def table(self, clients: Ints, sites: Ints, radius: float = inf) -> Floats:
        if self.node_count <= MATRIX_NODES:
            return super().table(clients, sites)
        starts, ends = self.site_nodes[sites], self.client_nodes[clients]
        rough = self._search(self._backward, starts, ends, self._limit(radius))
        if not self.whole and radius < inf:
            rows, columns = self._deciding(rough, radius, self._next_above(rough, radius))
            rough[rows, columns] = self._settled(
                clients[columns], rough[rows, columns], sites[rows]
            )
        return rough

    def blocks(
        self, clients: Ints, sites: Ints, radius: float
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        if not self._worth_compiling(sites):
            return super().blocks(clients, sites, radius)
        return self._compiled_blocks(clients, sites, radius, exact_above=True)

    def neighbourhoods(self, clients: Ints, sites: Ints, radius: float) -> Iterator[Neighbourhood]:
        if not self._worth_compiling(sites):
            return super().neighbourhoods(clients, sites, radius)
        if _FEWER * len(clients) < len(sites) and len(clients) * len(sites) <= _MOST_FLAGS:
            return iter(
                [(sites, clients, partial(part_of, self._reached(clients, sites, radius).T))]
            )
        blocks = self._compiled_blocks(clients, sites, radius, exact_above=False)
        return ((some, near, partial(part_of, table <= radius)) for some, near, table in blocks)

    def rough_blocks(
        self, clients: Ints, sites: Ints, radius: float
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Like `blocks` and always compiled, but any entry may be off by rounding."""
        for some, near, table in self._searches(clients, sites).tables(self._limit(radius)):
            yield sites[some], clients[near], table.T

    def from_nearest(self, nodes: Ints) -> Floats:
        """Each node's distance to the nearest of these, if no street were one-way."""
        from scipy.sparse.csgraph import dijkstra

        return dijkstra(self._forward, directed=False, indices=nodes, min_only=True)

    def _reached(self, clients: Ints, sites: Ints, radius: float) -> Bools:
        """Which sites each of a few clients reaches, by searches from the clients."""
        starts, ends = self.client_nodes[clients], self.site_nodes[sites]
        flags, limit = np.empty((len(starts), len(ends)), np.bool_), self._limit(radius)
        for line in range(len(starts)):
            outward = self._search(self._forward, starts[[line]], ends, limit)[0]
            flags[line] = outward <= radius
            close = (outward > radius) & (outward <= min(float(radius) * self._drift, _LARGEST))
            if not self.directed and close.any():
                back = self._lookup(self._forward, ends[close], starts[[line] * close.sum()], limit)
                flags[line, close] = back <= radius
        return flags

    def _worth_compiling(self, sites: Ints) -> bool:
        return self.searches_on_demand and len(sites) * self.node_count > _COMPILED_PAIRS

    def _compiled_blocks(
        self, clients: Ints, sites: Ints, radius: float, *, exact_above: bool
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        searches = self._searches(clients, sites)
        for some, near, table in searches.tables(self._limit(radius)):
            if not self.whole and radius < inf:
                above = self._next_above(table, radius) if exact_above else radius
                for line, lane in zip(*self._deciding(table, radius, above), strict=True):
                    checkpoint()
                    back = float(table[line, lane])
                    out = searches.summed_forwards(near[line], some[lane], lane, back * self._drift)
                    table[line, lane] = out if self.directed else min(out, back)
            yield sites[some], clients[near], table.T

    def _searches(self, clients: Ints, sites: Ints) -> "Searches":
        from capcenter.model.distances.searches import Searches

        return Searches(*self._compiled_arcs, self.client_nodes[clients], self.site_nodes[sites])

    def _single_search(self, arcs: "csr_array[np.float64]") -> "SingleSearch":
        from capcenter.model.distances.searches import SingleSearch

        return SingleSearch(self._compiled_arcs[arcs is self._backward])

    @cached_property
    def _compiled_arcs(self) -> "tuple[Arcs, Arcs]":
        from capcenter.model.distances.searches import Arcs

        return Arcs.of(self._forward), Arcs.of(self._backward)

    def _limit(self, radius: float) -> float:
        """How far to search, so that every path of an entry within the horizon is seen."""
        return max(0.0, float(radius) * HORIZON * self._drift**4)

    def _next_above(self, rough: Floats, radius: float) -> float:
        """The least entry that is surely past the radius, or else the horizon."""
        beyond = np.where(rough > float(radius) * self._drift, rough, inf)
        return min(float(beyond.min(initial=inf)), float(radius) * HORIZON, _LARGEST)

    def _deciding(self, rough: Floats, radius: float, above: float) -> tuple[Ints, Ints]:
        """The entries that may lie from `radius` to `above`, once they are summed as defined."""
        low, high = max(radius / self._drift, _SMALLEST), min(above * self._drift**2, _LARGEST)
        return np.divmod(np.flatnonzero((rough >= low) & (rough <= high)), rough.shape[1])

    def _settled(self, clients: Ints, backward: Floats, sites: Ints) -> Floats:
        """The distances as defined, given their sums from the sites backwards."""
        starts, ends = self.client_nodes[clients], self.site_nodes[sites]
        outward = self._lookup(self._forward, starts, ends, backward.max(initial=0) * self._drift)
        return outward if self.directed else np.minimum(outward, backward)

    def outward(self, client: int, sites: Ints) -> Floats:
        if self.node_count <= MATRIX_NODES:
            return super().outward(client, sites)
        starts = self.client_nodes[[client]]
        return np.asarray(self._search(self._forward, starts, self.site_nodes[sites])[0])

    def nearest_site(self, client: int, sites: Ints) -> Floats:
        if not self.searches_on_demand:
            return super().nearest_site(client, sites)
        return self._nearest(self._forward, self.client_nodes[client], self.site_nodes[sites], 1)

    def nearest_clients(self, clients: Ints, site: int, count: int) -> Floats:
        if not self.searches_on_demand:
            return super().nearest_clients(clients, site, count)
        ends = self.client_nodes[clients]
        return self._nearest(self._backward, self.site_nodes[site], ends, count)

    def _nearest(self, arcs: "csr_array[np.float64]", start: int, ends: Ints, count: int) -> Floats:
        """Search ever farther, from a guess at how far so many nodes lie on a square grid."""
        if self.node_count > _COMPILED_NODES:
            return self._single_search(arcs).nearest(start, ends, count)
        guess = 4 * float(self.lengths.mean() if len(self.lengths) else 0) * count**0.5
        for limit in (guess, 4 * guess, inf):
            found = self._search(arcs, np.array([start]), ends, limit)[0]
            if np.count_nonzero(found < inf) >= count:
                break
        return np.asarray(found)

    def trips(self, clients: Ints, sites: Ints) -> Floats:
        if self.node_count <= MATRIX_NODES or self.whole:
            return self.pairs(clients, sites)
        rough = self._lookup(self._backward, self.site_nodes[sites], self.client_nodes[clients])
        close = (rough * self._drift**2 >= rough.max(initial=0)) & (rough < inf) & (rough > 0)
        rough[close] = self._settled(clients[close], rough[close], sites[close])
        return rough

    def with_clients(self, chosen: Ints) -> Space:
        return NetworkSpace(
            self.node_count,
            self.tails,
            self.heads,
            self.lengths,
            directed=self.directed,
            clients=self.client_nodes[chosen],
            sites=self.site_nodes,
            positions=self.positions,
            unit=self.unit,
        )

    def site_classes(self) -> Ints:
        if self.node_count <= MATRIX_NODES:
            return super().site_classes()
        return self.components[self.site_nodes]

    @cached_property
    def _matrix(self) -> Floats:
        if self.whole and self.node_count <= _FLOYD_NODES and self.lengths.sum() < 2**23:
            short = self._floyd_warshall(np.int16, _SHORT)
            return short if short.max() < _SHORT else self._floyd_warshall(np.float32, inf)
        nodes = np.arange(self.node_count)
        outward = self._search(self._forward, nodes, nodes)
        return outward if self.directed else np.minimum(outward, outward.T)

    def _floyd_warshall(self, kind: type[np.int16 | np.float32], most: float) -> Floats:
        """Distances cut off at `most`, for whole lengths so small that every sum is exact."""
        matrix = np.full((self.node_count, self.node_count), most, dtype=kind)
        matrix[self.tails, self.heads] = np.minimum(self.lengths, most)
        np.fill_diagonal(matrix, 0)
        for via in range(self.node_count):
            np.minimum(matrix, matrix[:, via, None] + matrix[via], out=matrix)
        return matrix.astype(np.float64)

    @cached_property
    def _forward(self) -> "csr_array[np.float64]":
        from scipy.sparse import csr_array

        ends = self.tails.astype(np.int32), self.heads.astype(np.int32)
        return csr_array((self.lengths, ends), shape=(self.node_count, self.node_count))

    @cached_property
    def _backward(self) -> "csr_array[np.float64]":
        return self._forward.T.tocsr()

    @property
    def _batch(self) -> int:
        """How many searches to run between two looks at the clock."""
        return max(1, 2_000_000 // (4 * self.node_count + len(self.lengths)))

    def _search(
        self, arcs: "csr_array[np.float64]", starts: Ints, ends: Ints, limit: float = inf
    ) -> Floats:
        from scipy.sparse.csgraph import dijkstra

        found = np.empty((len(starts), len(ends)))
        for first in range(0, len(starts), self._batch):
            checkpoint()
            some = slice(first, first + self._batch)
            found[some] = dijkstra(arcs, indices=starts[some], limit=limit)[:, ends]
        return found

    def _lookup(
        self, arcs: "csr_array[np.float64]", starts: Ints, ends: Ints, limit: float = inf
    ) -> Floats:
        sources, row = np.unique(starts.ravel(), return_inverse=True)
        found, targets = np.empty(starts.size), ends.ravel()
        by_source, guess = np.argsort(row, kind="stable"), 0.0
        if self.node_count > _COMPILED_NODES:
            search, cuts = self._single_search(arcs), np.bincount(row).cumsum()[:-1]
            for source, own in zip(sources.tolist(), np.split(by_source, cuts), strict=False):
                ends = targets[own]
                found[own] = search.nearest(source, ends, len(np.unique(ends)), float(limit))
            return found.reshape(starts.shape)
        firsts = np.arange(0, len(sources), self._batch)
        batches = np.split(by_source, np.searchsorted(row[by_source], firsts[1:]))
        for first, chosen in zip(firsts.tolist(), batches, strict=False):
            some = sources[first : first + self._batch]
            # Trips are often alike in length, so a search seldom needs to go much farther.
            for far in (guess, limit) if 0 < guess < limit else (limit,):
                table = self._search(arcs, some, np.arange(self.node_count), far)
                found[chosen] = table[row[chosen] - first, targets[chosen]]
                if found[chosen].max() < inf:
                    break
            guess = max(
                0.9 * guess, 1.5 * float(found[chosen].max(where=found[chosen] < inf, initial=0))
            )
        return found.reshape(starts.shape)
