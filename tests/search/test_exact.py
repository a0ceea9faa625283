"""Sizes at which the relaxation leaves a gap, against the MIP oracle."""

import networkx as nx
import numpy as np
import pytest

from capcenter import Instance, solve, verify
from capcenter.relaxation.bound import Bound, Leaf, Split
from capcenter.relaxation.point import relax
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import Thresholds
from capcenter.search.bottleneck import least_radius
from capcenter.search.branching import Branching
from capcenter.testing import optimum


def branch(instance, k, radius):
    problem = Problem.of(instance, k)
    steps = Branching(Thresholds(problem).at(radius), [], []).steps
    try:
        while True:
            next(steps)
    except StopIteration as end:
        return problem, end.value


def drawn(seed):
    random = np.random.default_rng(seed)
    distances = random.integers(1, 60, (24, 16))
    return Instance.from_matrix(distances, random.integers(3, 9, 16).tolist(), soft=seed % 2 == 0)


@pytest.mark.parametrize("seed", range(6))
def test_branching_alone_refutes_below_the_optimum_and_solves_at_it(seed):
    instance, k = drawn(seed), 4
    best = optimum(instance, k)
    _, proof = branch(instance, k, best - 1)
    assert isinstance(proof, Leaf | Split)
    assert Bound(best, proof).check(instance, k).checked
    problem, centers = branch(instance, k, best)
    assert len(centers) <= k
    assert least_radius(problem, centers, best).radius == best
    assert solve(instance, k).radius == best


def test_a_gap_is_closed_by_splits():
    """A 6 × 6 grid needs 10 vertices to dominate it, and the relaxation needs fewer than 9."""
    instance = Instance.from_graph(nx.grid_2d_graph(6, 6), 5)
    assert relax(instance, 9).radius == 1
    result = solve(instance, 9)
    assert (result.status, result.radius) == ("optimal", 2)
    assert "at_most" in result.certificate["tree"]
    verify(instance, result)
