"""Every distance rule gives the same bits in Lean as in Python."""

import math
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

import capcenter
from formal.tests.checker.running import bits

RANDOMS = st.randoms(use_true_random=True)
TSPLIB = ["EUC_2D", "EUC_3D", "MAN_2D", "MAN_3D", "MAX_2D", "MAX_3D", "CEIL_2D", "ATT", "GEO"]


def assert_same(capcheck, instance, distances):
    document = {
        "instance": 1,
        "clients": list(map(str, instance.clients)),
        "sites": list(map(str, instance.sites)),
        "capacity": [1] * len(instance.sites),
        "copies": [1] * len(instance.sites),
        "distances": distances,
    }
    expected = [[bits(instance.distance(v, u)) for u in instance.sites] for v in instance.clients]
    assert capcheck.ask("distances", document) == expected


def flat_points(random, axes, scale):
    """Any coordinates, or quarters, which put many distances halfway between two integers."""
    draw = random.choice([lambda: random.uniform(-scale, scale), lambda: random.randint(-9, 9) / 4])
    return [[draw() for _ in range(axes)] for _ in range(10)]


def places(random):
    """Anywhere, or close together, with a pole, a repeated place and one opposite it."""
    spread = random.choice([1, 1, 1e-2, 1e-6])
    found = [[random.uniform(-90, 90) * spread, random.uniform(0, 180) * spread] for _ in range(7)]
    return [*found, [90, -180], found[0], [-found[0][0], found[0][1] - 180]]


@given(RANDOMS, st.sampled_from([1, 2, 2, 3, 9, 40]), st.sampled_from([1e-162, 1, 1e6, 1e150]))
def test_euclidean(capcheck, random, axes, scale):
    clients, sites = flat_points(random, axes, scale), flat_points(random, axes, scale)[:7]
    instance = capcenter.Instance.from_points(clients, 1, sites=sites)
    assert_same(capcheck, instance, {"rule": "euclidean", "clients": clients, "sites": sites})


@given(RANDOMS)
def test_haversine(capcheck, random):
    clients = places(random)
    sites = clients[::-1][:8]
    instance = capcenter.Instance.from_points(clients, 1, sites=sites, geographic=True)
    assert_same(capcheck, instance, {"rule": "haversine", "clients": clients, "sites": sites})


@pytest.mark.parametrize("rule", TSPLIB)
@given(random=RANDOMS, scale=st.sampled_from([3, 1e4, 1e17]))
def test_tsplib(capcheck, tmp_path_factory, rule, random, scale):
    axes = 3 if rule.endswith("3D") else 2
    points = places(random) if rule == "GEO" else flat_points(random, axes, scale)
    lines = [f"{i} {' '.join(map(repr, point))}" for i, point in enumerate(points, 1)]
    head = f"TYPE: TSP\nDIMENSION: {len(points)}\nEDGE_WEIGHT_TYPE: {rule}\nNODE_COORD_SECTION"
    path = tmp_path_factory.getbasetemp() / "points.tsp"
    path.write_text("\n".join([head, *lines, "EOF\n"]))
    instance = capcenter.read(path, capacity=1)
    assert_same(capcheck, instance, {"rule": rule, "clients": points, "sites": points})


@given(st.lists(st.floats(0, 1e150) | st.integers(0, 2**53), min_size=3, max_size=3))
def test_table(capcheck, lengths):
    rows = [list(pair) for pair in product(lengths, [None, -0.0, math.ulp(0)])]
    assert_same(capcheck, capcenter.Instance.from_matrix(rows, 1), {"rule": "table", "rows": rows})


@pytest.mark.parametrize("rule", ["GEO", "haversine", "euclidean"])
def test_a_site_with_a_clients_id_may_lie_elsewhere(capcheck, python, rule):
    clients, sites = [[10, 20], [30, 40], [50, 2]], [[50, 1.6], [10, 20], [31, 40], [30, 40]]
    distances = {"rule": rule, "clients": clients, "sites": sites}
    document = {"instance": 1, "clients": list("abc"), "sites": list("cabd")}
    document |= {"capacity": [1] * 4, "copies": [1] * 4, "distances": distances}
    assert_same(capcheck, python.read(document), distances)
