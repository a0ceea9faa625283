"""Tables of which site serves each client."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from capcenter.io.drafting.context import Context, listing
from capcenter.io.tables.grid import INVISIBLE, Grid
from capcenter.io.tables.header import Header, choose_grid, find_header
from capcenter.io.tables.table import Table, read_table
from capcenter.io.text.ids import ids_by_text
from capcenter.io.text.source import Source
from capcenter.model import limits
from capcenter.model.building.roles import plain_name
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance
from capcenter.model.numbers import as_count, convert_each, shown
from capcenter.model.plan import Plan

# A spreadsheet takes a cell that starts so for a formula, but not after an apostrophe. Ids that
# have such apostrophes of their own get one more, so that no two ids are written alike.
_FORMULA = re.compile(r"'*(\s*[=+\-@＝＋－＠]|[\t\r])")
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n|]|^\s|\s$')
_UNITS = ("units", "amount", "quantity", "flow")


class Assignments(NamedTuple):
    """As the members of a result that have these names."""

    assignment: dict[Hashable, Hashable | dict[Hashable, int]]
    unserved: dict[Hashable, int]


def dump_table(plan: Plan) -> str:
    """CSV with a row for each trip, and then one without a site for each client left out."""
    site_cells = {center.name: _cell(center.name) for center in plan.centers}
    rows = [("client,site,distance", "units")]
    rows += [
        (f"{_cell(client)},{site_cells[site]},{repr(length).removesuffix('.0')}", str(units))
        for client, site, length, units in plan.named_trips()
    ]
    rows += [(f"{_cell(plan.instance.clients[v])},,", str(n)) for v, n in plan.unserved.items()]
    if plan.shows_units:
        return "".join(f"{row},{units}\n" for row, units in rows)
    return "".join(f"{row}\n" for row, _ in rows)


def read_assignments(source: Source, instance: Instance) -> Assignments:
    """The columns client and site of any table, and under `split` its units.

    Where the instance allows outliers, demand that no row gives a site is left out.
    """
    context = Context.of(None)
    grid, header = choose_grid(source, None, context, lambda grid: _header(grid, context))
    if header.row[0] == grid.head[-1][0] and next(grid.rest, None) is None:
        return Assignments({}, {})
    table = read_table(grid, header.row, None, limits.LINES, context)
    client, site = header.columns.values()
    served = _shares(table, client, site, instance)
    missing = {v: w - sum(served.get(v, {}).values()) for v, w in instance.demand.items()}
    unserved = {v: n for v, n in missing.items() if n > 0} if instance.unserved else {}
    if instance.split:
        return Assignments(dict(served), unserved)
    return Assignments({client: next(iter(to)) for client, to in served.items()}, unserved)


def _shares(
    table: Table, client: int, site: int, instance: Instance
) -> dict[Hashable, dict[Hashable, int]]:
    """Each client's units by site."""
    clients = _known(table, client, instance.clients, "client")
    sites = _known(table, site, instance.sites, "site", may_be_empty=instance.unserved > 0)
    units = _units(table) if instance.split else None
    shares: dict[Hashable, dict[Hashable, int]] = {}
    rows: dict[Hashable, int] = {}
    for row, (name, place) in enumerate(zip(clients, sites, strict=True)):
        key = name if units is None else (name, place)
        if rows.setdefault(key, row) != row:
            advice = "; give each share in a column 'units'" if instance.split and not units else ""
            raise InputError(
                f"{table.place(client)(row)}: the client {shown(name)} is repeated "
                f"from {table.line(rows[key])}{advice}"
            )
        amount = instance.demand[name] if units is None else units[row]
        if place is not None and amount > 0:
            shares.setdefault(name, {})[place] = amount
    return shares


def _units(table: Table) -> list[int] | None:
    names = [plain_name(header) for header in table.headers]
    column = next((names.index(name) for name in _UNITS if name in names), None)
    if column is None:
        return None
    return convert_each(table.texts(column), as_count, table.place(column))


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


def _known(
    table: Table, column: int, ids: Sequence[Hashable], kind: str, *, may_be_empty: bool = False
) -> list[Hashable]:
    """The instance's ids for a column, whether escaped as we write them or left as they are."""
    if may_be_empty:
        texts = [text.strip() for text in table.texts(column)]
    else:
        texts = [text for piece in table.id_pieces(column) for text in piece]
    plain = ids_by_text(ids)
    known = _as_read(plain.items())
    escaped = _as_read((_escaped(text), name) for text, name in plain.items())
    known = known | escaped if escaped.keys() >= set(texts) - {""} else escaped | known
    known.setdefault("", None)
    for row, text in enumerate(texts):
        if text not in known:
            raise InputError(f"{table.place(column)(row)}: {shown(text)} is not a {kind}")
    return [known[text] for text in texts]


def _as_read(pairs: Iterable[tuple[str, Hashable]]) -> dict[str, Hashable]:
    return {text.translate(INVISIBLE).strip(): name for text, name in pairs}
