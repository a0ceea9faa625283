from math import inf

import numpy as np
import pytest

from capcenter import Instance
from capcenter.proof.verify import check_solution
from capcenter.relaxation.problem import Problem
from capcenter.search.first import first_solution
from capcenter.search.packing import packing_bound


@pytest.mark.parametrize("seed", range(60))
def test_it_is_valid_with_the_fewest_centers_that_hold_everyone(seed):
    random = np.random.default_rng(seed)
    n, m = random.integers(300, 1500), random.integers(20, 200)
    capacity = random.integers(0, [30, 200, 900][seed % 3], m) if seed % 4 else np.full(m, 77)
    capacity[0] = max(capacity[0], 1)
    copies = [None, *random.integers(0, 4, m - 1).tolist()]
    instance = Instance.from_points(
        random.normal(size=(n, 2)) ** 3,
        capacity.tolist(),
        sites=random.random((m, 2)) * 4,
        copies=copies,
    )
    roomy = Problem.of(instance, int(n))
    k = int(roomy.fewest(roomy.capacity, n)) + seed % 5 // 3 * 7
    problem = Problem.of(instance, k)

    first = first_solution(problem)

    centers, served_by = (problem.sites[part].tolist() for part in (first.centers, first.served_by))
    assert check_solution(instance, k, centers, dict(enumerate(served_by))) == first.radius < inf
    assert packing_bound(problem).check(instance, k).value <= first.radius


def test_the_packing_bound_is_tight_for_clusters_far_apart():
    instance = Instance.from_points([(0, 0), (50, 0), (100, 0), (100, 3)], 4)
    assert packing_bound(Problem.of(instance, 3)).check(instance, 3).value == 3


@pytest.mark.parametrize("k", [1, 5, 12])
def test_a_packing_chosen_from_a_sample_holds_for_all_sites(k, monkeypatch):
    monkeypatch.setattr("capcenter.search.packing._MOST_DISTANCES", 400)
    instance = Instance.from_points(np.random.default_rng(k).random((900, 2)), 900)
    assert packing_bound(Problem.of(instance, k)).check(instance, k).value > 0.08


@pytest.mark.parametrize("seed", range(10))
def test_the_first_answer_and_bound_hold_for_divisible_demand(seed):
    random = np.random.default_rng(seed)
    demand, capacity = random.integers(1, 10**12, 30), random.integers(1, 10**13, 30)
    instance = Instance.from_points(random.random((30, 2)), capacity, demand=demand, split=True)
    k = 1 + int(np.searchsorted(np.sort(capacity)[::-1].cumsum(), demand.sum())) + seed
    problem = Problem.of(instance, k)
    first = first_solution(problem)
    assert np.array_equal(np.bincount(first.clients, first.units), demand)
    assert len(set(first.centers)) == len(first.centers) <= k
    assert set(first.needed_centers(problem)) <= set(first.centers)
    assert (np.bincount(first.served_by, first.units, 30) <= capacity).all()
    assert 0 < packing_bound(problem).check(instance, k).value <= first.radius
