"""A point that a user supplies. What it gets wrong is bad input, not a failed invariant."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from capcenter.model import bitset
from capcenter.model.errors import InputError
from capcenter.model.numbers import shown
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.relaxation.flow import transport
from capcenter.rounding.caterpillar.conditions.feasibility import require_feasible, require_openings
from capcenter.rounding.caterpillar.interface.steps import RoundedPoint
from capcenter.rounding.caterpillar.interface.tracing import trace_connected
from capcenter.rounding.caterpillar.values.assignment import Assignment, over_one_denominator

_NAMED_AT_MOST = 5
_LONGEST_FRACTION = 10**20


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
    units, one = over_one_denominator(y)
    reach = [graph.ball(vertex, 1) for vertex in graph.vertices]
    room = [capacity * unit for capacity, unit in zip(graph.capacity, units, strict=True)]
    flow = transport(reach, room, one, units, clients=bitset.from_members(graph.clients))
    if flow.starved:
        starved = [shown(ids[client]) for client in bitset.members(flow.pieces[0])]
        if len(starved) > _NAMED_AT_MOST:
            starved[_NAMED_AT_MOST:] = [f"and {len(starved) - _NAMED_AT_MOST} more"]
        raise InputError(
            "with this y, no x satisfies constraints 2, 3, 4 and 6 of LP1: too little is open "
            f"within one hop of {', '.join(starved)}"
        )
    x = [{client: Fraction(part, one) for client, part in row.items()} for row in flow.shares]
    return LPPoint(tuple(y), tuple(x))


@dataclass(frozen=True, slots=True)
class _Refusal:
    """A checker that speaks of vertices by the user's ids."""

    ids: Sequence[Hashable]

    def __call__(self, holds: bool, statement: str, condition: str, /, **values: object) -> None:
        if not holds:
            details = ", ".join(f"{name} = {self._show(name, v)}" for name, v in values.items())
            raise InputError(f"{statement} breaks {condition} ({details})")

    def _show(self, name: str, value: object) -> str:
        if isinstance(value, int):
            return shown(self.ids[value] if name in ("vertex", "client") else value)
        if isinstance(value, Fraction) and value.denominator > _LONGEST_FRACTION:
            return f"about {float(value)}"
        return str(value)
