"""What prices are worth at each site, and their rounding to a leaf that the checker accepts.

Here a price is for all of a client's demand, in centers. A certificate's is for one unit.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from math import ceil, inf

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Leaf, Prices
from capcenter.search.demand.kernels.knapsack import Scratch, value_sites
from capcenter.search.demand.kernels.machine import run_kernel
from capcenter.search.demand.reach import Reach

# A claim needs this much to spare, of the size of its terms. Floats err by a millionth of that.
_MARGIN = 1e-8
# A checker fills a table of clients × capacity for each site of a whole row.
_MOST_KNAPSACK_CELLS = 300_000_000


@dataclass(frozen=True, slots=True, eq=False)
class Side:
    """sign · Σy ≥ bound over some sites of a reach: one side of rule 3, or a row with a count."""

    sites: Bools
    sign: int
    bound: int
    row: Prices | None = None

    @classmethod
    def of(cls, sites: Bools, most: int, *, more: bool) -> "Side":
        return cls(sites, 1, most + 1) if more else cls(sites, -1, -most)


@dataclass(frozen=True, slots=True, eq=False)
class Duals:
    """A price for each client, and weights for some of the sides that hold."""

    prices: Floats
    weights: Mapping[Side, float] = field(default_factory=dict)

    def toward(self, other: "Duals", share: float) -> "Duals":
        """Weights that have faded to nearly nothing are dropped, which keeps leaves short."""
        weights = {
            side: (1 - share) * w for side, w in self.weights.items() if (1 - share) * w > 1e-5
        }
        for side, weight in other.weights.items():
            weights[side] = weights.get(side, 0) + share * weight
        return Duals(self.prices + share * (other.prices - self.prices), weights)

    def gain_by_sides(self) -> Floats | float:
        if not self.weights:
            return 0.0
        signed = np.array([weight * side.sign for side, weight in self.weights.items()])
        return np.asarray(signed @ np.array([side.sites for side in self.weights]))


def whole_prices(scaled: Floats) -> tuple[Ints, Ints]:
    """The positions of those that are at least 1, and these rounded down."""
    priced = np.flatnonzero(scaled >= 1)
    small = scaled.max(initial=0) < 2**62
    return priced, np.array(list(map(int, scaled[priced])), np.int64 if small else object)


def knapsack_cells(reach: Reach) -> int:
    """About the most that one whole row costs a checker."""
    tight = reach.problem.knapsack[reach.sites] & (reach.within > reach.capacity)
    return int(np.diff(reach.site_start)[tight] @ reach.capacity[tight])


def takes_whole_rows(reach: Reach) -> bool:
    return not reach.problem.is_divisible and 0 < knapsack_cells(reach) <= _MOST_KNAPSACK_CELLS


class Valuation:
    """Rule 1 on one reach. `barred` marks the trips that rule 4 has ruled out."""

    def __init__(self, reach: Reach, *, whole: bool) -> None:
        self.reach, self.whole = reach, whole
        self.barred = np.zeros(len(reach.length), np.bool_)
        self.effort = 0.0
        self._weight = reach.demand[reach.trip_client]
        self._knapsack = reach.problem.knapsack[reach.sites] & whole
        trips, loads = np.diff(reach.site_start), (1 + reach.capacity) * self._knapsack
        self._scratch = Scratch(
            np.empty(trips.max(initial=0), np.int64),
            np.empty((2, loads.max(initial=0))),
            np.empty((trips * loads)[reach.within > reach.capacity].max(initial=0), np.bool_),
        )

    def at(self, duals: Duals) -> "Combination":
        reach = self.reach
        profit = np.where(self.barred, -1.0, duals.prices[reach.trip_client])
        value, share = np.empty(len(reach.sites)), np.empty(len(profit))
        arguments = reach.site_start, self._weight, profit, reach.capacity, self._knapsack
        tiny = reach.problem.is_tiny
        work = run_kernel(value_sites, (*arguments, value, share, self._scratch), len(profit), tiny)
        self.effort += effort.valuing_sites(work, len(profit))
        bound = size = float(duals.prices.sum())
        for side, weight in duals.weights.items():
            bound += weight * side.bound
            size += weight * (1 + abs(side.bound))
        return Combination(self, duals, value + duals.gain_by_sides(), bound, size, share)


@dataclass(frozen=True, slots=True, eq=False)
class Combination:
    """A row and some sides, added up to Σ gain·y ≥ bound. `share` is each trip's part in it."""

    valuation: Valuation
    duals: Duals
    gain: Floats
    bound: float
    size: float
    share: Floats

    def _ranked(self) -> tuple[Floats, Floats]:
        """The positive gains of new centers, falling, and the copies that each comes in."""
        reach = self.valuation.reach
        order = np.argsort(-self.gain, kind="stable")[: np.count_nonzero(self.gain > 0)]
        return self.gain[order], (reach.copies - reach.existing)[order].astype(np.float64)

    def centers_needed(self) -> float:
        """The least Σy that meets this, existing centers included."""
        existing = self.valuation.reach.existing
        gain, copies = self._ranked()
        short = self.bound - float(self.gain @ existing)
        if short <= 0:
            return float(existing.sum())
        last = int(np.searchsorted((gain * copies).cumsum(), short))
        if last == len(gain):
            return inf
        short -= float(gain[:last] @ copies[:last])
        return float(existing.sum() + copies[:last].sum() + short / gain[last])

    def _shortfall(self, budget: int) -> tuple[float, float]:
        """By how much so many centers miss the bound, and the gain of one more."""
        existing = self.valuation.reach.existing
        gain, copies = self._ranked()
        free = budget - int(existing.sum())
        last = int(np.searchsorted(copies.cumsum(), free, side="right"))
        marginal = float(gain[last]) if last < len(gain) else 0.0
        top = self.gain @ existing + (gain[:last] - marginal) @ copies[:last] + marginal * free
        return self.bound - float(top), marginal

    def refutes(self, budget: int) -> bool:
        shortfall, marginal = self._shortfall(budget)
        return shortfall > _MARGIN * (self.size + marginal * budget) > 0

    def proved_count(self, most: int) -> int:
        """The most centers, up to this many, that are shown to be needed."""
        count = ceil(min(self.centers_needed(), most))
        least = int(self.valuation.reach.existing.sum())
        return max(least, count - (count > least and not self.refutes(count - 1)))

    def row(self, budget: int, count: int | None = None) -> Prices:
        """Whole prices that refute the budget. Rounding down raises no site's value."""
        reach, scale = self.valuation.reach, self._scale(budget)
        priced, prices = whole_prices(self.duals.prices * scale / reach.demand)
        return Prices(reach.clients[priced], prices, count, self.valuation.whole)

    def leaf(self, budget: int, splits: Sequence[Side] = ()) -> Leaf:
        """For a tree in which depth 0 limits the reach's centers, and these splits follow."""
        scale, (_, marginal) = self._scale(budget), self._shortfall(budget)
        weights = {side: int(weight * scale) for side, weight in self.duals.weights.items()}
        # No site with copies to spare may end with a positive coefficient.
        limit = ceil((marginal + 1e-3 * _MARGIN * self.size / (1 + budget)) * scale) + len(weights)
        by_depth = enumerate([limit, *(weights.get(side, 0) for side in splits)])
        counts = ((side.row, w) for side, w in weights.items() if w and side.row is not None)
        return Leaf(((self.row(budget), 1), *counts), tuple((d, w) for d, w in by_depth if w))

    def _scale(self, budget: int) -> float:
        """So large that all rounding together costs at most half of the shortfall."""
        sides = self.duals.weights
        loss = int(self.valuation.reach.demand[self.duals.prices > 0].sum())
        loss += 2 * (budget + 1) * (1 + len(sides)) + sum(abs(side.bound) for side in sides)
        return 2 * loss / self._shortfall(budget)[0]
