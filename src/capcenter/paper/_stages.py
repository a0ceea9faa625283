"""The stages of the rounding, in their order: Lemmas 17, 25, 26, 28 and 30."""

from collections.abc import Iterable

from capcenter.paper._arguments import collection
from capcenter.paper._assignment import Assignment, named_assignment, numbered_assignment
from capcenter.paper._caterpillar import Caterpillar, named_caterpillar, numbered_caterpillar
from capcenter.paper._flow import YFlow, named_flow
from capcenter.rounding.caterpillar.conditions.danger import require_non_separable, require_safe
from capcenter.rounding.caterpillar.conditions.feasibility import require_feasible, require_integral
from capcenter.rounding.caterpillar.conditions.structure import require_disjoint
from capcenter.rounding.caterpillar.interface.arguments import Node
from capcenter.rounding.caterpillar.stages import lemma_17, lemma_26
from capcenter.rounding.caterpillar.stages import rounding_flow as lemma_28
from capcenter.rounding.caterpillar.stages import separate as algorithm_1
from capcenter.rounding.caterpillar.theorem_2 import round_x


def build_caterpillar(assignment: Assignment[Node]) -> tuple[Assignment[Node], Caterpillar[Node]]:
    """From a 1-feasible assignment, a 5-feasible one and a 21-caterpillar (Lemma 17).

    The leaves are all the fractional nodes, and the first and the last are nil.
    """
    statement = "Lemma 17"
    before, numbering = numbered_assignment(assignment, statement)
    require_feasible(statement, before, 1, numbering.check)
    after, caterpillar = lemma_17.build_caterpillar(before)
    return named_assignment(after, numbering), named_caterpillar(caterpillar, numbering)


def separate(
    assignment: Assignment[Node], caterpillar: Caterpillar[Node]
) -> tuple[Assignment[Node], tuple[Caterpillar[Node], ...]]:
    """Cut a δ-caterpillar into disjoint, non-separable ones (Algorithm 1).

    A node that none of them holds has an integral y. If the radii on the caterpillar were at most
    r, they end at r + 3δ or less, and at r + 2δ on the new ones: 68 and 47 in Lemma 25.
    """
    before, numbering = numbered_assignment(assignment, "Algorithm 1")
    whole = numbered_caterpillar(caterpillar, before, numbering)
    after, pieces = algorithm_1.separate(before, whole)
    named = tuple(named_caterpillar(piece, numbering) for piece in pieces)
    return named_assignment(after, numbering), named


def make_safe(
    assignment: Assignment[Node], caterpillars: Iterable[Caterpillar[Node]]
) -> tuple[Assignment[Node], tuple[Caterpillar[Node], ...]]:
    """A safe caterpillar in place of each of some disjoint, non-separable ones (Lemma 26).

    Each takes at most two rounds. A round adds at most 4δ to its radii, and doubles its δ.
    """
    statement = "Lemma 26"
    before, numbering = numbered_assignment(assignment, statement)
    given = collection(caterpillars, "a collection of caterpillars", statement)
    old = [numbered_caterpillar(each, before, numbering) for each in given]
    require_disjoint(statement, old, numbering.check)
    for each in old:
        require_non_separable(statement, before, each, numbering.check)
    after, safe = lemma_26.make_safe(before, old)
    named = tuple(named_caterpillar(each, numbering) for each in safe)
    return named_assignment(after, numbering), named


def rounding_flow(assignment: Assignment[Node], caterpillar: Caterpillar[Node]) -> YFlow[Node]:
    """An acyclic y-flow that empties or fills each leaf of a safe δ-caterpillar (Lemma 28).

    Its arcs are at most δ hops long. Pass it to `chain_shift`.
    """
    statement = "Lemma 28"
    numbered, numbering = numbered_assignment(assignment, statement)
    safe = numbered_caterpillar(caterpillar, numbered, numbering)
    require_safe(statement, numbered, safe, numbering.check)
    return named_flow(lemma_28.rounding_flow(numbered, safe), numbering)


def assign(assignment: Assignment[Node]) -> dict[Node, Node]:
    """{client: center} within the capacities and `delta` hops, if y is integral (Lemma 30)."""
    statement = "Lemma 30"
    numbered, numbering = numbered_assignment(assignment, statement)
    require_integral(statement, numbered, numbering.check)
    served_by, nodes = round_x(numbered).served_by, numbering.nodes
    return {node: nodes[served_by[client]] for client, node in enumerate(nodes)}
