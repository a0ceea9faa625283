"""Theorem 8: with equal capacities, the method succeeds whenever LP1 is feasible."""

from dataclasses import replace
from fractions import Fraction
from math import ceil

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy.optimize import linprog

from capcenter.rounding.registry import ROUNDINGS
from capcenter.rounding.rounded import Witness
from capcenter.testing._necklace import Bead, necklace
from properties import thin
from tests.rounding.checks import check_witness, longest_trip
from tests.rounding.planting import drawn, equal_capacities, planted

attempt = ROUNDINGS["uniform"].attempt
hard_and_soft = pytest.mark.parametrize(("limits", "bound"), [("hard", 6), ("soft", 5)])


def least_k_of_lp1(graph):
    """From LP1 as printed, with its x variables, on a connected graph."""
    n = len(graph.vertices)
    pairs = np.array([(u, v) for u in graph.vertices for v in graph.within(u, 1)])
    center, client = np.eye(n)[pairs[:, 0]], np.eye(n)[pairs[:, 1]]
    solved = linprog(
        [1] * n + [0] * len(pairs),
        A_ub=np.block([[-center, np.eye(len(pairs))], [-np.diag(graph.capacity), center.T]]),
        b_ub=np.zeros(len(pairs) + n),
        A_eq=np.hstack([np.zeros((n, n)), client.T]),
        b_eq=np.ones(n),
        bounds=[(0, limit) for limit in graph.copies] + [(0, None)] * len(pairs),
    )
    assert solved.success
    return ceil(round(solved.fun, 6))


@hard_and_soft
@given(data=st.data())
def test_the_method_succeeds_at_the_least_k_of_lp1(limits, bound, data):
    graph = data.draw(drawn(equal_capacities, limits, most=40))
    graph = replace(graph, capacity=(max(1, graph.capacity[0]),) * len(graph.capacity))
    k = sum(least_k_of_lp1(graph.induced(part)) for part in graph.components())
    assert longest_trip(graph, attempt(graph, k), k) <= bound


@given(drawn(planted, "hard"))
def test_the_method_succeeds_on_a_planted_exact_point(case):
    graph, point = case
    graph = replace(graph, capacity=(max(graph.capacity),) * len(graph.capacity))
    k = int(sum(point.y))
    assert longest_trip(graph, attempt(graph, k), k) <= 6


@hard_and_soft
@given(data=st.data())
def test_every_k_gets_a_solution_or_a_witness_that_the_checker_accepts(limits, bound, data):
    graph = data.draw(drawn(equal_capacities, limits, most=40))
    outcomes = {k: attempt(graph, k) for k in range(1, len(graph.vertices) + 1)}
    refuted = [k for k, outcome in outcomes.items() if isinstance(outcome, Witness)]
    assert refuted == list(outcomes)[: len(refuted)]
    for k in refuted[:1] + refuted[-1:]:
        check_witness(graph, outcomes[k], k)
    for k in list(outcomes)[len(refuted) :][:1]:
        assert longest_trip(graph, outcomes[k], k) <= bound


@given(st.integers(3, 8), st.lists(st.integers(0, 7), min_size=8, max_size=20), st.integers(0, 99))
@example(4, [0, 1, 2, 0, 0, 3, 3, 1], 75)  # the monarchs need their maximum flow here
def test_the_method_succeeds_on_a_tight_necklace(capacity, overflows, shuffle):
    """The beads are full, so that k leaves room for few clients more."""
    beads = [Bead(capacity, capacity, Fraction(n, capacity) % 1) for n in overflows]
    graph = thin.with_equal_capacities(necklace([(each, 1) for each in beads], shuffle), 1)
    k = least_k_of_lp1(graph)
    outcome = attempt(graph, k)
    assert not isinstance(outcome, Witness)
    assert longest_trip(graph, outcome, k) <= 6
