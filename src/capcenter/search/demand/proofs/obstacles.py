"""Refutations that hold at any radius, and take no search."""

from math import inf

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.relaxation.bound import ClientSplit, Leaf, Node, Prices, sum_of
from capcenter.search.demand.problem import Problem


def centers_for_capacity(problem: Problem) -> float:
    """The fewest centers that have room for the demand, wherever they stand."""
    capacity, existing = problem.capacity.tolist(), problem.existing.tolist()
    short = problem.total - sum(room for room, old in zip(capacity, existing, strict=True) if old)
    count, free = sum(existing[:-1]), (problem.copies - problem.existing).tolist()
    for site in np.argsort(-problem.capacity).tolist():
        if short <= 0 or not capacity[site]:
            break
        taken = min(free[site], -(-short // capacity[site]))
        count, short = count + taken, short - taken * capacity[site]
    return count if short <= 0 else inf


def too_little_capacity(problem: Problem) -> Leaf:
    """With a price of 1 on every unit, no site is worth more than its capacity."""
    return sum_of([Prices(problem.clients, np.ones_like(problem.clients))])


def too_large_client(problem: Problem, k: int) -> Node | None:
    """The proof that the largest client fits no site, if that is so.

    A knapsack shows this at once. Elsewhere, rule 4 must tie the client to a few sites at a time.
    """
    client, sites = int(problem.demand.argmax()), problem.sites
    demand, free = int(problem.demand[client]), problem.budget(k) - int(problem.existing.sum())
    if problem.split or demand <= problem.outliers or problem.capacity[sites].min() >= demand:
        return None
    sites = sites[problem.space.outward(client, sites) < inf]
    room = np.minimum(problem.useful_copies, problem.existing + free) * problem.capacity
    if (room[sites] >= demand).any():
        return None
    leaf = sum_of([Prices(np.array([client]), np.ones(1, np.int64), whole=True)])

    def among(some: Ints) -> Node:
        if sum(room[some].tolist()) < demand:
            return leaf
        first, second = np.array_split(some, 2)
        return ClientSplit(client, first, among(first), among(second))

    sites = sites[~problem.knapsack[sites]]
    return ClientSplit(client, sites, among(sites), leaf) if len(sites) else leaf
