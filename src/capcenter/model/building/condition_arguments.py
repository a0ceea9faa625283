"""The constructors' keywords for demand, existing centers, outliers and chosen clients."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set, Sized
from typing import TypeAlias

import numpy as np

from capcenter.model.building.arguments import distinct_ids, listed, per_place
from capcenter.model.conditions import Conditions, as_flag
from capcenter.model.errors import InputError
from capcenter.model.numbers import as_count, as_demand, convert_one, shown

# The values in a column or an attribute of this name, for these ids.
Lookup: TypeAlias = Callable[[str, Sequence[Hashable]], object]


def given_conditions(
    rows: Sequence[Hashable],
    sites: Sequence[Hashable],
    lookup: Lookup | None,
    *,
    demand: object,
    split: object,
    open: object,
    unserved: object,
    clients: object,
) -> Conditions:
    """A sequence of demands follows `clients`, or else `rows` if it is as long as those."""
    named = rows if clients is None else _chosen(rows, clients)
    wanted = set(named) if clients is not None else None
    chosen = None if wanted is None else [i for i, row in enumerate(rows) if row in wanted]
    amounts = None
    if demand is not None:
        if isinstance(demand, str) and not demand[:1].isdigit():
            if lookup is None:
                raise InputError(f"demand must be one number for each client, not {shown(demand)}")
            demand = lookup(demand, named)
        elif _length(demand) == len(rows) != len(named):
            named = rows
        by_client = per_place(demand, named, "demand", as_demand, "client")
        amounts = [by_client[rows[i]] for i in (range(len(rows)) if chosen is None else chosen)]
    return Conditions(
        chosen=chosen,
        demand=amounts,
        split=as_flag(split, "split"),
        open=_existing(open, sites),
        unserved=convert_one(unserved, as_count, "unserved"),
    )


def _length(given: object) -> int | None:
    is_scalar = isinstance(given, str) or getattr(given, "ndim", 1) == 0
    is_sequence = isinstance(given, Sized) and not isinstance(given, Mapping) and not is_scalar
    return len(given) if is_sequence and isinstance(given, Sized) else None


def _chosen(rows: Sequence[Hashable], clients: object) -> list[Hashable]:
    named = _ids(clients, rows, "clients")
    known = set(rows)
    for client in distinct_ids(named, len(named), "clients"):
        if client not in known:
            raise InputError(f"clients: {shown(client)} is not one of the ids")
    if isinstance(clients, Set):
        return [row for row in rows if row in clients]
    return named


def _existing(given: object, sites: Sequence[Hashable]) -> list[Hashable]:
    return [] if given is None else _ids(given, sites, "open")


def _ids(given: object, known: Sequence[Hashable], argument: str) -> list[Hashable]:
    """Some ids, one id alone, or a mask. `True` must never pass for the id 1."""
    if isinstance(given, Mapping):
        raise InputError(f"{argument} must be a collection of ids, not a mapping")
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    items = (
        [given] if is_one else listed(list(given) if isinstance(given, Set) else given, argument)
    )
    flags = [isinstance(item, bool | np.bool_) for item in items]
    if any(flags):
        if not all(flags) or len(items) != len(known):
            raise InputError(f"{argument} must be ids, or True or False for each of {len(known)}")
        return [name for name, marked in zip(known, items, strict=True) if marked]
    for item in items:
        if not isinstance(item, Hashable):
            raise InputError(f"{argument}: {shown(item)} cannot be an id")
    return list(items)
