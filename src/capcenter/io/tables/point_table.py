"""A table with a row for each point."""

import re
from functools import partial

import numpy as np

from capcenter.io.drafting.context import Context, Side, counted
from capcenter.io.drafting.draft import Draft, Points
from capcenter.io.drafting.values import SITE_ROLES, Values
from capcenter.io.drafting.warning_signs import (
    note_existing,
    note_origin,
    note_planar,
    note_radians,
)
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import GEOGRAPHIC, Header
from capcenter.io.tables.table import Table, read_table
from capcenter.io.text.ids import first_repeat
from capcenter.io.text.numerals import Numerals
from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.building.roles import best_matches, plain_name, unit_in, words_in
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, Place, check_on_earth, shown

_UNNAMED = re.compile(r"|Unnamed: 0(\.\d)?|\.\.\.1", re.IGNORECASE)
_NAMING_WORDS = (
    {"id", "geoid", "osmid", "code"},
    {"name", "nom", "nombre", "nome", "naam", "label"},
    {"location", "place", "city", "town", "village", "facility", "customer", "ort", "standort"},
)


def read_points(grid: Grid, header: Header, context: Context, side: Side | None = None) -> Draft:
    """`side` is what the points are, if they are in a file for `--sites` or `--clients`."""
    table = read_table(grid, header.row, list(header.columns.values()), limits.POINTS, context)
    return points_draft(table, *points_in(table, header, context), context, side)


def points_in(table: Table, header: Header, context: Context) -> tuple[Points, list[int]]:
    """The coordinates, and their columns."""
    axes = list(header.columns.values())
    if header.kind == GEOGRAPHIC:
        return Points(_on_earth(table, axes, table.numerals(axes, context)), "haversine"), axes
    z = context.find("z", table.headers, table.header_place)
    axes += [] if z is None or table.is_empty(z) else [z]
    numerals = table.numerals(axes, context)

    def read(texts: list[str], place: Place) -> Floats:
        return numerals.reals(texts, COORDINATE, place)

    coordinates = np.column_stack([table.reals(axis, read) for axis in axes])
    points = Points(coordinates, "euclidean", _unit(table, axes))
    if not points.unit and not context.named_in("x", table.headers):
        note_planar(table.origin.name, [table.headers[i] for i in axes], coordinates, context)
    return points, axes


def points_draft(
    table: Table, points: Points, axes: list[int], context: Context, side: Side | None
) -> Draft:
    """The points with what their rows say of them. `axes` are the coordinates' columns, if any."""
    name, on_earth = table.origin.name, points.metric == "haversine"
    if on_earth:
        note_radians(name, points.coordinates, context)
    note_origin(
        points.coordinates, lambda i: table.origin.at(table.lines[i]), context, on_earth=on_earth
    )
    columns = value_columns(table, context, side)
    taken = [*axes, *columns.values()]
    named_by = id_column(table, taken, context, side)
    ids = _ids(table, named_by, points, context)
    note_unused(table, taken if named_by is None else [*taken, named_by], side, "row", context)
    given = ", ".join(table.headers[i] for i in axes) or points.crs or "lon, lat"
    values = values_in(table, columns, axes, context)
    description = f"{counted(len(ids), 'point')} ({given})"
    return Draft(description, ids, ids, points.distances, values, points)


def _ids(table: Table, column: int | None, points: Points, context: Context) -> list[str]:
    """Ids must tell the rows apart. Mere names need not, and the rows are then numbered."""
    numbers = list(map(str, range(len(table))))
    if column is None:
        return numbers
    header, names = table.headers[column], table.texts(column)
    if plain_name(header) != "name" or context.named_in("id", [header]):
        return table.distinct_ids(column)
    if "" in names:
        *others, last = points.coordinates
        if not names[-1] and len(others) > 2 and np.allclose(np.sum(others, axis=0), last):
            raise InputError(f"{table.origin.at(table.lines[-1])}: remove this row of totals")
        row, fault = names.index(""), "a name is missing"
    elif repeat := first_repeat(names):
        row, fault = repeat[1], f"the name {shown(names[repeat[1]])} is repeated"
    else:
        return table.distinct_ids(column)
    context.notice(
        f"{table.place(column)(row)}: {fault}, so the rows are numbered from 0; for other ids, "
        "give --column id=HEADER"
    )
    return numbers


