"""From a CSV file or a workbook to the reader of its kind of table.

The readers of pairs and of matrices are imported only when needed, to keep start-up short.
"""

from typing import TYPE_CHECKING

from capcenter.io.drafting.context import Context
from capcenter.io.drafting.draft import Draft
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import GEOGRAPHIC, KINDS, PLANAR, Header, choose_grid, find_header
from capcenter.io.tables.point_table import read_points
from capcenter.io.tables.wide.shape import is_square
from capcenter.io.text.source import Source
from capcenter.model.errors import InputError

if TYPE_CHECKING:
    from capcenter.io.tables.wide.candidate import WideHeader


def read_any_table(source: Source, text: str | None, context: Context) -> Draft:
    grid, header = choose_grid(source, text, context, lambda grid: _header(grid, context))
    if not isinstance(header, Header):
        from capcenter.io.tables.wide.reading import read_wide

        return read_wide(grid, header, context)
    if header.kind in (PLANAR, GEOGRAPHIC):
        return read_points(grid, header, context)
    from capcenter.io.tables.pairs.reading import read_pairs

    return read_pairs(grid, header, context)


def _header(grid: Grid, context: Context) -> "Header | WideHeader":
    if context.kind not in (None, "wide"):
        from capcenter.io.tables.stated import stated_header

        return stated_header(grid, context)
    is_wide = context.kind == "wide" or "keep" in context.lists
    header = None if is_wide else find_header(grid, KINDS, context)
    if header is not None and not _heads_matrix(grid, header, context):
        return header
    from capcenter.io.tables.wide.header import find_wide_header

    return find_wide_header(grid, context)


def _heads_matrix(grid: Grid, header: Header, context: Context) -> bool:
    """The points of a matrix may be named x and y, or have their coordinates beside it."""
    line, cells = header.row
    below = [row for number, row in grid.head if number > line]
    if any(context.named_in(role, cells) for role in header.kind) or not is_square(cells, 0, below):
        return False
    if header.kind in (PLANAR, GEOGRAPHIC) and len(cells) > len(below) + 2:
        raise InputError(
            f"{grid.origin.at(line)}: there are coordinates, and also a column for each row. Give "
            "--kind wide to use the distances in those columns, or --kind points for straight lines"
        )
    return len(below) == len(cells) - 1
