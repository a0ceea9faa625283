"""Each mistake of a caller raises `ConditionError`, with the statement, condition and nodes."""

import networkx as nx
import pytest

from capcenter import paper
from capcenter.paper import Assignment, Caterpillar, YFlow
from capcenter.testing._layout import lay_out
from tests.paper.named import named_caterpillar
from tests.rounding.caterpillar.building import outline
from tests.rounding.caterpillar.failures import NON_SEPARABLE, SEPARABLE

PATH, N = nx.path_graph("abc"), None
# The spine is n0, n1, n2, of capacities 3, 1, 3. The leaves n3 and n4 are half open, of capacity 3.
A, C = named_caterpillar(lay_out(outline(SEPARABLE), 1))
DANGEROUS = named_caterpillar(lay_out(outline(NON_SEPARABLE), 1))
BARE = Caterpillar(["n0"], [N] * 3, 0)
FAR = paper.shift(A, "n3", "n4", "1/2")
# n0 and n1 are open, and n2 to n5 half open, all of one capacity.
EVEN, _ = named_caterpillar(lay_out(outline("2@1/2 | 2:2@1/2 2:2@1/2 | 2@1/2"), 1))
CYCLE = YFlow([(0.5, ["n2", "n0", "n1", "n4"]), (0.5, ["n5", "n1", "n0", "n3"])])


def point(y, x=None, graph=PATH, capacity=3, k=None):
    return Assignment.from_graph(graph, y, x, capacity=capacity, k=k)


def caterpillar(spine, leaves, delta=1):
    paper.check_caterpillar(A, Caterpillar(spine.split(), leaves, delta))


def flow(*paths, on=A):
    paper.check_flow(on, YFlow((amount, path.split()) for amount, path in paths))


