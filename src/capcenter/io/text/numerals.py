"""Numbers as people write them: decimal commas, thousands, gaps, and degrees with a hemisphere.

Only 1.234 and 1,234 can be read in two ways. The file's other numbers decide between them.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property, partial
from math import inf
from typing import TypeVar

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.model.deadline import checkpoint
from capcenter.model.numbers import COORDINATE, LENGTH, BadValue, Place, Quantity, convert_each

T = TypeVar("T")

# Cells are joined by NUL, which no decoded file holds. A cell that begins with a space is a
# number that a workbook stored as a number; all other cells are trimmed.
JOIN = "\0"
# These stand for cells of a workbook that would otherwise pass for gaps.
UNCOMPUTED = "(a formula with no saved value)"
MERGED = "(a merged cell)"
_REMEDIES = {
    UNCOMPUTED: "cannot be read; recalculate the workbook in a spreadsheet program and save it, "
    "or write values in place of the formulas",
    MERGED: "cannot be read; unmerge the cells, and give each its own value",
}
DASHES = ("-", "--", "–", "—")
_GAPS = ("", "NA", "N/A", "#N/A", "<NA>", "NULL", "None", "Inf", "Infinity", "unreachable", *DASHES)
_GAP_AS_NUMBER = {form: "inf" for gap in _GAPS for form in (gap, gap.lower(), gap.upper())}

_ASCII = str.maketrans("０１２３４５６７８９．，－＋−’\xa0\u202f\u2009", "0123456789.,-+-'   ")
_THREE_DIGITS = re.compile(r"[.,]\d{3}(?!\d)")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([., '])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_WHOLE = re.compile(r"(?:^|\0)[+-]?[1-9]\d*(?:\0|$)")
_STORED = re.compile(r"(?:^|\0) [^\0]*")
# Few files need these, and they are slow to compile.
_SURELY_DECIMAL = {
    mark: (
        rf"[{mark}](?:(?!\d{{3}}(?![\deE]))\d|(?<=\d{{4}}.)|(?<=(?<!\d)0.)|(?<!\d.)"
        rf"|(?<=\d[{other} ']\d{{3}}.))|[{other}]\d{{3}}[{other}]\d"
    )
    for mark, other in (".,", ",.")
}
_PART = r"(\d{1,3}(?:\.\d+)?) ?"
_ANGLE = rf"([NSEW+-]?) ?{_PART}(?:[°º] ?(?:{_PART}['′] ?(?:{_PART}(?:\"|″|”|'') ?)?)?)?([NSEW]?)"


@dataclass(frozen=True)
class Numerals:
    """Reads the numbers of one file."""

    name: str
    measures: Callable[[], Iterable[str]]  # all its coordinates or lengths, in joined pieces
    delimiter: str | None
    notice: Callable[[str], None]

    @classmethod
    def stored(cls, name: str) -> "Numerals":
        """For a file whose numbers were parsed already, and are spelt as Python spells them."""
        return cls(name, lambda: ["0.5"], ",", lambda _: None)

    def reals(self, texts: list[str], quantity: Quantity, place: Place) -> Floats:
        checkpoint()
        joined = JOIN.join(texts)
        if not _THREE_DIGITS.search(joined) or all(
            self._is_decimal(mark) for mark in ".," if mark in joined
        ):
            simple = joined.replace(",", ".").split(JOIN) if "," in joined else texts
            if (values := quantity.quickly_from_text(simple)) is not None:
                return values
        return np.array(convert_each(texts, lambda t: quantity.convert(self._plain(t)), place))

    def lengths_with_gaps(self, texts: list[str], place: Place) -> Floats:
        return self.reals(list(map(_GAP_AS_NUMBER.get, texts, texts)), LENGTH, place)

    def angles(self, hemispheres: str, texts: list[str], place: Place) -> Floats:
        """Degrees have no thousands, so either mark is a decimal one."""
        values = COORDINATE.quickly_from_text([text.replace(",", ".") for text in texts])
        if values is None:
            return np.array(convert_each(texts, partial(_angle, hemispheres), place))
        return values

    def counts(
        self, texts: list[str], convert: Callable[[object], T], place: Place, zero_means: str
    ) -> list[T]:
        """Capacities, copies or demand."""
        some_are_whole = any(map(str.isdigit, texts))
        distinct = list(dict.fromkeys(texts))
        values = convert_each(
            distinct,
            lambda text: convert(self._plain_count(text, some_are_whole, zero_means)),
            lambda i: place(texts.index(distinct[i])),
        )
        return list(map(dict(zip(distinct, values, strict=True)).__getitem__, texts))

    def _plain_count(self, text: str, some_are_whole: bool, zero_means: str) -> object:
        if not text:
            raise BadValue(f"is not a number; write 0 where {zero_means}")
        if text.casefold() == "unlimited":
            return inf
        if match := _TWO_WAYS.fullmatch(text):
            mark = match[1]
            if mark == "," and not self._sure_marks and self.delimiter != ";":
                return text.replace(",", "")
            if self._is_decimal(mark) and some_are_whole and text.endswith("000"):
                raise _two_ways(text, mark)
        return self._plain(text)

    def _plain(self, text: str) -> str:
        """A number as Python writes it. What is no number is left for the caller to refuse."""
        if text.startswith(" "):
            return text
        check_is_saved(text)
        text = text.translate(_ASCII).removeprefix("'")
        if match := _TWO_WAYS.fullmatch(text):
            is_decimal = self._is_decimal(match[1])
            if is_decimal is None:
                raise _two_ways(text, match[1])
            return text.replace(match[1], "." if is_decimal else "")
        if match := _GROUPED.fullmatch(text):
            return f"{match[1].replace(match[2], '')}.{match[3] or 0}"
        return text.replace(",", ".")

    def _is_decimal(self, mark: str) -> bool | None:
        """Whether the mark in 1.234 or 1,234 is a decimal one; None if nothing tells."""
        if self._sure_marks:
            return mark in self._sure_marks if len(self._sure_marks) == 1 else None
        if mark == "," and self.delimiter != ";":
            return None
        if mark == "." and self.delimiter not in (";", "\t"):
            return True
        # Beside whole numbers, as in 987 and 1.234, the mark may well set off thousands.
        against_custom = mark == "." and self.delimiter == ";"
        if against_custom and self._some_are_whole:
            return None
        if against_custom or self._some_are_whole:
            self.notice(f"{self.name}: the mark in numbers like 1{mark}234 was read as decimal")
        return True

    @cached_property
    def _sure_marks(self) -> set[str]:
        found: set[str] = set()
        for piece in self._written():
            if "," in piece or "." in piece:
                found |= {m for m in {".", ","} - found if re.search(_SURELY_DECIMAL[m], piece)}
        return found

    @cached_property
    def _some_are_whole(self) -> bool:
        return any(map(_WHOLE.search, self._written()))

    def _written(self) -> Iterable[str]:
        for piece in self.measures():
            checkpoint()
            typed = piece if self.delimiter else _STORED.sub("", piece)
            yield typed if typed.isascii() else typed.translate(_ASCII)


def check_is_saved(text: str) -> None:
    if text in _REMEDIES:
        raise BadValue(_REMEDIES[text])


def _two_ways(text: str, mark: str) -> BadValue:
    small, large = f"{float(text.replace(mark, '.')):g}", text.replace(mark, "")
    return BadValue(
        f"could be {small} or {large}; save the numbers without thousands separators, "
        "and with one kind of decimal mark and other than three decimals"
    )


def _angle(hemispheres: str, text: str) -> float:
    """Decimal degrees, or forms such as 50.94° N and 50°56'24"N."""
    check_is_saved(text)
    text = text.translate(_ASCII).replace(",", ".").removeprefix("'")
    match = re.fullmatch(_ANGLE, text.upper())
    if match is None:
        return COORDINATE.convert(text)
    side = match[1] + match[5]
    degrees, minutes, seconds = (float(part or 0) for part in match.group(2, 3, 4))
    if side not in ("", "+", "-", *hemispheres) or max(minutes, seconds) >= 60:
        raise BadValue(f"is not an angle in degrees {' or '.join(hemispheres)}")
    size = degrees + minutes / 60 + seconds / 3600
    return 0.0 - size if side in ("-", hemispheres[1]) else size


def looks_numeric(text: str) -> bool:
    """Whether a cell is more like a value than like a header."""
    if text in _GAP_AS_NUMBER or text == UNCOMPUTED:
        return True
    return bool(re.fullmatch(r" ?[+−-]?[.,]?\d[\d.,' eE+-]*", text))
