"""Demand, existing centers and chosen clients, from every kind of file."""

import json
import re
import shlex
from math import inf

import pytest

import capcenter
from capcenter import InputError
from capcenter.model.instance import has_conditions, origin_of, space_of
from tests.io.files import distances, instance, notices, workbook

POINTS = "id,x,y,pop,built\na,0,0,5,\nb,3,4,0,x\nc,6,8,7,\n"
LONG = "client,site,distance,pop,built\n" + "".join(
    f"{client},{site},{5 * abs(i - j)},{pop},{'yes' if site == 'b' else 'no'}\n"
    for i, (client, pop) in enumerate(zip("abc", "507", strict=True))
    for j, site in enumerate("abc")
)
WIDE = ",pop,a,b,c\na,5,0,5,10\nb,0,5,0,5\nc,7,10,5,0\nbuilt,,0,1,0\n"
GRAPHML = (
    '<graphml><key id="p" for="node" attr.name="pop"/><key id="b" for="node" attr.name="built"/>'
    '<key id="w" for="edge" attr.name="weight"><default>5</default></key>'
    '<graph edgedefault="undirected"><node id="a"><data key="p">5</data></node>'
    '<node id="b"><data key="p">0</data><data key="b">True</data></node>'
    '<node id="c"><data key="p">7.0</data></node>'
    '<edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>'
)
GEOJSON = json.dumps(
    {
        "type": "FeatureCollection",
        "crs": {"type": "name", "properties": {"name": "EPSG:25832"}},
        "features": [
            {
                "type": "Feature",
                "id": name,
                "geometry": {"type": "Point", "coordinates": [3 * i, 4 * i]},
                "properties": {"pop": pop, "built": name == "b"},
            }
            for i, (name, pop) in enumerate(zip("abc", (5, 0, 7), strict=True))
        ],
    }
)
EDGES = "source,target,weight\na,b,5\nb,c,5\n"
WITH_DEMAND = {"points": POINTS, "long": LONG, "wide": WIDE, "graphml": GRAPHML, "geojson": GEOJSON}
BUILT = {"open": "built"}


@pytest.mark.parametrize("kind", WITH_DEMAND)
def test_demand_and_existing_centers(kind):
    found = instance(WITH_DEMAND[kind], demand="POP", columns=BUILT)
    assert (dict(found.demand), found.sites, found.open) == ({"a": 5, "c": 7}, tuple("abc"), ("b",))
    assert distances(found) == [[0, 5, 10], [10, 5, 0]]
    assert ["'b' has demand 0" in notice for notice in found.notices] == [True]


@pytest.mark.parametrize("kind", WITH_DEMAND)
def test_without_the_option_each_client_is_one_and_a_notice_names_it(kind):
    found = instance(WITH_DEMAND[kind], columns=BUILT)
    assert (dict(found.demand), found.sites) == (dict.fromkeys("abc", 1), tuple("abc"))
    assert found.notices[0].endswith("give --demand pop")


def test_unnamed_marks_earn_a_notice_unless_centers_are_named():
    for text in WITH_DEMAND.values():
        assert "--column open=built" in notices(text)
        assert "--column open=built" not in notices(text, open=("a",))


ON_A_LINE = {
    "points": "id,x,y\n1,0,0\n2,3,4\n3,6,8\n",
    "edges": "u,v,length\n1,2,5\n2,3,5\n",
    "long": "from_id,to_id,time\n"
    + "".join(f"{i},{j},{5 * abs(i - j)}\n" for i in (1, 2, 3) for j in (1, 2, 3)),
    "wide": ",1,2,3\n1,0,5,10\n2,5,0,5\n3,10,5,0\n",
    "no ids": "1,2,3\n0,5,10\n5,0,5\n10,5,0\n",
    "xlsx": workbook(S=[["id", "x", "y"], [1, 0, 0], [2, 3, 4], [3, 6, 8]]),
    "tsplib": "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n",
    "explicit": "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    "EDGE_WEIGHT_SECTION\n5 10 5\n",
    "pmed": "3 2 1\n1 2 5\n2 3 5\n",
    "graphml": GRAPHML.replace('"a"', '"1"').replace('"c"', '"3"').replace('="b"', '="2"'),
    "geojson": GEOJSON.replace('"a"', '"1"').replace('"b"', '"2"').replace('"c"', '"3"'),
    "plain": '{"instance": 1, "clients": ["1", "2", "3"], "sites": ["1", "2", "3"], '
    '"capacity": [1, 1, 1], "copies": [1, 1, 1], '
    '"distances": {"rule": "table", "rows": [[0, 5, 10], [5, 0, 5], [10, 5, 0]]}}',
}


@pytest.mark.parametrize("kind", ON_A_LINE)
def test_all_conditions_together_with_every_kind_of_input(kind):
    found = instance(
        ON_A_LINE[kind],
        clients="id,people\n3,7\n1,5\n",
        sites="id,capacity,copies\n2,inf,1\n3,4,2\n",
        capacity=None,
        demand="people",
        split=True,
        open=("2",),
        unserved=2,
    )
    assert (dict(found.demand), found.split, found.unserved) == ({"1": 5, "3": 7}, True, 2)
    assert (dict(found.capacity), dict(found.copies)) == ({"2": inf, "3": 4}, {"2": 1, "3": 2})
    assert (found.open, distances(found)) == (("2",), [[5, 10], [5, 0]])


def test_the_advice_can_be_pasted_into_a_shell():
    header = "people's $HOME"
    advice = notices(f"x,y,{header}\n0,0,5\n").rpartition("give ")[2]
    assert shlex.split(advice) == ["--demand", header]


