"""A thin wrapper around Numba, whose cache on disk can neither go stale nor raise.

Importing this module imports Numba, so only the code for large instances does.
"""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from capcenter.model.deadline import checkpoint
from capcenter.model.notices import notify

Indices: TypeAlias = NDArray[np.int32]
Singles: TypeAlias = NDArray[np.float32]

_Function = TypeVar("_Function", bound=Callable[..., object])

COMPILING = (
    "this run spends some seconds of its time limit on compiling the search for large instances; "
    "later runs reuse that code"
)
NOT_KEPT = (
    "compiled code cannot be kept on disk, so every large run spends some seconds on compiling; "
    "set NUMBA_CACHE_DIR to a folder that can be written"
)

# Numba compiles a function again for each literal that it is called with. This hides a literal.
plain = cast("Callable[[int], int]", np.int64)


def compiled(function: _Function) -> _Function:
    """Compile on first use. Floats are rounded just as Python rounds them."""
    return cast("_Function", _compile(function, fastmath=False))


def vectorised(function: _Function) -> _Function:
    """Like `compiled`, but sums may be reordered, and no float may be infinite."""
    return cast("_Function", _compile(function, fastmath=True))


def _compile(function: Any, *, fastmath: bool) -> Any:
    # Numba names its files after the function, and watches only the function's own file.
    function.__qualname__ += f"_{_fingerprint(function)}"
    dispatcher: Any = numba.njit(nogil=True, fastmath=fastmath, error_model="numpy")(function)
    if dispatcher is not function:  # NUMBA_DISABLE_JIT hands it back.
        with suppress(RuntimeError, OSError):
            dispatcher.enable_caching()
        dispatcher._cache = _ForgivingCache(dispatcher._cache)
    return dispatcher


def _fingerprint(function: Any) -> str:
    """A digest of the function's file, and of those of the compiled functions that it can call."""
    digest = hashlib.sha256()
    with suppress(OSError):  # Without a source file, Numba keeps nothing on disk.
        digest.update(Path(function.__code__.co_filename).read_bytes())
    for value in function.__globals__.values():
        if numba.extending.is_jitted(value) and value.__module__ != function.__module__:
            digest.update(value.py_func.__qualname__.encode())
    return digest.hexdigest()[:12]


class _ForgivingCache:
    """Numba's own raises if a file is damaged or cannot be written. This one compiles instead."""

    def __init__(self, cache: Any) -> None:
        self._cache = cache

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: object, context: object) -> object:
        found = None
        try:
            found = self._cache.load_overload(signature, context)
        except Exception:  # Unpickling a damaged file can raise nearly anything.
            with suppress(OSError):
                self._cache.flush()
        # Two processes that save at once can file one signature's code under another's name.
        if found is not None and found.signature.args != signature:
            found = None
        if found is None:
            checkpoint()  # Nothing can stop the compiler once it has begun on a function.
            notify(NOT_KEPT if self._cache.cache_path is None else COMPILING)
        return found

    def save_overload(self, signature: object, code: object) -> None:
        try:
            self._cache.save_overload(signature, code)
        except Exception:
            notify(NOT_KEPT)
