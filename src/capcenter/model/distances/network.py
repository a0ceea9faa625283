"""Shortest paths, summed from the client outward; undirected, the smaller of both directions."""

from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.distances.space import HORIZON, Layout, Space

if TYPE_CHECKING:
    from scipy.sparse import csr_array

# Up to this many nodes, all distances are kept in a matrix.
MATRIX_NODES = 2000
# Up to this many, Floyd and Warshall's method takes less time than importing SciPy.
_FLOYD_NODES = 600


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
        self._whole = bool((self.lengths % 1 == 0).all() and self.lengths.sum() < 2**52)
        # Two orders of summing at most n lengths differ by less than this factor.
        self._drift = 1.0 if self._whole else 1 + node_count * 2.0**-50
        self.searches_on_demand = node_count > MATRIX_NODES
        self.exact_tables = self._whole or node_count <= MATRIX_NODES

    @cached_property
    def layout(self) -> Layout:
        if self.directed and not self._is_two_way():
            return "one-way"
        return "symmetric" if np.array_equal(self.client_nodes, self.site_nodes) else "separate"

    @cached_property
    def complete(self) -> bool:
        if self.node_count <= MATRIX_NODES:
            return bool(self._matrix.max(initial=0) < inf)
        from scipy.sparse.csgraph import connected_components

        return bool(connected_components(self._forward, connection="strong")[0] == 1)

    def _is_two_way(self) -> bool:
        if self.node_count <= MATRIX_NODES:
            return np.array_equal(self._matrix, self._matrix.T)
        back = np.lexsort((self.tails, self.heads))
        mirrored = self.heads[back], self.tails[back], self.lengths[back]
        return self._whole and all(
            map(np.array_equal, (self.tails, self.heads, self.lengths), mirrored)
        )

    def pairs(self, clients: Ints, sites: Ints) -> Floats:
        starts, ends = np.broadcast_arrays(self.client_nodes[clients], self.site_nodes[sites])
        if self.node_count <= MATRIX_NODES:
            return np.asarray(self._matrix[starts, ends])
        if self._whole:
            return self._lookup(self._backward, ends, starts)
        outward = self._lookup(self._forward, starts, ends)
        if self.directed:
            return outward
        return np.minimum(outward, self._lookup(self._forward, ends, starts))

    def table(self, clients: Ints, sites: Ints, radius: float = inf) -> Floats:
        if self.node_count <= MATRIX_NODES:
            return super().table(clients, sites)
        starts, ends = self.site_nodes[sites], self.client_nodes[clients]
        rough = self._search(self._backward, starts, ends, max(0, radius * HORIZON * self._drift))
        if not self._whole and radius < inf:
            above = rough.min(where=rough > radius * self._drift, initial=inf)
            close = (rough * self._drift >= radius) & (rough <= above * self._drift**2)
            rows, columns = np.nonzero(close & (rough < inf) & (rough > 0))
            rough[rows, columns] = self.pairs(clients[columns], sites[rows])
        return rough

    def outward(self, client: int, sites: Ints) -> Floats:
        if self.node_count <= MATRIX_NODES:
            return super().outward(client, sites)
        starts = self.client_nodes[[client]]
        return np.asarray(self._search(self._forward, starts, self.site_nodes[sites])[0])

    def trips(self, clients: Ints, sites: Ints) -> Floats:
        if self.node_count <= MATRIX_NODES or self._whole:
            return self.pairs(clients, sites)
        rough = self._lookup(self._backward, self.site_nodes[sites], self.client_nodes[clients])
        close = (rough * self._drift**2 >= rough.max(initial=0)) & (rough < inf) & (rough > 0)
        rough[close] = self.pairs(clients[close], sites[close])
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
        from scipy.sparse.csgraph import connected_components

        _, component = connected_components(self._forward, connection="strong")
        return component[self.site_nodes].astype(np.int64)

    @cached_property
    def _matrix(self) -> Floats:
        if self._whole and self.node_count <= _FLOYD_NODES and self.lengths.sum() < 2**23:
            return self._floyd_warshall()
        nodes = np.arange(self.node_count)
        outward = self._search(self._forward, nodes, nodes)
        return outward if self.directed else np.minimum(outward, outward.T)

    def _floyd_warshall(self) -> Floats:
        """For whole lengths so small that every sum is exact in single precision."""
        matrix = np.full((self.node_count, self.node_count), inf, dtype=np.float32)
        matrix[self.tails, self.heads] = self.lengths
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

    def _lookup(self, arcs: "csr_array[np.float64]", starts: Ints, ends: Ints) -> Floats:
        sources, row = np.unique(starts.ravel(), return_inverse=True)
        found, targets = np.empty(starts.size), ends.ravel()
        for first in range(0, len(sources), self._batch):
            table = self._search(
                arcs, sources[first : first + self._batch], np.arange(self.node_count)
            )
            chosen = (row >= first) & (row < first + self._batch)
            found[chosen] = table[row[chosen] - first, targets[chosen]]
        return found.reshape(starts.shape)
