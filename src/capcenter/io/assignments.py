"""Tables of which site serves each client."""

import re
from collections.abc import Hashable, Iterable, Sequence

import numpy as np

from capcenter.io.context import Context, listing
from capcenter.io.tables.grid import INVISIBLE, Grid
from capcenter.io.tables.header import Header, choose_grid, find_header
from capcenter.io.tables.table import Table, read_table
from capcenter.io.text.ids import ids_by_text
from capcenter.io.text.source import Source
from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, site_positions, space_of
from capcenter.model.numbers import shown
from capcenter.model.result import Result

# A spreadsheet takes a cell that starts so for a formula, but not after an apostrophe. Ids that
# have such apostrophes of their own get one more, so that no two ids are written alike.
_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n|]|^\s|\s$')


def dump_assignments(instance: Instance, result: Result) -> str:
    """CSV with the columns client, site and distance, in the order of the clients."""
    served = [result.assignment[client] for client in instance.clients]
    sites = np.array([site_positions(instance)[site] for site in served])
    trips = space_of(instance).trips(np.arange(len(served)), sites).tolist()
    site_cells = {site: _cell(site) for site in set(served)}
    rows = (
        f"{_cell(client)},{site_cells[site]},{repr(trip).removesuffix('.0')}\n"
        for client, site, trip in zip(instance.clients, served, trips, strict=True)
    )
    return "client,site,distance\n" + "".join(rows)


def read_assignments(source: Source, instance: Instance) -> dict[Hashable, Hashable]:
    """The columns client and site of any table. Other columns are not read."""
    context = Context.of(None)
    grid, header = choose_grid(source, None, context, lambda grid: _header(grid, context))
    client, site = header.columns.values()
    if header.row[0] == grid.head[-1][0] and next(grid.rest, None) is None:
        return {}
    table = read_table(grid, header.row, None, limits.POINTS, context)
    clients = _known(table, client, instance.clients, "client")
    rows: dict[Hashable, int] = {}
    for row, name in enumerate(clients):
        if rows.setdefault(name, row) != row:
            raise InputError(
                f"{table.place(client)(row)}: the client {shown(name)} is repeated "
                f"from {table.line(rows[name])}"
            )
    return dict(zip(clients, _known(table, site, instance.sites, "site"), strict=True))


def _escaped(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def _cell(name: Hashable) -> str:
    text = _escaped(str(name))
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _header(grid: Grid, context: Context) -> Header:
    header = find_header(grid, [("client", "site")], context)
    if header is None:
        line, cells = grid.head[0]
        raise InputError(
            f"{grid.origin.at(line)}: assignments need the columns client and site, "
            f"not {listing(cells)}"
        )
    return header


def _known(table: Table, column: int, ids: Sequence[Hashable], kind: str) -> list[Hashable]:
    """The instance's ids for a column, whether escaped as we write them or left as they are."""
    texts = [text for piece in table.id_pieces(column) for text in piece]
    plain = ids_by_text(ids)
    known = _as_read(plain.items())
    escaped = _as_read((_escaped(text), name) for text, name in plain.items())
    known = known | escaped if escaped.keys() >= set(texts) else escaped | known
    for row, text in enumerate(texts):
        if text not in known:
            raise InputError(f"{table.place(column)(row)}: {shown(text)} is not a {kind}")
    return [known[text] for text in texts]


def _as_read(pairs: Iterable[tuple[str, Hashable]]) -> dict[str, Hashable]:
    return {text.translate(INVISIBLE).strip(): name for text, name in pairs}
