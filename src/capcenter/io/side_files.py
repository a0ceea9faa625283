"""The files of `--sites` and `--clients`: places of their own, or a choice by id."""

from collections.abc import Mapping
from unicodedata import normalize

import numpy as np

from capcenter.io.classic.tsplib import is_tsplib, read_tsplib
from capcenter.io.drafting.context import Context, Side, counted, listing
from capcenter.io.drafting.draft import Draft
from capcenter.io.drafting.places import Places, roles_of
from capcenter.io.drafting.values import Values
from capcenter.io.tables.grid import Grid, Row
from capcenter.io.tables.header import (
    GEOGRAPHIC,
    PLANAR,
    Header,
    choose_grid,
    find_header,
    unknown_header,
)
from capcenter.io.tables.point_table import (
    id_column,
    note_unused,
    read_points,
    value_columns,
    values_in,
)
from capcenter.io.tables.table import Table, read_table
from capcenter.io.text.decoding import decode
from capcenter.io.text.ids import first_repeat
from capcenter.io.text.numerals import looks_numeric
from capcenter.io.text.source import Source, is_workbook
from capcenter.io.text.strict_json import is_json, parse_json
from capcenter.model import limits
from capcenter.model.arrays import Ints
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown


def read_places(source: Source, side: Side, first: Draft, context: Context) -> Places:
    """Places with coordinates of their own if the first file has them too, and otherwise by id."""
    text = None if is_workbook(source) else decode(source, context.notices)
    if text is not None and is_json(text):
        return _from_geojson(source, side, first, context)
    if text is not None and first.points is not None and is_tsplib(text):
        return _placed(source.name, side, first, read_tsplib(source.name, text, context))
    grid, header = choose_grid(
        source, text, context, lambda grid: _header(grid, side, first, context), side=side
    )
    if isinstance(header, Header):
        return _placed(source.name, side, first, read_points(grid, header, context, side))
    filled = [i for i, text in enumerate(header[1]) if text]
    return _chosen(read_table(grid, header, filled, limits.POINTS, context), side, first, context)


def _from_geojson(source: Source, side: Side, first: Draft, context: Context) -> Places:
    from capcenter.io.geojson.reading import is_geojson, properties_of, read_geojson

    parsed = parse_json(source)
    if not (isinstance(parsed, dict) and is_geojson(parsed)):
        raise InputError(f"{source.name}: this is JSON, but the {side}s need GeoJSON or a table")
    if first.points is None:
        return _chosen(properties_of(source.name, parsed), side, first, context)
    return _placed(source.name, side, first, read_geojson(source.name, parsed, context, side))


def _header(grid: Grid, side: Side, first: Draft, context: Context) -> Header | Row:
    kinds, known = [PLANAR, GEOGRAPHIC], set(first.ids(side))
    if first.points is not None:
        for kind in kinds[::-1] if first.points.metric == "haversine" else kinds:
            if header := find_header(grid, [kind], context):
                return header
        # With half its coordinates, a file must not pass for a list of ids.
        first_rows = (cells for _, cells in grid.head[:5] if known.isdisjoint(cells))
        if any(context.matches(role, row) for row in first_rows for role in PLANAR + GEOGRAPHIC):
            raise unknown_header(grid, kinds, context)
    for index, (line, cells) in enumerate(grid.head):
        filled = [text.strip() for text in cells if text]
        if len(filled) == 1 and filled[0] in known and index == 0:
            return 0, ["id" if text else "" for text in cells]
        if any(context.matches(role, cells) for role in ("id", side, *roles_of(side))):
            return line, cells
        following = grid.head[index + 1][1] if index + 1 < len(grid.head) else []
        if known.intersection(following) and not known.intersection(cells):
            return line, cells
    raise InputError(
        f"{grid.origin.name}: no header names the {side}s' ids; the first row has "
        f"{listing(grid.head[0][1])}. Use --column id=HEADER, or add a first line with id"
    )


