"""The entry point: run a command, and turn whatever happens into an exit status."""

import gc
import io
import os
import signal
import sys
import time
from collections.abc import Sequence
from typing import NoReturn

import click

from capcenter.cli.commands import capcenter
from capcenter.cli.session import Exit, Session
from capcenter.cli.streams import tell
from capcenter.model.errors import InputError


def main() -> NoReturn:
    # Starting OpenBLAS's threads takes longer than a small solve, and no solve needs them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, so the collector would only slow them down.
    gc.set_threshold(400_000)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    session = Session(tuple(sys.argv[1:]), started=time.monotonic() - time.process_time())
    signal.signal(signal.SIGINT, session.on_interrupt)
    status = _run(session)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()
    sys.exit(status)


def run(arguments: Sequence[str]) -> int:
    """Run one command line in a process that goes on afterwards, and return its status."""
    return _run(Session(tuple(arguments), started=time.monotonic()))


def _run(session: Session) -> int:
    try:
        # Click's own `main` exits 1 on Ctrl-C and on a closed pipe, but 1 means "infeasible".
        with capcenter.make_context("capcenter", list(session.arguments), obj=session) as context:
            return int(capcenter.invoke(context))
    except click.exceptions.Exit as answered:
        return answered.exit_code
    except click.ClickException as error:
        _tell_usage_error(error)
        return Exit.BAD_INPUT
    except InputError as error:
        tell(f"error: {error}")
        return Exit.BAD_INPUT
    except (KeyboardInterrupt, Exception) as error:
        # A compiled module that Ctrl-C hits while it loads raises some other error.
        if isinstance(error, KeyboardInterrupt) or session.interrupted:
            tell("Interrupted before there was an answer.")
            return Exit.UNDECIDED
        from capcenter.cli.crash import report

        report(error, session)
        return Exit.BUG


def _tell_usage_error(error: click.ClickException) -> None:
    if isinstance(error, click.exceptions.NoArgsIsHelpError):
        tell(*error.format_message().splitlines())
        return
    context = error.ctx if isinstance(error, click.UsageError) else None
    command = "capcenter" if context is None else context.command_path
    message = error.format_message().replace("\n\t", " ")
    tell(f"error: {message} (see '{command} --help')")
