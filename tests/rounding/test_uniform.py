from dataclasses import replace

import pytest

from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.monarchs import choose_monarchs
from capcenter.rounding.rounded import Rounded, Witness
from capcenter.rounding.uniform import algorithm
from capcenter.rounding.uniform.algorithm import attempt
from capcenter.rounding.uniform.domains import fill_domains
from capcenter.rounding.uniform.placement import Center, fill, place_centers
from capcenter.rounding.uniform.witness import lonely_monarchs, witness_row
from tests.rounding.checks import check_witness, fails, longest_trip, path
from tests.rounding.planting import equal_capacities, seeded


def domains_of(graph):
    return fill_domains(graph, choose_monarchs(graph, 0))


def star(leaves, capacity, limit=1):
    edges = [(0, leaf) for leaf in range(1, leaves + 1)]
    return ThresholdGraph.from_edges(edges, [capacity] * (leaves + 1), [limit] * (leaves + 1))


def test_soft_centers_are_copies_of_the_monarch():
    assert attempt(star(6, 3, None), 3) == Rounded({0: 3}, dict.fromkeys(range(7), 0))


def test_hard_centers_stand_on_vertices_of_their_own():
    graph = star(6, 3)
    rounded = attempt(graph, 3)
    assert len(rounded.opened) == 3
    assert longest_trip(graph, rounded, 3) == 2


def test_the_witness_of_a_crowd_prices_everyone_at_one():
    assert attempt(star(6, 3), 2) == Witness(((dict.fromkeys(range(7), 1), 3),))


def test_the_witness_of_light_monarchs_prices_them_at_the_capacity():
    assert attempt(path([6] * 7), 2) == Witness((({0: 6, 3: 6, 6: 6}, 3),))


def test_prices_stay_small_under_a_huge_capacity():
    assert attempt(path([10**30] * 4), 1) == Witness((({0: 4, 3: 4}, 2),))


def test_the_witness_has_a_row_for_each_component_that_it_needs():
    graph = ThresholdGraph.from_edges([], [1] * 5)
    assert attempt(graph, 1) == Witness((({0: 1}, 1), ({1: 1}, 1)))


def test_no_number_of_centers_serves_anyone_without_capacity():
    graph = path([0])
    assert attempt(graph, 5) == Witness((({0: 1}, 6),))
    check_witness(graph, attempt(graph, 5), 5)


def test_a_full_monarch_joins_v0_if_it_serves_a_vertex_near_v0():
    graph = path([3] * 5)
    domains = replace(domains_of(graph), subjects={0: (0, 1), 3: (3, 2, 4)})
    assert lonely_monarchs(graph, domains) == [0, 3]


@pytest.mark.parametrize(("kind", "bound"), [("hard", 6), ("soft", 5)])
def test_generated_input_reaches_the_bound(kind, bound):
    graphs = [graph for graph in seeded(equal_capacities, 400, kind) if graph.capacity[0]]
    assert max(longest_trip(graph, attempt(graph, 60), 60) for graph in graphs) == bound


@pytest.mark.parametrize("graph", [path([1, 2]), path([1, 1], [1, None]), path([1, 1], [2, 2])])
def test_sites_must_be_alike(graph):
    with fails("Theorem 8 needs equal capacities, all hard or all soft"):
        attempt(graph, 2)


@pytest.mark.parametrize(("limit", "hops"), [(1, 6), (None, 5)])
def test_the_result_is_checked(monkeypatch, limit, hops):
    size = hops + 2
    monkeypatch.setattr(algorithm, "place_centers", lambda *_: [Center(0, tuple(range(size)))])
    with fails(f"Theorem 8 needs clients within {hops} hops (site = 0, clients = [{hops + 1}])"):
        attempt(path([size] * size, [limit] * size), 1)


