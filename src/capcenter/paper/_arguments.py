"""Arguments of the right kind, or a `ConditionError` under the statement that takes them."""

from collections.abc import Callable, Iterable, Mapping, Set
from fractions import Fraction
from typing import TypeVar

from capcenter.model.numbers import BadValue, as_count, shown
from capcenter.paper._errors import ConditionError
from capcenter.rounding.caterpillar.interface.arguments import as_amount

T = TypeVar("T")


def expect(value: object, kind: type, statement: str) -> None:
    if not isinstance(value, kind):
        details = f"given {shown(value)} of type {type(value).__name__}"
        raise ConditionError(statement, f"a paper.{kind.__name__}", details)


def collection(values: Iterable[T], what: str, statement: str) -> tuple[T, ...]:
    try:
        items = iter(values)
    except TypeError:
        raise ConditionError(statement, what, f"given {shown(values)}") from None
    return tuple(items)


def sequence(values: Iterable[T], what: str, statement: str) -> tuple[T, ...]:
    """A set or a mapping would be read in an order that the caller never chose."""
    if isinstance(values, Set | Mapping):
        raise ConditionError(statement, what, f"a {type(values).__name__} is no sequence")
    return collection(values, what, statement)


def amount_of(value: object, statement: str) -> Fraction:
    return _converted(value, as_amount, "a number as the amount", statement)


def delta_of(value: object, statement: str) -> int:
    return _converted(value, as_count, "a whole number of hops as δ", statement)


def _converted(value: object, convert: Callable[[object], T], what: str, statement: str) -> T:
    try:
        return convert(value)
    except BadValue as fault:
        raise ConditionError(statement, what, f"{shown(value)} {fault}") from None
