"""`capcenter verify`: recheck a result file, or any solver's assignments."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from os.path import exists
from pathlib import PurePath

from capcenter.cli.session import Exit, Session
from capcenter.cli.streams import say
from capcenter.io.assignments import read_assignments
from capcenter.io.options import Options
from capcenter.io.results import parse_result
from capcenter.model.errors import InputError, VerificationError
from capcenter.model.instance import Instance, origin_of, space_of
from capcenter.model.numbers import clipped
from capcenter.model.result import Result
from capcenter.proof.verify import check_solution, verify
from capcenter.report.summary import headline
from capcenter.report.text import at_least, count, length


@dataclass(frozen=True, slots=True)
class Overrides:
    """What the command line says. It outranks what a result file says."""

    k: int | None
    capacity: int | None
    soft: bool | None
    sites: str | None
    columns: Mapping[str, str]

    def over(self, saved: Options) -> Options:
        return Options(
            capacity=saved.capacity if self.capacity is None else self.capacity,
            soft=saved.soft if self.soft is None else self.soft,
            sites=saved.sites if self.sites is None else self.sites,
            columns={**saved.columns, **self.columns},
        )


def verify_file(
    session: Session,
    path: str,
    answer_path: str,
    given: Overrides,
    within: Decimal | None,
    time_limit: float,
) -> Exit:
    source, answer = session.open(path), session.open(answer_path, may_be_result=True)
    if source.is_json and not answer.is_json:
        raise InputError(f"{source.name}: this is JSON; give the instance first, then the result")
    result, options, k = None, given.over(Options()), given.k
    if answer.is_json or PurePath(answer_path).suffix.lower() == ".json":
        result, saved = parse_result(answer)
        options, k = given.over(saved), given.k or result.k
    if k is None:
        raise InputError(f"{answer.name}: this is not a result file, and assignments need -k")
    if given.sites is None and options.sites is not None and not exists(options.sites):
        raise InputError(
            f"{answer.name}: its sites came from {options.sites}, which is not here; give --sites"
        )
    instance = session.load(source, options)
    heading = (
        f"Read {origin_of(instance)}.",
        f"Checked against {_describe(k, options)}.",
    )
    radius: float | None
    try:
        if result is None:
            radius, verdict = _check_assignments(instance, k, read_assignments(answer, instance))
        else:
            radius, verdict = (
                result.radius,
                _check_result(instance, replace(result, k=k), answer.name),
            )
    except VerificationError as error:
        say(*heading, f"Rejected: {error}")
        return Exit.NO
    say(*heading, verdict)
    if within is None:
        return Exit.OK
    if radius is None:
        raise InputError(f"{answer.name}: --within needs a solution, and this result has none")

    from capcenter.cli.within import decide_within

    bound = 0.0 if result is None else result.lower_bound or 0.0
    return decide_within(instance, k, radius, bound, within, session.deadline(time_limit))


def _describe(k: int, options: Options) -> str:
    capacity = options.capacity
    words = [f"k = {k}", "capacities from the file" if capacity is None else f"capacity {capacity}"]
    words.append("soft (--soft)" if options.soft else "hard (--no-soft)")
    if options.sites is not None:
        words.append(f"sites from {options.sites}")
    words += [f"column {role}={header}" for role, header in options.columns.items()]
    return ", ".join(words)


def _check_result(instance: Instance, result: Result, name: str) -> str:
    try:
        verify(instance, result)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    unit = space_of(instance).unit
    if result.lower_bound is None:
        claim = "The instance is proved infeasible."
    elif result.radius is None:
        claim = f"It has no solution, and a lower bound of {at_least(result.lower_bound, unit)}."
    else:
        claim = headline(result, unit)
    return f"The result is verified: every claim holds. {claim}"


def _check_assignments(
    instance: Instance, k: int, assignment: Mapping[Hashable, Hashable]
) -> tuple[float, str]:
    centers = _fewest_copies(instance, assignment)
    radius = check_solution(instance, k, centers, assignment)
    figures = (
        f"radius {length(radius, space_of(instance).unit)} with {count(len(centers), 'center')}"
    )
    return radius, f"The assignment is valid: {figures}."


def _fewest_copies(
    instance: Instance, assignment: Mapping[Hashable, Hashable]
) -> tuple[Hashable, ...]:
    """The centers that an assignment implies. An overfull site is left for the checker to name."""
    centers: list[Hashable] = []
    for site, load in Counter(assignment.values()).items():
        capacity, limit = clipped(instance.capacity.get(site, 0), load), instance.copies.get(site)
        needed = -(-load // capacity) if capacity else 1
        centers += [site] * max(1, needed if limit is None else min(needed, limit))
    return tuple(centers)
