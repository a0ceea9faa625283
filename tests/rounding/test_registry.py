import pytest

from capcenter import Instance
from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.proof.verify import FACTORS
from capcenter.rounding import tree
from capcenter.rounding.registry import ROUNDINGS, best_for
from capcenter.rounding.rounded import Rounded
from tests.rounding.checks import fails, path
from tests.rounding.planting import bipartite, point_for

POINTS = [(0, 0), (1, 0)]
INSTANCES = {
    "equal": Instance.from_points(POINTS, 2),
    "equal soft": Instance.from_points(POINTS, 2, soft=True),
    "equal with a forbidden site": Instance.from_points(POINTS, 2, copies=[0, 1], soft=True),
    "equal copies": Instance.from_points(POINTS, 2, copies=2),
    "unequal": Instance.from_points(POINTS, [3, 1]),
    "unequal soft": Instance.from_points(POINTS, [3, 1], soft=True),
    "separate": Instance.from_points(POINTS, 2, sites=[(5, 5)], soft=True),
    "one-way": Instance.from_matrix([[0, 1], [2, 0]], 2, soft=True),
}
FITS = {
    "equal": ("uniform", {"caterpillar": 383, "tree": 9, "uniform": 6}),
    "equal soft": ("uniform", {"caterpillar": 383, "tree": 9, "soft": 9, "uniform": 5}),
    "equal with a forbidden site": ("tree", {"caterpillar": 383, "tree": 9, "soft": 9}),
    "equal copies": ("tree", {"caterpillar": 383, "tree": 9}),
    "unequal": ("tree", {"caterpillar": 383, "tree": 9}),
    "unequal soft": ("tree", {"caterpillar": 383, "tree": 9, "soft": 9}),
    "separate": ("tree", {"tree": 11}),
    "one-way": (None, {}),
}


@pytest.mark.parametrize("kind", INSTANCES)
def test_what_fits_and_what_is_best(kind):
    instance, (best, factors) = INSTANCES[kind], FITS[kind]
    fitting = {name: each for name, each in ROUNDINGS.items() if each.misfit(instance) is None}
    assert {name: each.factor(instance) for name, each in fitting.items()} == factors
    assert best_for(instance) is ROUNDINGS.get(best)


def test_the_checker_knows_each_factor():
    for name in ROUNDINGS:
        assert FACTORS[name] == {factors[name] for _, factors in FITS.values() if name in factors}


@pytest.mark.parametrize(
    ("method", "kind", "need"),
    [
        ("tree", "one-way", "every trip to be as long as the trip back"),
        ("caterpillar", "one-way", "every trip to be as long as the trip back"),
        ("soft", "separate", "the sites to be the clients, each at distance 0 from itself"),
        ("soft", "equal", "soft capacities (--soft, or soft=True)"),
        ("uniform", "unequal", "equal capacities, and these run from 1 to 3"),
        (
            "uniform",
            "equal copies",
            "every site to allow one center, or every site to allow any number",
        ),
    ],
)
def test_a_misfit_says_why(method, kind, need):
    assert ROUNDINGS[method].misfit(INSTANCES[kind]) == f"it needs {need}"


def test_a_result_is_held_to_the_factor_of_its_method(monkeypatch):
    graph = path([11] * 11)
    all_at_one_end = Rounded({0: 1}, dict.fromkeys(range(11), 0))
    monkeypatch.setattr(tree, "round_connected", lambda *_: all_at_one_end)
    with fails("Method tree needs clients within 9 hops (site = 0, clients = [10])"):
        ROUNDINGS["tree"].round(graph, point_for(graph, [1] * 11))


def test_separate_sites_are_held_to_their_own_factor(monkeypatch):
    edges = [(v, 7 + v) for v in range(7)] + [(v, 6 + v) for v in range(1, 7)]
    graph = bipartite(edges, 7, [7] * 7)
    all_at_one_end = Rounded({13: 1}, dict.fromkeys(range(7), 13))
    monkeypatch.setattr(tree, "round_connected", lambda *_: all_at_one_end)
    with fails("Method tree needs clients within 11 hops (site = 13, clients = [0])"):
        ROUNDINGS["tree"].round(graph, point_for(graph, [0] * 7 + [1] * 7))


def test_every_rounding_stops_at_the_deadline():
    graph = path([2, 2], [None, None])
    point = point_for(graph, [1, 0])
    with until(Deadline(0)):
        for name in ("caterpillar", "tree", "soft"):
            with pytest.raises(OutOfTime):
                ROUNDINGS[name].round(graph, point)
        with pytest.raises(OutOfTime):
            ROUNDINGS["uniform"].attempt(graph, 1)
