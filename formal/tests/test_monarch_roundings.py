"""Lemmas 30 and 31 and the soft and tree roundings give in Python what they give in Lean."""

from collections import Counter
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter.model import bitset
from capcenter.model.errors import InvariantError
from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding import soft, tree
from capcenter.rounding.assign import assign_within
from capcenter.rounding.components import restrict
from capcenter.rounding.monarchs import choose_monarchs, tree_edge
from capcenter.rounding.transfer import Transfer
from capcenter.rounding.twins import make_twins, usable_capacity
from formal.tests.driver import neighbours, plain
from tests.rounding.planting import drawn, planted, planted_spider, sparse_edges


def points(limits, separate=False):
    """Planted points, each cut down to its largest component that has a client."""

    def largest(case):
        graph, point = case
        served = [part for part in graph.components() if not graph.clients.isdisjoint(part)]
        return restrict(graph, point, max(served, key=len))

    builders = (planted, planted_spider)
    return st.one_of(drawn(each, limits, separate=separate) for each in builders).map(largest)


def twinned(case):
    twins = make_twins(*case)
    return twins.graph, twins.point


HARD = {
    "plain": points("hard"),
    "twins": points("copies").map(twinned),
    "separate": points("hard", separate=True),
}


def wish(graph, rounded):
    """Python's maximum flow, which is Lemma 30's free choice."""
    return [rounded.served_by.get(v, v) for v in graph.vertices]


def returns_of(module, name):
    """Record what a function returns while it runs as usual."""
    function, returned = getattr(module, name), []

    def recording(*arguments):
        returned.append(function(*arguments))
        return returned[-1]

    return mock.patch.object(module, name, recording), returned


def by_center(deliveries):
    received = {}
    for center, parcels in deliveries:
        received.setdefault(center, []).extend(parcels)
    return {center: parcels for center, parcels in received.items() if parcels}


def assert_same_transfer(answer, transfer):
    opened, deliveries = answer
    assert Counter(opened) == Counter(transfer.opened)
    assert by_center(deliveries) == by_center(plain(transfer.received))


def assert_same_rounded(answer, graph, rounded):
    centers, serve = answer
    assert Counter(centers) == Counter(rounded.opened)
    assert serve == wish(graph, rounded)


def item(each):
    return plain((each.site, each.y, each.load, each.receiver))


def compare_tree(lean, graph, point):
    splitting, splits = returns_of(tree, "split_cluster")
    deciding, decisions = returns_of(tree, "decide")
    building, transfers = returns_of(tree, "build_transfer")
    with splitting, deciding, building:
        rounded = tree.round_connected(graph, point)
    instance = (len(point.y), neighbours(graph), graph.capacity, point.y, point.x)
    answer = lean("tree", *instance, tree_edge(graph), sorted(graph.clients), wish(graph, rounded))
    assert answer[0] == [[item(unit), [*map(item, items)]] for unit, items in splits]
    assert answer[1] == [
        [
            [*map(item, each.opens)],
            plain(each.stays),
            [*map(item, each.rivals)],
            [item(each.deferred)] if each.deferred else [],
        ]
        for each in decisions
    ]
    assert_same_transfer(answer[2], *transfers)
    assert_same_rounded(answer[3], graph, rounded)


def compare_soft(lean, graph, point):
    gathering, gathered = returns_of(soft, "gather")
    with (
        gathering,
        mock.patch.object(Transfer, "assign", autospec=True, side_effect=Transfer.assign) as assign,
    ):
        rounded = soft.round_connected(graph, point)
    capacity = [usable_capacity(graph, v) for v in graph.vertices]
    instance = (len(point.y), neighbours(graph), capacity, point.y, point.x)
    held, roomiest, transfer, answer = lean("soft", *instance, wish(graph, rounded))
    assert sorted(held) == plain(*gathered)
    assert dict(enumerate(roomiest)) == soft.roomiest(graph, graph.vertices)
    opened, deliveries = transfer
    python = assign.call_args.args[0]
    assert Counter(opened) == Counter(python.opened)
    # The monarchs that share a center deliver in another order.
    assert {c: sorted(parcels) for c, parcels in by_center(deliveries).items()} == {
        c: sorted(parcels) for c, parcels in by_center(plain(python.received)).items()
    }
    assert_same_rounded(answer, graph, rounded)


def forest(pick):
    size = pick(1, 25)
    return ThresholdGraph.from_edges(sparse_edges(pick, size), [pick(0, 4) for _ in range(size)])


@given(graph=drawn(forest))
def test_hops(lean, graph):
    size = len(graph.adjacency)
    assert lean("hops", size, neighbours(graph)) == [
        [graph.distance(u, v) if graph.ball(u, size) >> v & 1 else size for v in graph.vertices]
        for u in graph.vertices
    ]


@given(graph=drawn(forest), hops=st.integers(1, 3), data=st.data())
def test_lemma_30(lean, graph, hops, data):
    """Both find an assignment or neither does, and Python's is one that Lean returns."""
    size = len(graph.adjacency)
    graph = ThresholdGraph(graph.adjacency, graph.capacity, (None,) * size, graph.clients)
    opened = dict(enumerate(data.draw(st.lists(st.integers(0, 2), min_size=size, max_size=size))))
    reach = [graph.within(u, hops) for u in graph.vertices]
    room = [opened[u] * graph.capacity[u] for u in graph.vertices]
    found = lean("lemma_30", size, reach, room, graph.vertices, [0] * size)
    if not found:
        with pytest.raises(InvariantError, match="a fractional assignment"):
            assign_within(graph, opened, hops)
    else:
        chosen = wish(graph, assign_within(graph, opened, hops))
        assert lean("lemma_30", size, reach, room, graph.vertices, chosen) == [chosen]


@given(case=st.one_of(*HARD.values()), data=st.data())
def test_lemma_31(lean, case, data):
    graph, _ = case
    clients = sorted(graph.clients)
    root = data.draw(st.sampled_from(clients))
    monarchy = choose_monarchs(graph, root)
    monarchs, parents, owner = lean(
        "lemma_31", len(graph.adjacency), neighbours(graph), tree_edge(graph), clients, root
    )
    assert monarchs == monarchy.bottom_up
    assert dict(zip(monarchs, parents, strict=True)) == {root: root, **monarchy.parent}
    assert dict(enumerate(owner)) == {
        v: monarch for monarch, cluster in monarchy.cluster.items() for v in bitset.members(cluster)
    }


@pytest.mark.parametrize("kind", HARD)
@given(data=st.data())
def test_tree_rounding(lean, kind, data):
    compare_tree(lean, *data.draw(HARD[kind]))


@given(case=points("soft"))
def test_soft_rounding(lean, case):
    compare_soft(lean, *case)
