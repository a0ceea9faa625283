"""`check_rounding` passes true roundings, names each kind of fault, and prints code that runs."""

from math import inf

import pytest

from capcenter import InputError, paper
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding import tree
from capcenter.testing import check_rounding
from tests.paper.named import round_by_stages


def by_the_tree(a):
    graph = ThresholdGraph.from_edges(a.graph.edges, [a.capacity[v] for v in range(len(a.y))])
    rows = [{} for _ in a.y]
    for (center, client), share in a.x.items():
        rows[center][client] = share
    point = LPPoint(tuple(a.y[v] for v in graph.vertices), tuple(rows))
    return tree.round_connected(graph, point).served_by


def fill_the_k_largest(a):
    ranked = sorted(a.y, key=a.capacity.get, reverse=True)[: a.k]
    seats = [center for center in ranked for _ in range(a.capacity[center])]
    return dict(zip(a.y, seats, strict=False))


def failure(rounding, **options):
    """What went wrong, and the assignment that the printed code builds."""
    with pytest.raises(AssertionError) as caught:
        check_rounding(rounding, **options)
    fault, code = str(caught.value).split("\n\nTo reproduce it, call the rounding on:\n\n")
    names = {}
    exec(code, names)
    return fault, names["assignment"]


def test_the_papers_stages_pass():
    check_rounding(round_by_stages, hops=60, examples=10)


def test_the_tree_rounding_passes_at_its_own_factor():
    check_rounding(by_the_tree, hops=9, examples=50)


def test_ignoring_distance_is_valid_and_beyond_383_hops():
    check_rounding(fill_the_k_largest, hops=inf, examples=10)
    seen = []
    fault, rebuilt = failure(lambda a: seen.append(a) or fill_the_k_largest(a), examples=1)
    assert fault.endswith("hops away. The bound is 383.")
    assert rebuilt == seen[-1]


@pytest.mark.parametrize("seed", range(3))
def test_the_code_rebuilds_a_drawn_long_point(seed):
    seen = []

    def tiring(a):
        seen.append(a)
        return fill_the_k_largest(a) if len(seen) != calls else {}

    calls = 0
    check_rounding(tiring, hops=inf, examples=25, seed=seed)
    calls, seen = len(seen), []
    assert failure(tiring, hops=inf, examples=25, seed=seed)[1] == seen[-1]


@pytest.mark.parametrize(
    ("rounding", "words"),
    [
        (lambda a: 1 // 0, "crashed with ZeroDivisionError"),
        (lambda a: None, "no mapping of client to center"),
        (lambda a: {}, "gave 0 no center"),
        (lambda a: dict.fromkeys(a.y, "0"), "which is not a node"),
        (lambda a: dict.fromkeys(a.y, len(a.y)), "which is not a node"),
        (lambda a: {v: v for v in a.y}, "centers, and k is"),
        (lambda a: dict.fromkeys(a.y, 0), "Its capacity is"),
    ],
)
def test_a_fault_is_named_and_shrunk(rounding, words):
    fault, assignment = failure(rounding)
    assert words in fault
    assert len(assignment.y) <= 3
    paper.check_feasible(assignment, 1)


@pytest.mark.parametrize(
    "bad", [{"rounding": 1}, {"hops": -1}, {"hops": "9"}, {"examples": 0}, {"seed": None}]
)
def test_a_bad_argument_is_refused(bad):
    with pytest.raises(InputError, match=f"^{next(iter(bad))} must be"):
        check_rounding(**{"rounding": by_the_tree, **bad})
