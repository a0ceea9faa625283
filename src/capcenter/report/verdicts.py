"""What `verify` found, in words."""

from decimal import Decimal

from capcenter.io.options import Options
from capcenter.model.fewest import fewest_of, no_number_serves
from capcenter.model.instance import Instance, space_of
from capcenter.model.result import Result
from capcenter.report.summary import fewest_lines, headline
from capcenter.report.text import at_least, at_most, count, length, places_to_tell_apart, verbatim
from capcenter.solving.within import Bracket


def checked_against(k: int | None, radius: float | None, options: Options) -> str:
    words = [] if k is None else [f"k = {k}"]
    words += [] if radius is None else [f"radius {verbatim(radius)}"]
    capacity = options.capacity
    words.append("capacities from the file" if capacity is None else f"capacity {capacity}")
    words.append("soft (--soft)" if options.soft else "hard (--no-soft)")
    optional = [
        (options.sites is not None, f"sites from {options.sites}"),
        (options.clients is not None, f"clients from {options.clients}"),
        *((True, f"column {role}={header}") for role, header in options.columns.items()),
        (options.kind is not None, f"kind {options.kind}"),
        (options.zero_diagonal, "a zero diagonal"),
        (options.demand is not None, f"demand from {options.demand}"),
        (options.split, "split demand"),
        *((True, f"{site} open") for site in options.open),
        (options.unserved > 0, f"up to {options.unserved} unserved"),
    ]
    words += [text for is_set, text in optional if is_set]
    return f"Checked against {', '.join(words)}."


def result_verdict(instance: Instance, result: Result) -> str:
    unit, fewest = space_of(instance).unit, fewest_of(result)
    if result.radius is not None:
        claims = [*fewest_lines(result, unit), headline(result, unit)]
    elif fewest is not None:
        within = f"keep every trip within {verbatim(fewest.radius, unit)}"
        if no_number_serves(instance, result):
            claims = [f"It is proved infeasible for any number of centers to {within}."]
        else:
            claims = [f"It takes at least {count(fewest.at_least, 'center')} to {within}."]
    elif result.lower_bound is None:
        claims = ["The instance is proved infeasible."]
    else:
        claims = [f"It has no solution, and a lower bound of {at_least(result.lower_bound, unit)}."]
    return " ".join(["The result is verified: every claim holds.", *claims])


def assignment_verdict(instance: Instance, result: Result) -> str:
    radius = length(result.radius or 0.0, space_of(instance).unit)
    left_out = f", and {sum(result.unserved.values()):,} unserved" if result.unserved else ""
    centers = count(len(result.centers), "center")
    return f"The assignment is valid: radius {radius} with {centers}{left_out}."


def within_verdict(found: Bracket, factor: Decimal, unit: str | None, stopped: str | None) -> str:
    goal, bound = f"within a factor of {factor} of the optimum", at_least(found.bound, unit)
    if found.is_within:
        return f"It is provably {goal}: no solution has a radius below {bound}."
    if found.is_within is None:
        return (
            f"Undecided whether it is {goal}: {stopped or 'the search ended'} "
            f"with the optimum between {bound} and {at_most(found.best, unit)}."
        )
    best = length(found.best, unit, places=places_to_tell_apart(found.best, float(found.needed)))
    return f"It is provably not {goal}: a solution of radius {best} exists."
