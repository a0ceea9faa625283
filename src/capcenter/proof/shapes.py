"""Take untrusted values apart, refusing any of the wrong shape."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from sys import float_info
from typing import cast

from capcenter.model.errors import InputError, VerificationError


def claim(holds: object, otherwise: str) -> None:
    if not holds:
        raise VerificationError(otherwise)


def sequence(value: object, where: str) -> Sequence[object]:
    if not isinstance(value, (list, tuple)):
        raise InputError(f"{where}: expected a list")
    return value


def mapping(value: object, where: str, *keys: str) -> Mapping[object, object]:
    if not isinstance(value, Mapping):
        raise InputError(f"{where}: expected an object")
    if not isinstance(value, dict) and len(set(value)) < len(list(value)):
        raise InputError(f"{where}: a key is repeated")
    if keys and value.keys() != set(keys):
        raise InputError(f"{where}: expected exactly the keys {', '.join(keys)}")
    return value


def wholes(values: Iterable[object], where: str) -> list[int]:
    found = cast("list[int]", list(values))
    if set(map(type, found)) - {int} or min(found, default=0) < 0:  # not bool, not NumPy's
        raise InputError(f"{where}: only non-negative integers are allowed")
    return found


def length(value: object, where: str) -> float | None:
    if isinstance(value, bool) or not isinstance(value, int | float | None):
        raise InputError(f"{where}: expected a number or null")
    if value is not None and not (0 <= value <= float_info.max and float(value) == value):
        raise InputError(f"{where}: expected a finite, non-negative binary64 number")
    return value


def finite_length(value: object, where: str) -> float:
    found = length(value, where)
    if found is None:
        raise InputError(f"{where}: expected a number")
    return found


def positions(ids: Iterable[object], known: Mapping[Hashable, int], where: str) -> list[int]:
    try:
        return [known[name] for name in ids]
    except (KeyError, TypeError) as error:
        raise InputError(f"{where}: not an id of this instance: {error}") from None
