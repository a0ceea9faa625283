"""`capcenter check`: fuzz a solver in any language. Nothing heavy loads until it runs."""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import inf
from typing import TYPE_CHECKING, ParamSpec, TypeVar, Unpack

import click

from capcenter.cli import options
from capcenter.cli.session import Exit, Session
from capcenter.cli.streams import say, tell
from capcenter.model.errors import InputError
from capcenter.report.text import count

if TYPE_CHECKING:
    from capcenter.testing import Options, Report

P = ParamSpec("P")
R = TypeVar("R")

_SWITCHES = {
    "--no-awkward": "Draw only ids in order, and small distances.",
    "--uniform": "All capacities are equal.",
    "--no-zero-capacities": "Every capacity is 1 or more.",
    "--separate-sites": "The sites are not the clients.",
    "--one-way": "A trip may differ from the trip back.",
    "--no-metric": "The triangle inequality may fail.",
    "--unreachable": "A distance may be null, for no way.",
    "--demand": "Clients have unequal demand.",
    "--split": "Clients have demand that may be divided.",
    "--open": "Some centers may exist already.",
    "--unserved": "Some demand may be left out.",
    "--infinite-capacities": "A capacity may be null, for no limit.",
}


def _switches(command: Callable[P, R]) -> Callable[P, R]:
    for flag, text in reversed(_SWITCHES.items()):
        name, is_on = flag[2:].removeprefix("no-").replace("-", "_"), flag.startswith("--no-")
        switch = click.option(flag, name, flag_value=not is_on, default=is_on, help=text)
        command = switch(command)
    return command


def _whole(flag: str, default: int, text: str) -> Callable[[Callable[P, R]], Callable[P, R]]:
    return click.option(
        flag,
        callback=options.whole(min(1, default)),
        default=str(default),
        metavar="N",
        help=f"{text}  [default: {default}]",
    )


@click.command(
    cls=options.Command,
    short_help="Fuzz a solver in any language.",
    context_settings={"allow_interspersed_args": False},
)
@click.option(
    "--factor",
    type=float,
    default=1.0,
    metavar="F",
    help="The radius may be F times the optimum; 'inf' checks validity alone.  [default: 1]",
)
@_whole("--examples", 400, "How many instances to draw.")
@_whole("--seed", 0, "Another seed draws other instances.")
@click.option(
    "--time-limit",
    type=float,
    default=10.0,
    callback=options.seconds,
    metavar="S",
    help="One instance may take S seconds.  [default: 10]",
)
@click.option("-o", "--output", metavar="FAILED.json", help="Save the smallest failing instance.")
@click.option(
    "--shape",
    type=click.Choice(("points", "graph", "matrix")),
    help="Where the table of distances comes from.  [default: any that fits]",
)
@click.option(
    "--limits",
    type=click.Choice(("hard", "soft", "copies")),
    default="hard",
    help="A site holds one center, any number, or 0 to 3.  [default: hard]",
)
@_whole("--min-points", 1, "The fewest points.")
@_whole("--max-points", 8, "The most points, up to 99.")
@_switches
@click.argument("command", nargs=-1, required=True, metavar="-- COMMAND...")
@click.pass_obj
def check(
    session: Session,
    command: tuple[str, ...],
    factor: float,
    examples: int,
    seed: int,
    time_limit: float,
    output: str | None,
    **kind: "Unpack[Options]",
) -> Exit:
    """Run COMMAND on small generated instances, and hold each answer to the exact optimum.

    COMMAND reads a plain instance file, with a table of distances and a k, from standard input.
    It prints {client: site} as JSON, or null for infeasible. A failure is shrunk, and exits 1.

    \b
    Example:
      capcenter check --examples 20 -o failed.json -- python3 solver.py
    """
    from capcenter.cli.outputs import is_stdout, save
    from capcenter.io.text.atomic import check_outputs

    check_outputs([] if output is None else [output], list(filter(os.path.isfile, command)))
    report = tell if output is not None and is_stdout(output) else say
    with _kit_at_hand(), _ending_like_ctrl_c(session):
        from capcenter.testing import CommandFailure, check_command

        try:
            passed = check_command(
                command, factor, examples=examples, seed=seed, time_limit=time_limit, **kind
            )
        except CommandFailure as failure:
            report(*str(failure).splitlines())
            if output is not None:
                save(output, failure.instance_file)
            return Exit.NO
    report(*_summary(passed))
    return Exit.OK


def _summary(passed: "Report") -> Iterator[str]:
    yield f"Passed on {count(passed.instances, 'instance')}, {passed.infeasible:,} infeasible."
    if passed.worst_ratio == inf:
        yield "Every answer was valid, but a radius was above an optimum of 0."
    elif passed.worst_ratio > 1:
        from capcenter.report.text import excess

        yield f"Every radius was {excess(passed.worst_ratio, 1)}."
    elif passed.infeasible < passed.instances:
        yield "Every radius was optimal."


@contextmanager
def _kit_at_hand() -> Iterator[None]:
    """A missing extra is the user's to mend, and Hypothesis leaves no cache in their folder."""
    try:
        from capcenter.testing._search import without_cache

        with without_cache():
            yield
    except ModuleNotFoundError as error:
        if error.name not in ("hypothesis", "mip"):
            raise
        raise InputError(str(error)) from None


@contextmanager
def _ending_like_ctrl_c(session: Session) -> Iterator[None]:
    """The program runs in a session of its own, so it would outlive a cancelled job."""
    is_main = threading.current_thread() is threading.main_thread()
    endings = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP") and is_main]
    fatal = [each for each in endings if signal.getsignal(each) == signal.SIG_DFL]
    for each in fatal:
        signal.signal(each, session.on_interrupt)
    try:
        yield
    finally:
        for each in fatal:
            signal.signal(each, signal.SIG_DFL)
