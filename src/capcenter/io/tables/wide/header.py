"""Recognising a matrix of distances.

Any table of numbers has this shape, so it is taken as one only on some evidence.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from capcenter.io.context import Context, folded, listing
from capcenter.io.tables.grid import Grid, Row
from capcenter.io.tables.header import KINDS, SITE_WORDS, unknown_header
from capcenter.io.tables.point_table import is_unnamed
from capcenter.io.tables.table import TOTAL
from capcenter.io.text.numerals import looks_numeric
from capcenter.io.values import SITE_ROLES
from capcenter.model.building.roles import best_matches, looks_like_demand, plain_name, words_in
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

_CLIENT_WORDS = {"client", "clients", "customer", "customers", "origin", "origins", "from", "von"}
_MEASURE_WORDS = {"distance", "distances", "time", "times", "km", "min", "minutes", "miles"}
_AXIS_WORDS = {"x", "y", "coord", "coordinate", "pos", "dim", "col", "column", "v", "pc", "feature"}
_OTHER_ROLES = ("x", "y", "lat", "lon", "capacity", "copies", "source", "target", "distance")


@dataclass(frozen=True, slots=True)
class WideHeader:
    row: Row  # on line 0 if the file has none
    labels: int | None  # the column of the clients' ids


def find_wide_header(grid: Grid, context: Context) -> WideHeader:
    if _is_bare_matrix(grid):
        width = len(grid.head[0][1])
        return WideHeader((0, [str(i) for i in range(width)]), None)
    candidates = _candidates(grid, context)
    best = next(candidates, None)
    for later in candidates:
        if best is None or not _outranks(later, best):
            break
        best = later
    if best is None or not _is_matrix(grid, best, context):
        raise unknown_header(grid, KINDS, context)
    return WideHeader((best.line, best.cells), best.labels)


class _Candidate(NamedTuple):
    """A row that spans the table."""

    line: int
    cells: list[str]
    labels: int
    below: list[list[str]]

    @property
    def corner(self) -> str:
        return self.cells[self.labels]

    @property
    def names(self) -> list[str]:
        return [text for text in self.cells[self.labels + 1 :] if text]

    @property
    def has_plain_corner(self) -> bool:
        return is_unnamed(self.corner) or plain_name(self.corner) in _CLIENT_WORDS

    @property
    def has_matrix_corner(self) -> bool:
        words = set(words_in(self.corner))
        return is_unnamed(self.corner) or bool(words & (_CLIENT_WORDS | _MEASURE_WORDS))


def _candidates(grid: Grid, context: Context) -> Iterator[_Candidate]:
    extents = Counter(extent(cells) for _, cells in grid.head if sum(map(bool, cells)) > 1)
    width = extents.most_common(1)[0][0] if extents else 2
    for index, (line, cells) in enumerate(grid.head[:-1]):
        below = [row for _, row in grid.head[index + 1 :]]
        if len(cells) == width - 1 and cells[: len(below)] == [row[0] for row in below[:width]]:
            cells = ["", *cells]  # R leaves the corner out
        labels = _label_column(cells, below, context)
        candidate = _Candidate(line, cells, labels, below)
        if 2 * len(candidate.names) >= max(1, width - labels - 1):
            yield candidate


def _outranks(later: _Candidate, earlier: _Candidate) -> bool:
    """Whether the earlier row is a title. If in doubt it is the header, so that no data is lost."""
    if is_square(later.cells, later.labels, later.below):
        return not is_square(earlier.cells, earlier.labels, earlier.below)
    if any(looks_numeric(text) or text[0] == "#" for text in later.names):
        is_wider = extent(later.cells) > extent(earlier.cells)
        return is_wider and later.has_plain_corner and not earlier.has_plain_corner
    return later.has_plain_corner or (len(later.names) > 1 and not earlier.has_plain_corner)


def is_square(cells: list[str], labels: int, below: list[list[str]]) -> bool:
    """Whether the first rows are named like columns."""
    names = set(map(folded, cells[labels + 1 :]))
    ids = [folded(row[labels]) for row in below if len(row) > labels + 1]
    ids = [name for name in ids if name not in SITE_ROLES and not TOTAL.fullmatch(name)]
    return len(set(ids)) == len(ids) > 1 and "" not in ids and names.issuperset(ids)


def extent(cells: list[str]) -> int:
    return next((i + 1 for i in reversed(range(len(cells))) if cells[i]), 0)


def _is_bare_matrix(grid: Grid) -> bool:
    """Numbers alone, with zeros on the diagonal, and too many in a row to be points or edges."""
    rows = [cells for _, cells in grid.head]
    return (
        len(rows[0]) >= max(4, len(rows))
        and len(rows) >= 4
        and all(len(row) == len(rows[0]) for row in rows)
        and all(re.fullmatch(r"0([.,]0*)?(e\+0+)?", row[i]) for i, row in enumerate(rows))
        and all(map(looks_numeric, rows[0]))
    )


def _label_column(cells: list[str], below: list[list[str]], context: Context) -> int:
    """The first column that is neither a blank margin nor a data frame's row numbers."""
    if named := context.named_in("client", cells) or context.named_in("id", cells):
        return named[0]
    rows = [row for row in below if len(row) - row.count("") > 1] or below  # without notes
    for column, text in enumerate(cells[:-2]):
        here, beside = ([row[i] for row in rows if len(row) > i] for i in (column, column + 1))
        if not text and not any(here):
            continue
        following = cells[column + 1]
        labels_follow = (
            is_unnamed(following)
            or plain_name(following) in ("id", "name", *_CLIENT_WORDS)
            or not any(map(looks_numeric, beside))
        )
        if not (is_unnamed(text) and all(map(str.isdigit, here)) and labels_follow):
            return column
    return max(0, len(cells) - 2)


