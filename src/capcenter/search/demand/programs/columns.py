"""The relaxation of whole demand, by column generation with Wentges's smoothing of the prices.

    minimise Σy    with    Σ share·λ ≥ 1 for each client    and    Σλ ≤ y at each site.

A column λ is a set of clients that fits one center.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import ceil, inf

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.relaxation import effort
from capcenter.search.demand.programs.program import (
    DUAL,
    NOISE,
    PRIMAL,
    Program,
    accept,
    int32,
    sides_among,
)
from capcenter.search.demand.programs.valuation import Combination, Duals, Valuation


@dataclass(frozen=True, slots=True)
class ColumnParams:
    boldness: float = 0.4  # how far from the best prices toward the program's columns are sought
    patience: int = 15  # rounds for which a slack row stays
    promising: float = 0.9  # of the best gain: such sites get a column at the start
    kept: int = 3  # columns for each client, when some must go


PARAMS = ColumnParams()


class ColumnProgram(Program):
    def __init__(self, valuation: Valuation, budget: int, seeds: Sequence[Combination]) -> None:
        super().__init__(valuation, budget)
        self._n, self._m = n, m = len(self.reach.clients), len(self.reach.sites)
        self._first_column = m + 1 + n
        self._columns: list[tuple[Ints, Floats]] = []  # the trips of each, and their shares
        lower, upper = np.append(np.ones(n), np.zeros(m)), np.full(n + m, inf)
        starts = int32(np.append(np.zeros(n), np.arange(m)))
        accept(self.highs.addRows(n + m, lower, upper, m, starts, int32(range(m)), np.ones(m)))
        self._add_columns(self.penalty, np.arange(n), np.arange(n), np.ones(n))
        for seed in seeds:
            self._add(
                np.flatnonzero(seed.gain >= PARAMS.promising * min(1, seed.gain.max())), seed.share
            )

    def converge(self, budget: int, start: Duals, *, to_count: bool = False) -> Iterator[float]:
        self.best = self.valuation.at(start)
        bound = self.best.centers_needed()
        while not (bound > budget and self.best.refutes(budget)):
            self.value = self.solve()
            duals, hurdle = self._duals()
            yield self.spent() + effort.BOOKKEEPING
            goal = ceil(self.value - NOISE) if to_count else budget
            close = self.value - bound < 0.5 * (goal - self.value) + NOISE / 10
            if close and (not to_count or bound > goal - 1 + NOISE):
                return
            for share in (PARAMS.boldness, 1.0):
                found = self.valuation.at(self.best.duals.toward(duals, share))
                if (needed := found.centers_needed()) > bound and self._is_sound(found, needed):
                    self.best, bound = found, needed
                sites = self._improving(found, duals, hurdle)
                if len(sites):
                    break
            if not len(sites):
                if found.refutes(budget):
                    self.best = found
                return
            if not (bound > budget and self.best.refutes(budget)):
                self._forget_columns()
                self.tidy(PARAMS.patience)
                self._add(sites, found.share)

    def bar(self, barred: Bools) -> None:
        self.valuation.barred = barred
        upper = np.array([0.0 if barred[trips].any() else inf for trips, _ in self._columns])
        columns = int32(self._first_column + np.arange(len(upper)))
        accept(self.highs.changeColsBounds(len(upper), columns, np.zeros(len(upper)), upper))
        self.strategy = DUAL

    def shares(self) -> Floats:
        amounts = np.array(self.highs.getSolution().col_value[self._first_column :])
        total = np.zeros(len(self.reach.length))
        for column in np.flatnonzero(amounts > 1e-9).tolist():
            trips, shares = self._columns[column]
            total[trips] += amounts[column] * shares
        return total

    def _duals(self) -> tuple[Duals, Floats]:
        """The duals, and the gain above which a site's column would improve the program."""
        solution = self.highs.getSolution()
        rows = np.maximum(np.array(solution.row_dual), 0)
        reduced = np.array(solution.col_dual[: self._m])
        hurdle = 1 - np.where(self.reach.existing > 0, reduced, np.minimum(reduced, 0))
        return Duals(rows[: self._n], sides_among(self.weighted(rows))), hurdle

    def _is_sound(self, found: Combination, needed: float) -> bool:
        """A shortfall within rounding error would look like a need for endless centers."""
        return needed < inf or found.refutes(int(self.reach.copies.sum(dtype=float)))

    def _improving(self, found: Combination, duals: Duals, hurdle: Floats) -> Ints:
        """The sites whose columns in `found` have a negative reduced cost."""
        profit = found.share * duals.prices[self.reach.trip_client]
        gain = np.bincount(self.reach.trip_site, profit, self._m) + duals.gain_by_sides()
        excess = gain - hurdle - NOISE * np.maximum(1, np.abs(hurdle))
        best = np.argsort(-excess, kind="stable")[: 20 + self._n // 3]
        return np.sort(best[excess[best] > 0])

    def _add(self, sites: Ints, share: Floats) -> None:
        """A column for each of these rising sites, from every trip's share."""
        reach = self.reach
        chosen = np.zeros(self._m, np.bool_)
        chosen[sites] = True
        trips = np.flatnonzero(chosen[reach.trip_site] & (share > 0))
        starts = np.searchsorted(reach.trip_site[trips], sites)
        shares, edges = share[trips], [*starts.tolist(), len(trips)]
        self._columns += [(trips[a:b], shares[a:b]) for a, b in pairwise(edges)]
        rows = np.insert(reach.trip_client[trips], starts, self._n + sites)
        self._add_columns(0, starts + np.arange(len(sites)), rows, np.insert(shares, starts, -1.0))

    def _add_columns(self, cost: float, starts: Ints, rows: Ints, values: Floats) -> None:
        zeros, entries = np.zeros(len(starts)), (len(rows), int32(starts), int32(rows), values)
        accept(self.highs.addCols(len(starts), zeros + cost, zeros, zeros + inf, *entries))
        self.strategy = PRIMAL

    def _forget_columns(self) -> None:
        """After a solve, the least promising go. The basis stays."""
        kept = PARAMS.kept * self._n + 20
        if len(self._columns) <= 2 * kept:
            return
        basic = np.asarray(self.highs.getBasicVariables()[1])
        reduced = np.array(self.highs.getSolution().col_dual[self._first_column :])
        reduced[basic[basic >= self._first_column] - self._first_column] = -inf
        order = np.argsort(reduced, kind="stable")
        gone = np.sort(order[kept:][reduced[order[kept:]] > -inf])
        accept(self.highs.deleteCols(len(gone), int32(self._first_column + gone)))
        dropped = set(gone.tolist())
        self._columns = [column for i, column in enumerate(self._columns) if i not in dropped]
