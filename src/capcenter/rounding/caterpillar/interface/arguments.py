"""A caller's graph and point, on vertex numbers and in exact fractions."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import isinf
from numbers import Rational
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, TypeVar

from capcenter.model.building.arguments import per_place
from capcenter.model.building.graph_arguments import given_sites, node_values
from capcenter.model.errors import InputError
from capcenter.model.numbers import BadValue, as_count, as_real, convert_one, shown
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.rounding.caterpillar.values.assignment import total

if TYPE_CHECKING:
    import networkx as nx

Node = TypeVar("Node", bound=Hashable)
Amount: TypeAlias = Fraction | float | str

_SMALL_DENOMINATOR = 10**6


class Arguments(NamedTuple):
    """Vertex v is the graph's v-th node. No constraint of LP1 has been checked yet."""

    graph: ThresholdGraph
    y: tuple[Fraction, ...]
    x: tuple[dict[Vertex, Fraction], ...] | None
    k: int


def read_arguments(
    graph: "nx.Graph[Node]", y: object, x: object, capacity: object, k: object
) -> Arguments:
    ids = given_sites(graph, None)
    if graph.is_directed():
        raise InputError("graph is directed, and LP1 is defined on undirected graphs")
    index = {node: vertex for vertex, node in enumerate(ids)}
    capacities = per_place(node_values(graph, capacity, ids), ids, "capacity", as_count)
    edges = [(index[u], index[v]) for u, v in graph.edges()]
    hops = ThresholdGraph.from_edges(edges, [capacities[node] for node in ids])
    openings = _openings(y, index)
    count = round(total(openings)) if k is None else convert_one(k, as_count, "k")
    return Arguments(hops, openings, None if x is None else _shares(x, index), count)


def _openings(y: object, index: Mapping[Hashable, Vertex]) -> tuple[Fraction, ...]:
    if not isinstance(y, Mapping):
        raise InputError(f"y must map nodes to numbers, and is a {type(y).__name__}")
    openings = [Fraction(0)] * len(index)
    for node, value in y.items():
        openings[_vertex(node, index, "y")] = convert_one(value, as_amount, f"y[{shown(node)}]")
    return tuple(openings)


def _shares(x: object, index: Mapping[Hashable, Vertex]) -> tuple[dict[Vertex, Fraction], ...]:
    if not isinstance(x, Mapping):
        raise InputError(f"x must map (center, client) to numbers, and is a {type(x).__name__}")
    rows: tuple[dict[Vertex, Fraction], ...] = tuple({} for _ in index)
    for pair, value in x.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"x: the key {shown(pair)} is not a pair (center, client)")
        center, client = (_vertex(node, index, "x") for node in pair)
        rows[center][client] = convert_one(value, as_amount, f"x[{shown(pair)}]")
    return rows


def _vertex(node: Hashable, index: Mapping[Hashable, Vertex], argument: str) -> Vertex:
    if node not in index:
        raise InputError(f"{argument}: {shown(node)} is not a node of the graph")
    return index[node]


def as_amount(value: object) -> Fraction:
    """The fraction that a value stands for. For a float, one that rounds to that very float."""
    if isinstance(value, str) and "/" in value:
        try:
            value = Fraction(value)
        except (ValueError, ZeroDivisionError):
            raise BadValue("is not a fraction") from None
    number = as_real(value)
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinf(number):
        raise BadValue("is not a finite number")
    simple = Fraction(number).limit_denominator(_SMALL_DENOMINATOR)
    return simple if float(simple) == number else Fraction(repr(number))
