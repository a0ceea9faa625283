"""The rows below a header, kept column by column in about the memory that the file takes."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice

import numpy as np

from capcenter.io.drafting.context import Context, counted
from capcenter.io.tables.grid import Grid, Origin, Row
from capcenter.io.text.ids import first_repeat
from capcenter.io.text.numerals import (
    JOIN,
    MERGED,
    UNCOMPUTED,
    Numerals,
    check_is_saved,
    looks_numeric,
)
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.numbers import Place, convert_each, shown
from capcenter.model.record import record

_BLOCK_CELLS = 4000  # a small block stays in the processor's cache
_FOOT_ROWS = 10
_AS_TEXT = re.compile(r'(?<![^\0])="([^"\0]*)"(?![^\0])')  # ="007" keeps its zeros in Excel
_COMMENT = re.compile(r"#(?!\d)")
_NOTE = re.compile(r"(sources?|notes?|quelle|fuente)\s*:|[*©]|#\s|\(\d+ rows", re.IGNORECASE)
TOTAL = re.compile(r"((grand )?totals?|sum|summe|gesamt|average|mean):?", re.IGNORECASE)


@record()
class Table:
    origin: Origin
    header_line: int
    headers: list[str]
    lines: Ints
    short_line: int | None  # the first line with fewer cells than the header
    _columns: list[list[str]]  # for each column, pieces of joined cells

    @classmethod
    def of(cls, origin: Origin, columns: Mapping[str, list[str]], length: int) -> "Table":
        """From cells by their headers, for a file that has no line of headers."""
        joined = [[JOIN.join(texts)] for texts in columns.values()]
        return cls(origin, 0, list(columns), np.arange(1, length + 1), None, joined)

    @property
    def header_place(self) -> str:
        return self.origin.at(self.header_line) if self.header_line else self.origin.name

    def __len__(self) -> int:
        return len(self.lines)

    def pieces(self, column: int) -> Iterator[tuple[list[str], Place]]:
        start = 0
        for piece in self._columns[column]:
            checkpoint()
            texts = piece.split(JOIN)
            yield texts, self.place(column, start)
            start += len(texts)

    def top(self, column: int) -> list[str]:
        """The first cells, 40 or more if there are so many."""
        return self._columns[column][0].split(JOIN)

    def joined(self, column: int) -> str:
        return JOIN.join(self._columns[column])

    def texts(self, column: int) -> list[str]:
        return self.joined(column).split(JOIN)

    def is_empty(self, column: int) -> bool:
        return not any(piece.strip(JOIN) for piece in self._columns[column])

    def place(self, column: int, start: int = 0) -> Place:
        header = self.headers[column]
        name = f"column {shown(header) if header else column + 1}"
        return lambda i: f"{self.origin.at(self.lines[start + i])}, {name}"

    def line(self, row: int) -> str:
        return self.origin.line(self.lines[row])

    def numerals(self, measures: Sequence[int], context: Context) -> Numerals:
        def pieces() -> Iterator[str]:
            return chain.from_iterable(self._columns[column] for column in measures)

        return Numerals(self.origin.name, pieces, self.origin.delimiter, context.notice)

    def reals(self, column: int, read: Callable[[list[str], Place], Floats]) -> Floats:
        return np.concatenate([read(texts, place) for texts, place in self.pieces(column)])

    def id_pieces(self, column: int) -> Iterator[list[str]]:
        for texts, place in self.pieces(column):
            if "" in texts:
                raise InputError(f"{place(texts.index(''))}: the id is empty")
            if not self.origin.delimiter and (UNCOMPUTED in texts or MERGED in texts):
                convert_each(texts, check_is_saved, place)
            yield texts if self.origin.delimiter else list(map(str.strip, texts))

    def distinct_ids(self, column: int) -> list[str]:
        ids = list(chain.from_iterable(self.id_pieces(column)))
        if repeat := first_repeat(ids):
            first, second = repeat
            raise InputError(
                f"{self.place(column)(second)}: the id {shown(ids[first])} is repeated "
                f"from {self.line(first)}"
            )
        return ids

    def require_full_rows(self) -> None:
        """Where an empty cell is a gap, a row that was cut short must not pass for gaps."""
        if self.short_line is not None:
            raise InputError(
                f"{self.origin.at(self.short_line)}: the row has fewer cells than the header; "
                "mark a gap with an empty cell or NA"
            )


def read_table(
    grid: Grid, header: Row, needed: Sequence[int] | None, most: limits.Limit, context: Context
) -> Table:
    """The rows after the header's line, less any notes and totals at the end.

    `needed` are the columns that a row of data fills. With `None`, every row is data.
    """
    origin, (header_line, headers) = grid.origin, header
    headers = [_AS_TEXT.sub(r"\1", text.strip()) for text in headers]
    named_width = max((i + 1 for i, text in enumerate(headers) if text), default=len(headers))
    rows = chain((row for row in grid.head if row[0] > header_line), grid.rest)
    columns: list[list[str]] = [[] for _ in headers]
    lines: list[Ints] = []
    count, short_line = 0, None
    for block in _blocks(rows, max(50, _BLOCK_CELLS // len(headers)), needed, origin, context):
        if any(len(cells) != len(headers) for _, cells in block):
            block = [row for row in block if len(row[1]) > 1 or not _COMMENT.match(row[1][0])]
            short = (line for line, cells in block if len(cells) < named_width)
            short_line = short_line or (next(short, None) if origin.delimiter else None)
            block = [_fitted(row, len(headers), named_width, origin) for row in block]
        if not block:
            continue
        count += len(block)
        most.check(count, origin.name)
        limits.CELLS.check(count * len(headers), origin.name)
        numbers, cell_rows = zip(*block, strict=True)
        lines.append(np.array(numbers))
        for column, cells in zip(columns, zip(*cell_rows, strict=True), strict=True):
            piece = JOIN.join(map(str.strip, cells) if origin.delimiter else cells)
            column.append(_AS_TEXT.sub(r"\1", piece) if '="' in piece else piece)
    if not count:
        raise InputError(f"{origin.at(header_line)}: there are no rows below this header")
    table = Table(origin, header_line, headers, np.concatenate(lines), short_line, columns)
    for stray in range(named_width, len(headers)):
        if origin.delimiter and not table.is_empty(stray):
            _refuse_stray_numbers(table, stray)
    return table


def _blocks(
    rows: Iterator[Row], size: int, needed: Sequence[int] | None, origin: Origin, context: Context
) -> Iterator[list[Row]]:
    block = list(islice(rows, size))
    while more := list(islice(rows, size)):
        checkpoint()
        yield block[:-_FOOT_ROWS]
        block = block[-_FOOT_ROWS:] + more
    end = len(block) if needed is None else _start_of_notes(block, needed)
    if end < len(block):
        line, cells = block[end]
        context.notice(
            f"{origin.at(line)}: {counted(len(block) - end, 'row')} of notes or totals left out, "
            f"from {shown(next(filter(str.strip, cells)))} on"
        )
    yield block[:end]


def _start_of_notes(block: list[Row], needed: Sequence[int]) -> int:
    """Notes and totals close many tables. A lone id whose values are missing is not one."""
    start = len(block)
    for i in reversed(range(max(1, len(block) - _FOOT_ROWS), len(block))):
        line, cells = block[i]
        filled = [text.strip() for text in cells if text.strip()]
        values = [cells[j].strip() for j in needed if j < len(cells) and cells[j].strip()]
        is_prose = not any(map(looks_numeric, filled))
        is_marked = _NOTE.match(filled[0]) and is_prose
        is_total = TOTAL.fullmatch(filled[0]) and all(map(looks_numeric, filled[1:]))
        if len(values) == len(needed) and not (
            is_total or (is_marked and len(filled[0].split()) > 1)
        ):
            break
        stands_apart = line > block[i - 1][0] + 1 and len(filled[0].split()) > 2
        if is_marked or is_total or (stands_apart and is_prose):
            start = i
        elif not is_prose:
            break
    return start


def _fitted(row: Row, width: int, named_width: int, origin: Origin) -> Row:
    line, cells = row
    if len(cells) > width and origin.delimiter and "".join(cells[named_width:]).strip():
        raise _too_long(origin.at(line), len(cells), named_width, origin.delimiter)
    return line, (cells + [""] * (width - len(cells)))[:width]


def _refuse_stray_numbers(table: Table, column: int) -> None:
    """A remark beside a table does no harm, but a number there may have been pushed along."""
    for row, text in enumerate(table.texts(column) if table.origin.delimiter == "," else ()):
        if text.isdigit():
            width = max(i + 1 for i, header in enumerate(table.headers) if header)
            raise _too_long(table.origin.at(table.lines[row]), column + 1, width, ",")


def _too_long(place: str, cells: int, headers: int, delimiter: str) -> InputError:
    return InputError(
        f"{place}: the row has {cells} cells, but the header has {headers}; "
        f"is a header missing, or does a name or a number hold {delimiter!r} without quotes?"
    )
