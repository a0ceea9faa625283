"""The caterpillar structure on the caller's own nodes (Definition 16)."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic

from capcenter.paper._arguments import delta_of, expect, sequence
from capcenter.paper._numbering import Numbering
from capcenter.rounding.caterpillar.conditions.structure import require_caterpillar, require_shape
from capcenter.rounding.caterpillar.interface.arguments import Node
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar as Numbered

STATEMENT = "Definition 16"


@dataclass(frozen=True, init=False)
class Caterpillar(Generic[Node]):
    """A spine v₁ … v_p, and leaves v′₀ … v′_{p+1} with `None` for nil.

    `leaves[i]` hangs on `spine[i - 1]`, and the first and the last hang on the spine's ends.
    Building one checks what needs no assignment: a spine of one or more distinct nodes, p + 2
    places for leaves, and conditions 3 and 7. `check_caterpillar` checks the rest.

    >>> Caterpillar(["u", "v"], [None, "s", "t", None], delta=1)
    Caterpillar(spine=('u', 'v'), leaves=(None, 's', 't', None), delta=1)
    """

    # Not `slots=True`, with which Python 3.11 cannot call `Caterpillar[str](…)`.
    __slots__ = ("delta", "leaves", "spine")

    spine: tuple[Node, ...]
    leaves: tuple[Node | None, ...]
    delta: int

    def __init__(self, spine: Iterable[Node], leaves: Iterable[Node | None], delta: int) -> None:
        object.__setattr__(self, "spine", sequence(spine, "a sequence as the spine", STATEMENT))
        object.__setattr__(self, "leaves", sequence(leaves, "a sequence of leaves", STATEMENT))
        object.__setattr__(self, "delta", delta_of(delta, STATEMENT))
        nodes = [*self.spine, *(leaf for leaf in self.leaves if leaf is not None)]
        numbering = Numbering.of(nodes, STATEMENT)
        require_shape(_numbered(self, numbering), numbering.check)

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return Caterpillar, (self.spine, self.leaves, self.delta)


def named_caterpillar(numbered: Numbered, numbering: Numbering[Node]) -> Caterpillar[Node]:
    leaves = [None if leaf is None else numbering.nodes[leaf] for leaf in numbered.leaves]
    return Caterpillar(numbering.named(numbered.spine), leaves, numbered.delta)


def numbered_caterpillar(
    caterpillar: Caterpillar[Node], assignment: Assignment, numbering: Numbering[Node]
) -> Numbered:
    """It must be a caterpillar for this assignment."""
    expect(caterpillar, Caterpillar, STATEMENT)
    numbered = _numbered(caterpillar, numbering)
    require_caterpillar(assignment, numbered, numbering.check)
    return numbered


def _numbered(caterpillar: Caterpillar[Node], numbering: Numbering[Node]) -> Numbered:
    spine = numbering.vertices(caterpillar.spine, STATEMENT)
    leaves = [None if v is None else numbering.vertex(v, STATEMENT) for v in caterpillar.leaves]
    return Numbered(spine, tuple(leaves), caterpillar.delta)
