"""The constraints of LP2 at one hop, which a point must meet before it is rounded."""

from math import lcm

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.model.threshold import LPPoint, ThresholdGraph


def require_lp2(graph: ThresholdGraph, point: LPPoint) -> None:
    """Require constraints 2 to 7, with y ≤ copies as constraint 5.

    Theorem 5 checks constraint 1, on each component. Whole multiples of 1/`one` stand for the
    fractions here, as they add up many times faster.
    """
    denominators = {share.denominator for row in point.x for share in row.values()}
    one = lcm(*denominators, *{y.denominator for y in point.y})
    served = [0] * len(graph.adjacency)
    for site, y, row in zip(graph.vertices, point.y, point.x, strict=True):
        if not y and not row:
            continue
        checkpoint()
        opening, limit = y.numerator * one // y.denominator, graph.copies[site]
        shares = [share.numerator * one // share.denominator for share in row.values()]
        allowed = opening >= 0 and (limit is None or y <= limit)
        require(allowed, "LP2", "constraint 5, 0 ≤ y ≤ copies", site=site, y=y, copies=limit)
        require(all(x > 0 for x in shares), "LP2", "constraint 7, positive shares", site=site)
        require(all(x <= opening for x in shares), "LP2", "constraint 2, x ≤ y", site=site, y=y)
        fits = sum(shares) <= graph.capacity[site] * opening
        require(fits, "LP2", "constraint 3, load ≤ capacity × y", site=site, y=y)
        far = bitset.from_members(row) & ~graph.ball(site, 1)
        require(not far, "LP2", "constraint 6, clients within one hop", site=site)
        for client, share in zip(row, shares, strict=True):
            served[client] += share
    wrong = [v for v in graph.vertices if served[v] != one * (v in graph.clients)]
    require(not wrong, "LP2", "constraint 4, each client served once", vertices=wrong)
