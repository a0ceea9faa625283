"""The sheets of an xlsx workbook."""

import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from itertools import islice, repeat
from typing import TYPE_CHECKING, TypeAlias, cast

from capcenter.io.tables.grid import INVISIBLE, UNCOMPUTED, Grid, Origin, Row
from capcenter.io.text.source import Source
from capcenter.model import limits
from capcenter.model.deadline import OutOfTime, checkpoint
from capcenter.model.errors import InputError

if TYPE_CHECKING:
    from openpyxl.cell.read_only import ReadOnlyCell
    from openpyxl.worksheet._read_only import ReadOnlyWorksheet

_Cells: TypeAlias = "tuple[ReadOnlyCell, ...]"

_SIGNS = {
    "entities": re.compile(rb"<!DOCTYPE"),
    "hidden rows": re.compile(rb' hidden="(?:1|true)"[^<>]*>(?![^<>]*</definedName)'),
    "formulas without values": re.compile(rb"f(?:>| [^<>]*/>|/>)\s*<(?:/c>|v ?/>|v></v>)"),
}


def sheets(source: Source, notice: Callable[[str], None]) -> dict[str, Grid]:
    """The visible sheets that are not empty, by title."""
    with _reading(source):
        signs = _scan(source)
        values = _open(source, formulas=False)
        formulas = _open(source, formulas=True) if "formulas without values" in signs else {}
    if "hidden rows" in signs:
        notice(f"{source.name}: hidden and filtered rows and columns are read like all others")
    grids = {}
    for title, sheet in values.items():
        origin = Origin(f"{source.name}, sheet {title!r}" if len(values) > 1 else source.name, None)
        grids[title] = Grid.of(origin, _rows(source, sheet, formulas.get(title)))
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


def _open(source: Source, *, formulas: bool) -> "dict[str, ReadOnlyWorksheet]":
    from openpyxl import load_workbook

    book = load_workbook(
        BytesIO(source.data), read_only=True, data_only=not formulas, keep_links=False
    )
    visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
    return {sheet.title: cast("ReadOnlyWorksheet", sheet) for sheet in visible}


def _cells(sheet: "ReadOnlyWorksheet") -> Iterator[_Cells]:
    sheet.reset_dimensions()  # some programs state a wrong extent, which would cut rows off
    return cast("Iterator[_Cells]", iter(sheet.rows))


def _rows(
    source: Source, sheet: "ReadOnlyWorksheet", formulas: "ReadOnlyWorksheet | None"
) -> Iterator[Row]:
    written = repeat(()) if formulas is None else _cells(formulas)
    numbered, cell_count = enumerate(zip(_cells(sheet), written, strict=False), 1), 0
    while True:
        with _reading(source):
            block = [(line, _texts(*pair)) for line, pair in islice(numbered, 100)]
        if not block:
            return
        checkpoint()
        cell_count += sum(len(texts) for _, texts in block)
        limits.CELLS.check(cell_count, source.name)
        limits.LINES.check(block[-1][0], source.name)
        yield from (row for row in block if any(row[1]))


def _texts(cells: _Cells, formulas: _Cells) -> list[str]:
    texts = list(map(_text, cells))
    for i, (cell, formula) in enumerate(zip(cells, formulas, strict=False)):
        if formula.data_type == "f" and cell.value is None and cell.data_type != "str":
            texts[i] = UNCOMPUTED
    return texts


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
