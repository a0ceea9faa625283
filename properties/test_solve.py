"""`solve` from end to end, against exact methods that share no code with it."""

import pickle
from itertools import count
from math import inf
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pytest
from hypothesis import event, given
from hypothesis import strategies as st
from scipy.optimize import linear_sum_assignment

from capcenter import InputError, Instance, solve, verify
from capcenter.model import deadline
from capcenter.testing import check_solver, optimum
from capcenter.testing._brute import brute_force
from capcenter.testing._strategies import problems
from properties.answers import FACTORS, assert_optimal, assert_rounded, assert_true_claims
from properties.kinds import KINDS, RANDOMS, any_problem, coverings, share

METHODS = st.sampled_from(["auto", *FACTORS])
SEEDS = st.integers(0, 9)


def of_kinds(*names):
    return st.one_of([problems(**KINDS[name], max_points=9) for name in names])


METRICS = {
    "caterpillar": of_kinds("hard", "soft", "copies", "unreachable"),
    "tree": of_kinds("hard", "soft", "copies", "unreachable", "separate", "separate-copies"),
    "soft": of_kinds("soft"),
    "uniform": of_kinds("uniform", "uniform-soft"),
}
EVERY_KIND = {name: of_kinds(name) for name in KINDS}


def solved(instance, k, method, **options):
    """By `auto` if the method does not fit."""
    try:
        return solve(instance, k, method=method, **options)
    except InputError as error:
        if "does not fit" not in str(error):
            raise
    return solve(instance, k, **options)


@pytest.mark.parametrize("kind", EVERY_KIND)
@share(1 / 4)
@given(data=st.data(), seed=SEEDS)
def test_auto_proves_the_optimum(kind, data, seed):
    recipe, k = data.draw(EVERY_KIND[kind])
    instance = recipe.build()
    assert_optimal(instance, solve(instance, k, seed=seed), brute_force(instance, k))


@share(1 / 4)
@given(any_problem(min_points=10, max_points=18), SEEDS)
def test_auto_equals_the_integer_program(problem, seed):
    recipe, k = problem
    instance = recipe.build()
    assert_optimal(instance, solve(instance, k, seed=seed), optimum(instance, k))


@given(coverings(), SEEDS)
def test_auto_closes_the_gap_that_the_relaxation_leaves(problem, seed):
    recipe, k = problem
    instance = recipe.build()
    assert_optimal(instance, solve(instance, k, seed=seed), brute_force(instance, k))


@pytest.mark.parametrize("method", METRICS)
@share(1 / 2)
@given(data=st.data())
def test_bound_optimum_radius_and_guarantee_are_in_order(method, data):
    recipe, k = data.draw(METRICS[method])
    instance = recipe.build()
    assert_rounded(instance, solve(instance, k, method=method), brute_force(instance, k))


@given(
    st.one_of(
        problems(metric=False, unreachable=True, limits="soft", uniform=True),
        problems(metric=False, unreachable=True, uniform=True),
        problems(metric=False, unreachable=True, limits="copies", separate_sites=True),
        any_problem(),
    ),
    METHODS,
)
def test_without_a_metric_a_method_refuses_or_tells_the_truth(problem, method):
    recipe, k = problem
    instance = recipe.build()
    result, best = solved(instance, k, method), brute_force(instance, k)
    assert_true_claims(instance, result, best)
    assert (result.status == "infeasible") == (best is None)


@given(any_problem(min_points=4) | coverings(), METHODS, st.integers(1, 60), st.booleans())
def test_a_run_that_is_cut_short_tells_the_truth(problem, method, looks, abruptly):
    """The clock moves on each time that it is read, so the time runs out at every kind of place."""
    recipe, k = problem
    instance, tick = recipe.build(), 100 if abruptly else 0.01
    clock = SimpleNamespace(monotonic=count(0, tick).__next__)
    with mock.patch.object(deadline, "time", clock):
        result = solved(instance, k, method, time_limit=looks * tick)
    event(result.status)
    verify(instance, result)
    assert_true_claims(instance, result, brute_force(instance, k))


