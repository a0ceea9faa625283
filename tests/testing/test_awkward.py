from fractions import Fraction
from itertools import product
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter import Instance
from capcenter.testing import check_solver, instances
from capcenter.testing._check import try_solver
from capcenter.testing._judge import Fault, judge
from tests.testing.careless import CARELESS
from tests.testing.reports import pasted, report
from tests.testing.solvers import exact

pytestmark = pytest.mark.no_cover  # tracing makes shrinking three times slower


@pytest.fixture(scope="module")
def default_run():
    """The problems of `check_solver(solver, awkward=True)`, which brute force passes."""
    problems = []

    def recorded(instance, k):
        problems.append((instance, k))
        return exact(instance, k)

    assert check_solver(recorded, awkward=True).instances == len(problems)
    return problems


@pytest.mark.parametrize("mistake", CARELESS)
def test_a_careless_solver_fails_in_the_default_run(mistake, default_run):
    with pytest.raises(Fault):  # noqa: PT012 (it stops at the first)
        for instance, k in default_run:
            try_solver(CARELESS[mistake], instance, k, factor=1)


@pytest.mark.parametrize("mistake", ["ids as positions", "6 decimals", "M 1e4 as the first best"])
def test_its_failure_is_shrunk_to_code_that_reproduces_it(mistake):
    instance, k = pasted(report(CARELESS[mistake], awkward=True, max_points=4))
    assert len(instance.clients) <= 3
    with pytest.raises(Fault):
        try_solver(CARELESS[mistake], instance, k, factor=1)


def test_the_default_run_has_every_sort_of_id_and_scale(default_run):
    sorts = {frozenset(map(type, instance.clients)) for instance, _ in default_run}
    assert {frozenset([int]), frozenset([str]), frozenset([int, str, tuple, float])} <= sorts
    widths = {max(i.distance(i.clients[0], site) for site in i.sites) for i, _ in default_run}
    assert min(widths - {0}) < 1e-5
    assert max(widths) > 1e10


@pytest.mark.parametrize("shape", ["graph", "matrix"])
@given(data=st.data())
def test_the_triangle_inequality_holds_to_the_last_bit(shape, data):
    instance = data.draw(instances(awkward=True, shape=shape, one_way=True, max_points=5))
    d = {trip: Fraction(instance.distance(*trip)) for trip in product(instance.sites, repeat=2)}
    assert all(d[u, w] <= d[u, v] + d[v, w] for u, v, w in product(instance.sites, repeat=3))


def test_a_factor_that_is_met_exactly_passes_whatever_the_roots_round_to():
    for x in range(1, 30):
        line = Instance.from_points([(0, 0)], 1, sites=[(3 * x, 3), (x, 1)], site_ids=["far", "a"])
        judge(line, 1, {0: "far"}, 3, "")


@pytest.mark.parametrize(("far", "factor"), [(1 + 2**-52, 1), (2 + 2**-44, 2)])
def test_a_radius_just_above_the_factor_fails(far, factor):
    instance = Instance.from_matrix([[far, 1]], 1, site_ids=["far", "near"])
    with pytest.raises(Fault, match="above factor"):
        judge(instance, 1, {0: "far"}, factor, "")
    assert judge(instance, 1, {0: "far"}, inf, "") == (far, 1)
