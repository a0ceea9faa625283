import hashlib
import random
import sys
from math import inf

import hypothesis
import pytest

from capcenter import InputError
from capcenter.testing import check_solver
from capcenter.testing._check import try_solver
from capcenter.testing._judge import Fault
from properties.kinds import every_kind
from tests.testing.reports import pasted, report
from tests.testing.solvers import PLANTED, exact, opens_the_largest_sites

pytestmark = pytest.mark.no_cover  # tracing makes shrinking three times slower


@pytest.fixture(scope="module")
def default_run():
    drawn = []

    def recorded(instance, k):
        rows = [[instance.distance(c, s) for s in instance.sites] for c in instance.clients]
        drawn.append((rows, dict(instance.capacity), k, answer := exact(instance, k)))
        return answer

    return check_solver(recorded), drawn


def test_brute_force_passes_the_default_run(default_run):
    passed, drawn = default_run
    assert 250 < len(drawn) <= 400
    assert {len(rows) for rows, *_ in drawn} == set(range(1, 9))
    assert passed is None


@pytest.mark.skipif(hypothesis.__version__ != "6.177.3", reason="other versions draw otherwise")
def test_the_default_run_draws_what_version_0_1_drew(default_run):
    problems = repr([problem[:3] for problem in default_run[1]])
    assert hashlib.sha256(problems.encode()).hexdigest().startswith("faffdd9aa68e8b5a")


@every_kind
def test_brute_force_passes_on_every_kind(kind):
    check_solver(exact, examples=8, max_points=5, **kind)


@pytest.mark.parametrize("solver", PLANTED, ids=lambda solver: solver.__name__)
def test_a_planted_bug_is_caught_with_code_that_reproduces_it(solver):
    fault, points = PLANTED[solver]
    message = report(solver)
    assert fault in message
    instance, k = pasted(message)
    assert len(instance.clients) <= points <= 8
    with pytest.raises(Fault):
        try_solver(solver, instance, k, factor=1)


def test_the_same_seed_draws_the_same_instances():
    def drawn(seed):
        seen = []

        def recorded(instance, k):
            trips = [instance.distance(0, site) for site in instance.sites]
            seen.append((trips, instance.capacity, k))
            return exact(instance, k)

        check_solver(recorded, examples=20, seed=seed, max_points=5)
        return seen

    assert drawn(0) == drawn(0) != drawn(1)


def test_the_factor_is_the_limit():
    def first_site(instance, k):
        return (
            dict.fromkeys(instance.clients, instance.sites[0])
            if fits(instance, k)
            else exact(instance, k)
        )

    def fits(instance, k):
        return k == 1 and instance.capacity[instance.sites[0]] >= len(instance.clients)

    # In a metric, any one center is within twice the best one.
    assert check_solver(first_site, 2, examples=60, max_points=4) is None
    roomy = {"min_points": 3, "max_points": 3, "infinite_capacities": True}
    assert 1 < check_solver(first_site, 3, examples=100, awkward=True, **roomy).worst_ratio < 2.1
    assert "above factor 1.5" in report(first_site, 1.5, examples=100, max_points=3)


def test_an_infinite_factor_checks_validity_alone():
    check_solver(opens_the_largest_sites, inf, examples=30)
    assert "said infeasible" in report(lambda instance, k: None, inf)


def test_larger_instances_go_to_the_integer_program():
    message = report(
        lambda instance, k: None, examples=3, min_points=9, max_points=9, limits="soft"
    )
    assert len(pasted(message)[0].clients) == 9


def test_a_solver_that_exits_has_crashed():
    assert "crashed with SystemExit" in report(lambda instance, k: sys.exit(0))


def test_a_fault_that_does_not_repeat_is_still_reported():
    coin = random.Random(0)
    assert "said infeasible" in report(lambda i, k: None if coin.random() < 0.1 else exact(i, k))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solver": "solve.exe"}, "solver must be"),
        ({"factor": 0.5}, "factor must be"),
        ({"factor": float("nan")}, "factor must be"),
        ({"examples": 0}, "examples must be"),
        ({"seed": None}, "seed must be"),
        ({"limits": "firm"}, "limits must be"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(InputError, match=message):
        check_solver(**{"solver": exact, **arguments})
