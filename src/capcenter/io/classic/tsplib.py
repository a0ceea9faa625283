"""TSPLIB files (Reinelt, 1995): coordinates with a rule for distances, or an explicit matrix."""

import re
from dataclasses import replace

import numpy as np

from capcenter.io.classic.words import Words
from capcenter.io.drafting.context import Context, counted
from capcenter.io.drafting.draft import Draft, Points, matrix_distances
from capcenter.io.drafting.values import Values
from capcenter.io.text.ids import first_repeat
from capcenter.io.text.numerals import Numerals
from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.distances.points import Metric
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, LENGTH, as_count, check_on_earth, convert_one, shown
from capcenter.model.record import record

RULES: dict[str, tuple[Metric, int]] = {
    "EUC_2D": ("EUC", 2),
    "EUC_3D": ("EUC", 3),
    "MAN_2D": ("MAN", 2),
    "MAN_3D": ("MAN", 3),
    "MAX_2D": ("MAX", 2),
    "MAX_3D": ("MAX", 3),
    "CEIL_2D": ("CEIL", 2),
    "ATT": ("ATT", 2),
    "GEO": ("GEO", 2),
}
# Whether a layout fills the upper triangle row by row, and whether it has the diagonal.
# One triangle by columns is the other by rows.
_TRIANGLES = {
    "UPPER_ROW": (True, False),
    "LOWER_COL": (True, False),
    "UPPER_DIAG_ROW": (True, True),
    "LOWER_DIAG_COL": (True, True),
    "LOWER_ROW": (False, False),
    "UPPER_COL": (False, False),
    "LOWER_DIAG_ROW": (False, True),
    "UPPER_DIAG_COL": (False, True),
}
_KEYWORDS = (
    r"NAME|TYPE|COMMENT|DIMENSION|CAPACITY|EDGE_WEIGHT_TYPE|EDGE_WEIGHT_FORMAT|EDGE_DATA_FORMAT"
    r"|NODE_COORD_TYPE|DISPLAY_DATA_TYPE|[A-Z_]{1,30}_SECTION|EOF"
)
_KEYWORD = rf"(?i)\n[^\S\n]*+(?=[A-Z])({_KEYWORDS})\b[^\S\n]*:?"
_SIGNATURE = re.compile(
    r"^[^\S\n]*+(EDGE_WEIGHT_TYPE[^\S\n]*[: ]|(NODE_COORD|EDGE_WEIGHT)_SECTION"
    r"|DIMENSION *: *\d+ *$)",
    re.IGNORECASE | re.MULTILINE,
)


def is_tsplib(text: str) -> bool:
    return bool(_SIGNATURE.search(text, 0, 2**14))


@record()
class _Parts:
    name: str
    by_keyword: dict[str, Words]

    def section(self, keyword: str) -> Words:
        if keyword not in self.by_keyword:
            raise InputError(f"{self.name}: this TSPLIB file has no {keyword}")
        return self.by_keyword[keyword]

    def value(self, keyword: str) -> tuple[str, str]:
        """What follows a keyword on its line, and the place."""
        words = self.section(keyword)
        return words.text.partition("\n")[0].strip(), f"{self.name}, line {words.first_line}"


def read_tsplib(name: str, text: str, context: Context) -> Draft:
    parts = _split(name, text)
    rule, place = parts.value("EDGE_WEIGHT_TYPE")
    if rule.upper() not in (*RULES, "EXPLICIT"):
        raise InputError(
            f"{place}: the distance type {shown(rule)} is not supported; "
            f"use {', '.join(RULES)} or EXPLICIT"
        )
    if "EDGE_DATA_SECTION" in parts.by_keyword:
        raise InputError(
            f"{parts.value('EDGE_DATA_SECTION')[1]}: EDGE_DATA_SECTION is not supported"
        )
    if "CAPACITY" in parts.by_keyword:
        context.notice(f"{name}: CAPACITY is that of a vehicle, and is not used")
    if rule.upper() == "EXPLICIT":
        matrix = _explicit(parts, context)
        ids = list(map(str, range(1, len(matrix) + 1)))
        description = f"{counted(len(ids), 'point')} (TSPLIB, explicit distances)"
        draft = Draft(description, ids, ids, matrix_distances(matrix, same_points=True))
    else:
        draft = _coordinates(parts, rule.upper(), context)
    if "DEMAND_SECTION" in parts.by_keyword:
        if context.find("demand", ["DEMAND_SECTION", "demand"], name) is not None:
            return replace(draft, values={"demand": _demand(parts, draft.clients, context)})
        context.note_demand(name, ["DEMAND_SECTION"], "point")
    return draft


