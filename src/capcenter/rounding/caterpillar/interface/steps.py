"""What the rounding did, as plain data with the caller's own ids."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, slots=True)
class Move:
    """Opening that went from the first vertex of `route` to the last.

    A shift has two vertices. A path of a chain shift also lists those that it passes through.
    """

    statement: str
    amount: Fraction
    route: tuple[Hashable, ...]


@dataclass(frozen=True, slots=True)
class Check:
    """A condition that was checked and held, with the statement that asks for it."""

    statement: str
    condition: str


@dataclass(frozen=True, slots=True)
class Structure:
    """A δ-caterpillar (Definition 16), with the spine vertices that make it dangerous (Γ).

    `leaves` is two longer than `spine`: `leaves[i]` hangs on `spine[i - 1]`, the first and the
    last hang on the spine's ends, and `None` marks an empty place.
    """

    spine: tuple[Hashable, ...]
    leaves: tuple[Hashable | None, ...]
    delta: int
    gamma: tuple[Hashable, ...]


@dataclass(frozen=True, slots=True)
class Step:
    """One step of the rounding, and the state after it."""

    statement: str  # as the paper numbers it, such as "Lemma 26"
    action: str  # one sentence
    moves: tuple[Move, ...]  # in the order made
    checks: tuple[Check, ...]  # each once, in the order first made
    radius: int  # the most hops between a vertex and a client that it serves at all
    caterpillars: tuple[Structure, ...]
    y: Mapping[Hashable, Fraction]  # the positive values


@dataclass(frozen=True, slots=True)
class RoundedPoint:
    """An integral solution, and the steps that led to it from a point of LP1."""

    centers: tuple[Hashable, ...]
    assignment: Mapping[Hashable, Hashable]  # client → center
    radius: int  # in hops
    steps: tuple[Step, ...]
