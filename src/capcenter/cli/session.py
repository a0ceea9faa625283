"""What one run of the command knows about itself."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, NoReturn

from capcenter.cli.streams import notice
from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.errors import InputError

if TYPE_CHECKING:
    from capcenter.io.options import Options
    from capcenter.io.text.source import Source
    from capcenter.model.instance import Instance

# A small file is read, and gets its first answer, even if start-up took the whole limit.
_READING_GRACE = 0.8
_LONGEST_ALARM = 1e8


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
    saved_files: dict[str, str] = field(default_factory=dict)  # by flag, those that a result named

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

    def reopen(self, path: str) -> "Source":
        """An input as it was read the first time."""
        return self.sources[path]

    def load(self, source: "Source", options: "Options") -> "Instance":
        """The instance in a file. The reader's notices go to standard error."""
        from capcenter.io.reading import load

        instance = load(source, options, self.open)
        notice(*instance.notices)
        return instance


@contextmanager
def reading_until(deadline: Deadline) -> Iterator[None]:
    with until(deadline, past_end=_READING_GRACE):
        yield


@contextmanager
def strictly_until(deadline: Deadline) -> Iterator[None]:
    """The same for work that loses nothing if cut short. An alarm ends even a read that waits."""

    def ring(*signal_and_frame: object) -> NoReturn:
        raise OutOfTime

    seconds = max(0, deadline.remaining()) + 2 * _READING_GRACE
    is_main = threading.current_thread() is threading.main_thread()
    if not (hasattr(signal, "setitimer") and is_main and seconds < _LONGEST_ALARM):
        with reading_until(deadline):
            yield
        return
    before = signal.signal(signal.SIGALRM, ring)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        with reading_until(deadline):
            yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
