"""A run of the rounding in words, shared by the text and the page."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from capcenter.report.text import count
from capcenter.rounding.caterpillar.interface.steps import Check, Move, Step, Structure

GLOSSARY = (
    ("y", "How far a vertex is open, from 0 to 1. The rounding must make every y whole."),
    ("L", "A vertex's capacity. Opening only ever moves to a vertex of no less capacity."),
    ("radius", "The most hops between a vertex and a client of which it serves any share."),
    ("caterpillar", "A spine of open vertices, with the fractional vertices as its leaves."),
    ("δ", "The most hops allowed between neighbours on a caterpillar."),
    ("Γ", "The spine vertices that lie between two leaves of more capacity than their own."),
    ("safe", "A caterpillar with an empty Γ. One flow can then round all of its leaves."),
    ("witness", "A weakest vertex of Γ, at which SEPARATE (Algorithm 1) can cut a caterpillar."),
)
_LONGEST_FRACTION = 9


@dataclass(frozen=True, slots=True)
class Chapter:
    """The rounding of one component."""

    title: str
    steps: tuple[Step, ...]
    capacity: Mapping[Hashable, int]


@dataclass(frozen=True, slots=True)
class Story:
    title: str
    opening: tuple[str, ...]
    chapters: tuple[Chapter, ...]
    ending: tuple[str, ...]


def amount(value: Fraction) -> str:
    """Exact if it is short. Otherwise it is marked as rounded, and never looks like 0 or 1."""
    if len(str(value)) <= _LONGEST_FRACTION:
        return str(value)
    rounded = f"{float(value):.3g}"
    return "<1" if rounded == "1" and value < 1 else f"≈{rounded}"


def state(step: Step) -> str:
    fractional = sum(y.denominator != 1 for y in step.y.values())
    vertices = "vertex" if fractional == 1 else "vertices"
    return f"Radius so far: {count(step.radius, 'hop')}. {fractional:,} fractional {vertices} left."


def route(move: Move) -> str:
    return " → ".join(map(str, move.route))


def by_statement(checks: Iterable[Check]) -> dict[str, list[str]]:
    grouped: dict[str, list[str]] = {}
    for check in checks:
        grouped.setdefault(check.statement, []).append(check.condition)
    return grouped


def legs(caterpillar: Structure) -> Iterator[tuple[Hashable, Hashable]]:
    """Each leaf with the spine vertex that it hangs on."""
    spine = caterpillar.spine
    if spine:
        for hub, leaf in zip((spine[0], *spine, spine[-1]), caterpillar.leaves, strict=True):
            if leaf is not None:
                yield leaf, hub


def vertices_of(caterpillars: Sequence[Structure]) -> set[Hashable]:
    return {v for each in caterpillars for v in (*each.spine, *each.leaves) if v is not None}
