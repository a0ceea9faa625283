"""The least radius and the least total distance, against SciPy's assignment solver."""

from math import inf

import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment, linprog

from capcenter import Instance, solve, verify
from capcenter.relaxation.problem import Problem
from capcenter.search.assignment import bottleneck, least_total, trips
from capcenter.search.assignment.finish import Finisher
from capcenter.search.solution import Solution


@pytest.fixture(params=["plain", "compiled"])
def chains(request, monkeypatch):
    if request.param == "compiled":
        params = least_total.LeastTotalParams(many_trips=0, many_moves=0, sampled_trips=50)
        monkeypatch.setattr(least_total, "PARAMS", params)


def least_cost(costs, radius):
    try:
        return costs[linear_sum_assignment(np.where(costs <= radius, costs, inf))].sum()
    except ValueError:
        return inf


@pytest.mark.parametrize("by_scipy", [False, True])
@pytest.mark.parametrize("wild_tolls", [False, True])
@pytest.mark.parametrize("seed", range(8))
def test_both_are_least(seed, by_scipy, wild_tolls, chains, monkeypatch):
    random = np.random.default_rng(seed)
    monkeypatch.setattr(bottleneck, "BITSET_CLIENTS", 0 if by_scipy else inf)
    if wild_tolls:
        monkeypatch.setattr(least_total, "_guess_tolls", lambda o: random.random(len(o.sites)) * 9)
    points = random.integers(0, 6, (150, 2)) if seed % 2 else random.normal(size=(150, 2)) ** 3
    problem = Problem.of(Instance.from_points(points, 15 + seed // 4, soft=True), 10)
    centers = random.integers(0, 30, 10)
    costs = problem.space.table(problem.clients, centers.repeat(problem.capacity[centers])).T

    tight = bottleneck.least_radius(problem, centers, 1e9)
    best = least_total.least_total(problem, tight)

    assert best.radius == tight.radius
    assert least_cost(costs, np.nextafter(best.radius, 0)) == inf
    room = np.bincount(centers, minlength=150) * problem.capacity
    assert (np.bincount(best.served_by, minlength=150) <= room).all()
    total = problem.space.trips(problem.clients, best.served_by).sum()
    assert total == pytest.approx(least_cost(costs, best.radius), rel=1e-12)
    assert bottleneck.least_radius(problem, centers, np.nextafter(best.radius, 0)) is None


def test_with_too_many_trips_to_list_the_answer_is_still_valid(monkeypatch):
    monkeypatch.setattr(trips, "MOST_TRIPS", 0)
    instance = Instance.from_points([(0, 0), (1, 0), (5, 0), (6, 0)], 2)
    result = solve(instance, 2, method="tree")
    verify(instance, result)
    assert result.radius == 1


@pytest.mark.parametrize("by_kinds", [False, True])
@pytest.mark.parametrize("unit", [1, 10**12 + 1])
@pytest.mark.parametrize("seed", range(4))
def test_both_are_least_for_divisible_demand_of_any_size(seed, unit, by_kinds, chains, monkeypatch):
    random = np.random.default_rng(seed)
    monkeypatch.setattr(bottleneck, "BITSET_CLIENTS", 0 if by_kinds else inf)
    points = random.integers(0, 5, (40, 2)) if seed % 2 else random.normal(size=(40, 2))
    demand, centers = random.integers(1, 30, 40), np.arange(6)
    room = -(-int(demand.sum()) // 6)
    instance = Instance.from_points(
        points, room * unit, demand=(demand * unit).tolist(), split=True
    )
    problem = Problem.of(instance, 6)
    lengths = problem.space.table(problem.clients, centers).ravel()

    def least_cost(radius):
        rooms, needs = np.kron(np.eye(6), np.ones(40)), np.tile(np.eye(40), 6)
        limits = [(0, None if length <= radius else 0) for length in lengths]
        return linprog(lengths, rooms, np.full(6, room), needs, demand, limits).fun

    best = least_total.least_total(problem, bottleneck.least_radius(problem, centers, 1e9))

    assert least_cost(np.nextafter(best.radius, 0)) is None
    assert np.array_equal(np.bincount(best.clients, best.units), demand * unit)
    assert np.bincount(best.served_by, best.units).max() <= room * unit
    total = problem.space.trips(best.clients, best.served_by) @ best.units / unit
    assert total == pytest.approx(least_cost(best.radius), rel=1e-9)


def test_compiled_chains_read_a_center_again_when_a_list_runs_out(monkeypatch):
    points = np.random.default_rng(0).random((900, 2))
    problem = Problem.of(Instance.from_points(points, 150), 6)
    options = trips.Trips.of(problem, np.argsort(points.sum(axis=1))[:60:10], 2.0)
    plain = least_total.cheapest_flow(options)
    monkeypatch.setattr(least_total, "PARAMS", least_total.LeastTotalParams(many_trips=0))
    monkeypatch.setattr(least_total, "_guess_tolls", lambda o: np.zeros(len(o.sites)))
    assert np.array_equal(least_total.cheapest_flow(options), plain)


@pytest.mark.parametrize(("middle", "radius"), [(49, 51), (45, 50)])
def test_a_late_solution_replaces_a_finished_one_only_if_it_is_far_better(middle, radius):
    problem = Problem.of(Instance.from_points([(0,), (middle,), (50,), (100,)], 4), 1)
    early, late = (Solution.of(problem, np.array([u]), np.full(4, u)) for u in (1, 2))
    finisher = Finisher(problem)
    finisher.finish(early)
    assert finisher.best(late).radius == radius
