"""Result files. Whatever one release writes, every later release reads."""

import json
from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TypeAlias, cast, get_args

import numpy as np

from capcenter.io.options import Options
from capcenter.io.text.atomic import write_file
from capcenter.io.text.ids import collision, ids_by_text
from capcenter.io.text.source import FilePath, Source, open_source, path_text
from capcenter.io.text.strict_json import parse_json
from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance
from capcenter.model.numbers import as_count, convert_one, shown
from capcenter.model.result import Result, Status
from capcenter.proof.shapes import length, mapping, sequence, wholes

FORMAT = 1
_CLAIMS = ("status", "method", "k", "radius", "lower_bound", "guarantee")
_KEYS = ("format", *_CLAIMS, "centers", "assignment", "certificate")

_Rename: TypeAlias = Callable[[Hashable], Hashable]


def write_result(
    result: Result,
    path: FilePath,
    *,
    capacity: int | None = None,
    soft: bool = False,
    sites: FilePath | None = None,
    columns: Mapping[str, str] | None = None,
) -> None:
    """Save a result as JSON, whole or not at all. Each id is saved as `str(id)`.

    The keywords are those that were given to `read`. They are saved too, so that the command
    `capcenter verify FILE RESULT.json` needs no options.

    Raises:
        InputError: the file cannot be written or is too large, or two ids have the same text.
    """
    if not isinstance(result, Result):
        raise InputError("write_result takes a Result and then a path")
    options = {
        "capacity": None if capacity is None else convert_one(capacity, as_count, "capacity"),
        "soft": soft,
        "sites": None if sites is None else path_text(sites),
        "columns": {} if columns is None else columns,
    }
    write_file(path, dump_result(result, _options(options)))


def read_result(path: FilePath, instance: Instance | None = None) -> Result:
    """Open a result file. Its claims are not checked: `verify` does that.

    Ids come back as text, which is what `read` gives. For an instance with other ids, such as
    numbers or a graph's nodes, pass that instance to get its own.

    Raises:
        InputError: the file is missing or malformed, or has an id that `instance` has not.
    """
    source = open_source(path, may_be_result=True)
    result, _ = parse_result(source)
    if instance is None:
        return result
    if not isinstance(instance, Instance):
        raise InputError("read_result takes a path and then, if anything, an Instance")
    try:
        return _renamed(
            result, _from_text(instance.clients, "client"), _from_text(instance.sites, "site")
        )
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def dump_result(result: Result, options: Options) -> str:
    """One key a line, with the short ones first."""
    result = _renamed(result, _to_text(), _to_text())
    saved = {"capacity": options.capacity, "soft": options.soft, "sites": options.sites}
    members = {
        "format": FORMAT,
        **{key: getattr(result, key) for key in _CLAIMS[:3]},
        "options": {**saved, "columns": dict(options.columns)},
        **{key: getattr(result, key) for key in _KEYS[4:]},
    }
    encode = json.JSONEncoder(allow_nan=False, default=_plain_number).encode
    try:
        lines = [f'  "{key}": {encode(value)}' for key, value in members.items()]
    except (TypeError, ValueError) as error:
        raise InputError(f"this result cannot be saved as JSON: {error}") from None
    text = "{\n" + ",\n".join(lines) + "\n}\n"
    # The text is ASCII, so its length is its size.
    limits.RESULT_BYTES.check(len(text), "with ids this long, the result could not be read again")
    return text


def parse_result(source: Source) -> tuple[Result, Options]:
    """Check the types of all but the certificate, which the checker takes apart."""
    document = parse_json(source)
    try:
        members = mapping(document, "a result file")
        _check_format(members)
        return _result(members), _options(members.get("options", {}))
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _check_format(members: Mapping[object, object]) -> None:
    if "format" not in members:
        raise InputError("this is not a result file: it has no key 'format'")
    if type(members["format"]) is not int or members["format"] != FORMAT:
        found = shown(members["format"])
        raise InputError(f"format {found} is not known; this release reads format {FORMAT}")
    for key in _KEYS:
        if key not in members:
            raise InputError(f"the key {key!r} is missing")


