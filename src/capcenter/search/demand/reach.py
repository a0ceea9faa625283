"""Who is within a radius of whom, as a list of trips."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.distances.space import HORIZON
from capcenter.search.assignment.trips import TooManyTrips
from capcenter.search.demand.problem import Plan, Problem
from capcenter.search.solution import totals

MOST_TRIPS = 1 << 22
_SAMPLED_TRIPS = 1 << 20
# Up to this many pairs, one table of all distances shows the next radius exactly.
_TABLE_CELLS = 1 << 20


@dataclass(frozen=True, eq=False)
class Reach:
    """Some clients and sites of a problem, and the trips between them in order of site.

    A trip's ends count within `clients` and `sites`. No distance lies strictly between `radius` and
    `above`, so a refutation of this reach proves the lower bound `above`.
    """

    problem: Problem
    clients: Ints
    demand: Ints
    sites: Ints
    trip_client: Ints
    trip_site: Ints
    length: Floats
    radius: float
    above: float

    @classmethod
    def at(
        cls, problem: Problem, radius: float, sites: Ints | None = None, most: int = MOST_TRIPS
    ) -> "Reach":
        """The trips to these rising sites, by default all. Existing centers are always listed."""
        space, everyone = problem.space, problem.clients
        sites = problem.sites if sites is None else sites
        if len(everyone) * len(sites) <= _TABLE_CELLS and not space.searches_on_demand:
            blocks, above = iter([(sites, everyone, space.table(everyone, sites))]), inf
        else:
            blocks = space.blocks(everyone, sites, radius)
            above = max(radius * HORIZON, nextafter(radius, inf))
        left_out = everyone[: len(everyone) * (problem.outliers > 0)]
        pieces = [(np.full_like(left_out, problem.nowhere), left_out, np.zeros(len(left_out)))]
        count = 0
        for some, clients, table in blocks:
            near = table <= radius
            rows, columns = np.nonzero(near)
            pieces.append((some[rows], clients[columns], table[near]))
            above = float(table.min(where=~near, initial=above))
            if (count := count + len(rows)) > most:
                raise TooManyTrips
        site, client, length = (np.concatenate(part) for part in zip(*pieces, strict=True))
        listed = np.bincount(site, minlength=len(problem.existing)) + problem.existing > 0
        order = np.argsort(site, kind="stable")
        trips = client[order], (listed.cumsum() - 1)[site[order]], length[order]
        longest = float(length.max(initial=0)) if space.exact_tables else radius
        return cls(
            problem, everyone, problem.demand, np.flatnonzero(listed), *trips, longest, above
        )

    @classmethod
    def around(cls, problem: Problem, radius: float, opened: Ints, seed: int) -> "Reach":
        """The trips to the sites that are open, and to as many others as is affordable."""
        sites, affordable = problem.sites, _SAMPLED_TRIPS
        if problem.cells <= affordable:
            return cls.at(problem, radius)
        shuffled = np.random.default_rng(seed).permutation(sites)
        probe = np.sort(shuffled[:24])
        blocks = problem.space.blocks(problem.clients, probe, radius)
        each = 1 + sum(np.count_nonzero(table <= radius) for *_, table in blocks) // len(probe)
        kept = opened > 0
        others = min(2 * int(kept.sum()), 2 * MOST_TRIPS // each - int(kept.sum()))
        kept[shuffled[: max(others, affordable // each)]] = True
        reach = cls.at(problem, radius, sites[kept[sites]], 4 * MOST_TRIPS)
        if kept[sites].all() or not len(reach.stranded):
            return reach
        # A remote client may reach no site of the sample.
        for client in reach.stranded[:: 1 + len(reach.stranded) // 200].tolist():
            kept[sites[problem.space.outward(client, sites).argmin()]] = True
        return cls.at(problem, radius, sites[kept[sites]], 4 * MOST_TRIPS)

    @cached_property
    def capacity(self) -> Ints:
        return self.problem.capacity[self.sites]

    @cached_property
    def existing(self) -> Ints:
        return self.problem.existing[self.sites]

    @cached_property
    def copies(self) -> Ints:
        return self.problem.copies[self.sites]

    @cached_property
    def within(self) -> Ints:
        """The demand in reach of each site."""
        return totals(self.trip_site, self.demand[self.trip_client], len(self.sites))

    @cached_property
    def useful_copies(self) -> Ints:
        enough = -(-self.within // np.maximum(self.capacity, 1))
        return np.maximum(np.minimum(self.copies, enough), self.existing)

    @cached_property
    def site_start(self) -> Ints:
        """Where each site's trips begin, and where the last one's end."""
        return np.searchsorted(self.trip_site, np.arange(len(self.sites) + 1))

    @cached_property
    def by_client(self) -> Ints:
        """The trips in order of client."""
        return np.argsort(self.trip_client, kind="stable")

    @cached_property
    def client_start(self) -> Ints:
        """Like `site_start`, within `by_client`."""
        return np.append(0, np.bincount(self.trip_client, minlength=len(self.clients)).cumsum())

    @property
    def stranded(self) -> Ints:
        """The clients without a trip."""
        return np.flatnonzero(np.diff(self.client_start) == 0)

    def trips_of(self, client: int) -> Ints:
        return self.by_client[self.client_start[client] : self.client_start[client + 1]]

    def room(self, opened: Ints) -> Ints:
        """What so many centers hold at each site, short of overflow."""
        return np.minimum(opened, self.useful_copies) * self.capacity

    def with_trips(self, kept: Bools) -> "Reach":
        return replace(
            self,
            trip_client=self.trip_client[kept],
            trip_site=self.trip_site[kept],
            length=self.length[kept],
        )

    def part(self, trips: Ints) -> "Reach":
        """These rising trips, and only the clients and sites at their ends."""
        clients, trip_client = np.unique(self.trip_client[trips], return_inverse=True)
        sites, trip_site = np.unique(self.trip_site[trips], return_inverse=True)
        return replace(
            self,
            clients=self.clients[clients],
            demand=self.demand[clients],
            sites=self.sites[sites],
            trip_client=trip_client,
            trip_site=trip_site,
            length=self.length[trips],
        )

    def site_labels(self) -> Ints:
        """For each site, the first one that a chain of trips joins it to."""
        label = np.arange(len(self.sites))
        while True:
            least = np.full(len(self.clients), len(label))
            np.minimum.at(least, self.trip_client, label[self.trip_site])
            lower = label.copy()
            np.minimum.at(lower, label[self.trip_site], least[self.trip_client])
            while not np.array_equal(lower[lower], lower):
                lower = lower[lower]
            if np.array_equal(lower, label):
                return label
            label = lower

    def components(self) -> list["Reach"]:
        """The parts that no trip joins, smallest first."""
        label = self.site_labels()
        order = np.argsort(label[self.trip_site], kind="stable")
        cuts = np.flatnonzero(np.diff(label[self.trip_site[order]])) + 1
        return [self.part(trips) for trips in sorted(np.split(order, cuts), key=len) if len(trips)]

    def entries(self, units: Ints) -> "Entries":
        """So many units on each trip, by position in the problem."""
        used = np.flatnonzero(units)
        return self.clients[self.trip_client[used]], self.sites[self.trip_site[used]], units[used]

    def plan(self, units: Ints) -> Plan:
        return Plan.of(self.problem, *self.entries(units))


# The clients, sites and units of some trips.
Entries = tuple[Ints, Ints, Ints]
