"""Distances between points, computed on demand so that memory stays linear."""

from collections.abc import Iterator
from functools import cached_property, partial
from math import cos, inf, pi
from typing import Literal, TypeAlias

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.distances.space import BLOCK_CELLS, HORIZON, Layout, Neighbourhood, Space

# The names in capitals are TSPLIB's rules, in two or three dimensions.
Metric: TypeAlias = Literal["euclidean", "haversine", "EUC", "CEIL", "MAN", "MAX", "ATT", "GEO"]

EARTH_KM = 6371.0088
_TSPLIB_EARTH_KM = 6378.388
_TSPLIB_PI = 3.141592
_LARGEST_ANGLE = 20.0  # in radians
_SITES_IN_A_BLOCK, _SITES_IN_A_NEIGHBOURHOOD = 32, 256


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
        self.whole = metric not in ("euclidean", "haversine")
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
        for some, near in self.pruned(clients, sites, radius * HORIZON, _SITES_IN_A_BLOCK):
            yield from super().blocks(near, some, radius)

    def neighbourhoods(self, clients: Ints, sites: Ints, radius: float) -> Iterator[Neighbourhood]:
        for some, near in self.pruned(clients, sites, radius, _SITES_IN_A_NEIGHBOURHOOD):
            yield some, near, partial(self._within, some, near, radius)

    def _within(self, sites: Ints, clients: Ints, radius: float, rows: Ints, part: Ints) -> Bools:
        sites, clients = sites[rows], clients[part]
        if self.metric != "haversine" or not self._positions_hold:
            return radius >= self.pairs(clients[:, None], sites[None, :]).T
        # The cosine of the angle settles all but the pairs within metres of the radius.
        cosine = (self.client_positions[:, clients].T @ self.site_positions[:, sites]).T
        inner, outer = (
            EARTH_KM**2 * (cos(min(max(radius + side * 1e-3, 0) / EARTH_KM, pi)) - side * 1e-12)
            for side in (-1, 1)
        )
        near = cosine >= outer
        if (unsure := near & (cosine <= inner)).any():
            rows, columns = np.nonzero(unsure)
            near[rows, columns] = self.pairs(clients[columns], sites[rows]) <= radius
        return np.asarray(near)

    def pruned(
        self, clients: Ints, sites: Ints, radius: float, few: int
    ) -> Iterator[tuple[Ints, Ints]]:
        """Halve the sites along their longest side, dropping the clients far from each half."""
        if len(clients) * len(sites) <= BLOCK_CELLS:
            yield sites, clients
            return
        margin = self._margin(radius)
        pending = [(sites, clients, self.client_positions[:, clients])]
        while pending:
            checkpoint()
            some, near, places = pending.pop()
            positions = self.site_positions[:, some]
            low, high = positions.min(axis=1), positions.max(axis=1)
            gaps = places - places.clip(low[:, None], high[:, None])
            if self.metric == "MAX":
                kept = np.abs(gaps).max(axis=0) <= margin
            else:
                kept = np.einsum("ij,ij->j", gaps, gaps) <= margin * margin
            near = near[kept]
            if len(some) <= few or len(some) * len(near) <= BLOCK_CELLS // 8:
                yield some, near
            else:
                order = some[np.argsort(positions[np.argmax(high - low)], kind="stable")]
                places = places.compress(kept, axis=1)
                pending += [(half, near, places) for half in np.array_split(order, 2)]

    def _margin(self, radius: float) -> float:
        """Points whose positions are farther apart than this are beyond `radius`."""
        if not self._positions_hold:
            return inf
        rounding = {"euclidean": 1e-150, "haversine": 1e-3}.get(self.metric, 1.0)
        return (float(radius) + rounding) * (3.2 if self.metric == "ATT" else 1.000001)

    @cached_property
    def _positions_hold(self) -> bool:
        """The rules for a sphere subtract angles, which for huge ones rounds the place away."""
        angles = (self._client_axes, self._site_axes) if self.metric in ("haversine", "GEO") else ()
        return all(np.abs(axes).max(initial=0) <= _LARGEST_ANGLE for axes in angles)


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
