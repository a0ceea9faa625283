"""A result in plain words."""

from math import inf

from capcenter.model.deadline import Deadline
from capcenter.model.fewest import fewest_of, no_number_serves
from capcenter.model.instance import Instance, origin_of, space_of, total_demand
from capcenter.model.plan import Plan
from capcenter.model.result import Result
from capcenter.proof.verify import verify
from capcenter.report.text import (
    amount,
    at_least,
    count,
    excess,
    length,
    places_to_tell_apart,
    printable,
    some,
    table,
    verbatim,
)

_SECONDS_TO_EXPLAIN = 10


def describe(instance: Instance, result: Result) -> str:
    """The summary that `capcenter solve` prints, with the reason if there is no solution.

    Raises:
        VerificationError: the result has a false or unproved claim, so it is not repeated.

    >>> instance = Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=2)
    >>> print(describe(instance, capcenter.solve(instance, k=1)))
    Infeasible: 1 center holds at most 2 of the 3 clients.
    2 centers would do.
    <BLANKLINE>
    The proof was verified against the input.
    """
    verify(instance, result)
    plan = None if result.radius is None else Plan.of(instance, result)
    lines = summary_lines(instance, result, plan, Deadline(_SECONDS_TO_EXPLAIN))
    return "\n".join(map(printable, lines))


def summary_lines(
    instance: Instance,
    result: Result,
    plan: Plan | None,
    deadline: Deadline,
    stopped: str | None = None,
) -> list[str]:
    """For a checked result. The search for a reason ends soon after the deadline."""
    origin = origin_of(instance)
    opening = [] if origin is None else [f"Read {origin}.", ""]
    if plan is not None:
        return opening + _solution_lines(plan, result, stopped)
    beyond_reach = no_number_serves(instance, result)
    if not beyond_reach and (result.status == "unknown" or result.fewest is not None):
        return opening + _unknown_lines(result, space_of(instance).unit, stopped)
    from capcenter.report.reasons import infeasible_lines

    return opening + infeasible_lines(instance, result, deadline)


def stopped_early(deadline: Deadline) -> str | None:
    if deadline.interrupted_at < inf:
        return "stopped by Ctrl-C"
    return "the time limit came" if deadline.remaining() <= 0 else None


def _unknown_lines(result: Result, unit: str | None, stopped: str | None) -> list[str]:
    lines = [f"No answer: {stopped or 'the time limit came'} before a solution was found."]
    if fewest := fewest_of(result):
        needed = count(fewest.at_least, "center")
        return [*lines, f"A radius of {verbatim(fewest.radius, unit)} takes at least {needed}."]
    lines.append("There may be one: the instance was not proved infeasible.")
    if result.lower_bound:
        lines.append(f"No solution has a radius below {at_least(result.lower_bound, unit)}.")
    return lines


def _solution_lines(plan: Plan, result: Result, stopped: str | None) -> list[str]:
    unit = space_of(plan.instance).unit
    proof = "the lower bound" if result.lower_bound else "the status"
    return [
        *fewest_lines(result, unit),
        headline(result, unit),
        *_outlook(result, stopped),
        _farthest(plan),
        *_left_out(plan),
        "",
        *_loads(plan, unit),
        "",
        f"The assignment, the radius and {proof} were verified against the input.",
    ]


def fewest_lines(result: Result, unit: str | None) -> list[str]:
    """What a solution with `fewest` proves of its number of centers."""
    if (fewest := fewest_of(result)) is None:
        return []
    opened = len(result.centers)
    start = f"{count(opened, 'center')} keep{'s' * (opened == 1)} every trip within "
    start += verbatim(fewest.radius, unit)
    if opened == fewest.at_least:
        return [f"{start}: proved to be the fewest."]
    return [f"{start}; it takes at least {fewest.at_least:,}. A longer run may close the gap."]


def headline(result: Result, unit: str | None) -> str:
    """The radius of a solution, and how far off it can be."""
    radius, bound = result.radius or 0.0, result.lower_bound or 0.0
    places = places_to_tell_apart(radius, bound)
    start = (
        f"Radius {length(radius, unit, places=places)} with {count(len(result.centers), 'center')}"
    )
    if result.status == "optimal":
        return f"{start}: proved optimal."
    if bound == 0:
        return f"{start}: no lower bound above 0 was proved."
    return f"{start}: {excess(radius, bound)} (lower bound {at_least(bound, unit, places=places)})."


def _outlook(result: Result, stopped: str | None) -> list[str]:
    lines = []
    if result.method != "auto" and result.guarantee is not None:
        lines.append(f"The {result.method} rounding guarantees a factor of {result.guarantee}.")
    if result.status != "optimal" and (stopped or result.method == "auto"):
        why = stopped or "the search ended"
        longer = "A longer run" if result.fewest is None else f"A run with -k {result.k}"
        lines.append(f"Not proved best: {why} first. {longer} may narrow the gap.")
    elif result.status != "optimal":
        lines.append("Without --method, the search goes on toward the optimum.")
    return lines


def _farthest(plan: Plan) -> str:
    instance, first = plan.instance, plan.farthest[0]
    if plan.lengths[first] == 0:
        return "No client has to travel."
    distance = length(plan.lengths[first], space_of(instance).unit)
    client, site = instance.clients[plan.clients[first]], instance.sites[plan.sites[first]]
    others = len(set(plan.clients[plan.farthest].tolist())) - 1
    ties = f" (tied with {count(others, 'other client')})" if others else ""
    return f"Farthest trip: {client} to {site}, {distance}{ties}."


def _left_out(plan: Plan) -> list[str]:
    if not plan.unserved:
        return []
    instance, units = plan.instance, sum(plan.unserved.values())
    names = some(
        [instance.clients[v] for v in sorted(plan.unserved, key=lambda v: -plan.unserved[v])]
    )
    noun = "units of demand" if plan.shows_units else "clients"
    return [f"Unserved: {units:,} of {total_demand(instance):,} {noun} ({names})."]


def _loads(plan: Plan, unit: str | None) -> list[str]:
    rows = [["center", "copies", "load", "capacity", "longest trip"]]
    for c in plan.centers:
        name = f"{c.name} (existing)" if c.existing else str(c.name)
        rows.append([name, str(c.copies), f"{c.load:,}", amount(c.room), length(c.longest, unit)])
    if all(center.copies == 1 for center in plan.centers):
        rows = [[name, *figures] for name, _, *figures in rows]
    return table(rows)
