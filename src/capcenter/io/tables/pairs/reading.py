"""Tables with a row for each pair: edge lists, and long tables of distances."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from unicodedata import normalize

import numpy as np

from capcenter.io.context import Context, Side, counted, listing
from capcenter.io.draft import Draft, graph_draft, note_lookalikes
from capcenter.io.tables.gaps import note_gaps
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import Header
from capcenter.io.tables.point_table import is_unnamed, value_columns, values_in
from capcenter.io.tables.table import Table, read_table
from capcenter.io.text.numerals import looks_numeric
from capcenter.io.values import Values
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.building.arguments import column_order
from capcenter.model.building.roles import looks_like_demand, plain_name, unit_in
from capcenter.model.distances.listed import listed_space
from capcenter.model.distances.space import Space
from capcenter.model.errors import InputError
from capcenter.model.numbers import LENGTH, shown


def read_edges(grid: Grid, header: Header, context: Context) -> Draft:
    ends = list(header.columns.values())
    table = read_table(grid, header.row, ends, limits.EDGES, context)
    name, weight = table.origin.name, context.find("weight", table.headers, table.header_place)
    nodes, (tails, heads) = _numbered(table, ends, limits.NODES)
    note_lookalikes(name, nodes, context)
    others = [i for i in range(len(table.headers)) if i not in (*ends, weight)]
    if any(looks_like_demand(table.headers[i]) for i in others) and "demand" not in context.named:
        context.notice(
            f"{name}: demand on an edge is not used, and each node counts as one client; "
            "give the nodes' demand with --clients FILE --demand HEADER"
        )
    if weight is None:
        _refuse_unknown_lengths(table, others, context)
        context.notice(f"{name}: there is no column of lengths, so every edge counts as 1")
        return graph_draft(nodes, (tails, heads, np.ones(len(table))), measure="hops")
    numerals = table.numerals([weight], context)
    lengths = table.reals(weight, lambda texts, place: numerals.reals(texts, LENGTH, place))
    has_directions = any(plain_name(text) in ("oneway", "directed") for text in table.headers)
    if has_directions or _differs_by_direction(tails, heads, lengths, len(nodes)):
        context.notice(
            f"{name}: every edge goes both ways, and of several between two nodes the shortest "
            "counts. One-way trips need GraphML, or the columns client, site and distance"
        )
    if _is_two_sided(tails, heads):
        source, target = (table.headers[end] for end in ends)
        context.notice(
            f"{name} was read as a graph whose nodes are all clients; for distances from clients "
            f"to sites, give --column client={source} --column site={target}"
        )
    measure = table.headers[weight]
    return graph_draft(nodes, (tails, heads, lengths), measure=measure, unit=unit_in(measure))


def read_long(grid: Grid, header: Header, context: Context) -> Draft:
    client, site, distance = header.columns.values()
    table = read_table(grid, header.row, [client, site], limits.LINES, context)
    table.require_full_rows()
    name, measure = table.origin.name, table.headers[distance]
    clients, (rows,) = _numbered(table, [client], limits.POINTS)
    sites, (columns,) = _numbered(table, [site], limits.POINTS)
    if same_points := (order := column_order(sites, clients)) is not None:
        sites, columns = clients, order[columns]
    note_lookalikes(name, clients, context)
    note_lookalikes(name, sites, context)
    numerals = table.numerals([distance], context)
    lengths = table.reals(distance, numerals.lengths_with_gaps)
    by_role = value_columns(table, context)
    values = {
        role: _per_place(table, given, "client", clients, rows)
        if role == "demand"
        else _per_place(table, given, "site", sites, columns)
        for role, given in values_in(table, by_role, [distance], context).items()
    }
    used = (client, site, distance, *by_role.values())
    context.note_demand(
        name, (t for i, t in enumerate(table.headers) if i not in used), "client id"
    )

    kept = _once_each(table, rows * len(sites) + columns, lengths)
    rows, columns, lengths = rows[kept], columns[kept], lengths[kept]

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

    note_gaps(name, clients, sites, len(lengths), lambda: distances(None), context)
    sizes = f"{counted(len(clients), 'client')} and {counted(len(sites), 'site')}"
    return Draft(f"a long table ({measure}) of {sizes}", clients, sites, distances, values)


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


def _refuse_unknown_lengths(table: Table, others: list[int], context: Context) -> None:
    """Counting hops beside a column of numbers would be a guess."""
    numeric = [
        table.headers[i] or f"column {i + 1}"
        for i in others
        if not (i == 0 and is_unnamed(table.headers[i]))
        and any(text[:1].isdigit() or (text and looks_numeric(text)) for text in table.texts(i))
    ]
    if numeric and "weight" not in context.named:
        raise InputError(
            f"{table.header_place}: no column is named weight or length; if the lengths are in "
            f"{listing(numeric)}, say so with --column weight=HEADER"
        )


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
