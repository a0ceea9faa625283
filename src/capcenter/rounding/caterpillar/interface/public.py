"""`capcenter.round_lp_point`: the rounding on a user's own graph and point."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from math import isinf
from numbers import Rational
from typing import TYPE_CHECKING, TypeVar

from capcenter.model.building.arguments import per_place
from capcenter.model.building.graph_arguments import given_sites, node_values
from capcenter.model.errors import InputError
from capcenter.model.numbers import BadValue, as_count, as_real, convert_one, shown
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.caterpillar.interface.given import complete_point, trace_given
from capcenter.rounding.caterpillar.interface.steps import RoundedPoint
from capcenter.rounding.caterpillar.values.assignment import total

if TYPE_CHECKING:
    import networkx as nx

Node = TypeVar("Node", bound=Hashable)

_SMALL_DENOMINATOR = 10**6


def round_lp_point(
    graph: "nx.Graph[Node]",
    y: Mapping[Node, Fraction | float | str],
    x: Mapping[tuple[Node, Node], Fraction | float | str] | None = None,
    *,
    capacity: int | str | Mapping[Node, int] | Iterable[int] = "capacity",
    k: int | None = None,
) -> RoundedPoint:
    """Round a feasible point of LP1 as Section 2 of the paper does, and report every step.

    The result opens exactly k nodes, and serves each node within 383 hops and within the
    capacities. The arithmetic is exact and takes polynomial time. The source is Theorem 2 of
    Cygan, Hajiaghayi and Khuller, "LP Rounding for k-Centers with Non-uniform Hard Capacities".

    Args:
        graph: a connected, undirected NetworkX graph. Each edge is one hop, whatever its weight.
        y: how far each node is open; 0 if left out. A value is a `Fraction`, a number or text
            such as "2/3". The floats `0.1` and `1 / 3` are read as 1/10 and 1/3.
        x: the share `x[center, client]`; 0 if left out. By default a maximum flow finds an x.
        capacity: one number, one for each node, or the name of a node attribute.
        k: what y must sum to; by default the nearest whole number.

    Raises:
        InputError: the point breaks a constraint of LP1, which the message names. There is no
            tolerance.

    >>> import networkx as nx
    >>> ring = nx.cycle_graph("abcdef")
    >>> rounded = round_lp_point(ring, dict.fromkeys(ring, "1/3"), capacity=3)
    >>> rounded.centers, rounded.radius
    (('a', 'd'), 2)
    >>> move = rounded.steps[1].moves[0]
    >>> move.statement, move.amount, move.route
    ('Definition 11', Fraction(1, 3), ('b', 'a'))
    """
    ids = given_sites(graph, None)
    if graph.is_directed():
        raise InputError("graph is directed, and LP1 is defined on undirected graphs")
    index = {node: vertex for vertex, node in enumerate(ids)}
    capacities = per_place(node_values(graph, capacity, ids), ids, "capacity", as_count)
    edges = [(index[u], index[v]) for u, v in graph.edges()]
    hops = ThresholdGraph.from_edges(edges, [capacities[node] for node in ids])

    openings = _openings(y, index)
    count = round(total(openings)) if k is None else convert_one(k, as_count, "k")
    if x is None:
        point = complete_point(hops, openings, count, ids)
    else:
        point = LPPoint(openings, _shares(x, index))
    return trace_given(hops, point, count, ids)


def _openings(y: object, index: Mapping[Hashable, Vertex]) -> tuple[Fraction, ...]:
    if not isinstance(y, Mapping):
        raise InputError(f"y must map nodes to numbers, and is a {type(y).__name__}")
    openings = [Fraction(0)] * len(index)
    for node, value in y.items():
        openings[_vertex(node, index, "y")] = convert_one(value, _exact, f"y[{shown(node)}]")
    return tuple(openings)


def _shares(x: object, index: Mapping[Hashable, Vertex]) -> tuple[dict[Vertex, Fraction], ...]:
    if not isinstance(x, Mapping):
        raise InputError(f"x must map (center, client) to numbers, and is a {type(x).__name__}")
    rows: tuple[dict[Vertex, Fraction], ...] = tuple({} for _ in index)
    for pair, value in x.items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise InputError(f"x: the key {shown(pair)} is not a pair (center, client)")
        center, client = (_vertex(node, index, "x") for node in pair)
        rows[center][client] = convert_one(value, _exact, f"x[{shown(pair)}]")
    return rows


def _vertex(node: Hashable, index: Mapping[Hashable, Vertex], argument: str) -> Vertex:
    if node not in index:
        raise InputError(f"{argument}: {shown(node)} is not a node of the graph")
    return index[node]


def _exact(value: object) -> Fraction:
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
