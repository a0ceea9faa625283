"""A mistake in the Python of any stage makes the comparison with Lean fail.

The run-time checks are switched off, so that only a difference from Lean can show it.
"""

import inspect
from functools import partial

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from capcenter.model import invariant
from capcenter.relaxation import point
from capcenter.rounding import components, monarchs, soft, tree
from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.moves import arithmetic, shifting
from capcenter.rounding.caterpillar.stages import (
    hamiltonian,
    lemma_17,
    lemma_26,
    rounding_flow,
    separate,
)
from capcenter.testing import lp_points
from formal.tests.caterpillar.test_danger import CATERPILLARS, compare_caterpillar
from formal.tests.caterpillar.test_pipeline import compare
from formal.tests.test_components import compare_components, loose
from formal.tests.test_monarch_roundings import HARD, compare_soft, compare_tree, points
from tests.rounding.caterpillar.building import graph_and_point
from tests.rounding.planting import drawn

FROM_POINT = compare, lp_points().map(graph_and_point)
FROM_CATERPILLAR = compare_caterpillar, CATERPILLARS
TREE = compare_tree, st.one_of(*HARD.values())
SOFT = compare_soft, points("soft")
COMPONENTS = partial(compare_components, method="tree"), drawn(loose, "hard")

# The comparison, the function, a piece of its source, and what stands there instead.
MISTAKES = {
    "Definition 11": (FROM_POINT, arithmetic.shift, " / y[path.source]", ""),
    "Definition 13": (FROM_POINT, shifting.group_shift, "group), key", "group[::-1]), key"),
    "Lemma 15": (FROM_POINT, hamiltonian.hamiltonian_path, "return path", "return path[::-1]"),
    "Lemma 17": (
        FROM_POINT,
        lemma_17.find_clusters,
        "[seed, *graph.neighbours(seed)]",
        "[*graph.neighbours(seed), seed]",
    ),
    "Definition 19": (
        FROM_CATERPILLAR,
        arithmetic.chain_shift,
        "y[u] * capacity[u]",
        "capacity[u]",
    ),
    "Definition 21": (FROM_CATERPILLAR, danger.gamma, "[vertex] < min", "[vertex] + 1 < min"),
    "Definition 22": (FROM_CATERPILLAR, danger.find_witness, "s1 >= -s2", "s1 > -s2"),
    "Algorithm 1": (FROM_CATERPILLAR, separate.split, "if j > i]", "if j > i][::-1]"),
    "Lemma 25": (FROM_CATERPILLAR, separate.separate, "reversed(pieces)", "pieces"),
    "Lemma 26": (FROM_CATERPILLAR, lemma_26.drop_weakest, "a, room, min", "a, [*room][::-1], min"),
    "Lemma 28": (FROM_CATERPILLAR, rounding_flow.rounding_flow, "in transfers", "in transfers[1:]"),
    "Theorem 29": (FROM_CATERPILLAR, theorem_2.round_y, "in safe:", "in safe[1:]:"),
    "Lemma 30": (FROM_POINT, theorem_2.round_x, "1), assignment.delta)", "1), FACTOR)"),
    "Lemma 31": (
        TREE,
        monarchs.choose_monarchs,
        "bitset.members(next_to(graph, new) & ~reached)",
        "[*bitset.members(next_to(graph, new) & ~reached)][::-1]",
    ),
    "tree, clusters": (TREE, tree.split_cluster, "best, parcel.amount", "best, -parcel.amount"),
    "tree, decisions": (TREE, tree.decide, "item.capacity, item.y", "item.capacity, -item.y"),
    "tree, loads": (TREE, tree.pour, "in room.items()", "in reversed(room.items())"),
    "Theorem 32, gathering": (SOFT, soft.gather, "take(own,", "take(own[::-1],"),
    "Theorem 32, centers": (
        SOFT,
        soft.roomiest,
        "sorted(graph.vertices,",
        "sorted(graph.vertices[::-1],",
    ),
    "Theorem 5, counting": (COMPONENTS, point.centers_needed, "ceil(", "round("),
    "Theorem 5, padding": (COMPONENTS, point.pad, "-y[u])", "y[u])"),
    "Theorem 5, parts": (
        COMPONENTS,
        components.round_by_components,
        "budget = ",
        "vertices = vertices[::-1]; budget = ",
    ),
}


def plant(monkeypatch, function, right, wrong):
    """Change the function in place, so that every name for it sees the mistake."""
    source, defined = inspect.getsource(function), {}
    assert source.count(right) == 1, f"{function.__name__} has changed: plant another mistake"
    exec(source.replace(right, wrong), function.__globals__, defined)
    monkeypatch.setattr(function, "__code__", defined[function.__name__].__code__)


@pytest.mark.filterwarnings("ignore:Generating overly large repr")
@pytest.mark.parametrize("stage", MISTAKES)
def test_the_comparison_finds_the_mistake(lean, monkeypatch, stage):
    (comparison, cases), *mistake = MISTAKES[stage]
    plant(monkeypatch, invariant.require, "if not holds:", "if False:")
    plant(monkeypatch, *mistake)

    @settings(max_examples=300, phases=[Phase.generate], report_multiple_bugs=False)
    @given(cases)
    def run(case):
        comparison(lean, *case)

    with pytest.raises(AssertionError):
        run()
