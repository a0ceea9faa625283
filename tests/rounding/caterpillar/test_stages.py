"""Lemma 17, each line of SEPARATE, both rounds of Lemma 26 and each case of Lemma 28."""

from fractions import Fraction

import pytest

from capcenter.model.invariant import thorough
from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.caterpillar import journal
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.stages.hamiltonian import hamiltonian_path
from capcenter.rounding.caterpillar.stages.lemma_17 import (
    Cluster,
    build_caterpillar,
    find_clusters,
    hamiltonian_order,
)
from capcenter.rounding.caterpillar.stages.lemma_26 import drop_weakest, make_safe
from capcenter.rounding.caterpillar.stages.rounding_flow import rounding_flow
from capcenter.rounding.caterpillar.stages.separate import separate
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from tests.rounding.caterpillar.building import drawn, on_a_path, paths_of, written
from tests.rounding.caterpillar.failures import NON_SEPARABLE, TWO_ROUNDS


def path_graph(capacity):
    return on_a_path(capacity, [0] * len(capacity)).graph


def test_lemma_15_goes_out_by_even_depths_and_back_by_odd_ones():
    assert hamiltonian_path(path_graph([1] * 6)) == [0, 2, 4, 5, 3, 1]
    assert hamiltonian_path(ThresholdGraph.from_edges([], [1])) == [0]


def test_a_hub_may_lie_in_an_earlier_cluster():
    assert find_clusters(path_graph([9, 1, 5, 2, 1, 1])) == [
        Cluster(seed=0, hub=0, members=(0, 1, 2)),
        Cluster(seed=3, hub=2, members=(3, 4, 5)),
    ]


def test_hubs_are_neighbours_within_7_hops():
    graph = path_graph([1] * 16)
    assert hamiltonian_order(graph, [0, 7, 8, 15]) == [0, 8, 15, 7]


@thorough()
def test_lemma_17_fills_the_hubs_and_leaves_one_fractional_vertex_in_a_cluster():
    y = ["1/2", "3/4", "3/4", "1/2", "1/4", "1/4"]
    after, caterpillar = build_caterpillar(on_a_path([9, 1, 2, 8, 3, 1], y))
    assert list(map(str, after.y)) == ["1", "0", "1/2", "1", "1/2", "0"]
    assert caterpillar == Caterpillar((0, 3), (None, 2, 4, None), 21)


def test_the_spine_may_be_put_in_another_order():
    start = on_a_path([2, 1, 1, 2], [1, 0, 0, 1])
    assert build_caterpillar(start, lambda graph, hubs: hubs[::-1])[1].spine == (3, 0)


@pytest.mark.parametrize(
    ("text", "gamma", "weakest"),
    [
        ("- | 3:3@1/2 2 1 3 1 3:3@1/2 | -", [2, 3, 5], [3, 5]),
        ("- | 3:3@1/2 2 3:2@1/2 | -", [], []),  # the leaf must be strictly larger
        ("- | 0 3:3@1/2 3:3@1/2 0 | -", [], []),  # and there must be one on each side
        ("2@1/2 | 2:2@1/2 3 4:4@1/2 | 4@1/2", [], []),  # capacities of leaves do not add up
        ("4@1/2 | 4:4@1/2 3 2:2@1/2 | 2@1/2", [], []),
        ("1@1/2 | 0 | 1@1/2", [1], [1]),
    ],
)
def test_gamma(text, gamma, weakest):
    assert (danger.gamma(*drawn(text)), danger.weakest(*drawn(text))) == (gamma, weakest)


@pytest.mark.parametrize(
    ("text", "lines", "pieces"),
    [
        (NON_SEPARABLE, [], [NON_SEPARABLE]),
        (
            "- | 3:3@1/2 3:3@1/2 1 3:3@1/4 3:3@3/4 | -",
            [5],
            ["- | 3:3@1/2 3:3@1/2 1 | -", "- | 3:3@1/4 3:3@3/4 | -"],
        ),
        ("3@1/2 | 1:1@3/4 3:3@3/4 | -", [20], ["- | 3 | -"]),
        ("3@1/2 | 1 | 3@1/2", [20], []),
        ("- | 3:3@1/2 1:1@3/4 3:3@3/4 | -", [29], ["- | 3:3@1/2 1:1@1/2 | -", "- | 3 | -"]),
        ("3@1/2 | 3:3@1/2 1:1@1/4 | 3@3/4", [29], ["3@1/2 | 3:3@1/2 1 | -"]),
        ("- | 3:3@1/2 1 3:3@1/2 | -", [31], ["- | 3:3@1/2 | 1@1/2", "- | 3 | -"]),
        # The flow passes a small leaf, fills the first large one and stops in the second.
        (
            "- | 3:3@1/2 1 3:1@1/4 3:3@3/4 3:3@1/4 3:3@1/4 | -",
            [31],
            ["- | 3:3@1/2 | 1@1/2", "- | 3:1@1/4 3 3:3@1/2 3:3@1/4 | -"],
        ),
        # A witness for its left side only.
        (
            "- | 3:3@1/2 1:1@1/4 3:3@3/4 3:1@1/2 | -",
            [31],
            ["- | 3 | -", "1@3/4 | 3:3@3/4 3:1@1/2 | -"],
        ),
        (
            "- | 3:3@1/2 1 3:3@1/2 3:3@1/2 2 3:3@1/2 | -",
            [31, 31],
            ["- | 3:3@1/2 | 1@1/2", "- | 3 3:3@1/2 | 2@1/2", "- | 3 | -"],
        ),
    ],
)
@thorough()
def test_separate(text, lines, pieces):
    with journal.recording() as entries:
        after, found = separate(*drawn(text))
    assert [written(after, piece) for piece in found] == pieces
    assert [entry.action.split("(line ")[1] for entry in entries] == [f"{n})." for n in lines]


