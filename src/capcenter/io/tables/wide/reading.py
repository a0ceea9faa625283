"""A matrix of distances, with a row for each client and a column for each site."""

import numpy as np

from capcenter.io.drafting.context import Context, counted, folded
from capcenter.io.drafting.draft import Draft, diagonal, matrix_distances
from capcenter.io.drafting.values import SITE_ROLES, Values
from capcenter.io.tables.gaps import note_gaps
from capcenter.io.tables.grid import HEAD_ROWS, Grid
from capcenter.io.tables.table import Table, read_table
from capcenter.io.tables.wide.candidate import WideHeader
from capcenter.io.tables.wide.other_kinds import could_be_pairs, pair_columns
from capcenter.io.tables.wide.shape import extent, in_series
from capcenter.io.tables.wide.strays import Matrix, client_rows, site_columns
from capcenter.io.text.ids import first_repeat
from capcenter.io.text.numerals import DASHES, MERGED, UNCOMPUTED, Numerals, looks_numeric
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.arguments import column_order
from capcenter.model.building.roles import unit_in
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown


def read_wide(grid: Grid, header: WideHeader, context: Context) -> Draft:
    labels, name, width = header.labels, grid.origin.name, extent(header.row[1])
    first = 0 if labels is None or labels == width - 1 else labels + 1
    needed = [i for i in range(first, width) if i != labels]
    table = read_table(grid, header.row, needed, limits.POINTS, context)
    table.require_full_rows()
    if labels is not None and context.kind is None:
        _refuse_pairs(table, labels, context)
    ids = _client_ids(table, labels, context)
    rows, role_rows = _set_aside(name, dict(enumerate(ids)), context)
    demand = context.find("demand", table.headers, table.header_place)
    skipped = {labels, demand, *context.listed_in("ignore", table.headers)}
    headers = {i: text for i, text in _value_columns(table, first).items() if i not in skipped}
    columns, role_columns = _set_aside(name, headers, context)
    context.note_demand(
        name, (t for i, t in enumerate(table.headers[:first]) if i not in skipped), "row"
    )
    if rows and columns and not header.is_made_up:
        rows, columns = _without_strays(table, ids, rows, columns, labels is not None, context)
    if not rows or not columns:
        raise InputError(f"{table.header_place}: this table has no clients or no sites")
    clients, sites = [ids[i] for i in rows], _site_ids(table, columns)
    if labels is None:
        clients = _unlabelled_clients(table, header, rows, columns, context)
    if (order := _same_points(clients, sites)) is not None:
        sites, columns = clients, [columns[i] for i in order]
    elif role_columns or (header.is_made_up and context.kind is None):
        raise InputError(
            f"{name}: {counted(len(rows), 'row')} and {counted(len(columns), 'column')} are not "
            "the same points; a matrix like this needs ids, and its capacities in a row"
        )

    numerals = table.numerals(columns, context)
    own = diagonal(name, clients, sites, context) if context.zero_diagonal else None
    matrix = _matrix(table, rows, columns, numerals, own, same_points=order is not None)
    values = {role: _in_row(table, row, columns, numerals) for role, row in role_rows.items()}
    values |= {role: _in_column(table, rows, i, numerals) for role, i in role_columns.items()}
    if demand is not None:
        amounts = table.numerals([*columns, demand], context)
        values["demand"] = _in_column(table, rows, demand, amounts)
    unit = None if labels is None else unit_in(table.headers[labels])
    distances = matrix_distances(matrix, same_points=order is not None, unit=unit)
    note_gaps(name, clients, sites, matrix, lambda: distances(None), context)
    sizes = f"{counted(len(clients), 'client')} (rows) and {counted(len(sites), 'site')} (columns)"
    return Draft(f"a matrix of {sizes}", clients, sites, distances, values)


def _refuse_pairs(table: Table, labels: int, context: Context) -> None:
    """The first rows of a long table may all be of one client, and so show no pattern."""
    if len(table) >= HEAD_ROWS - 10 and len(table.headers) <= 12:
        columns = [table.texts(i) for i in range(len(table.headers))]
        has_names = not looks_numeric(columns[labels][0])
        is_series = all(in_series([text for text in table.headers[labels + 1 :] if text]))
        ends = pair_columns(columns)
        if ends and (labels in ends or not (has_names or is_series or "keep" in context.lists)):
            raise could_be_pairs(table.header_place, table.headers, columns, ends)


def _without_strays(
    table: Table,
    ids: list[str],
    rows: list[int],
    columns: list[int],
    has_labels: bool,
    context: Context,
) -> tuple[list[int], list[int]]:
    def matrix() -> Matrix:
        return Matrix(table, {i: ids[i] for i in rows}, {i: table.headers[i] for i in columns})

    if has_labels:
        rows = client_rows(matrix(), context)
    elif _is_headed_square(table, rows, columns, context):
        return rows, columns
    return rows, site_columns(matrix(), context) if rows else []


