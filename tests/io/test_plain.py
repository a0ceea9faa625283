"""The plain instance file gives back exactly what was written, and is read strictly."""

import json
from math import inf
from pathlib import Path

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import capcenter
from capcenter import InputError, Instance
from capcenter.io.classic.tsplib import RULES
from capcenter.io.plain import dump_instance
from capcenter.model.instance import has_conditions, space_of
from tests.io.files import distances, facts, instance

FILE = {
    "instance": 1,
    "clients": ["a", "b"],
    "sites": ["s"],
    "capacity": [2],
    "copies": [1],
    "distances": {"rule": "table", "rows": [[4.5], [None]]},
}
GEO = "EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 1 0\n3 1 0\n"


def plain(options=None, **members):
    return instance(json.dumps(FILE | members), **({"capacity": None} | (options or {})))


def all_facts(read):
    return facts(read), dict(read.demand), read.open, read.split, read.unserved


def comes_back(original):
    text = dump_instance(original)
    again = instance(text, capacity=None)
    assert all_facts(again) == all_facts(original)
    assert dump_instance(again) == text
    return again, json.loads(text)["distances"]["rule"]


def test_write_instance(tmp_path):
    original = plain(demand=[2, 3], open=["s"], unserved=1)
    capcenter.write_instance(original, tmp_path / "a.json")
    assert all_facts(capcenter.read(tmp_path / "a.json")) == all_facts(original)


def test_the_documented_example():
    page = (Path(__file__).parents[2] / "docs/instance-file.md").read_text(encoding="utf-8")
    found = instance(page.split("```json")[1].split("```")[0], capacity=None)
    assert facts(found) == (("a", "b"), ("s",), {"s": 2}, {"s": 1}, [[4.5], [inf]])


@given(st.lists(st.lists(st.none() | st.floats(0, 1e150), min_size=2, max_size=2), min_size=1))
def test_any_table_comes_back_exactly(rows):
    ids = [f'inf "{i}.0]' for i in range(len(rows))]
    comes_back(Instance.from_matrix(rows, [inf, 2**70], ids=ids, site_ids=["é", "inf"]))


@given(st.lists(st.tuples(*[st.floats(-1e150, 1e150)] * 3), min_size=1, max_size=4))
def test_any_points_come_back_exactly(points):
    again, rule = comes_back(Instance.from_points(points, 1, ids=map(str, range(len(points)))))
    assert (rule, space_of(again).layout) == ("euclidean", "symmetric")


@pytest.mark.parametrize("rule", RULES)
def test_tsplib_rules_keep_their_names(rule):
    z = " 7" * (RULES[rule][1] - 2)
    text = f"EDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION\n1 0 0{z}\n2 12.5 30.25{z}\n"
    assert comes_back(instance(text))[1] == rule


def test_conditions_come_back():
    text = "id,lat,lon,pop\na,50.1,8.2,5\nb,51,9,0\nc,52,7,7\n"
    original = instance(text, demand="pop", split=True, open=("b",), unserved=3, soft=True)
    assert comes_back(original)[1] == "haversine"


def test_geo_keeps_who_is_at_no_distance():
    again, rule = comes_back(instance(GEO, sites="id\n3\n"))
    assert (rule, distances(again)) == ("GEO", [[112], [1], [0]])
    again, rule = comes_back(instance(GEO, sites=GEO.replace("1 0 0\n2 1 0\n", "")))
    assert (rule, distances(again)) == ("table", [[112], [1], [1]])
    moved = {"rule": "GEO", "clients": [[0, 0], [1, 0]], "sites": [[1, 0]]}
    assert distances(plain(sites=["a"], distances=moved)) == [[112], [1]]


def test_a_graph_becomes_a_table_that_the_roundings_take():
    again, rule = comes_back(Instance.from_graph(nx.path_graph("abcd"), 2))
    assert (rule, space_of(again).layout) == ("table", "symmetric")
    assert capcenter.solve(again, 2).radius == 1


def test_too_large_a_table_is_not_written():
    with pytest.raises(InputError, match="3,163 clients and 3,163 sites: past the limit"):
        dump_instance(Instance.from_graph(nx.path_graph(3163), 2))