def _is_matrix(grid: Grid, candidate: _Candidate, context: Context) -> bool:
    line, cells, labels, below = candidate
    corner, says_so = candidate.corner, candidate.has_matrix_corner
    names = [name for name in candidate.names if not context.named_in("demand", [name])]
    if context.named_in("client", cells) and not {"site", "distance"} & context.named.keys():
        return True
    if is_square(cells, labels, below):
        return True
    if context.named.keys() - {"id", "demand", *SITE_ROLES} and not context.two_files:
        return False
    if any(plain_name(text) in ("id", "name", "client", "site", "weight") for text in names):
        return False
    if any(best_matches(role, names) for role in _OTHER_ROLES):
        return False
    values = [text for row in below[:3] for text in row[labels + 1 : len(cells)][:50]]
    if 2 * sum(map(looks_numeric, values)) < len(values):
        return False
    if all(map(looks_numeric, names)):  # sites with numbers for ids, or a file without a header
        is_like_next = set(words_in(corner)).intersection(words_in("".join(below[0][labels:][:1])))
        is_label = candidate.has_plain_corner or plain_name(corner) in ("id", "name")
        if not (is_label or (says_so and not is_like_next)):
            return False
    place = grid.origin.at(line)
    has_gaps = any(
        not text.strip()[-1:].isdigit()
        for cells in below
        for text in cells[labels + 1 : len(names) + 1]
    )
    could_be_points = len(names) <= 3 and not (has_gaps or context.two_files or _is_series(names))
    if (could_be_points and not says_so) or any(map(looks_like_demand, names[:20])):
        raise InputError(
            f"{place}: {listing(names)} could be coordinates or sites. Name coordinates with "
            "--column x=HEADER --column y=HEADER (or lat, lon); for a table of distances, "
            f"give --column {shown('client=' + corner)}"
        )
    if could_be_points or not says_so or SITE_WORDS.intersection(words_in(corner)):
        context.notice(
            f"{place}: read as a table of distances, with the clients in rows and the sites "
            f"{listing(names, 3)} in columns"
        )
    return True


def _is_series(names: list[str]) -> bool:
    """Names like "Clinic A" and "Clinic B", or s1 and s2, but not x1 and x2."""
    stems = {re.sub(r"(\d+|[ _-]\w+)$", "", name).strip(" _-").casefold() for name in names}
    is_axis = any(_AXIS_WORDS.intersection(words_in(name)) for name in names)
    return len(names) > 1 and len(stems) == 1 and stems != {""} and not is_axis
