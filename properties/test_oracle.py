"""Three exact methods that share no code agree: the integer program, Hall's theorem, matching."""

from hypothesis import given

from capcenter.testing import optimum
from capcenter.testing._brute import brute_force
from properties.kinds import any_problem
from tests.testing.solvers import exact


@given(any_problem(max_points=7))
def test_the_oracle_equals_brute_force(problem):
    recipe, k = problem
    instance = recipe.build()
    answer = exact(instance, k)
    matched = answer and max(instance.distance(*trip) for trip in answer.items())
    assert optimum(instance, k) == brute_force(instance, k) == matched
