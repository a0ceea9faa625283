"""The conditions on a y-flow (Definition 18)."""

from capcenter.model.deadline import checkpoint
from capcenter.rounding.caterpillar.journal import require
from capcenter.rounding.caterpillar.values.assignment import Assignment
from capcenter.rounding.caterpillar.values.y_flow import YFlow


def require_y_flow(assignment: Assignment, flow: YFlow) -> None:
    """Definition 18: the conditions on each path, then those on each vertex."""
    statement, y, capacity = "Definition 18", assignment.y, assignment.capacity
    sent, received, passed = flow.sent, flow.received, flow.passed
    for path in flow.paths:
        checkpoint()
        require(path.amount > 0, statement, "a positive amount on each path", amount=path.amount)
        fits = min(capacity[vertex] for vertex in path.vertices) == capacity[path.source]
        require(fits, statement, "the least capacity at a path's source", path=path.vertices)
    both = sorted(sent.keys() & received.keys())
    require(not both, statement, "no vertex that is both source and sink", vertices=both)
    for vertex, amount in sent.items():
        require(amount <= y[vertex], statement, "at most y out of a source", vertex=vertex)
    for vertex, amount in received.items():
        fits = amount <= assignment.room(vertex)
        require(fits, statement, "at most 1 − y into a sink", vertex=vertex)
    for vertex, amount in passed.items():
        inside = vertex not in sent and vertex not in received
        require(inside, statement, "no source or sink inside a path", vertex=vertex)
        require(y[vertex] == 1, statement, "fully open vertices inside a path", vertex=vertex)
        require(amount <= 1, statement, "at most 1 through a vertex", vertex=vertex)
