"""The whole caterpillar rounding gives in Python what it gives in Lean, after every stage.

CAPCENTER_LP_POINTS names a folder of more points to compare. Each is a JSON file with `edges`,
`capacity`, `y`, and `x` as rows [center, client, value]; a value is a fraction in a string.
"""

import json
import os
from contextlib import ExitStack
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.caterpillar.stages.lemma_17 import hamiltonian_order
from capcenter.testing import lp_points
from capcenter.testing._layout import plant_hubs
from formal.tests.caterpillar.wire import graph_arguments, of_assignment, of_caterpillar, of_pieces
from formal.tests.test_monarch_roundings import HARD, returns_of, wish
from tests.rounding.caterpillar.building import graph_and_point, outline

STAGES = ("build_caterpillar", "separate", "make_safe", "round_y")


def backwards(graph, hubs):
    return hamiltonian_order(graph, hubs)[::-1]


def by_number(graph, hubs):
    return sorted(hubs)


def compare(lean, graph, point, order_spine=hamiltonian_order):
    returned = []
    with ExitStack() as stack:
        for stage in STAGES:
            recording, results = returns_of(theorem_2, stage)
            stack.enter_context(recording)
            returned.append(results)
        rounded = theorem_2.round_connected(graph, point, order_spine)
    [[(filled, caterpillar)], [separated], [safe], [whole]] = returned
    given = (*graph_arguments(graph), point.y, point.x)
    solution = [sorted(rounded.opened), wish(graph, rounded)]
    answer = lean("caterpillar_stages", *given, caterpillar.spine, solution[1])
    assert answer[0] == [of_assignment(filled), of_caterpillar(caterpillar)], "Lemma 17"
    assert answer[1] == of_pieces(*separated), "Lemma 25"
    assert answer[2] == of_pieces(*safe), "Lemma 26"
    assert answer[3] == of_assignment(whole), "Theorem 29"
    assert answer[4] == solution, "Lemma 30"
    if order_spine is hamiltonian_order and len(graph.clients) == len(point.y):
        assert lean("theorem_2", *given, solution[1]) == solution


@given(planted=lp_points(), order_spine=st.sampled_from([hamiltonian_order, backwards]))
def test_planted_points(lean, planted, order_spine):
    compare(lean, *graph_and_point(planted), order_spine)


@given(case=HARD["plain"] | HARD["twins"])
def test_tight_points_and_twins_that_are_no_clients(lean, case):
    compare(lean, *case)


RARE = {
    "line 5": "- | 5:5@1/2 5:5@1/2 3 5:5@1/4 5:5@3/4 | -",
    "line 29": "- | 5:5@1/2 3:3@3/4 5:5@3/4 | -",
    "line 31, mirrored": "- | 5:5@1/2 3:3@1/4 5:5@3/4 5:3@1/2 | -",
    "one round": "- | 5:5@3/4 5:3@1/2 3:3@1/2 5:3@1/2 5:5@3/4 | -",
    "two rounds": "- | 6:6@3/8 6:3@3/4 3:3@3/4 6:3@7/8 6:6@3/8 4 6:6@7/8 | -",
}


@pytest.mark.parametrize("branch", RARE)
def test_rare_branches(lean, branch):
    shape = outline(RARE[branch])
    planted = plant_hubs(shape, list(pairwise(range(len(shape.spine)))), 3)
    compare(lean, *graph_and_point(planted), by_number)


def read_point(path):
    content = json.loads(path.read_text())
    graph = ThresholdGraph.from_edges(content["edges"], content["capacity"])
    rows = [{} for _ in graph.vertices]
    for center, client, share in content["x"]:
        rows[center][client] = Fraction(share)
    return graph, LPPoint(tuple(map(Fraction, content["y"])), tuple(rows))


def pytest_generate_tests(metafunc):
    if "point_file" in metafunc.fixturenames:
        folder = os.environ.get("CAPCENTER_LP_POINTS")
        files = sorted(Path(folder).glob("*.json")) if folder else []
        if folder and not files:
            raise pytest.UsageError(f"CAPCENTER_LP_POINTS: {folder} has no JSON file")
        metafunc.parametrize("point_file", files, ids=lambda path: path.stem)


@pytest.mark.parametrize("order_spine", [hamiltonian_order, by_number])
def test_point_files(lean, point_file, order_spine):
    compare(lean, *read_point(point_file), order_spine)
