"""The plain instance file: one unambiguous JSON form, which docs/instance-file.md specifies."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from capcenter.io.classic.tsplib import RULES
from capcenter.io.drafting.context import Context, counted, listing
from capcenter.io.drafting.draft import Draft, Points, diagonal, matrix_distances
from capcenter.io.drafting.values import Values
from capcenter.io.text.atomic import write_file
from capcenter.io.text.ids import first_repeat, ids_by_text
from capcenter.io.text.numerals import Numerals
from capcenter.io.text.source import FilePath
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.arguments import column_order
from capcenter.model.distances.points import Metric, PointSpace
from capcenter.model.distances.space import Space
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, space_of
from capcenter.model.numbers import (
    COORDINATE,
    LENGTH,
    BadValue,
    Quantity,
    check_on_earth,
    convert_each,
    shown,
)

_REQUIRED = ("instance", "clients", "sites", "capacity", "copies", "distances")
_OPTIONAL = ("demand", "open", "split", "unserved", "k")
# Each rule's metric and its number of coordinates, if that is fixed.
_RULES: dict[str, tuple[Metric, int | None]] = {
    "euclidean": ("euclidean", None),
    "haversine": ("haversine", 2),
    **RULES,
}


def write_instance(instance: Instance, path: FilePath) -> None:
    """Save the plain instance file, whole or not at all. `read` gives it back, with ids as text.

    Raises:
        InputError: the file cannot be written or would be too large, or two ids have one text.
    """
    write_file(path, dump_instance(instance))


def dump_instance(instance: Instance, k: int | None = None) -> str:
    """The file's text. Ids become text, and a graph becomes its table of distances."""
    clients, sites = list(ids_by_text(instance.clients)), list(ids_by_text(instance.sites))
    members: dict[str, object] = {
        "instance": 1,
        "clients": clients,
        "sites": sites,
        "capacity": [None if most == inf else most for most in instance.capacity.values()],
        "copies": list(instance.copies.values()),
    }
    demand = list(instance.demand.values())
    conditions = {
        "demand": demand if max(demand) > 1 else None,
        "open": list(map(str, instance.open)),
        "split": instance.split,
        "unserved": instance.unserved,
    }
    members |= {key: value for key, value in conditions.items() if value}
    if k is not None:
        members["k"] = k
    lines = [f'"{key}": {json.dumps(value)}' for key, value in members.items()]
    lines.append(f'"distances": {_dump_distances(space_of(instance), clients, sites)}')
    text = "{" + ",\n ".join(lines) + "}\n"
    limits.FILE_BYTES.check(len(text), "the plain instance file")
    return text


def _dump_distances(space: Space, clients: list[str], sites: list[str]) -> str:
    if isinstance(space, PointSpace) and (
        space.metric != "GEO" or _ids_tell(space, clients, sites)
    ):
        shape = space.metric, space.client_points.shape[1]
        rule = next((name for name, own in _RULES.items() if own == shape), space.metric)
        starts, ends = _dump_rows(space.client_points), _dump_rows(space.site_points)
        return f'{{"rule": "{rule}",\n  "clients": {starts},\n  "sites": {ends}}}'
    size = f"{counted(len(clients), 'client')} and {counted(len(sites), 'site')}"
    limits.WRITTEN_CELLS.check(len(clients) * len(sites), size)
    table = space.pairs(np.arange(len(clients))[:, None], np.arange(len(sites))[None, :])
    return f'{{"rule": "table", "rows": {_dump_rows(table)}}}'


def _ids_tell(space: PointSpace, clients: list[str], sites: list[str]) -> bool:
    """Whether the clients that `GEO` puts at 0 from a site are just those with that site's id."""
    return np.array_equal(space.own_sites, _namesakes(clients, sites))


def _namesakes(clients: list[str], sites: list[str]) -> Ints:
    position = {site: i for i, site in enumerate(sites)}
    return np.array([position.get(client, -1) for client in clients])


