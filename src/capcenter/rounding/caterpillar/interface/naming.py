"""The values of a failed check, with the caller's ids in place of vertex numbers."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import cast

from capcenter.model.numbers import shown
from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.conditions.checker import MANY_VERTICES, ONE_VERTEX

_NAMED_AT_MOST = 5
_LONGEST_FRACTION = 10**20


def described(values: Mapping[str, object], ids: Sequence[Hashable]) -> str:
    return ", ".join(f"{name} = {_show(name, value, ids)}" for name, value in values.items())


def vertices_in(name: str, value: object) -> list[Vertex]:
    if name in ONE_VERTEX:
        return [cast(Vertex, value)]
    return list(cast(Iterable[Vertex], value)) if name in MANY_VERTICES else []


def first_few(vertices: Iterable[Vertex], ids: Sequence[Hashable]) -> str:
    names = [shown(ids[vertex]) for vertex in vertices]
    if len(names) > _NAMED_AT_MOST:
        names[_NAMED_AT_MOST:] = [f"and {len(names) - _NAMED_AT_MOST} more"]
    return ", ".join(names)


def _show(name: str, value: object, ids: Sequence[Hashable]) -> str:
    if name in ONE_VERTEX | MANY_VERTICES:
        names = first_few(vertices_in(name, value), ids)
        return names if name in ONE_VERTEX else f"[{names}]"
    if isinstance(value, Fraction):
        return f"about {float(value)}" if value.denominator > _LONGEST_FRACTION else str(value)
    return shown(value)
