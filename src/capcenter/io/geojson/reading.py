"""Features as points. Their ids and properties are read as the columns of a table."""

from collections.abc import Mapping

import numpy as np

from capcenter.io.drafting.context import Context, Side, folded
from capcenter.io.drafting.draft import Draft, Points
from capcenter.io.drafting.warning_signs import may_be_degrees
from capcenter.io.geojson.crs import CONVERT, flat_map
from capcenter.io.tables.grid import INVISIBLE, Origin
from capcenter.io.tables.header import GEOGRAPHIC, PLANAR, Header
from capcenter.io.tables.point_table import points_draft, points_in
from capcenter.io.tables.table import Table
from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, BadValue, check_on_earth, convert_each, shown

_Members = Mapping[str, object]
_SHAPES = ("Polygon", "LineString", "GeometryCollection")
_TYPES = ("FeatureCollection", "Feature", "Point", *_SHAPES)


def is_geojson(members: _Members) -> bool:
    kind = members.get("type")
    return isinstance(kind, str) and kind.removeprefix("Multi") in _TYPES


def read_geojson(name: str, members: _Members, context: Context, side: Side | None = None) -> Draft:
    table = properties_of(name, members)
    for kind in (PLANAR, GEOGRAPHIC):
        if all(context.named_in(role, table.headers) for role in kind):
            found = {role: context.find(role, table.headers, name) for role in kind}
            columns = {role: column for role, column in found.items() if column is not None}
            header = Header((0, table.headers), kind, columns)
            return points_draft(table, *points_in(table, header, context), context, side)
    return points_draft(table, _points(table.origin, members, context), [], context, side)


def properties_of(name: str, members: _Members) -> Table:
    origin, features = Origin(name, None, "feature"), _features(name, members)
    columns: dict[str, list[str]] = {}
    for row, feature in enumerate(features):
        checkpoint()
        properties = feature.get("properties") or {}
        if not isinstance(properties, dict):
            raise InputError(f"{origin.at(row + 1)}: its properties are not an object")
        for key, value in properties.items():
            if key not in columns:
                limits.COLUMNS.check(len(columns) + 1, name)
                limits.CELLS.check((len(columns) + 1) * len(features), name)
                columns[key] = [""] * len(features)
            columns[key][row] = _text(value)
    ids = [feature.get("id") for feature in features]
    is_index = ids == list(map(str, range(len(ids))))  # as GeoPandas numbers the rows
    for key in [key for key in columns if folded(key) == "id" and not any(columns[key])]:
        del columns[key]  # QGIS gives a new layer this field
    if any(id_ is not None for id_ in ids) and not is_index and "id" not in map(folded, columns):
        columns = {"id": list(map(_text, ids)), **columns}
    return Table.of(origin, columns, len(features))


def _features(name: str, members: _Members) -> list[_Members]:
    if members["type"] not in ("FeatureCollection", "Feature"):
        raise InputError(
            f"{name}: this is a lone {members['type']}; save the places as a FeatureCollection "
            "of points"
        )
    features = [members] if members["type"] == "Feature" else members.get("features")
    if not isinstance(features, list) or not features:
        raise InputError(f"{name}: there are no features")
    limits.POINTS.check(len(features), name)
    for number, feature in enumerate(features, 1):
        if not isinstance(feature, dict) or feature.get("type") != "Feature":
            raise InputError(f'{name}, feature {number}: this is no object of the type "Feature"')
    return features


def _text(value: object) -> str:
    """A property as a workbook's cell would hold it."""
    if isinstance(value, str):
        text = value.encode(errors="replace").decode()
        return text.translate(INVISIBLE).replace("\0", "").strip()
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e16 else f" {value!r}"
    return "" if value is None else str(value) if isinstance(value, int) else shown(value)


def _points(origin: Origin, members: _Members, context: Context) -> Points:
    name, flat = origin.name, flat_map(origin.name, members)
    positions = []
    for number, feature in enumerate(_features(name, members), 1):
        place = origin.at(number)
        geometry = feature.get("geometry")
        for part in (feature, geometry):
            if isinstance(part, dict) and "crs" in part and flat_map(place, part) != flat:
                raise InputError(f"{place}: it has a CRS of its own; {CONVERT}")
        positions.append(_position(geometry, place))
    numbers = [number for position in positions for number in position]
    values = convert_each(numbers, _coordinate, lambda i: f"{origin.at(i // 2 + 1)}, coordinates")
    coordinates = np.array(values).reshape(-1, 2)
    if flat is None:
        return Points(_degrees(origin, coordinates, context), "haversine")
    if flat.stretches:
        context.notice(
            f"{name} is in {flat.name}, which stretches distances away from the equator; for "
            f"true kilometres, {CONVERT}"
        )
    if may_be_degrees(coordinates):
        context.notice(
            f"{name} says that it is in {flat.name}, a flat map, but its coordinates look like "
            "degrees; if they are, remove its crs"
        )
    return Points(coordinates, "euclidean", flat.unit, flat.name)


def _position(geometry: object, place: str) -> list[object]:
    """Without its altitude."""
    parts = geometry if isinstance(geometry, dict) else {}
    kind, position = parts.get("type"), parts.get("coordinates")
    if isinstance(kind, str) and kind.removeprefix("Multi") in _SHAPES:
        raise InputError(
            f"{place}: this is a {kind}, and only points are read. Put a point in its place: in "
            "QGIS with Centroids, or in GeoPandas with .representative_point()"
        )
    if not position:
        raise InputError(f"{place}: it has no geometry; give it a point, or remove it")
    if kind == "MultiPoint" and isinstance(position, list):
        if len(position) > 1:
            raise InputError(
                f"{place}: this MultiPoint holds several places. Give each a feature: in QGIS "
                "with Multipart to singleparts, or in GeoPandas with .explode()"
            )
        kind, position = "Point", position[0]
    if kind != "Point" or not isinstance(position, list) or len(position) < 2:
        raise InputError(f"{place}: its geometry is no Point with a longitude and a latitude")
    return position[:2]


def _coordinate(value: object) -> float:
    if isinstance(value, str):
        raise BadValue("is text, not a number")
    return COORDINATE.convert(value)


def _degrees(origin: Origin, coordinates: Floats, context: Context) -> Floats:
    """As (latitude, longitude)."""
    for row in np.flatnonzero((np.abs(coordinates) > (360, 180)).any(axis=1))[:1]:
        x, y = coordinates[row]
        raise InputError(
            f"{origin.at(int(row) + 1)}: {x:.10g}, {y:.10g} is no longitude and latitude, and the "
            "file names no flat map as its CRS. Set the layer's CRS (in GeoPandas, .set_crs), and "
            f"then {CONVERT}"
        )
    degrees = coordinates[:, ::-1]
    check_on_earth(degrees, lambda i: f"{origin.at(i + 1)} (GeoJSON has the longitude first)")
    if len(degrees) > 2 and not (degrees % 1).any():
        context.notice(
            f"{origin.name}: the coordinates are all whole numbers, but were read as degrees, as "
            "GeoJSON's are; for a flat map, use a table with the columns x and y"
        )
    return degrees
