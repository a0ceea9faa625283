"""The conditions on a y-flow (Definition 18)."""

from capcenter.model.deadline import checkpoint
from capcenter.rounding.caterpillar.conditions.checker import Checker
from capcenter.rounding.caterpillar.journal import require
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.y_flow import YFlow


def require_flow_shape(flow: YFlow, check: Checker) -> None:
    """The part of Definition 18 that asks nothing of the assignment."""
    statement = "Definition 18"
    sources, sinks = {path.source for path in flow.paths}, {path.sink for path in flow.paths}
    both = sorted(sources & sinks)
    check(not both, statement, "no vertex that is both source and sink", vertices=both)
    ends = sources | sinks
    for path in flow.paths:
        amount, way = path.amount, path.vertices
        check(amount > 0, statement, "a positive amount on each path", path=way, amount=amount)
        inside = sorted(ends.intersection(path.internal))
        check(not inside, statement, "no source or sink inside a path", vertices=inside)


def require_y_flow(assignment: Assignment, flow: YFlow, check: Checker = require) -> None:
    """Definition 18: the conditions on each path, then those on each vertex."""
    require_flow_shape(flow, check)
    statement, y, capacity = "Definition 18", assignment.y, assignment.capacity
    for path in flow.paths:
        checkpoint()
        fits = min(capacity[vertex] for vertex in path.vertices) == capacity[path.source]
        check(fits, statement, "the least capacity at a path's source", path=path.vertices)
    for v, amount in flow.sent.items():
        fits = amount <= y[v]
        check(fits, statement, "at most y out of a source", vertex=v, amount=amount, y=y[v])
    for v, amount in flow.received.items():
        fits = amount <= assignment.room(v)
        check(fits, statement, "at most 1 − y into a sink", vertex=v, amount=amount, y=y[v])
    for v, amount in flow.passed.items():
        check(y[v] == 1, statement, "fully open vertices inside a path", vertex=v, y=y[v])
        check(amount <= 1, statement, "at most 1 through a vertex", vertex=v, amount=amount)


def require_acyclic(statement: str, flow: YFlow, check: Checker = require) -> None:
    cycle = flow.cycle
    check(not cycle, statement, "an acyclic flow", path=cycle)


def ensure_opening_moved(
    statement: str, before: Assignment, after: Assignment, flow: YFlow
) -> None:
    """Definitions 11 and 19: each source loses what it sends, and each sink gains what it gets."""
    gain = flow.received | {vertex: -amount for vertex, amount in flow.sent.items()}
    wrong = [vertex for vertex in gain if after.y[vertex] != before.y[vertex] + gain[vertex]]
    require(not wrong, statement, "y moved by exactly the amounts given", vertices=wrong)
