"""A first bound: k + 1 clients, of which no site can reach two."""

from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.deadline import checkpoint
from capcenter.relaxation.bound import Bound, Prices, sum_of
from capcenter.relaxation.problem import Problem

_MOST_DISTANCES = 20_000_000


def packing_bound(problem: Problem) -> Bound | None:
    """None where it would be slow to find."""
    k, space = problem.k, problem.space
    affordable = _MOST_DISTANCES // k
    if k >= min(len(problem.clients), affordable // 2) or space.searches_on_demand:
        return None
    clients, sites = (p[:: 1 + len(p) // affordable] for p in (problem.clients, problem.sites))
    chosen, value = _farthest_first(problem, clients, sites)
    if len(sites) < len(problem.sites):
        for _, near, table in space.blocks(chosen, problem.sites, nextafter(value, 0)):
            if len(near) > 1:
                value = min(value, float(np.partition(table, 1, axis=1)[:, 1].min()))
    ones = np.ones(k + 1, dtype=np.int64)
    if problem.weighted:  # Prices are for a unit, so each client gets a row that counts a center.
        return Bound(value, sum_of([Prices(alone, ones[:1], 1) for alone in chosen[:, None]]))
    return Bound(value, sum_of([Prices(chosen, ones)]))


def _farthest_first(problem: Problem, clients: Ints, sites: Ints) -> tuple[Ints, float]:
    """The k + 1 clients, and the least radius at which one of these sites reaches two."""
    space = problem.space
    remoteness = space.table(clients, sites[:1])[0]
    nearest, value, chosen = np.full(len(sites), inf), inf, list[int]()
    for _ in range(problem.k + 1):
        checkpoint()
        place = int(remoteness.argmax())
        trips = space.outward(int(clients[place]), sites)
        value = min(value, float(np.maximum(nearest, trips).min()))
        nearest = np.minimum(nearest, trips)
        around = space.table(clients, sites[[trips.argmin()]])[0]
        remoteness = np.minimum(remoteness, around) if chosen else around
        remoteness[place] = -1
        chosen.append(place)
    return np.sort(clients[chosen]), value
