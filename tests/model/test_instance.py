"""Instances from Python's own values."""

import pickle
from decimal import Decimal
from fractions import Fraction
from math import inf, nan

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

from capcenter import InputError, Instance
from capcenter.model.instance import space_of

TWO = [(0, 0), (3, 4)]


@pytest.mark.parametrize(
    "points",
    [
        TWO,
        iter(TWO),
        np.array(TWO, dtype=np.uint8),
        np.array(TWO, dtype=np.float32),
        [(Fraction(0), "0"), (Decimal(3), np.int64(4))],
        [(0, 0, 0, 0), (0, 3, 0, 4)],
        np.array(TWO, dtype=[("x", float), ("y", float)]),
        pd.DataFrame(TWO),
        pd.DataFrame({"population": [9, 1], "Y": [0, 4], "X": [0, 3]}),
    ],
)
def test_kinds_of_points(points):
    instance = Instance.from_points(points, 1)
    assert (instance.clients, instance.distance(0, 1)) == ((0, 1), 5)


def test_a_frame_brings_ids_degrees_and_capacities():
    frame = pd.DataFrame({"Name": ["a", "b"], "lon": [0, 1], "lat": [60, 60], "Capacity": [2.0, 0]})
    instance = Instance.from_points(frame)
    assert dict(instance.capacity) == {"a": 2, "b": 0}
    assert round(instance.distance("a", "b"), 1) == 55.6


@pytest.mark.parametrize(
    "capacity",
    [
        [1, 2],
        np.array([1.0, 2.0]),
        {"b": 2, "a": 1},
        pd.Series({"b": 2, "a": 1}),
        pd.Series([1, 2]),
    ],
)
def test_kinds_of_capacities(capacity):
    instance = Instance.from_points(TWO, capacity, ids=["a", "b"])
    assert list(instance.capacity.items()) == [("a", 1), ("b", 2)]
    assert set(map(type, instance.capacity.values())) == {int}


def test_soft_lifts_only_positive_limits():
    assert list(Instance.from_points(TWO, 1, copies=[0, 2], soft=True).copies.values()) == [0, None]


def test_an_instance_is_a_frozen_copy():
    matrix = np.array([[0.0, 2], [2, 0]])
    instance = Instance.from_matrix(matrix, 1)
    matrix[0, 1] = 9
    assert pickle.loads(pickle.dumps(instance)).distance(0, 1) == instance.distance(0, 1) == 2
    with pytest.raises(TypeError):
        instance.capacity[0] = 5


def test_a_matrix_with_its_columns_in_another_order():
    frame = pd.DataFrame([[2, 0], [0, 2]], index=[1, 2], columns=["2", "1"])
    instance = Instance.from_matrix(frame, [5, 7])
    assert (dict(instance.capacity), instance.distance(1, 1)) == ({1: 7, 2: 5}, 0)
    assert space_of(instance).layout == "symmetric"


def test_gaps_in_a_matrix():
    for matrix in ([[1, None]], [[1, inf]], np.ma.array([[1, 0]], mask=[[0, 1]])):
        instance = Instance.from_matrix(matrix, 1)
        assert [instance.distance(0, site) for site in instance.sites] == [1, inf]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_kinds_of_graphs(kind):
    graph = kind()
    graph.add_weighted_edges_from([((0, 0), "b", 9), ((0, 0), "b", 2), ("b", 3, 0), (3, 3, 1)])
    nx.set_node_attributes(graph, "4", "capacity")
    instance = Instance.from_graph(graph)
    assert (instance.clients, instance.capacity[3]) == (((0, 0), "b", 3), 4)
    assert instance.distance((0, 0), 3) == 2
    assert instance.distance(3, (0, 0)) == (inf if graph.is_directed() else 2)


def test_a_graphs_capacities_follow_the_order_of_the_given_sites():
    instance = Instance.from_graph(nx.path_graph(3), [5, 7], sites=[2, 0])
    assert (dict(instance.capacity), instance.distance(1, 2)) == ({0: 7, 2: 5}, 1)


LONG = pd.DataFrame({"client": [1, 2], "site": [1, 1], "distance": [3, 4]})


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Instance.from_points([], 1), "empty"),
        (lambda: Instance.from_points([(0, 0), (1,)], 1), r"points\[1\] has 1 values"),
        (lambda: Instance.from_points([(0, nan)], 1), r"points\[0\]\[1\].*NaN"),
        (lambda: Instance.from_points([(122, 37)], 1, geographic=True), "latitude 122"),
        (lambda: Instance.from_points(TWO), "capacity must be a number"),
        (lambda: Instance.from_points(TWO, True), "not a number"),
        (lambda: Instance.from_points(TWO, [1, 2.5]), "site 1: 2.5 is not a whole number"),
        (lambda: Instance.from_points(TWO, [1]), "1 values for 2 sites"),
        (lambda: Instance.from_points(TWO, {0: 1}), "no value for the site 1"),
        (lambda: Instance.from_points(TWO, pd.Series([1, 2], [1, 0])), "by label or by position"),
        (lambda: Instance.from_points(TWO, 1, ids="aa"), "repeated"),
        (lambda: Instance.from_points(TWO, 1, sites=[(0, 0, 0)]), "numbers of coordinates"),
        (lambda: Instance.from_points(pd.DataFrame({"a": [1], "demand": [2]}), 1), "needs columns"),
        (lambda: Instance.from_matrix([[0, -1]], 1), "negative"),
        (lambda: Instance.from_matrix(np.array([[0, nan]]), 1), "NaN.*infinity"),
        (lambda: Instance.from_matrix(scipy.sparse.eye_array(2), 1), "sparse"),
        (lambda: Instance.from_matrix(LONG, 1), "a long table"),
        (
            lambda: Instance.from_graph(nx.Graph([(0, 1, {"length": 2})]), 1),
            "no attribute 'weight'",
        ),
        (lambda: Instance.from_graph(nx.path_graph(2), 1, weight="km"), "no attribute 'km'"),
        (lambda: Instance.from_graph(nx.path_graph(2)), "no attribute 'capacity'"),
        (lambda: Instance.from_graph(nx.path_graph(2), 1, sites=[5]), "5 is not a node"),
        (lambda: Instance.from_graph(TWO, 1), "NetworkX graph"),
        (lambda: Instance.from_points(TWO, 1).distance(0, "0"), "'0' is not a site"),
    ],
)
def test_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
