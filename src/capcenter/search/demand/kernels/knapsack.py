"""Rule 1 in floating point: what each site can collect at given prices, and from whom."""

from typing import NamedTuple

from capcenter.model.arrays import Bools, Floats, Ints


class Scratch(NamedTuple):
    items: Ints  # room for the trips of one site
    best: Floats  # two rows, with a column for each load
    taken: Bools  # room for a site's trips × loads


def value_sites(
    site_start: Ints,
    weight: Ints,
    profit: Floats,
    capacity: Ints,
    whole: Bools,
    value: Floats,
    share: Floats,
    scratch: Scratch,
) -> int:
    """Fill in each site's value and each trip's share in it. Return the work done.

    A trip with a negative profit is barred. Those without profit fill any room that is left.
    """
    work, items = 0, scratch.items
    for site in range(len(capacity)):
        first, last = site_start[site], site_start[site + 1]
        count, load = 0, 0
        for trip in range(first, last):
            share[trip] = 0.0
            if profit[trip] > 0:
                share[trip] = 1.0
                items[count] = trip
                count += 1
                load += weight[trip]
        work += 4 * (last - first)
        if load > capacity[site]:
            work += _choose(
                items[:count], weight, profit, capacity[site], whole[site], share, scratch
            )
        total, room = 0.0, capacity[site]
        for i in range(count):
            total += share[items[i]] * profit[items[i]]
            if share[items[i]] > 0:
                room -= weight[items[i]]
        value[site] = total
        for trip in range(first, last):
            if profit[trip] == 0 and weight[trip] <= room:
                share[trip] = 1.0
                room -= weight[trip]
    return work


def _choose(
    items: Ints,
    weight: Ints,
    profit: Floats,
    room: int,
    whole: bool,
    share: Floats,
    scratch: Scratch,
) -> int:
    """Take the items by falling profit for each unit, and then correct that if they are whole."""
    count = len(items)
    _sort_by_rate(items, weight, profit)
    rate, bound, greedy, left = -1.0, 0.0, 0.0, room
    for i in range(count):
        trip = items[i]
        if weight[trip] <= left:
            left -= weight[trip]
            greedy += profit[trip]
            continue
        share[trip] = 0.0
        if rate < 0:
            rate = profit[trip] / weight[trip]
            bound = greedy + rate * left
            if not whole:
                share[trip] = left / weight[trip]
                left = 0
    if not whole:
        return 30 * count
    # An item that is far from the critical rate is treated alike by every set as good as this.
    gap, core = bound * (1 + 1e-12) - greedy, 0
    for i in range(count):
        trip = items[i]
        excess = profit[trip] - rate * weight[trip]
        if abs(excess) <= gap:
            items[i], items[core] = items[core], trip
            core += 1
        elif excess > 0:
            room -= weight[trip]
    _pack(items[:core], weight, profit, room, share, scratch)
    return 30 * count + core * (10 + room // 2)


def _sort_by_rate(items: Ints, weight: Ints, profit: Floats) -> None:
    """Shell's sort, which compiles far sooner than NumPy's."""
    stride = 1
    while 9 * stride < len(items):
        stride = 3 * stride + 1
    while stride:
        for i in range(stride, len(items)):
            trip, j = items[i], i
            while j >= stride:
                other = items[j - stride]
                if profit[other] * weight[trip] >= profit[trip] * weight[other]:
                    break
                items[j] = other
                j -= stride
            items[j] = trip
        stride //= 3


def _pack(
    items: Ints, weight: Ints, profit: Floats, room: int, share: Floats, scratch: Scratch
) -> None:
    """The 0-1 knapsack, by the most profit for each load."""
    loads, best = room + 1, scratch.best
    for load in range(loads):
        best[0, load] = 0.0
    for i in range(len(items)):
        size, gain = min(weight[items[i]], loads), profit[items[i]]
        before, after, taken = best[i % 2], best[1 - i % 2], scratch.taken[i * loads :]
        for load in range(size):
            after[load], taken[load] = before[load], False
        without, chosen, taken = before[size:], after[size:], taken[size:]
        for load in range(loads - size):
            less, more = without[load], before[load] + gain
            chosen[load], taken[load] = max(less, more), more > less
    for i in range(len(items) - 1, -1, -1):
        share[items[i]] = 0.0
        if scratch.taken[i * loads + room]:
            share[items[i]] = 1.0
            room -= weight[items[i]]
