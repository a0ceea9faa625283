"""Prices without an LP solver: the method of multipliers on LP1, one site at a time.

It minimises Σy plus a penalty on each cell's unserved share. A cell makes an *offer* for each unit:
its price, raised in proportion to that share. A site serves those who offer more than its toll, and
what it serves lowers their offers. After each sweep over the sites, the prices follow the offers.
All of this is in floats, and proves nothing until the checker has accepted the prices.
"""

from typing import NamedTuple

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.jit import Singles, vectorised
from capcenter.search.large.coarse.neighbours import Lists

_ZERO = np.float32(0)
_FAR = 1e9  # beyond any offer


class SweepParams(NamedTuple):
    """A tuple, since Numba cannot read a dataclass."""

    ajar: float = 1e-4  # the least y of an open site
    longest_rest: int = 8  # sweeps that a closed site of little worth may skip
    newton_steps: int = 2  # for one site's y
    toll_steps: int = 30
    halvings: int = 18  # of the level, when a site is appraised


PARAMS = SweepParams()


class Iterate(NamedTuple):
    """A point near LP1 with its multipliers. `units` and `x` are in step with the lists."""

    capacity: Floats
    copies: Floats
    y: Floats
    toll: Floats  # what a site charges for a unit once its capacity binds
    rest: Floats  # the sweeps that a closed site may skip
    units: Singles  # of the cell, in reach of the site
    x: Singles  # by how much the site has lowered the cell's offer
    offers: Singles
    elasticity: Singles  # the units that must be served to lower a cell's offer by 1


class _Bids(NamedTuple):
    """The cells of one site, side by side. `height` is the most that x can be when y is 1."""

    offers: Singles
    units: Singles
    elasticity: Singles
    height: Singles


@vectorised
def sweep(point: Iterate, near: Lists, order: Ints, scratch: Singles) -> int:
    """Give each site its best y and x for the present offers. Returns the entries read."""
    work = len(order)
    for site in order:
        if point.rest[site] >= 1:
            point.rest[site] -= 1
            continue
        first, end = near.start[site], near.end[site]
        cells, units, x = near.items[first:end], point.units[first:end], point.x[first:end]
        y, toll, capacity, size = point.y[site], point.toll[site], point.capacity[site], len(cells)
        offers, elasticity, height = scratch[0][:size], scratch[1][:size], scratch[2][:size]
        work += 20 + size
        for i in range(size):
            offers[i] = point.offers[cells[i]]
        if y == 0:
            worth = max(toll, 0) * capacity + _above(offers, units, max(toll, 0))[0]
            if worth <= 1:
                point.rest[site] = PARAMS.longest_rest * min(1, 5 * (1 - worth))
                continue
        for i in range(size):
            elasticity[i] = point.elasticity[cells[i]]
        for i in range(size):
            offers[i] += x[i]
            height[i] = units[i] / elasticity[i]
        was_open, bids = y > 0, _Bids(offers, units, elasticity, height)
        y, toll = _settle(bids, capacity, point.copies[site], max(y, PARAMS.ajar), toll)
        point.y[site], point.toll[site] = y, toll
        work += 150 + 6 * size
        if was_open or y > 0:
            for i in range(size):
                x[i] = min(max(offers[i] - np.float32(toll), _ZERO), np.float32(y) * height[i])
            for i in range(size):
                point.offers[cells[i]] = offers[i] - x[i]
    return work


@vectorised
def carry_over(
    old: Iterate, old_near: Lists, parents: Ints, new: Iterate, near: Lists, old_sites: Ints
) -> None:
    """Serve the same share of each cell as of its parent, and lower the offers to match."""
    shares = np.zeros(len(old.offers) + 1, np.float32)  # The last is for cells without a parent.
    for site in range(len(new.y)):
        if new.y[site] > 0:
            before = range(old_near.start[old_sites[site]], old_near.end[old_sites[site]])
            for entry in before:
                cell = old_near.items[entry]
                shares[cell] = old.x[entry] * old.elasticity[cell] / old.units[entry]
            for entry in range(near.start[site], near.end[site]):
                cell = near.items[entry]
                new.x[entry] = shares[parents[cell]] * new.units[entry] / new.elasticity[cell]
                new.offers[cell] -= new.x[entry]
            for entry in before:
                shares[old_near.items[entry]] = 0


