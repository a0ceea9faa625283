"""A thin wrapper around Numba, which only the workers import."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.int32]
Singles: TypeAlias = NDArray[np.float32]

_Function = TypeVar("_Function", bound=Callable[..., object])
_OPTIONS = {"nogil": True, "fastmath": True, "error_model": "numpy"}


def compiled(function: _Function) -> _Function:
    """Compile on first use, and keep the machine code on disk if there is a place for it."""
    try:
        return cast("_Function", numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast("_Function", numba.njit(**_OPTIONS)(function))
