"""The arithmetic of certificates. All of it is exact: int64 under a bound, else Python's ints."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Bools, Ints


class Inequality(NamedTuple):
    """Σ coefficient·y ≥ bound, where y counts the centers at each of these distinct sites."""

    sites: Ints
    coefficients: Ints
    bound: int


def exact(numbers: Sequence[int] | Ints, largest_sum: int) -> Ints:
    return np.asarray(numbers, dtype=np.int64 if largest_sum < 2**63 else object)


def site_values(falling_prices: Ints, near: Bools, capacity: Ints) -> Ints:
    """Rule 1: for each site (a column of `near`), the highest prices that it can collect."""
    if falling_prices[0] == falling_prices[-1]:
        return np.asarray(np.minimum(near.sum(axis=0), capacity) * falling_prices[:1])
    return falling_prices @ (near & (near.cumsum(axis=0, dtype=np.int32) <= capacity))


def priced_everywhere(prices: list[int], capacity: Ints) -> Inequality:
    """Rule 1 when every site is in reach of every client."""
    highest = exact([0, *sorted(prices, reverse=True)], sum(prices)).cumsum()
    values = highest[np.minimum(capacity, len(prices))]
    return Inequality(np.flatnonzero(values), values[values > 0], sum(prices))


def add_up(rows: Sequence[Inequality], weights: Sequence[int], site_count: int) -> Inequality:
    sites = np.concatenate([row.sites for row in rows])
    coefficients = np.concatenate([row.coefficients for row in rows])
    largest = 1 + np.abs(coefficients).max(initial=0, keepdims=True).item()

    def weighted(factors: Sequence[int]) -> Ints:
        most = (1 + sum(factors)) * largest
        spread = exact(factors, most).repeat([len(row.sites) for row in rows])
        total = np.zeros(site_count, dtype=spread.dtype)
        np.add.at(total, sites, spread * exact(coefficients, most))
        return total

    if (1 + sum(weights)) * largest < 2**63:
        total = weighted(weights)
    else:  # Each half of the weights often fits int64, which is many times faster.
        high, low = zip(*(divmod(weight, 2**16) for weight in weights), strict=True)
        total = weighted(high).astype(object) * 2**16 + weighted(low)
    bound = sum(weight * row.bound for weight, row in zip(weights, rows, strict=True))
    return Inequality(np.arange(site_count), total, bound)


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
