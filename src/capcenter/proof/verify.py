"""Recheck every claim of a result from the instance alone."""

from collections import Counter
from fractions import Fraction

import numpy as np

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, client_positions, site_positions, space_of
from capcenter.model.result import Result
from capcenter.proof.checker import check_certificate
from capcenter.proof.shapes import claim, length, mapping, positions, sequence, wholes

FACTORS = {"caterpillar": {383}, "tree": {9, 11}, "soft": {9}, "uniform": {5, 6}}
FACTORS["auto"] = set().union(*FACTORS.values())


def verify(instance: Instance, result: Result) -> None:
    """Raise `VerificationError` at the first false or unproved claim, `InputError` if malformed."""
    if not isinstance(instance, Instance) or not isinstance(result, Result):
        raise InputError("verify takes an Instance and then a Result")
    if length(result.radius, "radius") is not None:
        radius = check_solution(instance, result.k, result.centers, result.assignment)
        claim(radius == result.radius, f"the radius is {radius}, not {result.radius}")
    check_claims(result)
    check_certificate(instance, result.k, result.lower_bound, result.certificate)


def check_solution(instance: Instance, k: int, centers: object, assignment: object) -> float:
    """The radius of an assignment that is complete and within k, copies and capacities."""
    wholes([k], "k")
    served = mapping(assignment, "assignment")
    opened = Counter(positions(sequence(centers, "centers"), site_positions(instance), "centers"))
    clients = positions(served, client_positions(instance), "assignment")
    sites = positions(served.values(), site_positions(instance), "assignment")
    claim(opened.total() <= k, f"{opened.total()} centers are open, which is more than k")
    missing = [client for client in instance.clients if client not in served]
    claim(not missing, f"client {next(iter(missing), None)!r} is not assigned")
    for i in opened + (loads := Counter(sites)):
        site, count, load = instance.sites[i], opened[i], loads[i]
        limit, room = instance.copies[site], min(load, count * instance.capacity[site])
        claim(count, f"site {site!r} serves clients, but is not a center")
        claim(limit is None or count <= limit, f"site {site!r} may not hold {count} center(s)")
        claim(load == room, f"site {site!r} serves {load} client(s), but has room for {room}")
    trips = space_of(instance).trips(np.array(clients), np.array(sites))
    far = instance.clients[clients[trips.argmax()]]
    claim(np.isfinite(trips.max()), f"client {far!r} cannot reach site {served[far]!r}")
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
    claim((status in ("infeasible", "unknown")) == (radius is None), f"{status} with {radius=}")
    claim((status == "infeasible") == (bound is None), f"{status} with lower_bound={bound}")
    if radius is None or bound is None:
        held = sequence(result.centers, "centers") or mapping(result.assignment, "assignment")
        claim(not held and guarantee is None, f"{status} with a solution or a guarantee")
        return
    claim(bound <= radius, f"the lower bound {bound} is above the radius {radius}")
    claim(status == "feasible" or bound == radius, f"not proved optimal: the bound is {bound}")
    if guarantee is not None:
        claim(guarantee in FACTORS.get(result.method, ()), "the method has no such guarantee")
        claim(radius <= guarantee * Fraction(bound), "the radius is above guarantee × lower_bound")
