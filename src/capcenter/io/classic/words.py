"""Numbers separated by white space, as in TSPLIB and pmed files."""

import re
from collections.abc import Iterator

import numpy as np

from capcenter.io.drafting.context import Context
from capcenter.io.text.numerals import JOIN, Numerals
from capcenter.model import limits
from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.numbers import Place, Quantity, shown
from capcenter.model.record import record

_PIECE = 2**18
_SPACE, _LINE_END = re.compile(r"\s"), re.compile("\n")


@record()
class Words:
    name: str
    text: str
    first_line: int

    def place(self, index: int) -> str:
        """The place of a word, by its index."""
        for number, line in enumerate(self.text.split("\n"), self.first_line):
            index -= len(line.split())
            if index < 0:
                return f"{self.name}, line {number}"
        return self.name

    def reals(self, quantity: Quantity, context: Context) -> Floats:
        """All the words, wherever the lines break."""
        numerals = Numerals(self.name, self._joined, " ", context.notice)
        found, start = [np.empty(0)], 0
        for piece in self._pieces():
            if texts := piece.split():
                limits.CELLS.check(start + len(texts), self.name)
                found.append(numerals.reals(texts, quantity, self._from(start)))
                start += len(texts)
        return np.concatenate(found)

    def rows(self, width: int, expected: str, quantity: Quantity, context: Context) -> Floats:
        """Lines of so many numbers each."""
        number = self.first_line
        for piece in self._pieces(_LINE_END):
            widths = [len(line.split(None, width)) for line in piece.split("\n")]
            if set(widths) - {0, width}:
                i = next(i for i, found in enumerate(widths) if found not in (0, width))
                line = shown(piece.split("\n")[i].strip())
                raise InputError(f"{self.name}, line {number + i}: expected {expected}, not {line}")
            number += len(widths) - 1
        return self.reals(quantity, context).reshape(-1, width)

    def whole_numbers(self, rows: Floats, column: int, low: int, high: int) -> Ints:
        """A column of `rows` that numbers the nodes."""
        values = rows[:, column]
        for row in np.flatnonzero((values < low) | (values > high) | (values != values.round()))[
            :1
        ]:
            raise InputError(
                f"{self.place(int(row) * rows.shape[1])}: a node's number must be whole and "
                f"from {low} to {high:,}, not {values[row]:g}"
            )
        return values.astype(np.int64)

    def _from(self, start: int) -> Place:
        return lambda i: self.place(start + i)

    def _joined(self) -> Iterator[str]:
        return (JOIN.join(piece.split()) for piece in self._pieces())

    def _pieces(self, boundary: re.Pattern[str] = _SPACE) -> Iterator[str]:
        start = 0
        while start < len(self.text):
            checkpoint()
            match = boundary.search(self.text, start + _PIECE)
            end = len(self.text) if match is None else match.end()
            yield self.text[start:end]
            start = end
