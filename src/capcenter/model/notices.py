"""Notices about a run. The library prints nothing, so they go to whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias

Listener: TypeAlias = Callable[[str], None]

_LISTENING: ContextVar[tuple[Listener, set[str]] | None] = ContextVar("listening", default=None)


@contextmanager
def listening(listener: Listener | None) -> Iterator[None]:
    """Hand each different notice to the listener, once. With `None`, an outer listener stays."""
    token = _LISTENING.set(_LISTENING.get() if listener is None else (listener, set()))
    try:
        yield
    finally:
        _LISTENING.reset(token)


def notify(notice: str) -> None:
    listener, heard = _LISTENING.get() or (None, set())
    if listener is not None and notice not in heard:
        heard.add(notice)
        listener(notice)
