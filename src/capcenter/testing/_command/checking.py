"""Send each instance to the program as a plain instance file, and judge what it prints."""

import os
import signal
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from numbers import Real
from typing import Unpack

from capcenter.io.plain import dump_instance
from capcenter.io.text.source import Source
from capcenter.io.text.strict_json import parse_json
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.report.text import printable
from capcenter.testing._command.process import MOST_OUTPUT, Run, run
from capcenter.testing._judge import Fault, Verdict, judge
from capcenter.testing._search import Failure, Report, check_arguments, search
from capcenter.testing._strategies import Options

_QUOTED = 600  # characters of the output that a message shows
# While a hang shrinks, a run gets this many times the slowest answer so far, or at least so long.
_HASTY_FACTOR, _HASTY_SECONDS = 4, 0.25


class CommandFailure(AssertionError):
    """A program failed. `instance_file` is the text that it was given."""

    def __init__(self, fault: str, instance_file: str) -> None:
        super().__init__(fault, instance_file)
        self.fault, self.instance_file = fault, instance_file

    def __str__(self) -> str:
        return f"{self.fault}\n\nTo reproduce it, give it this input:\n\n{self.instance_file}"


class _Hang(Fault):
    def __init__(self, waited: float, errors: str) -> None:
        super().__init__(f"The solver did not end within {waited:g} s.{errors}")
        self.waited = waited


def check_command(
    command: Sequence[str | os.PathLike[str]],
    factor: float = 1,
    *,
    examples: int = 400,
    seed: int = 0,
    time_limit: float = 10,
    **options: Unpack[Options],
) -> Report:
    """`check_solver` for a program in any language. A failure raises `CommandFailure`.

    The program reads a plain instance file, with a table of distances and a `k`, from standard
    input. It prints `{client: site}` as JSON, or `null` for "infeasible", and exits with status 0.

    Args:
        command: the program and its arguments. No shell reads them. If it cannot be started, that
            is an `InputError`.
        time_limit: the seconds that one instance may take.
        factor, examples, seed, options: as for `check_solver`, but `awkward` is on by default.
    """
    if isinstance(command, str) or not isinstance(command, Sequence) or not command:
        raise InputError("command must be a list of a program and its arguments")
    if not all(isinstance(word, str | os.PathLike) for word in command):
        raise InputError("command must hold only texts and paths")
    if isinstance(time_limit, bool) or not isinstance(time_limit, Real) or not time_limit > 0:
        raise InputError(f"time_limit must be a positive number of seconds, not {time_limit!r}")
    check_arguments(factor, examples, seed)
    options = {"awkward": True, **options}
    program = _Program(list(map(os.fspath, command)), factor, float(time_limit))
    outcome = search(program.attempt_hastily, examples, seed, options)
    if isinstance(outcome, Failure):
        outcome = program.confirmed(outcome) or search(program.attempt, examples, seed, options)
    if isinstance(outcome, Report):
        return outcome
    given = dump_instance(_as_sent(outcome.recipe.build()), outcome.k)
    raise CommandFailure(str(outcome.fault), given)


@dataclass(slots=True)
class _Program:
    command: list[str]
    factor: float
    time_limit: float
    slowest_answer: float = 0
    has_hung: bool = False

    def attempt(self, instance: Instance, k: int, seconds: float | None = None) -> Verdict:
        instance, seconds = _as_sent(instance), seconds or self.time_limit
        ran = run(self.command, dump_instance(instance, k).encode(), seconds)
        try:
            answer = _answer(ran, seconds)
        except _Hang:
            self.has_hung = True
            raise
        self.slowest_answer = max(self.slowest_answer, ran.seconds)
        return judge(instance, k, answer, self.factor, _printed(ran))

    def attempt_hastily(self, instance: Instance, k: int) -> Verdict:
        """Shrinking a hang meets dozens more, and waiting out each one would take minutes."""
        hasty = max(_HASTY_FACTOR * self.slowest_answer, _HASTY_SECONDS)
        return self.attempt(instance, k, min(hasty, self.time_limit) if self.has_hung else None)

    def confirmed(self, failure: Failure) -> Failure | None:
        """What seemed a hang in haste counts only if it fails with all its time too."""
        if not isinstance(failure.fault, _Hang) or failure.fault.waited == self.time_limit:
            return failure
        try:
            self.attempt(failure.recipe.build(), failure.k)
        except Fault as fault:
            return failure._replace(fault=fault)
        return None


def _as_sent(instance: Instance) -> Instance:
    """The same instance with text for ids, and a table of distances."""
    return Instance.from_matrix(
        [[instance.distance(c, site) for site in instance.sites] for c in instance.clients],
        list(instance.capacity.values()),
        ids=list(map(str, instance.clients)),
        site_ids=list(map(str, instance.sites)),
        copies=list(instance.copies.values()),
        demand=list(instance.demand.values()),
        split=instance.split,
        open=list(map(str, instance.open)),
        unserved=instance.unserved,
    )


def _answer(ran: Run, seconds: float) -> object:
    if len(ran.output) > MOST_OUTPUT:
        raise Fault(f"The solver printed more than {MOST_OUTPUT:,} bytes.\n{_printed(ran)}")
    if ran.status is None:
        raise _Hang(seconds, _errors(ran))
    if ran.status != 0:
        raise Fault(f"The solver crashed with {_ending(ran.status)}.{_errors(ran)}")
    if not ran.output.strip():
        raise Fault(f'The solver printed nothing; "infeasible" is written null.{_errors(ran)}')
    try:
        return parse_json(Source("standard output", ran.output))
    except InputError as error:
        raise Fault(f"The solver's answer is unreadable: {error}.\n{_printed(ran)}") from None


def _ending(status: int) -> str:
    with suppress(ValueError):
        return f"the signal {signal.Signals(-status).name}"
    return f"exit status {status}"


def _printed(ran: Run) -> str:
    text = ran.output.decode(errors="replace").strip()
    return f"It printed:\n{_indented(text[:_QUOTED] + ' …' * (len(text) > _QUOTED))}"


def _errors(ran: Run) -> str:
    text = ran.errors.decode(errors="replace").strip()
    return f"\nIts standard error ends with:\n{_indented(text)}" if text else ""


def _indented(text: str) -> str:
    lines = text.splitlines()
    shown = lines if len(lines) <= 16 else [*lines[:4], "…", *lines[-11:]]
    return "\n".join(f"    {printable(line.expandtabs())}" for line in shown)
