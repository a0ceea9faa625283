"""`capcenter.round_lp_point`: the rounding on a user's own graph and point."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import TYPE_CHECKING

from capcenter.model.threshold import LPPoint
from capcenter.rounding.caterpillar.interface.arguments import Node, read_arguments
from capcenter.rounding.caterpillar.interface.given import complete_point, trace_given
from capcenter.rounding.caterpillar.interface.steps import RoundedPoint

if TYPE_CHECKING:
    import networkx as nx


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
    given, ids = read_arguments(graph, y, x, capacity, k), list(graph)
    if given.x is None:
        point = complete_point(given.graph, given.y, given.k, ids)
    else:
        point = LPPoint(given.y, given.x)
    return trace_given(given.graph, point, given.k, ids)
