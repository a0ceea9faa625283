"""A property for each statement of Section 2, with the whole assignment checked at every move."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import networkx as nx
from hypothesis import example, given, settings
from hypothesis import strategies as st

from capcenter import round_lp_point
from capcenter.model.invariant import thorough
from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.caterpillar import journal
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift
from capcenter.rounding.caterpillar.stages.hamiltonian import hamiltonian_path
from capcenter.rounding.caterpillar.stages.lemma_17 import build_caterpillar
from capcenter.rounding.caterpillar.stages.lemma_26 import make_safe
from capcenter.rounding.caterpillar.stages.rounding_flow import rounding_flow
from capcenter.rounding.caterpillar.stages.separate import separate
from capcenter.rounding.caterpillar.theorem_2 import round_x, round_y
from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow
from capcenter.testing import caterpillars, lp_points
from capcenter.testing._planted import scattered_points
from properties import thin
from properties.caterpillar import model, moves
from tests.rounding.caterpillar.building import assignment_of, caterpillar_of
from tests.rounding.caterpillar.building import drawn as outlined
from tests.rounding.caterpillar.failures import TWO_ROUNDS

small_assignments = scattered_points().map(assignment_of)
planted = caterpillars().map(caterpillar_of)
# What the later stages start from: a planted caterpillar, or Lemma 17's on a long, thin graph.
staged = planted | thin.necklaces(30).map(assignment_of).map(build_caterpillar)
fewer = settings(max_examples=settings().max_examples // 2)


@st.composite
def connected_graphs(draw):
    size = draw(st.integers(1, 20))
    vertex = st.integers(0, size - 1)
    tree = [(draw(st.integers(0, v - 1)), v) for v in range(1, size)]
    return ThresholdGraph.from_edges(tree + draw(st.lists(st.tuples(vertex, vertex))), [1] * size)


@fewer
@given(lp_points())
def test_definition_9_holds_for_every_planted_point(point):
    assert nx.is_connected(point.graph)
    model.assert_feasible(assignment_of(point), 1)


@given(small_assignments, st.data())
@thorough()
def test_lemma_12(before, data):
    if not moves.shiftable_pairs(before):
        return
    a, b, amount = data.draw(moves.shifts(before))
    after, hops = shift(before, a, b, amount), model.dist(before.graph, a, b)
    model.assert_feasible(after, 1 + hops)
    assert (after.y[a], after.y[b]) == (before.y[a] - amount, before.y[b] + amount)
    assert after.radius[b] <= max(before.radius[a] + hops, before.radius[b])
    assert all(after.radius[v] <= before.radius[v] for v in before.graph.vertices if v != b)


@given(small_assignments, st.data())
@thorough()
def test_lemma_14(before, data):
    group = data.draw(moves.groups(before))
    after = group_shift(before, group)
    width = max(model.dist(before.graph, u, v) for u in group for v in group)
    model.assert_feasible(after, 1 + width)
    assert sum(0 < after.y[v] < 1 for v in group) <= 1
    assert all(after.x[v] == before.x[v] for v in before.graph.vertices if v not in group)


@given(connected_graphs())
def test_lemma_15(graph):
    path = hamiltonian_path(graph)
    assert sorted(path) == list(graph.vertices)
    assert all(model.dist(graph, u, v) <= 3 for u, v in pairwise(path))


@fewer
@given(planted)
def test_definition_16_holds_for_every_planted_caterpillar(drawn):
    assignment, caterpillar = drawn
    model.assert_feasible(assignment, 1)
    model.assert_caterpillars(assignment, [caterpillar], 21)


@fewer
@given(lp_points() | thin.necklaces(30))
def test_lemma_17(point):
    after, caterpillar = build_caterpillar(assignment_of(point))
    model.assert_feasible(after, 5)
    model.assert_caterpillars(after, [caterpillar], 21)
    assert model.widest(after, caterpillar.spine) <= 3
    assert caterpillar.leaves[0] is caterpillar.leaves[-1] is None


@given(st.lists(st.lists(st.integers(0, 4), min_size=2, max_size=4, unique=True), max_size=4))
def test_definition_18_finds_a_cycle_exactly_if_there_is_one(routes):
    flow = YFlow(tuple(Path(1, tuple(route)) for route in routes))
    arcs = [arc for route in routes for arc in pairwise(route)]
    assert bool(flow.cycle) != nx.is_directed_acyclic_graph(nx.DiGraph(arcs))


@given(small_assignments, st.data())
@thorough()
def test_lemma_20(before, data):
    flow = data.draw(moves.flows(before))
    after = chain_shift(before, flow)
    hops = {arc: model.dist(before.graph, *arc) for path in flow.paths for arc in path.arcs}
    model.assert_feasible(after, 1 + max(hops.values(), default=0))
    for v in before.graph.vertices:
        handed = [before.radius[tail] + d for (tail, head), d in hops.items() if head == v]
        assert after.radius[v] <= max([before.radius[v], *handed])
        gain = sum(path.amount * ((path.sink == v) - (path.source == v)) for path in flow.paths)
        assert after.y[v] == before.y[v] + gain


@given(planted)
def test_definitions_21_and_22(drawn):
    assert danger.gamma(*drawn) == list(model.gamma(*drawn))
    witness, allowed = danger.find_witness(*drawn), model.witnesses(*drawn)
    if witness is None:
        assert not allowed
    elif witness.is_mirrored:
        assert allowed[drawn[1].p + 1 - witness.i, "left"] == witness.shortfall
    else:
        assert allowed[witness.i, "right"] == witness.shortfall


@given(planted)
def test_lemma_23(drawn):
    assignment, caterpillar = drawn
    for i in danger.weakest(*drawn):
        for j in danger.larger_leaves(*drawn, i):
            way = [assignment.capacity[v] for v in caterpillar.walk(i, j)]
            assert min(way) == way[0] == min(model.gamma(*drawn).values())


@given(planted)
@thorough()
def test_lemma_24(drawn):
    assignment, pieces = separate(*drawn)
    for piece in pieces:
        if dangerous := model.gamma(assignment, piece):
            least, leaves = min(dangerous.values()), piece.leaf_at.values()
            assert sum(1 - assignment.y[v] for v in leaves if assignment.capacity[v] > least) < 2


@given(staged)
@example(outlined("- | 4:4@1/2 2:2@1/4 3:2@3/4 4:4@1/2 | -"))  # a witness to the left only
def test_lemma_25(drawn):
    before, whole = drawn
    after, pieces = separate(before, whole)
    # With r = 5 and δ = 21, these are the paper's 68 and 47.
    r, delta = model.widest(before, whole.vertices), model.longest_link(before.graph, whole)
    model.assert_feasible(after, 68)
    model.assert_caterpillars(after, pieces, whole.delta)
    assert model.widest(after, whole.vertices) <= r + 3 * delta
    for piece in pieces:
        assert model.widest(after, piece.vertices) <= r + 2 * delta
        assert model.longest_link(after.graph, piece) <= delta
        assert not model.witnesses(after, piece)


@given(staged)
@example(outlined(TWO_ROUNDS))
def test_lemma_26(drawn):
    before, pieces = separate(*drawn)
    after, safe = make_safe(before, pieces)
    model.assert_feasible(after, 299)
    model.assert_caterpillars(after, safe, 84)
    for old, new in zip(pieces, safe, strict=True):
        r, delta = model.widest(before, old.vertices), model.longest_link(before.graph, old)
        rounds = old.p - new.p  # each drops one vertex, adds 4δ to the radii, and doubles δ
        assert rounds <= min(2, len(model.gamma(before, old)))
        assert model.widest(after, old.vertices) <= r + 4 * delta * (2**rounds - 1)
        assert model.longest_link(after.graph, new) <= delta * 2**rounds
        assert not model.gamma(after, new)


@given(planted)
@thorough()
def test_lemma_28(drawn):
    assignment, pieces = make_safe(*separate(*drawn))
    for piece in pieces:
        flow, y = rounding_flow(assignment, piece), list(assignment.y)
        for path in flow.paths:
            y[path.source] -= path.amount
            y[path.sink] += path.amount
            assert set(path.internal) <= set(piece.spine)
            assert all(model.dist(assignment.graph, *arc) <= piece.delta for arc in path.arcs)
        assert all(y[v] in (0, 1) for v in piece.vertices)
        assert nx.is_directed_acyclic_graph(nx.DiGraph(list(flow.arcs)))


@given(staged)
def test_theorem_29(drawn):
    before, safe = make_safe(*separate(*drawn))
    after = round_y(before, safe)
    model.assert_feasible(after, 383)
    assert set(after.y) <= {0, 1}
    for piece in safe:
        r, delta = model.widest(before, piece.vertices), model.longest_link(before.graph, piece)
        assert model.widest(after, piece.vertices) <= r + delta


@fewer
@given(staged)
def test_lemma_30(drawn):
    before = round_y(*make_safe(*separate(*drawn)))
    served_by = round_x(before).served_by
    assert served_by.keys() == before.graph.clients
    assert all(model.dist(before.graph, u, v) <= before.delta for v, u in served_by.items())
    for center, load in Counter(served_by.values()).items():
        assert load <= before.capacity[center] * before.y[center]


@given(lp_points() | thin.necklaces(30))
def test_theorem_2(point):
    graph = point.graph
    rounded = round_lp_point(graph, point.y, point.x)
    assert len(set(rounded.centers)) == len(rounded.centers) == point.k
    assert rounded.assignment.keys() == set(graph)
    for center, load in Counter(rounded.assignment.values()).items():
        assert center in rounded.centers
        assert load <= point.capacity[center]
    trips = [nx.shortest_path_length(graph, *pair) for pair in rounded.assignment.items()]
    assert max(trips) == rounded.radius <= 383
    before, safe = make_safe(*separate(*build_caterpillar(assignment_of(point))))
    delta = max((model.longest_link(before.graph, piece) for piece in safe), default=0)
    assert max(trips) <= before.delta + delta


@fewer
@given(lp_points())
def test_the_moves_of_each_step_account_for_its_y(point):
    y = Counter(point.y)
    for step in round_lp_point(point.graph, point.y).steps:
        for move in step.moves:
            y[move.route[0]] -= move.amount
            y[move.route[-1]] += move.amount
        assert y == Counter(step.y)
        assert step.checks


@fewer
@given(planted, st.data())
def test_more_capacity_on_the_spine_outside_gamma_changes_no_move(drawn, data):
    def moves_from(assignment):
        with journal.recording() as entries:
            round_y(*make_safe(*separate(assignment, caterpillar)))
        return [entry.moves for entry in entries]

    before, caterpillar = drawn
    capacity = list(before.capacity)
    for i, vertex in enumerate(caterpillar.spine, start=1):
        if i not in model.gamma(*drawn):
            capacity[vertex] += data.draw(st.integers(0, 3))
    raised = replace(before, graph=replace(before.graph, capacity=tuple(capacity)))
    assert moves_from(raised) == moves_from(before)
