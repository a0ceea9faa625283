"""Rows of cells, from delimited text or from a sheet."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple, TypeAlias

from capcenter.model import limits
from capcenter.model.record import record

Row: TypeAlias = tuple[int, list[str]]  # a line's number, and its cells, not all of them blank

# The header must be among so many rows.
HEAD_ROWS = 100
# Marks that pasted text carries and nobody sees.
INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u202a\u202c\u2060"))


class Origin(NamedTuple):
    name: str
    delimiter: str | None  # None for a sheet, whose cells are trimmed already
    row: str = "row"  # what the rows are called if they are no lines

    def at(self, line: int) -> str:
        return f"{self.name}, {self.line(line)}"

    def line(self, line: int) -> str:
        return f"{'line' if self.delimiter else self.row} {line}"


@record()
class Grid:
    origin: Origin
    head: list[Row]  # trimmed
    rest: Iterator[Row]

    @classmethod
    def of(cls, origin: Origin, rows: Iterator[Row]) -> "Grid":
        head = []
        for row in islice(rows, HEAD_ROWS):
            limits.COLUMNS.check(len(row[1]), origin.at(row[0]))
            head.append(row)
        if origin.delimiter:
            head = [(line, list(map(str.strip, cells))) for line, cells in head]
        return cls(origin, head, rows)
