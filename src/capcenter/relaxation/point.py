"""From the relaxation's floats to a point that satisfies LP1 (or LP2) exactly."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil, inf

import numpy as np

from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance
from capcenter.model.invariant import require
from capcenter.model.record import record
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.relaxation.bound import Bound
from capcenter.relaxation.exact_lp import ExactBasis, over_common_denominator
from capcenter.relaxation.flow import Transport, transport
from capcenter.relaxation.graph import first_site, threshold_graph
from capcenter.relaxation.least_radius import Bisection
from capcenter.relaxation.lp import NOISE, Relaxation
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import Thresholds


@record()
class Relaxed:
    """A point of the relaxation on a threshold graph, with a whole Σy in each component."""

    radius: float
    graph: ThresholdGraph
    point: LPPoint


def relax(instance: Instance, k: int) -> Relaxed | None:
    """The point at the least radius that the relaxation allows; None if it allows none."""
    problem = Problem.of(instance, k)
    if problem.lacks_capacity:
        return None
    *_, last = bounds_then_point(instance, Bisection(Thresholds(problem)))
    return last if isinstance(last, Relaxed) else None


def bounds_then_point(instance: Instance, bisection: Bisection) -> Iterator[Bound | Relaxed]:
    """Rising bounds, and then the point at the last of them unless that is infinite."""
    low = 0.0
    while low < inf:
        for bound in bisection.run(low):
            low = bound.value
            yield bound
        if low < inf:
            outcome = point_at(instance, bisection, low)
            yield outcome
            if isinstance(outcome, Relaxed):
                return
            low = outcome.value


def point_at(instance: Instance, bisection: Bisection, radius: float) -> Relaxed | Bound:
    """An exact point with at most k centers in all, or the bound that refutes the radius."""
    relaxation = bisection.solved_at(radius)
    if isinstance(relaxation, Bound):
        return relaxation
    opening = exact_opening(relaxation)
    if isinstance(opening, Bound):
        return opening
    graph = threshold_graph(instance, relaxation.reach.radius)
    y, x = [Fraction(0)] * len(graph.vertices), [FrozenDict[int, Fraction]()] * len(graph.vertices)
    flow, common = _serve(relaxation, opening)
    vertices = (relaxation.problem.sites + first_site(instance)).tolist()
    for vertex, amount, shares in zip(vertices, pad(relaxation, opening), flow.shares, strict=True):
        y[vertex] = amount
        x[vertex] = FrozenDict({v: Fraction(shares[v], common) for v in sorted(shares)})
    return Relaxed(relaxation.reach.radius, graph, LPPoint(tuple(y), tuple(x)))


def exact_opening(relaxation: Relaxation) -> list[Fraction] | Bound:
    """A y that serves everyone with at most k centers, counted by components."""
    for y in _guesses(relaxation):
        if (
            centers_needed(relaxation, y) <= relaxation.problem.k
            and not _serve(relaxation, y)[0].starved
        ):
            return y
    free, slack = relaxation.program.basic()
    low = 2 * relaxation.y < relaxation.problem.copies
    rows, upper = relaxation.program.rows, relaxation.problem.copies
    return solve_exactly(relaxation, ExactBasis(rows, upper, ~free & low, ~free & ~low, ~slack))


def solve_exactly(relaxation: Relaxation, basis: ExactBasis) -> list[Fraction] | Bound:
    """Pivot and add violated rows until the vertex will do, or its duals refute the radius."""
    problem, optimal = relaxation.problem, False
    while True:
        y = basis.opening()
        if all(0 <= y[u] <= most for u, most in enumerate(problem.copies.tolist())):
            pieces = _serve(relaxation, y)[0].pieces
            if not pieces and centers_needed(relaxation, y) <= problem.k:
                return y
            if optimal and not pieces:
                weights, _ = over_common_denominator(basis.duals())
                leaf = relaxation.count_by_components(basis.rows, weights)
                require(leaf is not None, "Theorem 5", "optimal duals count the centers needed")
                return Bound(relaxation.reach.above, leaf)
            found = [relaxation.pool.add(piece)[0] for piece in pieces]
            basis.rows += [row for row in found if row not in basis.rows]
        optimal = not basis.pivot()


def _guesses(relaxation: Relaxation) -> Iterator[list[Fraction]]:
    """Short fractions near y: rounded up where a component has slack, else the nearest."""
    y, upper = relaxation.y, relaxation.problem.copies
    for bits in (6, 10, 14, 20):
        guess = [Fraction(0)] * len(y)
        scale = 1 << bits
        for part, total in zip(relaxation.components, relaxation.totals(), strict=True):
            support = part.sites[y[part.sites] > 0]
            raised = np.ceil(y[support] * scale * (1 + (4 * NOISE if bits > 14 else -1e-9)))
            raised = np.minimum(raised.astype(np.int64), upper[support] * scale)
            fits = raised.sum() <= total * scale
            for u, steps in zip(support.tolist(), raised.tolist(), strict=True):
                guess[u] = (
                    Fraction(steps, scale) if fits else Fraction(y[u]).limit_denominator(scale)
                )
        if all(guess[u] <= most for u, most in enumerate(upper.tolist())):
            yield guess


def centers_needed(relaxation: Relaxation, y: list[Fraction]) -> int:
    parts = relaxation.components
    return sum(ceil(sum(y[u] for u in part.sites.tolist() if y[u])) for part in parts)


def _serve(relaxation: Relaxation, y: list[Fraction]) -> tuple[Transport, int]:
    """The maximum flow that y allows, in multiples of one over the number returned."""
    numerators, common = over_common_denominator(y)
    room = (numerators * relaxation.problem.capacity).tolist()
    everyone = relaxation.problem.everyone
    flow = transport(relaxation.reach.of_site, room, common, numerators.tolist(), clients=everyone)
    return flow, common


def pad(relaxation: Relaxation, y: list[Fraction]) -> list[Fraction]:
    """Raise y to a whole sum in each component, the most open sites first."""
    padded, upper = list(y), relaxation.problem.copies.tolist()
    for part in relaxation.components:
        sites = sorted((u for u in part.sites.tolist() if y[u] % 1), key=lambda u: -y[u])
        missing = -sum(y[u] for u in sites) % 1
        for u in sites:
            step = min(missing, upper[u] - y[u])
            padded[u] += step
            missing -= step
    return padded
