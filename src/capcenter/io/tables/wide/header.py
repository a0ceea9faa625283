"""Finding the header of a matrix of distances, and its column of ids."""

from collections import Counter
from collections.abc import Iterator

from capcenter.io.drafting.context import Context
from capcenter.io.drafting.exports import is_id_name
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import KINDS, unknown_header
from capcenter.io.tables.point_table import is_unnamed
from capcenter.io.tables.wide.bare import bare_header, has_zero_diagonal
from capcenter.io.tables.wide.candidate import CLIENT_WORDS, Candidate, WideHeader
from capcenter.io.tables.wide.evidence import check_rows_are_clients, has_labels, is_matrix
from capcenter.io.tables.wide.shape import (
    are_rising,
    extent,
    is_square,
)
from capcenter.io.text.numerals import looks_numeric
from capcenter.model.building.roles import plain_name


def find_wide_header(grid: Grid, context: Context) -> WideHeader:
    if bare := bare_header(grid, context):
        return bare
    candidates = _candidates(grid, context)
    best = next(candidates, None)
    for later in candidates:
        if best is None or not _outranks(later, best):
            break
        best = later
    if best is None:
        raise unknown_header(grid, KINDS, context)
    if has_zero_diagonal(best.cells, best.below) and not context.named_in("client", best.cells):
        return WideHeader((best.line, best.cells), None)
    if not _is_stated(best.cells, context) and not is_matrix(grid, best, context):
        raise unknown_header(grid, KINDS, context)
    is_labelled = has_labels(grid.origin.at(best.line), best, context)
    if is_labelled and not _is_stated(best.cells, context):
        check_rows_are_clients(grid.origin.at(best.line), best)
    return WideHeader((best.line, best.cells), best.labels if is_labelled else None)


def _is_stated(cells: list[str], context: Context) -> bool:
    if context.kind == "wide" or "keep" in context.lists:
        return True
    return bool(context.named_in("client", cells)) and not {"site", "distance"} & {*context.named}


def _candidates(grid: Grid, context: Context) -> Iterator[Candidate]:
    extents = Counter(extent(cells) for _, cells in grid.head if sum(map(bool, cells)) > 1)
    width = extents.most_common(1)[0][0] if extents else 2
    for index, (line, cells) in enumerate(grid.head[:-1]):
        below = [row for _, row in grid.head[index + 1 :]]
        if len(cells) == width - 1 and cells[: len(below)] == [row[0] for row in below[:width]]:
            cells = ["", *cells]  # R leaves the corner out
        labels = _label_column(cells, below, context)
        candidate = Candidate(line, cells, labels, below)
        if 2 * len(candidate.names) >= max(1, width - labels - 1):
            yield candidate


def _outranks(later: Candidate, earlier: Candidate) -> bool:
    """Whether the earlier row is a title. If in doubt it is the header, so that no data is lost."""
    if has_zero_diagonal(earlier.cells, earlier.below) or _is_data_below(later, earlier):
        return False
    if is_square(later.cells, later.labels, later.below):
        return not is_square(earlier.cells, earlier.labels, earlier.below)
    if any(looks_numeric(text) or text[0] == "#" for text in later.names):
        is_wider = extent(later.cells) > extent(earlier.cells)
        return is_wider and later.has_plain_corner and not earlier.has_plain_corner
    return later.has_plain_corner or (len(later.names) > 1 and not earlier.has_plain_corner)


def _is_data_below(later: Candidate, earlier: Candidate) -> bool:
    """Without ids, the first row of a symmetric matrix is like its first column, as ids are."""
    names = [name for name in later.names if looks_numeric(name)]
    if 2 * len(names) <= len(later.names) or sum(map(bool, earlier.cells)) < extent(later.cells):
        return False
    if later.corner:
        return not (later.has_matrix_corner or is_id_name(later.corner))
    has_diagonal = any("".join(row[i : i + 1]) for i, row in enumerate(later.below, 1))
    return not (has_diagonal and are_rising(names))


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
        are_distinct = len(set(beside)) == len(beside)
        labels_follow = (
            is_unnamed(following)
            or plain_name(following) in ("id", "name", *CLIENT_WORDS)
            or (are_distinct and (is_id_name(following) or not any(map(looks_numeric, beside))))
        )
        if not (is_unnamed(text) and all(map(str.isdigit, here)) and labels_follow):
            return column
    return max(0, len(cells) - 2)
