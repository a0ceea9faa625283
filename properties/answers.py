"""What every result must satisfy, stated without the solver."""

from collections import Counter
from fractions import Fraction
from math import inf

from capcenter import verify

FACTORS = {"caterpillar": 383, "tree": 9, "soft": 9, "uniform": 6}


def assert_true_claims(instance, result, optimum):
    """Nothing that the result says is false, given the optimum (`None` if infeasible)."""
    if result.status == "infeasible":
        assert optimum is None
        assert result.lower_bound is None
    else:
        assert result.lower_bound <= (inf if optimum is None else optimum)
    if result.status in ("infeasible", "unknown"):
        assert (result.radius, result.guarantee) == (None, None)
        assert not result.centers
        assert not result.assignment
        return
    assert result.status in ("optimal", "feasible")
    assert_valid(instance, result)
    assert optimum <= result.radius < inf
    assert result.status == "feasible" or result.lower_bound == optimum == result.radius
    if result.guarantee is not None:
        assert result.radius <= result.guarantee * Fraction(result.lower_bound)


def assert_valid(instance, result):
    assert len(result.centers) <= result.k
    assert set(result.assignment) == set(instance.clients)
    opened, loads = Counter(result.centers), Counter(result.assignment.values())
    for site in opened | loads:
        assert instance.copies[site] is None or opened[site] <= instance.copies[site]
        assert loads[site] <= opened[site] * instance.capacity[site]
    assert result.radius == max(instance.distance(*trip) for trip in result.assignment.items())


def assert_optimal(instance, result, optimum):
    verify(instance, result)
    assert_true_claims(instance, result, optimum)
    assert result.status == ("infeasible" if optimum is None else "optimal")


def assert_rounded(instance, result, optimum):
    """On a metric, a rounding agrees about infeasibility and keeps its theorem's promise."""
    verify(instance, result)
    assert_true_claims(instance, result, optimum)
    assert (result.status == "infeasible") == (optimum is None)
    factor = FACTORS[result.method]
    if result.method == "uniform" and None in instance.copies.values():
        factor = 5
    if instance.clients != instance.sites:
        factor = 11
    assert result.guarantee == (None if optimum is None else factor)
