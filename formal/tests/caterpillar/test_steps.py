"""The three shifts and Lemmas 15, 17 and 28 give in Python what they give in Lean."""

from fractions import Fraction
from itertools import permutations

from hypothesis import assume, example, given
from hypothesis import strategies as st

from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift
from capcenter.rounding.caterpillar.stages.hamiltonian import hamiltonian_path
from capcenter.rounding.caterpillar.stages.lemma_17 import find_clusters, hamiltonian_order
from capcenter.rounding.caterpillar.stages.rounding_flow import rounding_flow
from capcenter.testing._planted import scattered_points
from formal.tests.caterpillar.wire import (
    graph_arguments,
    of_assignment,
    of_caterpillar,
    of_flow,
    start,
)
from formal.tests.driver import neighbours, plain
from tests.rounding import planting
from tests.rounding.caterpillar.building import assignment_of, drawn, flow_of

ASSIGNMENTS = scattered_points().map(assignment_of)


def connected_graph(pick):
    size = pick(1, 60)
    edges = planting.sparse_edges(pick, size, connected=True)
    return ThresholdGraph.from_edges(edges, [pick(0, 4) for _ in range(size)])


def safe_outline(pick):
    """Leaves of any capacity, on a spine that is nowhere weaker than they are."""
    parts = pick(2, 9)
    units = [pick(0, parts - 1) for _ in range(pick(2, 12))]
    units.insert(pick(0, len(units)), -sum(units) % parts)
    first, *inner, last = (f"{pick(0, 3)}@{u}/{parts}" if u else "-" for u in units)
    return f"{first} | {' '.join(f'3:{leaf}' for leaf in inner)} | {last}"


def compare_chain_shift(lean, before, flow):
    after = chain_shift(before, flow)
    assert lean("chain_shift", *start(before), of_flow(flow)) == of_assignment(after)
    assert lean("radius", *start(after)) == plain((after.radius, after.delta))


@given(before=ASSIGNMENTS, data=st.data())
def test_shift(lean, before, data):
    pairs = [
        (a, b)
        for a, b in permutations(before.graph.vertices, 2)
        if before.y[a] and before.room(b) and before.capacity[a] <= before.capacity[b]
    ]
    assume(pairs)
    a, b = data.draw(st.sampled_from(pairs))
    amount = min(before.y[a], before.room(b)) * Fraction(1, data.draw(st.integers(1, 3)))
    after = shift(before, a, b, amount)
    assert lean("shift", *start(before), a, b, amount) == of_assignment(after)


@given(before=ASSIGNMENTS, data=st.data())
def test_group_shift(lean, before, data):
    group = data.draw(st.permutations(before.graph.vertices))[data.draw(st.integers(0, 3)) :]
    after = group_shift(before, group)
    assert lean("group_shift", *start(before), group) == of_assignment(after)


def test_chain_shift_on_paths_that_part_and_meet(lean):
    """Flows along a spine never do that, and the generated ones are all of that kind."""
    before, _ = drawn("1@1/2 | 3 3:2@1/2 3:0@1/4 | 3@3/4")
    flow = flow_of(("1/8", 3, 0, 2, 6), ("1/4", 3, 1, 2, 4), ("1/8", 5, 0, 1, 6), ("1/8", 5, 4))
    compare_chain_shift(lean, before, flow)


@given(graph=planting.drawn(connected_graph))
def test_lemma_15(lean, graph):
    assert lean("lemma_15", len(graph.adjacency), neighbours(graph)) == hamiltonian_path(graph)


@given(graph=planting.drawn(connected_graph))
def test_clusters_and_spine(lean, graph):
    clusters = find_clusters(graph)
    assert lean("clusters", *graph_arguments(graph)) == [
        [[each.seed, each.hub, list(each.members)] for each in clusters],
        hamiltonian_order(graph, [each.hub for each in clusters]),
    ]


@given(outline=planting.drawn(safe_outline))
@example(outline="1@1/2 | 3 | 2@1/2").via("α = 1")
@example(outline="3@2/3 | 3:2@2/3 | 1@2/3").via("i₀ < i, and the excess is a sink")
@example(outline="2@2/3 | 3:3@2/3 | 1@2/3").via("i₀ = i, and the excess is a sink")
@example(outline="2@2/3 | 3:1@2/3 | 3@2/3").via("i₀ < i, and the excess is a source")
@example(outline="0@2/3 | 3:2@2/3 | 3@2/3").via("i₀ = i, and the excess is a source")
def test_lemma_28(lean, outline):
    before, caterpillar = drawn(outline)
    flow = rounding_flow(before, caterpillar)
    assert lean("rounding_flow", *start(before), of_caterpillar(caterpillar)) == of_flow(flow)
    compare_chain_shift(lean, before, flow)
