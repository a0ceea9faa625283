"""A matrix of distances, with a row for each client and a column for each site."""

import numpy as np

from capcenter.io.context import Context, counted, folded
from capcenter.io.draft import Draft, matrix_distances
from capcenter.io.tables.gaps import note_gaps
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.table import TOTAL, Table, first_repeat, read_table
from capcenter.io.tables.wide.header import WideHeader, extent
from capcenter.io.text.numerals import DASHES, Numerals
from capcenter.io.values import SITE_ROLES, Values
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.arguments import column_order
from capcenter.model.building.roles import plain_name, unit_in
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments")


def read_wide(grid: Grid, header: WideHeader, context: Context) -> Draft:
    labels, name = header.labels, grid.origin.name
    first = 0 if labels is None else labels + 1
    table = read_table(
        grid, header.row, range(first, extent(header.row[1])), limits.POINTS, context
    )
    table.require_full_rows()
    ids = _client_ids(table, labels, context)
    rows, role_rows = _set_aside(name, dict(enumerate(ids)), context)
    demand = context.find("demand", table.headers, table.header_place)
    headers = {i: text for i, text in _value_columns(table, first, context).items() if i != demand}
    columns, role_columns = _set_aside(name, headers, context)
    if not rows or not columns:
        raise InputError(f"{table.header_place}: this table has no clients or no sites")
    clients, sites = [ids[i] for i in rows], _site_ids(table, columns)
    if (order := _same_points(clients, sites)) is not None:
        sites, columns = clients, [columns[i] for i in order]
    elif labels is None or role_columns:
        raise InputError(
            f"{name}: {counted(len(rows), 'row')} and {counted(len(columns), 'column')} are not "
            "the same points; a matrix like this needs ids, and its capacities in a row"
        )

    numerals = table.numerals(columns, context)
    matrix = _matrix(table, rows, columns, numerals, same_points=order is not None)
    values = {role: _in_row(table, row, columns, numerals) for role, row in role_rows.items()}
    values |= {role: _in_column(table, rows, i, numerals) for role, i in role_columns.items()}
    if demand is not None:
        amounts = table.numerals([*columns, demand], context)
        values["demand"] = _in_column(table, rows, demand, amounts)
    unit = None if labels is None else unit_in(table.headers[labels])
    distances = matrix_distances(matrix, same_points=order is not None, unit=unit)
    note_gaps(
        name, clients, sites, int(np.isfinite(matrix).sum()), lambda: distances(None), context
    )
    sizes = f"{counted(len(clients), 'client')} (rows) and {counted(len(sites), 'site')} (columns)"
    return Draft(f"a matrix of {sizes}", clients, sites, distances, values)


def _client_ids(table: Table, labels: int | None, context: Context) -> list[str]:
    if labels is None:
        context.notice(f"{table.origin.name} has no header, and was read as a matrix of distances")
        return list(map(str, range(len(table))))
    for role in ("client", "id"):
        if context.named_in(role, [table.headers[labels]]):
            context.find(role, [table.headers[labels]], table.header_place)
    return table.distinct_ids(labels)


def _value_columns(table: Table, first: int, context: Context) -> dict[int, str]:
    columns = {
        i: text
        for i, text in enumerate(table.headers)
        if i >= first and (text or not table.is_empty(i))
    }
    for i in reversed(list(columns)[1:]):
        if not (TOTAL.fullmatch(columns[i]) or plain_name(columns[i]) in _REMARKS):
            break
        context.notice(f"{table.header_place}: the column {shown(columns.pop(i))} was left out")
    return columns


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
    table: Table, rows: list[int], columns: list[int], numerals: Numerals, *, same_points: bool
) -> Floats:
    by_site = np.empty((len(columns), len(rows)))
    for site, column in enumerate(columns):
        cells = _in_column(table, rows, column, numerals)
        if same_points and cells.texts[site] in DASHES:
            raise InputError(
                f"{cells.place(site)}: a dash here could be 0 or no way; write 0 or NA"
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
