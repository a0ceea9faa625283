"""Instance → relaxation → rounding → search → checked result."""

import time
import warnings
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress
from fractions import Fraction
from math import inf

from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.errors import InputError, InvariantError, VerificationError
from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance, has_conditions, is_classic, space_of
from capcenter.model.invariant import require
from capcenter.model.notices import Listener, listening
from capcenter.model.progress import Observer
from capcenter.model.result import Result, Status
from capcenter.proof.verify import check_claims, check_solution, verify
from capcenter.relaxation.bound import too_little_capacity
from capcenter.relaxation.reach import REACH_CELLS
from capcenter.rounding.registry import ROUNDINGS, Rounding, best_for
from capcenter.search.assignment.finish import Finisher
from capcenter.search.auto import SCHEDULE, close_gap
from capcenter.search.first import first_solution
from capcenter.search.incumbent import Incumbent
from capcenter.search.solution import Solution
from capcenter.solving.arguments import check_progress, deadline_in, whole
from capcenter.solving.roundings import RoundingRunner

# The first answer and the last assignment may take this many seconds beyond the deadline.
_GRACE, _GRACE_IF_INTERRUPTED = 1.0, 0.6
_SECONDS_PER_CLIENT = 3e-6


def solve(
    instance: Instance,
    k: int,
    *,
    method: str = "auto",
    time_limit: float = 60,
    seed: int = 0,
    progress: Observer | None = None,
) -> Result:
    """Open at most k centers so that the longest trip is short, and prove a bound on it.

    The result has passed `verify`. Running out of time is no error: see `Result.status`.

    Args:
        method: `auto` searches for the optimum and its proof. `caterpillar`, `tree`, `soft` and
            `uniform` each run one rounding, and then assign clients as well as possible.
        time_limit: in seconds, or `math.inf`. The call returns within this plus 10% plus 2 s.
        seed: a run that ends before its limit gives the same result for the same seed.
        progress: called with the radius so far (`None` without a solution) and the lower bound,
            whenever one of them moves. An error that it raises ends the run and reaches you.

    Raises:
        InputError: an argument is wrong, or the method does not fit the instance.

    Warns:
        RuntimeWarning: a worker process failed, or part of the time went on compiling.

    >>> instance = Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=[2, 2, 1])
    >>> result = solve(instance, k=2)
    >>> result.status, result.radius, result.lower_bound
    ('optimal', 1.0, 1.0)
    """
    check_progress(progress, "the radius")
    notices: list[str] = []
    result = run(instance, k, method, deadline_in(time_limit), seed, progress, notices.append)
    for notice in notices:
        warnings.warn(notice, RuntimeWarning, stacklevel=2)
    return result


def run(
    instance: Instance,
    k: int,
    method: str,
    deadline: Deadline,
    seed: int,
    observer: Observer | None = None,
    on_notice: Listener | None = None,
) -> Result:
    """`solve`, for a caller that watches the run and may interrupt it."""
    if not isinstance(instance, Instance):
        raise InputError(f"solve takes an Instance, not {type(instance).__name__}")
    k, seed = whole(k, "k", least=1), whole(seed, "seed", least=0)
    with listening(on_notice):
        if is_classic(instance):
            return _search(instance, k, method, deadline, seed, observer)
        if method != "auto":
            _rounding(instance, method)  # It says why none fits.
        elif _is_a_large_map(instance, k):
            return _search(instance, k, method, deadline, seed, observer)
        from capcenter.solving.conditions import run_with_conditions

        return run_with_conditions(instance, k, deadline, seed, observer)


def _is_a_large_map(instance: Instance, k: int) -> bool:
    """Whether divisible demand is its only condition, and it suits the searches for large maps."""
    only_split = instance.split and not instance.open and not instance.unserved
    large = len(instance.clients) * len(instance.sites) > SCHEDULE.table
    return only_split and large and k <= len(instance.clients) and space_of(instance).complete


