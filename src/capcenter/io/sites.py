"""A second file, which says where centers may open."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from unicodedata import normalize

import numpy as np

from capcenter.io.context import Context, counted, listing
from capcenter.io.draft import SITE_ROLES, Draft, Points, SiteValues
from capcenter.io.tables.grid import Grid, Row
from capcenter.io.tables.header import (
    GEOGRAPHIC,
    PLANAR,
    Header,
    choose_grid,
    find_header,
    is_workbook,
    unknown_header,
)
from capcenter.io.tables.point_table import id_column, read_points, site_columns, site_values
from capcenter.io.tables.table import Table, first_repeat, read_table
from capcenter.io.text.decoding import decode
from capcenter.io.text.numerals import looks_numeric
from capcenter.io.text.source import Source
from capcenter.io.tsplib import is_tsplib, read_tsplib
from capcenter.model import limits
from capcenter.model.arrays import Ints
from capcenter.model.distances.space import Space
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown


@dataclass(frozen=True, slots=True)
class Sites:
    ids: list[str]
    space: Space
    # By role, the values and which of them belong to these sites, in order; None is all.
    values: Mapping[str, tuple[SiteValues, Ints | None]] = field(default_factory=dict)

    @classmethod
    def of(cls, draft: Draft, space: Space) -> "Sites":
        """All the sites of one file."""
        return cls(draft.sites, space, {role: (v, None) for role, v in draft.values.items()})


def read_sites(source: Source, draft: Draft, context: Context) -> Sites:
    """Sites with coordinates of their own if the clients have them too, and otherwise by id."""
    text = None if is_workbook(source) else decode(source, context.notices)
    if text is not None and draft.points is not None and is_tsplib(text):
        return _placed(source.name, draft, read_tsplib(source.name, text, context))
    grid, header = choose_grid(
        source, text, context, lambda grid: _header(grid, draft, context), for_sites=True
    )
    if isinstance(header, Header):
        return _placed(source.name, draft, read_points(grid, header, context, are_sites=True))
    return _chosen(grid, header, draft, context)


def _header(grid: Grid, draft: Draft, context: Context) -> Header | Row:
    kinds, known = [PLANAR, GEOGRAPHIC], set(draft.sites)
    if draft.points is not None:
        for kind in kinds[::-1] if draft.points.metric == "haversine" else kinds:
            if header := find_header(grid, [kind], context):
                return header
        # With half its coordinates, a file must not pass for a list of clients' ids.
        first_rows = (cells for _, cells in grid.head[:5] if known.isdisjoint(cells))
        if any(context.matches(role, row) for row in first_rows for role in PLANAR + GEOGRAPHIC):
            raise unknown_header(grid, kinds, context)
    for index, (line, cells) in enumerate(grid.head):
        filled = [text.strip() for text in cells if text]
        if len(filled) == 1 and filled[0] in known and index == 0:
            return 0, ["id" if text else "" for text in cells]
        if any(context.matches(role, cells) for role in ("id", "site", *SITE_ROLES)):
            return line, cells
        following = grid.head[index + 1][1] if index + 1 < len(grid.head) else []
        if known.intersection(following) and not known.intersection(cells):
            return line, cells
    raise InputError(
        f"{grid.origin.name}: no header names the sites' ids; the first row has "
        f"{listing(grid.head[0][1])}. Use --column id=HEADER"
    )


def _placed(name: str, draft: Draft, hosts: Draft) -> Sites:
    clients, sites = draft.points, hosts.points
    if clients is None or sites is None:
        raise InputError(f"{name}: the sites have no coordinates")
    units = {clients.unit, sites.unit} - {None}
    rules = {clients.metric, sites.metric} - {"euclidean"}
    if _axes(clients) != _axes(sites) or len(units) > 1 or len(rules) > 1:
        raise InputError(
            f"{name}: the sites are {hosts.description}, but the clients are "
            f"{draft.description}; both need the same kind of coordinates"
        )
    is_same = hosts.sites == draft.clients and np.array_equal(
        sites.coordinates, clients.coordinates
    )
    return Sites.of(hosts, clients.space(None if is_same else sites.coordinates))


def _axes(points: Points) -> object:
    return points.metric if points.metric in ("haversine", "GEO") else points.coordinates.shape[1]


def _chosen(grid: Grid, header: Row, draft: Draft, context: Context) -> Sites:
    filled = [i for i, text in enumerate(header[1]) if text]
    table = read_table(grid, header, filled, limits.POINTS, context)
    columns = site_columns(table, context)
    position = {site: i for i, site in enumerate(draft.sites)}
    column = id_column(table, list(columns.values()), context, are_sites=True)
    if not any(context.named_in(role, table.headers) for role in ("id", "site")):
        # A file may number its rows under "id" and have the names that the other file uses.
        labelled = (i for i in filled if i not in columns.values())
        fitting = [i for i in labelled if all(text in position for text in table.texts(i))]
        wordy = [i for i in fitting if len(filled) == 1 or not table.texts(i)[0].isdigit()]
        column = wordy[0] if column not in fitting and len(wordy) == 1 else column
    if column is None:
        raise InputError(
            f"{table.header_place}: no column holds the sites' ids; the columns are "
            f"{listing(table.headers)}. Use --column id=HEADER"
        )
    if draft.points is not None:
        _note_no_coordinates(
            table, [i for i in filled if i not in (column, *columns.values())], context
        )
    ids = table.distinct_ids(column)
    if not position.keys() >= set(ids):  # é may be one character or two, and is the same text
        spelt = {normalize("NFC", site): site for site in draft.sites}
        ids = [spelt.get(normalize("NFC", site), site) for site in ids]
        if repeat := first_repeat(ids):
            raise InputError(f"{table.place(column)(repeat[1])}: the id is repeated")
    for row, site in enumerate(ids):
        if site not in position:
            raise InputError(
                f"{table.place(column)(row)}: {shown(site)} is not in the first file, whose "
                f"sites are {listing(draft.sites, 3)}"
            )
    listed = np.array([position[site] for site in ids])
    order = listed.argsort()
    chosen = None if len(ids) == len(draft.sites) else listed[order]
    if chosen is not None and draft.sites is not draft.clients:
        left_out = counted(len(draft.sites) - len(ids), "site")
        context.notice(f"{table.origin.name} leaves out {left_out} of the table of distances")
    own = site_values(table, columns, table.numerals([], context))
    values: dict[str, tuple[SiteValues, Ints | None]]
    values = {role: (given, chosen) for role, given in draft.values.items()}
    values |= {role: (given, order) for role, given in own.items()}
    return Sites([ids[i] for i in order], draft.distances(chosen), values)


def _note_no_coordinates(table: Table, unused: list[int], context: Context) -> None:
    """Two files that are each numbered from 1 share their ids by chance."""
    firsts = {table.headers[i]: table.texts(i)[0] for i in unused}
    numeric = [header for header, text in firsts.items() if text and looks_numeric(text)]
    if len(numeric) > 1 and not context.named_in("site", table.headers):
        raise InputError(
            f"{table.header_place}: {listing(numeric)} could be coordinates. Name them with "
            "--column x=HEADER --column y=HEADER (or lat, lon), or, to pick sites among the "
            "clients by their ids, give --column site=HEADER"
        )
    context.notice(
        f"{table.origin.name} has no coordinates, so its ids pick sites among the clients"
    )
