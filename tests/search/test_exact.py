"""Sizes at which the relaxation leaves a gap, against the MIP oracle."""

import networkx as nx
import numpy as np
import pytest

from capcenter import Instance, solve, verify
from capcenter.relaxation import rows
from capcenter.relaxation.bound import Bound, Leaf, Split
from capcenter.relaxation.highs import NumericalTrouble, Program
from capcenter.relaxation.point import relax
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import Thresholds
from capcenter.search.assignment.bottleneck import least_radius
from capcenter.search.exact import branching
from capcenter.search.exact.branching import Branching, ProofTooLarge
from capcenter.search.exact.splitting import Splitter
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


def splits_of(node):
    return [node, *splits_of(node.at_most), *splits_of(node.more)] if type(node) is Split else []


def test_dear_sites_are_shut_by_a_split_whose_other_side_is_refuted_at_once(monkeypatch):
    offered, dear_sites = [], Splitter.dear_sites
    monkeypatch.setattr(
        Splitter, "dear_sites", lambda self: offered.append(dear_sites(self)) or offered[-1]
    )
    instance = Instance.from_points(np.random.default_rng(3).integers(0, 999, (200, 2)), 23)
    best = solve(instance, 10).radius
    _, proof = branch(instance, 10, np.nextafter(best, 0))
    shut = {tuple(np.flatnonzero(choice.sites)) for choice in offered if choice}
    made = [split for split in splits_of(proof) if split.most == 0 and tuple(split.sites) in shut]
    assert made
    assert all(isinstance(split.more, Leaf) for split in made)
    assert Bound(best, proof).check(instance, 10).checked


@pytest.mark.parametrize(
    "cap", [("MAX_DEPTH", 0), ("PARAMS", branching.BranchingParams(most_numbers=-1))]
)
def test_a_proof_that_grows_too_large_is_given_up_and_nothing_is_claimed(monkeypatch, cap):
    monkeypatch.setattr(branching, *cap)
    instance = Instance.from_graph(nx.grid_2d_graph(6, 6), 5)
    with pytest.raises(ProofTooLarge):
        branch(instance, 9, 1)
    result = solve(instance, 9, time_limit=1)
    assert result.status == "feasible"
    assert result.lower_bound <= 1


@pytest.mark.parametrize("seed", range(3))
def test_a_pool_that_keeps_forgetting_its_rows_changes_no_answer(monkeypatch, seed):
    instance, grid = drawn(seed), Instance.from_graph(nx.grid_2d_graph(5, 4 + seed), 4)
    best, relaxed = optimum(instance, 4), relax(grid, 8).radius
    monkeypatch.setattr(rows, "_MOST_ENTRIES", 0)
    assert Bound(best, branch(instance, 4, best - 1)[1]).check(instance, 4).checked
    assert relax(grid, 8).radius == relaxed


@pytest.mark.parametrize("y", [[0, 0, 0, 0, 0], [1, 1, 0, 1, 0], [0, 2, 0, 0, 0]])
def test_a_whole_opening_counts_only_within_k_and_the_copies(monkeypatch, y):
    monkeypatch.setattr(Program, "opening", lambda _: np.array(y, dtype=float))
    with pytest.raises(NumericalTrouble, match="limits on centers"):
        branch(Instance.from_graph(nx.path_graph(5), 3), 2, 1)


@pytest.mark.parametrize("count", [0, 1, 40])
def test_the_values_of_many_sets_are_those_of_each(count, monkeypatch):
    reach = Thresholds(Problem.of(drawn(0), 4)).at(30)
    monkeypatch.setattr("capcenter.relaxation.reach.TABLE_CELLS", 100)
    sets = np.random.default_rng(0).integers(1, 2**24, count).tolist()
    assert reach.values_of_many(sets).T.tolist() == [reach.values(each).tolist() for each in sets]
