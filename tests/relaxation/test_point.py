from fractions import Fraction
from math import ceil, inf

import networkx as nx
import numpy as np
import pytest
from scipy.optimize import linprog

from capcenter import Instance
from capcenter.relaxation import point
from capcenter.relaxation.bound import Bound
from capcenter.relaxation.exact_lp import ExactBasis
from capcenter.relaxation.lp import Relaxation
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import Thresholds


def drawn(seed, n=14):
    random = np.random.default_rng(seed)
    capacity, copies = random.integers(1, 7, n).tolist(), random.integers(1, 3, n).tolist()
    return Instance.from_points(random.integers(0, 12, (n, 2)), capacity, copies=copies)


def centers_by_textbook_lp(instance, radius):
    """LP2 with its x variables, rounded up in each component."""
    near = nx.Graph(
        (u, v) for u in instance.sites for v in instance.sites if instance.distance(v, u) <= radius
    )
    total = 0
    for part in map(sorted, nx.connected_components(near)):
        n = len(part)
        by_site, by_client = np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))
        capacity = np.diag([instance.capacity[u] for u in part])
        limits = [instance.copies[u] for u in part]
        limits += [near.has_edge(u, v) for u in part for v in part]
        solved = linprog(
            [1] * n + [0] * n * n,
            np.block([[-capacity, by_site], [-by_site.T, np.eye(n * n)]]),
            np.zeros(n + n * n),
            np.hstack([np.zeros((n, n)), by_client]),
            np.ones(n),
            [(0, int(most)) for most in limits],
        )
        total += ceil(solved.fun - 1e-7) if solved.success else inf
    return total


def assert_satisfies_lp2(relaxed, k):
    graph, y, x = relaxed.graph, relaxed.point.y, relaxed.point.x
    assert sum(y) <= k
    assert all(sum(y[u] for u in part) % 1 == 0 for part in graph.components())
    for u in graph.vertices:
        assert isinstance(y[u], Fraction)
        assert 0 <= y[u] <= graph.copies[u]
        assert all(0 < share <= y[u] and v in graph.within(u, 1) for v, share in x[u].items())
        assert sum(x[u].values()) <= graph.capacity[u] * y[u]
    assert all(sum(shares.get(v, 0) for shares in x) == 1 for v in graph.clients)


@pytest.mark.parametrize("guesses", [True, False], ids=["short fractions", "exact basis"])
@pytest.mark.parametrize("seed", range(12))
def test_the_point_is_exact_and_at_the_least_radius(seed, guesses, monkeypatch):
    if not guesses:
        monkeypatch.setattr(point, "_guesses", lambda relaxation: iter(()))
    instance, k = drawn(seed), 4
    relaxed = point.relax(instance, k)
    assert_satisfies_lp2(relaxed, k)
    assert centers_by_textbook_lp(instance, np.nextafter(relaxed.radius, 0)) > k


@pytest.mark.parametrize("seed", range(12))
def test_exact_pivots_reach_the_verdict_from_a_bad_basis(seed):
    instance = drawn(seed, n=9)
    needed = centers_by_textbook_lp(instance, 5)
    for k in (needed - 1, needed):
        problem = Problem.of(instance, k)
        relaxation = Relaxation(Thresholds(problem).at(5))
        at_upper = np.arange(9) % 2 == 0  # neither feasible nor dual feasible
        basis = ExactBasis([], problem.copies, ~at_upper, at_upper, np.zeros(0, bool))
        outcome = point.solve_exactly(relaxation, basis)
        if k < needed:
            assert isinstance(outcome, Bound)
            assert outcome.check(instance, k).value > 5
        else:
            assert sum(outcome) <= k
            assert not point._serve(relaxation, outcome)[0].starved


def test_theorem_5_takes_the_least_total_of_each_component():
    """With exactly k in each component, neither isolated vertex could take k = 2."""
    relaxed = point.relax(Instance.from_graph(nx.empty_graph(2), 1), 2)
    assert (relaxed.radius, relaxed.point.y) == (0, (1, 1))


def test_an_infeasible_instance_has_no_point():
    assert point.relax(Instance.from_graph(nx.empty_graph(3), 5), 2) is None
    assert point.relax(Instance.from_points([(0, 0), (1, 1)], 0), 2) is None
