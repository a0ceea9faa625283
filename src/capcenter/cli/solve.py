"""`capcenter solve`: read, solve, write and report."""

from typing import TYPE_CHECKING

from capcenter.cli.outputs import Answer, Outputs
from capcenter.cli.progress import watching
from capcenter.cli.session import Exit, Session, reading_until
from capcenter.cli.streams import say, say_verbatim, tell
from capcenter.io.options import Options
from capcenter.model.deadline import Deadline, OutOfTime
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, origin_of, space_of
from capcenter.model.result import Result
from capcenter.report.summary import solution_lines, stopped_early, unknown_lines
from capcenter.solving.solve import run

if TYPE_CHECKING:
    from capcenter.report.layout import Layout

_EXIT = {"optimal": Exit.OK, "feasible": Exit.OK, "infeasible": Exit.NO, "unknown": Exit.UNDECIDED}


def solve_file(
    session: Session,
    path: str,
    k: int,
    options: Options,
    outputs: Outputs,
    method: str,
    time_limit: float,
    seed: int,
) -> Exit:
    outputs.check([path] if options.sites is None else [path, options.sites])
    deadline = session.deadline(time_limit)
    loaded, layout = _prepare(session, path, options, outputs, deadline)
    with watching(deadline) as progress:
        if loaded is None:
            answer = Answer(_nothing_known(k, method), options)
        else:
            instance = loaded
            deadline.end -= min(outputs.seconds_to_write(instance), time_limit / 4)
            with progress.showing("looking for a first solution"):
                result = run(instance, k, method, deadline, seed, progress.update)
            answer = Answer(result, options, instance, layout)
        stopped = stopped_early(deadline)
        failures = outputs.write(answer)
        if outputs.as_json:
            say_verbatim(answer.json)
        # When standard output carries data, only the lack of a solution still needs words.
        show = tell if outputs.uses_stdout else say
        if loaded is None:
            show(f"No answer: {stopped} while reading {path}.")
        elif not outputs.uses_stdout or answer.result.radius is None:
            show(f"Read {origin_of(loaded)}.", "")
            show(*_answer_lines(loaded, answer, deadline, stopped))
    if failures:
        raise InputError("; ".join(failures))
    return _EXIT[answer.result.status]


def _prepare(
    session: Session, path: str, options: Options, outputs: Outputs, deadline: Deadline
) -> "tuple[Instance | None, Layout | None]":
    """The instance and any plot's layout, or neither if the time limit or Ctrl-C came first."""
    try:
        with reading_until(deadline):
            loaded = session.load(session.open(path), options)
        return loaded, outputs.prepare_plot(loaded)
    except KeyboardInterrupt:
        session.interrupted = False  # dealt with
        deadline.interrupt()
    except OutOfTime:
        pass
    return None, None


def _answer_lines(
    instance: Instance, answer: Answer, deadline: Deadline, stopped: str | None
) -> list[str]:
    if answer.trips is not None:
        return solution_lines(instance, answer.result, answer.trips, stopped)
    if answer.result.status == "unknown":
        return unknown_lines(answer.result, space_of(instance).unit, stopped)
    from capcenter.report.infeasible import infeasible_lines

    return infeasible_lines(instance, answer.result.k, deadline)


def _nothing_known(k: int, method: str) -> Result:
    return Result(
        status="unknown",
        method=method,
        k=k,
        radius=None,
        lower_bound=0.0,
        guarantee=None,
        centers=(),
        assignment={},
        certificate=None,
    )
