"""Compiled searches of a graph from many sites at once, which stop at a radius.

Sites that lie close together have nearly the same shortest paths. So one search carries a distance
for each of them, in the lanes of a vector. A node is scanned again whenever a lane improves. Since
rounding is monotone, each lane ends with the same least sum as a search of its own would.
"""

from collections.abc import Iterator
from heapq import heappop, heappush
from math import inf, nextafter
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.jit import compiled

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_LANES = 64
_SHARE_OF_A_ROUND = 0.3
_INFINITE_BITS = np.float64(inf).view(np.int64)


class Arcs(NamedTuple):
    """The arcs that leave node i are numbered from `first[i]` up to `first[i + 1]`."""

    first: Ints
    heads: Ints
    lengths: Floats

    @classmethod
    def of(cls, matrix: "csr_array[np.float64]") -> "Arcs":
        return cls(matrix.indptr.astype(np.int64), matrix.indices.astype(np.int64), matrix.data)


class Labels(NamedTuple):
    """The nodes that a search has reached, each in a slot with its distance in every lane."""

    slot: Ints  # of each node, or -1
    node: Ints  # in each slot
    distance: Floats
    waiting: Floats  # the least distance that a slot has yet to pass on
    queue: Ints  # the slots for which that is finite


class SingleSearch:
    """Dijkstra's search. Unlike SciPy's it stops at its goal, and costs only what it visits."""

    def __init__(self, arcs: Arcs) -> None:
        self._arcs, n = arcs, len(arcs.first) - 1
        self._sums, self._pending = np.full(n, inf), np.zeros(n, np.bool_)

    def nearest(self, start: int, ends: Ints, count: int, limit: float = inf) -> Floats:
        """The distance to each end. All but those of the nearest `count` nodes are infinite."""
        checkpoint()
        pending, sums = self._pending, self._sums
        pending[ends] = True
        nodes, distances = _nearest_pending(self._arcs, int(start), pending, count, limit, sums)
        sums[nodes] = distances
        found = sums[ends]
        sums[nodes], pending[ends] = inf, False
        return found


