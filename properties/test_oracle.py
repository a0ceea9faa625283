"""Three exact methods that share no code agree: the integer program, Hall's theorem, matching."""

from hypothesis import given, settings
from hypothesis import strategies as st

from capcenter.testing import optimum
from capcenter.testing._brute import brute_force
from capcenter.testing._strategies import problems
from properties.kinds import KINDS
from tests.testing.solvers import exact


@settings(max_examples=2 * settings().max_examples)
@given(st.one_of([problems(**kind, max_points=7) for kind in KINDS.values()]))
def test_the_oracle_equals_brute_force(problem):
    recipe, k = problem
    instance = recipe.build()
    answer = exact(instance, k)
    matched = answer and max(instance.distance(*trip) for trip in answer.items())
    assert optimum(instance, k) == brute_force(instance, k) == matched
