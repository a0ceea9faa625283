"""Theorems 5, 6 and 32 and the tree rounding, on planted points that are far from whole."""

from collections import Counter

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from capcenter.rounding import soft, tree
from capcenter.rounding.lp2 import require_lp2
from capcenter.rounding.monarchs import choose_monarchs
from capcenter.rounding.registry import ROUNDINGS
from capcenter.rounding.twins import make_twins
from tests.rounding.checks import as_networkx, longest_trip
from tests.rounding.planting import drawn, planted, planted_spider

LIMITS = ("hard", "soft", "copies")
fewer = settings(max_examples=settings().max_examples // 2)


def points(limits, separate=False):
    return st.one_of(drawn(each, limits, separate=separate) for each in (planted, planted_spider))


def rounded_hops(method, graph, point):
    return longest_trip(graph, ROUNDINGS[method].round(graph, point), sum(point.y))


@given(points("soft"))
def test_theorem_32_serves_within_nine_hops(case):
    assert rounded_hops("soft", *case) <= 9


@given(drawn(planted_spider, "soft"))
def test_theorem_32_gathers_whole_units_from_within_four_hops(case):
    graph, point = case
    network, taken = as_networkx(graph), Counter()
    for monarch, parcels in soft.gather(graph, point, choose_monarchs(graph, 0)).items():
        assert sum(amount for _, amount in parcels) % 1 == 0
        for site, amount in parcels:
            assert amount > 0
            assert nx.shortest_path_length(network, site, monarch) <= 4
            taken[site] += amount
    assert tuple(taken[v] for v in graph.vertices) == point.y


@given(drawn(planted, "soft"))
def test_theorem_32_opens_the_nearest_site_of_most_capacity_within_four_hops(case):
    graph, _ = case
    network = as_networkx(graph)
    usable = [0 if graph.copies[v] == 0 else graph.capacity[v] for v in graph.vertices]
    chosen = soft.roomiest(graph, graph.vertices)
    for vertex in graph.vertices:
        near = nx.single_source_shortest_path_length(network, vertex, 4)
        merit = {site: (usable[site], -hops) for site, hops in near.items()}
        assert merit[chosen[vertex]] == max(merit.values())


@pytest.mark.parametrize(("separate", "bound"), [(False, 9), (True, 11)])
@pytest.mark.parametrize("limits", LIMITS)
@fewer
@given(data=st.data())
def test_the_tree_rounding_serves_within_its_bound(limits, separate, bound, data):
    assert rounded_hops("tree", *data.draw(points(limits, separate))) <= bound


@pytest.mark.parametrize("limits", LIMITS)
@fewer
@given(data=st.data())
def test_theorem_6_carries_the_caterpillar_over_to_copies(limits, data):
    assert rounded_hops("caterpillar", *data.draw(points(limits))) <= 383


@fewer
@given(st.booleans().flatmap(lambda separate: points("copies", separate)))
def test_twins_turn_lp2_into_lp1_and_keep_distances(case):
    graph, point = case
    twinned = make_twins(graph, point)
    require_lp2(twinned.graph, twinned.point)
    assert sum(twinned.point.y) == sum(point.y)
    assert max(twinned.point.y) <= 1
    before, after = as_networkx(graph), as_networkx(twinned.graph)
    for twin, site in enumerate(twinned.original):
        old, new = nx.shortest_path_length(before, site), nx.shortest_path_length(after, twin)
        assert all(old.get(client) == new.get(client) for client in graph.clients - {site})


@given(st.booleans().flatmap(lambda separate: drawn(planted_spider, "hard", separate=separate)))
def test_the_transfer_moves_all_load_a_short_way_to_where_it_fits(case):
    graph, point = case
    transfer, network, sent = tree.build_transfer(graph, point), as_networkx(graph), Counter()
    assert len(transfer.opened) == sum(point.y)
    for center in transfer.opened:
        assert sum(amount for _, amount in transfer.received[center]) <= graph.capacity[center]
        for site, amount in transfer.received[center]:
            assert amount > 0
            assert nx.shortest_path_length(network, site, center) <= 8 + 2 * graph.separate_sites
            sent[site] += amount
    assert [sent[v] for v in graph.vertices] == [
        y * most for y, most in zip(point.y, graph.capacity, strict=True)
    ]
