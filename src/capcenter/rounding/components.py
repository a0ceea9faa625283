"""Theorem 5: a rounding for connected graphs gives one for all graphs."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.rounded import Rounded

RoundPoint: TypeAlias = Callable[[ThresholdGraph, LPPoint], Rounded]


def round_by_components(
    graph: ThresholdGraph, point: LPPoint, round_connected: RoundPoint
) -> Rounded:
    """Round each component with the whole number of centers that the point spends on it."""
    opened: dict[Vertex, int] = {}
    served_by: dict[Vertex, Vertex] = {}
    for vertices in graph.components():
        if graph.clients.isdisjoint(vertices):
            continue
        budget = sum(point.y[v] for v in vertices if point.y[v])
        require(budget % 1 == 0, "Theorem 5", "a whole sum of y", at=vertices[0], sum=budget)
        part = round_connected(*restrict(graph, point, vertices))
        count = part.center_count
        require(count <= budget, "Theorem 5", "no more centers than y", count=count, sum=budget)
        opened.update({vertices[site]: n for site, n in part.opened.items()})
        served_by.update({vertices[v]: vertices[site] for v, site in part.served_by.items()})
    return Rounded(opened, served_by)


def restrict(
    graph: ThresholdGraph, point: LPPoint, vertices: Sequence[Vertex]
) -> tuple[ThresholdGraph, LPPoint]:
    """One component on its own, where vertex i stands for `vertices[i]`."""
    if len(vertices) == len(graph.adjacency):
        return graph, point
    position = {v: i for i, v in enumerate(vertices)}
    x = [FrozenDict({position[v]: share for v, share in point.x[u].items()}) for u in vertices]
    return graph.induced(vertices), LPPoint(tuple(point.y[v] for v in vertices), tuple(x))
