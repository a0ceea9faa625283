"""The paper's values are immutable and hashable, and compare by what they hold."""

import copy
import pickle
from dataclasses import FrozenInstanceError, replace
from fractions import Fraction

import networkx as nx
import pytest

from capcenter import InputError, paper

RING = nx.cycle_graph("abcdef")


def ring(graph=RING, capacity=3):
    x = {(u, v): "1/3" for u in graph for v in [u, *RING[u]]}
    return paper.Assignment.from_graph(graph, dict.fromkeys(graph, "1/3"), x, capacity=capacity)


VALUES = {
    "y": ring,
    "spine": lambda: paper.Caterpillar[str](["a", "d"], [None, "b", "c", None], 3),
    "paths": lambda: paper.YFlow[str]([(0.5, ["a", "b"])]),
}


@pytest.mark.parametrize("field", VALUES)
def test_a_value_is_frozen_and_survives_copying(field):
    value, twin = VALUES[field](), VALUES[field]()
    copies = [twin, pickle.loads(pickle.dumps(value)), copy.copy(value), copy.deepcopy(value)]
    assert {value, *copies} == {value}
    assert value != field
    for name in (field, "other"):
        with pytest.raises(FrozenInstanceError):
            setattr(value, name, ())
    assert not hasattr(value, "__dict__")


@pytest.mark.parametrize("field", ["y", "x", "radius", "capacity"])
def test_an_assignments_mappings_are_read_only(field):
    with pytest.raises(TypeError):
        getattr(ring(), field)["a"] = 1


def test_an_assignment_shows_the_point_on_the_graphs_own_nodes():
    graph = nx.path_graph([("p", 1), 0, "z"])
    x = {(0, ("p", 1)): 1, (0, 0): 1.0, (0, "z"): "1", ("z", "z"): 0}
    a = paper.Assignment.from_graph(graph, {0: 1}, x, capacity=[0, 3, 1])
    assert a.y == {("p", 1): 0, 0: 1, "z": 0}
    assert a.x == {(0, ("p", 1)): 1, (0, 0): 1, (0, "z"): 1}
    assert {type(value) for value in [*a.y.values(), *a.x.values()]} == {Fraction}
    assert (a.radius, a.delta, a.k) == ({("p", 1): 0, 0: 1, "z": 0}, 1, 1)
    assert repr(a) == "<Assignment on 3 nodes: k = 1, delta = 1, 0 fractional>"
    assert a.graph.adj == graph.adj
    assert dict(a.graph.nodes(data="capacity")) == a.capacity == {("p", 1): 0, 0: 3, "z": 1}


def test_later_changes_to_the_arguments_do_not_reach_a_value():
    graph, spine, path = nx.cycle_graph("abcdef"), ["a"], ["a", "b"]
    a, caterpillar = ring(graph), paper.Caterpillar(spine, [None] * 3, 1)
    flow = paper.YFlow([[1, path]])
    graph.clear(), a.graph.clear(), spine.clear(), path.clear()
    assert (a, caterpillar.spine, flow.paths) == (ring(), ("a",), ((1, ("a", "b")),))


def test_assignments_are_equal_if_graph_capacities_and_point_are():
    backwards, chorded = nx.cycle_graph("fedcba"), nx.Graph([*RING.edges, ("a", "d")])
    assert {ring(), ring(backwards)} == {ring()}
    assert ring() != ring(chorded)
    assert ring() != ring(capacity=4)
    there = paper.shift(ring(), "a", "b", "1/6")
    back = paper.shift(there, "b", "a", "1/6")
    assert back.y == ring().y
    assert ring() not in (there, back)


def test_an_assignment_of_any_reach_can_be_built_again_from_its_parts():
    a = paper.shift(ring(), "a", "d", "1/3")
    assert a.delta == 3
    assert paper.Assignment.from_graph(a.graph, a.y, a.x) == a


def test_a_replaced_field_is_checked_too():
    assert replace(VALUES["spine"](), delta=4).delta == 4
    with pytest.raises(paper.ConditionError, match=r"p \+ 2 places"):
        replace(VALUES["spine"](), spine=["a"])


def test_a_condition_error_is_an_input_error_that_pickles():
    with pytest.raises(InputError) as caught:
        paper.shift(ring(), "a", "b", "1/2")
    error = pickle.loads(pickle.dumps(caught.value))
    assert (type(error), error.nodes) == (paper.ConditionError, ("a", "b"))
    assert str(error) == (
        "Definition 11 needs 0 < α ≤ min(y_a, 1 − y_b) "
        "(vertices = ['a', 'b'], amount = 1/2, most = 1/3)"
    )


@pytest.mark.parametrize(
    ("group", "filled"), [("ace", "e"), ("eca", "a"), ("acea", "e"), (set("eca"), "e")]
)
def test_a_group_breaks_ties_by_its_own_order_or_else_the_graphs(group, filled):
    assert paper.group_shift(ring(), group).y[filled] == 1
