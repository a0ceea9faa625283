"""What every construction has: a graph with capacities, and a number of centers."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from capcenter.model.instance import Instance

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True, slots=True, eq=False)
class Construction:
    graph: "nx.Graph[Hashable]" = field(repr=False)
    k: int
    soft: bool
    instance: Instance = field(init=False, repr=False)

    def __post_init__(self) -> None:
        instance = Instance.from_graph(self.graph, weight=None, soft=self.soft)
        object.__setattr__(self, "instance", instance)


def frozen_graph(
    edges: Iterable[tuple[str, str]], capacity: Mapping[str, int]
) -> "nx.Graph[Hashable]":
    import networkx as nx

    graph: nx.Graph[Hashable] = nx.Graph()
    graph.add_nodes_from((node, {"capacity": most}) for node, most in capacity.items())
    graph.add_edges_from(edges)
    nx.freeze(graph)
    return graph
