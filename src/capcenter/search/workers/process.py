"""A worker process, seen from its parent. `serving` is the other end of the pipes.

A process, unlike a thread, can be stopped at once, even while Numba is compiling.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from typing import IO, cast

from capcenter.model.errors import InvariantError
from capcenter.relaxation.bound import Bound
from capcenter.search.solution import Solution
from capcenter.search.workers.job import Failure, Job, Report
from capcenter.search.workers.serving import GREETING, START

_PATIENCE = 0.2  # seconds to wait for the pipe of a killed worker to close


class Worker:
    """Reports wait in `reports`. `latest` and `latest_bound` are the last, however far ahead.

    `news` is set whenever anything arrives. After a `failure`, nothing more does.
    """

    def __init__(self, job: Job, news: threading.Event) -> None:
        self.reports: deque[Report] = deque()
        self.notices: deque[str] = deque()
        self.latest: Solution | None = None
        self.latest_bound: Bound | None = None
        self.failure: Failure | InvariantError | None = None
        self._stopped = False
        # Pickled here, since this thread goes on to fill the instance's caches.
        order = pickle.dumps(sys.path) + pickle.dumps(job, pickle.HIGHEST_PROTOCOL)
        self._process = _launch()
        self._listener = threading.Thread(target=self._listen, args=(order, news), daemon=True)
        self._listener.start()

    def stop(self) -> None:
        """If Python was started through a launcher, the kill may end only that.

        The listener then closes the pipe at the next heartbeat, which ends the worker.
        """
        self._stopped = True
        self._process.kill()
        self._process.wait()
        self._listener.join(_PATIENCE)

    def _listen(self, order: bytes, news: threading.Event) -> None:
        orders = cast("IO[bytes]", self._process.stdin)
        with cast("IO[bytes]", self._process.stdout) as answers:
            try:
                self._converse(order, orders, answers, news)
            except Exception:  # A message that is cut short can raise nearly anything.
                self.failure = Failure("it ended without a word, perhaps for lack of memory")
        with suppress(OSError):
            orders.close()
        news.set()

    def _converse(
        self, order: bytes, orders: IO[bytes], answers: IO[bytes], news: threading.Event
    ) -> None:
        # Whatever Python prints at start-up comes before the greeting. Nothing is sent until
        # then, so that neither side can wait on a full pipe that the other does not read.
        if not any(line.endswith(GREETING) for line in answers):
            raise EOFError
        orders.write(order)
        orders.close()
        while not self._stopped:
            message = pickle.load(answers)
            if isinstance(message, Failure | InvariantError):
                self.failure = message
                return
            if isinstance(message, str):
                self.notices.append(message)
            elif isinstance(message, Report):
                if isinstance(message.found, Bound):
                    self.latest_bound = message.found
                else:
                    self.latest = message.found or self.latest
                self.reports.append(message)
                if message.last:
                    return
            news.set()


def _launch() -> "subprocess.Popen[bytes]":
    """Start Python apart from the terminal, so that Ctrl-C reaches only the parent."""
    if not sys.executable or getattr(sys, "frozen", False):
        raise OSError("there is no Python interpreter to start")
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    return subprocess.Popen(
        [sys.executable, "-P", "-c", START],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"},
        start_new_session=os.name == "posix",
        creationflags=flags,
    )
