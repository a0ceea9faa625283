"""A result in plain words."""

from math import inf

from capcenter.model.deadline import Deadline
from capcenter.model.instance import Instance, space_of
from capcenter.model.result import Result
from capcenter.report.text import at_least, count, excess, length, places_to_tell_apart, table
from capcenter.report.trips import Trips


def stopped_early(deadline: Deadline) -> str | None:
    if deadline.interrupted_at < inf:
        return "stopped by Ctrl-C"
    return "the time limit came" if deadline.remaining() <= 0 else None


def unknown_lines(result: Result, unit: str | None, stopped: str | None) -> list[str]:
    lines = [f"No answer: {stopped or 'the time limit came'} before a solution was found."]
    lines.append("There may be one: the instance was not proved infeasible.")
    if result.lower_bound:
        lines.append(f"No solution has a radius below {at_least(result.lower_bound, unit)}.")
    return lines


def solution_lines(
    instance: Instance, result: Result, trips: Trips, stopped: str | None
) -> list[str]:
    """The summary of a checked solution."""
    unit = space_of(instance).unit
    proof = "the lower bound" if result.lower_bound else "the status"
    return [
        headline(result, unit),
        *_outlook(result, stopped),
        _farthest(instance, trips),
        "",
        *_loads(trips, unit),
        "",
        f"The assignment, the radius and {proof} were verified against the input.",
    ]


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
        lines.append(f"Not proved best: {why} first. A longer run may narrow the gap.")
    elif result.status != "optimal":
        lines.append("Without --method, the search goes on toward the optimum.")
    return lines


def _farthest(instance: Instance, trips: Trips) -> str:
    first, *others = trips.farthest
    distance = length(trips.lengths[first], space_of(instance).unit)
    if trips.lengths[first] == 0:
        return "No client has to travel."
    site = instance.sites[trips.site_of[first]]
    ties = f" (tied with {count(len(others), 'other client')})" if others else ""
    return f"Farthest trip: {instance.clients[first]} to {site}, {distance}{ties}."


def _loads(trips: Trips, unit: str | None) -> list[str]:
    rows = [["center", "copies", "load", "capacity", "longest trip"]]
    rows += [
        [str(c.name), str(c.copies), f"{c.load:,}", f"{c.room:,}", length(c.longest, unit)]
        for c in trips.centers
    ]
    if all(center.copies == 1 for center in trips.centers):
        rows = [[name, *figures] for name, _, *figures in rows]
    return table(rows)
