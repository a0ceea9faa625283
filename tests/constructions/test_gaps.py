from collections import Counter
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

from capcenter import InputError, solve
from capcenter.constructions import (
    nonuniform_gap,
    unbounded_gap,
    uniform_hard_gap,
    uniform_soft_gap,
)
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.proof.verify import check_solution
from capcenter.rounding.assign import assign_within
from capcenter.rounding.registry import ROUNDINGS
from capcenter.testing import optimum
from tests.rounding.checks import longest_trip

FAMILIES = [(uniform_hard_gap, 5), (uniform_soft_gap, 4), (nonuniform_gap, 7)]


def assert_in_lp1(example):
    graph, y, capacity = example.graph, example.y, example.instance.capacity
    load, served = Counter(), Counter()
    for (center, client), share in example.x.items():
        assert type(share) is Fraction
        assert 0 < share <= y[center]
        assert center == client or graph.has_edge(center, client)
        load[center] += share
        served[client] += share
    assert sum(y.values()) == example.k
    assert served == dict.fromkeys(graph, 1)
    assert all(0 <= y[v] <= 1 and load[v] <= capacity[v] * y[v] for v in graph)


def fewest_centers_for_the_rims(example, hops):
    """A lower bound, exact for the rims alone, if r is the only site that two of them share."""
    graph, capacity = example.graph, example.instance.capacity
    most = max(capacity.values())
    rims, reaches = [], []
    for i in range(1, example.k - 5):
        rim = [v for v in graph[f"a{i}"] if set(graph[v]) == {f"a{i}", f"b{i}"}]
        near = nx.multi_source_dijkstra_path_length(graph, rim, cutoff=hops)
        rims.append(len(rim))
        reaches.append({site for site in near if capacity[site]})
    assert all(one & other <= {"r"} for one, other in combinations(reaches, 2))
    if any("r" in reach for reach in reaches):
        assert not example.soft
        at_root = [0, 1]
    else:
        at_root = [0]
    counts = []
    for opened in at_root:
        fewest = [0] * (opened * most + 1)  # for the rims so far, by the room that r gives them
        for size in rims:
            fewest = [
                min(fewest[room - given] - (given - size) // most for given in range(room + 1))
                for room in range(len(fewest))
            ]
        counts.append(opened + fewest[-1])
    return min(counts)


def good_centers(example):
    blocks = range(1, example.k - 5)
    if example.soft:
        return ["r"] * example.k
    each, extra = "lx" if example.instance.capacity["l1"] else "ab"
    return ["r", *(f"{each}{i}" for i in blocks), *(f"{extra}{i}" for i in blocks[:5])]


def threshold_graph(example):
    return ThresholdGraph.from_edges(
        nx.convert_node_labels_to_integers(example.graph).edges,
        [example.instance.capacity[v] for v in example.graph],
        [example.instance.copies[v] for v in example.graph],
    )


def assignment_to(example, centers, hops):
    graph, nodes = threshold_graph(example), list(example.graph)
    rounded = assign_within(graph, Counter(map(nodes.index, centers)), hops)
    return {nodes[client]: nodes[site] for client, site in rounded.served_by.items()}


def test_theorem_1_has_a_point_of_lp1_and_no_solution():
    example = unbounded_gap()
    assert_in_lp1(example)
    assert set(example.instance.capacity.values()) == {4}
    assert [len(part) for part in nx.connected_components(example.graph)] == [6, 6]
    assert (example.k, example.optimum, optimum(example.instance, 3)) == (3, None, None)
    assert optimum(example.instance, 4) == 1


@pytest.mark.parametrize("k", [24, 25, 31])
@pytest.mark.parametrize(("family", "radius"), FAMILIES)
def test_theorem_7_has_a_point_of_lp1_at_one_hop(family, radius, k):
    example = family(k)
    assert_in_lp1(example)
    assert nx.is_connected(example.graph)
    assert (example.k, len(example.graph)) == (k, k * k - k - 29)
    assert set(example.instance.capacity.values()) == {k - 1, 0 if radius == 7 else k - 1}
    assert set(example.instance.copies.values()) == {None if radius == 4 else 1}


@pytest.mark.parametrize("k", [24, 27])
@pytest.mark.parametrize(("family", "radius"), FAMILIES)
def test_theorem_7_has_optima_5_4_and_7(family, radius, k):
    example = family(k)
    assert example.optimum == radius
    assert fewest_centers_for_the_rims(example, radius - 1) > k
    centers = good_centers(example)
    assignment = assignment_to(example, centers, radius)
    assert check_solution(example.instance, k, centers, assignment) == radius


@pytest.mark.parametrize(("family", "radius"), FAMILIES)
def test_the_exact_point_can_be_rounded(family, radius):
    example = family()
    graph, nodes = threshold_graph(example), list(example.graph)
    x = tuple({} for _ in nodes)
    for (center, client), share in example.x.items():
        x[nodes.index(center)][nodes.index(client)] = share
    point = LPPoint(tuple(example.y[v] for v in nodes), x)
    for name in ("caterpillar", "soft" if example.soft else "tree"):
        rounded = ROUNDINGS[name].round(graph, point)
        assert radius <= longest_trip(graph, rounded, 24) <= ROUNDINGS[name].hops


@pytest.mark.parametrize(("family", "radius"), FAMILIES[:2])
def test_theorem_8_succeeds_at_one_hop_on_theorem_7(family, radius):
    result = solve(family().instance, 24, method="uniform")
    assert result.lower_bound == 1
    assert radius <= result.radius <= radius + 1


def test_the_printed_point_of_section_5_sums_to_less_than_k():
    example, printed = uniform_hard_gap(), Fraction(23 + 5, 2 * 23)
    assert (len(example.graph), example.graph.number_of_edges()) == (523, 990)
    assert 1 + 36 * printed == Fraction(527, 23) < 24
    assert Counter(example.y.values()) == {0: 486, Fraction(23, 36): 36, 1: 1}


@pytest.mark.parametrize("k", [23, 0, 24.0, "24", None, True])
def test_k_is_a_whole_number_from_24(k):
    with pytest.raises(InputError, match="at least 24"):
        uniform_hard_gap(k)


def test_an_example_cannot_change():
    example = unbounded_gap()
    with pytest.raises(nx.NetworkXError):
        example.graph.add_edge("a1", "a2")
    with pytest.raises(TypeError):
        example.y["a1"] = 1
