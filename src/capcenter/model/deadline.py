"""A time limit that long loops honour by calling `checkpoint`."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf


class OutOfTime(Exception):
    """The deadline in force has passed."""


class Deadline:
    """A moment on the monotonic clock, or an interruption if that comes first."""

    def __init__(self, seconds: float, *, started: float | None = None) -> None:
        self.seconds = seconds
        self.end = (time.monotonic() if started is None else started) + seconds
        self.interrupted_at = inf

    def interrupt(self) -> None:
        """End now. Safe to call from a signal handler."""
        self.interrupted_at = min(self.interrupted_at, time.monotonic())

    def remaining(self) -> float:
        return min(self.end, self.interrupted_at) - time.monotonic()


# The deadline, when the work in hand must end, and by how much it may pass an interruption.
_IN_FORCE: ContextVar[tuple[Deadline, float, float] | None] = ContextVar("deadline", default=None)


@contextmanager
def until(
    deadline: Deadline, past_end: float = 0, past_interrupt: float = 0, *, at_most: float = inf
) -> Iterator[None]:
    """Put a deadline in force. A negative `past_end` keeps time in reserve.

    With `at_most`, the work in hand ends after so many seconds, if not before.
    """
    end = min(deadline.end + past_end, time.monotonic() + at_most if at_most < inf else inf)
    token = _IN_FORCE.set((deadline, end, past_interrupt))
    try:
        yield
    finally:
        _IN_FORCE.reset(token)


def time_left() -> float:
    in_force = _IN_FORCE.get()
    if in_force is None:
        return inf
    deadline, end, past_interrupt = in_force
    return min(end, deadline.interrupted_at + past_interrupt) - time.monotonic()


def checkpoint() -> None:
    """Raise `OutOfTime` if the deadline in force has passed. Without one, do nothing."""
    if time_left() <= 0:
        raise OutOfTime
