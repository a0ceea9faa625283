"""Run Section 2 on nothing but the public strategies' values, for test_reach.py to measure."""

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from capcenter import round_lp_point
from capcenter.model.invariant import thorough
from capcenter.rounding.caterpillar.stages.lemma_26 import make_safe
from capcenter.rounding.caterpillar.stages.separate import separate
from capcenter.rounding.caterpillar.theorem_2 import round_y
from capcenter.testing import caterpillars, lp_points
from tests.rounding.caterpillar.building import caterpillar_of, flow_of

seeded = settings(
    derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)


@settings(seeded, max_examples=20)
@given(lp_points())
@thorough()
def round_points(point):
    round_lp_point(point.graph, point.y, point.x)


@settings(seeded, max_examples=150)
@given(caterpillars())
def round_caterpillars(planted):
    round_y(*make_safe(*separate(*caterpillar_of(planted))))


@settings(seeded, max_examples=10)
@given(st.permutations(range(4)))
def find_cycles(route):
    assert flow_of((1, *route), (1, *reversed(route))).cycle


if __name__ == "__main__":
    round_points()
    round_caterpillars()
    find_cycles()
