"""The optimum of a tiny instance, by trying every choice."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cache
from math import comb, inf, prod

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.instance import Instance
from capcenter.testing._plain import Plain, plain


def brute_force(instance: Instance, k: int) -> float | None:
    """The least radius, or `None` if infeasible.

    Time and memory double with each site. With whole demand, they triple with each client instead.
    """
    problem = plain(instance, k)
    return _by_sets_of_sites(problem) if problem.divisible else _by_sets_of_clients(problem)


def is_tiny(instance: Instance, k: int) -> bool:
    """Whether `brute_force` takes less time than the integer program."""
    problem = plain(instance, k)
    sites, clients = len(problem.copies), len(problem.demand)
    if not problem.divisible:
        return clients <= 10
    openings = min(
        prod(most + 1 for most in problem.copies), comb(problem.k + sites - 1, sites - 1)
    )
    return sites <= 8 and openings <= 10_000


def _by_sets_of_sites(problem: Plain) -> float | None:
    """Try every choice of centers against Hall's theorem.

    They suffice within r exactly when, for each set S of sites, the demand within r of S is at
    least what can be neither left out nor held by the centers outside S.
    """
    sites, clients = problem.distance.shape
    nearest = np.full((1, clients), inf)  # row S: each client's distance to the set with bits S
    for row in problem.distance:
        nearest = np.concatenate([nearest, np.minimum(nearest, row)])
    sets, order = np.arange(len(nearest)), np.argsort(nearest, axis=1)
    # radius[S, j] puts the j nearest clients within reach of S, and they bring reached[S, j].
    radius = np.pad(nearest[sets[:, None], order], [(0, 0), (1, 0)])
    reached = np.pad(np.array(problem.demand)[order].cumsum(axis=1), [(0, 0), (1, 0)])
    outside = 1 - (sets >> np.arange(sites)[:, None] & 1)
    openings = np.array(list(_openings(problem.existing, problem.copies, problem.k)))
    wanted = sum(problem.demand) - problem.unserved - (openings * problem.capacity) @ outside
    enough = sum(wanted > column for column in reached.T)
    best = radius[sets, enough].max(axis=1).min()
    return float(best) if best < inf else None


def _openings(least: Sequence[int], most: Sequence[int], k: int) -> Iterator[tuple[int, ...]]:
    """Every way to open exactly k centers; opening fewer never helps."""
    if not most:
        yield ()
        return
    for first in range(max(least[0], k - sum(most[1:])), min(most[0], k - sum(least[1:])) + 1):
        for rest in _openings(least[1:], most[1:], k - first):
            yield (first, *rest)


def _by_sets_of_clients(problem: Plain) -> float | None:
    radii = problem.radii
    least = bisect_left(radii, True, key=lambda r: _fewest_centers(problem, r) <= problem.k)
    return radii[least] if least < len(radii) else None


def _fewest_centers(problem: Plain, radius: float) -> float:
    """Take the sites in turn, and keep the fewest centers that serve each set of clients."""
    clients = len(problem.demand)
    sets, bits = np.arange(2**clients), 1 << np.arange(clients)
    load = (sets[:, None] & bits > 0) @ np.array(problem.demand)
    before, added = _disjoint_sets(clients)
    fewest = np.where(load <= problem.unserved, 0, inf)
    for site, trips in enumerate(problem.distance):
        room, most = problem.capacity[site], problem.copies[site]
        fits = (load <= room * most) & (sets & bits[trips > radius].sum() == 0)
        centers = np.where(fits, np.maximum(-(-load // max(room, 1)), problem.existing[site]), inf)
        totals, fewest = fewest[before] + centers[added], np.full(len(sets), inf)
        np.minimum.at(fewest, before | added, totals)
    return float(fewest[-1])


@cache
def _disjoint_sets(members: int) -> tuple[Ints, Ints]:
    """Every pair of sets that share no member, as bits."""
    first = second = np.zeros(1, dtype=np.int64)
    for bit in 1 << np.arange(members):
        first = np.concatenate([first, first | bit, first])
        second = np.concatenate([second, second, second | bit])
    return first, second