@pytest.mark.parametrize("main", [*WITH_DEMAND.values(), EDGES])
def test_a_file_of_clients_picks_them_and_may_hold_their_demand(main):
    columns = {} if main == EDGES else BUILT
    found = instance(main, clients="node;pop\nc;2\na;3\n", demand="pop", columns=columns)
    assert list(found.demand.items()) == [("a", 3), ("c", 2)]
    assert distances(found) == [[0, 5, 10], [10, 5, 0]]
    assert origin_of(found).startswith("2 clients from clients and ")


def test_only_the_chosen_need_a_demand():
    text = POINTS.replace("4,0,x", "4,,x")
    for clients in ("c\na\n", "id,x,y\nc,6,8\na,0,0\n"):
        assert dict(instance(text, clients=clients, demand="pop").demand) == {"a": 5, "c": 7}


def test_clients_with_coordinates_are_places_of_their_own():
    found = instance(POINTS, clients="id,x,y,pop\na,0,4,9\n", sites="b\na\n", demand="pop")
    assert (dict(found.demand), distances(found)) == ({"a": 9}, [[4, 3]])


def test_all_as_clients_are_still_the_same_points():
    found = instance(EDGES, clients="a\nb\nc\n")
    assert (space_of(found).layout, has_conditions(found)) == ("symmetric", True)


def test_one_workbook_can_hold_all_three():
    book = workbook(
        Roads=[["source", "target"], ["a", "b"]],
        Sites=[["id", "built"], ["b", True]],
        Clients=[["id", "pop"], ["a", 2.0]],
    )
    found = instance(book, clients=book, sites=book, demand="pop", columns=BUILT)
    assert (dict(found.demand), found.open) == ({"a": 2}, ("b",))


def test_tsplib_demand():
    text = "EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nDEMAND_SECTION\n2 7\n1 4\n"
    assert "--demand DEMAND_SECTION" in notices(text)
    assert dict(instance(text, demand="DEMAND_SECTION").demand) == {"1": 4, "2": 7}
    with pytest.raises(InputError, match="one line for each point"):
        instance(text.replace("1 4\n", "2 4\n"), demand="demand")


@pytest.mark.parametrize(
    ("text", "demand"),
    [
        ('x,y,pop\n0,0,"1,234"\n1,1,987\n', [1234, 987]),
        ("x;y;pop\n0,5;0;1.234\n1;1;987\n", [1234, 987]),
        ("x\ty\tpop\n0\t0\t500,250\n1\t1\t987,5\n", [501, 988]),
    ],
)
def test_demand_as_people_write_it(text, demand):
    assert list(instance(text, demand="pop").demand.values()) == demand


def test_no_limit_on_capacity():
    text = "x,y,capacity\n0,0,inf\n1,1,unlimited\n2,2,3\n"
    assert list(instance(text, capacity=None).capacity.values()) == [inf, inf, 3]


def test_the_keywords_of_read(tmp_path):
    (tmp_path / "a.csv").write_text("x,y,pop\n0,0,5\n3,4,2\n6,8,1\n")
    (tmp_path / "c.csv").write_text("id\n0\n2\n")
    options = {"demand": "pop", "split": True, "unserved": 1, "clients": tmp_path / "c.csv"}
    found = capcenter.read(tmp_path / "a.csv", capacity=inf, open=[2, "1"], **options)
    assert (dict(found.demand), found.open) == ({"0": 5, "2": 1}, ("1", "2"))
    assert (found.split, found.unserved, found.capacity["0"]) == (True, 1, inf)
    with pytest.raises(InputError, match="ids of sites"):
        capcenter.read(tmp_path / "a.csv", capacity=1, open=[True, False, False])
    with pytest.raises(InputError, match="the header of a column"):
        capcenter.read(tmp_path / "a.csv", capacity=1, demand=[5, 2, 1])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (POINTS.replace("8,7", "8,-7"), {}, "line 4, column 'pop': '-7' is negative"),
        (POINTS.replace("8,7", "8,"), {}, "line 4, column 'pop': an empty value"),
        (POINTS.replace("8,7", "8,many"), {}, "line 4, column 'pop': 'many' is not a number"),
        (POINTS.replace("8,7", "8,inf"), {}, "not a finite number"),
        (WIDE.replace("c,7", "c,NA"), {"columns": BUILT}, "line 4, column 'pop': 'NA'"),
        (LONG.replace("c,c,0,7", "c,c,0,8"), {}, "line 10, column 'pop': the client 'c' has '8'"),
        (GRAPHML.replace('<data key="p">5</data>', ""), {}, "the node's 'pop': an empty value"),
        (EDGES, {}, "--clients FILE"),
        (POINTS, {"demand": "popp"}, "--demand popp: the clients have no such column"),
        (POINTS, {"clients": "x,y\n1,1\n"}, "the clients are those of clients"),
        (POINTS, {"clients": "id\nz\n"}, "line 2, column 'id': 'z' is not in the first file"),
        (POINTS, {"open": ("B",)}, "'B' is not a site in file; did you mean 'b'?"),
        (POINTS, {"open": ("a,b",)}, "--open once for each"),
        (POINTS, {"columns": {"open": "pop"}}, "line 2, column 'pop': '5' is neither yes nor no"),
        (POINTS, {"columns": BUILT, "sites": "a\n"}, "a center at 'b', which is not among"),
        (POINTS, {"columns": BUILT, "sites": "x,y\n1,1\n"}, "the sites are those of sites"),
    ],
)
def test_refused(text, options, message):
    with pytest.raises(InputError, match=re.escape(message)):
        instance(text, **({"demand": "pop"} | options))
