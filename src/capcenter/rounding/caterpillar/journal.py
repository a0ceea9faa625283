"""Notes of the checks, moves and stages of one run, kept only while somebody is recording."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from capcenter.model import invariant
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from capcenter.rounding.caterpillar.values.path import Path


@dataclass(frozen=True, slots=True)
class Entry:
    """A finished step, on the graph's own vertex numbers."""

    statement: str
    action: str
    moves: tuple[tuple[str, Path], ...]
    checks: tuple[tuple[str, str], ...]
    assignment: Assignment
    caterpillars: tuple[Caterpillar, ...]


@dataclass(slots=True)
class _Journal:
    entries: list[Entry] = field(default_factory=list)
    caterpillars: list[Caterpillar] = field(default_factory=list)
    moves: list[tuple[str, Path]] = field(default_factory=list)
    checks: dict[tuple[str, str], None] = field(default_factory=dict)  # an ordered set


_OPEN: ContextVar[_Journal | None] = ContextVar("journal", default=None)


@contextmanager
def recording() -> Iterator[Sequence[Entry]]:
    """Collect an entry for each step taken inside the block."""
    journal = _Journal()
    token = _OPEN.set(journal)
    try:
        yield journal.entries
    finally:
        _OPEN.reset(token)


def require(holds: bool, statement: str, condition: str, /, **values: object) -> None:
    """The project's `require`, with a note, so that a step lists only checks that really ran."""
    if not holds:  # tested here too, as passing the values on would double the cost of a check
        invariant.require(holds, statement, condition, **values)
    if journal := _OPEN.get():
        journal.checks[statement, condition] = None


def note_moves(statement: str, paths: Iterable[Path]) -> None:
    if journal := _OPEN.get():
        journal.moves += [(statement, path) for path in paths]


def note_step(
    statement: str,
    action: str,
    assignment: Assignment,
    old: Caterpillar | None = None,
    new: Iterable[Caterpillar] = (),
) -> None:
    """End a step, in which the `new` caterpillars took the place of the `old` one."""
    if journal := _OPEN.get():
        live = journal.caterpillars
        if old in live:
            place = live.index(old)
            live[place : place + 1] = new
        else:
            live += new
        moves, checks = tuple(journal.moves), tuple(journal.checks)
        journal.entries.append(Entry(statement, action, moves, checks, assignment, tuple(live)))
        journal.moves, journal.checks = [], {}
