"""Checked coordinates and ids, from rows of numbers or from a data frame."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.building.arguments import distinct_ids, real_table, real_values
from capcenter.model.building.frames import Frame, labels_of
from capcenter.model.building.geo_frames import Geometry
from capcenter.model.building.roles import looks_like_demand
from capcenter.model.distances.points import Metric, PointSpace
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, check_on_earth, shown


@dataclass(frozen=True, slots=True)
class GivenPoints:
    coordinates: Floats
    ids: list[Hashable]
    geographic: bool
    frame: Frame | None
    geometry: Geometry | None = None  # if the coordinates came from it
    notices: tuple[str, ...] = ()

    def values(self, given: object, role: str) -> object:
        """A capacity or copies argument, with the name of a column replaced by that column."""
        if not isinstance(given, str) or given[:1].isdigit():
            return given
        if self.frame is None:
            raise InputError(f"{role} must be a number, or one for each site, not {shown(given)}")
        guessed = self.frame.find(role) if given == role else None
        return self.frame.column(given if guessed is None else guessed)

    def lookup(self, column: str, ids: Sequence[Hashable]) -> list[object]:
        """A column's values for some of the points."""
        if self.frame is None:
            raise InputError(f"{shown(column)} names a column, but the points are no data frame")
        by_id = dict(zip(self.ids, self.frame.column(column), strict=True))
        return [by_id[name] for name in ids]

    def demand_notices(self) -> list[str]:
        names = [] if self.frame is None else self.frame.names
        return [
            f"the column {shown(name)} looks like demand, but each row counts as one client; "
            f"pass demand={shown(name)} (--demand for the command) to use it"
            for name in names
            if looks_like_demand(str(name))
        ][:1]


@dataclass(frozen=True, slots=True)
class GivenPlaces:
    rows: GivenPoints
    hosts: GivenPoints
    space: PointSpace
    degrees: tuple[Floats, Floats] | None
    notices: tuple[str, ...]


def given_places(
    points: object,
    ids: object,
    sites: object,
    site_ids: object,
    geographic: bool | None,
    skip: list[str],
) -> GivenPlaces:
    """The clients' and the sites' points together. `skip` are columns that are no axes."""
    rows = hosts = _given_points(points, ids, geographic, ("points", "ids"), skip)
    if sites is not None:
        hosts = _given_points(sites, site_ids, geographic, ("sites", "site_ids"), skip, rows)
    elif site_ids is not None:
        raise InputError("site_ids needs sites, the coordinates of those sites")
    if hosts.geographic != rows.geographic:
        raise InputError("only one of points and sites has lat, lon; set geographic")
    if hosts.coordinates.shape[1] != rows.coordinates.shape[1]:
        raise InputError("points and sites have different numbers of coordinates")
    metric: Metric = "haversine" if rows.geographic else "euclidean"
    space = PointSpace(rows.coordinates, None if sites is None else hosts.coordinates, metric)
    degrees = None
    if rows.geometry is not None and hosts.geometry is not None and not rows.geographic:
        space.unit = rows.geometry.unit
        here, there = rows.geometry.degrees(), hosts.geometry.degrees()
        degrees = None if here is None or there is None else (here, there)
    return GivenPlaces(rows, hosts, space, degrees, rows.notices + hosts.notices)


def _given_points(
    points: object,
    ids: object,
    geographic: bool | None,
    names: tuple[str, str],
    skip: list[str],
    clients: GivenPoints | None = None,
) -> GivenPoints:
    """`names` are those of the first two arguments. Sites take the CRS of their `clients`."""
    argument, ids_argument = names
    frame, geometry = Frame.of(points, argument), Geometry.of(points, argument)
    notices: list[str] = []
    if geometry is not None and frame is not None and _columns_outrank(frame, geometry, geographic):
        geometry = None
        notices.append(f"{argument}: its coordinate columns are used, and not its geometry")
    if geometry is not None:
        geometry, coordinates, geographic = _of_geometry(geometry, geographic, clients)
        notices += [] if geographic else geometry.notices
    elif frame is None:
        coordinates = real_table(points, COORDINATE, argument)
    else:
        axes, geographic = _axes(frame, geographic, skip)
        coordinates = np.column_stack([_coordinate(frame, axis) for axis in axes])
    if ids is None and frame is not None:
        id_column = frame.find("id")
        ids = frame.labels if id_column is None else frame.column(id_column)
    elif ids is None and geometry is not None:
        ids = labels_of(points)
    limits.DIMENSIONS.check(coordinates.shape[1], argument)
    if geographic:
        if coordinates.shape[1] != 2:
            raise InputError(f"{argument} must be (latitude, longitude) pairs to be geographic")
        check_on_earth(coordinates, lambda i: f"{argument}[{i}]")
    names_of_points = distinct_ids(ids, len(coordinates), ids_argument)
    return GivenPoints(
        coordinates, names_of_points, bool(geographic), frame, geometry, tuple(notices)
    )


