"""Data frames, recognised by their shape so that no frame library is imported."""

from collections.abc import Hashable, Iterable
from typing import Protocol, runtime_checkable

import numpy as np

from capcenter.model.building.roles import best_matches
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown
from capcenter.model.record import record


@runtime_checkable
class _HasColumns(Protocol):
    @property
    def columns(self) -> Iterable[Hashable]: ...

    def __getitem__(self, column: Hashable, /) -> Iterable[object]: ...


def labels_of(given: object) -> list[Hashable] | None:
    """The index of a frame or a series. The `index` of a list is a method, and does not count."""
    index = getattr(given, "index", None)
    return list(index) if isinstance(index, Iterable) else None


@record()
class Frame:
    """Named columns: a data frame, or a NumPy array with named fields."""

    argument: str
    names: list[Hashable]
    labels: list[Hashable] | None
    _data: _HasColumns | np.ndarray

    @classmethod
    def of(cls, given: object, argument: str) -> "Frame | None":
        if isinstance(given, np.ndarray):
            return (
                cls(argument, list(given.dtype.names), None, given) if given.dtype.names else None
            )
        if not isinstance(given, _HasColumns):
            return None
        return cls(argument, list(given.columns), labels_of(given), given)

    def column(self, name: Hashable) -> list[object]:
        if self.names.count(name) != 1:
            problem = "several columns" if name in self.names else "no column"
            known = ", ".join(map(shown, self.names[:20]))
            raise InputError(f"{self.argument} has {problem} named {shown(name)}; it has {known}")
        if isinstance(self._data, np.ndarray):
            return list(self._data[str(name)].tolist())
        return list(self._data[name])

    def find(self, role: str) -> Hashable | None:
        """The name of the column that plays a role, if there is one."""
        found = best_matches(role, [str(name) for name in self.names])
        if len(found) > 1:
            first, second = (shown(self.names[i]) for i in found[:2])
            raise InputError(f"{self.argument}: both {first} and {second} could be the {role}")
        return self.names[found[0]] if found else None
