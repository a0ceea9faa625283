"""What large instances compute on demand equals what small ones keep in a matrix."""

from math import inf, nextafter, sqrt

import networkx as nx
import numpy as np
import pytest

from capcenter import Instance, solve, verify
from capcenter.model.distances import network, points


def drawn_places(random, metric, scale):
    """Clusters of near ties, at an offset that leaves few bits for the differences."""
    if metric == "haversine":
        middles = random.uniform([-90, -180], [90, 180], (6, 2))
        middles[:3] = [90, 0], [0, 180], [-middles[3, 0], middles[3, 1] - 180]
        places = random.choice(middles, 90) + random.normal(size=(90, 2)) * min(scale, 60)
        return places.clip([-90, -360], [90, 360])
    spread = scale * random.choice([1, 1e-3, 1e-14])
    columns = 2 if metric in ("GEO", "ATT") else random.integers(2, 4)
    return scale * random.uniform(-1, 1) + spread * random.integers(-20, 20, (90, columns)) / 20


@pytest.mark.parametrize("metric", points.Metric.__args__)
@pytest.mark.parametrize(
    "power", [-300, -160, -150, -9, -6, -3, 0, 1, 2, 3, 9, 15, 17, 20, 80, 149]
)
def test_pruned_reach_equals_plain_reach(metric, power, monkeypatch):
    monkeypatch.setattr(points, "BLOCK_CELLS", 8)
    monkeypatch.setattr(points, "_SITES_IN_A_BLOCK", 2)
    monkeypatch.setattr(points, "_SITES_IN_A_NEIGHBOURHOOD", 2)
    random, everyone = np.random.default_rng(power + 300), np.arange(90)
    for _ in range(3):
        space = points.PointSpace(drawn_places(random, metric, 5 * 10.0**power), None, metric)
        table = space.table(everyone, everyone)
        length = float(random.choice(table.ravel()))
        for radius in (0.0, length, nextafter(length, -1), float(table.max())):
            assert np.array_equal(reach_by_blocks(space, radius), table <= radius)
            assert np.array_equal(reach_by_neighbourhoods(space, radius), table <= radius)


def reach_by_blocks(space, radius):
    found = np.zeros((space.site_count, space.client_count), dtype=bool)
    for sites, clients, block in space.blocks(*map(np.arange, found.shape[::-1]), radius):
        found[np.ix_(sites, clients)] = block <= radius
    return found


def reach_by_neighbourhoods(space, radius):
    found = np.zeros((space.site_count, space.client_count), dtype=bool)
    for sites, clients, within in space.neighbourhoods(*map(np.arange, found.shape[::-1]), radius):
        found[np.ix_(sites, clients)] = within(np.arange(len(sites)), np.arange(len(clients)))
    return found


@pytest.mark.parametrize("way", ["plain", "compiled", "from the clients"])
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("unit", [1, 0.1, 1e-300, 3e140])
def test_searches_that_stop_at_the_radius_give_the_plain_reach(unit, directed, way, monkeypatch):
    """Sums of tenths depend on their order, and many of them nearly tie."""
    random = np.random.default_rng(directed)
    tails = random.integers(0, 90, 300)
    edges = tails, (tails + random.integers(-4, 5, 300)) % 90, random.integers(0, 8, 300) * unit
    places = {name: random.permutation(90)[:80] for name in ("clients", "sites")}
    everyone = np.arange(80)
    table = network.NetworkSpace(90, *edges, directed=directed, **places).table(everyone, everyone)
    monkeypatch.setattr(network, "MATRIX_NODES", 0)
    monkeypatch.setattr(network, "_COMPILED_PAIRS", inf if way == "plain" else 0)
    monkeypatch.setattr(network, "_FEWER", 0 if way == "from the clients" else inf)
    space = network.NetworkSpace(90, *edges, directed=directed, **places)
    for length in [0.0, *random.choice(table[table < inf], 8).tolist(), nextafter(inf, 0)]:
        for radius in (length, nextafter(length, -1)):
            assert np.array_equal(reach_by_blocks(space, radius), table <= radius)
            assert np.array_equal(reach_by_neighbourhoods(space, radius), table <= radius)
        horizon, blocks = length * network.HORIZON, space.blocks(everyone, everyone, length)
        above = min(block.min(where=block > length, initial=horizon) for *_, block in blocks)
        assert above == table.min(where=table > length, initial=horizon)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("unit", [1, 0.1])
def test_searches_that_stop_at_their_goal_give_the_plain_distances(unit, directed, monkeypatch):
    random = np.random.default_rng(directed)
    tails = random.integers(0, 90, 200)
    edges = tails, (tails + random.integers(-4, 5, 200)) % 90, random.integers(0, 8, 200) * unit
    everyone, (clients, sites) = np.arange(90), random.integers(0, 90, (2, 500))
    table = network.NetworkSpace(90, *edges, directed=directed).table(everyone, everyone)
    monkeypatch.setattr(network, "MATRIX_NODES", 0)
    monkeypatch.setattr(network, "_COMPILED_NODES", 0)
    space = network.NetworkSpace(90, *edges, directed=directed)
    assert np.array_equal(space.pairs(clients, sites), table[sites, clients])
    for place in range(90):
        nearest = np.sort(space.nearest_clients(everyone, place, 7))
        assert nearest[:7] == pytest.approx(np.sort(table[place])[:7])
        assert space.nearest_site(place, sites[:5]).min() == pytest.approx(
            table[sites[:5], place].min()
        )


@pytest.mark.parametrize("length", [1, 8191, 8192, 16382, 16383, 16384, 40000, 70000])
@pytest.mark.parametrize("nodes", [2, 3, 6])
def test_whole_distances_are_exact_on_both_sides_of_16_bits(nodes, length):
    places = np.arange(nodes)
    edges = places[:-1], places[1:], np.full(nodes - 1, float(length))
    table = network.NetworkSpace(nodes, *edges, directed=False).table(places, places)
    assert np.array_equal(table, length * np.abs(places[:, None] - places))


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
