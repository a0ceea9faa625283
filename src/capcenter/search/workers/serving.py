"""A worker process, seen from inside."""

import os
import pickle
import sys
import threading
import time
from importlib import import_module
from typing import IO

from capcenter.model.errors import InvariantError
from capcenter.model.notices import listening
from capcenter.relaxation.bound import Bound
from capcenter.search.workers.job import Failure, Job, Report

GREETING = b"capcenter's worker is ready\n"
# The answers get a pipe of their own at once, so that nothing printed later can mix with them.
START = f"""
import os, pickle, sys
answers = os.fdopen(os.dup(1), "wb")
os.dup2(2, 1)
answers.write({GREETING!r})
answers.flush()
sys.path[:] = pickle.load(sys.stdin.buffer)
from {__name__} import serve
serve(answers)
"""
_REPORT_EVERY = 0.1  # of effort
_HEARTBEAT = 0.25  # seconds


def serve(answers: IO[bytes]) -> None:
    """Do the job on standard input. The process ends with it, or once nobody listens."""
    parent = _Parent(answers)
    try:
        job: Job = pickle.load(sys.stdin.buffer)
        threading.Thread(target=parent.keep_in_touch, daemon=True).start()
        with listening(parent.send):
            _work(job, parent)
    except InvariantError as error:
        parent.send(error)
    except Exception as error:
        parent.send(Failure(f"{type(error).__name__}: {error}".partition("\n")[0].strip(": ")))
    os._exit(0)


def _work(job: Job, parent: "_Parent") -> None:
    spent, reported, best = 0.0, 0.0, None
    for effort, found in import_module(job.task.module).work(job):
        if best is not None and isinstance(found, Bound):  # It must not replace a solution.
            parent.send(Report(spent, best))
        spent, best = spent + effort, found or best
        if spent >= reported + _REPORT_EVERY or isinstance(best, Bound):
            parent.send(Report(spent, best))
            reported, best = spent, None
    parent.send(Report(spent, best, last=True))


class _Parent:
    def __init__(self, pipe: IO[bytes]) -> None:
        self._pipe, self._lock = pipe, threading.Lock()

    def send(self, message: object) -> None:
        data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
        with self._lock:
            try:
                self._pipe.write(data)
                self._pipe.flush()
            except OSError:
                os._exit(0)

    def keep_in_touch(self) -> None:
        """Notice the parent's end by writing to it.

        Waiting for the end of standard input would be simpler. But on Windows a pending read
        holds up every other use of that handle, and so the loading of some libraries.
        """
        while True:
            self.send(None)
            time.sleep(_HEARTBEAT)
