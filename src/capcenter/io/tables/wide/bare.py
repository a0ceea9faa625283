"""Matrices that have no header, or no column of ids."""

import re

from capcenter.io.drafting.context import Context
from capcenter.io.tables.grid import HEAD_ROWS, Grid, Row
from capcenter.io.tables.wide.candidate import WideHeader
from capcenter.io.tables.wide.shape import (
    are_counted,
    are_rising,
    are_values,
    extent,
    is_square,
)
from capcenter.io.text.numerals import looks_numeric
from capcenter.model.errors import InputError

_ZERO = re.compile(r"0([.,]0*)?([eE]\+?0+)?")


def bare_header(grid: Grid, context: Context) -> WideHeader | None:
    """For numbers alone. They show a matrix only if square, with zeros on the diagonal."""
    full = [(line, cells[: extent(cells)]) for line, cells in grid.head if extent(cells) > 1]
    full = full[next((i for i, row in enumerate(full) if are_values(row[1][:2])), 0) :]
    if not full or context.named_in("client", full[0][1]):
        return None
    line, first = full[0]
    if not are_values(first) or any(
        _is_header(row, len(first)) for row in grid.head if row[0] < line
    ):
        return None
    rows = [cells for number, cells in grid.head if number >= line and extent(cells) > 1]
    made_up = WideHeader((line - 1, [str(i) for i in range(len(first))]), None, is_made_up=True)
    is_stated, place = context.kind == "wide", grid.origin.at(line)
    if has_zero_diagonal(first, rows) and (len(first) > 3 or is_stated):
        return made_up
    if first[0] and has_zero_diagonal(first, rows[1:]) and are_rising(first) and len(first) > 2:
        return WideHeader((line, first), None)
    # In a symmetric matrix the first row equals the first column, just as ids would.
    mirrors = (len(rows) > 2 and is_square(first, 0, rows[1:])) or _is_symmetric(rows)
    if not first[0]:
        has_blank_diagonal = all(not "".join(row[i : i + 1]) for i, row in enumerate(rows))
        if not (mirrors and has_blank_diagonal) or are_rising(first[1:]):
            return None
    if is_stated:
        has_numbered_columns = len(first) > 2 and are_counted(first)
        return WideHeader((line, first), None) if has_numbered_columns else made_up
    if mirrors:
        raise InputError(
            f"{place}: there is no header. If these numbers are all distances, give --kind wide; "
            "a place is then as far from itself as the diagonal says, unless --zero-diagonal is "
            "given too. If the first row and column are ids, write 'client' in the corner"
        )
    return None


def _is_header(row: Row, width: int) -> bool:
    """As opposed to a title."""
    return 2 * sum(map(bool, row[1])) >= width and extent(row[1]) >= width - 1


def _is_symmetric(rows: list[list[str]]) -> bool:
    return len(rows) > 2 and rows[0][: len(rows)] == [row[0] for row in rows]


def has_zero_diagonal(header: list[str], below: list[list[str]]) -> bool:
    """Whether the rows, without any labels, are a square's. Only the first may be at hand."""
    rows, width = [row for row in below if extent(row) > 1], extent(header)
    return (
        (len(rows) == width > 1 or HEAD_ROWS - 10 < len(rows) < width)
        and all(header[:width])
        and all(len(row) > i and _ZERO.fullmatch(row[i]) for i, row in enumerate(rows))
        and all(looks_numeric(row[0]) for row in rows)
    )
