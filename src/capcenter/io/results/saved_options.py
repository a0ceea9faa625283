"""The member `options` of a result file."""

from collections.abc import Mapping
from dataclasses import fields
from math import inf
from typing import cast

from capcenter.io.options import Options
from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict
from capcenter.model.numbers import Capacity, shown
from capcenter.proof.shapes import mapping, sequence, wholes

_Members = Mapping[object, object]


def dump_options(options: Options, file_format: int) -> dict[str, object]:
    """How a table is read is saved only if it was given, so that format 1 stays as it was."""
    members: dict[str, object] = {
        "capacity": "inf" if options.capacity == inf else options.capacity,
        "soft": options.soft,
        "sites": options.sites,
        "columns": dict(options.columns),
    }
    if options.kind is not None:
        members["kind"] = options.kind
    if options.zero_diagonal:
        members["zero_diagonal"] = True
    if file_format == 2:
        names = ("demand", "split", "open", "unserved", "clients")
        members |= {name: getattr(options, name) for name in names}
    return members


def sets_conditions(options: Options) -> bool:
    """Whether any option is one that format 1 does not know."""
    named = options.demand is not None or options.clients is not None or "open" in options.columns
    return bool(
        named or options.capacity == inf or options.split or options.open or options.unserved
    )


def parse_options(given: object) -> Options:
    members = mapping(given, "options")
    known = {field.name for field in fields(Options)}
    for key in members:
        if key not in known:
            raise InputError(f"options: {shown(key)} is not known")
    headers = mapping(members.get("columns", {}), "options.columns")
    if not all(isinstance(text, str) for pair in headers.items() for text in pair):
        raise InputError("options.columns: expected a header, as text, for each role")
    existing = sequence(members.get("open", ()), "options.open")
    if not all(isinstance(site, str) for site in existing):
        raise InputError("options.open: expected ids as text, in quotes")
    return Options(
        capacity=_capacity(members.get("capacity")),
        soft=_flag(members, "soft"),
        sites=_text(members, "sites", "the name of a file"),
        columns=FrozenDict(cast("Mapping[str, str]", headers)),
        kind=_text(members, "kind", "a kind of table"),
        zero_diagonal=_flag(members, "zero_diagonal"),
        demand=_text(members, "demand", "a header"),
        split=_flag(members, "split"),
        open=tuple(map(str, existing)),
        unserved=wholes([members.get("unserved", 0)], "options.unserved")[0],
        clients=_text(members, "clients", "the name of a file"),
    )


def _capacity(given: object) -> Capacity | None:
    if given is None:
        return None
    return inf if given == "inf" else wholes([given], "options.capacity")[0]


def _flag(members: _Members, key: str) -> bool:
    value = members.get(key, False)
    if not isinstance(value, bool):
        raise InputError(f"options.{key}: expected true or false")
    return value


def _text(members: _Members, key: str, meaning: str) -> str | None:
    value = members.get(key)
    if not isinstance(value, str | None):
        raise InputError(f"options.{key}: expected {meaning}, or null")
    return value
