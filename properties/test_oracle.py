"""Three exact methods that share no code agree: the integer program, Hall's theorem, matching."""

from hypothesis import given

from capcenter.testing import optimum
from capcenter.testing._brute import brute_force
from properties.kinds import any_mix, any_problem, share
from tests.testing.planner import plan, radius_of
from tests.testing.solvers import exact


@given(any_problem(max_points=7))
def test_the_oracle_equals_brute_force(problem):
    recipe, k = problem
    instance = recipe.build()
    answer = exact(instance, k)
    matched = answer and max(instance.distance(*trip) for trip in answer.items())
    assert optimum(instance, k) == brute_force(instance, k) == matched


@share(2)
@given(any_mix(max_points=6))
def test_the_oracle_equals_brute_force_under_any_conditions(problem):
    recipe, k = problem
    instance = recipe.build()
    planned = radius_of(instance, plan(instance, k))
    assert optimum(instance, k) == brute_force(instance, k) == planned
