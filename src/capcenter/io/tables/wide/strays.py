"""The columns and rows of a matrix that are no sites and no clients.

One that is plainly something else is left out, with a notice. One in doubt is refused.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

import numpy as np

from capcenter.io.drafting.context import Context, folded, listing
from capcenter.io.drafting.exports import (
    export_matches,
    is_demand_name,
    is_id_name,
    name_words,
    word_set,
)
from capcenter.io.drafting.values import mark_in
from capcenter.io.drafting.warning_signs import is_existing_name, note_demand_aside, note_existing
from capcenter.io.tables.table import TOTAL, Table
from capcenter.io.tables.wide.other_kinds import axis_pair
from capcenter.io.tables.wide.shape import SUMMARY, are_counted, are_rising, in_series, is_whole
from capcenter.io.text.numerals import MERGED, Numerals, looks_numeric
from capcenter.model.arrays import Floats
from capcenter.model.building.roles import looks_like_demand, plain_name
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

_REMARKS = ("note", "notes", "remark", "remarks", "comment", "comments")
_ANGLES = ("lat", "latitude", "lon", "long", "lng", "longitude")
_SUMMARIES = word_set(
    "min minimum max maximum mean avg average median sum total nearest closest farthest best "
    "worst shortest longest rowmin rowmax rowmean rowmeans rowsum rowsums"
)
_ATTRIBUTES = _SUMMARIES | word_set(
    "area income density elevation altitude height age price rent rate score rank year share "
    "pct percent std sd range size value cost cluster group class category type priority jobs "
    "beds employment sales revenue perimeter region state county distance dist time minutes"
)
_FILLERS = word_set("km m sq sqkm mi of per to row site shape travel fixed household hh")
_OTHER_KINDS = "; if this is no matrix, give --kind points, --kind long or --kind edges"
_SAMPLE = 200


@dataclass(frozen=True)
class Matrix:
    """The candidates for clients and sites, by their positions in the table."""

    table: Table
    clients: Mapping[int, str]
    sites: Mapping[int, str]

    def cells(self, column: int) -> list[str]:
        top = self.table.top(column)[:_SAMPLE]
        return [text for row, text in enumerate(top) if row in self.clients]

    def numbers(self, column: int) -> Floats:
        return self.parsed(self.cells(column))

    def parsed(self, texts: list[str]) -> Floats:
        """All NaN if one is no length. That is reported if the cells are read in earnest."""
        try:
            return self._numerals.lengths_with_gaps(texts, str)
        except InputError:
            return np.full(len(texts), np.nan)

    @cached_property
    def _numerals(self) -> Numerals:
        return self.table.numerals(list(self.sites), Context({}))


def site_columns(matrix: Matrix, context: Context) -> list[int]:
    table, names = matrix.table, matrix.sites
    kept = context.listed_in("keep", table.headers)
    places = set(map(folded, matrix.clients.values()))
    suspects = [i for i, name in names.items() if i not in kept and folded(name) not in places]
    pair = axis_pair(table.headers) or ()
    left_out = {i for i in suspects if _is_plainly_other(matrix, i, i == max(names), context, pair)}
    named = {i for i in suspects if i not in left_out and _names_attribute(names[i])}
    plain = [i for i in names if i not in left_out and i not in named]
    if len(named) + len(plain) < 2:
        named, plain = set(), [*named, *plain]  # a lone site may be called "distance"
    doubts = {}
    for i in sorted(named):
        others = np.array([matrix.numbers(j) for j in plain])
        if _is_summary_name(names[i]) and _summarises(matrix.numbers(i), others):
            left_out.add(i)
            context.notice(f"{table.header_place}: {_aside('column', names[i], 'a summary')}")
        else:
            doubts[i] = "by its name"
    series = dict(zip(plain, in_series([names[i] for i in plain]), strict=True))
    loners = [i for i in suspects if i in series and not series[i]]
    if len(plain) > 1:
        doubts |= _odd_columns(matrix, plain, loners, places, series)
    if doubts and "site" not in context.side_files:  # which then picks the sites
        doubted = {names[i]: doubts[i] for i in doubts}
        raise _in_doubt(table.header_place, "column", "site", doubted, context)
    if len(loners) == 1 < len(plain) - 2 and loners[0] in (plain[0], plain[-1]):
        _note_loner(matrix, loners[0], context)
    return [i for i in names if i not in left_out]


def _note_loner(matrix: Matrix, column: int, context: Context) -> None:
    """Such as "Depot" or "Visits" beside S1, S2 and S3: only its author can tell."""
    name = matrix.sites[column]
    if all(map(is_whole, matrix.cells(column))):
        context.notice(
            f"{matrix.table.header_place}: {shown(name)} is named unlike the other sites; if it "
            f"is none, give {context.adding('ignore', [name])}"
        )


def _is_plainly_other(
    matrix: Matrix, column: int, is_last: bool, context: Context, axes: tuple[int, ...]
) -> bool:
    """If so, a notice says what it is."""
    table, name = matrix.table, matrix.sites[column]
    if not name or name[0].isdigit():
        return False
    cells = matrix.cells(column)
    if is_demand_name(name):
        note_demand_aside(table.header_place, name, context)
        return True
    if is_existing_name(name) and None not in map(mark_in, cells):
        context.notice(f"{table.header_place}: {_aside('column', name, 'marks')}")
        note_existing(table.header_place, [(name, lambda: cells)], context)
        return True
    is_total = TOTAL.fullmatch(name) and (is_last or _only_remarks_follow(matrix, column))
    if plain_name(name) in _REMARKS or (any(cells) and all(map(_is_text, filter(None, cells)))):
        what = "text"
    elif is_total:
        what = "a summary"
    elif is_id_name(name) and _could_be_ids(matrix, column, cells):
        what = "ids"
    elif plain_name(name) in _ANGLES or (column in axes and _is_axis_name(name)):
        what = "coordinates"
    else:
        return False
    context.notice(f"{table.header_place}: {_aside('column', name, what)}")
    return True


def _could_be_ids(matrix: Matrix, column: int, cells: list[str]) -> bool:
    """Among the others, "Ward" may well be a site."""
    is_placed = column == min(matrix.sites) or not matrix.sites[column].istitle()
    return is_placed and len(set(cells)) == len(cells) and all(map(is_whole, cells))


def _only_remarks_follow(matrix: Matrix, column: int) -> bool:
    later = (name for i, name in matrix.sites.items() if i > column)
    return all(TOTAL.fullmatch(name) or plain_name(name) in _REMARKS for name in later)


def _is_text(cell: str) -> bool:
    """Not a number, a gap, or a failed attempt at either."""
    is_failure = cell == MERGED or cell.casefold() in ("nan", "error") or cell.startswith("Err:")
    return cell[0].isalpha() and not (looks_numeric(cell) or is_failure)


def _is_axis_name(name: str) -> bool:
    return bool(re.search(r"(?i)coord|centroid|utm|point|ing$", name)) or name in ("x", "y")


def _names_attribute(name: str) -> bool:
    words = set(name_words(name))
    is_attribute = bool(words & _ATTRIBUTES) and words <= _ATTRIBUTES | _FILLERS
    is_measure = bool(words and export_matches("distance", [name]))
    is_demand = looks_like_demand(name) and not (name.istitle() and " " in name)
    return is_attribute or is_measure or is_demand or is_id_name(name)


def _is_summary_name(name: str) -> bool:
    return not _SUMMARIES.isdisjoint(name_words(name))


def _summarises(values: Floats, others: Floats, *, slack: float = 0.51) -> bool:
    """Whether each value is the least, most, mean, median or sum of the others beside it."""
    if not others.size or np.isnan(others).any() or np.isnan(values).any():
        return False
    filled = np.isfinite(others).any(axis=0) & np.isfinite(values)
    if not filled.any():
        return False
    known, values = np.where(np.isinf(others), np.nan, others)[:, filled], values[filled]
    step = next((10.0**-d for d in range(7) if (values.round(d) == values).all()), 1e-6)
    summaries: list[tuple[Callable[..., Floats], float]] = [
        (np.nanmin, 0),
        (np.nanmax, 0),
        *((rounded, slack * step) for rounded in (np.nanmean, _median, np.nansum)),
    ]
    return any(np.allclose(f(known, axis=0), values, 1e-9, most) for f, most in summaries)


def _median(values: Floats, axis: int) -> Floats:
    """Without the NaNs. NumPy's own loads its masked arrays, which is slow."""
    ordered, counts = np.sort(values, axis), (~np.isnan(values)).sum(axis, keepdims=True)
    low, high = (np.take_along_axis(ordered, i, axis) for i in ((counts - 1) // 2, counts // 2))
    return np.asarray((low + high).squeeze(axis) / 2)


def _odd_columns(
    matrix: Matrix, plain: list[int], loners: list[int], places: set[str], series: dict[int, bool]
) -> dict[int, str]:
    """Columns at either end that have names of their own and differ from the rest, and how."""
    names = matrix.sites
    at_ends = [i for i in loners if i in plain[:3] or i in plain[-3:]]
    square = [i for i in plain if folded(names[i]) in places]
    if loners and len(square) == len(places) > 2 and len(plain) - len(square) <= 3:
        return dict.fromkeys(loners, "as it alone has no row")
    last = plain[-1]
    may_sum_up = last not in (*loners, *square) and names[last][-2:].isalpha()  # as dist_lo may
    if not (at_ends or may_sum_up):
        return {}
    values = np.array([matrix.numbers(i) for i in plain])
    doubts = {}
    if (
        may_sum_up
        and len(values) > 2
        and len(values[0]) > 4
        and _is_derived(values[-1], values[:-1])
    ):
        doubts[last] = "as it sums up each row"
    for column in at_ends:
        position = plain.index(column)
        others = [i for i in plain if i != column]
        own, rest = values[position], np.delete(values, position, axis=0)
        if np.isnan(values).any() or not np.isfinite(own).all():
            continue
        cells, rows = matrix.cells(column), len(own)
        are_whole = all(map(is_whole, cells))
        if rows > 3 and len(rest) > 1 and _is_derived(own, rest):
            doubts[column] = "as it sums up each row"
        elif position == 0 and _counts_rows(cells, rest):
            doubts[column] = "as its numbers rise like ids"
        elif rows > 2 and _is_out_of_scale(own, rest):
            doubts[column] = "by the size of its numbers"
        elif are_whole and rows > 3 and len(rest) > 1 and _mostly_have_decimals(rest):
            doubts[column] = "as only its numbers are whole"
        elif len(others) > 1 and _is_spelt_apart(names[column], others, names, series):
            doubts[column] = "as it is named unlike the others"
    return doubts


def _is_derived(own: Floats, rest: Floats) -> bool:
    """Two sites at one address have equal columns, and are both real."""
    return not (rest == own).all(axis=1).any() and _summarises(own, rest)


def _counts_rows(cells: list[str], rest: Floats) -> bool:
    """Places along one road have rising distances too, but to every site."""
    steps = np.diff(np.where(np.isinf(rest), 0, rest), axis=1)
    turns = (np.diff(np.sign(steps), axis=1) < 0).any()
    runs = [text for text, _ in groupby(cells)]  # a long table repeats each id
    is_long = len(cells) >= 2 * len(runs) > 4 and are_counted(runs)
    return len(cells) > 3 and (are_rising(cells) or is_long) and bool(turns)


def _is_out_of_scale(own: Floats, rest: Floats) -> bool:
    known = rest[np.isfinite(rest) & (rest > 0)]
    if not len(known) or own.min() == own.max() > 0:  # a stand-in for no way has its own notice
        return False
    typical = _median(known[:, None], 0)[0]
    is_large = own.min() > known.max() and _median(own[:, None], 0)[0] > 10 * typical
    return bool(is_large or (own.max() < known.min() and 20 * own.max() < typical))


def _mostly_have_decimals(values: Floats) -> bool:
    """Two columns or more. All distances come from one source, and are rounded alike."""
    shares = (np.where(np.isinf(values), 0, values) % 1 > 0).mean(axis=1)
    return bool((shares > 0.6).sum() > 1)


def _is_spelt_apart(
    name: str, others: list[int], names: Mapping[int, str], series: dict[int, bool]
) -> bool:
    """Such as "kids" beside "North" and "South", or "Kids" beside "s1" and "s2"."""
    if not name:
        return False
    if name[0].islower():
        capitals = sum(not names[i][:1].islower() for i in others)
        return 2 * capitals > len(others) or all(series[i] for i in others)
    return all(series[i] and not names[i][:1].isupper() for i in others)


def client_rows(matrix: Matrix, context: Context) -> list[int]:
    """`matrix.sites` are settled. Stray rows stand first or last."""
    table, ids = matrix.table, matrix.clients
    rows, places = list(ids), set(map(folded, matrix.sites.values()))
    ends = rows[:1] + rows[1:][-4:]
    labels = [ids[row] for row in ends]
    kept = {ends[i] for i in context.listed_in("keep", labels)}
    left_out = {ends[i] for i in context.listed_in("ignore", labels)}
    suspects = [
        row
        for row in ends
        if row not in kept | left_out and folded(ids[row]) not in places and _is_odd_row(ids[row])
    ]
    if not suspects:
        return [row for row in rows if row not in left_out]
    columns = [table.texts(column) for column in matrix.sites]
    others = [row for row in rows if row not in suspects and row not in left_out]
    values = np.array([matrix.parsed([texts[row] for row in others]) for texts in columns]).T
    for row in suspects:
        name, cells = ids[row], [texts[row] for texts in columns]
        place = table.origin.at(table.lines[row])
        if is_id_name(name) and not any(cells):  # a data frame's name for its index
            left_out.add(row)
        elif is_existing_name(name) and None not in map(mark_in, cells):
            left_out.add(row)
            context.notice(f"{place}: {_aside('row', name, 'marks')}")
            note_existing(place, [(name, cells.copy)], context)
        elif _is_summary_name(name) and _summarises(matrix.parsed(cells), values):
            left_out.add(row)
            context.notice(f"{place}: {_aside('row', name, 'a summary')}")
        elif not (is_id_name(name) or name in ("Max", "Min")):  # people have these names
            raise _in_doubt(place, "row", "client", {name: "by its name"}, context)
    return [row for row in rows if row not in left_out]


def _is_odd_row(name: str) -> bool:
    """Clients may well be called "patient_a", or "Village"."""
    is_attribute = _names_attribute(name) and not looks_like_demand(name)
    is_value = is_attribute or is_existing_name(name) or is_demand_name(name)
    return is_value or bool(SUMMARY.fullmatch(name)) or plain_name(name) in _ANGLES


def _aside(line: str, name: str, what: str) -> str:
    return f"the {line} {shown(name)} holds {what}, and was left out"


def _in_doubt(
    place: str, line: str, role: str, doubts: dict[str, str], context: Context
) -> InputError:
    names = list(doubts)
    return InputError(
        f"{place}: the {line} {shown(names[0])} may be no {role}, {doubts[names[0]]}"
        + (f"; so may {listing(names[1:])}" if names[1:] else "")
        + f". To leave it out, give {context.adding('ignore', names)}; to read "
        f"it as a {role}, {context.adding('keep', names)}"
        + ("" if context.kind or line == "row" else _OTHER_KINDS)
    )
