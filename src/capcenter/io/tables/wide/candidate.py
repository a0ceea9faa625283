"""The row that heads a matrix, and the rows that might."""

from dataclasses import dataclass
from typing import NamedTuple

from capcenter.io.drafting.exports import is_id_name
from capcenter.io.tables.grid import Row
from capcenter.io.tables.point_table import is_unnamed
from capcenter.io.tables.wide.shape import (
    extent,
)
from capcenter.model.building.roles import plain_name, words_in

CLIENT_WORDS = {"client", "clients", "customer", "customers", "origin", "origins", "from", "von"}
_MEASURE_WORDS = {"distance", "distances", "time", "times", "km", "min", "minutes", "miles"}


@dataclass(frozen=True, slots=True)
class WideHeader:
    row: Row  # made up, for the line above, if the file has none
    labels: int | None  # the column of the clients' ids
    is_made_up: bool = False


class Candidate(NamedTuple):
    """A row that spans the table."""

    line: int
    cells: list[str]
    labels: int
    below: list[list[str]]

    @property
    def corner(self) -> str:
        return self.cells[self.labels]

    @property
    def names(self) -> list[str]:
        is_last = 0 < self.labels == extent(self.cells) - 1
        return [t for t in (self.cells[:-1] if is_last else self.cells[self.labels + 1 :]) if t]

    @property
    def has_plain_corner(self) -> bool:
        return is_unnamed(self.corner) or plain_name(self.corner) in CLIENT_WORDS

    @property
    def names_rows_below(self) -> bool:
        """A data frame may put the name of its index on a row of its own."""
        first = self.below[0]
        return extent(first) == self.labels + 1 and is_id_name(first[self.labels])

    @property
    def has_matrix_corner(self) -> bool:
        if self.names_rows_below:
            return True
        words = set(words_in(self.corner))
        return is_unnamed(self.corner) or bool(words & (CLIENT_WORDS | _MEASURE_WORDS))
