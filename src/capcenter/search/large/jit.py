"""A thin wrapper around Numba, which only the workers import."""

from collections.abc import Callable
from typing import TypeAlias, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

Indices: TypeAlias = NDArray[np.int32]
Singles: TypeAlias = NDArray[np.float32]

_Function = TypeVar("_Function", bound=Callable[..., object])

# Numba compiles a function again for each literal that it is called with. This hides a literal.
plain = cast("Callable[[int], int]", np.int64)


def compiled(function: _Function) -> _Function:
    """Compile on first use, and keep the machine code on disk if there is a place for it."""
    try:
        wrap = numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
        return cast("_Function", wrap(function))
    except RuntimeError:
        wrap = numba.njit(nogil=True, fastmath=True, error_model="numpy")
        return cast("_Function", wrap(function))
