"""Take untrusted values apart, refusing any of the wrong shape."""

import reprlib
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import cast

from capcenter.model.errors import InputError


def sequence(value: object, where: str) -> Sequence[object]:
    if not isinstance(value, (list, tuple)):
        raise InputError(f"{where}: expected a list")
    return value


def mapping(value: object, where: str, *keys: str) -> Mapping[object, object]:
    """A mapping, with exactly these keys if any are named."""
    if not isinstance(value, Mapping):
        raise InputError(f"{where}: expected an object")
    if keys and value.keys() != set(keys):
        raise InputError(f"{where}: expected exactly the keys {', '.join(keys)}")
    return value


def wholes(values: Iterable[object], where: str) -> list[int]:
    """Python's own integers only: a boolean is not one, and NumPy's would overflow."""
    found = cast("list[int]", list(values))
    if set(map(type, found)) - {int} or min(found, default=0) < 0:
        raise InputError(f"{where}: only non-negative integers are allowed")
    return found


def length(value: object, where: str) -> float | None:
    """A radius or a bound: null, or a number that binary64 holds exactly."""
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, (int, float)):
        raise InputError(f"{where}: expected a number or null")
    if not 0 <= value <= sys.float_info.max or float(value) != value:
        raise InputError(f"{where}: expected a finite, non-negative binary64 number")
    return float(value)


def positions(ids: Iterable[object], known: Mapping[Hashable, int], where: str) -> list[int]:
    found = []
    for name in ids:
        try:
            found.append(known[name])
        except (KeyError, TypeError):
            raise InputError(f"{where}: unknown id {reprlib.repr(name)}") from None
    return found
