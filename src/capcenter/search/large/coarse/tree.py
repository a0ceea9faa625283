"""A k-d tree of places, laid out as a row in which every box is an interval."""

from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.network import NetworkSpace
from capcenter.model.distances.points import PointSpace
from capcenter.model.jit import compiled
from capcenter.relaxation.problem import Problem

_APART = 1e280  # a coordinate that stands for "no way"
_LANDMARKS, _LANDMARK_SETS = 8, 16


@dataclass(frozen=True, slots=True, eq=False)
class Tree:
    """`width[i]` is the longest side of the box that was halved just before `order[i]`.

    So cutting the row wherever the width exceeds w leaves boxes no wider than w.
    """

    order: Ints
    width: Floats
    coordinates: Floats  # a line for each place

    @classmethod
    def of(cls, coordinates: Floats) -> "Tree":
        coordinates = np.ascontiguousarray(coordinates)
        order, width = np.arange(len(coordinates)), np.full(len(coordinates), inf)
        if coordinates.shape[1]:
            _halve(coordinates, order, width)
        return cls(order, width, coordinates)

    def scale(self, radius: float) -> float:
        """The radius, or the width of the widest connected part if that is less."""
        return min(radius, float(self.width[self.width < _APART / 4].max(initial=0)))

    def sample(self, count: int, merit: Floats | Ints, random: np.random.Generator) -> Ints:
        """The place of most merit in each of about so many boxes of even width, in rising order."""
        if count >= len(self.order):
            return np.arange(len(self.order))
        luck = random.random(len(self.order))
        cuts = np.zeros(len(self.order), np.bool_)
        cuts[np.argpartition(-np.minimum(self.width, _APART) * (1 + luck / 2), count)[:count]] = (
            True
        )
        cuts[0] = True
        score = merit[self.order] + random.random(len(luck))
        best = np.maximum.reduceat(score, np.flatnonzero(cuts))
        return np.sort(self.order[score == best[cuts.cumsum() - 1]])

    def around(self, places: Ints, width: float) -> Ints:
        """The places that differ from one of these by less than `width` in every coordinate."""
        if not self.coordinates.shape[1]:
            return places
        middles = self.coordinates[places]
        along = int(np.ptp(np.where(middles < _APART, middles, 0), axis=0).argmax())
        middles = middles[middles[:, along].argsort()]
        first = np.searchsorted(middles[:, along], self.coordinates[:, along] - width)
        end = np.searchsorted(middles[:, along], self.coordinates[:, along] + width, "right")
        return np.flatnonzero(_are_near(self.coordinates, middles, first, end, width))


def trees(problem: Problem) -> tuple[Tree, Tree]:
    """Of the clients and of the sites. A table has no coordinates, so its places never merge."""
    space = problem.space
    clients, sites = np.empty((space.client_count, 0)), np.empty((space.site_count, 0))
    if isinstance(space, PointSpace):
        unit = sqrt(10) if space.metric == "ATT" else 1
        clients, sites = space.client_positions.T / unit, space.site_positions.T / unit
    elif isinstance(space, NetworkSpace) and space.searches_on_demand:
        nodes = _landmark_coordinates(space, problem.k)
        clients, sites = nodes[space.client_nodes], nodes[space.site_nodes]
    of_clients, sites = Tree.of(clients), sites[problem.sites]
    return of_clients, of_clients if np.array_equal(clients, sites) else Tree.of(sites)


def _landmark_coordinates(space: NetworkSpace, k: int) -> Floats:
    """Distances to remote nodes, and to the nearest of random sets (Bourgain's embedding)."""
    random, n = np.random.default_rng(0), space.node_count
    remoteness = space.from_nearest(np.array([np.argmax(space.components == _mode(space))]))
    axes = [space.components * _APART]
    for _ in range(_LANDMARKS):
        axes.append(
            space.from_nearest(np.array([np.where(remoteness < inf, remoteness, -1).argmax()]))
        )
        remoteness = np.minimum(remoteness, axes[-1])
    for size in np.geomspace(4, 4 * min(k, n), _LANDMARK_SETS).tolist():
        axes.append(space.from_nearest(random.integers(0, n, int(size))))
    return np.where(np.array(axes) < inf, axes, _APART).T


def _mode(space: NetworkSpace) -> int:
    return int(np.bincount(space.components).argmax())


@compiled
def _halve(coordinates: Floats, order: Ints, width: Floats) -> None:
    pending = [(0, len(order))]
    while len(pending) > 0:
        first, end = pending.pop()
        if end - first < 2:
            continue
        widest, side, middle = 0, 0.0, 0.0
        for axis in range(coordinates.shape[1]):
            low, high = inf, -inf
            for i in range(first, end):
                low, high = (
                    min(low, coordinates[order[i], axis]),
                    max(high, coordinates[order[i], axis]),
                )
            if high - low > side:
                widest, side, middle = axis, high - low, (low + high) / 2
        cut = first
        for i in range(first, end):
            if coordinates[order[i], widest] < middle:
                order[i], order[cut] = order[cut], order[i]
                cut += 1
        if not first < cut < end:
            cut = (first + end) // 2
        width[cut] = side
        pending.append((first, cut))
        pending.append((cut, end))


@compiled
def _are_near(coordinates: Floats, middles: Floats, first: Ints, end: Ints, width: float) -> Ints:
    """Each place is compared with the middles from its `first` up to its `end`."""
    near = np.zeros(len(coordinates), np.int64)
    for place in range(len(coordinates)):
        for middle in range(first[place], end[place]):
            axis = coordinates.shape[1] - 1
            while axis >= 0 and abs(coordinates[place, axis] - middles[middle, axis]) < width:
                axis -= 1
            if axis < 0:
                near[place] = 1
                break
    return near
