"""Running a kernel as machine code where that pays.

Compiling cannot be interrupted, so a child process does it. Meanwhile, small calls are interpreted.
Both ways give the same result, so a seed's answer stays the same.
"""

import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import TYPE_CHECKING, TypeAlias, TypeVarTuple

from capcenter.model.deadline import Deadline, OutOfTime, checkpoint, until
from capcenter.model.notices import notify

if TYPE_CHECKING:
    from capcenter.search.demand.kernels.linking import Shelf

_Arguments = TypeVarTuple("_Arguments")
_Kernel: TypeAlias = Callable[..., int]

COMPILING = (
    "this run spends some seconds of its time limit on compiling the search with demand; "
    "later runs reuse that code"
)
NOT_KEPT = (
    "compiled code cannot be kept on disk, so every run compiles it again; "
    "set NUMBA_CACHE_DIR to a folder that can be written"
)
# On up to this many trips, an interpreted call returns before a deadline is missed.
_INTERPRETED_TRIPS = 20_000
_SLOW, _RESERVE = 0.7, 2.0  # seconds
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__package__}.compiling import serve_parent; serve_parent()"
)
_LINKED: dict[_Kernel, _Kernel] = {}
_COMPILERS: ContextVar[dict[_Kernel, "_Compiler"]] = ContextVar("compilers")


@contextmanager
def compilers(deadline: Deadline) -> Iterator[None]:
    """Kernels run within this, and no child process outlives it.

    A run that has been slow for want of machine code lets the child finish, if time allows.
    Otherwise a series of such runs would never fill the cache.
    """
    started: dict[_Kernel, _Compiler] = {}
    token = _COMPILERS.set(started)
    try:
        yield
        if any(compiler.is_worth_finishing for compiler in started.values()):
            with suppress(OutOfTime), until(deadline, past_end=-_RESERVE):
                for compiler in started.values():
                    compiler.wait()
    finally:
        _COMPILERS.reset(token)
        for compiler in started.values():
            compiler.stop()


def run_kernel(
    kernel: Callable[[*_Arguments], int], arguments: tuple[*_Arguments], trips: int, tiny: bool
) -> int:
    """A kernel is always called with arrays of the same types, and makes none of its own."""
    checkpoint()
    if kernel not in _LINKED and not tiny:
        _link(kernel, arguments, wait=trips > _INTERPRETED_TRIPS)
    return int(_LINKED.get(kernel, kernel)(*arguments))


def _link(kernel: _Kernel, arguments: tuple[object, ...], *, wait: bool) -> None:
    from capcenter.search.demand.kernels.linking import Linked, Shelf, layout_of, words

    started = _COMPILERS.get()
    if kernel not in started:
        layouts = tuple(map(layout_of, arguments))
        shelf = Shelf(kernel, layouts)
        if (code := shelf.take()) is not None:
            _LINKED[kernel] = Linked(code, len(list(words(arguments))))
            return
        started[kernel] = _Compiler((kernel, layouts), shelf)
    compiler = started[kernel]
    if wait and compiler.is_running:
        notify(COMPILING)
        compiler.wait()
    if compiler.is_running:
        return
    if not compiler.kept:
        notify(NOT_KEPT)
    if compiler.code is not None:
        _LINKED[kernel] = Linked(compiler.code, len(list(words(arguments))))
    else:  # No child can run here, or this Numba's code cannot stand alone.
        from capcenter.search.demand.kernels.compiling import in_this_process

        _LINKED[kernel] = in_this_process(kernel)


class _Compiler:
    """Once it has run, `code` is the child's work, and `kept` says whether that is on disk."""

    def __init__(self, order: object, shelf: "Shelf") -> None:
        self._order, self._shelf, self._started = order, shelf, time.monotonic()
        self._process: subprocess.Popen[bytes] | None = None
        self.code: bytes | None = None
        self.kept = False
        with suppress(OSError):
            self._process = subprocess.Popen(
                [sys.executable or "", "-P", "-c", _START],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    def _listen(self) -> None:
        if self._process is not None:
            code, _ = self._process.communicate(pickle.dumps(sys.path) + pickle.dumps(self._order))
            if self._process.returncode == 0 and code:
                self.code, self.kept = code, self._shelf.put(code)

    @property
    def is_running(self) -> bool:
        return self._listener.is_alive()

    @property
    def is_worth_finishing(self) -> bool:
        return time.monotonic() > self._started + _SLOW and self._shelf.is_writable

    def wait(self) -> None:
        while self.is_running:
            self._listener.join(0.02)
            checkpoint()

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
        self._listener.join()
