"""The steps that the rounding reports, on the example that ships with the project."""

import json
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from capcenter import round_lp_point
from capcenter.model.invariant import thorough
from capcenter.rounding.caterpillar import journal
from capcenter.rounding.caterpillar.conditions.feasibility import CONSTRAINT
from capcenter.rounding.caterpillar.interface.steps import Check, Structure
from capcenter.rounding.caterpillar.interface.tracing import trace_connected
from capcenter.rounding.caterpillar.stages.separate import separate
from capcenter.testing._layout import plant_hubs
from tests.rounding.caterpillar.building import drawn, graph_and_point, outline

EXAMPLE = Path(__file__).parents[3] / "examples" / "caterpillar.json"


def round_example():
    data = json.loads(EXAMPLE.read_text())
    graph = nx.empty_graph(len(data["y"]))
    graph.add_edges_from(data["edges"])
    y, x = dict(enumerate(data["y"])), {(u, v): share for u, v, share in data["x"]}
    return round_lp_point(graph, y, x, capacity=data["capacity"], k=data["k"])


def test_the_example_goes_through_every_stage():
    assert [(step.statement, step.radius, step.action) for step in round_example().steps] == [
        ("Theorem 2", 1, "Start from a feasible point of LP1."),
        ("Lemma 17", 1, "Open a hub in each cluster by shifting from nearby."),
        ("Lemma 14", 2, "Group-shift each cluster to at most one fractional vertex."),
        ("Lemma 17", 2, "Line the hubs up as a spine, with the fractional vertices as its leaves."),
        (
            "Algorithm 1",
            10,
            "Chain-shift from a witness until one side is whole, cut there, "
            "and make the witness an end leaf (line 31).",
        ),
        ("Lemma 25", 10, "No caterpillar is separable any more."),
        ("Lemma 26", 10, "Round 1: pour a weakest vertex of Γ into larger leaves, and drop it."),
        ("Lemma 26", 10, "Every caterpillar is safe."),
        ("Lemma 28", 22, "Chain-shift along a rounding flow, which fills or empties every leaf."),
        ("Lemma 28", 22, "Chain-shift along a rounding flow, which fills or empties every leaf."),
        ("Theorem 29", 22, "Every y is 0 or 1."),
        ("Lemma 30", round_example().radius, "Give each client to one center, by a maximum flow."),
    ]


def test_a_step_lists_what_moved():
    step = round_example().steps[6]
    assert [(move.statement, move.amount, move.route) for move in step.moves] == [
        ("Definition 19", Fraction(1, 10), (3, 0, 8)),
        ("Definition 19", Fraction(1, 10), (3, 6, 13)),
        ("Definition 11", Fraction(1, 5), (11, 3)),
    ]


def test_a_step_shows_the_caterpillars_that_it_leaves():
    whole = Structure(
        (1, 0, 3, 6, 7, 4, 5, 2), (None, 9, 8, 11, 13, 14, None, 12, 10, None), 21, (3, 7, 4)
    )
    left = Structure((1, 0, 3, 6, 7), (None, 9, 8, 11, 13, 14, None), 21, (3,))
    safe = Structure((1, 0, 6, 7), (None, 9, 11, None, 14, None), 42, ())
    right = Structure((5, 2), (4, 12, 10, None), 21, ())
    assert [step.caterpillars for step in round_example().steps] == [
        *[()] * 3,
        (whole,),
        *[(left, right)] * 2,
        *[(safe, right)] * 2,
        (right,),
        *[()] * 3,
    ]


@pytest.mark.parametrize("is_thorough", [False, True])
def test_a_step_lists_the_statements_that_it_checked(is_thorough):
    steps = (thorough()(round_example) if is_thorough else round_example)().steps
    shift, chain = "Definition 11, Lemma 12", "Definition 18, Definition 19, Lemma 20"
    flow = "Definition 16, Lemma 28, Definition 18, Definition 27, Definition 19, Lemma 20"
    flow += ", Theorem 29"
    assert [", ".join(dict.fromkeys(c.statement for c in step.checks)) for step in steps] == [
        "Theorem 2",
        f"Lemma 17, {shift}",
        f"{shift}, Lemma 14",
        "Lemma 15, Lemma 17, Definition 16",
        f"Definition 16, Lemma 25, Lemma 23, Definition 22, {chain}",
        "Lemma 25, Algorithm 1, Definition 16",
        f"Lemma 26, Lemma 24, Lemma 23, Definition 22, {chain}, {shift}, Lemma 14, Definition 16",
        "Lemma 26, Definition 16",
        flow,
        flow,
        "Theorem 29",
        "Lemma 30",
    ]


def test_each_stage_ends_with_all_seven_constraints():
    steps = round_example().steps
    for step in (steps[number] for number in (0, 3, 5, 7, 10, 11)):
        assert {Check(step.statement, text) for text in CONSTRAINT.values()} <= set(step.checks)


@pytest.mark.parametrize(
    ("text", "ending"),
    [
        (
            "3@1/2 | 3:3@1/2 1 3:3@1/2 | 3@1/2",
            "Cut the spine at a witness, where both sides are already whole (line 5).",
        ),
        ("3@1/2 | 1 | 3@1/2", " and group-shift the rest (line 20)."),
        ("3@1/2 | 3 1:1@3/4 | 3@3/4", " and refill the witness from its leaf (line 29)."),
    ],
)
def test_separate_says_which_line_it_took(text, ending):
    with journal.recording() as entries:
        separate(*drawn(text))
    assert entries[0].action.endswith(ending)


def test_a_split_to_the_left_is_shown_the_right_way_round():
    hubs = outline("- | 5:5@1/2 3:3@1/4 5:5@3/4 5:3@1/2 | -")
    graph, point = graph_and_point(plant_hubs(hubs, [(0, 1), (1, 2), (2, 3)], 3))
    steps = trace_connected(graph, point, graph.vertices, lambda _, hubs: sorted(hubs)).steps
    assert [each.spine for each in steps[3].caterpillars] == [(0, 1, 2, 3)]
    assert [each.spine for each in steps[4].caterpillars] == [(0,), (2, 3)]


def test_nothing_is_noted_after_a_recording_ends():
    with journal.recording() as entries:
        pass
    separate(*drawn("3@1/2 | 1 | 3@1/2"))
    assert entries == []
