"""`capcenter solve`: read, solve, write and report."""

from typing import TYPE_CHECKING

from capcenter.cli.outputs import Answer, Outputs
from capcenter.cli.progress import watching
from capcenter.cli.session import Exit, Session, reading_until
from capcenter.cli.streams import notice, say, say_verbatim, tell
from capcenter.io.options import Options
from capcenter.model.deadline import Deadline, OutOfTime
from capcenter.model.errors import InputError
from capcenter.model.fewest import no_number_serves
from capcenter.model.instance import Instance
from capcenter.model.notices import listening
from capcenter.model.progress import Observer
from capcenter.model.record import record
from capcenter.model.result import Result
from capcenter.report.summary import stopped_early, summary_lines
from capcenter.solving.solve import run

if TYPE_CHECKING:
    from capcenter.report.layout import Layout


@record()
class Question:
    """The least radius for k centers, or else the fewest centers for a radius."""

    k: int | None
    radius: float | None
    method: str
    seed: int

    def answer(self, instance: Instance, deadline: Deadline, observer: Observer) -> Result:
        with listening(notice):
            if self.radius is None:
                return run(instance, self.k or 0, self.method, deadline, self.seed, observer)
            from capcenter.solving.fewest import run_fewest

            return run_fewest(instance, self.radius, deadline, self.seed, observer)


def solve_file(
    session: Session,
    path: str,
    question: Question,
    options: Options,
    outputs: Outputs,
    time_limit: float,
) -> Exit:
    outputs.check([path, *options.files])
    deadline = session.deadline(time_limit)
    instance, layout = _prepare(session, path, options, outputs, deadline)
    with watching(deadline) as progress:
        if instance is None:
            result = _nothing_known(question.k or max(1, len(options.open)), question.method)
        else:
            deadline.end -= min(outputs.seconds_to_write(instance), time_limit / 4)
            with progress.showing("looking for a first solution"):
                observer = progress.update if question.radius is None else progress.update_count
                result = question.answer(instance, deadline, observer)
        answer, stopped = Answer(result, options, instance, layout), stopped_early(deadline)
        failures = outputs.write(answer)
        if outputs.as_json:
            say_verbatim(answer.json)
        # When standard output carries data, only the lack of a solution still needs words.
        show = tell if outputs.uses_stdout else say
        if instance is None:
            show(f"No answer: {stopped} while reading {path}.")
        elif not outputs.uses_stdout or result.radius is None:
            show(*summary_lines(instance, result, answer.plan, deadline, stopped))
    if failures:
        raise InputError("; ".join(failures))
    return _exit_status(instance, result)


def _exit_status(instance: Instance | None, result: Result) -> Exit:
    if result.radius is not None:
        return Exit.OK
    if instance is not None and result.fewest is not None:
        return Exit.NO if no_number_serves(instance, result) else Exit.UNDECIDED
    return Exit.NO if result.status == "infeasible" else Exit.UNDECIDED


def _prepare(
    session: Session, path: str, options: Options, outputs: Outputs, deadline: Deadline
) -> "tuple[Instance | None, Layout | None]":
    """The instance and any plot's layout, or neither if the time limit or Ctrl-C came first."""
    try:
        with reading_until(deadline):
            instance = session.load(session.open(path), options)
        return instance, outputs.prepare(instance)
    except KeyboardInterrupt:
        session.interrupted = False  # dealt with
        deadline.interrupt()
    except OutOfTime:
        pass
    return None, None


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
