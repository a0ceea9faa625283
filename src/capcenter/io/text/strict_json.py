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
from capcenter.model.errors import InputError
from capcenter.model.numbers import BadValue, shown

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}'))
_ESCAPE = re.compile(rb"\\.")


def parse_json(source: Source) -> object:
    """Refuse repeated keys, NaN, infinite numbers and deep nesting."""
    text = decode(source, notices=[])
    limits.JSON_DEPTH.check(_depth(text), source.name)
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


def _depth(text: str) -> int:
    """Found before parsing, since the parser recurses."""
    bare = _ESCAPE.sub(b"", text.encode(errors="replace")).translate(None, _NOT_STRUCTURE)
    marks = np.frombuffer(bare, dtype=np.uint8)
    quotes = marks == ord('"')
    brackets = marks[~(np.logical_xor.accumulate(quotes) | quotes)]
    opening = (brackets == ord("[")) | (brackets == ord("{"))
    depth = deepest = 0
    for start in range(0, len(opening), 2**20):
        levels = depth + np.where(opening[start : start + 2**20], 1, -1).cumsum()
        depth, deepest = int(levels[-1]), max(deepest, int(levels.max()))
    return deepest


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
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
