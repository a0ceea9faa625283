"""A first bound: k + 1 clients, of which no site can reach two."""

from math import inf

import numpy as np

from capcenter.model.deadline import checkpoint
from capcenter.relaxation.bound import Bound, Prices, sum_of
from capcenter.relaxation.problem import Problem

_MOST_DISTANCES = 1.2e8


def packing_bound(problem: Problem) -> Bound | None:
    """Choose clients farthest first. None where that would be slow."""
    space, n, m = problem.space, len(problem.clients), len(problem.sites)
    if problem.k >= n or problem.k * (n + m) > _MOST_DISTANCES or space.searches_on_demand:
        return None
    remoteness = space.table(problem.clients, problem.sites[:1])[0]
    nearest, value, chosen = np.full(m, inf), inf, list[int]()
    for _ in range(problem.k + 1):
        checkpoint()
        client = int(remoteness.argmax())
        trips = space.outward(client, problem.sites)
        value = min(value, float(np.maximum(nearest, trips).min()))
        nearest = np.minimum(nearest, trips)
        around = space.table(problem.clients, problem.sites[[trips.argmin()]])[0]
        remoteness = np.minimum(remoteness, around) if chosen else around
        remoteness[client] = -1
        chosen.append(client)
    return Bound(value, sum_of([Prices(np.sort(chosen), np.ones(len(chosen), dtype=np.int64))]))
