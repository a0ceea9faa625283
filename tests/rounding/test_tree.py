from dataclasses import replace
from fractions import Fraction

import pytest

from capcenter.rounding import tree
from capcenter.rounding.transfer import Parcel, Transfer, total
from capcenter.rounding.tree import Item, decide, pour, split_cluster
from tests.rounding.checks import fails, longest_trip, path
from tests.rounding.planting import only_y, planted_spider, point_for, seeded

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)


def item(site, capacity, y):
    return Item(site, capacity, Fraction(y), (Parcel(site, Fraction(y) * capacity),), site)


def sites(items):
    return [each.site for each in items]


def test_the_unit_empties_the_largest_site_and_then_the_least_open():
    point = only_y(HALF, QUARTER, 1 - QUARTER, HALF)
    unit, items = split_cluster(path([2, 4, 8, 12]), point, 1, 0b1111)
    assert unit == Item(2, 8, 1, (Parcel(2, 6), Parcel(1, 1)), 2)
    assert items == [item(0, 2, HALF), item(3, 12, HALF)]


def test_of_equal_sites_the_most_open_stands_for_the_unit():
    unit, items = split_cluster(path([2, 2]), only_y(HALF, 1), 0, 0b11)
    assert (unit, items) == (item(1, 2, 1), [item(0, 2, HALF)])


def test_the_unit_opens_and_the_next_item_is_deferred():
    decision = decide(item(0, 6, 1), [item(1, 2, HALF), item(2, 9, HALF), item(3, 4, HALF)])
    assert sites(decision.opens) == [2, 0]
    assert decision.deferred == Item(3, 4, HALF, (Parcel(0, 2),), 0)
    assert total(decision.stays) == 4 + 1 + Fraction(9, 2) + 2


def test_a_larger_item_opens_in_place_of_the_unit():
    """Opening the unit's site would leave a load of 1/2 + 4 with room for 1."""
    decision = decide(item(0, 1, 1), [item(1, 8, HALF)])
    assert sites(decision.opens) == [1]
    assert decision.deferred == Item(0, 1, HALF, (Parcel(0, HALF),), 0)


def test_ties_go_to_the_unit_and_to_the_more_open_item():
    decision = decide(item(0, 2, 1), [item(1, 2, QUARTER), item(2, 2, 1 - QUARTER)])
    assert (sites(decision.opens), decision.deferred) == ([2, 0], None)


def test_a_deferred_item_that_opens_takes_over_load_from_the_unit():
    graph, decision = path([4, 3]), decide(item(0, 4, 1), [item(1, 3, HALF)])
    assert pour(graph, 0, decision, {0}) == [(0, ((0, 4 - 3 * HALF), (1, 3 * HALF)))]
    assert pour(graph, 0, decision, {0, 1}) == [
        (0, ((0, 1),)),
        (1, ((0, 3 * HALF), (1, 3 * HALF))),
    ]


def test_a_whole_point_stays_as_it_is():
    graph = path([1, 3, 1, 1, 3, 1])
    rounded = tree.round_connected(graph, point_for(graph, [0, 1, 0, 0, 1, 0]))
    assert rounded.served_by == {0: 1, 1: 1, 2: 1, 3: 4, 4: 4, 5: 4}


@pytest.mark.parametrize(("separate", "bound"), [(False, 9), (True, 11)])
def test_generated_input_reaches_the_bound(separate, bound):
    trips = [
        longest_trip(graph, tree.round_connected(graph, point), sum(point.y))
        for graph, point in seeded(planted_spider, 150, "hard", separate=separate)
    ]
    assert max(trips) == bound


@pytest.mark.parametrize("y", [0, Fraction(3, 2)])
def test_an_item_has_some_y_and_at_most_a_unit(y):
    with fails(f"Tree rounding needs an item with 0 < y ≤ 1 (site = 7, y = {y})"):
        item(7, 2, y)


def test_an_item_carries_no_more_than_its_share_of_load():
    with fails("Tree rounding needs an item with load at most y·L (site = 7)"):
        replace(item(7, 2, 1), y=1 - QUARTER)


def test_a_monarch_needs_a_unit_of_y_beside_it():
    with fails("Tree rounding needs a unit of y in N[v] (monarch = 0)"):
        tree.round_connected(path([3] * 3), only_y(0, HALF, HALF))


def test_y_must_have_a_whole_sum():
    with fails("Tree rounding needs a whole sum of y (over = 1/2)"):
        tree.round_connected(path([2, 2]), only_y(1, HALF))


@pytest.mark.parametrize("far", [Item(1, 1, 1, (), 5), Item(1, 1, 1, (Parcel(5, 1),), 1)])
def test_senders_and_receivers_must_be_near(far):
    decision = decide(item(4, 1, 1), [far])
    with fails(
        "Tree rounding needs senders and receivers near the monarch (monarch = 0, far = [5])"
    ):
        pour(path([1] * 6), 0, decision, {1, 4})


def test_always_opening_the_unit_is_caught():
    decision = decide(item(0, 1, 1), [item(1, 8, HALF)])
    with fails("Tree rounding needs room for the load that stays (monarch = 0, left = 9/2)"):
        pour(path([1, 8]), 0, decision, {0})


def test_the_transfer_is_checked(monkeypatch):
    graph = path([2, 2])
    monkeypatch.setattr(tree, "pour", lambda *_: [])
    with fails("Tree rounding needs all load moved (site = 0, load = 2)"):
        tree.round_connected(graph, point_for(graph, [1, 0]))


@pytest.mark.parametrize(
    ("center", "message"),
    [
        (9, "Tree rounding needs load moved at most 8 hops (center = 9, sites = [0])"),
        (8, "Lemma 30 needs clients within 9 hops (site = 8, clients = [18])"),
    ],
)
def test_load_and_clients_are_held_to_their_bounds(monkeypatch, center, message):
    point = replace(only_y(1, *[0] * 18), x=(dict.fromkeys(range(19), 1), *[{}] * 18))
    transfer = Transfer({center: 1}, {center: (Parcel(0, 19),)})
    monkeypatch.setattr(tree, "build_transfer", lambda *_: transfer)
    with fails(message):
        tree.round_connected(path([19] * 19), point)
