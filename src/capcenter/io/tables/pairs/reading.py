"""Tables with a row for each pair: edge lists, and long tables of distances."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from unicodedata import normalize

import numpy as np

from capcenter.io.drafting.context import Context, Side, counted, listing, naming
from capcenter.io.drafting.draft import Draft, diagonal, graph_draft, note_lookalikes
from capcenter.io.drafting.values import Values, mark_in
from capcenter.io.drafting.warning_signs import note_stand_in
from capcenter.io.tables.gaps import note_gaps
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import LONG, Header
from capcenter.io.tables.pairs.kind import Pattern, is_long, names_edges, undecided, unknown_lengths
from capcenter.io.tables.point_table import is_unnamed, note_unused, value_columns, values_in
from capcenter.io.tables.table import Table, read_table
from capcenter.io.text.numerals import looks_numeric
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.arguments import column_order
from capcenter.model.building.roles import looks_like_demand, plain_name, unit_in
from capcenter.model.distances.listed import listed_space
from capcenter.model.distances.space import Space
from capcenter.model.errors import InputError
from capcenter.model.numbers import LENGTH, shown

_BOTH_WAYS = (
    "every edge goes both ways, whatever its direction; of several between two nodes the shortest "
    "counts. One-way trips need GraphML, or a long table of whole trips"
)


def read_pairs(grid: Grid, header: Header, context: Context) -> Draft:
    start, end = list(header.columns.values())[:2]
    table = read_table(grid, header.row, [start, end], limits.EDGES, context)
    kind = _stated_kind(table, header, context)
    role = "distance" if kind == "long" else "weight"
    measure = header.columns.get("distance")
    if measure is None:
        measure = context.find(role, table.headers, table.header_place)
    if kind == "long" and measure is not None:
        return _long_table(table, (start, end, measure), context)
    nodes, (tails, heads) = _numbered(table, [start, end], limits.NODES)
    if measure is None:
        pattern = Pattern.of(tails, heads)
        measure = _sole_numbers(table, (start, end), pattern, context)
        if measure is None and kind is None and not names_edges(table.headers[start]):
            raise InputError(
                f"{table.header_place}: there is no column of distances; to count each row as "
                "an edge of length 1, give --kind edges"
            )
    if measure is None:
        return _graph(table, (start, end, None), nodes, (tails, heads), context)
    columns = start, end, measure
    if kind is None and header.kind == LONG:
        if (pattern := Pattern.of(tails, heads)).is_like_graph and not context.zero_diagonal:
            raise undecided(table, pattern)
        kind = "long"
    elif kind is None:
        kind = "long" if is_long(table, columns, (tails, heads), context) else "edges"
    if kind == "long":
        return _long_table(table, columns, context)
    return _graph(table, columns, nodes, (tails, heads), context)


def _stated_kind(table: Table, header: Header, context: Context) -> str | None:
    """What the user or the headers say. Roads too have an origin and a destination."""
    if context.kind is not None:
        return context.kind
    if any(context.named_in(role, table.headers) for role in header.kind[:2]):
        return "long" if header.kind == LONG else "edges"
    if header.kind == LONG and plain_name(table.headers[header.columns["client"]]) != "origin":
        return "long"
    return None


def _sole_numbers(
    table: Table, ends: tuple[int, int], pattern: Pattern, context: Context
) -> int | None:
    """The lengths under an unknown header. Counting hops beside numbers would be a guess."""
    skipped = {*ends, *context.listed_in("ignore", table.headers)}
    numeric = [
        i
        for i, text in enumerate(table.headers)
        if i not in skipped
        and not (i == 0 and is_unnamed(text))
        and any(cell[:1].isdigit() or (cell and looks_numeric(cell)) for cell in table.texts(i))
    ]
    if {"weight", "distance"} & context.named.keys():
        context.check_all_used()
    if len(numeric) == 1 and context.kind == "long":
        return numeric[0]
    if numeric:
        raise unknown_lengths(table, pattern, [table.headers[i] for i in numeric])
    if context.kind == "long":
        raise InputError(f"{table.header_place}: a long table needs a column of distances")
    return None


def _graph(
    table: Table,
    columns: tuple[int, int, int | None],
    nodes: list[str],
    ends: tuple[Ints, Ints],
    context: Context,
) -> Draft:
    name, weight = table.origin.name, columns[2]
    note_lookalikes(name, nodes, context)
    others = [i for i in range(len(table.headers)) if i not in columns]
    if any(looks_like_demand(table.headers[i]) for i in others) and "demand" not in context.named:
        context.notice(
            f"{name}: demand on an edge is not used, and each node counts as one client; "
            "give the nodes' demand with --clients FILE --demand HEADER"
        )
    if one_way := [table.headers[i] for i in others if _marks_one_way(table, i, weight)]:
        context.notice(f"{name}: {listing(one_way)} is not used, and {_BOTH_WAYS}")
    if weight is None:
        context.notice(f"{name}: there is no column of lengths, so every edge counts as 1")
        return graph_draft(nodes, (*ends, np.ones(len(table))), measure="hops")
    numerals = table.numerals([weight], context)
    lengths = table.reals(weight, lambda texts, place: numerals.reals(texts, LENGTH, place))
    if not one_way and _differs_by_direction(*ends, lengths, len(nodes)):
        context.notice(f"{name}: some lengths differ by direction, but {_BOTH_WAYS}")
    if context.kind is None and _is_two_sided(*ends):
        context.notice(
            f"{name} was read as a graph whose nodes are all clients; for distances from clients "
            "to sites, give --kind long"
        )
    note_stand_in(name, lengths, "remove those rows", context)
    measure = table.headers[weight]
    return graph_draft(nodes, (*ends, lengths), measure=measure, unit=unit_in(measure))


def _marks_one_way(table: Table, column: int, weight: int | None) -> bool:
    name = plain_name(table.headers[column])
    if name.startswith(("reverse", "rcost", "backward")) and name != "reversed":
        return weight is None or table.joined(column) != table.joined(weight)
    if name in ("bidirectional", "twoway", "bothways"):
        return any(mark_in(text) is not True for text in set(table.texts(column)))
    if name.removeprefix("is") in ("oneway", "directed", "direction", "dir", "dirtravel"):
        texts = {text.casefold() for text in table.texts(column)} - {"b", "both"}
        return any(mark_in(text) is not False for text in texts)
    return False


def _long_table(table: Table, used: tuple[int, int, int], context: Context) -> Draft:
    client, site, distance = used
    table.require_full_rows()
    name, measure = table.origin.name, table.headers[distance]
    clients, (rows,) = _numbered(table, [client], limits.POINTS)
    sites, (columns,) = _numbered(table, [site], limits.POINTS)
    if same_points := (order := column_order(sites, clients)) is not None:
        sites, columns = clients, order[columns]
    note_lookalikes(name, clients, context)
    note_lookalikes(name, sites, context)
    _note_direction(table, used, len(sites) / len(clients), context)
    numerals = table.numerals([distance], context)
    lengths = table.reals(distance, numerals.lengths_with_gaps)
    by_role = value_columns(table, context)
    values = {
        role: _per_place(table, given, "client", clients, rows)
        if role == "demand"
        else _per_place(table, given, "site", sites, columns)
        for role, given in values_in(table, by_role, [distance], context).items()
    }
    note_unused(table, [*used, *by_role.values()], None, "client id", context)

    kept = _once_each(table, rows * len(sites) + columns, lengths)
    rows, columns, lengths = rows[kept], columns[kept], lengths[kept]
    if context.zero_diagonal:
        own_rows, own_columns = diagonal(name, clients, sites, context)
        kept = np.flatnonzero(
            ~np.isin(rows * len(sites) + columns, own_rows * len(sites) + own_columns)
        )
        rows, columns = np.append(rows[kept], own_rows), np.append(columns[kept], own_columns)
        lengths = np.append(lengths[kept], np.zeros(len(own_rows)))

    def distances(chosen: Ints | None) -> Space:
        hosts = np.arange(len(sites)) if chosen is None else chosen
        position = np.full(len(sites), -1)
        position[hosts] = np.arange(len(hosts))
        some = position[columns] >= 0
        listed = rows[some], position[columns[some]], lengths[some]
        shape = len(clients), len(hosts)
        space = listed_space(shape, *listed, same_points=same_points and chosen is None)
        space.unit = unit_in(measure)
        return space

    note_gaps(name, clients, sites, lengths, lambda: distances(None), context)
    sizes = f"{counted(len(clients), 'client')} and {counted(len(sites), 'site')}"
    return Draft(f"a long table ({measure}) of {sizes}", clients, sites, distances, values)


def _note_direction(
    table: Table, columns: tuple[int, int, int], sites_per_client: float, context: Context
) -> None:
    """Routers are often run from the few sites to the many clients."""
    start, end = (table.headers[i] for i in columns[:2])
    is_stated = context.named_in("client", [start]) or plain_name(start).startswith(("cli", "cus"))
    if sites_per_client > 2 and not is_stated and start and end:
        context.notice(
            f"{table.origin.name}: the few places in {shown(start)} were read as the clients; if "
            f"they are the sites, give {naming('client', end)} {naming('site', start)}"
        )


def _numbered(
    table: Table, columns: Sequence[int], most: limits.Limit
) -> tuple[list[str], list[Ints]]:
    """The ids in the order in which they first appear, and each column as positions among them."""
    positions: defaultdict[str, int] = defaultdict(count().__next__)
    found = []
    for pieces in zip(*map(table.id_pieces, columns), strict=True):
        in_rows = (name for row in zip(*pieces, strict=True) for name in row)
        found.append(np.fromiter(map(positions.__getitem__, in_rows), dtype=np.int64))
        most.check(len(positions), table.origin.name)
    ids, numbers = list(positions), np.concatenate(found)
    if not all(map(str.isascii, ids)):  # é may be one character or two, and is the same text
        same: dict[str, int] = {}
        merged = np.array([same.setdefault(normalize("NFC", name), len(same)) for name in ids])
        ids, numbers = [ids[i] for i in np.unique(merged, return_index=True)[1]], merged[numbers]
    return ids, list(numbers.reshape(-1, len(columns)).T)


def _is_two_sided(tails: Ints, heads: Ints) -> bool:
    """Whether most pairs of two separate sets are joined, as in a long table."""
    starts, ends = np.bincount(tails, minlength=heads.max() + 1) > 0, np.bincount(heads) > 0
    sizes = int(starts.sum()), int(ends.sum())
    return min(sizes) > 1 and not starts[heads].any() and 2 * len(tails) > sizes[0] * sizes[1]


def _differs_by_direction(tails: Ints, heads: Ints, lengths: Floats, node_count: int) -> bool:
    keys = np.minimum(tails, heads) * node_count + np.maximum(tails, heads)
    order = np.argsort(keys)
    forward, lengths = (tails < heads)[order], lengths[order]
    turned = (np.diff(keys[order]) == 0) & (forward[1:] != forward[:-1])
    return bool((turned & (lengths[1:] != lengths[:-1])).any())


def _once_each(table: Table, pairs: Ints, lengths: Floats) -> Ints:
    """The first row of each pair that has a way. Rows for one pair must agree."""
    _, firsts, pair_of = np.unique(pairs, return_index=True, return_inverse=True)
    for row in np.flatnonzero(lengths != lengths[firsts[pair_of]])[:1]:
        raise InputError(
            f"{table.origin.at(table.lines[row])}: this client and site have another distance "
            f"on {table.line(firsts[pair_of[row]])}"
        )
    return firsts[np.isfinite(lengths[firsts])]


def _per_place(table: Table, given: Values, side: Side, ids: list[str], id_of: Ints) -> Values:
    """A place's value may stand on any of its rows, but must be the same on all that have it."""
    texts, rows = given.texts, np.unique(id_of, return_index=True)[1]
    for row, (place, text) in enumerate(zip(id_of.tolist(), texts, strict=True)):
        known = texts[rows[place]]
        if not known:
            rows[place] = row
        elif text and text != known and _whole(text) != _whole(known):
            raise InputError(
                f"{given.place(row)}: the {side} {shown(ids[place])} has {shown(text)} here, "
                f"but {shown(known)} on {table.line(rows[place])}"
            )
    return given.at(rows)


def _whole(text: str) -> str:
    return text.removesuffix(".0").removesuffix(",0").casefold()
