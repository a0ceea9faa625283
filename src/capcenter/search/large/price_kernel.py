"""Prices without an LP solver: the method of multipliers on LP1, one site at a time.

It minimises Σy + ½·penalty·Σ max(0, demand)², where a client's demand is
price / penalty + 1 − Σx. After each sweep over the sites, the prices follow the demand.
All of this is in floats, and proves nothing until the checker has accepted the prices.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Floats, Ints
from capcenter.model.jit import Singles, vectorised
from capcenter.search.large.neighbours import Lists

_ZERO = np.float32(0)
_AJAR = 1e-4  # the least y of an open site
_FAR = 1e6  # beyond any demand
_LONGEST_REST = 8
_NEWTON_STEPS = 2


class Market(NamedTuple):
    """A point near LP1, with `x` in step with the lists' entries."""

    capacity: Floats
    copies: Floats
    y: Floats
    x: Singles
    toll: Floats  # what a site charges once its capacity binds, in units of demand
    rest: Floats  # the sweeps that a closed site may skip
    demand: Singles
    prices: Singles


@vectorised
def sweep(market: Market, near: Lists, order: Ints, penalty: float, scratch: Singles) -> int:
    """Give each site its best y and x for the present demand. Returns the entries read."""
    demand, cost, work = market.demand, 1 / penalty, len(order)
    for site in order:
        if market.rest[site] >= 1:
            market.rest[site] -= 1
            continue
        clients = near.items[near.start[site] : near.end[site]]
        x, wanted = market.x[near.start[site] : near.end[site]], scratch[: len(clients)]
        y, toll, capacity = market.y[site], market.toll[site], market.capacity[site]
        work += 20 + len(clients)
        for i in range(len(clients)):
            wanted[i] = demand[clients[i]]
        if y == 0:
            worth = max(toll, 0) * capacity + _above(wanted, max(toll, 0))[0]
            if worth <= cost:
                market.rest[site] = _LONGEST_REST * min(1, 5 * (1 - worth * penalty))
                continue
        else:
            for i in range(len(clients)):
                wanted[i] += x[i]
        was_open = y > 0
        y, toll = _settle(wanted, capacity, market.copies[site], cost, max(y, _AJAR), toll)
        market.y[site], market.toll[site] = y, toll
        work += 100 + 4 * len(clients)
        if was_open or y > 0:
            for i in range(len(clients)):
                share = min(max(wanted[i] - np.float32(toll), _ZERO), np.float32(y))
                demand[clients[i]] = wanted[i] - share
                x[i] = share
    return work


@vectorised
def recount(market: Market, near: Lists, limit: NDArray[np.uint32], penalty: float) -> None:
    """Compute the demand afresh, after the lists have changed or rounding has built up."""
    for client in range(len(market.demand)):
        market.demand[client] = market.prices[client] / penalty + 1
    for site in range(len(market.y)):
        market.rest[site] = 0
        if market.y[site] > 0:
            for entry in range(near.start[site], limit[site]):
                if entry < near.end[site]:
                    market.demand[near.items[entry]] -= market.x[entry]
                else:
                    market.x[entry] = 0


@vectorised
def appraise(near: Lists, capacity: Floats, prices: Singles, scratch: Singles) -> Floats:
    """Each site's value, or a little more."""
    values = np.empty(len(capacity))
    for site in range(len(capacity)):
        clients = near.items[near.start[site] : near.end[site]]
        offered = scratch[: len(clients)]
        for i in range(len(clients)):
            offered[i] = prices[clients[i]]
        value, count = _above(offered, 0.0)
        # For any level, the value is at most capacity × level plus what lies above the level.
        low, high = 0.0, value / capacity[site]
        for _ in range(20 if count > capacity[site] else 0):
            if count == capacity[site]:
                break
            level = (low + high) / 2
            excess, count = _above(offered, level)
            value = min(value, excess + level * capacity[site])
            low, high = (level, high) if count > capacity[site] else (low, level)
        values[site] = value
    return values


@vectorised
def _above(values: Singles, level: float) -> tuple[float, float]:
    """The total by which the values exceed a level, and how many do."""
    total, count, mark = _ZERO, _ZERO, np.float32(level)
    for i in range(len(values)):
        total += max(values[i] - mark, _ZERO)
        count += np.float32(values[i] > mark)
    return np.float64(total), np.float64(count)


@vectorised
def _settle(
    wanted: Singles, capacity: float, copies: float, cost: float, y: float, toll: float
) -> tuple[float, float]:
    """Newton's method for y. Each client gets what it wants beyond the toll, but at most y.

    A negative toll hands out capacity that nobody wants, which lets other sites close.
    """
    low, high = 0.0, copies
    for _ in range(_NEWTON_STEPS):
        toll, between = _toll(wanted, capacity, y, toll)
        paid = max(toll, 0)
        excess, full = _above(wanted, paid + y)
        slope = cost - capacity * paid - excess
        if slope >= 0 and y <= _AJAR:
            return 0.0, toll
        if abs(slope) < 3e-5 * cost:
            return y, toll
        low, high = (low, y) if slope > 0 else (y, high)
        curvature = full + ((capacity - full) ** 2 / max(between, 1) if toll > 0 else 0)
        step = y - slope / max(min(curvature, capacity), 1)
        step = min(max(step, _AJAR), copies)
        step = step if low <= step <= high else (low + high) / 2
        toll += (y - step) * min(max((capacity - full) / max(between, 1), 0), 1)
        y = step
    return y, _toll(wanted, capacity, y, toll)[0]


@vectorised
def _toll(wanted: Singles, capacity: float, y: float, toll: float) -> tuple[float, float]:
    """The toll at which the shares fill the capacity, and how many lie between 0 and y."""
    if len(wanted) <= capacity:
        return -_FAR, 0.0
    toll = 0.0 if toll <= -_FAR else toll
    low, high, stride, between = -_FAR, _FAR, 0.01 + y / 4, 0.0
    for _ in range(30):
        some, served = _above(wanted, toll)
        excess, full = _above(wanted, toll + y)
        over, between = some - excess - capacity * y, served - full
        if abs(over) <= 3e-4 * capacity * y:
            break
        low, high = (toll, high) if over > 0 else (low, toll)
        if high - low < 1e-6:
            break
        step = over / between if between > 0 else stride if over > 0 else -stride
        stride *= 2
        toll = toll + step if low < toll + step < high else (low + high) / 2
    return toll, between
