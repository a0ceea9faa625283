"""Finding the header among a table's first rows, and telling what kind of table it is."""

from collections.abc import Callable, Mapping, Sequence
from typing import TypeAlias, TypeVar

from capcenter.io.drafting.context import Context, Side, listing, naming
from capcenter.io.drafting.exports import is_mere_letter
from capcenter.io.tables.delimited import split_text
from capcenter.io.tables.grid import Grid, Row
from capcenter.io.text.decoding import decode
from capcenter.io.text.numerals import looks_numeric
from capcenter.io.text.source import Source, is_workbook
from capcenter.model.building.roles import best_matches, words_in
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.record import record

T = TypeVar("T")
Kind: TypeAlias = tuple[str, ...]  # the roles that a table of this kind must have

PLANAR: Kind = ("x", "y")
GEOGRAPHIC: Kind = ("lat", "lon")
EDGES: Kind = ("source", "target")
LONG: Kind = ("client", "site", "distance")
KINDS = (PLANAR, GEOGRAPHIC, EDGES, LONG)

_NUMERIC = (*PLANAR, *GEOGRAPHIC, "distance")
_ANY_KIND = ". Or say what it is: --kind wide, --kind long, --kind edges or --kind points"
_WIDEST = 1000  # only a matrix has more columns

SITE_WORDS = frozenset({"site", "sites", "facility", "facilities", "candidates", "centers"})
_CLIENT_WORDS = frozenset({"client", "clients", "customers", "demand", "population"})


@record()
class Header:
    row: Row
    kind: Kind
    columns: Mapping[str, int]  # of the kind's roles


def choose_grid(
    source: Source,
    text: str | None,
    context: Context,
    understand: Callable[[Grid], T],
    *,
    side: Side | None = None,
) -> tuple[Grid, T]:
    """A file's table, or the first sheet of a workbook whose header is understood."""
    if not is_workbook(source):
        grid = split_text(source.name, text or decode(source, context.notices), context.notice)
        if not grid.head:
            raise InputError(f"{source.name}: the file is empty")
        return grid, understand(grid)

    from capcenter.io.tables.workbook.reading import sheets

    grids, faults = sheets(source, context.notice), []
    for title in sorted(grids, key=lambda title: _misfit(title, side)):
        try:
            understood = understand(grids[title])
        except InputError as fault:
            faults.append(fault)
            continue
        if others := [other for other in grids if other != title]:
            context.notice(f"{source.name}: read the sheet {title!r}, and not {listing(others)}")
        return grids[title], understood
    raise faults[0]


def _misfit(title: str, side: Side | None) -> tuple[bool, bool]:
    """One workbook may hold the distances, the clients and the sites."""
    words = words_in(title)
    is_for_sites = not SITE_WORDS.isdisjoint(words)
    return is_for_sites != (side == "site"), side == "client" and _CLIENT_WORDS.isdisjoint(words)


def find_header(grid: Grid, kinds: Sequence[Kind], context: Context) -> Header | None:
    """The first row that has all the roles of one kind. The rows above it are titles."""
    fitting = (i for i, (_, cells) in enumerate(grid.head) if _kinds_of(cells, kinds, context))
    if (index := next(fitting, None)) is None:
        return None
    line, cells = grid.head[index]
    found = _kinds_of(cells, kinds, context)
    place = grid.origin.at(line)
    if len(found) > 1:
        first, second = (", ".join(kind) for kind in found[:2])
        raise InputError(
            f"{place}: there are columns both for {first} and for {second}; "
            f"choose with {' or '.join(_choosing(kind, found, cells, context) for kind in found)}"
        )
    columns = {role: context.find(role, cells, place) for role in found[0]}
    chosen = {role: column for role, column in columns.items() if column is not None}
    if len(set(chosen.values())) < len(chosen):
        raise InputError(f"{place}: {', '.join(chosen)} need a column each")
    _refuse_data_above(grid, index, [chosen[role] for role in chosen if role in _NUMERIC])
    return Header((line, cells), found[0], chosen)


def _choosing(kind: Kind, among: list[Kind], cells: list[str], context: Context) -> str:
    if kind == EDGES and LONG not in among:
        return "--kind long or --kind edges"
    return naming(kind[0], cells[context.matches(kind[0], cells)[0]])


def _kinds_of(cells: list[str], kinds: Sequence[Kind], context: Context) -> list[Kind]:
    checkpoint()
    words = [cell for cell in cells[:_WIDEST] if not cell[:1].isdigit() or context.named]
    found = [kind for kind in kinds if all(context.matches(role, words) for role in kind)]
    named = [kind for kind in found if any(context.named_in(role, words) for role in kind[:2])]
    if named or EDGES not in found or len(kinds) == 1:
        return named or found
    others = [kind for kind in found if kind != EDGES]
    start = words[context.matches("source", words)[0]]
    is_usual = all(best_matches(role, words) for role in EDGES)
    if not context.matches("weight", words):
        # "from" and "to" may be opening hours, and u and v may be anything.
        is_alone = sum(not name.isspace() and name not in ("", "key") for name in cells) == 2
        return others if others or (is_mere_letter(start) and not is_alone) else found
    if not is_usual and (LONG in found or is_mere_letter(start)) and others:
        return others
    # Where each end of a trip has its coordinates, no row is a point.
    return [
        kind for kind in found if kind not in others or len(context.matches(kind[0], words)) < 2
    ]


def _refuse_data_above(grid: Grid, index: int, numeric: list[int]) -> None:
    """Sorting a sheet can move the header down among the data."""
    for line, cells in grid.head[:index] if numeric else ():
        values = [cells[i] if i < len(cells) else "" for i in numeric]
        if all(values) and all(map(looks_numeric, values)):
            header = grid.origin.line(grid.head[index][0])
            raise InputError(
                f"{grid.origin.at(line)}: this looks like data above the header, {header}"
            )


def unknown_header(grid: Grid, kinds: Sequence[Kind], context: Context) -> InputError:
    """Say what the likeliest header lacks."""

    def present(cells: list[str], kind: Kind) -> list[str]:
        return [role for role in kind if context.matches(role, cells[:200])]

    def likeness(pair: tuple[Row, Kind]) -> tuple[int, int]:
        (_, cells), kind = pair
        return len(present(cells, kind)), sum(map(bool, cells))

    (line, cells), kind = max(((row, kind) for row in grid.head for kind in kinds), key=likeness)
    place, has = grid.origin.at(line), f"the columns are {listing(cells)}"
    or_wide = "" if kinds != KINDS else ", or --kind wide if there is a column for each site"
    absent = [role for role in context.named if not context.named_in(role, cells)]
    if absent and not context.two_files:
        header = context.named[absent[0]]
        return InputError(f"{place}: no column is named {header!r} (--column {absent[0]}); {has}")
    if (found := present(cells, kind)) and len(found) < len(kind):
        missing = [role for role in kind if role not in found]
        options = " ".join(f"--column {role}=HEADER" for role in missing)
        return InputError(
            f"{place}: no column for {' or '.join(missing)}; {has}. Use {options}{or_wide}"
        )
    needs = "; or ".join(", ".join(kind) for kind in kinds)
    if all(map(looks_numeric, cells[1:])) and len(cells) > 1:
        or_kind = _ANY_KIND if kinds == KINDS else ""
        return InputError(f"{place}: there is no header; add a first line with {needs}{or_kind}")
    return InputError(
        f"{place}: a header needs {needs}, but {has}. Use --column ROLE=HEADER{or_wide}"
    )