ALL_BY_B = {("b", v): 1 for v in "abc"}
# statement → (the start of the condition, the nodes, the call)
MISTAKES = {
    "Theorem 2": [("a connected", "a b", lambda: point({"a": 1}, graph=nx.empty_graph("ab")))],
    "Definition 9": [
        ("a graph", "", lambda: Assignment(PATH, {"b": 1})),
        ("a graph with", "", lambda: point({"b": 1}, graph=PATH.to_directed())),
        ("a graph with", "", lambda: point({"z": 1})),
        ("a graph with", "", lambda: point({"b": "one"})),
        ("a graph with", "", lambda: point({"b": 1}, capacity=-1)),
        ("constraint 1", "", lambda: point({"b": 1}, k=2)),
        ("constraint 1", "", lambda: point({"b": 1, "c": 0.5}, ALL_BY_B)),
        ("constraint 2", "b c", lambda: point({"a": 0.5, "b": 0.5}, ALL_BY_B)),
        ("constraint 3", "b", lambda: point({"b": 1}, ALL_BY_B, capacity=2)),
        ("constraint 4", "a", lambda: point({"b": 1}, {})),
        ("constraint 5", "b", lambda: point({"b": 2})),
        ("constraint 6", "n4", lambda: paper.check_feasible(FAR, FAR.delta - 1)),
        ("constraint 7", "b a", lambda: point({"b": 1}, {("b", "a"): -1})),
        ("constraints 2, 3, 4 and 6", "c", lambda: point({"a": 1})),
        ("a whole number", "", lambda: paper.check_feasible(A, -1)),
        ("a paper.Assignment", "", lambda: paper.check_feasible(PATH, 1)),
    ],
    "Definition 11": [
        ("nodes of the graph", "z", lambda: paper.shift(A, "n3", "z", 0.5)),
        ("nodes of the graph", "", lambda: paper.shift(A, ["n3"], "n4", 0.5)),
        ("a number", "", lambda: paper.shift(A, "n3", "n4", float("nan"))),
        ("two distinct", "n3", lambda: paper.shift(A, "n3", "n3", 0.5)),
        ("a target of no less", "n3 n1", lambda: paper.shift(A, "n3", "n1", 0.5)),
        ("0 < α", "n3 n4", lambda: paper.shift(A, "n3", "n4", 0)),
        ("0 < α", "n0 n4", lambda: paper.shift(A, "n0", "n4", 0.6)),
    ],
    "Definition 13": [
        ("a collection", "", lambda: paper.group_shift(A, 3)),
        ("nodes of the graph", "", lambda: paper.group_shift(A, C.leaves)),
    ],
    "Definition 16": [
        ("a sequence", "", lambda: Caterpillar({"a", "b"}, [N] * 4, 1)),
        ("a sequence", "", lambda: Caterpillar("a", None, 1)),
        ("a whole number", "", lambda: Caterpillar("a", [N] * 3, 1.5)),
        ("nodes of the graph", "", lambda: Caterpillar([N], [N] * 3, 1)),
        ("a spine of distinct", "", lambda: Caterpillar([], [N] * 2, 1)),
        ("a spine of distinct", "a", lambda: Caterpillar("aa", [N] * 4, 1)),
        ("p + 2 places", "", lambda: Caterpillar("a", [N], 1)),
        ("condition 3", "a", lambda: Caterpillar("a", ["a", N, N], 1)),
        ("condition 7", "b", lambda: Caterpillar("a", ["b", N, "b"], 1)),
        ("nodes of the graph", "z", lambda: caterpillar("n0", [N, "z", N])),
        ("condition 1", "n3", lambda: caterpillar("n3", [N] * 3)),
        ("condition 2", "n0 n2", lambda: caterpillar("n0 n2", [N] * 4)),
        ("condition 4", "n4", lambda: caterpillar("n0", ["n3", "n4", N])),
        ("condition 4", "n4 n1", lambda: caterpillar("n1", ["n3", "n4", N], 2)),
        ("condition 5", "n4", lambda: caterpillar("n0", ["n4", "n3", N])),
        ("condition 6", "n1", lambda: caterpillar("n0", [N, N, "n1"])),
        ("condition 8", "n3", lambda: caterpillar("n0", [N, "n3", N])),
        ("a paper.Caterpillar", "", lambda: paper.separate(A, [C])),
        *(
            ("condition 4", "n3", lambda step=step: step(FAR, C))
            for step in (paper.gamma, paper.is_safe, paper.is_separable, paper.separate)
        ),
        ("condition 4", "n3", lambda: paper.rounding_flow(FAR, C)),
        ("condition 4", "n3", lambda: paper.make_safe(FAR, [C])),
    ],
    "Lemma 17": [("constraint 6", "n4", lambda: paper.build_caterpillar(FAR))],
    "Definition 18": [
        ("pairs", "", lambda: YFlow(1)),
        ("pairs", "", lambda: YFlow([(1, "a", "b")])),
        ("pairs", "", lambda: YFlow(["1a"])),
        ("a number", "", lambda: YFlow([("ab", 1)])),
        ("a sequence", "", lambda: YFlow([(1, {"a", "b"})])),
        ("two or more", "", lambda: YFlow([(1, [])])),
        ("two or more", "a", lambda: YFlow([(1, ["a"])])),
        ("a positive", "a b", lambda: YFlow([(0, "ab")])),
        ("no vertex that is both", "b", lambda: YFlow([(1, "ab"), (1, "bc")])),
        ("no source or sink inside", "b", lambda: YFlow([(1, "ab"), (1, "abc")])),
        ("nodes of the graph", "z", lambda: flow((0.5, "n3 z"))),
        ("the least capacity", "n3 n1 n4", lambda: flow((0.5, "n3 n1 n4"))),
        ("at most y out", "n3", lambda: flow((0.6, "n3 n4"))),
        ("at most 1 − y", "n4", lambda: flow((0.6, "n0 n4"))),
        ("fully open", "n3", lambda: flow((0.5, "n0 n3 n4"))),
        ("at most 1 through", "n0", lambda: flow((0.5, "n2 n0 n1 n0 n1 n0 n3"), on=EVEN)),
        ("a paper.YFlow", "", lambda: paper.chain_shift(A, [(0.5, ["n3", "n4"])])),
        ("at most y out", "n3", lambda: paper.chain_shift(A, YFlow([(1, ["n3", "n4"])]))),
    ],
    "Definition 19": [("an acyclic", "n0 n1", lambda: paper.chain_shift(EVEN, CYCLE))],
    "Lemma 26": [
        ("a collection", "", lambda: paper.make_safe(A, C)),
        ("a non-separable", "n1", lambda: paper.make_safe(A, [C])),
        ("caterpillars that share", "n0", lambda: paper.make_safe(A, [BARE, BARE])),
    ],
    "Lemma 28": [("a safe", "n2", lambda: paper.rounding_flow(*DANGEROUS))],
    "Lemma 30": [("an integral y", "n3 n4", lambda: paper.assign(A))],
}


@pytest.mark.parametrize(
    ("statement", "condition", "nodes", "call"),
    [(statement, *mistake) for statement, mistakes in MISTAKES.items() for mistake in mistakes],
)
def test_a_mistake_is_named(statement, condition, nodes, call):
    with pytest.raises(paper.ConditionError) as caught:
        call()
    error = caught.value
    assert (error.statement, sorted(error.nodes)) == (statement, sorted(nodes.split()))
    assert error.condition.startswith(condition)
    assert str(error).startswith(f"{statement} needs {condition}")
    assert all(repr(node) in str(error) for node in error.nodes)


def test_a_flow_with_a_cycle_is_still_a_y_flow():
    assert paper.check_flow(EVEN, CYCLE) is None


def test_a_long_list_of_nodes_is_cut_short_in_the_message_alone():
    ring = nx.cycle_graph(9)
    with pytest.raises(paper.ConditionError, match=r"\[0, 1, 2, 3, 4, and 4 more\]") as caught:
        paper.assign(point(dict.fromkeys(ring, "1/3"), graph=ring))
    assert caught.value.nodes == tuple(ring)
