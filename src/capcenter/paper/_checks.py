"""Questions about the values: Definitions 9, 16, 18, 21 and 22."""

from capcenter.paper._arguments import delta_of
from capcenter.paper._assignment import Assignment, numbered_assignment
from capcenter.paper._caterpillar import Caterpillar, numbered_caterpillar
from capcenter.paper._flow import YFlow, numbered_flow
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.conditions.feasibility import require_feasible
from capcenter.rounding.caterpillar.interface.arguments import Node


def check_feasible(assignment: Assignment[Node], delta: int) -> None:
    """Raise `ConditionError` unless the assignment is δ-feasible (Definition 9)."""
    statement = "Definition 9"
    numbered, numbering = numbered_assignment(assignment, statement)
    require_feasible(statement, numbered, delta_of(delta, statement), numbering.check)


def check_caterpillar(assignment: Assignment[Node], caterpillar: Caterpillar[Node]) -> None:
    """Raise `ConditionError` unless all eight conditions of Definition 16 hold."""
    numbered_caterpillar(caterpillar, *numbered_assignment(assignment, "Definition 16"))


def check_flow(assignment: Assignment[Node], flow: YFlow[Node]) -> None:
    """Raise `ConditionError` unless this is a y-flow (Definition 18), which may have a cycle."""
    numbered_flow(flow, *numbered_assignment(assignment, "Definition 18"))


def gamma(assignment: Assignment[Node], caterpillar: Caterpillar[Node]) -> tuple[Node, ...]:
    """Γ: the spine's nodes with a leaf of more capacity on each side, in order (Definition 21)."""
    numbered, numbering = numbered_assignment(assignment, "Definition 21")
    structure = numbered_caterpillar(caterpillar, numbered, numbering)
    return numbering.named(map(structure.v, danger.gamma(numbered, structure)))


def is_safe(assignment: Assignment[Node], caterpillar: Caterpillar[Node]) -> bool:
    """Whether Γ is empty (Definition 21)."""
    return not gamma(assignment, caterpillar)


def is_separable(assignment: Assignment[Node], caterpillar: Caterpillar[Node]) -> bool:
    """Whether a weakest node of Γ is a witness (Definition 22). A safe caterpillar has none."""
    numbered, numbering = numbered_assignment(assignment, "Definition 22")
    structure = numbered_caterpillar(caterpillar, numbered, numbering)
    return danger.find_witness(numbered, structure) is not None
