"""From a CSV file or a workbook to the reader of its kind of table."""

from capcenter.io.context import Context
from capcenter.io.draft import Draft
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import GEOGRAPHIC, KINDS, PLANAR, Header, choose_grid, find_header
from capcenter.io.tables.pairs.reading import read_pairs
from capcenter.io.tables.point_table import read_points
from capcenter.io.tables.stated import stated_header
from capcenter.io.tables.wide.candidate import WideHeader
from capcenter.io.tables.wide.header import find_wide_header
from capcenter.io.tables.wide.reading import read_wide
from capcenter.io.tables.wide.shape import is_square
from capcenter.io.text.source import Source
from capcenter.model.errors import InputError


def read_any_table(source: Source, text: str | None, context: Context) -> Draft:
    grid, header = choose_grid(source, text, context, lambda grid: _header(grid, context))
    if isinstance(header, WideHeader):
        return read_wide(grid, header, context)
    if header.kind in (PLANAR, GEOGRAPHIC):
        return read_points(grid, header, context)
    return read_pairs(grid, header, context)


def _header(grid: Grid, context: Context) -> Header | WideHeader:
    if context.kind == "wide" or (context.kind is None and "keep" in context.lists):
        return find_wide_header(grid, context)
    if context.kind is not None:
        return stated_header(grid, context)
    header = find_header(grid, KINDS, context)
    if header is None:
        return find_wide_header(grid, context)
    line, cells = header.row
    below = [row for number, row in grid.head if number > line]
    if any(context.named_in(role, cells) for role in header.kind) or not is_square(cells, 0, below):
        return header
    if len(below) == len(cells) - 1:
        return WideHeader(header.row, 0)  # the points of a matrix may be named x and y
    if header.kind in (PLANAR, GEOGRAPHIC) and len(cells) > len(below) + 2:
        raise InputError(
            f"{grid.origin.at(line)}: there are coordinates, and also a column for each row. Give "
            "--kind wide to use the distances in those columns, or --kind points for straight lines"
        )
    return header
