from fractions import Fraction
from math import ceil

import pytest

from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding import soft
from capcenter.rounding.monarchs import Monarchy, choose_monarchs
from capcenter.rounding.transfer import openings, total
from tests.rounding.checks import fails, longest_trip, path
from tests.rounding.planting import only_y, planted_spider, point_for, seeded

HALF, THIRD = Fraction(1, 2), Fraction(1, 3)


def soft_path(capacity):
    return path(capacity, [None] * len(capacity))


def test_step_4_passes_up_the_fraction_above_the_floor():
    """r = 0, a = 1, bᵢ = 2, 3, 4 and cᵢ = 5, 6, 7. With the printed ceiling, u(r) ends at −1."""
    edges = [(0, 1), (1, 2), (1, 3), (1, 4), (2, 5), (3, 6), (4, 7)]
    graph = ThresholdGraph.from_edges(edges, [2] * 8, [None] * 8)
    point = point_for(graph, [1, 0, 1, 1, 1, THIRD, THIRD, THIRD])
    tree = choose_monarchs(graph, 0)
    u = {s: total(openings(point, cluster)) for s, cluster in tree.cluster.items()}
    assert u[0] + sum(u[s] - ceil(u[s]) for s in tree.parent) == -1
    held = soft.gather(graph, point, tree)
    assert {s: total(parcels) for s, parcels in held.items()} == {0: 2, 5: 1, 6: 1, 7: 1}


def test_a_monarch_has_the_room_of_all_its_centers():
    """The printed bound on |φ⁻¹(s)| lacks the factor u(s): here it would be 1."""
    graph = soft_path([1, 1])
    rounded = soft.round_connected(graph, point_for(graph, [1, 1]))
    assert (rounded.opened, rounded.served_by) == ({0: 2}, {0: 0, 1: 0})


def test_only_opening_from_beside_a_monarch_is_passed_up():
    """Passing up the half at vertex 5 instead, as the paper allows, would move it 5 hops."""
    graph = soft_path([2, 0, 0, 0, 2, 2])
    point = only_y(1 + HALF, 0, 0, 0, 1, HALF)
    held = soft.gather(graph, point, choose_monarchs(graph, 0))
    assert sorted(held[0]) == [(0, 1 + HALF), (4, HALF)]
    assert sorted(held[3]) == [(4, HALF), (5, HALF)]


def test_centers_open_at_the_nearest_site_of_most_capacity_that_may_open():
    graph = path([2, 9, 4, 4, 4, 1], [None, 0, None, None, None, None])
    rounded = soft.round_connected(graph, point_for(graph, [1, 0, 0, 1, 0, 1]))
    assert rounded.opened == {2: 1, 3: 2}


def test_the_best_capacity_is_sought_within_four_hops():
    graph = soft_path([2, 0, 0, 3, 4, 9, 0])
    rounded = soft.round_connected(graph, point_for(graph, [1, 0, 0, 1, 0, 1, 0]))
    assert rounded.opened == {4: 1, 5: 2}


def test_generated_input_reaches_nine_hops():
    trips = (
        longest_trip(graph, soft.round_connected(graph, point), sum(point.y))
        for graph, point in seeded(planted_spider, 3000, "soft")
    )
    assert next(hops for hops in trips if hops >= 9) == 9


def test_capacities_must_be_soft():
    graph = path([2, 2], [None, 1])
    with fails("Theorem 32 needs soft capacities"):
        soft.round_connected(graph, point_for(graph, [1, 0]))


def test_a_monarch_needs_a_unit_of_y_beside_it():
    with fails("Theorem 32 needs a unit of y in N[s] (monarch = 0)"):
        soft.round_connected(soft_path([3] * 3), only_y(0, HALF, HALF))


def test_y_must_have_a_whole_sum():
    with fails("Theorem 32 needs a whole sum of y (over = 1/2)"):
        soft.round_connected(soft_path([2, 2]), only_y(1, HALF))


def test_opening_may_not_come_from_afar():
    sprawling = Monarchy({0: 0b111111}, {})
    with fails("Theorem 32 needs opening from within 4 hops (monarch = 0, far = [5])"):
        soft.gather(soft_path([3] * 6), only_y(1, 0, 0, 0, 1, 1), sprawling)


def test_the_transfer_is_checked():
    """Opening at a site that may hold no center brings load that nothing near has room for."""
    graph = path([2, 1], [0, None])
    with fails("Theorem 32 needs received load within capacity (center = 1)"):
        soft.round_connected(graph, point_for(graph, [1, 0]))


@pytest.mark.parametrize(
    ("center", "message"),
    [
        (9, "Theorem 32 needs load moved at most 8 hops (center = 9, sites = [0])"),
        (8, "Lemma 30 needs clients within 9 hops (site = 8, clients = [18])"),
    ],
)
def test_load_and_clients_are_held_to_their_bounds(monkeypatch, center, message):
    point = LPPoint((1, *[0] * 18), (dict.fromkeys(range(19), 1), *[{}] * 18))
    monkeypatch.setattr(soft, "gather", lambda *_: {0: openings(point, 1)})
    monkeypatch.setattr(soft, "roomiest", lambda *_: {0: center})
    with fails(message):
        soft.round_connected(soft_path([19] * 19), point)
