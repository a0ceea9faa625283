"""A sheet's rows as its reader sees them: no formula or merged cell passes for a gap or for 0."""

from collections.abc import Callable, Iterator

from capcenter.io.tables.grid import Origin, Row
from capcenter.io.tables.workbook.marks import Area, Marks
from capcenter.io.text.numerals import MERGED, UNCOMPUTED, looks_numeric
from capcenter.model import limits


def repaired(
    rows: Iterator[Row], marks: Marks, origin: Origin, notice: Callable[[str], None]
) -> Iterator[Row]:
    uncomputed, merged = _Sweep(marks.uncomputed, origin), _Sweep(marks.merged, origin)
    values: dict[Area, str] = {}
    width, is_in_table, has_warned = 0, False, False
    for line, cells in rows:
        width = max(width, len(cells))
        for _, columns in uncomputed.at(line, cells, width):
            cells[columns] = [UNCOMPUTED] * len(cells[columns])
        spans = merged.at(line, cells, width)
        for area, columns in spans:
            # Some programs keep the values that a merged cell hides.
            values.setdefault(area, cells[columns.start])
            cells[columns] = [""] * len(cells[columns])
        has_own_cells = any(cells)
        starts_here = sum(area.top == line and bool(values[area]) for area, _ in spans)
        is_title = not is_in_table and sum(map(bool, cells)) + starts_here < 2
        for area, columns in spans if has_own_cells or starts_here else ():
            shown = _spread(values[area], len(cells[columns]), is_title=is_title)
            cells[columns] = shown
            is_repeated = line > area.top or (len(shown) > 1 and shown[1] == shown[0])
            if is_repeated and not has_warned and shown[0][-1:].isdigit():
                has_warned = True
                notice(
                    f"{origin.at(line)}: a merged cell's value counts in each cell that it covers"
                )
        is_in_table = is_in_table or sum(map(bool, cells)) > 1
        yield line, cells


def _spread(value: str, width: int, *, is_title: bool) -> list[str]:
    """A number holds for each column that it covers. Text, such as a heading, does not."""
    if is_title:
        return [value, *[""] * (width - 1)]
    return [value] * width if looks_numeric(value) else [value, MERGED, *[""] * width][:width]


class _Sweep:
    """The areas that cover each row, from the top down."""

    def __init__(self, areas: list[Area], origin: Origin) -> None:
        self._waiting = sorted(areas, reverse=True)
        self._active: list[Area] = []
        self._name, self._cell_count = origin.name, 0

    def at(self, line: int, cells: list[str], width: int) -> list[tuple[Area, slice]]:
        """Also pads `cells` to hold them. An area ends with the table, however far it goes."""
        while self._waiting and self._waiting[-1].top <= line:
            self._active.append(self._waiting.pop())
        self._active = [area for area in self._active if area.bottom >= line]
        spans = [(a, slice(a.left - 1, max(a.left, min(a.right, width)))) for a in self._active]
        for _, columns in spans:
            self._cell_count += columns.stop - min(columns.start, len(cells))
            limits.CELLS.check(self._cell_count, self._name)
            cells += [""] * (columns.stop - len(cells))
        return spans
