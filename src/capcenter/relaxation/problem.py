"""An instance and k as arrays, the form that the solver works on."""

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.distances.space import Space
from capcenter.model.instance import Instance, space_of
from capcenter.model.record import record


@record()
class Problem:
    """Only the sites that can serve somebody. In the solver, site u means `sites[u]`.

    Capacities, copies and k are clipped to the total demand, which changes no solution.
    Demand is divisible. Only the searches for large instances take any other than 1.
    """

    space: Space
    k: int
    clients: Ints
    sites: Ints
    capacity: Ints
    copies: Ints
    demand: Ints

    @classmethod
    def of(cls, instance: Instance, k: int) -> "Problem":
        demand = np.fromiter(instance.demand.values(), np.int64, len(instance.clients))
        n = int(demand.sum())
        limits = [instance.copies[site] for site in instance.sites]
        copies = np.array([n if most is None else min(most, n) for most in limits], np.int64)
        capacity = np.array([min(instance.capacity[site], n) for site in instance.sites], np.int64)
        usable = np.flatnonzero((capacity > 0) & (copies > 0))
        places = np.arange(len(demand)), usable
        return cls(space_of(instance), min(k, n), *places, capacity[usable], copies[usable], demand)

    @property
    def total(self) -> int:
        return int(self.demand.sum())

    @property
    def weighted(self) -> bool:
        return self.total > len(self.clients)

    @property
    def everyone(self) -> int:
        """All clients, as a bitset."""
        return (1 << len(self.clients)) - 1

    @property
    def cells(self) -> int:
        return len(self.clients) * len(self.sites)

    @property
    def lacks_capacity(self) -> bool:
        """Whether k centers are too few at any radius, or there is no site at all."""
        return self.top(self.capacity, self.k) < self.total

    def top(self, values: Ints, count: int) -> int:
        """The most that `count` centers are worth, within the limits on copies."""
        best = np.argsort(values)[::-1][:count]
        total = 0
        for value, copies in zip(values[best].tolist(), self.copies[best].tolist(), strict=True):
            if value <= 0 or count == 0:
                break
            total += value * min(copies, count)
            count -= min(copies, count)
        return total

    def fewest(self, values: Ints, total: int) -> int:
        """The fewest centers that are worth `total`, or k + 1 if k are not."""
        best = np.argsort(values)[::-1][: self.k]
        count = 0
        for value, copies in zip(values[best].tolist(), self.copies[best].tolist(), strict=True):
            if value <= 0 or total <= 0:
                break
            taken = min(copies, -(-total // value))
            count += taken
            total -= taken * value
        return min(count, self.k + 1) if total <= 0 else self.k + 1