@vectorised
def appraise(point: Iterate, near: Lists, prices: Singles, scratch: Singles) -> Floats:
    """Each site's value, or a little more."""
    values = np.empty(len(point.y))
    for site in range(len(values)):
        cells, capacity = near.items[near.start[site] : near.end[site]], point.capacity[site]
        offered, units = scratch[0][: len(cells)], point.units[near.start[site] : near.end[site]]
        for i in range(len(cells)):
            offered[i] = prices[cells[i]]
        value, count = _above(offered, units, 0.0)
        # For any level, the value is at most capacity × level plus what lies above the level.
        low, high = 0.0, value / capacity
        for _ in range(PARAMS.halvings if count > capacity else 0):
            if count == capacity:
                break
            level = (low + high) / 2
            excess, count = _above(offered, units, level)
            value = min(value, excess + level * capacity)
            low, high = (level, high) if count > capacity else (low, level)
        values[site] = value
    return values


@vectorised
def rents(point: Iterate, near: Lists, prices: Singles) -> Floats:
    """What each cell pays beyond the tolls, and so for being in reach rather than for capacity."""
    paid = np.zeros(len(prices))
    for site in range(len(point.y)):
        if point.y[site] > 0:
            for entry in range(near.start[site], near.end[site]):
                beyond = max(prices[near.items[entry]] - max(point.toll[site], 0), 0)
                paid[near.items[entry]] += point.y[site] * point.units[entry] * beyond
    return paid


@vectorised
def _above(offers: Singles, units: Singles, level: float) -> tuple[float, float]:
    """The total by which the units' offers exceed a level, and how many units do."""
    total, count, mark = _ZERO, _ZERO, np.float32(level)
    for i in range(len(offers)):
        total += units[i] * max(offers[i] - mark, _ZERO)
        count += units[i] * np.float32(offers[i] > mark)
    return np.float64(total), np.float64(count)


@vectorised
def _settle(
    bids: _Bids, capacity: float, copies: float, y: float, toll: float
) -> tuple[float, float]:
    """Newton's method for y. A cell gets what it offers beyond the toll, but at most the share y.

    A negative toll hands out capacity that nobody wants, which lets other sites close.
    """
    offers, units, _, height = bids
    total, weighted = _ZERO, _ZERO
    for i in range(len(units)):
        total += units[i]
        weighted += units[i] * height[i]
    typical = float(np.float64(weighted) / total)  # height
    low, high, roomy = 0.0, copies, total <= capacity
    for _ in range(PARAMS.newton_steps):
        toll, between = (-_FAR, 0.0) if roomy else _toll(bids, capacity, y, toll, typical)
        paid, excess, full, steepness = np.float32(max(toll, 0)), _ZERO, _ZERO, _ZERO
        for i in range(len(units)):
            over = offers[i] - paid - np.float32(y) * height[i]
            saturated = units[i] * np.float32(over > 0)
            excess += saturated * over
            full += saturated
            steepness += saturated * height[i]
        slope = 1 - capacity * float(paid) - float(excess)
        if slope >= 0 and y <= PARAMS.ajar:
            return 0.0, toll
        if abs(slope) < 3e-5:
            return y, toll
        low, high = (low, y) if slope > 0 else (y, high)
        spare = capacity - float(full)
        drift = min(max(spare / max(between, 1 / typical), 0), typical)
        curvature = float(steepness) + (spare * drift if toll > 0 else 0)
        step = y - slope / max(curvature, typical * min(float(total) / len(units), capacity))
        step = min(max(step, PARAMS.ajar), copies)
        step = step if low <= step <= high else (low + high) / 2
        toll += (y - step) * drift
        y = step
    return y, -_FAR if roomy else _toll(bids, capacity, y, toll, typical)[0]


@vectorised
def _toll(
    bids: _Bids, capacity: float, y: float, toll: float, typical: float
) -> tuple[float, float]:
    """The toll at which the capacity is just filled, and the elasticity of those at the margin."""
    offers, _, elasticity, height = bids
    toll = 0.0 if toll <= -_FAR / 2 else toll
    low, high, stride, between = -_FAR, _FAR, typical * (0.01 + y / 4), _ZERO
    for _ in range(PARAMS.toll_steps):
        served, between, mark = _ZERO, _ZERO, np.float32(toll)
        for i in range(len(offers)):
            wanted, most = offers[i] - mark, np.float32(y) * height[i]
            served += elasticity[i] * min(max(wanted, _ZERO), most)
            between += elasticity[i] * np.float32((wanted > 0) & (wanted < most))
        over = float(served) - capacity * y
        if abs(over) <= 3e-4 * capacity * y:
            break
        low, high = (toll, high) if over > 0 else (low, toll)
        if high - low < 1e-6 * typical:
            break
        step = over / float(between) if between > 0 else stride if over > 0 else -stride
        stride *= 2
        toll = toll + step if low < toll + step < high else (low + high) / 2
    return toll, np.float64(between)
