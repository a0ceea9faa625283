"""The master program of column generation, a thin wrapper around HiGHS.

    minimise Σy    with    Σ share·λ ≥ 1 for each client,    Σλ ≤ y at each site,    and the sides.

A column λ is a set of clients that fits one center. Dear artificial columns keep it feasible.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import inf
from typing import Any, cast

import highspy
import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.search.demand.proofs.valuation import Duals, Side
from capcenter.search.demand.reach import Reach

_Status = highspy.HighsModelStatus
_PRIMAL, _DUAL = 4, 1
_OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}


class MasterFailed(Exception):
    """HiGHS gave no usable answer, even from a fresh start."""


class Master:
    """`effort` estimates the seconds spent, repeatably."""

    def __init__(self, reach: Reach, budget: int) -> None:
        self.reach, self.effort = reach, 0.0
        self._n, self._m = n, m = len(reach.clients), len(reach.sites)
        self._first_column = m + n + 1
        self._columns: list[tuple[Ints, Floats]] = []  # the trips of each, and their shares
        self._sides: list[int] = []  # the row of each side in force
        self._row_count = n + m
        self._strategy = _PRIMAL
        self._highs = cast(Any, highspy).Highs()  # Its types are incomplete.
        for name, value in _OPTIONS.items():
            self._highs.setOptionValue(name, value)
        lower, upper = np.append(np.ones(n), np.zeros(m)), np.full(n + m, inf)
        _accept(self._highs.addRows(n + m, lower, upper, 0, _int32([0]), _int32([]), np.zeros(0)))
        rows = np.append(n + np.arange(m), np.arange(n))
        cost = np.append(np.ones(m), np.full(n + 1, 20.0 * (budget + 1)))
        lower = np.append(reach.existing, np.zeros(n + 1))
        upper = np.append(np.where(reach.copies > budget, inf, reach.copies), np.full(n + 1, inf))
        self._add_columns(cost, lower, upper, np.arange(m + n + 1), rows, np.ones(m + n))

    def add(self, sites: Ints, share: Floats) -> None:
        """A column for each of these rising sites, from every trip's share."""
        reach = self.reach
        chosen = np.zeros(self._m, np.bool_)
        chosen[sites] = True
        trips = np.flatnonzero(chosen[reach.trip_site] & (share > 0))
        starts = np.searchsorted(reach.trip_site[trips], sites)
        shares, edges = share[trips], [*starts.tolist(), len(trips)]
        self._columns += [(trips[a:b], shares[a:b]) for a, b in pairwise(edges)]
        rows = np.insert(reach.trip_client[trips], starts, self._n + sites)
        zeros = np.zeros(len(sites))
        entries = starts + np.arange(len(sites)), rows, np.insert(shares, starts, -1.0)
        self._add_columns(zeros, zeros, zeros + inf, *entries)
        self._strategy = _PRIMAL

    def _add_columns(
        self, cost: Floats, lower: Floats, upper: Floats, starts: Ints, rows: Ints, values: Floats
    ) -> None:
        entries = len(rows), _int32(starts), _int32(rows), values
        _accept(self._highs.addCols(len(cost), cost, lower, upper, *entries))

    def push(self, side: Side) -> None:
        columns = np.append(np.flatnonzero(side.sites), self._first_column - 1)
        values = np.append(np.full(len(columns) - 1, float(side.sign)), 1.0)
        _accept(self._highs.addRow(side.bound, inf, len(columns), _int32(columns), values))
        self._sides.append(self._row_count)
        self._row_count += 1
        self._strategy = _DUAL

    def pop(self) -> None:
        """Lift the last side. Its row stays for now, since deleting it would cost the basis."""
        _accept(self._highs.changeRowBounds(self._sides.pop(), -inf, inf))

    def bar(self, barred: Bools) -> None:
        """Allow only the columns that use none of these trips."""
        upper = np.array([0.0 if barred[trips].any() else inf for trips, _ in self._columns])
        columns = _int32(self._first_column + np.arange(len(upper)))
        _accept(self._highs.changeColsBounds(len(upper), columns, np.zeros(len(upper)), upper))
        self._strategy = _DUAL

    def solve(self, most_pivots: int = 10**9, cutoff: float = inf) -> float:
        """The least Σy; or an estimate, once it passes `cutoff` or the pivots run out."""
        highs, restarted = self._highs, False
        highs.setOptionValue("simplex_strategy", self._strategy)
        highs.setOptionValue("objective_bound", cutoff)
        entries = highs.getNumNz()
        pivot_cost = 5e-6 + 2e-9 * entries + 1e-7 * self._n + 1e-10 * self._n**2
        while True:
            checkpoint()
            pivots = min(most_pivots, max(50, int(0.1 / pivot_cost)))
            highs.setOptionValue("simplex_iteration_limit", pivots)
            highs.run()
            status = highs.getModelStatus()
            self.effort += pivot_cost * (
                20 + max(0, highs.getInfoValue("simplex_iteration_count")[1])
            )
            most_pivots -= pivots
            stopped = status == _Status.kIterationLimit
            if status in (_Status.kOptimal, _Status.kObjectiveBound) or (
                stopped and not most_pivots
            ):
                return float(highs.getObjectiveValue())
            if not stopped:
                if restarted:
                    raise MasterFailed(str(status))
                restarted, most_pivots = True, most_pivots + pivots
                highs.clearSolver()

    def trial(self, side: Side, most_pivots: int, cutoff: float) -> float:
        """About the value with one more side, without new columns."""
        basis = self._highs.getBasis()
        self.push(side)
        value = self.solve(most_pivots, cutoff)
        self._row_count -= 1
        _accept(self._highs.deleteRows(1, _int32([self._sides.pop()])))
        _accept(self._highs.setBasis(basis))
        return value

    def duals(self) -> tuple[Duals, Floats]:
        """The duals, and the gain above which a site's column would improve the program."""
        solution = self._highs.getSolution()
        rows = np.maximum(np.array(solution.row_dual), 0)
        reduced = np.array(solution.col_dual[: self._m])
        hurdle = 1 - np.where(self.reach.existing > 0, reduced, np.minimum(reduced, 0))
        return Duals(rows[: self._n], rows[self._sides]), hurdle

    def opening(self) -> Floats:
        return np.array(self._highs.getSolution().col_value[: self._m])

    def shares(self) -> Floats:
        """How much of its client each trip carries."""
        amounts = np.array(self._highs.getSolution().col_value[self._first_column :])
        total = np.zeros(len(self.reach.length))
        for column in np.flatnonzero(amounts > 1e-9).tolist():
            trips, shares = self._columns[column]
            total[trips] += amounts[column] * shares
        return total

    def tidy(self) -> None:
        """After a solve, forget lifted sides and the least promising columns. The basis stays."""
        basic = np.asarray(self._highs.getBasicVariables()[1])
        reduced = np.array(self._highs.getSolution().col_dual[self._first_column :])
        kept = 3 * self._n + 20
        if len(self._columns) > 2 * kept:
            reduced[basic[basic >= self._first_column] - self._first_column] = -inf
            order = np.argsort(reduced, kind="stable")
            gone = np.sort(order[kept:][reduced[order[kept:]] > -inf])
            _accept(self._highs.deleteCols(len(gone), _int32(self._first_column + gone)))
            dropped = set(gone.tolist())
            self._columns = [c for i, c in enumerate(self._columns) if i not in dropped]
        slack = set((-1 - basic[basic < -self._n - self._m]).tolist())
        if rows := sorted(slack.difference(self._sides)):
            _accept(self._highs.deleteRows(len(rows), _int32(rows)))
            self._sides = [row - int(np.searchsorted(rows, row)) for row in self._sides]
            self._row_count -= len(rows)


def _int32(numbers: Ints | Sequence[int]) -> "np.ndarray[Any, np.dtype[np.int32]]":
    return np.asarray(numbers, np.int32)


def _accept(status: highspy.HighsStatus) -> None:
    # HiGHS reports errors by status alone.
    if status == highspy.HighsStatus.kError:
        raise MasterFailed("HiGHS refused a change to the linear program")
