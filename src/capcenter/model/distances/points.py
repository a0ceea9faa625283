"""Distances between points, computed on demand so that memory stays linear."""

from collections.abc import Iterator
from math import pi
from typing import Literal, TypeAlias

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.distances.space import BLOCK_CELLS, HORIZON, Layout, Space

# The names in capitals are TSPLIB's rules, in two or three dimensions.
Metric: TypeAlias = Literal["euclidean", "haversine", "EUC", "CEIL", "MAN", "MAX", "ATT", "GEO"]

EARTH_KM = 6371.0088
_TSPLIB_EARTH_KM = 6378.388
_TSPLIB_PI = 3.141592


class PointSpace(Space):
    """Points as rows of coordinates: (latitude, longitude) for `haversine` and `GEO`."""

    def __init__(
        self, clients: Floats, sites: Floats | None, metric: Metric, own_sites: Ints | None = None
    ) -> None:
        """`own_sites` has the site that each client is, or -1. `GEO` puts only those at 0."""
        self.metric = metric
        self.client_points = _read_only(clients)
        self.site_points = self.client_points if sites is None else _read_only(sites)
        self.client_count, self.site_count = len(self.client_points), len(self.site_points)
        self.unit = "km" if metric in ("haversine", "GEO") else None
        self._same_points = sites is None
        if sites is None:
            own_sites = np.arange(self.client_count)
        self.own_sites = np.full(self.client_count, -1) if own_sites is None else own_sites
        self._client_axes = _axes(self.client_points, metric)
        self._site_axes = _axes(self.site_points, metric)
        self.client_positions = _positions(self._client_axes, metric)
        self.site_positions = _positions(self._site_axes, metric)

    @property
    def layout(self) -> Layout:
        return "symmetric" if self._same_points else "separate"

    @property
    def complete(self) -> bool:
        return True

    def pairs(self, clients: Ints, sites: Ints) -> Floats:
        here = [axis[clients] for axis in self._client_axes]
        there = [axis[sites] for axis in self._site_axes]
        if self.metric == "haversine":
            return _haversine(here, there)
        if self.metric == "GEO":
            return np.where(self.own_sites[clients] == sites, 0.0, _tsplib_geo(here, there))
        return _flat(here, there, self.metric)

    def with_clients(self, chosen: Ints) -> Space:
        points, own_sites = self.client_points[chosen], self.own_sites[chosen]
        fewer = PointSpace(points, self.site_points, self.metric, own_sites)
        fewer.unit = self.unit
        return fewer

    def site_classes(self) -> Ints:
        return np.zeros(self.site_count, dtype=np.int64)

    def blocks(
        self, clients: Ints, sites: Ints, radius: float
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        """Halve the sites along their longest side, dropping the clients far from each half."""
        if len(clients) * len(sites) <= BLOCK_CELLS:
            yield from super().blocks(clients, sites, radius)
            return
        margin = self._margin(radius * HORIZON)
        pending = [(sites, clients)]
        while pending:
            checkpoint()
            some, near = pending.pop()
            positions = self.site_positions[:, some]
            low, high = positions.min(axis=1), positions.max(axis=1)
            for axis, start, stop in zip(self.client_positions, low, high, strict=True):
                along = axis[near]
                near = near[(start - along <= margin) & (along - stop <= margin)]
            if len(some) <= 32 or len(some) * len(near) <= BLOCK_CELLS // 8:
                yield from super().blocks(near, some, radius)
            else:
                order = some[np.argsort(positions[np.argmax(high - low)], kind="stable")]
                pending += [(half, near) for half in np.array_split(order, 2)]

    def _margin(self, radius: float) -> float:
        """Points whose positions differ by more than this on any axis are beyond `radius`."""
        rounding = {"euclidean": 1e-150, "haversine": 1e-3}.get(self.metric, 1.0)
        return (radius + rounding) * (3.2 if self.metric == "ATT" else 1.000001)


def _read_only(points: Floats) -> Floats:
    copy = np.array(points, dtype=np.float64)
    copy.setflags(write=False)
    return copy


def _axes(points: Floats, metric: Metric) -> Floats:
    """One row for each coordinate, with angles in radians."""
    axes = np.ascontiguousarray(points.T)
    if metric == "haversine":
        return axes * (pi / 180)
    if metric == "GEO":
        degrees = np.trunc(axes)
        return np.asarray(_TSPLIB_PI * (degrees + 5.0 * (axes - degrees) / 3.0) / 180.0)
    return axes


def _positions(axes: Floats, metric: Metric) -> Floats:
    """Cartesian coordinates. On the sphere, a chord is never longer than its arc."""
    if metric not in ("haversine", "GEO"):
        return axes
    lat, lon = axes
    unit = [np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)]
    return np.asarray(EARTH_KM * np.array(unit))


def _flat(here: list[Floats], there: list[Floats], metric: Metric) -> Floats:
    gaps = [a - b for a, b in zip(here, there, strict=True)]
    if metric in ("MAN", "MAX"):
        combine = np.add if metric == "MAN" else np.maximum
        return np.asarray(np.floor(combine.reduce(np.abs(gaps)) + 0.5))
    squares = gaps[0] * gaps[0]
    for gap in gaps[1:]:
        squares += gap * gap
    if metric == "ATT":
        return np.ceil(np.sqrt(squares / 10.0))
    length = np.sqrt(squares)
    if metric == "EUC":
        return np.floor(length + 0.5)
    return np.ceil(length) if metric == "CEIL" else length


def _haversine(here: list[Floats], there: list[Floats]) -> Floats:
    north = np.sin(np.abs(here[0] - there[0]) / 2)
    east = np.sin(np.abs(here[1] - there[1]) / 2)
    share = north * north + np.cos(here[0]) * np.cos(there[0]) * (east * east)
    return np.asarray(np.round(2 * EARTH_KM * np.arcsin(np.sqrt(np.minimum(share, 1.0))), 6))


def _tsplib_geo(here: list[Floats], there: list[Floats]) -> Floats:
    q1 = np.cos(np.abs(here[1] - there[1]))
    q2 = np.cos(np.abs(here[0] - there[0]))
    q3 = np.cos(here[0] + there[0])
    cosine = np.clip(0.5 * ((1.0 + q1) * q2 - (1.0 - q1) * q3), -1.0, 1.0)
    return np.asarray(np.floor(_TSPLIB_EARTH_KM * np.arccos(cosine) + 1.0))
