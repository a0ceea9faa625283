"""`capcenter verify`: recheck a result file, or any solver's assignments."""

from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from pathlib import PurePath

from capcenter.cli.options import Reading, options_of
from capcenter.cli.session import Exit, Session, strictly_until
from capcenter.cli.streams import notice, say
from capcenter.io.options import Options
from capcenter.io.overriding import overriding_flags, saved_files
from capcenter.io.reading import load
from capcenter.io.results import dump_result, parse_result
from capcenter.io.text.source import Source
from capcenter.model.deadline import Deadline, OutOfTime
from capcenter.model.errors import InputError, VerificationError
from capcenter.model.fewest import fewest_of
from capcenter.model.instance import Instance, origin_of, space_of
from capcenter.model.notices import listening
from capcenter.model.result import Result
from capcenter.proof.shapes import claim
from capcenter.proof.verify import verify
from capcenter.report.summary import stopped_early
from capcenter.report.text import verbatim
from capcenter.report.verdicts import (
    assignment_verdict,
    checked_against,
    result_verdict,
    within_verdict,
)


@dataclass(frozen=True, slots=True)
class Request:
    """What the command line says. It outranks what a result file says."""

    k: int | None
    radius: float | None
    flags: Reading
    as_given: bool
    within: Decimal | None
    formal: bool


def verify_file(
    session: Session, path: str, answer_path: str, request: Request, time_limit: float
) -> Exit:
    deadline = session.deadline(time_limit)
    try:
        with strictly_until(deadline):
            instance, result = _check(session, path, answer_path, request)
    except VerificationError as error:
        say(f"Rejected: {error}")
        return Exit.NO
    except OutOfTime:
        say("Undecided: the time limit came before the check was complete. Raise --time-limit.")
        return Exit.UNDECIDED
    if request.within is None:
        return Exit.OK
    return _decide_within(instance, result, request.within, deadline)


def _check(
    session: Session, path: str, answer_path: str, request: Request
) -> tuple[Instance, Result]:
    if request.formal:
        from capcenter.cli.formal import find_capcheck

        find_capcheck()
    source, answer = session.open(path), session.open(answer_path, may_be_result=True)
    if _is_result(source) and not _is_result(answer):
        raise InputError(
            f"{source.name}: this is a result; give the instance first, then the result"
        )
    saved, k, options = None, request.k, options_of(request.flags)
    if answer.is_json or PurePath(answer_path).suffix.lower() == ".json":
        saved, saved_options = parse_result(answer)
        k = saved.k if k is None else k
        options = options if request.as_given else options_of(request.flags, saved_options)
    elif k is None and request.radius is None:
        raise InputError(f"{answer.name}: this is not a result file, and assignments need -k")
    instance = _read(session, source, answer.name, options, options_of(request.flags))
    heading = f"Read {origin_of(instance)}.", checked_against(k, request.radius, options)
    try:
        if saved is None:
            result, verdict = _check_table(instance, k, answer, request)
        else:
            result = saved if k is None or k == saved.k else replace(saved, k=k)
            verdict = _check_result(instance, result, answer, request, unchanged=result is saved)
        _check_radius(result, request.radius)
        if request.within is not None and result.radius is None:
            raise InputError(f"{answer.name}: --within needs a solution, and this result has none")
    except VerificationError:
        say(*heading)
        raise
    say(*heading, *verdict)
    return instance, result


def _is_result(source: Source) -> bool:
    return (
        source.is_json
        and b'"lower_bound"' in source.data[:4096]
        and b'"format"' in source.data[:4096]
    )


def _read(session: Session, source: Source, answer: str, used: Options, given: Options) -> Instance:
    session.saved_files = saved_files(used, given, answer)
    instance = session.load(source, used)
    flags = list(
        overriding_flags(instance, used, given, lambda other: load(source, other, session.reopen))
    )
    if flags:
        notice(
            f"{answer} brings {' '.join(flags)}, which overrides what {source.name} says; "
            "to take no option from a result, use --as-given"
        )
    return instance


def _check_table(
    instance: Instance, k: int | None, answer: Source, request: Request
) -> tuple[Result, list[str]]:
    from capcenter.io.plans.table import read_assignments
    from capcenter.solving.plans import result_of_assignment

    result = result_of_assignment(instance, k, *read_assignments(answer, instance))
    proved = _check_result(instance, result, answer, request) if request.formal else []
    return result, [*proved, assignment_verdict(instance, result)]


def _check_result(
    instance: Instance, result: Result, answer: Source, request: Request, *, unchanged: bool = False
) -> list[str]:
    try:
        if not request.formal:
            verify(instance, result)
            return [result_verdict(instance, result)]
        from capcenter.cli.formal import run_capcheck

        return run_capcheck(
            instance, answer.data if unchanged else dump_result(result, Options()).encode()
        )
    except InputError as error:
        raise InputError(f"{answer.name}: {error}") from None


def _check_radius(result: Result, radius: float | None) -> None:
    if radius is None:
        return
    if (fewest := fewest_of(result)) is not None:
        asked = f"the result is for a radius of {verbatim(fewest.radius)}, not {verbatim(radius)}"
        claim(fewest.radius == radius, asked)
    else:
        kept = result.radius is not None and result.radius <= radius
        claim(kept, f"the answer does not keep every trip within {verbatim(radius)}")


def _decide_within(instance: Instance, result: Result, factor: Decimal, deadline: Deadline) -> Exit:
    from capcenter.cli.progress import watching
    from capcenter.solving.within import Bracket, narrow

    radius = result.radius or 0.0
    known = Bracket(result.lower_bound or 0.0, radius, Fraction(radius) / Fraction(factor))
    with listening(notice), watching(deadline) as progress, progress.showing("seeking the optimum"):
        found = narrow(instance, result.k, known, deadline, progress.update)
    say(within_verdict(found, factor, space_of(instance).unit, stopped_early(deadline)))
    return {True: Exit.OK, False: Exit.NO, None: Exit.UNDECIDED}[found.is_within]
