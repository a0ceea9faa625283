"""The rules of docs/certificate.md, one function each, in Python's exact integers."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from capcenter.model.deadline import checkpoint
from capcenter.proof.setting import Inequality, Reach, Setting


class Priced(NamedTuple):
    """A client in reach: the price of one unit, and its units of demand."""

    price: int
    demand: int


def value(in_reach: Iterable[Priced], capacity: int) -> int:
    """The sum of the `capacity` highest prices, where each is listed once for each unit."""
    total = 0
    for price, demand in sorted(in_reach, reverse=True):
        units = min(demand, capacity)
        total, capacity = total + price * units, capacity - units
    return total


def whole_value(in_reach: Iterable[Priced], capacity: int) -> int:
    """The most that a set of whole clients is priced at, if its demand fits: a 0-1 knapsack."""
    best = [0] * (capacity + 1)  # for each amount of room
    for price, demand in in_reach:
        checkpoint()
        for room in range(capacity, demand - 1, -1):
            best[room] = max(best[room], best[room - demand] + price * demand)
    return best[capacity]


def right_side(everyone: Iterable[Priced], value_of_nowhere: int) -> int:
    """Rule 1: Σ value·y is at least this. Every unit is paid for, but for those left out."""
    return sum(price * demand for price, demand in everyone) - value_of_nowhere


def count(setting: Setting, row: Inequality, centers: int) -> Inequality | None:
    """Rule 2: if one center fewer cannot meet a row, its sites of positive value hold so many."""
    if centers >= 1 and top(row.by_site(), centers - 1, setting.copies, frozenset()) < row.bound:
        return Inequality(row.sites, np.ones_like(row.sites), centers)
    return None


def split(sites: Sequence[int], t: int) -> tuple[Inequality, Inequality]:
    """Rule 3: these sites hold at most t centers, or else at least t + 1."""
    among, ones = np.array(sites, np.int64), np.ones(len(sites), np.int64)
    return Inequality(among, -ones, -t), Inequality(among, ones, t + 1)


def client_split(reach: Reach, client: int, sites: frozenset[int]) -> tuple[Reach, Reach]:
    """Rule 4: a client is served at one of these sites, or else at none of them."""
    if client in reach.only:
        places = reach.only[client]
        inside = replace(reach, only={**reach.only, client: places & sites})
        return inside, replace(reach, only={**reach.only, client: places - sites})
    inside = replace(reach, only={**reach.only, client: sites})
    ruled_out = reach.never.get(client, frozenset()) | sites
    return inside, replace(reach, never={**reach.never, client: ruled_out})


def weighted_sum(terms: Iterable[tuple[Inequality, int]]) -> dict[int, int]:
    """The left side of a leaf: each site's coefficient in the sum of weight × inequality."""
    total = Counter[int]()
    for row, weight in terms:
        checkpoint()
        total.update({site: weight * c for site, c in row.by_site().items()})
    return total


def top(
    coefficients: Mapping[int, int],
    centers: int,
    copies: Sequence[int | None],
    existing: frozenset[int],
) -> int:
    """The most that Σ coefficient·y can be. Existing centers count first, whatever their sign."""
    total = sum(coefficients.get(site, 0) for site in existing)
    centers -= len(existing)
    for site in sorted(coefficients, key=coefficients.__getitem__, reverse=True):
        if centers <= 0 or coefficients[site] <= 0:
            break
        limit = copies[site]
        taken = centers if limit is None else min(centers, limit - (site in existing))
        total, centers = total + taken * coefficients[site], centers - taken
    return total


def leaf_holds(setting: Setting, coefficients: Mapping[int, int], bound: int, k: int) -> bool:
    """No choice of k centers meets Σ coefficient·y ≥ bound."""
    return top(coefficients, k, setting.copies, setting.existing) < bound
