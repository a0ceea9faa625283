"""Whether a table is a matrix of distances. Any table of numbers has that shape."""

import re

from capcenter.io.drafting.context import Context, listing, naming
from capcenter.io.drafting.exports import is_demand_name, is_id_name
from capcenter.io.drafting.values import SITE_ROLES
from capcenter.io.tables.grid import Grid
from capcenter.io.tables.header import SITE_WORDS
from capcenter.io.tables.point_table import is_unnamed
from capcenter.io.tables.wide.candidate import CLIENT_WORDS, Candidate
from capcenter.io.tables.wide.other_kinds import (
    axis_pair,
    could_be_pairs,
    could_be_points,
    lie_in_a_patch,
    pair_columns,
    refuse_letters,
)
from capcenter.io.tables.wide.shape import (
    are_counted,
    are_rising,
    are_values,
    columns_of,
    extent,
    in_series,
    is_square,
    is_whole,
    stems_of,
)
from capcenter.io.text.numerals import looks_numeric
from capcenter.model.building.roles import best_matches, looks_like_demand, plain_name, words_in
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown

_PLACE_WORDS = {"town", "village", "city", "place", "location", "node", "point", "area", "site"}
_AXIS_WORDS = {"x", "y", "coord", "coordinate", "pos", "dim", "col", "column", "v", "pc", "utm"}
_SHAPE = re.compile(r"(?i)(multi)?(point|polygon|linestring)\b")  # a geometry as text
_COLUMNS_SEEN = 50
_OTHER_ROLES = ("x", "y", "lat", "lon", "capacity", "copies", "source", "target", "distance")


def is_matrix(grid: Grid, candidate: Candidate, context: Context) -> bool:
    """Raises if it may as well be one as not."""
    line, cells, labels, below = candidate
    if is_square(cells, labels, below):
        return True
    if context.named.keys() - {"id", "demand", *SITE_ROLES} and not context.two_files:
        return False
    place, columns = grid.origin.at(line), columns_of(below, min(len(cells), _COLUMNS_SEEN))
    skipped = context.listed_in("ignore", cells) | set(context.named_in("demand", cells))
    positions = [i for i in range(labels + 1, len(cells)) if cells[i] and i not in skipped]
    names = [cells[i] for i in positions]
    _refuse_pairs(place, candidate, names, columns)
    if not _could_be_sites(candidate, names):
        return False
    seen = {cells[i]: columns[i] for i in positions if i < len(columns)}
    if any(_SHAPE.match(text) for texts in seen.values() for text in texts[:1]):
        return False
    numeric = {name: texts for name, texts in seen.items() if are_values(texts[:5])}
    _refuse_points(place, candidate, numeric, context)
    is_narrow = len(names) <= 3 and not all(name[0].isupper() for name in names)
    is_plain = not is_narrow or _has_gaps(list(numeric.values())) or context.two_files
    if not (_is_series(names, candidate) or (candidate.has_matrix_corner and is_plain)):
        context.notice(
            f"{place}: read as a table of distances, with the clients in rows and the sites "
            f"{listing(names, 3)} in columns"
        )
    return True


def _refuse_pairs(
    place: str, candidate: Candidate, names: list[str], columns: list[list[str]]
) -> None:
    _, cells, labels, _ = candidate
    refuse_letters(place, cells)
    if len(cells) == len(columns) and not are_values(names) and (ends := pair_columns(columns)):
        has_names = not are_values(columns[labels])
        if labels in ends or not (has_names or _is_series(names, candidate)):
            raise could_be_pairs(place, cells, columns, ends)


def _could_be_sites(candidate: Candidate, names: list[str]) -> bool:
    """Not if a name has another role, if the cells are mostly text, or if these are no names."""
    _, cells, labels, below = candidate
    if any(plain_name(text) in ("id", "name", "client", "site", "weight") for text in names):
        return False
    if any(best_matches(role, names) for role in _OTHER_ROLES):
        return False
    values = [text for row in below[:3] for text in row[labels + 1 : len(cells)][:_COLUMNS_SEEN]]
    if 2 * sum(map(looks_numeric, values)) <= len(values):
        return False
    if not are_values(names) or candidate.has_plain_corner:
        return True
    # Sites with numbers for ids, or a file without a header.
    is_like_next = set(words_in(candidate.corner)) & {*words_in("".join(below[0][labels:][:1]))}
    is_label = candidate.has_matrix_corner or is_id_name(candidate.corner)
    return is_label and not is_like_next


