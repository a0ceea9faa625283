"""An instance with conditions as arrays, and a solution of it."""

from dataclasses import dataclass, replace

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.model.distances.space import Space
from capcenter.model.instance import Instance, site_positions, space_of, total_demand
from capcenter.search.solution import totals

# Rule 1 values a site by a knapsack up to this capacity.
KNAPSACK_CAPACITY = 10_000
# More centers than any result could list.
_MOST_CENTERS = 1 << 40
_TINY_CELLS = 600


@dataclass(frozen=True, slots=True, eq=False)
class Problem:
    """The sites keep their positions, and one more follows them: *nowhere*.

    With outliers, nowhere is an existing center that reaches everyone, and so needs no code of its
    own. Without, it has no copies. Capacities are clipped to the total demand.
    """

    space: Space
    demand: Ints
    split: bool
    capacity: Ints
    existing: Ints  # 0 or 1
    copies: Ints
    knapsack: Bools  # where a whole row takes a knapsack's value

    @classmethod
    def of(cls, instance: Instance) -> "Problem":
        total, outliers = total_demand(instance), instance.unserved
        given = [*(instance.capacity[site] for site in instance.sites), outliers]
        limits = [*(instance.copies[site] for site in instance.sites), int(outliers > 0)]
        copies = np.array([_MOST_CENTERS if c is None else min(c, _MOST_CENTERS) for c in limits])
        existing = np.zeros(len(given), dtype=np.int64)
        existing[[site_positions(instance)[site] for site in instance.open]] = 1
        existing[-1] = outliers > 0
        demand = np.array([instance.demand[client] for client in instance.clients], np.int64)
        capacity = np.array([min(most, total) for most in given], np.int64)
        small = np.array([most <= KNAPSACK_CAPACITY for most in given])
        copies = np.where(capacity > 0, copies, existing)
        knapsack = small & (copies == 1) & (not instance.split)
        return cls(space_of(instance), demand, instance.split, capacity, existing, copies, knapsack)

    @property
    def nowhere(self) -> int:
        return len(self.capacity) - 1

    @property
    def outliers(self) -> int:
        return int(self.capacity[-1])

    @property
    def total(self) -> int:
        return int(self.demand.sum())

    @property
    def clients(self) -> Ints:
        return np.arange(len(self.demand))

    @property
    def sites(self) -> Ints:
        """Those that can serve somebody, without nowhere."""
        return np.flatnonzero((self.capacity[:-1] > 0) & (self.copies[:-1] > 0))

    @property
    def cells(self) -> int:
        return len(self.demand) * self.nowhere

    @property
    def is_tiny(self) -> bool:
        """Whether it is solved in less time than compiled code takes to load."""
        return self.cells <= _TINY_CELLS

    @property
    def is_divisible(self) -> bool:
        """Whether a flow settles what given centers can serve."""
        return self.split or self.total == len(self.demand)

    @property
    def useful_copies(self) -> Ints:
        """At each site, no more than would hold everyone."""
        enough: Ints = -(-self.total // np.maximum(self.capacity, 1))
        return np.minimum(self.copies, enough)

    @property
    def useful_centers(self) -> int:
        return min(sum(self.useful_copies[:-1].tolist()), _MOST_CENTERS)

    def with_outliers(self, units: int) -> "Problem":
        """The same problem, if fewer units may be left out."""
        capacity = np.append(self.capacity[:-1], units)
        existing, copies = (np.append(a[:-1], int(units > 0)) for a in (self.existing, self.copies))
        return replace(self, capacity=capacity, existing=existing, copies=copies)

    def budget(self, k: int) -> int:
        """How many centers a search with this k may open, nowhere included."""
        return min(k, self.useful_centers) + int(self.existing[-1])


@dataclass(frozen=True, slots=True, eq=False)
class Plan:
    """Who sends how many units where. A whole client has one entry. Nowhere is among the sites."""

    clients: Ints
    sites: Ints
    units: Ints
    opened: Ints  # for each site, no more centers than it needs
    radius: float

    @classmethod
    def of(cls, problem: Problem, clients: Ints, sites: Ints, units: Ints) -> "Plan":
        """Entries for one pair are added up."""
        width = problem.nowhere + 1
        pairs, pair = np.unique((clients * width + sites)[units > 0], return_inverse=True)
        clients, sites = np.divmod(pairs, width)
        units = totals(pair, units[units > 0], len(pairs))
        needed = -(-totals(sites, units, width) // np.maximum(problem.capacity, 1))
        real = sites != problem.nowhere
        radius = float(problem.space.trips(clients[real], sites[real]).max())
        return cls(clients, sites, units, np.maximum(needed, problem.existing), radius)

    @property
    def center_count(self) -> int:
        return int(self.opened[:-1].sum())

    @property
    def left_out(self) -> int:
        return int(self.units[self.sites == len(self.opened) - 1].sum())
