"""What large instances compute on demand equals what small ones keep in a matrix."""

from math import sqrt

import networkx as nx
import numpy as np
import pytest

from capcenter import Instance, solve, verify
from capcenter.model.distances import network, points


@pytest.mark.parametrize("metric", points.Metric.__args__)
def test_blocks_leave_out_no_pair_within_the_radius(metric, monkeypatch):
    monkeypatch.setattr(points, "BLOCK_CELLS", 64)
    places = np.random.default_rng(0).uniform([-80, -179], [80, 179], (400, 2)).round(2)
    space, everyone = points.PointSpace(places, None, metric), np.arange(400)
    table = space.table(everyone, everyone)
    radius = np.sort(table, axis=None)[4000]
    found = np.zeros(table.shape, dtype=bool)
    for sites, clients, block in space.blocks(everyone, everyone, radius):
        found[np.ix_(sites, clients)] = block <= radius
    assert np.array_equal(found, table <= radius)


def test_plane_distances_are_as_defined_to_the_last_bit():
    places = np.random.default_rng(1).random((40, 2)).tolist()
    instance = Instance.from_points(places, 1)
    for i, (x, y) in enumerate(places):
        dx, dy = x - places[0][0], y - places[0][1]
        assert instance.distance(i, 0) == sqrt(dx * dx + dy * dy)


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_graph_searched_on_demand_has_the_same_optimum(seed, directed, whole, monkeypatch):
    random = np.random.default_rng(seed)
    graph = nx.grid_2d_graph(4, 6, create_using=nx.DiGraph if directed else nx.Graph)
    for edge in graph.edges.values():
        # Tenths give sums that depend on their order, and many near ties.
        edge["weight"] = int(random.integers(1, 4)) * (1 if whole else 0.1)
    in_matrix = Instance.from_graph(graph, 9)
    expected = solve(in_matrix, 3)
    monkeypatch.setattr(network, "MATRIX_NODES", 0)
    result = solve(Instance.from_graph(graph, 9), 3)
    monkeypatch.undo()
    assert (result.status, result.radius) == ("optimal", expected.radius)
    verify(in_matrix, result)
