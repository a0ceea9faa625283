"""`solve` for an instance with demand, existing centers or outliers."""

from collections.abc import Hashable, Iterator
from contextlib import contextmanager, suppress
from math import inf

from capcenter.model import limits
from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.errors import InputError, InvariantError, VerificationError
from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance
from capcenter.model.invariant import require
from capcenter.model.progress import Observer
from capcenter.model.result import Result, Status
from capcenter.proof.verify import check_claims, check_solution
from capcenter.relaxation.bound import Bound
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.demand.goals import Goal, LeastRadius
from capcenter.search.demand.kernels.machine import compilers
from capcenter.search.demand.plans.finish import finishing
from capcenter.search.demand.problem import Plan, Problem
from capcenter.search.demand.proofs.obstacles import centers_for_capacity
from capcenter.search.demand.schedule import close_gap
from capcenter.solving.large_maps import head_start

# The first plan and the last assignment may take this many seconds beyond the deadline.
_GRACE, _GRACE_IF_INTERRUPTED = 1.0, 0.6
# Building and checking the result cannot be cut short, so their time is kept in reserve.
_SECONDS_PER_CLIENT = 6e-6


def run_with_conditions(
    instance: Instance, k: int, deadline: Deadline, seed: int, observer: Observer | None
) -> Result:
    if k < len(instance.open):
        raise InputError(
            f"there are {len(instance.open)} existing centers, which is more than k = {k}; "
            "they count towards k"
        )
    goal = LeastRadius(instance, problem_of(instance, k), k, observer)
    with running(deadline):
        search(goal, deadline, seed)
        goal.offer(plan := finished(goal, deadline, seed))
        return checked_result(instance, k, plan, goal.bound)


def problem_of(instance: Instance, k: float) -> Problem:
    problem = Problem.of(instance)
    if limits.POINTS.most < (needed := centers_for_capacity(problem)) <= k and needed < inf:
        raise InputError(
            f"this demand takes at least {needed:,} centers, past the limit of "
            f"{limits.POINTS.most:,}; are demand and capacity in the same unit?"
        )
    return problem


@contextmanager
def running(deadline: Deadline) -> Iterator[None]:
    """What a search and its result need around them. A claim of ours that fails is our fault."""
    try:
        with compilers(deadline):
            yield
    except VerificationError as error:
        raise InvariantError("The result", "the checker's acceptance", str(error)) from error


def search(
    goal: Goal, deadline: Deadline, seed: int, reserve: float = 0, *, from_scratch: bool = True
) -> None:
    closing = _SECONDS_PER_CLIENT * len(goal.problem.demand)
    with suppress(OutOfTime):
        with until(deadline, _GRACE - closing, _GRACE_IF_INTERRUPTED):
            goal.begin()
        with until(deadline, past_end=-closing - reserve):
            if from_scratch:
                head_start(goal, deadline, seed)
            close_gap(goal, seed)


def finished(goal: LeastRadius, deadline: Deadline, seed: int) -> Plan | None:
    """The goal's plan, with as few left out and as short trips as time allows."""
    plan = goal.plan
    grace = _GRACE + deadline.seconds / 20 - _SECONDS_PER_CLIENT * len(goal.problem.demand)
    with suppress(OutOfTime, TooManyTrips), until(deadline, grace, _GRACE_IF_INTERRUPTED):
        for better in () if plan is None else finishing(goal.problem, plan, goal.k, seed):
            plan = better
    return plan


def checked_result(instance: Instance, k: int, plan: Plan | None, bound: Bound) -> Result:
    """All that `verify` checks, but for the certificate, which the checker has already accepted."""
    status: Status = "infeasible" if bound.value == inf else "unknown"
    centers: tuple[Hashable, ...] = ()
    assignment: dict[Hashable, Hashable] = {}
    unserved: dict[Hashable, int] = {}
    if plan is not None:
        status = "optimal" if plan.radius == bound.value else "feasible"
        copies = zip(instance.sites, plan.opened.tolist(), strict=False)
        centers = tuple(site for site, count in copies for _ in range(count))
        assignment, unserved = _assignment(instance, plan)
        radius = check_solution(instance, k, centers, assignment, unserved)
        require(radius == plan.radius, "The result", "its true radius", radius=radius)
    result = Result(
        status=status,
        method="auto",
        k=k,
        radius=None if plan is None else plan.radius,
        lower_bound=None if status == "infeasible" else bound.value,
        guarantee=None,
        centers=centers,
        assignment=assignment,
        certificate=bound.certificate(instance.clients, instance.sites),
        unserved=FrozenDict(unserved),
        format=2,
    )
    check_claims(result)
    return result


def _assignment(
    instance: Instance, plan: Plan
) -> tuple[dict[Hashable, Hashable], dict[Hashable, int]]:
    """By id: where each client is served, and the units that are left out."""
    shares: dict[Hashable, dict[Hashable, int]] = {}
    unserved: dict[Hashable, int] = {}
    entries = zip(plan.clients.tolist(), plan.sites.tolist(), plan.units.tolist(), strict=True)
    for client, site, units in entries:
        if site == len(instance.sites):
            unserved[instance.clients[client]] = units
        else:
            shares.setdefault(instance.clients[client], {})[instance.sites[site]] = units
    if instance.split:
        return {client: FrozenDict(units) for client, units in shares.items()}, unserved
    return {client: next(iter(units)) for client, units in shares.items()}, unserved
