"""Flows of opening on the caller's own nodes (Definition 18)."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from capcenter.model.numbers import shown
from capcenter.paper._arguments import amount_of, collection, expect, sequence
from capcenter.paper._errors import ConditionError
from capcenter.paper._numbering import Numbering
from capcenter.rounding.caterpillar.conditions.flows import require_flow_shape, require_y_flow
from capcenter.rounding.caterpillar.interface.arguments import Amount, Node
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.path import Path
from capcenter.rounding.caterpillar.values.y_flow import YFlow as Numbered

STATEMENT = "Definition 18"
_PAIRS = "pairs (amount, path)"


@dataclass(frozen=True, init=False)
class YFlow(Generic[Node]):
    """Pairs (amount, path). Each path takes that much y from its first node to its last.

    Building one checks what needs no assignment: positive amounts, paths of two or more nodes, and
    that no node is more than one of source, sink and internal. `check_flow` checks the rest.

    >>> YFlow([("1/2", ["s", "u", "t"])])
    YFlow(paths=((Fraction(1, 2), ('s', 'u', 't')),))
    """

    # Not `slots=True`, with which Python 3.11 cannot call `YFlow[str](…)`.
    __slots__ = ("paths",)

    paths: tuple[tuple[Fraction, tuple[Node, ...]], ...]

    def __init__(self, paths: Iterable[tuple[Amount, Iterable[Node]]]) -> None:
        pairs = tuple(_pair(pair) for pair in collection(paths, _PAIRS, STATEMENT))
        object.__setattr__(self, "paths", pairs)
        numbering = Numbering.of((node for _, path in pairs for node in path), STATEMENT)
        for _, path in pairs:
            way = numbering.vertices(path, STATEMENT)
            numbering.check(len(way) >= 2, STATEMENT, "two or more nodes on a path", path=way)
        require_flow_shape(_numbered(self, numbering), numbering.check)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return YFlow, (self.paths,)


def named_flow(numbered: Numbered, numbering: Numbering[Node]) -> YFlow[Node]:
    return YFlow((path.amount, numbering.named(path.vertices)) for path in numbered.paths)


def numbered_flow(
    flow: YFlow[Node], assignment: Assignment, numbering: Numbering[Node]
) -> Numbered:
    """It must be a y-flow for this assignment."""
    expect(flow, YFlow, STATEMENT)
    numbered = _numbered(flow, numbering)
    require_y_flow(assignment, numbered, numbering.check)
    return numbered


def _pair(pair: tuple[Amount, Iterable[Node]]) -> tuple[Fraction, tuple[Node, ...]]:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise ConditionError(STATEMENT, _PAIRS, f"given {shown(pair)}")
    amount, path = pair
    return amount_of(amount, STATEMENT), sequence(path, "a sequence as a path", STATEMENT)


def _numbered(flow: YFlow[Node], numbering: Numbering[Node]) -> Numbered:
    return Numbered(
        tuple(Path(amount, numbering.vertices(path, STATEMENT)) for amount, path in flow.paths)
    )
