"""Where to draw clients and sites: at their coordinates, or else so that distances look right."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Floats, Ints
from capcenter.model.distances.network import NetworkSpace
from capcenter.model.distances.points import PointSpace
from capcenter.model.distances.space import Space

_Plane: TypeAlias = NDArray[np.complex128]

# Distances to a few pivots stand in for all distances, which keeps the work near linear.
_PIVOT_CELLS = 250_000
_FEWEST_PIVOTS = 6
_SAMPLED = 48
_RELAXED_CELLS = 6_000_000


@dataclass(frozen=True, slots=True)
class Layout:
    """Rows of (across, up)."""

    clients: Floats
    sites: Floats
    axes: tuple[str, str] | None = None  # None if the positions are made up
    aspect: float = 1.0
    roads: Floats | None = None  # a graph's edges, each with its two ends


def lay_out(space: Space) -> Layout:
    if isinstance(space, PointSpace):
        return _of_points(space)
    if isinstance(space, NetworkSpace):
        return _of_network(space)
    return _of_table(space)


def _of_points(space: PointSpace) -> Layout:
    points, n = np.vstack([space.client_points, space.site_points]), space.client_count
    if space.metric in ("haversine", "GEO"):
        points = np.column_stack([_unbroken(points[:, 1]), points[:, 0]])
        return Layout(points[:n], points[n:], ("longitude", "latitude"), _map_aspect(points))
    points = np.column_stack([points[:, :2], np.zeros(len(points))])[:, :2]
    return Layout(points[:n], points[n:], ("x", "y"))


def _unbroken(longitudes: Floats) -> Floats:
    """Count past 180° if that keeps the points together."""
    eastward = longitudes % 360
    return eastward if np.ptp(eastward) < np.ptp(longitudes) - 1 else longitudes


def _map_aspect(points: Floats) -> float:
    middle = (points[:, 1].min() + points[:, 1].max()) / 2
    return float(1 / max(0.1, np.cos(np.radians(middle))))


def _of_network(space: NetworkSpace) -> Layout:
    axes, aspect = None, 1.0
    if space.positions is None:
        nodes = _embed(space.node_count, _road_distances(space))
    else:
        nodes, axes = space.positions, ("x", "y")
        # Lengths far beyond the extent of the coordinates mean that those are degrees.
        in_range = (np.abs(nodes) <= (180, 90)).all()
        if in_range and space.lengths.max(initial=0) > 20 * np.ptp(nodes, axis=0).max():
            aspect = _map_aspect(nodes)
    once = (space.tails < space.heads) | space.directed
    roads = np.stack([nodes[space.tails[once]], nodes[space.heads[once]]], axis=1)
    return Layout(nodes[space.client_nodes], nodes[space.site_nodes], axes, aspect, roads)


def _road_distances(space: NetworkSpace) -> Callable[[int], Floats]:
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import dijkstra

    ends = space.tails.astype(np.int32), space.heads.astype(np.int32)
    arcs = csr_array((space.lengths, ends), shape=(space.node_count, space.node_count))
    return lambda node: dijkstra(arcs, directed=False, indices=[node])[0]


def _of_table(space: Space) -> Layout:
    clients, sites = np.arange(space.client_count), np.arange(space.site_count)

    def to_site(site: int) -> Floats:
        return space.pairs(clients, np.array([site]))

    def from_client(client: int) -> Floats:
        return space.pairs(np.array([client]), sites)

    if space.layout != "separate":
        points = _embed(len(clients), lambda point: np.minimum(to_site(point), from_client(point)))
        return Layout(points, points)
    client_rows = _finite(space.table(clients, _sample(sites))).T
    site_rows = _finite(space.table(_sample(clients), sites))

    def from_point(point: int) -> Floats:
        if point < len(clients):
            return np.concatenate([_between(client_rows, point), from_client(point)])
        site = point - len(clients)
        return np.concatenate([to_site(site), _between(site_rows, site)])

    points = _embed(len(clients) + len(sites), from_point)
    return Layout(points[: len(clients)], points[len(clients) :])


def _sample(positions: Ints) -> Ints:
    return positions[:: 1 + len(positions) // _SAMPLED]


def _between(table: Floats, row: int) -> Floats:
    """A table has no distances between its rows. The triangle inequality bounds them below."""
    return np.asarray(np.abs(table - table[row]).max(axis=1))


def _finite(distances: Floats) -> Floats:
    """Put what cannot be reached a little beyond all that can."""
    reachable = np.isfinite(distances)
    return np.where(reachable, distances, 1.5 * distances.max(where=reachable, initial=0) or 1)


def _embed(count: int, distances_from: Callable[[int], Floats]) -> Floats:
    """Landmark scaling for the overall shape, then stress majorization for the details."""
    pivots, rows, nearest = [], [], np.full(count, np.inf)
    for _ in range(min(count, max(_FEWEST_PIVOTS, _PIVOT_CELLS // count))):
        pivots.append(int(nearest.argmax()))
        rows.append(distances_from(pivots[-1]))
        nearest = np.minimum(nearest, rows[-1])
        nearest[pivots[-1]] = -1
    wanted = _finite(np.array(rows))
    wanted /= wanted.max() or 1
    squares = wanted**2 - (wanted**2).mean(axis=1, keepdims=True)
    squares -= squares.mean(axis=0)
    _, vectors = np.linalg.eigh(squares[:_SAMPLED] @ squares[:_SAMPLED].T)
    flat = squares[:_SAMPLED].T @ vectors[:, ::-1][:, :2]
    flat /= np.sqrt(np.maximum(np.linalg.norm(flat, axis=0), 1e-12))
    points = flat[:, 0] + 1j * flat[:, -1]
    points /= 2 * np.abs(points).max() or 1
    # Without a nudge, points with the same distances to all others would never part.
    points += np.random.default_rng(0).normal(scale=0.003, size=(count, 2)) @ (1, 1j)
    points = _relaxed(points, np.array(pivots), np.maximum(wanted, 0.01))
    return np.column_stack([points.real, points.imag])


def _relaxed(points: _Plane, pivots: Ints, wanted: Floats) -> _Plane:
    weights = wanted**-2
    weights[np.arange(len(pivots)), pivots] = 1e-9
    weights /= weights.sum(axis=0)
    for _ in range(min(200, _RELAXED_CELLS // wanted.size)):
        anchors = points[pivots, None]
        away = points - anchors
        targets = anchors + away * (wanted / np.maximum(np.abs(away), 1e-12))
        points = 0.3 * points + 0.7 * (weights * targets).sum(axis=0)
    return points
