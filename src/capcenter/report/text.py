"""Ids, numbers and tables as people read them."""

import unicodedata
from collections.abc import Hashable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from fractions import Fraction
from math import ceil, inf

_JOINERS = "\u200c\u200d"  # invisible, but part of ordinary spelling in several scripts
_EXACT = Context(prec=400)


def printable(text: str) -> str:
    """Spell out the characters that would move the cursor, recolour or reorder text."""
    if text.isprintable():
        return text
    return "".join(c if _is_harmless(c) else ascii(c)[1:-1] for c in text)


def _is_harmless(character: str) -> bool:
    return (
        character.isprintable() or character in _JOINERS or unicodedata.category(character) == "Zs"
    )


def shortened(name: Hashable, most: int = 24) -> str:
    """An id as a label in a picture."""
    text = printable(str(name))
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-(most // 2 - 1) :]}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def amount(capacity: float) -> str:
    return "no limit" if capacity == inf else f"{capacity:,}"


def some(ids: Sequence[Hashable], shown: int = 4) -> str:
    """A few ids, and how many more there are."""
    names = [str(name) for name in ids[:shown]]
    if len(ids) > shown:
        names.append(f"{len(ids) - shown:,} more")
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def length(
    value: float, unit: str | None = None, *, places: int = 3, rounding: str = ROUND_HALF_EVEN
) -> str:
    """A distance to three decimals, or to four digits if it is below 1."""
    exact = Decimal(repr(float(value)))
    last_place = Decimal(1).scaleb(min(0, exact.adjusted()) - places)
    rounded = exact.quantize(last_place, rounding, _EXACT).normalize(_EXACT)
    digits = f"{rounded:f}" if -7 < exact.adjusted() < 16 else f"{exact:g}"
    return f"{digits} {unit}" if unit else digits


def verbatim(value: float, unit: str | None = None) -> str:
    """A distance that the user gave, with all its digits."""
    digits = repr(float(value)).removesuffix(".0")
    return f"{digits} {unit}" if unit else digits


def at_least(bound: float, unit: str | None = None, *, places: int = 3) -> str:
    """A lower bound, rounded so that it stays one."""
    return length(bound, unit, places=places, rounding=ROUND_FLOOR)


def at_most(bound: float, unit: str | None = None, *, places: int = 3) -> str:
    return length(bound, unit, places=places, rounding=ROUND_CEILING)


def places_to_tell_apart(first: float, second: float) -> int:
    """Three decimals, or more if these two different numbers would look the same."""
    alike = (length(first, places=n) == length(second, places=n) for n in range(3, 20))
    return next((n for n, same in enumerate(alike, 3) if not same), 3)


def excess(radius: float, bound: float) -> str:
    """How far a radius can be above the optimum, given a positive bound. Rounded up."""
    ratio = Fraction(radius) / Fraction(bound)
    if ratio >= 2:
        return f"at most {Decimal(ceil(ratio * 100)) / 100:f} times the optimum"
    return f"at most {Decimal(ceil((ratio - 1) * 1000)) / 10:f}% above the optimum"


def table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Indented lines with a name on the left and figures aligned on the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [min(40, max(map(_width, column))) for column in zip(*cells, strict=True)]
    lines = []
    for name, *figures in cells:
        padded = [name + " " * (widths[0] - _width(name))]
        padded += [figure.rjust(n) for figure, n in zip(figures, widths[1:], strict=True)]
        lines.append("  " + "  ".join(padded))
    return lines


def _width(text: str) -> int:
    """Terminal columns: two for a wide character, and none for a mark on another."""
    spacing = [c for c in text if unicodedata.category(c) not in ("Mn", "Me", "Cf")]
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in spacing)
