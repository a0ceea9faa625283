"""Problems with conditions that are too large for brute force, and what callers may get wrong."""

from dataclasses import replace
from math import inf, nan

import pytest

from capcenter import InputError, Instance, fewest_centers, solve, verify
from capcenter.model.deadline import Deadline
from capcenter.search.demand import reach
from capcenter.search.demand.problem import Problem
from capcenter.solving import large_maps
from capcenter.solving.solve import run
from capcenter.testing import optimum
from tests.search.demand.towns import towns

pytestmark = pytest.mark.filterwarnings("ignore:this run spends")


@pytest.mark.parametrize(
    "conditions",
    [{}, {"split": True, "unserved": 9}, {"open": [0, 1], "unserved": 25}, {"soft": True}],
)
def test_the_optimum_is_that_of_the_integer_program(conditions):
    instance = towns(27, 6, slack=1.3, **conditions)
    result = solve(instance, 6)
    assert (result.status, result.radius) == ("optimal", optimum(instance, 6))


def test_counts_on_regions_shorten_a_proof():
    instance = towns(70, 18, seed=3)
    result = solve(instance, 18)
    verify(instance, result)
    assert result.status == "optimal"
    counted = [row["prices"].keys() for row in result.certificate["rows"] if "count" in row]
    assert any(first != second and first & second for first in counted for second in counted)


def test_the_unit_of_divisible_demand_does_not_matter():
    small, large = (towns(40, 5, unit=unit, split=True, slack=1.25) for unit in (4, 4 * 10**10))
    first, second = solve(small, 5), solve(large, 5)
    assert (second.status, second.radius) == ("optimal", first.radius)


def test_nobody_is_left_out_without_need():
    instance = Instance.from_points([(0,), (1,), (2,), (50,)], 9, demand=[2, 2, 2, 1], unserved=1)
    assert solve(instance, 1).unserved == {3: 1}
    roomy = Instance.from_points([(0,), (0,), (0,)], 9, demand=2, unserved=3)
    assert solve(roomy, 1).unserved == {}


def interrupted(instance, k, is_enough):
    deadline = Deadline(60)
    return run(
        instance, k, "auto", deadline, 0, lambda *now: is_enough(*now) and deadline.interrupt()
    )


def test_an_interrupted_run_returns_its_first_plan():
    instance = towns(400, 40)
    result = interrupted(instance, 40, lambda radius, bound: True)
    verify(instance, result)
    assert (result.status, result.lower_bound) == ("feasible", 0)


def test_too_many_trips_end_no_run(monkeypatch):
    def refuse(*arguments):
        raise reach.TooManyTrips

    monkeypatch.setattr(reach.Reach, "at", refuse)
    instance = towns(30, 5)
    result = solve(instance, 5, time_limit=0.2)
    verify(instance, result)
    assert result.status == "feasible"


@pytest.mark.parametrize("conditions", [{}, {"open": [0]}, {"unserved": 30}])
def test_a_head_start_on_a_large_map_changes_no_optimum(monkeypatch, conditions):
    """The search for large maps sees neither whole clients, nor existing centers, nor outliers."""
    points = [(x * x % 37, x * 7 % 31) for x in range(45)]
    conditions = conditions or {"demand": [2] + [1] * 44}
    instance = Instance.from_points(points, 26, **conditions)
    plain = solve(instance, 2)
    drafts, as_plan = [], large_maps._as_plan
    monkeypatch.setattr(large_maps, "SCHEDULE", replace(large_maps.SCHEDULE, table=0))
    monkeypatch.setattr(large_maps, "_LONGEST", 1)
    monkeypatch.setattr(
        large_maps, "_as_plan", lambda *parts: drafts.append(parts) or as_plan(*parts)
    )
    result = solve(instance, 2)
    assert drafts
    assert (result.status, result.radius) == ("optimal", plain.radius)
    fewest = fewest_centers(instance, plain.radius)
    verify(instance, fewest)
    assert fewest.k == fewest.fewest["at_least"] <= 2


THREE = Instance.from_points([(0,), (1,), (9,)], 4, demand=[2, 2, 3], open=[0, 2])


@pytest.mark.parametrize("method", ["caterpillar", "tree", "soft", "uniform"])
def test_a_named_rounding_refuses_conditions_and_names_auto(method):
    with pytest.raises(InputError, match=r"without demand, existing centers or outliers; use auto"):
        solve(THREE, 2, method=method)


def test_existing_centers_count_towards_k():
    with pytest.raises(InputError, match="2 existing centers, which is more than k = 1"):
        solve(THREE, 1)


@pytest.mark.parametrize("radius", [-1, inf, nan, True, "1", None, 10**400])
def test_a_radius_must_be_a_distance(radius):
    with pytest.raises(InputError, match="radius must be a finite distance"):
        fewest_centers(THREE, radius)


def test_demand_in_another_unit_than_capacity_is_named():
    instance = Instance.from_points([(0,)], 1, demand=10**12, soft=True, split=True)
    assert Problem.of(instance).useful_centers == 10**12
    with pytest.raises(InputError, match="are demand and capacity in the same unit"):
        fewest_centers(instance, 1)
