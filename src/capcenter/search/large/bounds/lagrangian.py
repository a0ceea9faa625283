"""The Lagrangian bound at one radius, on one model of the instance: some cells, and some sites."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import floor, inf, nextafter

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.jit import Singles
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Prices
from capcenter.relaxation.problem import Problem
from capcenter.search.large.bounds.parts import Parts
from capcenter.search.large.bounds.price_kernel import Iterate, appraise, carry_over, rents, sweep
from capcenter.search.large.coarse.cells import Cells
from capcenter.search.large.coarse.neighbours import Overlaps


@dataclass(frozen=True, slots=True)
class MultiplierParams:
    first_price: float = 0.7  # of k, shared out over all demand
    penalty: float = 2  # times a cell's price, or the mean one: the rise if it is not served at all
    sweeps: int = 10  # between two appraisals
    memory: float = 4  # the higher, the sooner the averaged prices forget early sweeps
    margin: float = 5e-5  # for single precision, in a count of centers
    settled: float = 0.3  # of the surplus over k: the most doubt left when sites are missing
    negligible: float = 3e-3  # of a cell's mean price: what is dropped, to make checks faster
    mean_price: float = 2.0**20  # of a unit, as a whole number in a certificate


PARAMS = MultiplierParams()


class LagrangianBound:
    """Once `refuted`, the model's `parts` need `counts` centers, which is more than k in all."""

    def __init__(
        self,
        problem: Problem,
        cells: Cells,
        sites: Ints,
        radius: float,
        before: "LagrangianBound | None",
    ) -> None:
        self.problem, self.cells, self.sites, self.radius = problem, cells, sites, radius
        self.has_all_sites = len(sites) == len(problem.sites)
        self.near = Overlaps.of(problem, cells, sites, radius)
        self.refuted, self.counts = False, np.zeros(1, np.int64)
        self.parts = Parts.single(len(cells), len(sites))
        self.values, self.needed = np.zeros(len(sites)), np.zeros(1)
        self._scratch = np.zeros((3, len(cells)), np.float32)
        prices = np.full(len(cells), PARAMS.first_price * problem.k / cells.weight.sum())
        if before is not None and np.array_equal(before.cells.members, cells.members):
            paid = before.average.repeat(before.cells.sizes) * problem.demand[cells.members]
            prices = np.add.reduceat(paid, cells.starts) / cells.weight
        else:
            before = None
        mass = np.clip(
            prices * cells.weight, problem.k / len(cells), max(1, problem.k / len(cells))
        )
        self._rise = (PARAMS.penalty * mass / cells.weight).astype(np.float32)
        self.prices: Singles = prices.astype(np.float32)
        self.average: Singles = self.prices.copy()
        y, toll, rest = np.zeros((3, len(sites)))
        self.point = Iterate(
            problem.capacity[sites].astype(np.float64),
            problem.copies[sites].astype(np.float64),
            y,
            toll,
            rest,
            self.near.units,
            np.zeros(len(self.near.units), np.float32),
            self.prices + self._rise,
            (cells.weight / self._rise).astype(np.float32),
        )
        if before is not None:
            self._start_from(before)

    def _start_from(self, before: "LagrangianBound") -> None:
        old_sites = np.searchsorted(before.sites, self.sites).clip(0, len(before.sites) - 1)
        kept, old = before.sites[old_sites] == self.sites, before.point
        kept &= self.near.lists.end > self.near.lists.start
        self.point.y[kept], self.point.toll[kept] = (
            old.y[old_sites[kept]],
            old.toll[old_sites[kept]],
        )
        parents = before.cells.of_client[self.cells.members[self.cells.starts]]
        carry_over(old, before.near.lists, parents, self.point, self.near.lists, old_sites)

    def refute(self, patience: int, random: np.random.Generator) -> Iterator[float]:
        """Sweep until the prices refute the radius, or the point shows that they will not."""
        point, lists, k = self.point, self.near.lists, self.problem.k
        single, parts = self.parts, Parts.of(lists, len(self.cells))
        for appraisal in range(3 * patience):
            read = 6 * lists.size
            for done in range(appraisal * PARAMS.sweeps, (appraisal + 1) * PARAMS.sweeps):
                read += sweep(point, lists, random.permutation(len(point.y)), self._scratch)
                change = np.maximum(point.offers, 0) - self.prices
                point.offers[:] += change
                self.prices += change
                self.average += np.float32(PARAMS.memory / (done + PARAMS.memory)) * (
                    self.prices - self.average
                )
            faded = self.average * self.cells.weight < PARAMS.negligible * k / len(self.cells)
            self.average[faded & (self.prices == 0)] = 0
            self.values = appraise(point, lists, self.average, self._scratch)
            yield effort.sweeping(read, PARAMS.sweeps * (len(self.sites) + len(self.cells)))
            paid = self.average.astype(np.float64) * self.cells.weight
            # One row for everyone, if that is enough, is much quicker to check than many.
            self.refuted = self._count(single, paid) or self._count(parts, paid)
            # A part's optimum is near its Lagrangian, and above what its prices show.
            guess = np.bincount(self.parts.of_site, point.y, self.parts.count)
            guess += np.bincount(self.parts.of_client, paid * change / self._rise, self.parts.count)
            doubt = np.abs(guess - self.needed)
            if self.refuted:
                surplus = max(self.needed.sum() - k, self.counts.sum() - k - 0.5)
                if (
                    self.has_all_sites
                    or appraisal >= patience
                    or doubt.sum() <= PARAMS.settled * surplus
                    or surplus > k
                ):
                    return
            elif np.ceil(guess + doubt * (2 if appraisal < patience else 1) - 1e-4).sum() <= k:
                return

    def _count(self, parts: Parts, paid: Floats) -> bool:
        self.parts = parts
        self.needed = parts.centers_needed(paid, self.values, self.problem.copies[self.sites])
        self.counts = counts_of(self.needed, self.problem.k)
        return bool(self.counts.sum() > self.problem.k)

    def bound_value(self) -> float:
        """What refuting the radius proves: the next distance above it, as far as that is known."""
        space, just_above = self.problem.space, nextafter(self.radius, inf)
        if self.has_all_sites:
            return max(just_above, space.at_most(self.near.above))
        return floor(self.radius) + 1.0 if space.whole and self.radius < 2**52 else just_above

    def rents(self) -> Floats:
        return rents(self.point, self.near.lists, self.average)

    def rows(self) -> dict[int, Prices]:
        """Each client gets its cell's price, as a whole number. A row for each part that counts."""
        cells, paid = self.cells, self.average.astype(np.float64)
        total = min(PARAMS.mean_price * self.problem.total, 2.0**62)
        prices = (
            np.rint(paid * (total / (paid @ cells.weight))).astype(np.int64).repeat(cells.sizes)
        )
        owner = self.parts.of_client.repeat(cells.sizes)
        priced = np.flatnonzero((prices > 0) & (self.counts[owner] > 0))
        priced = priced[np.lexsort((cells.members[priced], owner[priced]))]
        return {
            int(owner[own[0]]): Prices(cells.members[own], prices[own])
            for own in np.split(priced, np.flatnonzero(np.diff(owner[priced])) + 1)
        }


def counts_of(needed: Floats, k: int) -> Ints:
    return np.ceil(np.minimum(needed * (1 - PARAMS.margin), k + 1)).astype(np.int64)
