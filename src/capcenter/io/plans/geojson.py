"""A plan as GeoJSON (RFC 7946): a point for each center, and a line for each trip."""

import json
from collections.abc import Iterator
from math import copysign, inf

from capcenter.model.arrays import Floats
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, degrees_of
from capcenter.model.plan import Plan

_Position = list[float]  # longitude, latitude


def require_degrees(instance: Instance, name: str) -> tuple[Floats, Floats]:
    """The clients' and the sites' places on Earth. Planar coordinates must not pass for those."""
    degrees = degrees_of(instance)
    if degrees is None:
        raise InputError(
            f"{name}: GeoJSON needs latitude and longitude, and this instance has none; give "
            "places with lat and lon, or save the plan as CSV and join it to your map by id"
        )
    return degrees


def dump_geojson(plan: Plan, name: str) -> str:
    """One feature a line. The property `kind` is `center`, `trip` or `unserved`."""
    clients, sites = map(_positions, require_degrees(plan.instance, name))
    features = (
        json.dumps({"type": "Feature", "properties": properties, "geometry": geometry})
        for properties, geometry in _features(plan, clients, sites)
    )
    return '{"type": "FeatureCollection", "features": [\n' + ",\n".join(features) + "\n]}\n"


def _features(
    plan: Plan, clients: list[_Position], sites: list[_Position]
) -> Iterator[tuple[dict[str, object], dict[str, object]]]:
    for center in plan.centers:
        properties = {
            "kind": "center",
            "site": str(center.name),
            "copies": center.copies,
            "load": center.load,
            "capacity": None if center.room == inf else center.room,
            "longest_trip": center.longest,
            "existing": center.existing,
        }
        yield properties, _point(sites[center.position])
    trips = zip(plan.named_trips(), plan.clients.tolist(), plan.sites.tolist(), strict=True)
    for (client, site, distance, units), v, u in trips:
        ends = {"client": str(client), "site": str(site)}
        yield (
            {"kind": "trip", **ends, "distance": distance, "units": units},
            _line(clients[v], sites[u]),
        )
    for v, units in plan.unserved.items():
        properties = {"kind": "unserved", "client": str(plan.instance.clients[v]), "units": units}
        yield properties, _point(clients[v])


def _positions(degrees: Floats) -> list[_Position]:
    return [[lon - 360 if lon > 180 else lon, lat] for lat, lon in degrees.tolist()]


def _point(position: _Position) -> dict[str, object]:
    return {"type": "Point", "coordinates": position}


def _line(start: _Position, end: _Position) -> dict[str, object]:
    """A trip across the antimeridian is cut there, or a map would draw it round the world."""
    if abs(start[0] - end[0]) <= 180:
        return {"type": "LineString", "coordinates": [start, end]}
    edge = copysign(180, start[0])
    before, after = abs(edge - start[0]), abs(edge + end[0])
    latitude = start[1] + (end[1] - start[1]) * before / (before + after or 1)
    halves = [[start, [edge, latitude]], [[-edge, latitude], end]]
    return {"type": "MultiLineString", "coordinates": halves}