@given(any_problem(min_points=4, max_points=14), METHODS)
def test_the_total_distance_is_least_for_the_centers_and_radius(problem, method):
    recipe, k = problem
    instance = recipe.build()
    result = solved(instance, k, method)
    seats = [site for site in result.centers for _ in range(instance.capacity[site])]
    if result.radius is not None:
        trips = np.array([[instance.distance(c, site) for site in seats] for c in instance.clients])
        best = trips[linear_sum_assignment(np.where(trips <= result.radius, trips, inf))].sum()
        total = sum(instance.distance(*trip) for trip in result.assignment.items())
        assert total == pytest.approx(best, rel=1e-12)  # the two sums round differently


@share(1 / 2)
@given(any_problem(max_points=14) | coverings(), METHODS, SEEDS)
def test_the_same_seed_gives_the_same_result(problem, method, seed):
    recipe, k = problem
    first, second = (solved(recipe.build(), k, method, seed=seed) for _ in range(2))
    assert first == second


@share(1 / 2)
@given(any_problem(), METHODS)
def test_arguments_are_left_unchanged(problem, method):
    recipe, k = problem
    given_data, instance = pickle.dumps(recipe), recipe.build()
    before = parts(instance)
    solved(instance, k, method)
    assert parts(instance) == before
    assert pickle.dumps(recipe) == given_data


def parts(instance):
    """The arguments of `from_matrix` that make the same problem."""
    return {
        "distances": [[instance.distance(c, s) for s in instance.sites] for c in instance.clients],
        "capacity": dict(instance.capacity),
        "ids": list(instance.clients),
        "site_ids": list(instance.sites),
        "copies": dict(instance.copies),
    }


def radius(instance, k):
    result = solve(instance, k)
    assert result.status in ("optimal", "infeasible")
    return inf if result.radius is None else result.radius


@share(1 / 2)
@given(any_problem(max_points=14), RANDOMS)
def test_relabelling_keeps_the_optimum(problem, random):
    recipe, k = problem
    instance = recipe.build()
    clients, sites = (random.sample(ids, len(ids)) for ids in (instance.clients, instance.sites))
    relabelled = Instance.from_matrix(
        [[instance.distance(client, site) for site in sites] for client in clients],
        {("new", site): instance.capacity[site] for site in sites},
        ids=[("new", client) for client in clients],
        site_ids=[("new", site) for site in sites],
        copies={("new", site): instance.copies[site] for site in sites},
    )
    assert radius(relabelled, k) == radius(instance, k)


@share(1 / 2)
@given(any_problem(max_points=14), st.sampled_from([3, 0.1, 1e-9, 1e12, 1e-300, 1e140]))
def test_scaling_the_distances_scales_the_optimum(problem, scale):
    recipe, k = problem
    instance = recipe.build()
    scaled = parts(instance)
    scaled["distances"] = np.array(scaled["distances"]) * scale
    assert radius(Instance.from_matrix(**scaled), k) == radius(instance, k) * scale


@share(1 / 2)
@given(any_problem(max_points=14), st.sampled_from([1, 2, 10**20]), st.data())
def test_more_capacity_never_hurts(problem, more, data):
    recipe, k = problem
    instance = recipe.build()
    roomier = parts(instance)
    roomier["capacity"][data.draw(st.sampled_from(instance.sites))] += more
    assert radius(Instance.from_matrix(**roomier), k) <= radius(instance, k)


@share(1 / 2)
@given(any_problem(max_points=14), st.sampled_from([1, 2, 10**20]))
def test_a_larger_k_never_hurts(problem, more):
    recipe, k = problem
    instance = recipe.build()
    assert radius(instance, k + more) <= radius(instance, k)


def test_solve_passes_the_public_kit():
    assert (
        check_solver(lambda instance, k: solve(instance, k).assignment or None, examples=30) is None
    )
