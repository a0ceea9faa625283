import json

import geopandas
import pytest

import capcenter
from capcenter import Instance
from capcenter.cli.main import run

PLACES = {"Oslo": (59.91, 10.75), "=Drammen": (59.74, 10.2), "Bergen": (60.39, 5.32)}


def saved(tmp_path, instance, k):
    result = capcenter.solve(instance, k)
    capcenter.write_assignments(instance, result, tmp_path / "plan.geojson")
    return result, geopandas.read_file(tmp_path / "plan.geojson")


def test_geopandas_opens_the_centers_and_the_trips(tmp_path):
    instance = Instance.from_points(
        list(PLACES.values()), capacity=[2, 0, 1], ids=list(PLACES), geographic=True
    )
    result, plan = saved(tmp_path, instance, 2)
    centers = plan[plan.kind == "center"].set_index("site")
    trips = plan[plan.kind == "trip"].set_index("client")
    assert plan.crs.to_epsg() == 4326
    assert centers.load.to_dict() == {"Oslo": 2, "Bergen": 1}
    assert list(centers.geometry["Bergen"].coords) == [(5.32, 60.39)]
    assert list(trips.geometry["=Drammen"].coords) == [(10.2, 59.74), (10.75, 59.91)]
    assert trips["distance"].max() == result.radius


def test_a_projected_frame_is_written_in_degrees(tmp_path):
    lat, lon = zip(*PLACES.values(), strict=True)
    frame = geopandas.GeoDataFrame(geometry=geopandas.points_from_xy(lon, lat), crs=4326)
    _, plan = saved(tmp_path, Instance.from_points(frame.to_crs(25832), capacity=3), 1)
    assert plan.total_bounds == pytest.approx([5.32, 59.74, 10.75, 60.39])


@pytest.mark.parametrize("east", [-179, 181])
def test_a_trip_across_the_antimeridian_is_cut(tmp_path, east):
    instance = Instance.from_points([(0, 179), (2, east)], capacity=[2, 0], geographic=True)
    saved(tmp_path, instance, 1)
    *_, trip = json.loads((tmp_path / "plan.geojson").read_text())["features"]
    assert trip["geometry"]["coordinates"] == [[[-179, 2], [-180, 1]], [[180, 1], [179, 0]]]


def test_planar_coordinates_do_not_pass_for_degrees(tmp_path, capsys):
    places, plan = tmp_path / "places.csv", tmp_path / "plan.geojson"
    places.write_text("x,y,capacity\n1,2,2\n3,4,2\n")
    assert run(["solve", str(places), "-k", "1", "--assignments", str(plan)]) == 2
    out, err = capsys.readouterr()
    assert "needs latitude and longitude" in err
    assert not out
    assert not plan.exists()
