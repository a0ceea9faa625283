from dataclasses import replace

import pytest

from capcenter.model import bitset
from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.monarchs import Monarchy, choose_monarchs
from tests.rounding.checks import fails, path
from tests.rounding.planting import bipartite


def clusters(monarchy):
    return {monarch: list(bitset.members(bits)) for monarch, bits in monarchy.cluster.items()}


def test_monarchs_of_a_path_are_three_apart():
    tree = choose_monarchs(path([1] * 9), 0)
    assert clusters(tree) == {0: [0, 1], 3: [2, 3, 4], 6: [5, 6, 7, 8]}
    assert tree.parent == {3: 0, 6: 3}
    assert (tree.root, tree.bottom_up, tree.component) == (0, [6, 3, 0], 2**9 - 1)


def test_monarchs_stay_in_the_component_of_the_root():
    graph = ThresholdGraph.from_edges([(0, 1), (2, 3)], [1] * 4)
    assert clusters(choose_monarchs(graph, 2)) == {2: [2, 3]}


def test_monarchs_are_found_beyond_any_vertex():
    assert choose_monarchs(path([1] * 7), 6).parent == {3: 6, 0: 3}
    graph = ThresholdGraph.from_edges([(3, 2), (2, 0), (0, 1)], [1] * 4)
    assert choose_monarchs(graph, 3).parent == {1: 3}


def test_with_separate_sites_monarchs_are_clients_four_apart():
    edges = [(0, 4), (1, 4), (1, 5), (2, 5), (2, 6), (3, 6), (3, 7)]
    tree = choose_monarchs(bipartite(edges, 4, [1] * 4), 0)
    assert clusters(tree) == {0: [0, 1, 4], 2: [2, 3, 5, 6, 7]}


def test_not_every_maximal_independent_set_is_connected():
    """Why Lemma 31 needs a construction: the two ends of this path are 5 hops apart."""
    with fails("Lemma 31 needs a parent nearby (monarch = 5)"):
        Monarchy({0: 0b000111, 5: 0b111000}, {5: 0}).check(path([1] * 6))


@pytest.mark.parametrize(
    ("cluster", "parent", "message"),
    [
        ({0: [0, 1], 4: [2, 3, 4, 5]}, {4: 0}, "a parent nearby (monarch = 4)"),
        ({0: [0, 1], 6: [5, 6], 3: [2, 3, 4]}, {6: 3}, "parents before children (monarch = 6)"),
        ({0: [0, 1, 2], 3: [2, 3, 4]}, {3: 0}, "disjoint clusters (monarch = 3)"),
        ({0: [0, 1, 2], 3: [3, 4]}, {3: 0}, "N[v] in the cluster of v (monarch = 3)"),
        ({0: [0, 1, 2, 3]}, {}, "a cluster near its monarch (monarch = 0)"),
        ({0: [0, 1], 3: [2, 3, 4, 5]}, {3: 0}, "every vertex in a cluster (root = 0)"),
    ],
)
def test_each_fault_of_a_monarchy_is_named(cluster, parent, message):
    bits = {monarch: bitset.from_members(vertices) for monarch, vertices in cluster.items()}
    with fails(f"Lemma 31 needs {message}"):
        Monarchy(bits, parent).check(path([1] * 7))


def test_a_monarch_must_be_a_client():
    with fails("Lemma 31 needs a client as monarch (monarch = 0)"):
        choose_monarchs(replace(path([1, 1]), clients=frozenset({1})), 0)


def test_with_separate_sites_a_cluster_reaches_three_hops():
    graph = bipartite([(0, 3), (1, 3), (1, 4), (2, 4)], 3, [1, 1])
    with fails("Lemma 31 needs a cluster near its monarch (monarch = 0)"):
        Monarchy({0: 0b11111}, {}).check(graph)
