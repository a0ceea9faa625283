import geopandas
import pytest
from shapely import Point, box

from capcenter import InputError, Instance

LAT, LON = [59.91, 59.74, 60.39], [10.75, 10.2, 5.32]
PLAIN = Instance.from_points(list(zip(LAT, LON, strict=True)), 3, geographic=True)


def frame(crs=4326, **columns):
    return geopandas.GeoDataFrame(columns, geometry=geopandas.points_from_xy(LON, LAT), crs=crs)


@pytest.mark.parametrize(
    "points",
    [
        frame(),
        frame().geometry,
        frame("OGC:CRS84"),
        frame().rename_geometry("where"),
        frame(x=LON, y=LAT),
        frame(lat=LAT, lon=LON),
        frame(height=[1, 50, 900]),
        frame().force_3d(500),
    ],
)
def test_degrees_give_great_circles(points):
    instance = Instance.from_points(points, 3)
    assert instance.distance(0, 2) == PLAIN.distance(0, 2)
    assert instance.notices == ()


def test_ids_capacities_and_demand_come_from_the_columns():
    places = frame(name=list("abc"), beds=[4, 5, 6], people=[1, 2, 3])
    instance = Instance.from_points(places, "beds", demand="people")
    assert dict(instance.capacity) == {"a": 4, "b": 5, "c": 6}
    assert dict(instance.demand) == {"a": 1, "b": 2, "c": 3}


def test_a_projection_gives_straight_lines_in_its_unit():
    projected = frame().to_crs(25832)
    metres = projected.geometry[0].distance(projected.geometry[2])
    assert Instance.from_points(projected, 3).distance(0, 2) == pytest.approx(metres, rel=1e-12)


@pytest.mark.parametrize(("clients", "sites"), [(4326, 25832), (25832, 4326), (25832, 25833)])
def test_sites_take_the_crs_of_the_clients(clients, sites):
    instance = Instance.from_points(frame().to_crs(clients), 3, sites=frame().to_crs(sites))
    alone = Instance.from_points(frame().to_crs(clients), 3)
    assert instance.distance(0, 2) == pytest.approx(alone.distance(0, 2))


def test_web_mercator_earns_a_notice():
    (notice,) = Instance.from_points(frame().to_crs(3857), 3).notices
    assert ".to_crs(4326)" in notice


def test_columns_that_differ_from_the_geometry_count_with_a_notice():
    instance = Instance.from_points(frame(x=[0, 1, 3], y=[0, 1, 4]), 3)
    assert instance.distance(0, 2) == 5
    assert "not its geometry" in instance.notices[0]


@pytest.mark.parametrize(
    ("shape", "crs", "message"),
    [
        (box(0, 0, 1, 1), 4326, "row 1: a Polygon is not a point; .*representative_point"),
        (None, 4326, "row 1: the geometry is missing"),
        (Point(), 4326, "row 1: the geometry is missing or empty"),
        (Point(1, 1), None, "no CRS.*set_crs"),
        (Point(1, 1), 4978, "is no map"),
        (Point(500_000, 6_600_000), 4326, "latitude|longitude"),
    ],
)
def test_refused(shape, crs, message):
    with pytest.raises(InputError, match=message):
        Instance.from_points(geopandas.GeoDataFrame(geometry=[Point(0, 0), shape], crs=crs), 2)


def test_degrees_are_not_taken_for_lengths_on_request():
    with pytest.raises(InputError, match="is in degrees"):
        Instance.from_points(frame(), 3, geographic=False)
    assert Instance.from_points(frame(None), 3, geographic=False).distance(0, 1) < 1
