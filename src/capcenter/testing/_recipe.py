"""A drawn instance as plain data, which can build it or print the code that does."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias, TypedDict

from capcenter.model.instance import Instance

Shape: TypeAlias = Literal["points", "graph", "matrix"]


class _Keywords(TypedDict):
    """Those that every constructor takes."""

    copies: list[int] | int
    soft: bool
    demand: list[int] | None
    split: bool
    open: list[Hashable]
    unserved: int


@dataclass(frozen=True, slots=True, repr=False)
class Recipe:
    shape: Shape
    rows: list[list[float]]  # coordinates, (tail, head, length) edges or a client's distances
    capacity: Sequence[float]
    copies: list[int] | None = None  # None is one copy of each site
    soft: bool = False
    directed: bool = False
    site_points: list[list[float]] | None = None
    site_ids: Sequence[Hashable] | None = None
    ids: Sequence[Hashable] | None = None
    demand: list[int] | None = None
    split: bool = False
    open: Sequence[int] = ()  # positions, as are the ends of edges
    unserved: int = 0

    @property
    def points(self) -> int:
        return len(self.capacity) + (len(self.rows) if self.site_ids else 0)

    def build(self) -> Instance:
        if self.shape == "matrix":
            return Instance.from_matrix(
                self.rows, self.capacity, ids=self.ids, site_ids=self.site_ids, **self._keywords()
            )
        if self.shape == "points":
            return Instance.from_points(
                self.rows,
                self.capacity,
                ids=self.ids,
                sites=self.site_points,
                site_ids=self.site_ids,
                **self._keywords(),
            )
        import networkx as nx

        graph: nx.Graph[Hashable] = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        graph.add_nodes_from(self._sites())
        graph.add_weighted_edges_from(self._edges())
        return Instance.from_graph(graph, self.capacity, **self._keywords())

    def __repr__(self) -> str:
        """Code that sets `instance`."""
        lines, first = ["import capcenter"], _numbers(self.rows)
        if self.shape == "graph":
            lines += [
                "import networkx as nx",
                f"graph = nx.{'MultiDiGraph' if self.directed else 'MultiGraph'}()",
                f"graph.add_nodes_from({self.ids or f'range({len(self.capacity)})'})",
                f"graph.add_weighted_edges_from({[list(edge) for edge in self._edges()]})",
            ]
            first = "graph"
        options = {
            "capacity": _numbers(self.capacity),
            "ids": self.shape != "graph" and self.ids,
            "sites": self.site_points,
            "site_ids": self.site_ids,
            **self._keywords(),
            "copies": self.copies,
        }
        keywords = ", ".join(f"{name}={value}" for name, value in options.items() if value)
        lines.append(f"instance = capcenter.Instance.from_{self.shape}({first}, {keywords})")
        return "\n".join(lines)

    def _sites(self) -> Sequence[Hashable]:
        return self.site_ids or self.ids or range(len(self.capacity))

    def _edges(self) -> list[tuple[Hashable, Hashable, float]]:
        nodes = self._sites()
        return [(nodes[int(u)], nodes[int(v)], length) for u, v, length in self.rows]

    def _keywords(self) -> _Keywords:
        return {
            "copies": 1 if self.copies is None else self.copies,
            "soft": self.soft,
            "demand": self.demand,
            "split": self.split,
            "open": [self._sites()[site] for site in self.open],
            "unserved": self.unserved,
        }


def _numbers(numbers: object) -> str:
    return repr(numbers).replace("inf", 'float("inf")')
