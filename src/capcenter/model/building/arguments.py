"""Checked copies of the tables, ids and per-site values that callers pass."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from math import inf
from typing import TypeVar

import numpy as np

from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.frames import labels_of
from capcenter.model.errors import InputError
from capcenter.model.numbers import Place, Quantity, convert_each, convert_one, shown

T = TypeVar("T")


def listed(given: object, argument: str) -> list[object]:
    """The items of something ordered, with NumPy's scalars turned into Python's."""
    is_scalar_array = isinstance(given, np.ndarray) and given.ndim == 0
    if isinstance(given, set | frozenset) or is_scalar_array or not isinstance(given, Iterable):
        raise InputError(f"{argument} must be a sequence, not {shown(given)}")
    items = given.tolist() if isinstance(given, np.ndarray) else given
    return [item.item() if isinstance(item, np.number | np.str_) else item for item in items]


def real_values(values: Sequence[object], quantity: Quantity, place: Place) -> Floats:
    if set(map(type, values)) <= {float, np.float64}:
        plain = np.array(values, dtype=np.float64)
        if quantity.admits(plain):
            return plain + 0.0
    return np.array(convert_each(values, quantity.convert, place), dtype=np.float64)


def real_table(given: object, quantity: Quantity, argument: str) -> Floats:
    """A new array with at least one row and column. Among lengths, `None` means no way."""
    if hasattr(given, "toarray"):
        raise InputError(f"{argument} is sparse, so a 0 could be a length or a gap; make it dense")
    if hasattr(given, "__array__") and not isinstance(given, np.ma.MaskedArray):
        given = np.asarray(given)
        limits.CELLS.check(given.size, argument)
        if given.ndim == 2 and given.size and given.dtype.kind in "iuf" and given.itemsize <= 8:
            limits.POINTS.check(max(given.shape), argument)
            table = np.array(given, dtype=np.float64, order="C")
            if quantity.admits(table):
                return table + 0.0
    rows = _equal_rows(given, argument)
    table = np.empty((len(rows), len(rows[0])))
    width, step = table.shape[1], max(1, 100_000 // table.shape[1])
    for start in range(0, len(rows), step):
        cells = [cell for row in rows[start : start + step] for cell in row]
        if quantity.is_length:
            cells = [inf if cell is None else cell for cell in cells]

        def place(i: int, start: int = start) -> str:
            return f"{argument}[{start + i // width}][{i % width}]"

        table[start : start + step] = real_values(cells, quantity, place).reshape(-1, width)
    return table


def _equal_rows(given: object, argument: str) -> list[Sequence[object]]:
    if isinstance(given, str | bytes | Mapping):
        raise InputError(f"{argument} must be a sequence of rows, not a {type(given).__name__}")
    rows: list[Sequence[object]] = []
    for i, row in enumerate(listed(given, argument)):
        if isinstance(row, str | bytes | Mapping | Set) or not isinstance(row, Iterable):
            raise InputError(f"{argument}[{i}] must be a row of numbers, not {shown(row)}")
        rows.append(row if isinstance(row, list | tuple) else listed(row, f"{argument}[{i}]"))
        if len(rows[i]) != len(rows[0]):
            lengths = f"has {len(rows[i])} values, but the first row has {len(rows[0])}"
            raise InputError(f"{argument}[{i}] {lengths}")
    if not rows or not rows[0]:
        raise InputError(f"{argument} is empty")
    limits.POINTS.check(max(len(rows), len(rows[0])), argument)
    limits.CELLS.check(len(rows) * len(rows[0]), argument)
    return rows


def distinct_ids(given: object, count: int, argument: str) -> list[Hashable]:
    """So many different ids: the given ones, or 0, 1, … for `None`."""
    if given is None:
        return list(range(count))
    positions: dict[Hashable, int] = {}
    for position, name in enumerate(listed(given, argument)):
        try:
            first = positions.setdefault(name, position)
            usable = name is not None and bool(name == name)  # NaN is not equal to itself
        except TypeError:
            usable = False
        if not usable:
            raise InputError(f"{argument}[{position}]: {shown(name)} cannot be an id")
        if first != position:
            places = f"at positions {first} and {position}"
            raise InputError(f"{argument}: the id {shown(name)} is repeated, {places}")
    if len(positions) != count:
        raise InputError(f"{argument} has {len(positions)} ids, but {count} are needed")
    return list(positions)


def column_order(rows: Sequence[Hashable], columns: Sequence[Hashable]) -> Ints | None:
    """If the columns' ids are the rows' ids in any order, the column of each row."""
    positions = {name: i for i, name in enumerate(columns)}
    if len(rows) != len(columns) or positions.keys() != set(rows):
        return None
    return np.array([positions[name] for name in rows], dtype=np.int64)


def per_place(
    given: object,
    sites: Sequence[Hashable],
    role: str,
    convert: Callable[[object], T],
    kind: str = "site",
) -> dict[Hashable, T]:
    """Each site's capacity or copies, or each client's demand, from one value or many."""
    is_array = hasattr(given, "ndim")
    if isinstance(given, np.ndarray) and given.ndim == 0:
        given = given.item()
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        return dict.fromkeys(sites, convert_one(given, convert, role))
    if is_array and (labels := labels_of(given)) is not None:
        given = _aligned(listed(given, role), labels, sites, role)
    if isinstance(given, Mapping):
        for site in sites:
            if site not in given:
                raise InputError(f"{role} has no value for the {kind} {shown(site)}")
        given = [given[site] for site in sites]
    values = listed(given, role)
    if len(values) != len(sites):
        raise InputError(f"{role} has {len(values)} values for {len(sites)} {kind}s")
    counts = convert_each(values, convert, lambda i: f"{role} of the {kind} {shown(sites[i])}")
    return dict(zip(sites, counts, strict=True))


def _aligned(
    values: list[object], labels: list[Hashable], sites: Sequence[Hashable], role: str
) -> list[object] | dict[Hashable, object]:
    """A series goes by label, unless its labels are row numbers that do not name the sites."""
    are_numbers = all(isinstance(label, int) for label in labels)
    if labels == list(sites) or (are_numbers and not set(labels).issuperset(sites)):
        return values
    if len(labels) == len(sites) and list(range(len(sites))) in (labels, list(sites)):
        raise InputError(
            f"{role} is a series that could go by label or by position, and the two differ; "
            "pass its .to_dict() or its .to_list()"
        )
    return dict(zip(distinct_ids(labels, len(labels), f"{role}.index"), values, strict=True))
