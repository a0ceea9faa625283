"""The pair (x, y) on the caller's own nodes (Definitions 9 and 10)."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Generic, NoReturn

from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict
from capcenter.model.threshold import LPPoint
from capcenter.paper._arguments import expect
from capcenter.paper._errors import ConditionError
from capcenter.paper._numbering import Numbering
from capcenter.rounding.caterpillar.conditions.checker import Checker
from capcenter.rounding.caterpillar.conditions.feasibility import require_feasible, require_openings
from capcenter.rounding.caterpillar.interface.arguments import (
    Amount,
    Arguments,
    Node,
    read_arguments,
)
from capcenter.rounding.caterpillar.interface.given import serve_within_one_hop
from capcenter.rounding.caterpillar.values.assignment import Assignment as Numbered

if TYPE_CHECKING:
    import networkx as nx

STATEMENT = "Definition 9"


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Assignment(Generic[Node]):
    """A point (x, y) that meets LP1 on a connected graph, if clients may be `delta` hops away.

    Build one with `from_graph`. Two are equal if their graphs, capacities, y and x are.

    Attributes:
        y: how far each node is open, 0 included.
        x: the share `x[center, client]`, without its zeros.
        radius: the hops from each node to the farthest client of which it has a share.
        capacity: L, for each node.
    """

    __slots__ = ("_numbered", "_numbering", "capacity", "radius", "x", "y")

    y: Mapping[Node, Fraction]
    x: Mapping[tuple[Node, Node], Fraction]
    radius: Mapping[Node, int]
    capacity: Mapping[Node, int]
    _numbered: Numbered
    _numbering: Numbering[Node]

    def __init__(self, *arguments: NoReturn, **keywords: NoReturn) -> None:
        raise ConditionError(STATEMENT, "a graph", "build it with Assignment.from_graph")

    @staticmethod
    def from_graph(
        graph: "nx.Graph[Node]",
        y: Mapping[Node, Amount],
        x: Mapping[tuple[Node, Node], Amount] | None = None,
        *,
        capacity: int | str | Mapping[Node, int] | Iterable[int] = "capacity",
        k: int | None = None,
    ) -> "Assignment[Node]":
        """Take the arguments of `capcenter.round_lp_point`. A given x may reach beyond one hop.

        Raises:
            ConditionError: the graph is not connected, or the point breaks a constraint of LP1
                other than constraint 6, which `check_feasible` holds against a δ of your choice.

        >>> import networkx as nx
        >>> a = Assignment.from_graph(nx.path_graph("abc"), {"b": 1}, capacity=3)
        >>> a.k, a.delta, a.x["b", "c"]
        (1, 1, Fraction(1, 1))
        """
        try:
            given = read_arguments(graph, y, x, capacity, k)
        except InputError as fault:
            raise ConditionError(STATEMENT, "a graph with L, y and x on it", str(fault)) from None
        numbering = Numbering.of(graph, STATEMENT)
        return named_assignment(_feasible(given, numbering.check), numbering)

    @property
    def k(self) -> int:
        """The sum of y."""
        return self._numbered.k

    @property
    def delta(self) -> int:
        """The greatest radius, which is the least δ for which the point is δ-feasible."""
        return self._numbered.delta

    @property
    def graph(self) -> "nx.Graph[Node]":
        """A new NetworkX graph, whose nodes have the attribute `capacity`."""
        import networkx as nx

        graph: nx.Graph[Node] = nx.Graph()
        graph.add_nodes_from((node, {"capacity": most}) for node, most in self.capacity.items())
        for vertex, node in enumerate(self._numbering.nodes):
            neighbours = self._numbering.named(self._numbered.graph.neighbours(vertex))
            graph.add_edges_from((node, neighbour) for neighbour in neighbours)
        return graph

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Assignment):
            return NotImplemented
        if (self.y, self.x, self.capacity) != (other.y, other.x, other.capacity):
            return False
        return self._numbered.graph is other._numbered.graph or self.graph.adj == other.graph.adj

    def __hash__(self) -> int:
        return hash((frozenset(self.y.items()), frozenset(self.x.items())))

    def __repr__(self) -> str:
        fractional = sum(y.denominator != 1 for y in self.y.values())
        return (
            f"<Assignment on {len(self.y)} nodes: k = {self.k}, delta = {self.delta}, "
            f"{fractional} fractional>"
        )

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        return named_assignment, (self._numbered, self._numbering)


def named_assignment(numbered: Numbered, numbering: Numbering[Node]) -> Assignment[Node]:
    nodes = numbering.nodes
    shares = {
        (center, nodes[client]): share
        for center, row in zip(nodes, numbered.x, strict=True)
        for client, share in sorted(row.items())
    }
    fields = {
        "y": FrozenDict(zip(nodes, numbered.y, strict=True)),
        "x": FrozenDict(shares),
        "radius": FrozenDict(zip(nodes, numbered.radius, strict=True)),
        "capacity": FrozenDict(zip(nodes, numbered.capacity, strict=True)),
        "_numbered": numbered,
        "_numbering": numbering,
    }
    assignment: Assignment[Node] = object.__new__(Assignment)
    for name, value in fields.items():
        object.__setattr__(assignment, name, value)
    return assignment


def numbered_assignment(
    assignment: Assignment[Node], statement: str
) -> tuple[Numbered, Numbering[Node]]:
    expect(assignment, Assignment, statement)
    return assignment._numbered, assignment._numbering


def _feasible(given: Arguments, check: Checker) -> Numbered:
    apart = [component[0] for component in given.graph.components()]
    check(len(apart) == 1, "Theorem 2", "a connected graph", vertices=apart)
    require_openings(STATEMENT, given.y, given.k, check)
    if given.x is None:
        point, starved = serve_within_one_hop(given.graph, given.y)
        condition = "constraints 2, 3, 4 and 6 of LP1, enough y within one hop to serve each client"
        check(not starved, STATEMENT, condition, vertices=starved)
    else:
        point = LPPoint(given.y, given.x)
    numbered = Numbered.of(given.graph, given.k, point)
    require_feasible(STATEMENT, numbered, numbered.delta, check)
    return numbered
