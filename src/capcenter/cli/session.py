"""What one run of the command knows about itself."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, NoReturn

from capcenter.cli.streams import tell
from capcenter.model.deadline import Deadline, until
from capcenter.model.errors import InputError

if TYPE_CHECKING:
    from capcenter.io.options import Options
    from capcenter.io.text.source import Source
    from capcenter.model.instance import Instance

# A small file is read, and gets its first answer, even if start-up took the whole limit.
_READING_GRACE = 0.8


class Exit(IntEnum):
    OK = 0
    NO = 1  # proved infeasible, or a claim does not hold
    BAD_INPUT = 2
    BUG = 3
    UNDECIDED = 4


@dataclass(slots=True)
class Session:
    arguments: tuple[str, ...]
    started: float  # on the monotonic clock; time limits count from here
    interrupted: bool = False
    sources: "dict[str, Source]" = field(default_factory=dict)

    def on_interrupt(self, *signal_and_frame: object) -> NoReturn:
        self.interrupted = True
        raise KeyboardInterrupt

    def deadline(self, seconds: float) -> Deadline:
        return Deadline(seconds, started=self.started)

    def open(self, path: str, *, may_be_result: bool = False) -> "Source":
        """Read an input and keep it: a pipe cannot be read again for a bug report."""
        from capcenter.io.text.source import open_source

        if path == "-" and path in self.sources:
            raise InputError("standard input ('-') can stand for only one of the files")
        self.sources[path] = open_source(path, may_be_result=may_be_result)
        return self.sources[path]

    def load(self, source: "Source", options: "Options") -> "Instance":
        """The instance in a file. The reader's notices go to standard error."""
        from capcenter.io.reading import load

        instance = load(source, options, self.open)
        tell(*(f"notice: {notice}" for notice in instance.notices))
        return instance


@contextmanager
def reading_until(deadline: Deadline) -> Iterator[None]:
    with until(deadline, past_end=_READING_GRACE):
        yield