def note_unused(
    table: Table, used: list[int], side: Side | None, each: str, context: Context
) -> None:
    """Columns of demand or of existing centers count only when they are named."""
    skipped = {*used, *context.listed_in("ignore", table.headers)}
    unused = {i: text for i, text in enumerate(table.headers) if i not in skipped}
    if side != "site":
        context.note_demand(table.origin.name, unused.values(), each)
    if side != "client":
        cells = [(text, partial(table.texts, i)) for i, text in unused.items()]
        note_existing(table.origin.name, cells, context)


def value_columns(table: Table, context: Context, side: Side | None = None) -> dict[str, int]:
    """The columns that say something of each site, of each client, or by default of either."""
    roles = {"site": SITE_ROLES, "client": ("demand",), None: (*SITE_ROLES, "demand")}[side]
    found = {role: context.find(role, table.headers, table.header_place) for role in roles}
    return {role: column for role, column in found.items() if column is not None}


def values_in(
    table: Table, columns: dict[str, int], measures: list[int], context: Context
) -> dict[str, Values]:
    """`measures` show which decimal mark the file uses. So does demand, which may have decimals."""
    numerals = table.numerals(measures, context)
    return {
        role: Values(
            table.texts(column),
            table.place(column),
            table.numerals([*measures, column], context) if role == "demand" else numerals,
        )
        for role, column in columns.items()
    }


def id_column(table: Table, taken: list[int], context: Context, side: Side | None) -> int | None:
    """The column named id or name, or else one that tells the rows apart and is named as if so."""
    headers, place = table.headers, table.header_place
    if side and not context.named_in("id", headers) and context.named_in(side, headers):
        return context.find(side, headers, place)
    if (found := context.find("id", headers, place)) is not None:
        return found
    free = [i for i in range(len(headers)) if i not in taken]
    likely = [i for i in free[:1] if is_unnamed(headers[i]) and not is_row_numbers(table, i)]
    likely += best_matches(side, headers, taken) if side else []
    for words in _NAMING_WORDS:
        likely += [i for i in free if words.intersection(words_in(headers[i])[-1:])]
    for column in likely:
        texts = set(table.texts(column))
        if len(texts) == len(table) and "" not in texts:
            if not is_unnamed(headers[column]):
                context.notice(f"{place}: the ids are taken from {shown(headers[column])}")
            return column
    return None


def is_unnamed(header: str) -> bool:
    """As a data frame's index is saved, or comes back after one more round trip."""
    return bool(_UNNAMED.fullmatch(header)) or plain_name(header) in ("", "index")


def is_row_numbers(table: Table, column: int) -> bool:
    texts = table.texts(column)
    first = 1 if texts[0] == "1" else 0
    return texts == list(map(str, range(first, first + len(texts))))


def _on_earth(table: Table, axes: list[int], numerals: Numerals) -> Floats:
    angles = []
    for axis, hemispheres in zip(axes, ("NS", "EW"), strict=True):
        if {"rad", "radians"}.intersection(words_in(table.headers[axis])):
            raise InputError(f"{table.header_place}: {shown(table.headers[axis])} must be degrees")
        angles.append(table.reals(axis, partial(numerals.angles, hemispheres)))
    points = np.column_stack(angles)
    check_on_earth(points, lambda i: table.origin.at(table.lines[i]))
    return points


def _unit(table: Table, axes: list[int]) -> str | None:
    units = {unit for axis in axes if (unit := unit_in(table.headers[axis]))}
    if len(units) > 1:
        mixed = " and ".join(sorted(units))
        raise InputError(f"{table.header_place}: the coordinates are in different units, {mixed}")
    return next(iter(units), None)
