"""Signs that a table of numbers holds points or pairs, and is no matrix."""

import re
from collections.abc import Sequence
from itertools import combinations, groupby

from capcenter.io.drafting.context import listing, naming
from capcenter.io.drafting.exports import export_matches
from capcenter.io.tables.wide.shape import is_whole
from capcenter.io.text.numerals import looks_numeric
from capcenter.model.building.roles import best_matches
from capcenter.model.errors import InputError

_WIDEST = 40  # tables of points and of pairs have few columns
# A part of the first axis's name, what the second has there, and what only a site would have.
_AXES = [
    (r"(?<![a-z])x(?![a-z])|^x|x$", "y", "[a-w]"),
    (r"(?<![a-z])e(?![a-z])", "n", "[a-dfgi-mo-y]"),
    ("east", "north", "west|south|central"),
    ("ost", "nord", "west|süd|mitte"),
    ("rechts", "hoch", "links"),
    ("^rw$", "hw", "$^"),
    ("abscissa", "ordinate", "$^"),
    ("longitude|long|lon|lng", "lat", "$^"),
    ("l(ä|ae)nge", "breite", "$^"),
]
_NUMBERED_AXIS = re.compile(r"(coord(inate)?|pos|dim|axis|pc|feature|umap|tsne)[ _.]?\d+")
_NUMBERED_COLUMN = re.compile(r"(x|v|col(umn)?)[ _.]?[0-3]")
_FOURTH_COLUMN = re.compile(r"(x|v|col(umn)?)[ _.]?([4-9]|\d\d+)")


def axis_pair(names: Sequence[str]) -> tuple[int, int] | None:
    """Two names such as centroid_x and centroid_y, or east and north."""
    lower = [name.casefold() for name in names] if len(names) <= _WIDEST else []
    for first, name in enumerate(lower):
        for pattern, second, of_sites in _AXES:
            for match in re.finditer(pattern, name):
                before, after = name[: match.start()], name[match.end() :]
                sibling = re.compile(f"{re.escape(before)}({of_sites}){re.escape(after)}")
                if before + second + after in lower and not any(map(sibling.fullmatch, lower)):
                    return first, lower.index(before + second + after)
    numbered = [i for i, name in enumerate(lower) if _NUMBERED_AXIS.fullmatch(name)]
    if not numbered and not any(_FOURTH_COLUMN.fullmatch(name) for name in lower):
        numbered = [i for i, name in enumerate(lower) if _NUMBERED_COLUMN.fullmatch(name)]
    return (numbered[0], numbered[1]) if len(numbered) > 1 else None


def lie_in_a_patch(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether two columns each vary little and do not overlap, as a district's coordinates do."""
    try:
        columns = [[abs(float(text.replace(",", "."))) for text in c] for c in (first, second)]
    except ValueError:
        return False
    if len(first) < 3:
        return False
    (low, high), (other_low, other_high) = sorted((min(c), max(c)) for c in columns)
    return high < other_low and high < 1.25 * low and other_high < 1.25 * other_low


def could_be_points(place: str, names: Sequence[str], axes: Sequence[str]) -> InputError:
    """The likelier advice comes first."""
    x, y = axes[:2] if len(axes) > 1 else ("HEADER", "HEADER")
    advice = [
        f"for points on a flat map, give {naming('x', x)} {naming('y', y)} (in degrees, lon= and "
        "lat=)",
        "for a table of distances with a column for each site, give --kind wide",
    ]
    if len(axes) == 2 and re.search("(?i)lat|breite", y):
        advice[0] = f"for points in degrees, give {naming('lon', x)} {naming('lat', y)}"
    if len(axes) != 2:
        advice.reverse()
    return InputError(
        f"{place}: {listing(names)} could be coordinates or sites; {'; '.join(advice)}"
    )


def refuse_letters(place: str, cells: Sequence[str]) -> None:
    """Such as u and v, beside no known name for a length."""
    starts, ends = (export_matches(role, cells) for role in ("source", "target"))
    if starts and ends and len(cells) <= 8:
        start, end = cells[starts[0]], cells[ends[0]]
        others = [name for name in cells[ends[0] + 1 :] if name and name != start]
        measure = others[0] if len(others) == 1 else "HEADER"
        weight = f" {naming('weight', measure)}" if others else ""
        raise InputError(
            f"{place}: {listing([start, end])} could mean several things. For a network, give "
            f"--kind edges{weight}; for trips from clients "
            "to sites, --kind long; for coordinates, --kind points; for two sites, --kind wide"
        )


def pair_columns(columns: Sequence[Sequence[str]]) -> tuple[int, int] | None:
    """Two columns whose values repeat, but that together tell the rows apart."""
    if not columns or len(columns) > _WIDEST or (rows := len(columns[0])) < 4:
        return None
    counts = [0 if "" in texts else len(set(texts)) for texts in columns[:8]]
    repeating = [i for i, count in enumerate(counts) if 2 <= count <= rows / 2]
    for a, b in combinations(repeating, 2):
        is_grouped = any(len(list(groupby(columns[i]))) == counts[i] for i in (a, b))
        has_names = not all(looks_numeric(columns[i][0]) for i in (a, b))
        pairs = counts[a] * counts[b]
        is_full = rows > 5 and (pairs == rows if not is_grouped else 3 * rows >= 2 * pairs)
        is_long = is_grouped and rows > 11 and 3 * max(counts[a], counts[b]) <= rows
        is_plausible = is_full or is_long or (has_names and 2 * rows > pairs)
        if is_plausible and len(set(zip(columns[a], columns[b], strict=True))) == rows:
            # A rank repeats more evenly than the ids that stand between it and the clients.
            ids = (i for i in range(a + 1, b) if all(map(is_whole, columns[i])))
            return a, next((i for i in ids if i == a + 1 and counts[i] < rows), b)
    return None


def could_be_pairs(
    place: str, names: Sequence[str], columns: Sequence[Sequence[str]], ends: tuple[int, int]
) -> InputError:
    start, end = (names[i] for i in ends)
    numeric = [
        name
        for i, name in enumerate(names)
        if i > ends[0] and i != ends[1] and looks_numeric(columns[i][0])
    ]
    known = best_matches("distance", numeric) or export_matches("distance", numeric)
    measures = [numeric[i] for i in known] or numeric
    measure = measures[0] if len(measures) == 1 else "HEADER"
    advice = f"{naming('client', start)} {naming('site', end)} {naming('distance', measure)}"
    shared = set(columns[ends[0]]) & set(columns[ends[1]])
    if len(shared) > 1 and all(a != b for a, b in zip(*(columns[i] for i in ends), strict=True)):
        advice += " --zero-diagonal"
    if not start or not end or start == end:
        advice = "--kind long"
    return InputError(
        f"{place}: {listing([start, end])} repeat like the two ends of trips. If each row is a "
        f"trip from a client to a site, give {advice}; if it is an edge of a network, "
        "--kind edges; if each column is a site, --kind wide"
    )
