"""Integer programs, solved by CBC in a process of its own.

python-mip and OR-Tools each bring a build of CBC, with libraries of the same names, and whichever
is loaded second breaks. The solver under test may well use OR-Tools, so CBC is never loaded here.
"""

import atexit
import json
import os
import subprocess
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO, Literal, cast

from capcenter.testing._oracle import cbc_server


@dataclass(slots=True)
class Program:
    """Constraints without an objective. A variable is its position in `variables`."""

    variables: list[tuple[int, int, bool]] = field(default_factory=list)
    rows: list[tuple[list[tuple[int, int]], str, int]] = field(default_factory=list)
    contradictory: bool = False

    def variable(self, least: int, most: int, *, whole: bool = True) -> int:
        self.variables.append((least, most, whole))
        return len(self.variables) - 1

    def require(self, weights: dict[int, int], sense: Literal["<=", "=="], side: int) -> None:
        if terms := [(variable, weight) for variable, weight in weights.items() if weight]:
            self.rows.append((terms, sense, side))
        elif side < 0 or (sense == "==" and side > 0):
            self.contradictory = True

    def solve(self) -> list[float] | None:
        """The value of each variable, or `None` if there is no solution."""
        if self.contradictory:
            return None
        status, values = json.loads(_ask(json.dumps([self.variables, self.rows])))
        if status not in ("OPTIMAL", "INFEASIBLE", "INT_INFEASIBLE"):
            raise RuntimeError(f"CBC ended with status {status}")
        return cast("list[float]", values) if status == "OPTIMAL" else None


class _Server:
    def __init__(self) -> None:
        self._log = TemporaryFile()  # noqa: SIM115 (`stop` closes it)
        path = json.dumps([os.path.abspath(folder) for folder in sys.path])
        self._process = subprocess.Popen(
            [sys.executable, "-P", Path(cbc_server.__file__), path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._log,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        self._questions = cast("IO[bytes]", self._process.stdin)
        self._answers = cast("IO[bytes]", self._process.stdout)

    @property
    def has_ended(self) -> bool:
        return self._process.poll() is not None

    def ask(self, question: str) -> bytes:
        with suppress(OSError):
            self._questions.write(f"{question}\n".encode())
            self._questions.flush()
        for line in self._answers:
            _, mark, answer = line.partition(cbc_server.MARK)
            if mark and answer.endswith(b"\n"):
                return answer
        status = self._process.wait()
        self._log.seek(0)
        log = self._log.read()[-2000:].decode(errors="replace")
        raise RuntimeError(f"The oracle's CBC process ended with status {status}.\n{log}".strip())

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in (self._questions, self._answers, self._log):
            with suppress(OSError):
                stream.close()


# Starting a server takes far longer than a small program, so one that is idle is kept. It is filed
# under its owner's process id, because a forked child must not talk to its parent's.
_idle: dict[int, list[_Server]] = {}


def _ask(question: str) -> bytes:
    server = _take_server()
    try:
        answer = server.ask(question)
    except BaseException:  # after Ctrl-C, its late answer would be taken for the next question's
        server.stop()
        raise
    _idle[os.getpid()].append(server)
    return answer


def _take_server() -> _Server:
    idle = _idle.setdefault(os.getpid(), [])
    with suppress(IndexError):
        while (server := idle.pop()).has_ended:
            server.stop()
        return server
    return _Server()


@atexit.register
def _stop_idle_servers() -> None:
    for server in _idle.pop(os.getpid(), []):
        server.stop()
