"""Checked nodes, lengths and attributes of a NetworkX graph."""

from collections.abc import Hashable, Mapping, Sequence
from math import inf
from typing import TYPE_CHECKING, TypeVar

import numpy as np

from capcenter.model import limits
from capcenter.model.arrays import Floats
from capcenter.model.building.arguments import distinct_ids, listed, real_values
from capcenter.model.distances.network import NetworkSpace
from capcenter.model.errors import InputError
from capcenter.model.numbers import COORDINATE, LENGTH, BadValue, shown

if TYPE_CHECKING:
    import networkx as nx

Node = TypeVar("Node", bound=Hashable)
_Edge = tuple[Hashable, Hashable, Mapping[str, object]]


def given_sites(graph: "nx.Graph[Node]", sites: object) -> list[Hashable]:
    """The chosen nodes in the caller's order; for a set, which has none, in the graph's."""
    if not hasattr(graph, "is_directed"):
        raise InputError(f"graph must be a NetworkX graph, not a {type(graph).__name__}")
    limits.NODES.check(len(graph), "graph")
    if sites is None:
        chosen: list[Hashable] = list(graph)
    else:
        named = list(sites) if isinstance(sites, set | frozenset) else listed(sites, "sites")
        chosen = distinct_ids(named, len(named), "sites")
        for site in chosen:
            if site not in graph:
                raise InputError(f"sites: {shown(site)} is not a node of the graph")
        if isinstance(sites, set | frozenset):
            chosen = [node for node in graph if node in sites]
    if not chosen:
        raise InputError("sites is empty" if len(graph) else "graph has no nodes")
    return chosen


def node_values(graph: "nx.Graph[Node]", given: object, sites: Sequence[Hashable]) -> object:
    """An argument such as capacity, with the name of an attribute replaced by its values."""
    if not isinstance(given, str) or given[:1].isdigit():
        return given
    attributes: dict[Hashable, Mapping[str, object]] = dict(graph.nodes.items())
    for site in sites:
        if given not in attributes[site]:
            raise InputError(f"the node {shown(site)} has no attribute {shown(given)}")
    return [attributes[site][given] for site in sites]


def network_space(
    graph: "nx.Graph[Node]", weight: str | None, sites: Sequence[Hashable]
) -> NetworkSpace:
    """`sites` must be in the graph's order."""
    limits.EDGES.check(graph.number_of_edges(), "graph")
    index: dict[Hashable, int] = {node: i for i, node in enumerate(graph)}
    edges: list[_Edge] = list(graph.edges(data=True))
    ends = np.array([(index[u], index[v]) for u, v, _ in edges], dtype=np.int64).reshape(-1, 2)
    lengths = _lengths(edges, weight)
    passable = lengths < inf
    return NetworkSpace(
        len(index),
        ends[passable, 0],
        ends[passable, 1],
        lengths[passable],
        directed=graph.is_directed(),
        sites=np.array([index[site] for site in sites], dtype=np.int64),
        positions=_positions(graph),
    )


def _lengths(edges: list[_Edge], weight: str | None) -> Floats:
    if weight is None or (weight == "weight" and not any(data for _, _, data in edges)):
        return np.ones(len(edges))
    if not isinstance(weight, str):
        raise InputError(f"weight must be the name of an attribute or None, not {shown(weight)}")
    for u, v, data in edges:
        if weight not in data:
            others = ", ".join(map(shown, list(data)[:20])) or "none"
            raise InputError(
                f"the edge ({shown(u)}, {shown(v)}) has no attribute {shown(weight)} (it has "
                f"{others}); name the lengths with weight=, or pass weight=None to count hops"
            )
    values = [data[weight] for _, _, data in edges]
    return real_values(values, LENGTH, lambda i: f"{weight} of the edge {shown(edges[i][:2])}")


def _positions(graph: "nx.Graph[Node]") -> Floats | None:
    """Positions serve only for drawing, so a graph may lack them or mean something else by x."""
    try:
        return np.array(
            [[COORDINATE.convert(data.get(axis)) for axis in "xy"] for data in graph.nodes.values()]
        )
    except BadValue:
        return None