def _columns_outrank(frame: Frame, geometry: Geometry, geographic: bool | None) -> bool:
    """Columns of coordinates count as in any frame, unless they only repeat the geometry."""
    x, y, lat, lon = map(frame.find, ("x", "y", "lat", "lon"))
    if None in (x, y) and None in (lat, lon):
        return False
    if geographic is not None or geometry.fault(needs_crs=True):
        return True
    degrees = geometry.degrees()
    if None in (x, y):
        return not (geometry.is_geographic and _repeats(frame, (lat, lon), degrees))
    if frame.find("z") is not None and not geometry.is_geographic:
        return True
    return not (_repeats(frame, (x, y), geometry.planar()) or _repeats(frame, (y, x), degrees))


def _repeats(frame: Frame, axes: tuple[Hashable, Hashable], points: Floats | None) -> bool:
    columns = np.column_stack([_coordinate(frame, axis) for axis in axes])
    return points is not None and np.allclose(columns, points, rtol=0, atol=1e-6)


def _of_geometry(
    geometry: Geometry, geographic: bool | None, clients: GivenPoints | None
) -> tuple[Geometry, Floats, bool]:
    """The geometry in the CRS that counts, its coordinates, and whether those are degrees."""
    argument, has_crs = geometry.argument, geometry.series.crs is not None
    if fault := geometry.fault(needs_crs=geographic is None):
        raise InputError(fault)
    if clients is not None and clients.geometry is not None and not clients.geographic:
        geometry = geometry.in_the_crs_of(clients.geometry)
    if geographic is False and geometry.is_geographic:
        raise InputError(f"{argument} is in degrees; project it with .to_crs for straight lines")
    if geographic or geometry.is_geographic or (clients is not None and clients.geographic):
        degrees = geometry.degrees() if has_crs else geometry.planar()[:, ::-1]
        if degrees is None:
            raise InputError(f"{argument} cannot be put in latitude and longitude; check its CRS")
        return geometry, real_table(degrees, COORDINATE, argument), True
    return geometry, real_table(geometry.planar(), COORDINATE, argument), False


def _coordinate(frame: Frame, axis: Hashable) -> Floats:
    values = frame.column(axis)
    if not values:
        raise InputError(f"{frame.argument} is empty")
    limits.POINTS.check(len(values), frame.argument)
    return real_values(values, COORDINATE, lambda i: f"{frame.argument}, row {i}, {shown(axis)}")


def _axes(frame: Frame, geographic: bool | None, skip: list[str]) -> tuple[list[Hashable], bool]:
    """The columns that hold coordinates, and whether they are latitude and longitude."""
    x, y, z, lat, lon = map(frame.find, ("x", "y", "z", "lat", "lon"))
    planar, spherical = None not in (x, y), None not in (lat, lon)
    if planar and spherical and geographic is None:
        raise InputError(f"{frame.argument} has both x, y and lat, lon; set geographic to choose")
    if spherical and not (planar and not geographic):
        return [lat, lon], geographic is not False
    if planar:
        # On a map, x is the longitude.
        return ([y, x], True) if geographic else ([x, y] if z is None else [x, y, z], False)
    others = [*skip, *map(frame.find, ("id", "capacity", "copies"))]
    axes = [name for name in frame.names if name not in others]
    has_half = len(axes) > 1 and any(name is not None for name in (x, y, lat, lon))
    if not axes or has_half or any(looks_like_demand(str(name)) for name in axes):
        known = ", ".join(map(shown, frame.names[:20]))
        raise InputError(f"{frame.argument} needs columns x, y or lat, lon; it has {known}")
    return axes, bool(geographic)
