"""Read-only mappings and documents."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from typing import NoReturn, Self, TypeVar

from capcenter.model.limits import JSON_DEPTH

K = TypeVar("K")
V = TypeVar("V")

_SCALARS = {int, str, float, bool, type(None)}


class FrozenDict(dict[K, V]):
    """A dict that refuses changes. Unlike a mapping proxy, it pickles and dumps as JSON."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("this mapping is read-only")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type[Self], tuple[dict[K, V]]]:
        return type(self), (dict(self),)


class _FrozenObject(FrozenDict[K, V]):
    """Part of a frozen document. A copy of it is a plain dict, which its owner may edit."""

    __slots__ = ()

    def __copy__(self) -> dict[K, V]:
        return dict(self)

    def __deepcopy__(self, memo: dict[int, object]) -> dict[K, V]:
        return deepcopy(dict(self), memo)


class _FrozenList(list[V]):
    """The same for a list. A file has no tuples, so it equals a tuple of the same items."""

    __slots__ = ()

    def _refuse(self, *args: object, **kwargs: object) -> NoReturn:
        raise TypeError("this list is read-only")

    __setitem__ = __delitem__ = __iadd__ = __imul__ = _refuse
    append = clear = extend = insert = pop = remove = reverse = sort = _refuse

    def __eq__(self, other: object) -> bool:
        return list.__eq__(self, list(other) if isinstance(other, tuple) else other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[type[Self], tuple[list[V]]]:
        return type(self), (list(self),)

    def __copy__(self) -> list[V]:
        return list(self)

    def __deepcopy__(self, memo: dict[int, object]) -> list[V]:
        return deepcopy(list(self), memo)


def frozen_document(document: object) -> object:
    """A read-only copy of nested mappings, lists and tuples, which compares equal to it."""
    copies: dict[int, object] = {}

    def freeze(part: object, depth: int) -> object:
        if not isinstance(part, Mapping | list | tuple) or _is_hashable(part):
            return part
        items = part.values() if isinstance(part, Mapping) else part
        if not set(map(type, items)) <= _SCALARS:
            # What loops or nests too deep is left as it is, for the checker to refuse.
            if id(part) in copies or depth > JSON_DEPTH.most:
                return copies.get(id(part), part)
            copies[id(part)] = part
            given, items = items, []
            for item in given:  # a comprehension would take a second frame at each level
                items.append(freeze(item, depth + 1))
            copies[id(part)] = _like(part, items)
            return copies[id(part)]
        return part if type(part) in (_FrozenObject, _FrozenList) else _like(part, items)

    return freeze(document, 0)


def _like(part: object, items: Iterable[object]) -> object:
    if isinstance(part, Mapping):
        return _FrozenObject(zip(part, items, strict=True))
    return tuple(items) if isinstance(part, tuple) else _FrozenList(items)


def _is_hashable(part: object) -> bool:
    """A tuple that hashes holds nothing that can change. It may also be somebody's id."""
    if not isinstance(part, tuple):
        return False
    try:
        hash(part)
    except TypeError:
        return False
    return True
