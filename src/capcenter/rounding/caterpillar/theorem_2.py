"""The whole rounding: integral y (Theorem 29), then integral x (Lemma 30)."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor

from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.assign import assign_within
from capcenter.rounding.caterpillar.conditions.feasibility import (
    require_feasible,
    require_integral,
    require_radius,
)
from capcenter.rounding.caterpillar.conditions.structure import ensure_replaced
from capcenter.rounding.caterpillar.journal import note_step, require
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.stages.lemma_17 import (
    SpineOrder,
    build_caterpillar,
    hamiltonian_order,
)
from capcenter.rounding.caterpillar.stages.lemma_26 import ensure_lemma_26, make_safe
from capcenter.rounding.caterpillar.stages.rounding_flow import rounding_flow
from capcenter.rounding.caterpillar.stages.separate import ensure_lemma_25, separate
from capcenter.rounding.caterpillar.values.assignment import Assignment, total
from capcenter.rounding.caterpillar.values.caterpillar import Caterpillar
from capcenter.rounding.rounded import Rounded

# The paper gives no constant. Lemma 26 ends at 299, and the rounding flow adds its δ of 84.
FACTOR = 383


def round_connected(
    graph: ThresholdGraph, point: LPPoint, order_spine: SpineOrder = hamiltonian_order
) -> Rounded:
    """Open Σy vertices and serve every client within 383 hops (Theorem 2).

    The graph is connected and the point satisfies LP1. A vertex need not be a client, provided
    that its closed neighbourhood holds a unit of y, as that of a client does.
    """
    parts = len(graph.components())
    require(parts == 1, "Theorem 2", "a connected graph", components=parts)
    assignment = Assignment.of(graph, floor(total(point.y)), point)
    require_feasible("Theorem 2", assignment, 1)
    note_step("Theorem 2", "Start from a feasible point of LP1.", assignment)

    assignment, caterpillar = build_caterpillar(assignment, order_spine)
    assignment, non_separable = separate(assignment, caterpillar)
    ensure_lemma_25(assignment, non_separable)
    note_step("Lemma 25", "No caterpillar is separable any more.", assignment)

    assignment, safe = make_safe(assignment, non_separable)
    ensure_lemma_26(assignment, safe)
    note_step("Lemma 26", "Every caterpillar is safe.", assignment)
    return round_x(round_y(assignment, safe))


def round_y(assignment: Assignment, safe: Sequence[Caterpillar]) -> Assignment:
    """Chain-shift along a rounding flow of each safe caterpillar (Theorem 29)."""
    for caterpillar in safe:
        before, vertices = assignment, caterpillar.vertices
        assignment = chain_shift(before, rounding_flow(before, caterpillar))
        ensure_replaced("Theorem 29", before, caterpillar, assignment, [])
        bound = before.widest(vertices) + caterpillar.delta
        require_radius("Theorem 29", assignment, vertices, bound)
        action = "Chain-shift along a rounding flow, which fills or empties every leaf."
        note_step("Lemma 28", action, assignment, caterpillar)
    require_feasible("Theorem 29", assignment, FACTOR)
    require_integral("Theorem 29", assignment)
    note_step("Theorem 29", "Every y is 0 or 1.", assignment)
    return assignment


def round_x(assignment: Assignment) -> Rounded:
    """Give each client to one center, no farther than the fractional x reached (Lemma 30)."""
    graph = assignment.graph
    require_integral("Lemma 30", assignment)
    centers = [vertex for vertex in graph.vertices if assignment.y[vertex]]
    rounded = assign_within(graph, dict.fromkeys(centers, 1), assignment.delta)

    rows: dict[Vertex, dict[Vertex, Fraction]] = {center: {} for center in centers}
    for client, center in rounded.served_by.items():
        rows[center][client] = Fraction(1)
    integral = assignment.updated({}, rows)
    require_feasible("Lemma 30", integral, assignment.delta)
    note_step("Lemma 30", "Give each client to one center, by a maximum flow.", integral)
    return rounded
