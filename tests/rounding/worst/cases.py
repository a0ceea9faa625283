"""The worst case on record for each rounding. `python -m tools.worst_cases` seeks worse ones."""

import json
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding.registry import ROUNDINGS
from tests.rounding.checks import as_networkx, longest_trip
from tests.rounding.planting import point_for

BOUNDS = {
    "caterpillar": 383,
    "tree": 9,
    "tree-separate": 11,
    "soft": 9,
    "uniform": 6,
    "uniform-soft": 5,
}


class Case(NamedTuple):
    graph: ThresholdGraph
    y: list | None  # the uniform method takes no point
    hops: int

    @classmethod
    def measured(cls, name, graph, y):
        """A maximum flow supplies x, so that the file need not hold it."""
        rounding = ROUNDINGS[name.partition("-")[0]]
        if y is None:
            k = len(graph.vertices)
            return cls(graph, y, longest_trip(graph, rounding.attempt(graph, k), k))
        point = point_for(graph, y)
        return cls(graph, y, longest_trip(graph, rounding.round(graph, point), sum(point.y)))

    @staticmethod
    def file(name):
        return Path(__file__).with_name(f"{name}.json")

    @classmethod
    def read(cls, name):
        data = json.loads(cls.file(name).read_text("utf-8"))
        graph = ThresholdGraph.from_edges(data["edges"], data["capacity"], data["copies"])
        if data["clients"] is not None:
            graph = replace(graph, clients=frozenset(data["clients"]), separate_sites=True)
        return cls(graph, data["y"], data["hops"])

    def write(self, name):
        data = {
            "hops": self.hops,
            "edges": list(as_networkx(self.graph).edges),
            "capacity": self.graph.capacity,
            "copies": self.graph.copies,
            "clients": sorted(self.graph.clients) if self.graph.separate_sites else None,
            "y": self.y and list(map(str, self.y)),
        }
        lines = ",\n".join(f'  "{key}": {json.dumps(value)}' for key, value in data.items())
        self.file(name).write_text(f"{{\n{lines}\n}}\n", "utf-8")
