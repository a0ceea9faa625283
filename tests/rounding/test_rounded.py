import networkx as nx
import pytest

from capcenter.rounding.assign import assign_within
from capcenter.rounding.rounded import Rounded, beyond
from tests.rounding.checks import as_networkx, fails, longest_trip, path
from tests.rounding.planting import equal_capacities, seeded


def test_a_solution_drops_closed_sites_and_cannot_change():
    served_by = {0: 1, 1: 1, 2: 1, 3: 1}
    rounded = Rounded({0: 0, 1: 2}, served_by)
    served_by[0] = 0
    assert rounded.opened == {1: 2}
    assert rounded.served_by[0] == 1
    assert rounded.center_count == 2
    assert rounded.hops(path([2] * 4)) == 2
    for mapping in (rounded.opened, rounded.served_by):
        with pytest.raises(TypeError):
            mapping[0] = 1


@pytest.mark.parametrize(
    ("opened", "served_by", "message"),
    [
        ({1: 2}, [1, 1], "every client served"),
        ({1: 3}, [1, 1, 1], "centers within the copies (site = 1, opened = 3)"),
        ({0: -1, 1: 2}, [1, 1, 1], "centers within the copies (site = 0, opened = -1)"),
        ({1: 1}, [1, 1, 1], "loads within capacity (site = 1, load = 3)"),
        ({1: 1}, [0, 1, 1], "loads within capacity (site = 0, load = 1)"),
        ({0: 2}, [0, 0, 0], "clients within 1 hops (site = 0, clients = [2])"),
    ],
)
def test_each_fault_of_a_solution_is_named(opened, served_by, message):
    with fails(f"Claim needs {message}"):
        Rounded(opened, dict(enumerate(served_by))).check(path([2] * 3, [None, 2, 1]), 1, "Claim")


def test_beyond_agrees_with_shortest_paths():
    for graph in seeded(equal_capacities, 20, "hard", most=20):
        distance = nx.single_source_shortest_path_length(as_networkx(graph), 0)
        for hops in range(6):
            far = [v for v in graph.vertices if v not in distance or distance[v] > hops]
            assert beyond(graph, 0, graph.vertices, hops) == far


def test_lemma_30_fills_copies_and_ignores_closed_sites():
    graph = path([1, 2, 9, 1, 0], [1, None, 1, 1, 1])
    rounded = assign_within(graph, {1: 2, 2: 0, 3: 1}, 2)
    assert rounded.served_by == {0: 1, 1: 1, 2: 1, 3: 1, 4: 3}
    assert longest_trip(graph, rounded, 3) == 2


def test_lemma_30_keeps_to_the_support():
    rounded = assign_within(path([2, 2]), {0: 1, 1: 1}, 1, {0: 0b10, 1: 0b01})
    assert rounded.served_by == {0: 1, 1: 0}


def test_lemma_30_needs_a_fractional_assignment():
    with fails("Lemma 30 needs a fractional assignment to the centers (hops = 1)"):
        assign_within(path([3] * 3), {0: 1}, 1)


def test_lemma_30_checks_its_result():
    with fails("Lemma 30 needs clients within 1 hops (site = 0, clients = [2])"):
        assign_within(path([3] * 3), {0: 1}, 1, {0: 0b111})
