"""Regions: sets of clients whose centers, in a fractional opening, serve few others.

A region needs a whole number of centers in its reach. Where prices on it alone show more than the
opening has, that is a count of rule 2, which holds in every case of the tree. Else it may be split.
"""

from dataclasses import dataclass, replace

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Prices
from capcenter.search.demand.programs.valuation import Duals, Side, Valuation, whole_prices
from capcenter.search.demand.reach import Reach


@dataclass(frozen=True, slots=True)
class RegionParams:
    seeds: int = 120  # clients from which regions grow
    steps: int = 50  # of growth
    largest: float = 0.7  # as a part of all centers
    most_trips: int = 25_000  # in all the regions that are priced at once
    rounds: int = 40  # of subgradient steps on them
    least_violation: float = 0.05
    ranked: int = 400  # regions that one growth gives
    counts_at_once: int = 20
    first_step: float = 0.7  # of the way to a little above a region's floor
    memory: float = 0.6  # how much of the direction stays in each round


class Regions:
    """`prices` say about how many centers each client takes. `counts` are the rows found so far."""

    def __init__(self, valuation: Valuation, prices: Floats) -> None:
        self._reach, self._whole, self._prices = valuation.reach, valuation.whole, prices
        self._params, reach = RegionParams(), valuation.reach
        self.near = np.zeros((len(reach.clients), len(reach.sites)), np.bool_)
        self.near[reach.trip_client, reach.trip_site] = True
        self.near[:, reach.sites == reach.problem.nowhere] = False
        self.counts: list[Side] = []
        self._count_sites = np.zeros((0, len(reach.sites)), np.float32)
        self._tried: set[tuple[bytes, int]] = set()
        self._random = np.random.default_rng(0)
        self.effort = 0.0

    def grow(self, y: Floats) -> Bools:
        """Regions with a fractional number of centers, those that seem short of it first."""
        params, support = self._params, y > 1e-6
        near, opening = self.near[:, support].astype(np.float32), y[support].astype(np.float32)
        prices, own = self._prices.astype(np.float32), near @ opening
        sites = near[self._random.permutation(len(near))[: params.seeds]]
        found: dict[bytes, tuple[float, Bools]] = {}
        for _ in range(params.steps):
            checkpoint()
            sites = sites[list({row.tobytes(): i for i, row in enumerate(sites)}.values())]
            shared, centers = (sites * opening) @ near.T, sites @ opening
            members, fraction = (own - shared < 1e-4) & (shared > 0), centers % 1
            surplus = centers - members @ prices - 0.5 * fraction
            for i in np.flatnonzero((fraction > 0.02) & (fraction < 1 - params.least_violation)):
                found[members[i].tobytes()] = surplus[i], members[i]
            self.effort += effort.growing_regions(shared.size, len(opening))
            cost = np.where(members | (shared < 1e-4), np.inf, own - shared - prices)
            growing = (cost.min(axis=1) < np.inf) & (centers < params.largest * opening.sum())
            if not growing.any():
                break
            sites = np.maximum(sites, near[cost.argmin(axis=1)])[growing]
        ranked = sorted(found.values(), key=lambda region: region[0])[: params.ranked]
        return np.array([members for _, members in ranked], np.bool_).reshape(-1, len(near))

    def sites_of(self, regions: Bools) -> Bools:
        return np.asarray(regions.astype(np.float32) @ self.near.astype(np.float32) > 0)

    def known_violated(self, y: Floats) -> list[Side]:
        excess = np.array([count.bound for count in self.counts]) - self._count_sites @ y
        order = np.argsort(-excess, kind="stable")[: self._params.counts_at_once]
        return [self.counts[i] for i in order[excess[order] > self._params.least_violation]]

    def new_violated(self, regions: Bools, y: Floats) -> list[Side]:
        """Price as many of the first regions as is affordable, passing over those tried before."""
        floors = np.floor(self.sites_of(regions) @ y).astype(np.int64)
        trips, chosen = regions @ np.diff(self._reach.client_start), []
        room = self._params.most_trips
        for i, key in enumerate(
            zip(map(np.ndarray.tobytes, regions), floors.tolist(), strict=True)
        ):
            if room > 0 and key not in self._tried:
                self._tried.add(key)
                chosen.append(i)
                room -= trips[i]
        found = self._priced(regions[chosen], floors[chosen]) if chosen else []
        found = list({(side.sites.tobytes(), side.bound): side for side in found}.values())
        self.counts += found
        self._count_sites = np.vstack([self._count_sites, *(side.sites for side in found)])
        return self.known_violated(y) if found else []

    def _priced(self, regions: Bools, floors: Ints) -> list[Side]:
        """Subgradient steps on all regions side by side, each toward more than its floor."""
        found, size = [], len(regions)
        region, client = np.nonzero(regions)
        apart, site_region = _side_by_side(self._reach, regions)
        valuation = Valuation(apart, whole=self._whole)
        is_real = apart.sites != apart.problem.nowhere
        most = np.minimum(apart.copies, floors[site_region] + 1)
        prices, metric = self._prices[client], apart.demand / apart.demand.mean() + 0.5
        direction, active = np.zeros(len(client)), np.ones(size, np.bool_)
        best, step = np.full(size, -np.inf), np.full(size, self._params.first_step)
        for turn in range(self._params.rounds):
            valued = valuation.at(Duals(prices))
            opened = np.where(is_real, most * (valued.gain > 1), 1)
            needed = np.bincount(region, prices, size)
            needed += np.bincount(site_region, opened * (is_real - valued.gain), size)
            for i in np.flatnonzero(active & (needed > floors + 1e-3)).tolist():
                found.append(
                    self._count(client[region == i], prices[region == i], needed[i], floors[i])
                )
                active[i] = False
            step, best = np.where(needed > best, step, 0.9 * step), np.maximum(best, needed)
            active &= floors - best < 0.02 + 0.6 * (1 - turn / self._params.rounds) ** 2 + (
                turn < 8
            )
            if not active.any():
                break
            served = np.bincount(
                apart.trip_client, valued.share * opened[apart.trip_site], len(client)
            )
            direction = self._params.memory * direction + (1 - served)
            direction[(prices <= 0) & (direction < 0)] = 0
            norm = np.maximum(np.bincount(region, direction**2 * metric, size), 1e-9)
            length = step * (floors + 0.15 - needed) / norm
            prices = np.maximum(prices + length[region] * metric * direction, 0) * active[region]
        self.effort += effort.subgradient_steps(valuation.effort)
        return found

    def _count(self, clients: Ints, prices: Floats, needed: float, floor: int) -> Side:
        """The scale is so large that rounding the prices down costs half of what is to spare."""
        reach, count = self._reach, int(floor) + 1
        scale = 2 * int(reach.demand[clients].sum()) / (needed - floor)
        priced, units = whole_prices(prices * scale / reach.demand[clients])
        row = Prices(reach.clients[clients[priced]], units, count, self._whole)
        return Side(self.near[clients[priced]].max(axis=0), 1, count, row)


def _side_by_side(reach: Reach, regions: Bools) -> tuple[Reach, Ints]:
    """A reach with a copy of each region and its sites, and the region of each of those sites."""
    copy_of_client = regions.ravel().cumsum().reshape(regions.shape) - 1
    region, trip = np.nonzero(regions[:, reach.trip_client])
    site = reach.trip_site[trip]
    first = np.diff(region * len(reach.sites) + site, prepend=-1) > 0
    clients = np.nonzero(regions)[1]
    apart = replace(
        reach,
        clients=reach.clients[clients],
        demand=reach.demand[clients],
        sites=reach.sites[site[first]],
        trip_client=copy_of_client[region, reach.trip_client[trip]],
        trip_site=first.cumsum() - 1,
        length=reach.length[trip],
    )
    return apart, region[first]