def _result(members: Mapping[object, object]) -> Result:
    status, method, guarantee = members["status"], members["method"], members["guarantee"]
    if status not in get_args(Status):
        raise InputError(f"status: expected {', '.join(get_args(Status))}, not {shown(status)}")
    if not isinstance(method, str):
        raise InputError("method: expected text")
    centers = sequence(members["centers"], "centers")
    assignment = mapping(members["assignment"], "assignment")
    for key, ids in (("centers", centers), ("assignment", assignment.values())):
        if set(map(type, ids)) - {str}:
            raise InputError(f"{key}: expected ids as text, in quotes")
    proof = members["certificate"]
    return Result(
        status=cast("Status", status),
        method=method,
        k=wholes([members["k"]], "k")[0],
        radius=length(members["radius"], "radius"),
        lower_bound=length(members["lower_bound"], "lower_bound"),
        guarantee=None if guarantee is None else wholes([guarantee], "guarantee")[0],
        centers=tuple(centers),
        assignment=assignment,
        certificate=None
        if proof is None
        else cast("Mapping[str, object]", mapping(proof, "certificate")),
    )


def _options(given: object) -> Options:
    members = mapping(given, "options")
    for key in members:
        if key not in ("capacity", "soft", "sites", "columns"):
            raise InputError(f"options: {shown(key)} is not known")
    capacity, sites = members.get("capacity"), members.get("sites")
    soft, columns = members.get("soft", False), members.get("columns", {})
    if not isinstance(soft, bool):
        raise InputError("options.soft: expected true or false")
    if not isinstance(sites, str | None):
        raise InputError("options.sites: expected the name of a file, or null")
    headers = mapping(columns, "options.columns")
    if not all(isinstance(text, str) for pair in headers.items() for text in pair):
        raise InputError("options.columns: expected a header, as text, for each role")
    return Options(
        capacity=None if capacity is None else wholes([capacity], "options.capacity")[0],
        soft=soft,
        sites=sites,
        columns=FrozenDict(cast("Mapping[str, str]", headers)),
    )


def _plain_number(value: object) -> object:
    if isinstance(value, np.generic):
        return value.item()
    raise TypeError(f"it holds {shown(value)}")


def _to_text() -> _Rename:
    seen: dict[str, Hashable] = {}

    def rename(name: Hashable) -> str:
        text = str(name)
        if (first := seen.setdefault(text, name)) is not name and first != name:
            raise collision(first, name)
        return text

    return rename


def _from_text(ids: Iterable[Hashable], kind: str) -> _Rename:
    known = ids_by_text(ids)

    def rename(text: Hashable) -> Hashable:
        if not isinstance(text, str) or text not in known:
            raise InputError(f"{shown(text)} is not a {kind} of this instance")
        return known[text]

    return rename


def _renamed(result: Result, client: _Rename, site: _Rename) -> Result:
    def within(part: object, key: object, depth: int) -> object:
        """A part of the certificate. One of the wrong shape is left for the checker to name."""
        limits.JSON_DEPTH.check(depth, "certificate")
        if isinstance(part, Mapping):
            if key == "prices":
                return dict(zip(map(client, part), part.values(), strict=True))
            return {name: within(value, name, depth + 1) for name, value in part.items()}
        if isinstance(part, list | tuple) and key == "sites":
            return list(map(site, part))
        if isinstance(part, list | tuple) and key == "rows" and depth == 1:
            return [within(row, None, depth + 1) for row in part]
        return part

    served = result.assignment
    return replace(
        result,
        centers=tuple(map(site, result.centers)),
        assignment=dict(zip(map(client, served), map(site, served.values()), strict=True)),
        certificate=cast("Mapping[str, object] | None", within(result.certificate, None, 0)),
    )
