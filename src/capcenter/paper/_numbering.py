"""Between the caller's nodes and the vertex numbers on which the rounding works."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Generic

from capcenter.model.frozen import FrozenDict
from capcenter.model.numbers import shown
from capcenter.model.threshold import Vertex
from capcenter.paper._errors import ConditionError
from capcenter.rounding.caterpillar.interface.arguments import Node
from capcenter.rounding.caterpillar.interface.naming import described, vertices_in


@dataclass(frozen=True, slots=True)
class Numbering(Generic[Node]):
    nodes: tuple[Node, ...]
    numbers: Mapping[Node, Vertex]

    @classmethod
    def of(cls, nodes: Iterable[Node], statement: str) -> "Numbering[Node]":
        """Each node in the order of its first appearance."""
        numbers: dict[Node, Vertex] = {}
        for node in nodes:
            _require_node(node, statement)
            numbers.setdefault(node, len(numbers))
        return cls(tuple(numbers), FrozenDict(numbers))

    def vertex(self, node: Node, statement: str) -> Vertex:
        _require_node(node, statement)
        if node not in self.numbers:
            details = f"{shown(node)} is not one"
            raise ConditionError(statement, "nodes of the graph", details, (node,))
        return self.numbers[node]

    def vertices(self, nodes: Iterable[Node], statement: str) -> tuple[Vertex, ...]:
        return tuple(self.vertex(node, statement) for node in nodes)

    def named(self, vertices: Iterable[Vertex]) -> tuple[Node, ...]:
        return tuple(self.nodes[vertex] for vertex in vertices)

    def check(self, holds: bool, statement: str, condition: str, /, **values: object) -> None:
        """The rounding's `Checker`, for conditions that the caller must meet."""
        if not holds:
            at_fault = dict.fromkeys(v for item in values.items() for v in vertices_in(*item))
            details = described(values, self.nodes)
            raise ConditionError(statement, condition, details, self.named(at_fault))


def _require_node(node: object, statement: str) -> None:
    """NetworkX takes any hashable value but `None`."""
    if node is None:
        raise ConditionError(statement, "nodes of the graph", "None is not one")
    try:
        hash(node)
    except TypeError:
        details = f"{shown(node)} is not hashable"
        raise ConditionError(statement, "nodes of the graph", details) from None
