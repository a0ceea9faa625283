"""The compiled searches, on small instances and in this process, and then as workers."""

from itertools import islice
from math import inf

import numpy as np
import pytest
from hypothesis import assume, given

from capcenter import Instance, solve, verify
from capcenter.proof.verify import check_solution
from capcenter.relaxation.point import relax
from capcenter.relaxation.problem import Problem
from capcenter.search import auto
from capcenter.search.first import first_solution
from capcenter.search.large import ascent, descent
from capcenter.search.large.miniature import miniature
from capcenter.search.workers.job import Job, by_position
from capcenter.testing._brute import brute_force
from properties.kinds import any_problem


def job_for(instance, k, task=None):
    return Job(task, by_position(instance), k, first_solution(Problem.of(instance, k)), 0.0, 0)


def descend(job, target, steps):
    """The radius reached. Each solution on the way is checked."""
    problem, radius = Problem.of(job.instance, job.k), job.start.radius
    for _, found in islice(descent.work(job), steps):
        if found is not None:
            centers, served = (problem.sites[p].tolist() for p in (found.centers, found.served_by))
            assert found.radius < radius
            radius = check_solution(job.instance, job.k, centers, dict(enumerate(served)))
            assert radius == found.radius
        if radius <= target:
            break
    return radius


def ascend(job):
    bounds = [found for _, found in ascent.work(job) if found is not None]
    assert all(bound.checked for bound in bounds)
    return max((bound.value for bound in bounds), default=0)


def scattered(seed, n=120):
    random = np.random.default_rng(seed)
    return Instance.from_points(random.random((n, 2)), random.integers(12, 26, n).tolist())


@given(any_problem(max_points=8))
def test_they_enclose_the_optimum_on_every_kind_of_instance(problem):
    instance, k = problem[0].build(), problem[1]
    assume(not Problem.of(instance, k).lacks_capacity)
    job, best = job_for(instance, k), brute_force(instance, k)
    best = inf if best is None else best
    assert descend(job, best, steps=3 if best == inf else 200) == best
    assert ascend(job) <= best


@pytest.mark.parametrize("seed", range(3))
def test_they_reach_the_optimum_and_the_relaxation(seed):
    instance, k = scattered(seed), 6
    job, best = job_for(instance, k), solve(instance, k).radius
    assert descend(job, best, steps=2000) == best
    assert 0.99 * relax(instance, k).radius <= ascend(job) <= best


def test_samples_of_the_sites_and_of_the_clients_still_give_true_claims(monkeypatch):
    monkeypatch.setattr(descent, "_FIRST_BUDGET", 1500)
    monkeypatch.setattr(descent, "_LAST_BUDGET", 1500)
    monkeypatch.setattr(ascent, "_PASSES", ((1000, 5, 1e-2),))
    instance, k = scattered(0), 6
    job, best = job_for(instance, k), solve(instance, k).radius
    assert 0.6 * best < ascend(job) <= best <= descend(job, best, steps=100) < 1.2 * best


def test_each_component_is_counted_on_its_own():
    """Two towns of 30 need two centers of 20 each, though three would hold all 60."""
    town = np.random.default_rng(0).random((30, 2))
    instance = Instance.from_points(np.vstack([town, town + 100]), 20)
    assert ascend(job_for(instance, 3)) > 100


def test_workers_prove_an_optimum_and_do_so_repeatably(monkeypatch):
    monkeypatch.setattr(auto, "SCHEDULE", auto.Schedule(small=0, table=0))
    ids = [lambda: None for _ in range(120)]  # which cannot be pickled
    points = np.random.default_rng(4).integers(0, 99, (120, 2))
    instance = Instance.from_points(points, 22, ids=ids)
    first, second = (solve(instance, 6, time_limit=inf, seed=3) for _ in range(2))
    assert (first.status, first.guarantee) == ("optimal", 6)
    assert first == second
    verify(instance, first)


def test_centers_found_on_a_miniature_serve_the_whole(monkeypatch):
    monkeypatch.setattr("capcenter.search.large.miniature._CLIENTS", 100)
    random = np.random.default_rng(0)
    towns = np.repeat([(0, 0), (40, 5), (20, 70)], [300, 110, 190], axis=0)
    job = job_for(Instance.from_points(towns + random.random((600, 2)), 160), 5)
    assert miniature(Problem.of(job.instance, 5), job.start).clients.size == 100
    assert descend(job, 1, steps=2000) <= 1 < job.start.radius
