"""What counts as a coordinate, a length or a capacity, whether from Python or from a file."""

from collections.abc import Callable, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from math import inf, isnan
from numbers import Real
from typing import TypeAlias, TypeVar

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.limits import LARGEST_NUMBER
from capcenter.model.record import record

V = TypeVar("V")
T = TypeVar("T")

# Names the place of the i-th value. It is called only to word an error.
Place: TypeAlias = Callable[[int], str]

# A whole number, or `math.inf` for no limit.
Capacity: TypeAlias = int | float

_ENDLESS = frozenset({"inf", "+inf", "infinity", "+infinity", "∞"})
_TOO_LARGE = f"is past the limit of {LARGEST_NUMBER:g}"


class BadValue(Exception):
    """What is wrong with a value, as the end of a sentence. The caller knows the place."""


def shown(value: object) -> str:
    """A value as it appears in a message: short, and with control characters escaped."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, int) and value.bit_length() > 1000:
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:56]}...{text[-1]}"


def convert_each(values: Sequence[V], convert: Callable[[V], T], place: Place) -> list[T]:
    converted: list[T] = []
    try:
        for start in range(0, len(values), 20_000):
            checkpoint()
            for value in values[start : start + 20_000]:
                converted.append(convert(value))
    except BadValue as fault:
        value = values[len(converted)]
        subject = "an empty value" if isinstance(value, str) and not value.strip() else shown(value)
        raise InputError(f"{place(len(converted))}: {subject} {fault}") from None
    return converted


def convert_one(value: V, convert: Callable[[V], T], place: str) -> T:
    return convert_each([value], convert, lambda _: place)[0]


def as_real(value: object) -> float:
    """A number or its text. It is infinite only if it was given as infinity."""
    if isinstance(value, str):
        if value.strip().casefold() in _ENDLESS:
            return inf
        if not value.isascii() or "_" in value:  # float() would take 1_0 for 10
            raise BadValue("is not a number")
    elif isinstance(value, bool | np.timedelta64) or not isinstance(value, Real | Decimal):
        raise BadValue("is not a number")
    try:
        number = float(value)
    except ValueError:
        raise BadValue("is not a number") from None
    except OverflowError:
        raise BadValue(_TOO_LARGE) from None
    if isnan(number):
        raise BadValue("is not a number (NaN)")
    if abs(number) > LARGEST_NUMBER and value != inf:
        raise BadValue(_TOO_LARGE)
    return number + 0.0  # -0.0 becomes 0.0


def as_count(value: object) -> int:
    """A whole number from 0 up, exactly. 4.0 and "4" count as 4, but True is not 1."""
    number = as_real(value)
    if number < 0:
        raise BadValue("is negative")
    if number == inf:
        raise BadValue("is not a whole number")
    try:
        exact = Decimal(value) if isinstance(value, str) else value
    except InvalidOperation:
        raise BadValue("is not a whole number") from None
    whole = int(exact) if isinstance(exact, Decimal | int | np.integer) else int(number)
    if whole != exact:
        raise BadValue("is not a whole number")
    return whole


def as_copies(value: object) -> int | None:
    """Like `as_count`, but `None` and infinity mean no limit."""
    return None if value is None or as_real(value) == inf else as_count(value)


def as_capacity(value: object) -> Capacity:
    """Like `as_count`, but infinity means no limit."""
    return inf if as_real(value) == inf else as_count(value)


def as_demand(value: object) -> int | Fraction:
    """A finite amount from 0 up. One with decimals is kept as it prints, to be rounded up later."""
    number = as_real(value)
    if number < 0:
        raise BadValue("is negative")
    if number == inf:
        raise BadValue("is not a finite number")
    return int(number) if number.is_integer() else Fraction(repr(number))


def clipped(capacity: Capacity, most: int) -> int:
    """A capacity as a whole number, where `most` is all that it could ever be asked to hold."""
    return most if capacity > most else int(capacity)


@record()
class Quantity:
    """A kind of real number. A length may be infinite, for no way, and may not be negative."""

    is_length: bool

    def convert(self, value: object) -> float:
        number = as_real(value)
        if self.is_length and number < 0:
            raise BadValue("is negative")
        if not self.is_length and number == inf:
            raise BadValue("is not a finite number")
        return number

    def admits(self, values: Floats) -> bool:
        """Whether `convert` would take every value."""
        if self.is_length:
            return bool(((values >= 0) & ((values <= LARGEST_NUMBER) | (values == inf))).all())
        return bool((np.abs(values) <= LARGEST_NUMBER).all())

    def quickly_from_text(self, texts: list[str]) -> Floats | None:
        """The values of plainly written numbers, or `None` if one needs a closer look."""
        joined = "".join(texts)
        if not joined.isascii() or "_" in joined:
            return None
        try:
            values = np.fromiter(map(float, texts), dtype=np.float64, count=len(texts))
        except ValueError:
            return None
        endless = int(np.isinf(values).sum())
        overflowed = endless and endless != texts.count("inf")
        return values + 0.0 if self.admits(values) and not overflowed else None

    def from_text(self, texts: list[str], place: Place) -> Floats:
        values = self.quickly_from_text(texts)
        return np.array(convert_each(texts, self.convert, place)) if values is None else values


COORDINATE = Quantity(is_length=False)
LENGTH = Quantity(is_length=True)


def check_on_earth(points: Floats, place: Place) -> None:
    """Rows of (latitude, longitude) in degrees. Longitude may also run from 0 to 360."""
    ranges = (("latitude", -90, 90), ("longitude", -180, 360))
    for angles, (name, low, high) in zip(points.T, ranges, strict=True):
        outside = np.flatnonzero((angles < low) | (angles > high))
        if len(outside):
            raise InputError(
                f"{place(int(outside[0]))}: {name} {angles[outside[0]]:g} is not between {low} "
                f"and {high} degrees; are latitude and longitude swapped, or not in degrees?"
            )
