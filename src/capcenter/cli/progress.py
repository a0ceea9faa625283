"""Long runs: a line of progress on a terminal, and Ctrl-C as an early end."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf

from capcenter.model.deadline import Deadline
from capcenter.report.text import at_least, excess, length

QUIET_SECONDS = 0.7
# Until then, another Ctrl-C is only impatience, and must not cost the answer.
PATIENCE_SECONDS = 5.0


class Progress:
    """A line on the terminal, once a run has lasted a moment."""

    def __init__(self, deadline: Deadline) -> None:
        self._deadline = deadline
        self._activity = ""
        self._figures: tuple[float | None, float] | None = None
        self._done = threading.Event()

    def update(self, radius: float | None, bound: float) -> None:
        self._figures = radius, bound

    def update_count(self, centers: float | None, at_least: float) -> None:
        found = "no solution yet" if centers is None else f"{centers:,.0f} center(s)"
        self._activity = f"{found}, at least {at_least:,.0f} needed"

    def line(self) -> str:
        state, left = self._activity, self._deadline.remaining()
        if self._figures is not None:
            radius, bound = self._figures
            state = "no solution yet" if radius is None else f"radius {length(radius)}"
            state += f", lower bound {at_least(bound)}"
            if radius is not None and 0 < bound < radius:
                state += f" ({excess(radius, bound)})"
        if left <= 0:
            return f"{state}; finishing"
        return f"{state}; {left:.0f} s left" if left < inf else f"{state}; Ctrl-C stops"

    @contextmanager
    def showing(self, activity: str) -> Iterator[None]:
        """Show the activity, and then the figures from `update`. The line is wiped at the end."""
        self._activity = activity
        if sys.stderr is None or not sys.stderr.isatty():
            yield
            return
        painter = threading.Thread(target=self._paint, daemon=True)
        painter.start()
        try:
            yield
        finally:
            self._done.set()
            painter.join()

    def _paint(self) -> None:
        if self._done.wait(QUIET_SECONDS):
            return
        from rich.console import Console
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        console = Console(stderr=True)
        spinner = Spinner("line", Text(self.line()))
        with Live(
            spinner,
            console=console,
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        ) as live:
            live.refresh()
            while not self._done.wait(0.2):
                spinner.update(text=Text(self.line()))
                live.refresh()


@contextmanager
def watching(deadline: Deadline) -> Iterator[Progress]:
    """While in force, Ctrl-C ends the deadline instead of the program."""

    def on_interrupt(*signal_and_frame: object) -> None:
        if time.monotonic() > deadline.interrupted_at + PATIENCE_SECONDS:
            raise KeyboardInterrupt
        deadline.interrupt()

    if threading.current_thread() is not threading.main_thread():
        yield Progress(deadline)
        return
    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield Progress(deadline)
    finally:
        signal.signal(signal.SIGINT, before)
