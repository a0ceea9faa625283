"""A point that a user supplies. What it gets wrong is bad input, not a failed invariant."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from capcenter.model import bitset
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.relaxation.flow import transport
from capcenter.rounding.caterpillar.conditions.feasibility import require_feasible, require_openings
from capcenter.rounding.caterpillar.interface.naming import described, first_few
from capcenter.rounding.caterpillar.interface.steps import RoundedPoint
from capcenter.rounding.caterpillar.interface.tracing import trace_connected
from capcenter.rounding.caterpillar.values.assignment import Assignment, over_one_denominator


def trace_given(
    graph: ThresholdGraph, point: LPPoint, k: int, ids: Sequence[Hashable]
) -> RoundedPoint:
    """`trace_connected`, after an `InputError` for anything that Theorem 2 does not allow."""
    parts = graph.components()
    if len(parts) != 1:
        raise InputError(
            f"the graph is not connected: no path joins {shown(ids[parts[0][0]])} and "
            f"{shown(ids[parts[1][0]])}. Only a point on a connected graph is sure to have a "
            "rounding (Theorems 1 and 2); round each component on its own"
        )
    require_feasible("the point", Assignment.of(graph, k, point), 1, _Refusal(ids))
    return trace_connected(graph, point, ids)


def complete_point(
    graph: ThresholdGraph, y: Sequence[Fraction], k: int, ids: Sequence[Hashable]
) -> LPPoint:
    """A point with this y, and an x found by maximum flow."""
    require_openings("the point", y, k, _Refusal(ids))
    point, starved = serve_within_one_hop(graph, y)
    if starved:
        raise InputError(
            "with this y, no x satisfies constraints 2, 3, 4 and 6 of LP1: too little is open "
            f"within one hop of {first_few(starved, ids)}"
        )
    return point


def serve_within_one_hop(
    graph: ThresholdGraph, y: Sequence[Fraction]
) -> tuple[LPPoint, list[Vertex]]:
    """The x of a maximum flow, and some clients that this y cannot serve together, if any."""
    units, one = over_one_denominator(y)
    reach = [graph.ball(vertex, 1) for vertex in graph.vertices]
    room = [capacity * unit for capacity, unit in zip(graph.capacity, units, strict=True)]
    flow = transport(reach, room, one, units, clients=bitset.from_members(graph.clients))
    x = [{client: Fraction(part, one) for client, part in row.items()} for row in flow.shares]
    starved = list(bitset.members(flow.pieces[0])) if flow.starved else []
    return LPPoint(tuple(y), tuple(x)), starved


@dataclass(frozen=True, slots=True)
class _Refusal:
    """A checker that speaks of vertices by the user's ids."""

    ids: Sequence[Hashable]

    def __call__(self, holds: bool, statement: str, condition: str, /, **values: object) -> None:
        if not holds:
            raise InputError(f"{statement} breaks {condition} ({described(values, self.ids)})")
