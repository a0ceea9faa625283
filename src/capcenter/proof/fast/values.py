"""`rules.value` and `rules.whole_value`, for many places at once."""

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.record import record
from capcenter.proof import rules
from capcenter.proof.fast import WORD
from capcenter.proof.grammar import Row
from capcenter.proof.rules import Priced
from capcenter.proof.setting import Setting

_TABLE_CELLS = 2**20


@record()
class PriceList:
    """A row's clients by falling price. `prices` is int64 only if no sum of them can overflow."""

    clients: Ints
    prices: Ints
    demand: Ints

    @classmethod
    def of(cls, setting: Setting, row: Row) -> "PriceList":
        clients = np.array(sorted(row.prices, key=row.prices.__getitem__, reverse=True), np.int64)
        prices, demand = [row.prices[v] for v in clients.tolist()], setting.demand[clients]
        total = sum(map(int.__mul__, prices, demand.tolist()))
        return cls(clients, np.array(prices, np.int64 if total < WORD else object), demand)

    @property
    def fits(self) -> bool:
        return self.prices.dtype != object

    def take(self, lines: Ints | Bools) -> "PriceList":
        return PriceList(self.clients[lines], self.prices[lines], self.demand[lines])

    def plain(self) -> list[Priced]:
        return list(map(Priced, self.prices.tolist(), self.demand.tolist()))


def values(priced: PriceList, near: Bools, capacity: Ints, knapsack: Bools) -> Ints:
    """The value of each place. `near` has a line for each client and a column for each place."""
    if not priced.fits:
        return _by_the_plain_rules(priced, near, capacity, knapsack)
    found = _highest_prices(priced, near, capacity)
    if knapsack.any():
        # Where everyone in reach fits, the knapsack takes them all, as the plain value does.
        tight = np.flatnonzero(knapsack & (priced.demand @ near > capacity))
        step = 1 + _TABLE_CELLS // (1 + int(capacity[tight].max(initial=0)))
        for start in range(0, len(tight), step):
            some = tight[start : start + step]
            found[some] = _knapsacks(priced, near[:, some], capacity[some])
    return found


def values_with_all_in_reach(priced: PriceList, capacity: Ints) -> Ints:
    """The plain value of each site, in time that does not grow with clients × sites."""
    units = np.concatenate([[0], priced.demand.cumsum()])
    paid = np.concatenate([[0], (priced.prices * priced.demand).cumsum()])
    whole_clients = np.searchsorted(units, capacity, side="right") - 1
    next_price = np.append(priced.prices, 0)[whole_clients]
    return np.asarray(paid[whole_clients] + next_price * (capacity - units[whole_clients]))


def _highest_prices(priced: PriceList, near: Bools, capacity: Ints) -> Ints:
    if priced.demand.max(initial=1) == 1:
        return priced.prices @ (near & (near.cumsum(axis=0, dtype=np.int32) <= capacity))
    taken_so_far = np.minimum((near * priced.demand[:, None]).cumsum(axis=0), capacity)
    return np.asarray(priced.prices @ np.diff(taken_so_far, axis=0, prepend=0))


def _knapsacks(priced: PriceList, near: Bools, capacity: Ints) -> Ints:
    most = int(capacity.max())
    best = np.zeros((len(capacity), most + 1), np.int64)  # for each place and amount of room
    for line in np.flatnonzero(near.any(axis=1) & (priced.demand <= most)).tolist():
        checkpoint()
        demand, places = int(priced.demand[line]), near[line].nonzero()[0]
        before = best[places]
        with_it = before[:, :-demand] + priced.prices[line] * demand
        best[places, demand:] = np.maximum(before[:, demand:], with_it)
    return best[np.arange(len(capacity)), capacity]


def _by_the_plain_rules(priced: PriceList, near: Bools, capacity: Ints, knapsack: Bools) -> Ints:
    found = np.zeros(len(capacity), object)
    for place in np.flatnonzero(near.any(axis=0)).tolist():
        checkpoint()
        rule = rules.whole_value if knapsack[place] else rules.value
        found[place] = rule(priced.take(near[:, place]).plain(), int(capacity[place]))
    return found
