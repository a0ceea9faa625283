"""The seven constraints of LP1 (Definition 9), on a whole assignment or the rows that moved."""

from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction

from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import is_thorough
from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.conditions.checker import Checker
from capcenter.rounding.caterpillar.journal import require
from capcenter.rounding.caterpillar.values.assignment import Assignment, over_one_denominator, total
from capcenter.rounding.caterpillar.values.path import Arc

CONSTRAINT = {
    1: "constraint 1 of LP1, y sums to k",
    2: "constraint 2 of LP1, x ≤ y",
    3: "constraint 3 of LP1, load ≤ capacity × y",
    4: "constraint 4 of LP1, each client is served exactly once",
    5: "constraint 5 of LP1, 0 ≤ y ≤ 1",
    6: "constraint 6 of LP1, each client is within reach of what serves it",
    7: "constraint 7 of LP1, x ≥ 0",
}


def require_feasible(
    statement: str, assignment: Assignment, delta: int, check: Checker = require
) -> None:
    """The whole assignment is δ-feasible."""
    graph = assignment.graph
    require_openings(statement, assignment.y, assignment.k, check)
    for vertex in graph.vertices:
        _require_row(statement, assignment, vertex, check)
    hops = assignment.delta
    widest = assignment.radius.index(hops)
    check(hops <= delta, statement, CONSTRAINT[6], vertex=widest, hops=hops, reach=delta)
    service = _service(assignment, graph.vertices)
    for vertex in graph.vertices:
        served, wanted = service.get(vertex, Fraction(0)), vertex in graph.clients
        check(served == wanted, statement, CONSTRAINT[4], client=vertex, served=served)


def require_openings(statement: str, y: Sequence[Fraction], k: int, check: Checker) -> None:
    """Constraints 5 and 1, which ask nothing of x."""
    for vertex, opening in enumerate(y):
        _require_opening(statement, vertex, opening, check)
    opened = total(y)
    check(opened == k, statement, CONSTRAINT[1], sum=opened, k=k)


def require_integral(statement: str, assignment: Assignment, check: Checker = require) -> None:
    fractional = list(filter(assignment.is_fractional, assignment.graph.vertices))
    check(not fractional, statement, "an integral y", vertices=fractional)


def ensure_moved_along(
    statement: str, before: Assignment, after: Assignment, arcs: Collection[Arc]
) -> None:
    """What Lemmas 12 and 20 both conclude about moving clients along arcs.

    LP1 still holds apart from reach, and a radius grows only at the head of an arc, to at most
    the tail's old radius plus the arc's length.
    """
    allowed = {vertex: before.radius[vertex] for arc in arcs for vertex in arc}
    for tail, head in arcs:
        allowed[head] = max(allowed[head], before.radius[tail] + before.graph.distance(tail, head))
    for vertex, bound in allowed.items():
        _require_opening(statement, vertex, after.y[vertex], require)
        _require_row(statement, after, vertex, require)
        require_radius(statement, after, [vertex], bound)
    old, new = before.opening(allowed), after.opening(allowed)
    require(old == new, statement, CONSTRAINT[1], before=old, after=new)
    same = _service(before, allowed) == _service(after, allowed)
    require(same, statement, CONSTRAINT[4], centers=list(allowed))
    require_unchanged_outside(statement, before, after, allowed)
    if is_thorough():
        require_feasible(statement, after, max([before.delta, *allowed.values()]))


def require_radius(
    statement: str, assignment: Assignment, vertices: Iterable[Vertex], bound: int
) -> None:
    radius = assignment.widest(vertices)
    require(radius <= bound, statement, "each radius within its bound", radius=radius, bound=bound)


def require_unchanged_outside(
    statement: str, before: Assignment, after: Assignment, touched: Collection[Vertex]
) -> None:
    # Whole lists compare fast, as the entries that no operation replaced are the same objects.
    y, x = list(after.y), list(after.x)
    for vertex in touched:
        y[vertex], x[vertex] = before.y[vertex], before.x[vertex]
    same = (tuple(y), tuple(x)) == (before.y, before.x)
    require(same, statement, "no change at any other vertex", touched=touched)


def _require_opening(statement: str, vertex: Vertex, y: Fraction, check: Checker) -> None:
    opening, one = y.as_integer_ratio()
    check(0 <= opening <= one, statement, CONSTRAINT[5], vertex=vertex, y=y)


def _require_row(statement: str, assignment: Assignment, vertex: Vertex, check: Checker) -> None:
    """Constraints 7, 2 and 3 at one vertex, in whole numbers: this is the innermost check."""
    y, row, capacity = assignment.y[vertex], assignment.x[vertex], assignment.capacity[vertex]
    if row:
        checkpoint()
        (opening, *shares), _ = over_one_denominator([y, *row.values()])
        least, client = min(zip(shares, row, strict=True))
        check(least >= 0, statement, CONSTRAINT[7], vertex=vertex, client=client, x=row[client])
        most, client = max(zip(shares, row, strict=True))
        fits = most <= opening
        check(fits, statement, CONSTRAINT[2], vertex=vertex, client=client, x=row[client], y=y)
        fits = sum(shares) <= capacity * opening
        check(fits, statement, CONSTRAINT[3], vertex=vertex, capacity=capacity, y=y)


def _service(assignment: Assignment, centers: Iterable[Vertex]) -> dict[Vertex, Fraction]:
    """How much of each client these centers serve between them."""
    service: dict[Vertex, Fraction] = {}
    for center in centers:
        checkpoint()
        for client, share in assignment.x[center].items():
            service[client] = service[client] + share if client in service else share
    return service
