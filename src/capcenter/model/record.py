"""Frozen, slotted dataclasses that are quick to define.

`dataclass` compiles six methods for each class, which was a fifth of a small run of the command.
A record's methods are closures instead. Public classes, and those a run seldom loads, use
`dataclass`.
"""

from collections.abc import Callable
from dataclasses import MISSING, FrozenInstanceError, dataclass, fields
from typing import TYPE_CHECKING, NoReturn, TypeVar, cast, dataclass_transform

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

_T = TypeVar("_T")


@dataclass_transform(frozen_default=True)
def record(*, eq: bool = True) -> Callable[[type[_T]], type[_T]]:
    """Like `dataclass(frozen=True, slots=True)`, for plain fields and no `__post_init__`."""

    def decorate(plain: type[_T]) -> type[_T]:
        plain.__doc__ = plain.__doc__ or plain.__name__  # Or `dataclass` works one out, slowly.
        cls = dataclass(init=False, repr=False, eq=False, slots=True)(plain)
        for name, method in _methods(cast("type[DataclassInstance]", cls), eq).items():
            setattr(cls, name, method)
        return cls

    return decorate


def _methods(cls: "type[DataclassInstance]", eq: bool) -> dict[str, Callable[..., object]]:
    names = [field.name for field in fields(cls)]
    defaults = {field.name: field.default for field in fields(cls) if field.default is not MISSING}

    def initialise(self: object, /, *given: object, **named: object) -> None:
        if named or len(given) != len(names):
            given += tuple(
                named.pop(name, defaults.get(name, MISSING)) for name in names[len(given) :]
            )
            if named or len(given) > len(names) or any(value is MISSING for value in given):
                raise TypeError(f"{cls.__name__} takes {', '.join(names)}")
        for name, value in zip(names, given, strict=True):
            object.__setattr__(self, name, value)

    def values(self: object) -> tuple[object, ...]:
        return tuple([getattr(self, name) for name in names])

    def refuse(self: object, name: str, value: object = None) -> NoReturn:
        raise FrozenInstanceError(f"{cls.__name__}.{name} cannot change")

    def shown(self: object) -> str:
        return f"{cls.__name__}({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"

    def equal(self: object, other: object) -> bool:
        return type(other) is type(self) and values(self) == values(other)

    by_value: dict[str, Callable[..., object]] = {
        "__eq__": equal,
        "__hash__": lambda self: hash(values(self)),
    }
    return {
        "__init__": initialise,
        "__setattr__": refuse,
        "__delattr__": refuse,
        "__repr__": shown,
        "__reduce__": lambda self: (cls, values(self)),
        **(by_value if eq else {}),
    }
