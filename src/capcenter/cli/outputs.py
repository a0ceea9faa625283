"""The files that `solve` writes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from importlib import import_module
from typing import TYPE_CHECKING

from capcenter.cli.streams import notice, silence_stdout
from capcenter.io.options import Options
from capcenter.io.text.atomic import check_outputs, write_file
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, space_of
from capcenter.model.plan import Plan
from capcenter.model.record import record
from capcenter.model.result import Result
from capcenter.report.summary import headline

if TYPE_CHECKING:
    from capcenter.report.layout import Layout

_SECONDS_A_CLIENT = 3e-6  # for each output
_SECONDS_TO_PLOT = 0.7


@dataclass(frozen=True)
class Answer:
    """A result, with what several outputs need of it worked out once."""

    result: Result
    options: Options
    instance: Instance | None = None  # None if the run ended while reading
    layout: "Layout | None" = None

    @cached_property
    def json(self) -> str:
        from capcenter.io.results import dump_result

        return dump_result(self.result, self.options)

    @cached_property
    def plan(self) -> Plan | None:
        if self.instance is None or self.result.radius is None:
            return None
        return Plan.of(self.instance, self.result)


@record()
class Outputs:
    as_json: bool
    result: str | None
    assignments: str | None
    plot: str | None

    @property
    def paths(self) -> list[str]:
        return [path for path in (self.result, self.assignments, self.plot) if path is not None]

    @property
    def uses_stdout(self) -> bool:
        return self.as_json or any(map(is_stdout, self.paths))

    def check(self, inputs: Sequence[str]) -> None:
        """Refuse now what would fail after a long run."""
        if self.as_json + sum(map(is_stdout, self.paths)) > 1:
            raise InputError("only one of --json, -o and --assignments can use standard output")
        check_outputs(self.paths, inputs)
        if self.plot is not None:
            _picture_format(self.plot)
            from capcenter.report.views import require_matplotlib

            require_matplotlib("--plot")

    def prepare(self, instance: Instance) -> "Layout | None":
        """Done before solving, so that it counts toward the limit and does not follow Ctrl-C."""
        if self.assignments is not None:
            from capcenter.io.plans.files import check_plan_format

            check_plan_format(instance, self.assignments)
        if self.plot is None:
            return None
        from capcenter.report.layout import lay_out

        import_module("capcenter.report.drawing")
        return lay_out(space_of(instance))

    def seconds_to_write(self, instance: Instance) -> float:
        """An estimate, to be kept back from the search."""
        plotting = 0 if self.plot is None else _SECONDS_TO_PLOT
        return len(instance.clients) * _SECONDS_A_CLIENT * (1 + len(self.paths)) + plotting

    def write(self, answer: Answer) -> list[str]:
        """Write all that can be written, and return a message for each file that could not."""
        failures = []
        for path, content in self._contents(answer):
            try:
                save(path, content())
            except InputError as error:
                failures.append(str(error))
        if answer.result.radius is None:
            skipped = filter(None, (self.assignments, self.plot))
            notice(*(f"{path} was not written: there is no solution" for path in skipped))
        return failures

    def _contents(self, answer: Answer) -> Iterator[tuple[str, Callable[[], str | bytes]]]:
        """Each is made only when it is saved, so that one which fails costs no other."""
        if self.result is not None:
            yield self.result, lambda: answer.json
        if self.assignments is not None and answer.plan:
            from capcenter.io.plans.files import dump_plan

            yield self.assignments, partial(dump_plan, answer.plan, self.assignments)
        if self.plot is not None and answer.layout and answer.plan:
            kind = _picture_format(self.plot)
            yield self.plot, partial(_draw, answer.result, answer.plan, answer.layout, kind)


def _draw(result: Result, plan: Plan, layout: "Layout", kind: str) -> bytes:
    from capcenter.report.drawing import draw, picture

    title = headline(result, space_of(plan.instance).unit)
    content, notices = picture(draw(plan, layout, title), kind)
    notice(*notices)
    return content


def is_stdout(path: str) -> bool:
    return path in ("-", "/dev/stdout")


def save(path: str, content: str | bytes) -> None:
    """Write a file atomically. A reader who has left a pipe is no error."""
    try:
        write_file(path, content)
    except BrokenPipeError:
        if is_stdout(path):
            silence_stdout()


def _picture_format(path: str) -> str:
    from pathlib import PurePath

    suffix = PurePath(path).suffix.lower()
    if suffix not in (".png", ".svg"):
        raise InputError(f"{path}: --plot writes PNG or SVG, so end the name in .png or .svg")
    return suffix[1:]