def _is_headed_square(table: Table, rows: list[int], columns: list[int], context: Context) -> bool:
    own = (table.top(column)[i].casefold() for i, column in enumerate(columns[:40]))
    return len(rows) == len(columns) and (
        context.zero_diagonal or all(text and not text.strip("0.,e+") for text in own)
    )


def _unlabelled_clients(
    table: Table, header: WideHeader, rows: list[int], columns: list[int], context: Context
) -> list[str]:
    """The rows of a square with zeros on its diagonal are the places that head its columns."""
    name = table.origin.name
    if header.is_made_up:
        context.notice(f"{name} has no header, and was read as a matrix of distances")
    elif _is_headed_square(table, rows, columns, context):
        return [table.headers[i] for i in columns]
    else:
        context.notice(f"{name}: every column was read as a site, and the rows numbered from 0")
    return list(map(str, range(len(rows))))


def _client_ids(table: Table, labels: int | None, context: Context) -> list[str]:
    if labels is None:
        return list(map(str, range(len(table))))
    for role in ("client", "id"):
        if context.named_in(role, [table.headers[labels]]):
            context.find(role, [table.headers[labels]], table.header_place)
    return table.distinct_ids(labels)


def _value_columns(table: Table, first: int) -> dict[int, str]:
    return {
        i: text
        for i, text in enumerate(table.headers)
        if i >= first and (text not in ("", MERGED) or set(table.texts(i)) - {"", MERGED})
    }


def _set_aside(
    name: str, ids: dict[int, str], context: Context
) -> tuple[list[int], dict[str, int]]:
    """The rows or columns that hold distances, and those at either end that hold site values."""
    positions = list(ids)
    ends = positions[:3] + positions[3:][-3:]
    found = {role: context.find(role, [ids[i] for i in ends], name) for role in SITE_ROLES}
    roles = {role: ends[i] for role, i in found.items() if i is not None}
    return [i for i in ids if i not in roles.values()], roles


def _site_ids(table: Table, columns: list[int]) -> list[str]:
    sites = [table.headers[i] for i in columns]
    for lost in {UNCOMPUTED, MERGED}.intersection(sites):
        column = columns[sites.index(lost)] + 1
        raise InputError(f"{table.header_place}: column {column} has no site's id, but {lost}")
    if "" in sites:
        unnamed = columns[sites.index("")] + 1
        raise InputError(f"{table.header_place}: column {unnamed} has values, but no site's id")
    if repeat := first_repeat(sites):
        first, second = (columns[i] + 1 for i in repeat)
        raise InputError(
            f"{table.header_place}: the id {shown(sites[repeat[0]])} is repeated, "
            f"in columns {first} and {second}"
        )
    return sites


def _same_points(clients: list[str], sites: list[str]) -> Ints | None:
    """The column of each row, if they have the same ids but for order and letter case."""
    if len(clients) != len(sites):
        return None
    order = column_order(clients, sites)
    if order is None and not first_repeat(names := list(map(folded, sites))):
        return column_order(list(map(folded, clients)), names)
    return order


def _matrix(
    table: Table,
    rows: list[int],
    columns: list[int],
    numerals: Numerals,
    zeros: tuple[Ints, Ints] | None,
    *,
    same_points: bool,
) -> Floats:
    """`zeros` are the cells that are 0 whatever they say."""
    by_site = np.empty((len(columns), len(rows)))
    own_row = {} if zeros is None else dict(zip(zeros[1].tolist(), zeros[0].tolist(), strict=True))
    for site, column in enumerate(columns):
        cells = _in_column(table, rows, column, numerals)
        if site in own_row:
            cells.texts[own_row[site]] = "0"
        if same_points and cells.texts[site] in DASHES:
            raise InputError(
                f"{cells.place(site)}: a dash here could be 0 or no way; write 0 or NA, or give "
                "--zero-diagonal"
            )
        by_site[site] = numerals.lengths_with_gaps(cells.texts, cells.place)
    return by_site.T


def _in_column(table: Table, rows: list[int], column: int, numerals: Numerals) -> Values:
    texts, place = table.texts(column), table.place(column)
    some = texts if len(rows) == len(texts) else [texts[row] for row in rows]
    return Values(some, lambda i: place(rows[i]), numerals)


def _in_row(table: Table, row: int, columns: list[int], numerals: Numerals) -> Values:
    texts = [table.texts(column)[row] for column in columns]
    return Values(texts, lambda i: table.place(columns[i])(row), numerals)
