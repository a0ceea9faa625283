"""Where Section 2 cannot be run as printed: the case that shows it, and what is done instead."""

import inspect
import sys
from fractions import Fraction
from itertools import pairwise

import networkx as nx
import pytest

import capcenter
from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.caterpillar.conditions.danger import find_witness, larger_leaves
from capcenter.rounding.caterpillar.conditions.structure import require_caterpillar
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift
from capcenter.rounding.caterpillar.stages.hamiltonian import hamiltonian_path
from capcenter.rounding.caterpillar.stages.lemma_26 import drop_weakest
from capcenter.rounding.caterpillar.stages.rounding_flow import rounding_flow
from capcenter.rounding.caterpillar.stages.separate import separate
from capcenter.rounding.caterpillar.theorem_2 import round_y
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from tests.rounding.caterpillar.building import drawn, fails, flow_of, on_a_path, paths_of, written
from tests.rounding.caterpillar.failures import NON_SEPARABLE


def test_a_vertex_of_capacity_0_may_have_to_open():
    edge = nx.path_graph(2)
    with pytest.raises(capcenter.InputError, match="constraint 1"):
        capcenter.round_lp_point(edge, {0: 1}, capacity=[2, 0], k=2)
    rounded = capcenter.round_lp_point(edge, {0: 1, 1: 1}, capacity=[2, 0], k=2)
    assert (rounded.centers, rounded.assignment) == ((0, 1), {0: 0, 1: 0})


def test_a_source_of_capacity_0_hands_on_no_clients():
    before = on_a_path([0, 0, 1], ["1/2", 1, "1/2"], {2: {2: "1/2"}})
    after = chain_shift(before, flow_of(("1/2", 0, 1, 2)))
    assert (after.y, after.x) == ((0, 1, 1), before.x)


def test_a_component_need_not_take_all_k_centers():
    with pytest.raises(capcenter.InputError, match="constraint 5"):
        capcenter.round_lp_point(nx.empty_graph(1), {0: 2}, capacity=1, k=2)
    instance = capcenter.Instance.from_graph(nx.empty_graph(2), 1)
    assert capcenter.solve(instance, 2, method="caterpillar").assignment == {0: 0, 1: 1}


def test_lemma_15_needs_more_than_a_depth_first_order():
    spider = nx.Graph([(0, 1), (1, 2), (2, 3), (0, 4), (4, 5), (5, 6)])

    def longest_step(order):
        return max(nx.shortest_path_length(spider, u, v) for u, v in pairwise(order))

    assert longest_step(nx.dfs_preorder_nodes(spider, 0)) == 4
    assert longest_step(hamiltonian_path(ThresholdGraph.from_edges(spider.edges, [1] * 7))) == 3


def test_a_sink_gains_less_load_than_its_new_capacity():
    before = on_a_path([1, 3], ["1/2", "1/2"], {0: {0: "1/2"}})
    after = chain_shift(before, flow_of(("1/2", 0, 1)))
    fl, f = sum(after.x[1].values()), after.y[1] - before.y[1]
    assert (fl, f * 3) == (Fraction(1, 2), Fraction(3, 2))  # the proof prints fl ≥ f·L(t)


def test_end_leaves_hang_on_the_ends_of_the_spine():
    assert paths_of(rounding_flow(*drawn("1@1/2 | 2 2 | 2@1/2"))) == [("1/2", 2, 0, 1, 3)]
    after, _ = separate(*drawn("3@1/2 | 1 2 | 3@1/2"))
    assert after.y[:4] == (0, 1, 1, 1)


def test_lemma_26_must_chain_shift_along_its_flow():
    before, old = drawn(NON_SEPARABLE)
    as_printed = group_shift(before, [old.v(3), old.leaves[3], old.leaves[2]])
    room = larger_leaves(before, old, 3)
    assert room == larger_leaves(as_printed, old, 3) == {1: Fraction(1, 4), 5: Fraction(1, 4)}
    after, _ = drop_weakest(before, old)
    assert larger_leaves(after, old, 3) == {1: 0, 5: 0}


def test_lemma_26_must_drop_the_leaves_that_it_fills():
    before, old = drawn(NON_SEPARABLE)
    after, new = drop_weakest(before, old)
    assert written(after, new) == "- | 3 3:1@1/2 3:1@1/2 3 | -"
    as_printed = Caterpillar(new.spine, (*old.leaves[:2], *new.leaves[2:]), new.delta)
    with fails("Definition 16", "condition 4"):
        require_caterpillar(after, as_printed)


def test_lemma_28_splits_a_path_and_fills_the_leaf_from_its_true_y():
    """The recursive call sends 3/4 to v′ᵢ in one path, and the true y leaves room for 1/2."""
    flow = rounding_flow(*drawn("- | 3:3@3/4 3:2@1/2 3:1@3/4 | -"))
    assert flow.received == {3: Fraction(1, 4), 4: Fraction(1, 2)}
    assert [path.source for path in flow.paths] == [5, 5]


def test_lemma_28_leaves_no_made_up_vertex_on_a_path():
    """Capacities rise, so i₀ = i at two levels in a row."""
    flow = rounding_flow(*drawn("- | 4:1@3/4 4:2@3/4 4:3@3/4 4:4@3/4 | -"))
    assert paths_of(flow) == [
        ("1/4", 4, 0, 1, 2, 3, 7),
        ("1/4", 4, 0, 1, 2, 6),
        ("1/4", 4, 0, 1, 5),
    ]


def test_lemma_28_may_run_out_of_spine_before_it_runs_out_of_leaves():
    flow = rounding_flow(*drawn("2@1/2 | 2:1@3/4 | 1@3/4"))
    assert paths_of(flow) == [("1/2", 3, 0, 1), ("1/4", 3, 0, 2)]


def test_lemma_28_needs_a_safe_caterpillar_and_not_just_a_non_separable_one():
    start = drawn(NON_SEPARABLE)
    assert find_witness(*start) is None
    with fails("Lemma 28", "a safe caterpillar"):
        rounding_flow(*start)


def test_a_y_flow_may_have_a_cycle_and_chain_shifting_refuses_it():
    before = on_a_path([1] * 4, ["1/2", 1, 1, "1/2"])
    with fails("Definition 19", "an acyclic flow"):
        chain_shift(before, flow_of(("1/4", 0, 1, 2, 3), ("1/4", 0, 2, 1, 3)))


def test_separate_works_to_the_left_as_to_the_right():
    assignment, caterpillar = drawn("- | 3:3@1/2 1:1@1/4 3:3@3/4 3:1@1/2 | -")
    assert find_witness(assignment, caterpillar).is_mirrored
    after, pieces = separate(assignment, caterpillar)
    mirrored = [piece.mirrored() for piece in reversed(pieces)]
    assert separate(assignment, caterpillar.mirrored()) == (after, mirrored)


def test_a_long_spine_needs_no_deep_recursion():
    splits, limit = 50, sys.getrecursionlimit()
    dangerous = drawn(f"- | {'2:2@1/2 1 2:2@1/2 ' * splits}| -")
    assignment, safe = drawn(f"- | {'1:1@3/4 ' * 2 * splits}| -")
    sys.setrecursionlimit(len(inspect.stack(0)) + 45)
    try:
        _, pieces = separate(*dangerous)
        after = round_y(assignment, [safe])
    finally:
        sys.setrecursionlimit(limit)
    assert len(pieces) == splits + 1
    assert set(after.y) == {0, 1}