def _dump_rows(rows: Floats) -> str:
    """Python spells a float with the fewest digits that give it back."""
    lines = (str(row.tolist()).replace(".0,", ",").replace(".0]", "]") for row in rows)
    return ("[\n   " + ",\n   ".join(lines) + "]").replace("inf", "null")


@dataclass(frozen=True, slots=True)
class _Object:
    place: str
    members: Mapping[str, object]

    def require_keys(self, required: Sequence[str], optional: Sequence[str] = ()) -> None:
        if missing := [key for key in required if key not in self.members]:
            raise InputError(f"{self.place}: the key {missing[0]!r} is missing")
        if unknown := [key for key in self.members if key not in (*required, *optional)]:
            known = listing([*required, *optional])
            raise InputError(f"{self.place}: the key {shown(unknown[0])} is not one of {known}")

    def at(self, key: str, index: int | None = None) -> str:
        return f"{self.place}, {key}" + ("" if index is None else f"[{index}]")

    def items(self, key: str, length: int | None = None) -> list[object]:
        return _list(self.members[key], length, self.at(key))

    def ids(self, key: str) -> list[str]:
        limits.POINTS.check(len(items := self.items(key)), self.at(key))
        ids = convert_each(items, _as_id, lambda i: self.at(key, i))
        if repeat := first_repeat(ids):
            raise InputError(f"{self.at(key, repeat[1])}: {shown(ids[repeat[1]])} is repeated")
        return ids

    def counts(self, key: str, length: int, least: int = 0, *, nullable: bool = False) -> Values:
        texts = [
            "inf" if nullable and item is None else str(_whole(item, least, self.at(key, i)))
            for i, item in enumerate(self.items(key, length))
        ]
        return Values(texts, lambda i: self.at(key, i), Numerals.stored(self.place))

    def reals(self, key: str, length: int, width: int | None, quantity: Quantity) -> Floats:
        """Rows of one width, which by default is that of the first."""
        rows: list[Floats] = []
        for i, row in enumerate(self.items(key, length)):
            rows.append(_reals(_list(row, width, self.at(key, i)), quantity, self.at(key, i)))
            width = len(rows[0])
        return np.array(rows)


def read_plain(name: str, members: Mapping[str, object], context: Context) -> Draft:
    file = _Object(name, members)
    if type(version := members["instance"]) is not int or version != 1:
        raise InputError(f"{file.at('instance')}: only version 1 is known, not {shown(version)}")
    file.require_keys(_REQUIRED, _OPTIONAL)
    clients, sites = file.ids("clients"), file.ids("sites")
    if not clients or not sites:
        raise InputError(f"{name}: there must be at least one client and one site")
    values = {key: file.counts(key, len(sites), nullable=True) for key in ("capacity", "copies")}
    if "open" in members:
        values["open"] = _existing(file, sites)
    # The same ids in another order are the same points too.
    order = column_order(clients, sites) if len(clients) == len(sites) else None
    draft = _read_distances(file, clients, sites, order, context)
    if draft.sites is clients:
        values = {key: given.at(order) for key, given in values.items()}
    if "demand" in members:
        demand = file.counts("demand", len(clients), least=1)
        values |= {} if set(demand.texts) == {"1"} else {"demand": demand}
    if not isinstance(split := members.get("split", False), bool):
        raise InputError(f"{file.at('split')}: expected true or false, not {shown(split)}")
    unserved = _whole(members.get("unserved", 0), 0, file.at("unserved"))
    return replace(draft, values=values, split=split, unserved=unserved)


def _existing(file: _Object, sites: list[str]) -> Values:
    ids, known = file.ids("open"), set(sites)
    for i, site in enumerate(ids):
        if site not in known:
            raise InputError(f"{file.at('open', i)}: {shown(site)} is not a site")
    marked = set(ids)
    marks = ["yes" if site in marked else "no" for site in sites]
    return Values(marks, lambda _: file.at("open"), Numerals.stored(file.place))


