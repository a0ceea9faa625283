"""The planner's conditions, through the summary, the plans and `verify`."""

import json
from pathlib import Path

import pytest

TOWNS = """id,x,y,people,capacity
Ash,0,0,600,1000
Birch,1,0,600,1000
Cedar,3,0,600,1000
Dale,20,0,150,1000
Elm,22,0,0,1000
Far,90,0,30,1000
"""
PEOPLE = "towns.csv --demand people"


@pytest.fixture(autouse=True)
def towns(folder):
    (folder / "towns.csv").write_text(TOWNS)


def test_the_summary_and_the_plan_count_units_of_demand(capcenter):
    conditions = "-k 4 --unserved 30 --open Elm"
    status, out, _ = capcenter(f"solve {PEOPLE} {conditions} --assignments plan.csv --plot a.svg")
    assert status == 0
    assert "Radius 2 with 4 centers: proved optimal." in out
    assert "Unserved: 30 of 1,980 units of demand (Far)." in out
    assert "Elm (existing) 150 1,000 2" in " ".join(out.split())
    assert Path("plan.csv").read_text().splitlines()[-2:] == ["Dale,Elm,2,150", "Far,,,30"]
    drawing = Path("a.svg").read_text()
    assert "unserved: 30" in drawing
    assert drawing.count(">Ash<") == 2  # on the map, and beside its load
    assert (
        capcenter(f"verify towns.csv plan.csv --demand people {conditions} --within 1").status == 0
    )
    fewer = conditions.replace("30", "29")
    assert capcenter(f"verify towns.csv plan.csv --demand people {fewer}").status == 1


def test_another_solvers_shares_are_checked(capcenter):
    shares = "client,site,units\nAsh,Ash,600\nBirch,Ash,{}\nBirch,Dale,{}\n"
    shares += "Cedar,Dale,600\nDale,Dale,150\nFar,Dale,30\n"
    check = "verify towns.csv plan.csv --demand people -k 2"
    assert "radius 70 with 2" in capcenter(f"{check} --split", plan_csv=shares.format(400, 200)).out
    assert capcenter(check).status == 2
    assert "room for 1000" in capcenter(f"{check} --split", plan_csv=shares.format(401, 199)).out
    assert "demand of 600" in capcenter(f"{check} --split", plan_csv=shares.format(400, 199)).out


def test_a_map_shows_who_is_left_out(capcenter):
    places = TOWNS.replace("x,y", "lon,lat")
    line = "solve m.csv --demand people -k 4 --unserved 30 --assignments plan.geojson"
    assert capcenter(line, m_csv=places).status == 0
    *_, last = json.loads(Path("plan.geojson").read_text())["features"]
    assert last["properties"] == {"kind": "unserved", "client": "Far", "units": 30}
    assert last["geometry"]["coordinates"] == [90, 0]


def test_the_fewest_centers_are_proved_for_that_radius_alone(capcenter):
    out = capcenter(f"solve {PEOPLE} --radius 5 --split -o r.json").out
    assert "4 centers keep every trip within 5: proved to be the fewest." in out
    check = "verify towns.csv r.json --as-given --demand people --split"
    assert capcenter(f"{check} --radius 5").status == 0
    assert capcenter(f"{check} --radius 70").status == 1


@pytest.mark.parametrize(
    ("question", "words"),
    [
        ("-k 5 --capacity 500", ["client Ash has a demand of 600", "Birch and Cedar", "--split"]),
        ("--radius 9 --capacity 500", ["no number of centers", "Ash has a demand", "--split"]),
        ("-k 1", ["holds at most 1,000 of the 1,980 units", "At least 2 centers"]),
        ("-k 1 --unserved 80", ["of the 1,900 units of demand that must be served"]),
        ("-k 6 --capacity 300 --split", ["together hold 1,800 of the 1,980", "No k would do"]),
        ("-k 2", ["no way for 2 centers to take whole clients", "--split"]),
        ("--radius 9 --sites s.csv", ["Clients Dale and Far cannot reach any site"]),
    ],
)
def test_infeasibility_is_explained_in_the_planners_terms(capcenter, question, words):
    sites = "id,x,y,capacity\nHall,0,0,5000\n"
    status, out, _ = capcenter(f"solve {PEOPLE} {question} -o r.json", s_csv=sites)
    assert status == 1
    assert [word for word in words if word not in out] == []
    assert "infeasible" in capcenter("verify towns.csv r.json").out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("-k 1 --open p --open q", ["2 existing centers", "k = 1"]),
        ("-k 1 --open Oak", ["--open", "'Oak'"]),
        ("-k 1 --radius 3", ["not both"]),
        ("", ["-k", "--radius"]),
        ("--radius nan", ["--radius", "finite"]),
        ("--radius 3 --method tree", ["--method auto"]),
        ("-k 2 --unserved 6", ["total demand of 6"]),
        ("-k 2 --unserved 1 --method tree", ["use auto"]),
    ],
)
def test_refused(capcenter, options, words):
    assert capcenter(f"solve line.csv {options}").is_refusal(*words)


@pytest.mark.parametrize(
    ("options", "expected"),
    [("-k 2", 1), ("-k 2 --soft --capacity 4", 1), ("-k 2 --split", 2), ("--radius 3", 2)],
)
def test_only_the_new_options_bring_format_2(capcenter, options, expected):
    assert capcenter(f"solve line.csv {options} --json").json["format"] == expected
