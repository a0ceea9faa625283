"""`solve` runs the rare steps of Section 2, and its result is held to the integer program.

On a random instance the relaxation's point is nearly whole. On a tight necklace it has no choice
but the planted fractions, so these reach what the small instances do not.
"""

import re
from collections import Counter
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from capcenter import Instance, solve
from capcenter.rounding.caterpillar import journal
from capcenter.testing import optimum
from capcenter.testing._necklace import Bead, necklace
from properties.answers import assert_rounded
from properties.caterpillar import model
from properties.kinds import share


def bead(hub, leaf=0, clients=0):
    """The leaf must open just far enough for the clients that the hub has no room for."""
    return Bead(hub, leaf, Fraction(clients, leaf or 1))


@st.composite
def separable_spines(draw):
    """A weak hub between two larger leaves, of which each lacks what the other has."""
    large = draw(st.integers(4, 6))
    clients, weak = draw(st.integers(1, large - 1)), draw(st.integers(3, large - 1))
    between = [bead(weak)] * draw(st.integers(1, 3))
    return [bead(large + 1, large, clients), *between, bead(large + 1, large, large - clients)]


@st.composite
def spines_for_two_rounds(draw):
    """The large leaves lack over 1/2 on each side of the weakest hub, which cannot fill them all.

    A nearly full small leaf on each side keeps that hub from being a witness.
    """
    small = draw(st.integers(4, 5))
    large, lacking = 2 * small, draw(st.integers(small + 1, 2 * small - 3))
    guard = bead(small + 1, small, small - 1)
    return [
        bead(large + 1, large, large - lacking),
        guard,
        bead(small, small, (lacking + 2) % small),
        guard,
        bead(large + 1, large, large - lacking + 1),
        bead(small + draw(st.integers(1, 2))),
        bead(large + 1, large, large - 1),
    ]


def folded(spine):
    """The row that Lemma 15, out by every other bead and back by the rest, makes this spine of."""
    return [spine[-(place + 1) // 2 if place % 2 else place // 2] for place in range(len(spine))]


def reached_by_solving(spine):
    """Hold the result to the optimum, and count what the rounding did on the way."""
    planted = necklace([(each, 1) for each in folded(spine)])
    graph, k = planted.graph, planted.k
    instance = Instance.from_graph(graph, capacity=planted.capacity)
    with journal.recording() as steps:
        result = solve(instance, k, method="caterpillar")
    assert_rounded(instance, result, optimum(instance, k))
    assert result.lower_bound == 1
    assert steps

    safe = [step for step in steps if step.statement == "Lemma 26"][-1]
    links = [model.longest_link(safe.assignment.graph, each) for each in safe.caterpillars]
    assert result.radius <= safe.assignment.delta + max(links, default=0)

    reached = Counter(re.findall(r"Round \d", " ".join(step.action for step in steps)))
    reached["fractions"] = sum(0 < y < 1 for y in steps[0].assignment.y)
    reached["leaves"] = max(sum(len(c.leaf_at) for c in step.caterpillars) for step in steps)
    reached["splits"] = sum(step.statement == "Algorithm 1" for step in steps)
    return reached


@share(1 / 10)
@given(separable_spines())
def test_solve_splits_a_caterpillar_and_keeps_its_claims(spine):
    reached = reached_by_solving(spine)
    assert reached["fractions"] == reached["leaves"] == 2
    assert reached["splits"]


@share(1 / 20)
@given(spines_for_two_rounds())
def test_solve_takes_both_rounds_of_lemma_26_and_keeps_its_claims(spine):
    reached = reached_by_solving(spine)
    assert reached["Round 1"] == reached["Round 2"] == 1