def _search(
    instance: Instance,
    k: int,
    method: str,
    deadline: Deadline,
    seed: int,
    observer: Observer | None,
) -> Result:
    rounding = _rounding(instance, method)
    incumbent = Incumbent(instance, k, observer)
    finisher, runner = Finisher(incumbent.problem), RoundingRunner(incumbent, rounding)
    # Building and checking the result cannot be cut short, so their time is kept in reserve.
    reserve = _SECONDS_PER_CLIENT * len(instance.clients) * (3 if instance.split else 1)
    with suppress(OutOfTime):
        if incumbent.problem.lacks_capacity:
            incumbent.offer(too_little_capacity(incumbent.problem))
        elif method == "auto":
            started = time.monotonic()
            with until(deadline, _GRACE - reserve, _GRACE_IF_INTERRUPTED):
                incumbent.offer(first := first_solution(incumbent.problem))
            if space_of(instance).searches_on_demand:  # The check repeats some of those searches.
                reserve += time.monotonic() - started
            with until(deadline, past_end=-reserve):
                close_gap(incumbent, first, finisher, runner.bisection, seed, runner.run_at_bound)
                runner.run_at_bound()
        else:
            with until(deadline):
                runner.run_alone()
    grace = _GRACE + deadline.seconds / 20 - reserve
    with suppress(OutOfTime), until(deadline, grace, _GRACE_IF_INTERRUPTED):
        if incumbent.solution is not None:
            finisher.finish(incumbent.solution)
    result = _result(
        incumbent, method, incumbent.solution and finisher.best(incumbent.solution), runner.factor
    )
    _check(incumbent, result)
    return result


def _rounding(instance: Instance, method: str) -> Rounding | None:
    """The rounding that the method names; for `auto`, the best that fits."""
    best = best_for(instance)
    if method == "auto":
        return best
    if not isinstance(method, str) or method not in ROUNDINGS:
        raise InputError(f"there is no method {method!r}; choose auto, {', '.join(ROUNDINGS)}")
    if reason := ROUNDINGS[method].misfit(instance):
        others = "auto" if best is None else f"{best.name} or auto"
        raise InputError(f"method {method} does not fit this instance: {reason}; use {others}")
    if len(instance.clients) * len(instance.sites) > REACH_CELLS:
        raise InputError(
            f"method {method} takes at most {REACH_CELLS:,} pairs of a client and a site; use auto"
        )
    return ROUNDINGS[method]


def _check(incumbent: Incumbent, result: Result) -> None:
    """All that `verify` does, but for a certificate that the checker has already accepted."""
    try:
        if not incumbent.bound.checked:
            verify(incumbent.instance, result)
            return
        check_claims(result)
        if result.radius is not None:
            radius = check_solution(incumbent.instance, result.k, result.centers, result.assignment)
            require(radius == result.radius, "The result", "its true radius", radius=radius)
    except (VerificationError, InputError) as error:
        raise InvariantError("The result", "the checker's acceptance", str(error)) from error


def _result(
    incumbent: Incumbent, method: str, solution: Solution | None, factor: int | None
) -> Result:
    instance, k = incumbent.instance, incumbent.k
    bound, problem = incumbent.bound, incumbent.problem
    certificate = bound.certificate(instance.clients, instance.sites)
    status: Status = "infeasible" if bound.value == inf else "unknown"
    centers, guarantee = [], None
    if solution is not None:
        status = "optimal" if solution.radius == bound.value else "feasible"
        centers = problem.sites[solution.needed_centers(problem)].tolist()
        if factor is not None and solution.radius <= factor * Fraction(bound.value):
            guarantee = factor
    return Result(
        status=status,
        method=method,
        k=k,
        radius=None if solution is None else solution.radius,
        lower_bound=None if status == "infeasible" else bound.value,
        guarantee=guarantee,
        centers=tuple(instance.sites[u] for u in centers),
        assignment={} if solution is None else _assignment(incumbent, solution),
        certificate=certificate,
        format=2 if has_conditions(instance) else 1,
    )


def _assignment(incumbent: Incumbent, solution: Solution) -> dict[Hashable, Hashable]:
    instance = incumbent.instance
    sites = [instance.sites[u] for u in incumbent.problem.sites[solution.served_by].tolist()]
    if not instance.split:
        return dict(zip(instance.clients, sites, strict=True))
    shares: list[Counter[Hashable]] = [Counter() for _ in instance.clients]
    for client, site, units in zip(
        solution.clients.tolist(), sites, solution.units.tolist(), strict=True
    ):
        shares[client][site] += units
    return {v: FrozenDict(units) for v, units in zip(instance.clients, shares, strict=True)}
