"""A worker process, from both ends of its pipes.

A process, unlike a thread, can be stopped at once, even while Numba is compiling.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
import traceback
from collections import deque
from contextlib import suppress
from importlib import import_module
from typing import IO, cast

from capcenter.relaxation.bound import Bound
from capcenter.search.large.job import Job, Report
from capcenter.search.solution import Solution

_REPORT_EVERY = 0.1
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import serve; serve()"
)


class Worker:
    """Reports wait in `reports`. `latest` is the best find so far, however far ahead it lies."""

    def __init__(self, job: Job, news: threading.Event) -> None:
        self.reports: deque[Report] = deque()
        self.latest: Solution | Bound | None = None
        self.failure: str | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
            start_new_session=True,
        )
        self._listener = threading.Thread(target=self._listen, args=(job, news), daemon=True)
        self._listener.start()

    def stop(self) -> None:
        self._process.kill()
        self._listener.join()
        for pipe in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                cast("IO[bytes]", pipe).close()
        self._process.wait()

    def _listen(self, job: Job, news: threading.Event) -> None:
        orders, answers = (
            cast("IO[bytes]", self._process.stdin),
            cast("IO[bytes]", self._process.stdout),
        )
        try:
            _send(sys.path, orders)
            _send(job, orders)
            while isinstance(message := pickle.load(answers), Report):
                self.latest = message.found or self.latest
                self.reports.append(message)
                news.set()
                if message.last:
                    return
            self.failure = str(message)
        except Exception as error:
            self.failure = f"it ended without a word, perhaps for lack of memory ({error!r})"
        news.set()


def serve() -> None:
    """The worker's side. It ends with its job, or as soon as its parent does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    try:
        job: Job = pickle.load(sys.stdin.buffer)
        threading.Thread(target=_end_with_parent, daemon=True).start()
        spent, reported, best = 0.0, 0.0, None
        for effort, found in import_module(f"{__package__}.{job.module}").work(job):
            spent, best = spent + effort, found or best
            if spent >= reported + _REPORT_EVERY or isinstance(best, Bound):
                _send(Report(spent, best), answers)
                reported, best = spent, None
        _send(Report(spent, best, last=True), answers)
    except Exception:
        _send(traceback.format_exc(), answers)
    os._exit(0)


def _end_with_parent() -> None:
    sys.stdin.buffer.read()
    os._exit(0)


def _send(message: object, pipe: IO[bytes]) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()
