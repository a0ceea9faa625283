"""From the text of a file to a result, with the types of all but its proofs checked."""

from collections.abc import Hashable, Mapping
from typing import cast, get_args

from capcenter.io.options import Options
from capcenter.io.results.formats import KEYS, beyond_format_1
from capcenter.io.results.saved_options import parse_options
from capcenter.io.text.source import Source
from capcenter.io.text.strict_json import parse_json
from capcenter.model.errors import InputError
from capcenter.model.limits import PACKED_VALUES, PACKED_VALUES_FOR_A_BYTE, Limit
from capcenter.model.numbers import shown
from capcenter.model.result import Result, Status
from capcenter.proof.shapes import length, mapping, sequence, wholes


def parse_result(source: Source) -> tuple[Result, Options]:
    document = parse_json(source, most_values=_most_values(source))
    try:
        members = mapping(document, "a result file")
        result = _result(members, _format(members))
        if result.format == 1 and (newer := beyond_format_1(result)):
            raise InputError(f"format 1 has no {newer}")
        return result, parse_options(members.get("options", {}))
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def _most_values(source: Source) -> Limit | None:
    """A little gzip can unpack to more lists than any memory holds."""
    if source.packed_size is None:
        return None
    allowed = PACKED_VALUES.most + PACKED_VALUES_FOR_A_BYTE * source.packed_size
    return Limit(allowed, f"{PACKED_VALUES.things} of this size")


def _format(members: Mapping[object, object]) -> int:
    if "format" not in members:
        raise InputError("this is not a result file: it has no key 'format'")
    found = members["format"]
    if type(found) is not int or found not in KEYS:
        raise InputError(f"format {shown(found)} is not known; this release reads formats 1 and 2")
    for key in KEYS[found]:
        if key not in members:
            raise InputError(f"the key {key!r} is missing")
    if found == 1 and ("unserved" in members or "fewest" in members):
        raise InputError("format 1 has no unserved or fewest")
    return found


def _result(members: Mapping[object, object], file_format: int) -> Result:
    status, method, guarantee = members["status"], members["method"], members["guarantee"]
    if status not in get_args(Status):
        raise InputError(f"status: expected {', '.join(get_args(Status))}, not {shown(status)}")
    if not isinstance(method, str):
        raise InputError("method: expected text")
    centers = sequence(members["centers"], "centers")
    assignment = mapping(members["assignment"], "assignment")
    sites = [entry for entry in assignment.values() if not isinstance(entry, dict)]
    for key, ids in (("centers", centers), ("assignment", sites)):
        if set(map(type, ids)) - {str}:
            raise InputError(f"{key}: expected ids as text, in quotes")
    for shares in assignment.values():
        if isinstance(shares, dict):
            wholes(shares.values(), "assignment")
    unserved = mapping(members["unserved"], "unserved") if file_format == 2 else {}
    wholes(unserved.values(), "unserved")
    return Result(
        status=cast("Status", status),
        method=method,
        k=wholes([members["k"]], "k")[0],
        radius=length(members["radius"], "radius"),
        lower_bound=length(members["lower_bound"], "lower_bound"),
        guarantee=None if guarantee is None else wholes([guarantee], "guarantee")[0],
        centers=tuple(centers),
        assignment=assignment,
        certificate=_object_or_null(members, "certificate"),
        unserved=cast("Mapping[Hashable, int]", unserved),
        fewest=_object_or_null(members, "fewest") if file_format == 2 else None,
        format=file_format,
    )


def _object_or_null(members: Mapping[object, object], key: str) -> Mapping[str, object] | None:
    return (
        None if members[key] is None else cast("Mapping[str, object]", mapping(members[key], key))
    )
