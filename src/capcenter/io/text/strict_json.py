"""JSON without the extensions and the silent choices of Python's parser."""

import json
import re
from collections import Counter
from math import isinf
from typing import NoReturn

import numpy as np

from capcenter.io.text.decoding import decode
from capcenter.io.text.source import Source
from capcenter.model import limits
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.numbers import BadValue, shown

_NO_MARK = bytes(set(range(256)) - set(b'"[]{},'))
_PIECE = 2**20


def is_json(text: str) -> bool:
    """By its first marks. A table's header may begin with a bracket too."""
    return bool(re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text))


def parse_json(source: Source, most_values: limits.Limit | None = None) -> object:
    """Refuse repeated keys, NaN, infinite numbers and deep nesting."""
    text = decode(source, notices=[])
    _check_size(text, source.name, most_values)
    try:
        parsed: object = json.loads(
            text, object_pairs_hook=_object, parse_float=_finite, parse_constant=_refuse
        )
    except json.JSONDecodeError as error:
        place = f"{source.name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: this is not valid JSON ({error.msg})") from None
    except BadValue as fault:
        raise InputError(f"{source.name}: {fault}") from None
    except ValueError:
        raise InputError(f"{source.name}: an integer has too many digits") from None
    return parsed


def _check_size(text: str, name: str, most_values: limits.Limit | None) -> None:
    """Done first and in pieces, since the parser recurses, and makes an object of each value."""
    depth = lists = values = start = 0
    in_text = False
    while piece := text[start : start + _PIECE]:
        checkpoint()
        start += len(piece)
        bare = piece.encode(errors="replace").replace(b"\\\\", b"__")
        start += bare.endswith(b"\\")  # what it escapes is no mark
        marks = np.frombuffer(bare.replace(b'\\"', b"").translate(None, _NO_MARK), np.uint8)
        quotes = marks == ord('"')
        outside = marks[~(np.logical_xor.accumulate(quotes) ^ in_text | quotes)]
        in_text ^= bool(quotes.sum() % 2)
        opening = (outside == ord("[")) | (outside == ord("{"))
        commas = outside == ord(",")
        levels = depth + np.where(opening[~commas], 1, -1).cumsum()
        depth = int(levels[-1]) if len(levels) else depth
        lists, values = lists + int(opening.sum()), values + int((opening | commas).sum())
        limits.JSON_DEPTH.check(int(levels.max(initial=0)), name)
        limits.JSON_LISTS.check(lists, name)
        if most_values is not None:
            most_values.check(values, name)


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    checkpoint()
    members = dict(pairs)
    if len(members) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise BadValue(f"the key {shown(key)} is repeated")
    return members


def _finite(text: str) -> float:
    number = float(text)
    if isinf(number):
        _refuse(text)
    return number


def _refuse(text: str) -> NoReturn:
    raise BadValue(f"{shown(text)} is not a finite number")