def _read_distances(
    file: _Object, clients: list[str], sites: list[str], order: Ints | None, context: Context
) -> Draft:
    """`order` has each client's position among the sites, if they have the same ids."""
    if not isinstance(members := file.members["distances"], dict):
        raise InputError(f"{file.at('distances')}: expected an object, not {shown(members)}")
    given, rule = _Object(file.at("distances"), members), members.get("rule")
    sizes = f"{counted(len(clients), 'client')} and {counted(len(sites), 'site')}"
    if rule == "table":
        given.require_keys(["rule", "rows"])
        limits.CELLS.check(len(clients) * len(sites), given.place)
        matrix = given.reals("rows", len(clients), len(sites), LENGTH)
        if order is not None:
            matrix, sites = matrix[:, order], clients
        if context.zero_diagonal:
            matrix[diagonal(file.place, clients, sites, context)] = 0
        distances = matrix_distances(matrix, same_points=order is not None)
        return Draft(f"a table of {sizes}", clients, sites, distances)
    if not isinstance(rule, str) or rule not in _RULES:
        raise InputError(f"{given.at('rule')}: {shown(rule)} is not table, {', '.join(_RULES)}")
    given.require_keys(["rule", "clients", "sites"])
    metric, axes = _RULES[rule]
    starts = _points(given, "clients", len(clients), metric, axes)
    ends = _points(given, "sites", len(sites), metric, starts.shape[1])
    points = Points(starts, metric)
    if order is not None and np.array_equal(starts, ends[order]):
        description = f"{counted(len(clients), 'point')} ({rule})"
        return Draft(description, clients, clients, points.distances, points=points)

    def to_sites(chosen: Ints | None) -> Space:
        some = ends if chosen is None else ends[chosen]
        own = _namesakes(clients, sites if chosen is None else [sites[i] for i in chosen])
        return points.space(some, np.where((some[own] == starts).all(axis=1), own, -1))

    return Draft(f"{sizes} ({rule})", clients, sites, to_sites)


def _points(given: _Object, key: str, count: int, metric: Metric, axes: int | None) -> Floats:
    points = given.reals(key, count, axes, COORDINATE)
    if not points.shape[1]:
        raise InputError(f"{given.at(key, 0)}: a point needs coordinates")
    limits.DIMENSIONS.check(points.shape[1], given.at(key))
    if metric in ("haversine", "GEO"):
        check_on_earth(points, lambda i: given.at(key, i))
    return points


def _list(value: object, length: int | None, place: str) -> list[object]:
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list, not {shown(value)}")
    if length is not None and len(value) != length:
        raise InputError(f"{place}: expected {counted(length, 'value')}, not {len(value):,}")
    return value


def _as_id(value: object) -> str:
    if not isinstance(value, str):
        raise BadValue("is not text; an id stands in quotation marks")
    if not value.isascii() and value.encode(errors="replace").decode() != value:
        raise BadValue("is not valid Unicode")
    return value


def _whole(value: object, least: int, place: str) -> int:
    if type(value) is not int or not least <= value <= limits.LARGEST_NUMBER:
        raise InputError(f"{place}: expected an integer from {least} up, not {shown(value)}")
    return value


def _reals(items: list[object], quantity: Quantity, place: str) -> Floats:
    def convert(item: object) -> float:
        if isinstance(item, str):
            raise BadValue("is text, not a number")
        number = quantity.convert(item)
        if number != item:
            raise BadValue("is an integer that no 64-bit float holds exactly")
        return number

    if quantity.is_length and None in items:
        items = [inf if item is None else item for item in items]
    values = np.array(items) if set(map(type, items)) <= {int, float} else None
    if values is not None and values.dtype.kind in "if":
        values = values + 0.0
        if quantity.admits(values) and values.tolist() == items:
            return np.asarray(values)
    return np.array(convert_each(items, convert, lambda i: f"{place}[{i}]"))
