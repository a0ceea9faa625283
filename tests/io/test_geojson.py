import json
import sys

import geopandas
import pyproj
import pytest

from capcenter import InputError
from capcenter.io.geojson.crs import DEGREES, METRES
from capcenter.model.instance import space_of
from tests.io.files import distances, facts, instance, notices

COLUMNS = {"name": ["Köln", "Bonn", "007"], "capacity": [2, 1, 3], "pop": [5.0, 2.0, 7.0]}
LONS, LATS = [6.9603, 7.0982, 6.0839], [50.9375, 50.7374, 50.7753]


def frame():
    return geopandas.GeoDataFrame(COLUMNS, geometry=geopandas.points_from_xy(LONS, LATS), crs=4326)


def as_csv(places, x, y):
    return (
        places.assign(**{x: places.geometry.x, y: places.geometry.y})
        .drop(columns="geometry")
        .to_csv()
    )


def feature(position, properties=None, kind="Point", **members):
    geometry = {"type": kind, "coordinates": position}
    return {"type": "Feature", "geometry": geometry, "properties": properties, **members}


def collection(*features, crs=None):
    named = {} if crs is None else {"crs": {"type": "name", "properties": {"name": crs}}}
    return json.dumps({"type": "FeatureCollection", **named, "features": features})


@pytest.mark.parametrize("code", [4326, 4258, 4171, 25832, 32632, 3857, 2263])
def test_what_geopandas_writes_is_the_csv_of_its_places(code, tmp_path):
    places = frame().to_crs(code)
    places.to_file(tmp_path / "places.geojson")
    axes = ("lon", "lat") if places.crs.is_geographic else ("x", "y")
    *expected, trips = facts(instance(as_csv(places, *axes), capacity=None))
    for text in ((tmp_path / "places.geojson").read_bytes(), places.to_json()):
        found = instance(text, capacity=None, demand="pop")
        assert list(facts(found)[:4]) == expected
        assert distances(found) == [pytest.approx(row, rel=1e-12) for row in trips]
        assert list(found.demand.values()) == [5, 2, 7]
        assert ("stretches" in "".join(found.notices)) == (code == 3857) == bool(found.notices)
        assert space_of(found).unit == {2263: "ft"}.get(code, "km" if "lon" in axes else "m")


def test_the_listed_systems_are_what_pyproj_says():
    assert {pyproj.CRS(code).axis_info[0].unit_name for code in DEGREES} == {"degree"}
    assert {pyproj.CRS(code).axis_info[0].unit_name for code in METRES} == {"metre"}


def test_the_longitude_comes_first_and_an_altitude_is_passed_over():
    text = collection(feature([0, 60, 500]), feature([[1, 60]], kind="MultiPoint"))
    assert distances(instance(text))[0] == [0, pytest.approx(55.597, abs=1e-3)]


@pytest.mark.parametrize(
    ("members", "properties", "ids"),
    [
        ([{"id": 7}, {"id": "b"}], [{"name": "p"}, {"name": "q"}], ("7", "b")),
        ([{"id": "0"}, {"id": "1"}], [{"name": "p"}, {"name": "q"}], ("p", "q")),
        ([{"id": "3"}, {"id": "9"}], [{"id": 1.0}, {"id": 2}], ("1", "2")),
        ([{}, {}], [{"id": None, "name": "p"}, {"id": None, "name": "q"}], ("p", "q")),
        ([{}, {}], [{"name": "p"}, None], ("0", "1")),
    ],
)
def test_ids(members, properties, ids):
    features = (feature([7.5, 50], p, **m) for m, p in zip(members, properties, strict=True))
    assert instance(collection(*features)).clients == ids


def test_sites_clients_and_named_columns():
    towns = collection(
        feature([7.5, 50], {"Ort": "a", "pop": 4, "E": 0, "N": 0}),
        feature([7.5, 51], {"Ort": "b", "pop": 6, "E": 3, "N": 4}),
    )
    sites = collection(feature([7.5, 51], {"Ort": "b", "Beds": 12.0, "built": True}))
    named = {"id": "Ort", "capacity": "Beds", "open": "built"}
    roads, table = "from,to,km\na,b,111.19508\n", "Ort,lat,lon\na,50,7.5\nb,51,7.5\n"
    for main in (towns, roads, table):
        found = instance(
            main, sites=sites, clients=towns, capacity=None, demand="pop", columns=named
        )
        assert (dict(found.capacity), dict(found.demand)) == ({"b": 12}, {"a": 4, "b": 6})
        assert (found.open, distances(found)) == (("b",), [[111.19508], [0]])
    assert distances(instance(towns, columns={"x": "E", "y": "N"}))[0] == [0, 5]
    assert "--demand pop" in notices(towns)
    assert "--column open=built" in notices(sites)


HERE = feature([7.5, 50], id="a")
FLAT = collection(feature([356000, 5645000]), crs="urn:ogc:def:crs:EPSG::25832")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (collection(HERE, feature([[[0, 0]]], kind="Polygon")), "feature 2: .*Polygon.*Centroids"),
        (collection(feature([[0, 0], [1, 1]], kind="MultiPoint")), "explode"),
        (collection(HERE | {"geometry": None}), "feature 1: it has no geometry"),
        (collection(feature([])), "it has no geometry"),
        (collection(feature([1])), "no Point with a longitude"),
        (collection(HERE, feature(["1", 2], id=2)), "feature 2, coordinates: '1' is text"),
        (collection(feature([True, 2])), "not a number"),
        (collection(feature([356000, 5645000])), "no longitude and latitude.*set_crs"),
        (collection(feature([37.7, -122.4])), "longitude first.*swapped"),
        (collection(HERE, crs="EPSG:999999"), r"not known.*to_crs\(4326\)"),
        (collection(HERE, crs="urn:ogc:def:crs:ESRI::102003"), "not known"),
        (collection(HERE, crs="EPSG:4978"), "neither a flat map nor in degrees"),
        (json.dumps(HERE | {"crs": None}), "not known"),
        (collection(HERE | {"crs": json.loads(FLAT)["crs"]}), "a CRS of its own"),
        (collection(HERE, HERE), "feature 2, column 'id': the id 'a' is repeated from feature 1"),
        (collection(HERE, 3), "feature 2: this is no object"),
        (collection(feature([1, 2], [3])), "properties are not an object"),
        (collection(), "no features"),
        ('{"type": "MultiPoint", "coordinates": []}', "FeatureCollection"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        instance(text)


def test_bad_demand_has_its_place():
    text = collection(feature([1.5, 2], {"pop": 3}), feature([1.5, 2], {"pop": -3}))
    with pytest.raises(InputError, match="feature 2, column 'pop': '-3' is negative"):
        instance(text, demand="pop")


def test_flat_maps_and_degrees_do_not_mix():
    for other in (collection(HERE), FLAT.replace("25832", "25833"), "lat,lon\n50,7\n"):
        with pytest.raises(InputError, match="the same kind of coordinates"):
            instance(FLAT, sites=other)
    mislabelled = collection(*map(feature, zip(LONS, LATS, strict=True)), crs="EPSG:25832")
    assert "look like degrees" in notices(mislabelled)
    assert "whole numbers" in notices(collection(*map(feature, [(1, 1), (3, 4), (9, 9)])))


def test_without_pyproj(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyproj", None)
    assert instance(FLAT).clients == ("0",)
    with pytest.raises(InputError, match="not known without pyproj"):
        instance(FLAT.replace("25832", "2263"))
