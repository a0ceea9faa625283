"""A drawn instance as plain data, which can build it or print the code that does."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from capcenter.model.instance import Instance

Shape: TypeAlias = Literal["points", "graph", "matrix"]


@dataclass(frozen=True, slots=True, repr=False)
class Recipe:
    shape: Shape
    rows: list[list[float]]  # coordinates, (tail, head, length) edges or a client's distances
    capacity: list[int]
    copies: list[int] | None = None  # None is one copy of each site
    soft: bool = False
    directed: bool = False
    site_points: list[list[float]] | None = None
    site_ids: list[str] | None = None

    def build(self) -> Instance:
        copies = 1 if self.copies is None else self.copies
        if self.shape == "matrix":
            return Instance.from_matrix(
                self.rows, self.capacity, site_ids=self.site_ids, copies=copies, soft=self.soft
            )
        if self.shape == "points":
            return Instance.from_points(
                self.rows,
                self.capacity,
                sites=self.site_points,
                site_ids=self.site_ids,
                copies=copies,
                soft=self.soft,
            )
        import networkx as nx

        graph: nx.Graph[Hashable] = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.add_nodes_from(range(len(self.capacity)))
        graph.add_weighted_edges_from((u, v, length) for u, v, length in self.rows)
        return Instance.from_graph(graph, self.capacity, copies=copies, soft=self.soft)

    def __repr__(self) -> str:
        """Code that sets `instance`."""
        lines, first = ["import capcenter"], repr(self.rows).replace("inf", 'float("inf")')
        if self.shape == "graph":
            lines += [
                "import networkx as nx",
                f"graph = nx.{'MultiDiGraph' if self.directed else 'MultiGraph'}()",
                f"graph.add_nodes_from(range({len(self.capacity)}))",
                f"graph.add_weighted_edges_from({first})",
            ]
            first = "graph"
        options = {
            "capacity": self.capacity,
            "sites": self.site_points,
            "site_ids": self.site_ids,
            "copies": self.copies,
            "soft": self.soft,
        }
        keywords = ", ".join(f"{name}={value}" for name, value in options.items() if value)
        lines.append(f"instance = capcenter.Instance.from_{self.shape}({first}, {keywords})")
        return "\n".join(lines)