@pytest.mark.parametrize(
    ("subjects", "unserved", "message"),
    [
        ({0: (0,), 3: (3, 1, 2, 4)}, 0, "a domain within capacity (monarch = 3)"),
        ({0: (0, 1, 3), 3: (2, 4)}, 0, "a domain within 2 hops (monarch = 0)"),
        ({0: (0, 1, 2), 3: (3, 2, 4)}, 0, "disjoint domains (monarch = 3)"),
        ({0: (0, 1), 3: (3, 2, 4)}, 0b10, "disjoint domains (monarch = 0)"),
        ({0: (0, 1), 3: (3, 2)}, 0, "every vertex served or left to serve"),
    ],
)
def test_each_fault_of_the_domains_is_named(subjects, unserved, message):
    graph = path([3] * 5)
    with fails(f"Theorem 8 needs {message}"):
        replace(domains_of(graph), subjects=subjects, unserved=unserved).check(graph)


def test_full_centers_need_sites():
    with fails("Theorem 8 needs a site for each full center (sites = [7])"):
        fill([7], (0, 1, 2, 3), 2)


def test_an_excess_is_less_than_a_full_center():
    graph = star(3, 2)
    overfull = replace(domains_of(graph), subjects={0: (0, 1, 2, 3)}, unserved=0)
    with fails("Theorem 8 needs an excess below the capacity (monarch = 0)"):
        place_centers(graph, overfull)


def test_an_excess_needs_an_unopened_link():
    graph = ThresholdGraph.from_edges([(0, 1), (1, 2), (1, 3), (1, 4)], [2] * 5)
    overfull = replace(domains_of(graph), subjects={0: (0, 3, 4)}, unserved=0b110)
    with fails("Theorem 8 needs an unopened link to carry the excess (monarch = 0)"):
        place_centers(graph, overfull)


def test_the_witness_must_account_for_every_center():
    graph = star(6, 3)
    with fails("Section 4 needs a witness for every center (needed = 3, had = 4)"):
        witness_row(graph, domains_of(graph), 4)


def test_the_witness_needs_a_maximum_flow():
    graph = path([2, 2])
    with fails("Section 4 needs a maximum flow (unserved = 1)"):
        lonely_monarchs(graph, replace(domains_of(graph), subjects={0: (0,)}, unserved=0b10))


def test_a_site_may_be_next_to_no_priced_vertex():
    """Section 4 has N[V′] = V ∖ N[V₀]. Here V′ is empty, and vertex 5 is outside N[V₀]."""
    graph = path([6] * 6)
    assert attempt(graph, 1) == Witness((({0: 6, 3: 6}, 2),))
    check_witness(graph, attempt(graph, 1), 1)


def test_the_witness_prices_a_light_monarch_and_the_crowd_three_hops_away():
    edges = [(0, 1), (1, 2), (2, 3), *((3, leaf) for leaf in range(4, 9))]
    graph = ThresholdGraph.from_edges(edges, [4] * 9)
    assert attempt(graph, 2) == Witness((({0: 4} | dict.fromkeys(range(3, 9), 1), 3),))
    check_witness(graph, attempt(graph, 2), 2)


def test_full_centers_share_out_the_free_vertices():
    assert fill([7, 8, 9], (0, 1, 2, 3, 4), 2) == ([(7, (0, 1)), (8, (2, 3))], (4,))


def test_v0_grows_through_a_vertex_three_hops_from_a_light_monarch():
    edges = [(0, 1), (1, 2), (2, 3), (2, 4), (4, 5), (5, 6), (3, 7)]
    graph = ThresholdGraph.from_edges(edges, [3] * 8)
    domains = replace(domains_of(graph), subjects={0: (0, 1), 3: (3, 2, 7), 6: (6, 4, 5)})
    assert lonely_monarchs(graph, domains) == [0, 3, 6]


def test_v0_grows_through_the_first_vertex_too():
    graph = ThresholdGraph.from_edges([(2, 1), (1, 0), (0, 3), (3, 4)], [3] * 5)
    domains = fill_domains(graph, choose_monarchs(graph, 2))
    assert lonely_monarchs(graph, replace(domains, subjects={2: (2, 1), 3: (3, 0, 4)})) == [2, 3]