def _demand(parts: _Parts, ids: list[str], context: Context) -> Values:
    words = parts.section("DEMAND_SECTION")
    rows = words.rows(2, "a point's number and its demand", COORDINATE, context)
    row_of = {str(n): row for row, n in enumerate(words.whole_numbers(rows, 0, 0, 10**15).tolist())}
    if len(rows) != len(ids) or row_of.keys() != set(ids):
        place = parts.value("DEMAND_SECTION")[1]
        raise InputError(f"{place}: DEMAND_SECTION must have one line for each point")
    texts = [f" {amount!r}" for amount in rows[:, 1].tolist()]
    given = Values(texts, lambda row: words.place(2 * row), Numerals.stored(parts.name))
    return given.at(np.array([row_of[name] for name in ids]))


def _split(name: str, text: str) -> _Parts:
    text, line, position = "\n" + text, 0, 0
    parts: dict[str, Words] = {}
    matches = re.finditer(_KEYWORD, text)
    match = next(matches, None)
    while match is not None:
        following, keyword = next(matches, None), match[1].upper()
        line, position = line + text.count("\n", position, match.end()), match.end()
        if keyword in parts and keyword not in ("COMMENT", "NAME", "EOF"):
            raise InputError(f"{name}, line {line}: {keyword} is repeated")
        end = len(text) if following is None else following.start()
        parts[keyword], match = Words(name, text[position:end], line), following
    return _Parts(name, parts)


def _dimension(parts: _Parts) -> int:
    text, place = parts.value("DIMENSION")
    count = convert_one(text, as_count, f"{place}, DIMENSION")
    limits.POINTS.check(count, place)
    if not count:
        raise InputError(f"{place}: DIMENSION is 0")
    return count


def _coordinates(parts: _Parts, rule: str, context: Context) -> Draft:
    metric, axes = RULES[rule]
    count = _dimension(parts) if "DIMENSION" in parts.by_keyword else None
    words = parts.section("NODE_COORD_SECTION")
    limits.LINES.check(words.text.count("\n"), parts.name)
    rows = words.rows(1 + axes, f"a number and {axes} coordinates", COORDINATE, context)
    limits.POINTS.check(len(rows), parts.name)
    if not len(rows) or count not in (None, len(rows)):
        stated = "" if count is None else f", but DIMENSION is {count:,}"
        place = parts.value("NODE_COORD_SECTION")[1]
        raise InputError(f"{place}: NODE_COORD_SECTION has {counted(len(rows), 'point')}{stated}")
    ids = list(map(str, words.whole_numbers(rows, 0, 0, 10**15).tolist()))
    if repeat := first_repeat(ids):
        first, second = (words.place(row * (1 + axes)) for row in repeat)
        earlier = first.rpartition(", ")[2]
        raise InputError(f"{second}: the id {ids[repeat[0]]} is repeated from {earlier}")
    if metric == "GEO":
        check_on_earth(rows[:, 1:], lambda row: words.place(3 * row))
    points = Points(rows[:, 1:], metric)
    description = f"{counted(len(ids), 'point')} (TSPLIB, {rule})"
    return Draft(description, ids, ids, points.distances, points=points)


def _explicit(parts: _Parts, context: Context) -> Floats:
    count = _dimension(parts)
    limits.CELLS.check(count * count, parts.value("DIMENSION")[1])
    layout, place = parts.value("EDGE_WEIGHT_FORMAT")
    if (layout := layout.upper()) == "FULL_MATRIX":
        cells = np.ones((count, count), dtype=bool)
    elif layout in _TRIANGLES:
        is_upper, has_diagonal = _TRIANGLES[layout]
        cells = np.tri(count, k=0 if has_diagonal else -1, dtype=bool)
        cells = cells.T if is_upper else cells
    else:
        known = ", ".join(["FULL_MATRIX", *_TRIANGLES])
        raise InputError(f"{place}: the layout {shown(layout)} is not one of {known}")
    values = parts.section("EDGE_WEIGHT_SECTION").reals(LENGTH, context)
    if len(values) != cells.sum():
        raise InputError(
            f"{parts.value('EDGE_WEIGHT_SECTION')[1]}: EDGE_WEIGHT_SECTION has {len(values):,} "
            f"numbers, but {layout} needs {cells.sum():,} for {counted(count, 'point')}"
        )
    matrix = np.zeros((count, count))
    matrix.T[cells] = values
    matrix[cells] = values
    if matrix.diagonal().any():
        context.notice(f"{parts.name}: the diagonal, which no tour uses, was read as 0")
        np.fill_diagonal(matrix, 0)
    return matrix
