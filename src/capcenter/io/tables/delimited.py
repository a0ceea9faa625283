"""Text split by commas, semicolons, tabs, bars or spaces."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterator
from io import BytesIO, TextIOWrapper
from itertools import islice

from capcenter.io.tables.grid import HEAD_ROWS, INVISIBLE, Grid, Origin, Row
from capcenter.io.text.numerals import looks_numeric
from capcenter.model import limits
from capcenter.model.building.roles import KNOWN_NAMES, plain_name
from capcenter.model.errors import InputError

_DELIMITERS = "\t;,|"  # of two that fit equally well, the earlier wins
_DECLARED = re.compile(r'"?sep=([^\n"])"?[\t;,]*(?=\n)', re.IGNORECASE)
_FILLED = re.compile(r'[^\s;,|"]')
_SAMPLE = 2**18


def split_text(name: str, text: str, notice: Callable[[str], None]) -> Grid:
    limits.LINES.check(text.count("\n"), name)
    if not text.isascii():
        text = re.sub(f"[{''.join(map(chr, INVISIBLE))}]", "", text)
    # A cell may hold a long outline of a district. The module's limit is global, so only raise it.
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _sniff(text)
    if delimiter == " ":
        text = re.sub(r"(?m)^# ", "", text.replace("\t", " "))
        text = "\n".join(map(str.strip, text.split("\n")))
    else:
        limits.CELLS.check(text.count(delimiter), name)
    if '" ' in text and delimiter != " ":
        padded = rf'(?<![^{re.escape(delimiter)}\n ])("(?:[^"]++|"")*+") *'
        text = re.sub(padded, r"\1", text)
    origin = Origin(name, delimiter)
    return Grid.of(origin, _rows(origin, text, delimiter, notice))


def _rows(
    origin: Origin, text: str, delimiter: str, notice: Callable[[str], None]
) -> Iterator[Row]:
    lines = TextIOWrapper(BytesIO(text.encode(errors="replace")), "utf-8", newline="\n")
    del text
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    last, warned = 0, False
    try:
        for cells in reader:
            first, last = last + 1, reader.line_num
            if last > first and not warned and _may_hide_rows(cells, delimiter):
                warned = True
                notice(
                    f"{origin.at(first)}: a quoted cell runs on to line {last}; "
                    "if these lines are separate rows, a quotation mark is astray"
                )
            if cells and (cells[0].strip() or "".join(cells).strip()):
                yield first, cells
    except csv.Error as error:
        raise InputError(
            f"{origin.at(last + 1)}: a quotation mark is not closed where its cell ends ({error})"
        ) from None


def _may_hide_rows(cells: list[str], delimiter: str) -> bool:
    inner = (line for cell in cells for line in cell.split("\n")[1:])
    return any(line.count(delimiter) >= max(1, len(cells) - 1) for line in inner)


def _sniff(text: str) -> str:
    """The delimiter that gives a header, and then the most rows of one width."""
    sample = text.lstrip("\n")[:_SAMPLE]
    lines = list(islice(filter(_FILLED.search, sample.split("\n")), HEAD_ROWS + 20))
    fits = {mark: _fit(_split(lines, mark)) for mark in _DELIMITERS if mark in sample}
    best = max(fits, key=fits.__getitem__, default=",")
    has_header, agreeing = fits.get(best, (False, 0))
    if not has_header and 2 * agreeing <= len(lines) and _is_spaced(lines):
        return " "
    return best


def _split(lines: list[str], delimiter: str) -> list[list[str]]:
    rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    return [list(map(str.strip, row)) for row in rows]


def _fit(rows: list[list[str]]) -> tuple[bool, int]:
    widths = Counter(len(row) for row in rows if len(row) - row.count("") > 1)
    return any(map(_has_known_names, rows)), max(widths.values(), default=0)


def _has_known_names(row: list[str]) -> bool:
    words = (cell for cell in row[:200] if not cell[:1].isdigit())
    return sum(plain_name(cell) in KNOWN_NAMES for cell in words) >= 2


def _is_spaced(lines: list[str]) -> bool:
    """A single column of names has spaces too, so ask for a header or for numbers."""
    rows = [line.removeprefix("# ").split() for line in lines]
    headers = (row for row in rows if plain_name("".join(row)) not in KNOWN_NAMES)
    return bool(rows) and (
        sum(map(looks_numeric, rows[-1])) >= 2 or any(map(_has_known_names, headers))
    )
