"""From a CSV file or a workbook to the reader of its kind of table."""

from capcenter.io.context import Context
from capcenter.io.draft import Draft
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import EDGES, KINDS, LONG, Header, choose_grid, find_header
from capcenter.io.tables.pairs.reading import read_edges, read_long
from capcenter.io.tables.point_table import read_points
from capcenter.io.tables.wide.header import WideHeader, find_wide_header, is_square
from capcenter.io.tables.wide.reading import read_wide
from capcenter.io.text.source import Source


def read_any_table(source: Source, text: str | None, context: Context) -> Draft:
    grid, header = choose_grid(source, text, context, lambda grid: _header(grid, context))
    if isinstance(header, WideHeader):
        return read_wide(grid, header, context)
    if header.kind == EDGES:
        return read_edges(grid, header, context)
    if header.kind == LONG:
        return read_long(grid, header, context)
    return read_points(grid, header, context)


def _header(grid: Grid, context: Context) -> Header | WideHeader:
    header = find_header(grid, KINDS, context)
    if header is None:
        return find_wide_header(grid, context)
    line, cells = header.row
    below = [row for number, row in grid.head if number > line]
    if not context.named and len(below) == len(cells) - 1 and is_square(cells, 0, below):
        return WideHeader(header.row, 0)  # the points of a matrix may be named x and y
    return header
