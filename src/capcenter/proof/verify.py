"""Recheck every claim of a result from the instance alone."""

from fractions import Fraction

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.model.result import Result
from capcenter.proof.checker import check_certificate, check_fewest
from capcenter.proof.shapes import claim, length, mapping, sequence, wholes
from capcenter.proof.solution import check_solution

__all__ = ["FACTORS", "check_claims", "check_solution", "verify"]

FACTORS = {"caterpillar": {383}, "tree": {9, 11}, "soft": {9}, "uniform": {5, 6}}
FACTORS["auto"] = set().union(*FACTORS.values())


def verify(instance: Instance, result: Result) -> None:
    """Raise `VerificationError` at the first false or unproved claim, `InputError` if malformed."""
    if not isinstance(instance, Instance) or not isinstance(result, Result):
        raise InputError("verify takes an Instance and then a Result")
    if length(result.radius, "radius") is not None:
        radius = check_solution(
            instance, result.k, result.centers, result.assignment, result.unserved
        )
        claim(radius == result.radius, f"the radius is {radius}, not {result.radius}")
    check_claims(result)
    check_certificate(instance, result.k, result.lower_bound, result.certificate)
    if result.fewest is not None:
        _check_fewest(instance, result)


def _check_fewest(instance: Instance, result: Result) -> None:
    within, at_least = check_fewest(instance, result.fewest)
    if result.radius is not None:
        claim(result.radius <= within, f"fewest: the radius {result.radius} is above {within}")
        claim(at_least <= result.k, f"fewest: at least {at_least} centers, but k is {result.k}")


def check_claims(result: Result) -> None:
    """The status, radius, lower bound and guarantee agree with one another."""
    status, guarantee = result.status, result.guarantee
    radius, bound = length(result.radius, "radius"), length(result.lower_bound, "lower_bound")
    if status not in ("optimal", "feasible", "infeasible", "unknown"):
        raise InputError("status: expected optimal, feasible, infeasible or unknown")
    if not isinstance(result.method, str):
        raise InputError("method: expected text")
    wholes([] if guarantee is None else [guarantee], "guarantee")
    claim((status in ("infeasible", "unknown")) == (radius is None), f"{status} with {radius=}")
    claim((status == "infeasible") == (bound is None), f"{status} with lower_bound={bound}")
    if radius is None or bound is None:
        held = sequence(result.centers, "centers") or mapping(result.assignment, "assignment")
        held = held or mapping(result.unserved, "unserved")
        claim(not held and guarantee is None, f"{status} with a solution or a guarantee")
        return
    claim(bound <= radius, f"the lower bound {bound} is above the radius {radius}")
    claim(status == "feasible" or bound == radius, f"not proved optimal: the bound is {bound}")
    if guarantee is not None:
        claim(guarantee in FACTORS.get(result.method, ()), "the method has no such guarantee")
        claim(radius <= guarantee * Fraction(bound), "the radius is above guarantee × lower_bound")
