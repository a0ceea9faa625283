"""Plans from elsewhere: a caller's result, or another solver's bare assignment."""

from collections import Counter
from collections.abc import Hashable, Mapping

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.model.limits import CENTERS
from capcenter.model.numbers import clipped
from capcenter.model.plan import Plan
from capcenter.model.result import Result
from capcenter.proof.shapes import claim
from capcenter.proof.solution import check_solution, shipments_of


def checked_plan(instance: Instance, result: Result) -> Plan:
    """The result's solution, once it is known to be one of this instance."""
    if not isinstance(instance, Instance) or not isinstance(result, Result):
        raise InputError("expected an Instance and then a Result")
    if result.radius is None:
        raise InputError(f"this result has no solution: its status is {result.status}")
    radius = check_solution(instance, result.k, result.centers, result.assignment, result.unserved)
    claim(radius == result.radius, f"the radius is {radius}, not {result.radius}")
    return Plan.of(instance, result)


def result_of_assignment(
    instance: Instance,
    k: int | None,
    assignment: Mapping[Hashable, Hashable | Mapping[Hashable, int]],
    unserved: Mapping[Hashable, int],
) -> Result:
    """A checked result that claims no bound. Without k, it has as many centers as it needs."""
    centers = implied_centers(instance, assignment)
    k = len(centers) if k is None else k
    return Result(
        status="feasible",
        method="given",
        k=k,
        radius=check_solution(instance, k, centers, assignment, unserved),
        lower_bound=0.0,
        guarantee=None,
        centers=centers,
        assignment=assignment,
        certificate=None,
        unserved=unserved,
    )


def implied_centers(instance: Instance, assignment: object) -> tuple[Hashable, ...]:
    """The existing centers, and what each load needs. The checker names an overfull site."""
    shipments, loads = shipments_of(instance, assignment), Counter[Hashable]()
    for position, units in zip(shipments.sites, shipments.units, strict=True):
        loads[instance.sites[position]] += units
    centers = [site for site in instance.open if site not in loads]
    for site, load in loads.items():
        capacity, limit = clipped(instance.capacity[site], load), instance.copies[site]
        needed = -(-load // capacity) if capacity else 1
        copies = max(1, needed if limit is None else min(needed, limit))
        CENTERS.check(len(centers) + copies, "the assignment")
        centers += [site] * copies
    return tuple(centers)