@pytest.mark.parametrize(
    ("text", "delta", "safe"),
    [
        ("- | 3:3@1/2 3:3@1/2 | -", 1, "- | 3:3@1/2 3:3@1/2 | -"),
        (NON_SEPARABLE, 2, "- | 3 3:1@1/2 3:1@1/2 3 | -"),
        (TWO_ROUNDS, 4, "- | 4:1@1/2 4:1@7/8 4:2@5/8 | -"),
    ],
)
@thorough()
def test_lemma_26(text, delta, safe):
    assignment, caterpillar = drawn(text)
    after, (piece,) = make_safe(assignment, [caterpillar])
    assert (written(after, piece), piece.delta) == (safe, delta)


@pytest.mark.parametrize(
    ("text", "left"),
    [
        ("3@3/4 | 1 3:1@1/2 | 3@3/4", "1@1/2 | 3:1@1/2 | -"),
        ("3@3/4 | 3:1@1/2 1 | 3@3/4", "- | 3 | -"),
    ],
)
@thorough()
def test_a_round_of_lemma_26_can_drop_either_end_of_the_spine(text, left):
    assert written(*drop_weakest(*drawn(text))) == left


# The leaves are numbered after the spine. A source or a sink is what the excess α − 1 becomes.
LEMMA_28 = {
    "no leaves": ("- | 1 | -", []),
    "α = 1": ("- | 3:1@1/4 3:3@1/4 3:2@1/2 | -", [("1/2", 5, 2, 1, 4), ("1/4", 3, 0, 1, 4)]),
    "i₀ < i, a source": (
        "- | 3:3@3/4 3:1@1/2 3:2@3/4 | -",
        [("1/4", 4, 1, 0, 3), ("1/4", 4, 1, 2, 5)],
    ),
    "i₀ < i, a sink": (
        "- | 3:3@3/4 3:2@1/2 3:1@3/4 | -",
        [("1/2", 5, 2, 1, 4), ("1/4", 5, 2, 1, 0, 3)],
    ),
    "i₀ = i, a source": (
        "- | 3:1@3/4 3:3@1/2 3:2@3/4 | -",
        [("1/2", 3, 0, 1, 4), ("1/4", 3, 0, 1, 2, 5)],
    ),
    "i₀ = i, a sink": (
        "- | 3:2@3/4 3:3@1/2 3:1@3/4 | -",
        [("1/2", 5, 2, 1, 4), ("1/4", 5, 2, 1, 0, 3)],
    ),
    "i₀ = i, two leaves share a path of the excess": (
        "- | 3:1@1/4 3:1@1/2 3:3@3/4 3:2@1/2 | -",
        [("1/4", 4, 0, 1, 2, 3, 7), ("1/4", 5, 1, 2, 3, 7), ("1/4", 5, 1, 2, 6)],
    ),
    "i₀ = i, the excess has the second greatest capacity": (
        "- | 4:1@1/4 4:3@1/2 4:4@3/4 4:2@1/2 | -",
        [("1/4", 7, 3, 2, 6), ("1/4", 7, 3, 2, 1, 5), ("1/4", 4, 0, 1, 5)],
    ),
    "i₀ < i on a tie": (
        "- | 3:1@3/4 3:1@1/2 3:2@3/4 | -",
        [("1/4", 4, 1, 0, 3), ("1/4", 4, 1, 2, 5)],
    ),
}


@pytest.mark.parametrize("case", LEMMA_28)
def test_lemma_28(case):
    text, paths = LEMMA_28[case]
    assert paths_of(rounding_flow(*drawn(text))) == sorted(paths)


def test_filling_leaves_stops_when_the_amount_is_spent():
    start = drawn("- | 1 3:3@1/2 3:3@1/4 3:3@1/4 | -")
    flow = danger.fill_leaves(*start, 1, [2, 3, 4], Fraction(3, 4))
    assert paths_of(flow) == [("1/2", 0, 1, 4), ("1/4", 0, 1, 2, 5)]