def _refuse_points(
    place: str, candidate: Candidate, columns: dict[str, list[str]], context: Context
) -> None:
    """`columns` are the first ones that hold numbers, by name."""
    names, says_so = list(columns), candidate.has_matrix_corner
    names_clients = says_so and not is_unnamed(candidate.corner)
    if pair := axis_pair(candidate.cells):
        axes = [candidate.cells[i] for i in pair]
        are_names = axes[0].istitle() and bool({"East", "Ost"}.intersection(axes[0].split()))
        if not (are_names and (names_clients or len(names) > 2)):
            raise could_be_points(place, [*dict.fromkeys([*axes, *names])], axes)
    demand = [name for name in names[:20] if looks_like_demand(name) or is_demand_name(name)]
    sites = [name for name in names if name not in demand]
    is_series = _is_series(sites, candidate)
    has_plain_demand = all(map(is_demand_name, demand))
    if demand and not (has_plain_demand and (names_clients or (is_series and says_so))):
        raise could_be_points(place, names, sites)
    if is_series or (says_so and _has_gaps(list(columns.values()))):
        return
    labels = [row[candidate.labels] for row in candidate.below if len(row) > candidate.labels + 1]
    is_frame = is_unnamed(candidate.corner) and are_counted(labels) and len(labels) > 2
    has_names = all(name[0].isupper() and (len(sites) != 2 or len(name) > 3) for name in sites)
    is_narrow = 0 < len(sites) <= 3 and not (context.two_files or _has_gaps([*columns.values()]))
    is_unsure = is_narrow and (not says_so or (is_frame and not has_names))
    if is_unsure or (len(sites) > 1 and lie_in_a_patch(columns[sites[0]], columns[sites[1]])):
        has_labels(place, candidate, context)  # if that is in doubt too, its advice settles both
        raise could_be_points(place, names, sites)


def _is_series(names: list[str], candidate: Candidate) -> bool:
    """Names like "Clinic A" and "Clinic B", or s1 and s2, but not coord_a and coord_b."""
    if len(names) <= 3:
        if any(_AXIS_WORDS.intersection(words_in(name)) for name in names):
            return False
        if are_values(names):  # a data frame numbers the columns of coordinates too
            return candidate.has_matrix_corner and names != ["0", "1"]
    return len(names) > 1 and 2 * sum(in_series(names)) > len(names)


def _has_gaps(columns: list[list[str]]) -> bool:
    """Beside a number. A row with none at all may be a point that was not found."""
    rows = ({text[-1:].isdigit() for text in row} for row in zip(*columns, strict=True))
    return any(len(kinds) > 1 for kinds in rows)


def has_labels(place: str, candidate: Candidate, context: Context) -> bool:
    """Whether the first column holds the clients' ids, or else the distances to a site."""
    _, cells, labels, below = candidate
    corner = candidate.corner
    if context.named_in("client", [corner]) or context.named_in("id", [corner]):
        return True
    if context.listed_in("keep", [corner]):
        return False
    texts = [row[labels].strip() for row in below if extent(row) > labels + 1]
    texts = [text for text in texts if not best_matches("capacity", [text])]
    if not are_values(texts) or is_unnamed(corner) or is_square(cells, labels, below):
        return True
    # R calls the column of row names X, beside X1 and X2.
    stems = stems_of(corner) if corner != "X" else set()
    are_distinct = all(map(is_whole, texts)) and len(set(texts)) == len(texts)
    siblings = sum(not stems.isdisjoint(stems_of(name)) for name in candidate.names)
    if siblings and siblings >= min(2, len(candidate.names)) and not is_id_name(corner):
        if not (are_counted(texts) and len(texts) > 3):
            return False
    elif _names_labels(candidate, are_distinct=are_distinct) or _are_ids(
        texts, are_distinct=are_distinct
    ):
        return True
    elif context.kind == "wide" and not are_distinct:
        return False
    raise InputError(
        f"{place}: the first column, {shown(corner)}, could hold the clients' ids or distances. "
        f"If it is a site, give {naming('keep', corner)}; if ids, {naming('client', corner)}; "
        "if the rows are points, --kind points"
    )


def _names_labels(candidate: Candidate, *, are_distinct: bool) -> bool:
    """A corner such as "minutes" may also head a column of minutes."""
    corner = candidate.corner
    if CLIENT_WORDS.intersection(words_in(corner)) or (
        candidate.has_matrix_corner and are_distinct
    ):
        return True
    return is_id_name(corner) or plain_name(corner) in _PLACE_WORDS


def _are_ids(texts: list[str], *, are_distinct: bool) -> bool:
    """Numbers that count the rows, or rise for long, or are written as codes are."""
    if are_rising(texts) and (len(texts) > 4 or are_counted(texts)):
        return True
    is_padded = any(len(text) > 1 and text[0] == "0" and text.isdigit() for text in texts)
    return are_distinct and (is_padded or all(len(text) > 8 for text in texts))


def check_rows_are_clients(place: str, candidate: Candidate) -> None:
    """A corner may name the rows, as a pivot table's does, or the columns."""
    _, cells, labels, below = candidate
    words = set(words_in(candidate.corner))
    names_sites = words & SITE_WORDS and not (words & CLIENT_WORDS or candidate.names_rows_below)
    if names_sites and not is_square(cells, labels, below):
        raise InputError(
            f"{place}: by {shown(candidate.corner)}, the rows may be the sites. If so, "
            "transpose the table; if the rows are the clients, give --kind wide"
        )
