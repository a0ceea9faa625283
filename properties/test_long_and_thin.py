"""Each rounding keeps its factor on graphs far wider than that, with no capacity to spare."""

import networkx as nx
import pytest
from hypothesis import given, settings

from capcenter.model import bitset
from capcenter.relaxation.flow import transport
from capcenter.rounding.registry import ROUNDINGS
from capcenter.rounding.rounded import Rounded
from capcenter.testing._necklace import necklace, traps
from properties import thin
from properties.caterpillar import model
from tests.rounding.caterpillar.building import assignment_of, graph_and_point
from tests.rounding.checks import longest_trip

fewer = settings(max_examples=settings().max_examples // 3)
necklaces = thin.necklaces(24)


def rounded_hops(method, graph, point):
    return longest_trip(graph, ROUNDINGS[method].round(graph, point), sum(point.y))


def uniform_hops(planted, copies):
    graph = thin.with_equal_capacities(planted, copies)
    outcome = ROUNDINGS["uniform"].attempt(graph, planted.k)
    assert isinstance(outcome, Rounded)
    return longest_trip(graph, outcome, planted.k)


@fewer
@given(necklaces)
def test_a_necklace_is_a_point_of_lp1_on_a_long_graph(planted):
    model.assert_feasible(assignment_of(planted), 1)
    assert nx.approximation.diameter(planted.graph, seed=0) >= 7 * 9


@pytest.mark.parametrize("hops", [9, 40])
@pytest.mark.parametrize(
    ("trap", "merit"),
    [
        (0, lambda y, capacity: capacity),
        (1, lambda y, capacity: (y == 1, y > 0, capacity)),
        (2, lambda y, capacity: y),
    ],
)
def test_no_assignment_saves_the_centers_that_a_trap_is_for(hops, trap, merit):
    planted = necklace(traps(hops)[trap])
    graph, point = graph_and_point(planted)
    ranked = sorted(graph.vertices, key=lambda v: merit(point.y[v], graph.capacity[v]))
    centers = ranked[-planted.k :]
    reach, room = [graph.ball(v, hops) for v in centers], [graph.capacity[v] for v in centers]
    assert transport(reach, room, clients=bitset.from_members(graph.vertices)).starved


def test_the_caterpillar_rounding_stays_within_383_hops():
    for stretches in traps(383):
        assert rounded_hops("caterpillar", *graph_and_point(necklace(stretches))) <= 383


@fewer
@given(necklaces)
def test_the_tree_rounding_stays_within_9_hops(planted):
    assert rounded_hops("tree", *graph_and_point(planted)) <= 9


@fewer
@given(necklaces)
def test_the_tree_rounding_stays_within_11_hops_of_separate_sites(planted):
    assert rounded_hops("tree", *thin.with_separate_sites(planted)) <= 11


@fewer
@given(necklaces)
def test_the_soft_rounding_stays_within_9_hops(planted):
    assert rounded_hops("soft", *thin.with_soft_capacities(planted)) <= 9


@fewer
@given(necklaces)
def test_the_uniform_method_stays_within_6_hops_or_5_if_soft(planted):
    assert uniform_hops(planted, copies=1) <= 6
    assert uniform_hops(planted, copies=None) <= 5
