"""Checked coordinates and ids, from rows of numbers or from a data frame."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np

from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.building.arguments import distinct_ids, real_table, real_values
from capcenter.model.building.frames import Frame
from capcenter.model.building.roles import looks_like_demand
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, check_on_earth, shown


@dataclass(frozen=True, slots=True)
class GivenPoints:
    coordinates: Floats
    ids: list[Hashable]
    geographic: bool
    frame: Frame | None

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


def given_points(
    points: object, ids: object, geographic: bool | None, names: tuple[str, str], skip: list[str]
) -> GivenPoints:
    """`names` are those of the first two arguments, and `skip` are columns that are no axes."""
    argument, ids_argument = names
    frame = Frame.of(points, argument)
    if frame is None:
        coordinates = real_table(points, COORDINATE, argument)
    else:
        axes, geographic = _axes(frame, geographic, skip)
        coordinates = np.column_stack([_coordinate(frame, axis) for axis in axes])
        if ids is None:
            id_column = frame.find("id")
            ids = frame.labels if id_column is None else frame.column(id_column)
    limits.DIMENSIONS.check(coordinates.shape[1], argument)
    if geographic:
        if coordinates.shape[1] != 2:
            raise InputError(f"{argument} must be (latitude, longitude) pairs to be geographic")
        check_on_earth(coordinates, lambda i: f"{argument}[{i}]")
    names_of_points = distinct_ids(ids, len(coordinates), ids_argument)
    return GivenPoints(coordinates, names_of_points, bool(geographic), frame)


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