def test_ids_that_are_one_text_are_not_written():
    with pytest.raises(InputError, match="the same text"):
        dump_instance(Instance.from_points([(0, 0), (1, 1)], 1, ids=[1, "1"]))


def test_k_is_written_on_request_and_passed_over():
    text = dump_instance(plain(), k=3)
    assert json.loads(text) == FILE | {"k": 3}
    assert facts(instance(text, capacity=None)) == facts(plain())


def test_the_same_ids_in_another_order_are_the_same_points():
    table = {"rule": "table", "rows": [[2, 0], [0, 2]]}
    found = plain(sites=["b", "a"], capacity=[1, 5], copies=[1, 1], open=["b"], distances=table)
    assert (dict(found.capacity), found.open) == ({"a": 5, "b": 1}, ("b",))
    assert space_of(found).layout == "symmetric"


def test_defaults_that_are_spelt_out_are_no_conditions():
    assert not has_conditions(plain(demand=[1, 1], open=[], split=False, unserved=0))


def test_options_apply():
    options = {"capacity": 7, "soft": True, "open": ("s",), "clients": "id\nb\n", "split": True}
    found = plain(options, demand=[2, 3], unserved=1)
    assert all_facts(found) == (
        (("b",), ("s",), {"s": 7}, {"s": None}, [[inf]]),
        {"b": 3},
        ("s",),
        True,
        1,
    )
    with pytest.raises(InputError, match="--demand pop: the clients have no such column"):
        plain({"demand": "pop"})


def points(rule, clients):
    return {"distances": {"rule": rule, "clients": clients, "sites": [[0, 0]]}}


def rows(*given):
    return {"distances": {"rule": "table", "rows": given}}


@pytest.mark.parametrize(
    ("members", "message"),
    [
        ({"instance": 2}, "only version 1"),
        ({"instance": True}, "only version 1"),
        ({"demands": [1, 1]}, "'demands' is not one of"),
        ({"clients": ["a", 2]}, r"clients\[1\]: 2 is not text"),
        ({"clients": ["a", "\ud800"]}, "not valid Unicode"),
        ({"clients": ["a", "a"]}, r"clients\[1\]: 'a' is repeated"),
        ({"sites": []}, "at least one client and one site"),
        ({"capacity": 2}, "capacity: expected a list"),
        ({"capacity": [2, 2]}, "capacity: expected 1 value, not 2"),
        ({"capacity": [True]}, r"capacity\[0\]: expected an integer"),
        ({"copies": [1.5]}, r"copies\[0\]: expected an integer"),
        ({"demand": [1, 0]}, r"demand\[1\]: expected an integer from 1 up"),
        ({"demand": [1, None]}, r"demand\[1\]"),
        ({"open": ["a"]}, r"open\[0\]: 'a' is not a site"),
        ({"open": ["s"], "copies": [0]}, "0 copies"),
        ({"split": 1}, "true or false"),
        ({"unserved": 2}, "less than the total"),
        ({"distances": []}, "expected an object"),
        ({"distances": {"rule": "table"}}, "'rows' is missing"),
        ({"distances": {"rule": ["EUC"]}}, "is not table"),
        (rows([1]), "rows: expected 2 values"),
        (rows([1], [1, 2]), r"rows\[1\]: expected 1 value"),
        (rows([1], [-1]), r"rows\[1\]\[0\]: -1 is negative"),
        (rows([1], ["2"]), "is text"),
        (rows([1], [False]), "not a number"),
        (rows([1], [2**53 + 1]), "no 64-bit float"),
        (rows([1], [10**400]), "past the limit"),
        (points("euclidean", [[0, 0], [0, None]]), r"clients\[1\]\[1\]: None is not a number"),
        (points("euclidean", [[0], [1]]), r"sites\[0\]: expected 1 value"),
        (points("euclidean", [[], []]), "needs coordinates"),
        (points("EUC_3D", [[0, 0], [1, 1]]), "expected 3 values"),
        (points("haversine", [[0, 0], [91, 0]]), r"clients\[1\]: latitude 91"),
        (points("GEO", [[0, 1e20], [0, 0]]), r"clients\[0\]: longitude 1e\+20"),
    ],
)
def test_refused(members, message):
    with pytest.raises(InputError, match=message):
        plain(**members)