def _placed(name: str, side: Side, first: Draft, second: Draft) -> Places:
    theirs, own = first.points, second.points
    if theirs is None or own is None:
        raise InputError(f"{name}: the {side}s have no coordinates")
    if not own.are_like(theirs):
        raise InputError(
            f"{name}: the {side}s are {second.description}, but the first file has "
            f"{first.description}; both need the same kind of coordinates"
        )
    ids, values = second.clients, Places.of(second, side).values
    if side == "client":
        position = {client: i for i, client in enumerate(first.clients)}
        listed = np.array([position.get(client, -1) for client in ids])
        if listed.min() >= 0 and np.array_equal(theirs.coordinates[listed], own.coordinates):
            return _picked(first, side, listed, values)
    return Places(ids, values, points=own)


def _chosen(table: Table, side: Side, first: Draft, context: Context) -> Places:
    columns = value_columns(table, context, side)
    others = [i for i, text in enumerate(table.headers) if text and i not in columns.values()]
    position = {name: i for i, name in enumerate(first.ids(side))}
    column = id_column(table, list(columns.values()), context, side)
    if not any(context.named_in(role, table.headers) for role in ("id", side)):
        # A file may number its rows under "id" and have the names that the other file uses.
        fitting = [i for i in others if all(text in position for text in table.texts(i))]
        wordy = [i for i in fitting if len(others) == 1 or not table.texts(i)[0].isdigit()]
        column = wordy[0] if column not in fitting and len(wordy) == 1 else column
    if column is None:
        raise InputError(
            f"{table.header_place}: no column holds the {side}s' ids; the columns are "
            f"{listing(table.headers)}. Use --column id=HEADER"
        )
    unused = [i for i in others if i != column]
    if first.points is not None:
        _note_no_coordinates(table, side, unused, context)
    note_unused(table, [column, *columns.values()], side, "row", context)
    if side == "site" and len(table) < len(position) and first.sites is not first.clients:
        left_out = counted(len(position) - len(table), "site")
        context.notice(f"{table.origin.name} leaves out {left_out} of the table of distances")
    listed = _positions(table, column, side, position)
    return _picked(first, side, listed, values_in(table, columns, [], context))


def _positions(table: Table, column: int, side: Side, position: dict[str, int]) -> Ints:
    ids = table.distinct_ids(column)
    if not position.keys() >= set(ids):  # é may be one character or two, and is the same text
        spelt = {normalize("NFC", name): name for name in position}
        ids = [spelt.get(normalize("NFC", name), name) for name in ids]
        if repeat := first_repeat(ids):
            raise InputError(f"{table.place(column)(repeat[1])}: the id is repeated")
    for row, name in enumerate(ids):
        if name not in position:
            raise InputError(
                f"{table.place(column)(row)}: {shown(name)} is not in the first file, whose "
                f"{side}s are {listing(list(position), 3)}"
            )
    return np.array([position[name] for name in ids])


def _picked(first: Draft, side: Side, listed: Ints, own: Mapping[str, Values]) -> Places:
    """In the first file's order. What the second file lacks comes from the first."""
    order = listed.argsort()
    part = Places.of(first, side, None if len(listed) == len(first.ids(side)) else listed[order])
    values = {**part.values, **{role: given.at(order) for role, given in own.items()}}
    return Places(part.ids, values, part.chosen)


def _note_no_coordinates(table: Table, side: Side, unused: list[int], context: Context) -> None:
    """Two files that are each numbered from 1 share their ids by chance."""
    firsts = {table.headers[i]: table.texts(i)[0] for i in unused}
    numeric = [header for header, text in firsts.items() if text and looks_numeric(text)]
    if len(numeric) > 1 and not context.named_in(side, table.headers):
        raise InputError(
            f"{table.header_place}: {listing(numeric)} could be coordinates. Name them with "
            f"--column x=HEADER --column y=HEADER (or lat, lon), or, to pick {side}s among the "
            f"first file's points by their ids, give --column {side}=HEADER"
        )
    if side == "site":
        context.notice(
            f"{table.origin.name} has no coordinates, so its ids pick sites among the clients"
        )
