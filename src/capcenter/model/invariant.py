"""The check that every operation uses. Unlike `assert`, it survives `python -O`."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from capcenter.model.errors import InvariantError

_THOROUGH = ContextVar("thorough", default=False)


def require(holds: bool, statement: str, condition: str, /, **values: object) -> None:
    """Unless it holds, raise `InvariantError` with the statement, the condition and the values."""
    if not holds:
        shown = ", ".join(f"{name} = {value}" for name, value in values.items())
        raise InvariantError(statement, condition, shown)


def is_thorough() -> bool:
    """Whether an operation checks the whole assignment, beyond the rows that it touched."""
    return _THOROUGH.get()


@contextmanager
def thorough() -> Iterator[None]:
    """Check the whole assignment after every operation."""
    token = _THOROUGH.set(True)
    try:
        yield
    finally:
        _THOROUGH.reset(token)
