"""The compiled searches, on small instances and in this process, and then as workers."""

from collections import Counter
from dataclasses import replace
from itertools import islice
from math import dist, inf

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given
from scipy.spatial import Delaunay

from capcenter import Instance, solve, verify
from capcenter.model.distances import network
from capcenter.proof.verify import check_solution
from capcenter.relaxation.point import relax
from capcenter.relaxation.problem import Problem
from capcenter.search import auto
from capcenter.search.first import first_solution
from capcenter.search.large import covering
from capcenter.search.large.bounds import ascent, modelling
from capcenter.search.large.coarse.cells import Cells
from capcenter.search.large.coarse.tree import Tree
from capcenter.search.large.solutions import descent
from capcenter.search.large.solutions.swap_search import SwapSearch
from capcenter.search.solution import Solution
from capcenter.search.workers.job import Job, by_position
from capcenter.solving import solve as solving
from capcenter.testing._brute import brute_force
from properties.kinds import any_problem


def job_for(instance, k, task=None):
    return Job(task, by_position(instance), k, first_solution(Problem.of(instance, k)), 0.0, 0)


def checked_radius(job, problem, found):
    centers, served = (problem.sites[p].tolist() for p in (found.centers, found.served_by))
    assignment = dict(enumerate(served))
    if job.instance.split:
        assignment = {client: Counter() for client in found.clients.tolist()}
        for client, site, units in zip(found.clients, served, found.units.tolist(), strict=True):
            assignment[client][site] += units
    assert check_solution(job.instance, job.k, centers, assignment) == found.radius
    return found.radius


def descend(job, target, steps):
    """The radius reached. Each solution on the way is checked."""
    problem, radius = Problem.of(job.instance, job.k), job.start.radius
    for _, found in islice(descent.work(job), steps):
        if found is not None:
            assert found.radius < radius
            radius = checked_radius(job, problem, found)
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


@pytest.fixture
def coarse(monkeypatch):
    """Room for so little that clients must be merged, and sites left out."""
    levels = descent.Level(4, 3000), descent.Level(8, 8000)
    monkeypatch.setattr(
        descent, "PARAMS", replace(descent.PARAMS, levels=levels, whole=0, least_patience=0.02)
    )
    passes = ascent.Pass(3, 2000, 6, 1e-2), ascent.Pass(5, 4000, 10, 5e-3)
    monkeypatch.setattr(ascent, "PARAMS", replace(ascent.PARAMS, passes=passes))


def city_and_country(n=900):
    random = np.random.default_rng(0)
    return np.vstack([random.normal(0.3, 0.02, (2 * n // 3, 2)), random.random((n // 3, 2))])


def roads(points):
    graph = nx.Graph()
    for a, b, c in Delaunay(points).simplices.tolist():
        graph.add_weighted_edges_from(
            (u, v, dist(points[u], points[v])) for u, v in [(a, b), (b, c), (a, c)]
        )
    return graph


MAPS = {
    "plane": lambda: Instance.from_points(city_and_country(), 125),
    "sphere": lambda: Instance.from_points(city_and_country() * 60, 125, geographic=True),
    "roads": lambda: Instance.from_graph(roads(city_and_country()), 125),
    "populations past 32 bits": lambda: Instance.from_points(
        city_and_country(), 125 * 10**9, demand=np.arange(900) % 7 * 3 * 10**8 + 10**8, split=True
    ),
}


@pytest.mark.parametrize("name", MAPS)
def test_cells_keep_the_capacities_of_a_city_in_view(name, coarse, monkeypatch):
    monkeypatch.setattr(network, "MATRIX_NODES", 0)
    job = job_for(MAPS[name](), 8)
    checked_radius(job, Problem.of(job.instance, 8), job.start)
    bound = ascend(job)
    assert bound <= descend(job, 1.15 * bound, steps=300) <= 1.15 * bound


@pytest.mark.parametrize("discounts", [(0.6,), (3, 0.6), (3,)])
def test_a_rough_bound_counts_only_once_the_checker_accepts_it(discounts, monkeypatch):
    rough = ascent.Pass(3, 2000, 6, 0.1)
    params = ascent.AscentParams(passes=(), slow_check=0, rough=rough, discounts=discounts)
    monkeypatch.setattr(ascent, "PARAMS", params)
    monkeypatch.setattr(network, "MATRIX_NODES", 0)
    job = job_for(MAPS["roads"](), 8)
    share = ascend(job) / descend(job, 0, steps=30)
    assert 0.4 < share < 0.7 if 0.6 in discounts else share == 0


def test_rows_counted_from_similar_ones_are_those_counted_afresh():
    problem, random = Problem.of(MAPS["plane"](), 8), np.random.default_rng(0)
    start, table = first_solution(problem), problem.space.table(problem.clients, problem.sites)
    cells, compared = Cells.of(problem, problem.clients), 0
    search = SwapSearch(problem, cells, problem.sites, start.centers, start.radius, random)
    for _ in islice(search.steps(), 60):
        rows, (first, end, _) = search.rows, search.near.lists
        sizes = (end - first).astype(int)
        radius = np.sort(table, axis=1)[np.arange(900), sizes - 1].max()
        for row in np.flatnonzero(rows.current):
            assert np.array_equal(
                rows.in_reach[row], (table <= radius)[:, rows.members[row]].sum(1)
            )
            compared += 1
    assert compared > 100


def test_sites_around_the_centers_are_all_found():
    places = np.random.default_rng(0).random((500, 3)) * [1, 3, 1]
    close = (np.abs(places[:, None] - places[:20]) < 0.2).all(axis=2).any(axis=1)
    assert np.array_equal(Tree.of(places).around(np.arange(20), 0.2), np.flatnonzero(close))


def test_a_sample_of_the_clients_still_gives_true_bounds(monkeypatch):
    passes = (ascent.Pass(inf, 1000, 5, 1e-2),)
    monkeypatch.setattr(ascent, "PARAMS", replace(ascent.PARAMS, passes=passes))
    monkeypatch.setattr(modelling, "PARAMS", replace(modelling.PARAMS, whole=1))
    instance, k = scattered(0), 6
    assert 0.6 < ascend(job_for(instance, k)) / solve(instance, k).radius <= 1


@pytest.mark.parametrize("seed", range(4))
def test_the_clients_that_matter_prove_the_optimum(seed):
    instance = Instance.from_points(np.random.default_rng(seed).random((300, 2)), inf)
    job = job_for(instance, 4 + 2 * seed)
    found = [each for _, each in covering.work(job) if each is not None]
    best = [each for each in found if isinstance(each, Solution)][-1]
    bound = max(each.value for each in found if not isinstance(each, Solution) and each.checked)
    assert bound == checked_radius(job, Problem.of(instance, job.k), best)


def test_a_large_map_with_divisible_demand_goes_to_the_workers(monkeypatch):
    schedule = auto.Schedule(small=0, table=0)
    monkeypatch.setattr(auto, "SCHEDULE", schedule)
    monkeypatch.setattr(solving, "SCHEDULE", schedule)
    monkeypatch.setattr("capcenter.solving.conditions.run_with_conditions", None)
    points, demand = [(0, 0), (1, 0), (3, 0), (9, 0)], [3 * 2**32, 1, 1, 5]
    instance = Instance.from_points(points, 2**33, demand=demand, split=True)
    result = solve(instance, 3, time_limit=inf)
    assert (result.status, result.radius, len(result.assignment[0])) == ("optimal", 2, 2)
    verify(instance, result)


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
