"""The three operations that move opening, and clients with it: Definitions 11, 13 and 19."""

from collections.abc import Iterable

from capcenter.paper._arguments import amount_of, collection
from capcenter.paper._assignment import Assignment, named_assignment, numbered_assignment
from capcenter.paper._flow import YFlow, numbered_flow
from capcenter.rounding.caterpillar.conditions.flows import require_acyclic
from capcenter.rounding.caterpillar.interface.arguments import Amount, Node
from capcenter.rounding.caterpillar.moves import chain_shifting, shifting


def shift(
    assignment: Assignment[Node], source: Node, target: Node, amount: Amount
) -> Assignment[Node]:
    """Move y, with its share of clients, to a node of no less capacity (Definition 11).

    Only the target's radius can grow, to the source's plus their distance (Lemma 12).

    >>> import networkx as nx
    >>> a = Assignment.from_graph(nx.path_graph("abc"), {"b": 1}, capacity=3)
    >>> a = shift(a, "b", "c", "1/4")
    >>> a.y["c"], a.x["c", "a"], a.radius["c"]
    (Fraction(1, 4), Fraction(1, 4), 2)
    """
    statement = "Definition 11"
    before, numbering = numbered_assignment(assignment, statement)
    a, b = numbering.vertices((source, target), statement)
    alpha = amount_of(amount, statement)
    shifting.require_shiftable(before, a, b, alpha, numbering.check)
    return named_assignment(shifting.shift(before, a, b, alpha), numbering)


def group_shift(assignment: Assignment[Node], group: Iterable[Node]) -> Assignment[Node]:
    """Shift from the least capacity to the greatest among a group's fractions (Definition 13).

    At most one of them stays fractional, and no radius grows by more than the greatest distance
    in the group (Lemma 14). Of two equal capacities, the later in the group counts as greater; a
    set is taken in the graph's order.
    """
    statement = "Definition 13"
    before, numbering = numbered_assignment(assignment, statement)
    nodes = collection(group, "a collection of nodes as the group", statement)
    vertices = list(dict.fromkeys(numbering.vertices(nodes, statement)))
    if isinstance(group, set | frozenset):
        vertices.sort()
    return named_assignment(shifting.group_shift(before, vertices), numbering)


def chain_shift(assignment: Assignment[Node], flow: YFlow[Node]) -> Assignment[Node]:
    """Move y along an acyclic y-flow, while each node hands clients to the next (Definition 19).

    No radius grows by more than the longest arc, however long the paths are (Lemma 20).
    """
    statement = "Definition 19"
    before, numbering = numbered_assignment(assignment, statement)
    paths = numbered_flow(flow, before, numbering)
    require_acyclic(statement, paths, numbering.check)
    return named_assignment(chain_shifting.chain_shift(before, paths), numbering)
