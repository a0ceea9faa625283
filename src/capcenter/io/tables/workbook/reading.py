"""The sheets of an xlsx workbook."""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import islice
from typing import TYPE_CHECKING, cast

from capcenter.io.tables.grid import INVISIBLE, Grid, Origin, Row
from capcenter.io.tables.workbook.marks import Marks, asks_for_recalculation, find_marks
from capcenter.io.tables.workbook.repair import repaired
from capcenter.io.text.source import Source
from capcenter.model import limits
from capcenter.model.deadline import OutOfTime, checkpoint
from capcenter.model.errors import InputError

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

_SIGNS = {
    "entities": re.compile(rb"<!DOCTYPE"),
    "hidden rows": re.compile(rb"""hidden\s*=\s*["'](?:1|true)["'][^<>]*>(?![^<>]*</[^<>]*Name)"""),
    # A tag's name has one spelling, whatever its prefix and attributes.
    "formulas": re.compile(rb"f(?<=[<:]f)[\s/>]"),
    "merged cells": re.compile(rb"mergeCell"),
}


def sheets(source: Source, notice: Callable[[str], None]) -> dict[str, Grid]:
    """The visible sheets that are not empty, by title."""
    with _reading(source):
        signs = _scan(source)
        opened = _open(source, with_marks=bool(signs & {"formulas", "merged cells"}))
    if "hidden rows" in signs:
        notice(f"{source.name}: hidden and filtered rows and columns are read like all others")
    grids = {}
    for title, (sheet, marks) in opened.items():
        origin = Origin(f"{source.name}, sheet {title!r}" if len(opened) > 1 else source.name, None)
        rows = repaired(_rows(source, sheet), marks, origin, notice)
        grids[title] = Grid.of(origin, (row for row in rows if any(row[1])))
    filled = {title: grid for title, grid in grids.items() if grid.head}
    if not filled:
        raise InputError(f"{source.name}: the workbook is empty")
    return filled


@contextmanager
def _reading(source: Source) -> Iterator[None]:
    """openpyxl warns of every feature that it drops, and meets damage with any exception."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except (InputError, OutOfTime, MemoryError):
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {str(error)[:100]}"
        raise InputError(f"{source.name}: this workbook is damaged ({cause})") from None


def _scan(source: Source) -> set[str]:
    """Look through the XML before any parser does."""
    found: set[str] = set()
    with zipfile.ZipFile(BytesIO(source.data)) as archive:
        parts = archive.infolist()
        limits.UNPACKED_BYTES.check(sum(part.file_size for part in parts), source.name)
        names = archive.namelist()
        if "[Content_Types].xml" not in names or "xl/workbook.bin" in names:
            raise InputError(f"{source.name}: this archive is not xlsx; save it as xlsx or CSV")
        for part in parts:
            with archive.open(part) as file:
                text = b""
                while piece := file.read(2**20):
                    checkpoint()
                    text = text[-200:] + piece.replace(b"\0", b"")  # UTF-16 as well
                    found.update(sign for sign, mark in _SIGNS.items() if mark.search(text))
            if "entities" in found and not part.filename.endswith(".svg"):
                raise InputError(f"{source.name}: XML with a DOCTYPE or entities is not read")
            found.discard("entities")
    return found


def _open(source: Source, *, with_marks: bool) -> "dict[str, tuple[ReadOnlyWorksheet, Marks]]":
    from openpyxl.reader.excel import ExcelReader

    reader = ExcelReader(BytesIO(source.data), read_only=True, data_only=True, keep_links=False)
    reader.read()
    parts = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    with reader.archive.open(reader.parser.workbook_part_name) as file:
        is_stale = with_marks and asks_for_recalculation(file)

    def marks(title: str) -> Marks:
        with reader.archive.open(parts[title]) as file:
            return find_marks(file, zeros_are_stale=is_stale) if with_marks else Marks([], [])

    visible = [sheet for sheet in reader.wb.worksheets if sheet.sheet_state == "visible"]
    return {s.title: (cast("ReadOnlyWorksheet", s), marks(s.title)) for s in visible}


def _rows(source: Source, sheet: "ReadOnlyWorksheet") -> Iterator[Row]:
    """Blank rows too."""
    sheet.reset_dimensions()  # some programs state a wrong extent, which would cut rows off
    cells = cast("Iterator[tuple[ReadOnlyCell, ...]]", iter(sheet.rows))
    numbered, cell_count = enumerate(cells, 1), 0
    while True:
        with _reading(source):
            block = [(line, list(map(_text, row))) for line, row in islice(numbered, 100)]
        if not block:
            return
        checkpoint()
        cell_count += sum(len(texts) for _, texts in block)
        limits.CELLS.check(cell_count, source.name)
        limits.LINES.check(block[-1][0], source.name)
        yield from block


def _text(cell: "ReadOnlyCell") -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, str):
        return value.translate(INVISIBLE).replace("\0", "").strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and not (value.is_integer() and abs(value) < 1e16):
        return f" {value!r}"
    if isinstance(value, int | float):
        style = cell.number_format or ""  # 000 shows the number 7 as the id 007
        return str(int(value)).zfill(0 if style.strip("0") else len(style))
    return str(value).removesuffix(" 00:00:00")
