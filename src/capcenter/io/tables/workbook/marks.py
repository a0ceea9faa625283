"""What openpyxl's fast mode does not tell: merged cells, and formulas that were never computed."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import IO, NamedTuple
from xml.parsers import expat

from openpyxl.utils.cell import coordinate_to_tuple

from capcenter.model.deadline import checkpoint

_TRUE = ("1", "true")


class Area(NamedTuple):
    """Rows and columns count from 1, and the last ones belong to it."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of(cls, reference: str) -> "Area":
        corners = [coordinate_to_tuple(c) for c in reference.replace("$", "").strip().split(":")]
        rows, columns = zip(*corners, strict=True)
        return cls(min(rows), min(columns), max(rows), max(columns))


class Marks(NamedTuple):
    uncomputed: list[Area]
    merged: list[Area]


def asks_for_recalculation(workbook: IO[bytes]) -> bool:
    """So do programs that write formulas and cannot compute them. Spreadsheets do not."""
    settings: dict[str, str] = {}
    _parse(workbook, lambda tag, given: settings.update(given if tag == "calcPr" else {}))
    never_computes = settings.get("calcOnSave", "1").strip() not in _TRUE
    return settings.get("fullCalcOnLoad", "").strip() in _TRUE or never_computes


def find_marks(sheet: IO[bytes], *, zeros_are_stale: bool) -> Marks:
    """XlsxWriter saves 0 for every formula, and a spreadsheet may save that again unchanged."""
    walk = _Walk()
    _parse(sheet, walk.start, walk.end, walk.text)
    are_all_zero = len(walk.zeros) > 1 and not walk.has_computed
    stale = walk.zeros + walk.blanks if zeros_are_stale else walk.zeros if are_all_zero else []
    return Marks(walk.unsaved + stale, walk.merged)


@dataclass(slots=True)
class _Walk:
    """A pass over a sheet's XML, which sorts its formulas by their saved values."""

    unsaved: list[Area] = field(default_factory=list)
    zeros: list[Area] = field(default_factory=list)
    blanks: list[Area] = field(default_factory=list)  # the text ""
    has_computed: bool = False
    merged: list[Area] = field(default_factory=list)
    row: int = 0
    column: int = 0
    cell: dict[str, str] | None = None  # the attributes of the cell that is open
    formula: dict[str, str] | None = None
    value: str | None = None
    in_value: bool = False

    def start(self, tag: str, given: dict[str, str]) -> None:
        if tag == "c":
            self.cell, self.formula, self.value = given, None, None
            self.column = coordinate_to_tuple(given["r"])[1] if "r" in given else self.column + 1
        elif tag in ("v", "t"):
            self.value, self.in_value = self.value or "", self.cell is not None
        elif tag == "f":
            self.formula = given
        elif tag == "row":
            self.row, self.column = int(float(given.get("r", self.row + 1))), 0
        elif tag == "mergeCell":
            self.merged.append(Area.of(given["ref"]))

    def text(self, text: str) -> None:
        if self.in_value:
            self.value = f"{self.value}{text}"

    def end(self, tag: str) -> None:
        self.in_value = False
        if tag == "c":
            if self.cell is not None and self.formula is not None:
                self._sort(self.cell, self.formula)
            self.cell = None

    def _sort(self, cell: dict[str, str], formula: dict[str, str]) -> None:
        area = Area(self.row, self.column, self.row, self.column)
        if formula.get("t") in ("array", "dataTable") and "ref" in formula:
            area = Area.of(formula["ref"])  # one formula fills it all
        value = None if self.value is None else self.value.strip()
        if value == "" and cell.get("t") in ("str", "inlineStr"):
            self.blanks.append(area)
        elif not value:
            self.unsaved.append(area)
        elif cell.get("t") != "s" and not value.upper().partition("E")[0].strip("+-0."):
            self.zeros.append(area)
        else:
            self.has_computed = True


def _parse(
    file: IO[bytes],
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] = lambda _: None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Tags come without their prefixes."""
    parser = expat.ParserCreate()
    parser.StartElementHandler = lambda tag, given: start(tag.rpartition(":")[2], given)
    parser.EndElementHandler = lambda tag: end(tag.rpartition(":")[2])
    parser.CharacterDataHandler = text
    while piece := file.read(2**18):
        checkpoint()
        parser.Parse(piece)
    parser.Parse(b"", True)