class Searches:
    """Distances from the `starts` to the `ends`, as summed from the ends backwards."""

    def __init__(self, forward: Arcs, backward: Arcs, starts: Ints, ends: Ints) -> None:
        self._forward, self._backward, self._starts, self._ends = forward, backward, starts, ends
        n = len(forward.first) - 1
        room = np.empty(n * _LANES + 8)
        aligned = room[-room.ctypes.data % 64 // 8 :][: n * _LANES].reshape(n, _LANES)
        slots = np.empty((2, n), np.int64)
        self._labels = Labels(np.full(n, -1), slots[0], aligned, np.empty(n), slots[1])
        self._sums = np.full(n, inf)

    def tables(self, limit: float) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Yield positions among the ends and the starts, and a table with a line for each start.

        Distances past the limit are infinite.
        """
        labels, n = self._labels, len(self._sums)
        start_at, end_at = np.full(n, -1), np.full(n, -1)
        start_at[self._starts] = np.arange(len(self._starts))
        end_at[self._ends] = np.arange(len(self._ends))
        pending, far = end_at >= 0, nextafter(limit, inf)
        for end in self._ends.tolist():
            if pending[end]:
                checkpoint()
                group, _ = _nearest_pending(self._backward, end, pending, _LANES, limit, self._sums)
                reached = labels.node[: _spread(self._backward, group, far, labels)]
                near = np.sort(start_at[reached])
                near = near[near >= 0]
                table = _read(labels, self._starts[near], len(group), far)
                yield end_at[group], near, table
                labels.slot[reached] = -1

    def summed_forwards(self, start: int, end: int, lane: int, most: float) -> float:
        """For a pair of the table in hand: the least sum from the start, which is within `most`."""
        nodes = int(self._starts[start]), int(self._ends[end])
        return _sum_forwards(self._forward, *nodes, self._labels, lane, most, self._sums)


@compiled
def _nearest_pending(
    arcs: Arcs, origin: int, pending: Bools, count: int, limit: float, sums: Floats
) -> tuple[Ints, Floats]:
    """Take so many nodes out of `pending`, with their distances.

    `sums` is infinite before and after.
    """
    group, distances, size = np.empty(count, np.int64), np.empty(count), 0
    heap, touched = [(0.0, origin)], [origin]
    sums[origin] = 0.0
    while len(heap) > 0 and size < count:
        here, node = heappop(heap)
        if pending[node]:
            pending[node], group[size], distances[size] = False, node, here
            size += 1
        if here == sums[node]:
            for arc in range(arcs.first[node], arcs.first[node + 1]):
                head, there = arcs.heads[arc], here + arcs.lengths[arc]
                if there < sums[head] and there <= limit:
                    sums[head] = there
                    touched.append(head)
                    heappush(heap, (there, head))
    for node in touched:
        sums[node] = inf
    return group[:size], distances[:size]


@compiled
def _spread(arcs: Arcs, sources: Ints, far: float, labels: Labels) -> int:
    """Label all nodes that are nearer than `far` to a source, and return how many they are.

    A node waits under the least of its improved distances. Each round scans the nearest few of
    those that wait, which is faster than a heap. Any order would end with the same labels.
    """
    slot, node, distance, waiting, queue = labels
    lanes, size, count = distance.shape[1], len(sources), len(sources)
    for own in range(size):
        slot[sources[own]], node[own], waiting[own], queue[own] = own, sources[own], 0.0, own
        for lane in range(lanes):
            distance[own, lane] = 0.0 if lane == own else far
    here, due, stride = np.empty(lanes), np.empty(len(queue), np.int64), 0.0
    while count > 0:
        count, chosen, stride = _nearest_few(queue, count, waiting, stride, due)
        for tail in due[:chosen]:
            least, waiting[tail] = waiting[tail], inf
            for lane in range(lanes):
                here[lane] = distance[tail, lane]
            for arc in range(arcs.first[node[tail]], arcs.first[node[tail] + 1]):
                head, length = slot[arcs.heads[arc]], arcs.lengths[arc]
                if least + length >= far:
                    continue
                if head < 0:
                    head, size = size, size + 1
                    slot[arcs.heads[arc]], node[head], waiting[head] = head, arcs.heads[arc], inf
                    for lane in range(lanes):
                        distance[head, lane] = far
                # The bits of these floats have the same order, and their minimum is vectorised.
                best = _INFINITE_BITS
                for lane in range(lanes):
                    new, old = here[lane] + length, distance[head, lane]
                    bits = np.float64(new).view(np.int64)
                    best = min(best, bits if new < old else _INFINITE_BITS)
                    distance[head, lane] = min(old, new)
                if best < _INFINITE_BITS and waiting[head] == inf:
                    queue[count] = head
                    count += 1
                waiting[head] = min(waiting[head], np.int64(best).view(np.float64))
    return size


@compiled
def _nearest_few(
    queue: Ints, count: int, waiting: Floats, stride: float, due: Ints
) -> tuple[int, int, float]:
    """Move those within `stride` of the nearest to `due`. Gives both sizes and the next stride."""
    least, most, kept, chosen = inf, 0.0, 0, 0
    for i in range(count):
        least, most = min(least, waiting[queue[i]]), max(most, waiting[queue[i]])
    for i in range(count):
        queue[kept] = due[chosen] = queue[i]
        soon = waiting[queue[i]] <= least + stride
        kept, chosen = kept + (not soon), chosen + soon
    if _SHARE_OF_A_ROUND * count < chosen:
        return kept, chosen, 0.8 * stride
    return kept, chosen, max(1.25 * stride, 1e-6 * (most - least))


@compiled
def _read(labels: Labels, nodes: Ints, lanes: int, far: float) -> Floats:
    table = np.empty((len(nodes), lanes))
    for line in range(len(nodes)):
        distances = labels.distance[labels.slot[nodes[line]]]
        for lane in range(lanes):
            table[line, lane] = distances[lane] if distances[lane] < far else inf
    return table


@compiled
def _sum_forwards(
    arcs: Arcs, start: int, end: int, labels: Labels, lane: int, most: float, sums: Floats
) -> float:
    """Dijkstra's search, on only those nodes from which the lane's label gets there in `most`."""
    heap, touched = [(0.0, start)], [start]
    sums[start] = 0.0
    while len(heap) > 0 and heap[0][1] != end:
        here, node = heappop(heap)
        if here == sums[node]:
            for arc in range(arcs.first[node], arcs.first[node + 1]):
                head, there = arcs.heads[arc], here + arcs.lengths[arc]
                slot = labels.slot[head]
                if there < sums[head] and slot >= 0 and there + labels.distance[slot, lane] <= most:
                    sums[head] = there
                    touched.append(head)
                    heappush(heap, (there, head))
    found = sums[end]
    for node in touched:
        sums[node] = inf
    return float(found)
