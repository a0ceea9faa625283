"""The arithmetic of certificates. All of it is exact: int64 under a bound, else Python's ints."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Bools, Ints

INT64_LIMIT = 2**63
HALF_WEIGHT = 2**16


class Inequality(NamedTuple):
    """Σ coefficient·y ≥ bound over distinct sites. No coefficient's size exceeds `largest`."""

    sites: Ints
    coefficients: Ints
    bound: int
    largest: int


def exact(numbers: Sequence[int] | Ints, largest_sum: int) -> Ints:
    """An array in which sums up to that size cannot overflow."""
    return np.asarray(numbers, dtype=np.int64 if largest_sum < INT64_LIMIT else object)


def site_values(falling_prices: Ints, near: Bools, capacity: Ints) -> Ints:
    """Rule 1: for each site (a column of `near`), the highest prices that it can collect."""
    if falling_prices[0] == falling_prices[-1]:
        return np.minimum(near.sum(axis=0), capacity) * falling_prices[:1]
    return np.einsum("c,cs->s", falling_prices, near & (near.cumsum(axis=0) <= capacity))


def counted(row: Inequality, count: int, copies: Sequence[int | None]) -> Inequality | None:
    """Rule 2: at least `count` centers open among the row's sites, if fewer cannot meet it."""
    if count < 1 or not refutes(row, count - 1, copies):
        return None
    return Inequality(row.sites, np.ones_like(row.sites), count, 1)


def sides(sites: Ints, t: int) -> tuple[Inequality, Inequality]:
    """Rule 3: these sites hold at most t centers, or more."""
    ones = np.ones_like(sites)
    return Inequality(sites, -ones, -t, 1), Inequality(sites, ones, t + 1, 1)


def add_up(rows: Sequence[Inequality], weights: Sequence[int], site_count: int) -> Inequality:
    """The weighted sum of one or more inequalities."""
    sites = np.concatenate([row.sites for row in rows])
    coefficients = np.concatenate([row.coefficients for row in rows])
    sizes, largest = [len(row.sites) for row in rows], 1 + max(row.largest for row in rows)

    def weighted(factors: Sequence[int]) -> Ints:
        most = (1 + sum(factors)) * largest
        terms = exact(factors, most).repeat(sizes) * exact(coefficients, most)
        total = np.zeros(site_count, dtype=terms.dtype)
        np.add.at(total, sites, terms)
        return total

    most = (1 + sum(weights)) * largest
    if most < INT64_LIMIT:
        total = weighted(weights)
    else:  # Each half of the weights often fits int64, which is many times faster.
        high, low = zip(*(divmod(weight, HALF_WEIGHT) for weight in weights), strict=True)
        total = exact(weighted(high), most) * HALF_WEIGHT + weighted(low)
    bound = sum(weight * row.bound for weight, row in zip(weights, rows, strict=True))
    return Inequality(np.arange(site_count), total, bound, most)


def refutes(row: Inequality, centers: int, copies: Sequence[int | None]) -> bool:
    """top(coefficients, centers) < bound: so many centers cannot meet the inequality."""
    top = 0
    for i in np.argsort(-row.coefficients):
        coefficient, limit = row.coefficients.item(i), copies[row.sites[i]]
        if centers == 0 or coefficient <= 0:
            break
        taken = centers if limit is None else min(centers, limit)
        top, centers = top + taken * coefficient, centers - taken
    return top < row.bound
