"""Ids as the text that stands for them in a file."""

from collections.abc import Hashable, Iterable, Sequence

from capcenter.model.errors import InputError
from capcenter.model.numbers import shown


def ids_by_text(ids: Iterable[Hashable]) -> dict[str, Hashable]:
    found: dict[str, Hashable] = {}
    for name in ids:
        if (first := found.setdefault(str(name), name)) is not name and first != name:
            raise collision(first, name)
    return found


def collision(first: Hashable, second: Hashable) -> InputError:
    return InputError(f"the ids {shown(first)} and {shown(second)} are the same text in a file")


def first_repeat(ids: Sequence[str]) -> tuple[int, int] | None:
    if len(set(ids)) < len(ids):
        seen: dict[str, int] = {}
        for position, name in enumerate(ids):
            if seen.setdefault(name, position) != position:
                return seen[name], position
    return None
