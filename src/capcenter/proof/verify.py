"""Recheck every claim of a result from the instance alone."""

from collections import Counter
from fractions import Fraction
from math import inf

import numpy as np

from capcenter.model.errors import InputError, VerificationError
from capcenter.model.instance import Instance
from capcenter.model.result import Result
from capcenter.proof.checker import check_certificate
from capcenter.proof.shapes import length, mapping, positions, sequence, wholes

FACTORS = {"caterpillar": {383}, "tree": {9, 11}, "soft": {9}, "uniform": {5, 6}}
FACTORS["auto"] = set().union(*FACTORS.values())


def verify(instance: Instance, result: Result) -> None:
    """Raise `VerificationError` at the first false or unproved claim, `InputError` if malformed."""
    if not isinstance(instance, Instance) or not isinstance(result, Result):
        raise InputError("verify takes an Instance and then a Result")
    if length(result.radius, "radius") is not None:
        radius = check_solution(instance, result.k, result.centers, result.assignment)
        _claim(radius == result.radius, f"the radius is {radius}, not {result.radius}")
    check_claims(result)
    check_certificate(instance, result.k, result.lower_bound, result.certificate)


def check_solution(instance: Instance, k: int, centers: object, assignment: object) -> float:
    """The radius of an assignment that is complete and within k, copies and capacities."""
    wholes([k], "k")
    served = mapping(assignment, "assignment")
    opened = Counter(positions(sequence(centers, "centers"), instance._site_index, "centers"))
    clients = positions(served, instance._client_index, "assignment")
    sites = positions(served.values(), instance._site_index, "assignment")
    if opened.total() > k:
        raise VerificationError(f"{opened.total()} centers are open, but k is {k}")
    for client in instance.clients:
        if client not in served:
            raise VerificationError(f"client {client!r} is not assigned")
    loads = Counter(sites)
    for i in opened + loads:
        site, count, load = instance.sites[i], opened[i], loads[i]
        limit, room = instance.copies[site], count * instance.capacity[site]
        if limit is not None and count > limit:
            raise VerificationError(f"site {site!r} has {count} centers, but may have {limit}")
        if load > room:
            cause = f"has room for {room}" if count else "is not a center"
            raise VerificationError(f"site {site!r} serves {load} of the clients, but {cause}")
    trips = instance._space.trips(np.array(clients), np.array(sites))
    far = instance.clients[clients[trips.argmax()]]
    _claim(trips.max() < inf, f"client {far!r} cannot reach site {served[far]!r}")
    return float(trips.max())


def check_claims(result: Result) -> None:
    """The status, radius, lower bound and guarantee agree with one another."""
    status, guarantee = result.status, result.guarantee
    radius, bound = length(result.radius, "radius"), length(result.lower_bound, "lower_bound")
    if status not in ("optimal", "feasible", "infeasible", "unknown"):
        raise InputError("status: expected optimal, feasible, infeasible or unknown")
    if not isinstance(result.method, str):
        raise InputError("method: expected text")
    wholes([] if guarantee is None else [guarantee], "guarantee")
    solved = status in ("optimal", "feasible")
    _claim(solved == (radius is not None), f"status {status} does not go with radius {radius}")
    _claim((status == "infeasible") == (bound is None), f"status {status} has bound {bound}")
    if radius is None or bound is None:
        held = sequence(result.centers, "centers") or mapping(result.assignment, "assignment")
        _claim(not held and guarantee is None, f"status {status} has a solution or a guarantee")
        return
    _claim(bound <= radius, f"the lower bound {bound} is above the radius {radius}")
    _claim(status == "feasible" or bound == radius, f"not proved optimal: the bound is {bound}")
    if guarantee is not None:
        _claim(guarantee in FACTORS.get(result.method, ()), "the method has no such guarantee")
        _claim(radius <= guarantee * Fraction(bound), "the radius is above guarantee × bound")


def _claim(holds: object, otherwise: str) -> None:
    if not holds:
        raise VerificationError(otherwise)
