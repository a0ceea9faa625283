"""Who is to blame when a condition fails: this code, or the caller who gave the values."""

from typing import Protocol

# A check passes vertices under these names alone, so that a message can use the caller's ids.
ONE_VERTEX = frozenset({"vertex", "client", "leaf"})
MANY_VERTICES = frozenset({"vertices", "spine", "path"})


class Checker(Protocol):
    """`require`, or its like for a caller's values, where a failure is bad input and no bug."""

    def __call__(self, holds: bool, statement: str, condition: str, /, **values: object) -> None:
        """Raise unless the condition holds."""
