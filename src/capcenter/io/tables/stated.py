"""The header of a table whose kind the user gave. Columns with unknown names count by position."""

from collections import Counter

from capcenter.io.drafting.context import Context, listing
from capcenter.io.drafting.exports import is_id_name
from capcenter.io.tables.grid import Grid, Row
from capcenter.io.tables.header import (
    EDGES,
    GEOGRAPHIC,
    LONG,
    PLANAR,
    Header,
    Kind,
    find_header,
    unknown_header,
)
from capcenter.io.tables.point_table import is_unnamed
from capcenter.io.tables.wide.other_kinds import axis_pair, pair_columns
from capcenter.io.tables.wide.shape import columns_of, extent
from capcenter.io.text.numerals import looks_numeric
from capcenter.model.building.roles import looks_like_demand
from capcenter.model.errors import InputError

_TRIPS: Kind = ("client", "site")
_IN_TURN = {
    "points": [[PLANAR, GEOGRAPHIC]],
    "edges": [[EDGES], [_TRIPS]],
    "long": [[LONG], [_TRIPS], [EDGES]],
}


def stated_header(grid: Grid, context: Context) -> Header:
    turns = _IN_TURN[str(context.kind)]
    for kinds in turns[::-1] if context.kind == "long" and "source" in context.named else turns:
        if header := find_header(grid, kinds, context):
            return header
    if context.named.keys().isdisjoint(role for kind in turns[0] for role in kind[:2]):
        by_position = _points if context.kind == "points" else _pairs
        if header := by_position(grid, *_first_full_row(grid), context):
            names = [header.row[1][column] for column in header.columns.values()]
            context.notice(
                f"{grid.origin.name}: {listing(names)} were read as {', '.join(header.kind)}"
            )
            return header
    raise unknown_header(grid, turns[0], context)


def _first_full_row(grid: Grid) -> tuple[Row, list[list[str]]]:
    """The first row as wide as most are, and the columns below it."""
    width = Counter(extent(cells) for _, cells in grid.head).most_common(1)[0][0]
    index = next(i for i, (_, cells) in enumerate(grid.head) if extent(cells) >= width)
    line, cells = grid.head[index]
    below = [row for _, row in grid.head[index + 1 :]]
    return (line, cells[:width]), columns_of(below, width)


def _points(grid: Grid, row: Row, below: list[list[str]], context: Context) -> Header | None:
    cells = row[1]
    numeric = [i for i, texts in enumerate(below) if _are_numbers(texts)]
    if len(numeric) == 2 and all(cells[i] and looks_numeric(cells[i]) for i in numeric):
        if [cells[i] for i in numeric] == ["0", "1"]:
            raise _header_or_data(grid, row, "x, y")
        return Header(_made_up(row), PLANAR, dict(zip(PLANAR, numeric, strict=True)))
    taken = {i for role in ("id", "capacity", "copies") for i in context.matches(role, cells)}
    taken |= {i for role in context.named for i in context.named_in(role, cells)}
    taken |= context.listed_in("ignore", cells)
    free = [
        i
        for i in numeric
        if not (i in taken or is_unnamed(cells[i]) or is_id_name(cells[i]))
        and not looks_like_demand(cells[i])
    ]
    axes = axis_pair(cells) or free
    if len(axes) != 2 or any(context.matches(role, cells) for role in GEOGRAPHIC):
        return None
    if context.matches("x", cells) == [axes[1]] or context.matches("y", cells) == [axes[0]]:
        return None
    return Header(row, PLANAR, dict(zip(PLANAR, axes, strict=True)))


def _pairs(grid: Grid, row: Row, below: list[list[str]], context: Context) -> Header | None:
    cells = row[1]
    has_index = len(cells) == 4 and is_unnamed(cells[0])
    plainly = (int(has_index), 1 + has_index) if 2 <= len(cells) - has_index <= 3 else None
    ends = plainly or pair_columns(below)
    if ends is None:
        return None
    start, end = ends
    if plainly and not _are_numbers(below[-1]) and len(cells) > 2:
        return None
    ids = {*below[start], *below[end]}
    recurs = not ids.isdisjoint((cells[start], cells[end]))
    if recurs and cells[start] and (len(cells) == 2 or looks_numeric(cells[-1])):
        if cells == ["0", "1", "2"]:
            raise _header_or_data(grid, row, "source, target, distance")
        row = _made_up(row)
    elif looks_numeric(cells[-1]) and (cells[-1] != "0" or cells[start]):
        raise _header_or_data(grid, row, "source, target, distance")
    columns = {"source": start, "target": end}
    if plainly and end + 1 < len(cells):
        return Header(row, (*EDGES, "distance"), columns | {"distance": end + 1})
    return Header(row, EDGES, columns)


def _are_numbers(texts: list[str]) -> bool:
    return any(texts) and 2 * sum(map(looks_numeric, texts)) > len(texts)


def _made_up(first: Row) -> Row:
    """A header for the line above a table that has none."""
    return first[0] - 1, [f"column {i + 1}" for i in range(len(first[1]))]


def _header_or_data(grid: Grid, row: Row, names: str) -> InputError:
    return InputError(
        f"{grid.origin.at(row[0])}: this could be a header or data; begin with the header {names}"
    )
