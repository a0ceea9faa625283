"""`capcenter.round_lp_point` as a user calls it."""

import copy
import pickle
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from capcenter import InputError, RoundedPoint, round_lp_point

Y = {"a": "1/2", "b": "1/2"}
X = {(u, v): "1/2" for u in "ab" for v in "abc"}


def triangle():
    graph = nx.complete_graph("abc")
    nx.set_node_attributes(graph, {"a": 3, "b": 4, "c": 0}, "capacity")
    return graph


def test_the_result_speaks_of_the_graphs_own_nodes():
    rounded = round_lp_point(triangle(), Y, X)
    assert isinstance(rounded, RoundedPoint)
    assert (rounded.centers, rounded.radius) == (("b",), 1)
    assert rounded.assignment == dict.fromkeys("abc", "b")
    assert pickle.loads(pickle.dumps(rounded)) == rounded


def test_the_arguments_are_left_as_they_were():
    graph, y, x = triangle(), dict(Y), dict(X)
    before = copy.deepcopy(graph)
    round_lp_point(graph, y, x)
    assert nx.utils.graphs_equal(graph, before)
    assert (y, x) == (Y, X)


@pytest.mark.parametrize("capacity", [3, [3, 3, 0], {"a": 3, "b": 3, "c": 1}, "beds"])
def test_each_way_to_give_capacities(capacity):
    graph = triangle()
    nx.set_node_attributes(graph, 3, "beds")
    assert round_lp_point(graph, Y, capacity=capacity, k=1).centers == ("a",)


def test_loops_parallel_edges_and_weights_are_ignored():
    graph = nx.MultiGraph(triangle())
    graph.add_weighted_edges_from([("a", "a", 1), ("a", "b", 50)])
    assert round_lp_point(graph, Y, X) == round_lp_point(triangle(), Y, X)


@pytest.mark.parametrize(
    ("value", "meant"),
    [
        (1 / 3, "1/3"),
        (0.1, "1/10"),
        (0.123456789, "123456789/1000000000"),
        (1 / 999_983, "1/999983"),
        (np.float64(2 / 7), "2/7"),
        (np.int64(0), "0"),
        (Decimal("0.25"), "1/4"),
        ("0.75", "3/4"),
        (f"1/{10**30 + 1}", f"1/{10**30 + 1}"),
        (Fraction(1, 10**30 + 1), f"1/{10**30 + 1}"),
    ],
)
def test_each_way_to_write_a_value(value, meant):
    start = round_lp_point(triangle(), {"a": value, "b": 1 - Fraction(meant)}).steps[0]
    assert start.y.get("a", 0) == Fraction(meant)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"k": 2}, "constraint 1 of LP1, y sums to k (sum = 1, k = 2)"),
        ({"y": {**Y, "c": 0.1}}, "constraint 1 of LP1, y sums to k (sum = 11/10, k = 1)"),
        (
            {"y": {"a": 0.9}, "x": None},
            "constraint 1 of LP1, y sums to k (sum = 9/10, k = 1)",
        ),
        (
            {"y": {"a": Fraction(1, 10**20)}, "k": 1},
            f"constraint 1 of LP1, y sums to k (sum = 1/{10**20}, k = 1)",
        ),
        (
            {"y": {"a": 1 - Fraction(1, 10**5000)}},
            "constraint 1 of LP1, y sums to k (sum = about 1.0, k = 1)",
        ),
        (
            {"x": {**X, ("a", "c"): "3/4"}},
            "constraint 2 of LP1, x ≤ y (vertex = 'a', client = 'c', x = 3/4, y = 1/2)",
        ),
        (
            {"capacity": 2},
            "constraint 3 of LP1, load ≤ capacity × y (vertex = 'a', capacity = 2, y = 1/2)",
        ),
        (
            {"x": {**X, ("a", "c"): 0, ("b", "c"): 0}},
            "constraint 4 of LP1, each client is served exactly once (client = 'c', served = 0)",
        ),
        (
            {"y": {"b": 2}, "x": None},
            "constraint 5 of LP1, 0 ≤ y ≤ 1 (vertex = 'b', y = 2)",
        ),
        (
            {"graph": nx.path_graph("bac"), "capacity": 3},
            "constraint 6 of LP1, each client is within reach of what serves it "
            "(vertex = 'b', hops = 2, reach = 1)",
        ),
        (
            {"x": {**X, ("a", "c"): -1}},
            "constraint 7 of LP1, x ≥ 0 (vertex = 'a', client = 'c', x = -1)",
        ),
    ],
)
def test_an_infeasible_point_is_bad_input_that_names_the_constraint(changes, message):
    with pytest.raises(InputError) as caught:
        round_lp_point(**{"graph": triangle(), "y": Y, "x": X, **changes})
    assert str(caught.value) == f"the point breaks {message}"


@pytest.mark.parametrize(
    ("leaves", "named"), [(4, "0, 1, 2, 3, 4"), (5, "0, 1, 2, 3, 4, and 1 more")]
)
def test_a_y_that_no_x_fits_names_the_clients(leaves, named):
    with pytest.raises(InputError) as caught:
        round_lp_point(nx.star_graph(leaves), {0: 1}, capacity=2)
    assert str(caught.value) == (
        "with this y, no x satisfies constraints 2, 3, 4 and 6 of LP1: "
        f"too little is open within one hop of {named}"
    )


def test_the_x_that_is_found_keeps_to_one_hop():
    with pytest.raises(InputError, match=r"within one hop of 'c'$"):
        round_lp_point(nx.path_graph("abc"), {"a": 1}, capacity=3)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"graph": [(0, 1)]}, "^graph must be a NetworkX graph"),
        ({"graph": nx.Graph()}, "^graph has no nodes"),
        ({"graph": nx.DiGraph(triangle())}, "^graph is directed, and LP1 .* undirected graphs$"),
        (
            {"graph": nx.empty_graph("abc"), "capacity": 3},
            "^the graph is not connected: no path joins 'a' and 'b'. Only .*Theorems 1 .* its own$",
        ),
        ({"capacity": "beds"}, "no attribute 'beds'"),
        ({"capacity": -1}, "^capacity: -1 is negative"),
        ({"k": 1.5}, "^k: 1.5 is not a whole number"),
        ({"y": [1, 0, 0]}, "^y must map nodes to numbers, and is a list"),
        ({"y": {"z": 1}}, "^y: 'z' is not a node"),
        ({"y": {"a": None}}, r"^y\['a'\]: None is not a number"),
        ({"y": {"a": True}}, "True is not a number"),
        ({"y": {"a": float("nan")}}, "is not a number"),
        ({"y": {"a": float("inf")}}, "inf is not a finite number$"),
        ({"y": {"a": "1/0"}}, "'1/0' is not a fraction$"),
        ({"y": {"a": "one/two"}}, "is not a fraction"),
        ({"y": {"a": "1e999999999"}}, "past the limit"),
        ({"x": [("a", "a", 1)]}, r"^x must map \(center, client\) to numbers, and is a list"),
        ({"x": {"ab": 1}}, "^x: the key 'ab' is not a pair"),
        ({"x": {("a", "b", "c"): 1}}, "is not a pair"),
        ({"x": {("a", "z"): 1}}, "^x: 'z' is not a node"),
        ({"x": {("a", "b"): "much"}}, r"^x\[\('a', 'b'\)\]: 'much' is not a number"),
    ],
)
def test_a_bad_argument_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        round_lp_point(**{"graph": triangle(), "y": Y, "x": X, **changes})
