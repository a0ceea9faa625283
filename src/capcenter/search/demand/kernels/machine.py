"""Running a kernel as machine code where that pays, without ever waiting on the compiler.

Compiling cannot be interrupted, so a child process does it and fills Numba's cache. Meanwhile,
small calls are interpreted. Both ways give the same result, so a seed's answer stays the same.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from inspect import isfunction
from typing import IO, Any, TypeVar, TypeVarTuple, cast

from capcenter.model.deadline import checkpoint, time_left

_Arguments = TypeVarTuple("_Arguments")
_Result = TypeVar("_Result")
_Kernel = Callable[..., Any]

# On up to this many trips, an interpreted call returns before a deadline is missed.
_INTERPRETED_TRIPS = 20_000
_START = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import compile_for_parent; compile_for_parent()"
)
_LOADED: dict[_Kernel, _Kernel] = {}
_COMPILERS: ContextVar[dict[_Kernel, "_Compiler"]] = ContextVar("compilers")


@contextmanager
def compilers() -> Iterator[None]:
    """Kernels run within this, and no child process outlives it."""
    started: dict[_Kernel, _Compiler] = {}
    token = _COMPILERS.set(started)
    try:
        yield
    finally:
        _COMPILERS.reset(token)
        for compiler in started.values():
            compiler.stop()


def run_kernel(
    kernel: Callable[[*_Arguments], _Result], arguments: tuple[*_Arguments], trips: int, tiny: bool
) -> _Result:
    """The kernel's helpers must be in its own file, or the cache would miss a change in them."""
    checkpoint()
    while kernel not in _LOADED and not tiny:
        _try_loading(kernel, arguments)
        if trips <= _INTERPRETED_TRIPS:
            break
        time.sleep(0.02)
        checkpoint()
    return cast("_Result", _LOADED.get(kernel, kernel)(*arguments))


def _try_loading(kernel: _Kernel, arguments: tuple[object, ...]) -> None:
    started = _COMPILERS.get()
    compiler = started.get(kernel)
    if compiler is None and not _load(kernel, arguments, may_compile=False):
        started[kernel] = _Compiler(kernel, arguments)
    elif compiler is not None and (seconds := compiler.seconds()) is not None:
        # Where no cache can be written, the child has only shown how long compiling takes.
        _load(kernel, arguments, may_compile=time_left() > 2 * seconds)


class _NotCached(Exception):
    """The kernel would have to be compiled."""


def _load(kernel: _Kernel, arguments: tuple[object, ...], *, may_compile: bool) -> bool:
    import numba
    from numba.core import event

    thread = threading.get_ident()

    class Veto(event.Listener):
        def on_start(self, event: object) -> None:
            if not may_compile and threading.get_ident() == thread:
                raise _NotCached

        def on_end(self, event: object) -> None:
            pass

    untyped: Any = numba
    signature = tuple(map(untyped.typeof, arguments))
    for cached in (True, False):
        try:
            with cast(Any, event).install_listener("numba:compile", Veto()):
                _dispatcher(kernel, cached).compile(signature)
        except _NotCached:
            return False
        except (OSError, RuntimeError, EOFError, pickle.UnpicklingError):
            if not cached:  # Otherwise the cache is damaged, or cannot be written.
                raise
        else:
            _LOADED[kernel] = _dispatcher(kernel, cached)
            break
    return True


@cache
def _dispatcher(kernel: _Kernel, cached: bool) -> Any:
    import numba
    from numba.extending import register_jitable

    for helper in vars(sys.modules[kernel.__module__]).values():
        if isfunction(helper) and helper.__module__ == kernel.__module__ and helper is not kernel:
            cast(Any, register_jitable)(error_model="numpy")(helper)
    return numba.njit(cache=cached, nogil=True, error_model="numpy")(kernel)


class _Compiler:
    def __init__(self, kernel: _Kernel, arguments: tuple[object, ...]) -> None:
        self._started, self._seconds = time.monotonic(), cast("float | None", None)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        with suppress(OSError), cast("IO[bytes]", self._process.stdin) as orders:
            pickle.dump(sys.path, orders)
            pickle.dump((kernel, _emptied(arguments)), orders)

    def seconds(self) -> float | None:
        """How long it took, once it has ended."""
        if self._seconds is None and self._process.poll() is not None:
            self._seconds = time.monotonic() - self._started
        return self._seconds

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()


def _emptied(value: Any) -> Any:
    """The same types, with arrays so short that sending them takes no time."""
    if isinstance(value, tuple):
        return getattr(value, "_make", tuple)(map(_emptied, value))
    return value[:2].copy() if hasattr(value, "flags") and value.ndim else value


def compile_for_parent() -> None:
    _load(*pickle.load(sys.stdin.buffer), may_compile=True)
    os._exit(0)
