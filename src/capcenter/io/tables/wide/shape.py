"""What the first rows of a table, and the names of its columns, have in common."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from capcenter.io.drafting.context import folded
from capcenter.io.drafting.values import SITE_ROLES
from capcenter.io.drafting.warning_signs import is_existing_name
from capcenter.io.tables.table import TOTAL
from capcenter.io.text.numerals import looks_numeric

SUMMARY = re.compile(r"min|minimum|max|maximum|median|avg|nearest|closest|all", re.IGNORECASE)


def extent(cells: list[str]) -> int:
    return next((i + 1 for i in reversed(range(len(cells))) if cells[i]), 0)


def columns_of(rows: list[list[str]], width: int) -> list[list[str]]:
    """Without the rows of notes."""
    rows = [row for row in rows if len(row) - row.count("") > 1]
    return [[row[i].strip() if i < len(row) else "" for row in rows] for i in range(width)]


def is_square(cells: list[str], labels: int, below: list[list[str]]) -> bool:
    """Whether the first rows are named like columns."""
    names = set(map(folded, cells[labels + 1 :]))
    ids = [folded(row[labels]) for row in below if len(row) > labels + 1]
    ids = [name for name in ids if name in names or not _is_no_place(name)]
    return len(set(ids)) == len(ids) > 1 and "" not in ids and names.issuperset(ids)


def _is_no_place(name: str) -> bool:
    if name in SITE_ROLES or is_existing_name(name):
        return True
    return bool(TOTAL.fullmatch(name) or SUMMARY.fullmatch(name))


def stems_of(name: str) -> set[str]:
    """What "Clinic A" shares with "Clinic B", s1 with s2, and "North Gym" with "South Gym"."""
    words = re.split(r"[ _-]+", name.strip().casefold())
    stems = {f"{words[0]} …", f"… {words[-1]}"} if len(words) > 1 else set()
    return stems | ({re.sub(r"\d[\d.]*", "0", name.strip())} if re.search(r"\d", name) else set())


def in_series(names: Sequence[str]) -> list[bool]:
    """For each name, whether it is made like most of the others."""
    stems = list(map(stems_of, names))
    counts = Counter(stem for own in stems for stem in own)
    least = max(2, len(names) / 2)
    return [any(counts[stem] >= least for stem in own) for own in stems]


def is_whole(text: str) -> bool:
    return text.isascii() and text.removesuffix(".0").isdigit() and len(text) < 30


def are_rising(texts: Sequence[str]) -> bool:
    """Whole numbers in rising order, as ids often are."""
    return all(map(is_whole, texts)) and all(float(a) < float(b) for a, b in pairwise(texts))


def are_counted(texts: Sequence[str]) -> bool:
    """0, 1, 2, … or 1, 2, 3, …"""
    first = int(texts[0] == "1") if texts else 0
    return list(texts) == [str(first + i) for i in range(len(texts))]


def are_values(cells: list[str]) -> bool:
    return all(map(looks_numeric, cells))
