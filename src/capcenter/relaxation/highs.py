"""A thin wrapper around HiGHS: minimise Σy subject to rows, by the dual simplex method."""

from collections.abc import Sequence
from math import inf
from typing import Any, cast

import highspy
import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import NumericalTrouble
from capcenter.model.record import record
from capcenter.relaxation import effort
from capcenter.relaxation.rows import Row

_Status = highspy.HighsModelStatus
_BASIC = highspy.HighsBasisStatus.kBasic
# HiGHS's own time limit counts over all runs of one model, so pivots are limited instead.
_BETWEEN_CHECKPOINTS = 0.15
SIMPLEX_OPTIONS: dict[str, bool | int | str] = {
    "output_flag": False,
    "presolve": "off",
    "solver": "simplex",
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 1,
}


@record()
class Snapshot:
    """The rows that bind, and a basis on them to start from."""

    rows: list[Row]
    basis: highspy.HighsBasis


class Program:
    """An LP whose answers guide the search. `effort` estimates the seconds spent, repeatably."""

    def __init__(self, upper: Ints) -> None:
        self.rows: list[Row] = []
        self.effort = 0.0
        self._size = len(upper)
        self._entries = 0
        self._highs = cast(Any, highspy).Highs()  # Its types are incomplete.
        for name, value in SIMPLEX_OPTIONS.items():
            _accept(self._highs.setOptionValue(name, value))
        _accept(self._highs.addVars(self._size, np.zeros(self._size), upper.astype(np.float64)))
        columns = np.arange(self._size, dtype=np.int32)
        _accept(self._highs.changeColsCost(self._size, columns, np.ones(self._size)))

    def add(self, rows: Sequence[Row]) -> None:
        if not rows:
            return
        table = np.array([row.coefficients for row in rows])
        units = np.array([row.unit for row in rows])
        which, columns = np.nonzero(table)
        _accept(
            self._highs.addRows(
                len(rows),
                np.array([row.need for row in rows]) / units,
                np.full(len(rows), inf),
                len(columns),
                np.searchsorted(which, np.arange(len(rows))).astype(np.int32),
                columns.astype(np.int32),
                table[which, columns] / units[which],
            )
        )
        self.rows += rows
        self._entries += len(columns)

    def solve(self, cutoff: float = inf, most_pivots: int = 10**9) -> float:
        """The least Σy; or a lower estimate, once it passes `cutoff` or the pivots run out."""
        self._highs.setOptionValue("objective_bound", cutoff)
        pivot_cost = effort.pivot(self._entries, len(self.rows))
        restarted = False
        while True:
            checkpoint()
            pivots = min(most_pivots, max(50, int(_BETWEEN_CHECKPOINTS / pivot_cost)))
            self._highs.setOptionValue("simplex_iteration_limit", pivots)
            run_alone(self._highs)
            status, info = self._highs.getModelStatus(), self._highs.getInfo()
            self.effort += pivot_cost * (10 + max(0, info.simplex_iteration_count))
            most_pivots -= pivots
            if status == _Status.kInfeasible:
                return inf
            if status in (_Status.kOptimal, _Status.kObjectiveBound):
                return float(info.objective_function_value)
            if status == _Status.kIterationLimit:
                if most_pivots <= 0:
                    return float(info.objective_function_value)
            elif restarted:
                raise NumericalTrouble(str(status))
            else:
                restarted, most_pivots = True, most_pivots + pivots
                self._highs.clearSolver()

    def opening(self) -> Floats:
        y = np.array(self._highs.getSolution().col_value)
        y[y < 1e-9] = 0
        return y

    def reduced_costs(self) -> Floats:
        """By how much Σy rises at the least, for each center that opens at a site."""
        return np.array(self._highs.getSolution().col_dual)

    def duals(self) -> Floats:
        """A weight for each row as given, unscaled: the duals, or a ray if the LP is infeasible."""
        if self._highs.getModelStatus() == _Status.kInfeasible:
            weights = np.array(self._highs.getDualRay()[2])
        else:
            weights = np.array(self._highs.getSolution().row_dual)
        return np.asarray(np.maximum(weights, 0) / [row.unit for row in self.rows])

    def basic(self) -> tuple[Bools, Bools]:
        """Which columns and which rows are in the basis."""
        chosen = np.asarray(self._highs.getBasicVariables()[1])
        columns, rows = np.zeros(self._size, np.bool_), np.zeros(len(self.rows), np.bool_)
        columns[chosen[chosen >= 0]] = True
        rows[-1 - chosen[chosen < 0]] = True
        return columns, rows

    def drop_slack_rows(self, keep_within: float = 0.05) -> None:
        """Forget the rows with room to spare, but no side of a split. The basis stays optimal."""
        activity = np.array(self._highs.getSolution().row_value)
        slack = activity - [row.need / row.unit for row in self.rows]
        drop = (slack > keep_within) & [row.depth is None for row in self.rows]
        if drop.any():
            self._delete(np.flatnonzero(drop))

    def snapshot(self) -> Snapshot:
        return Snapshot(list(self.rows), self._highs.getBasis())

    def restore(self, snapshot: Snapshot) -> None:
        shared = 0
        for ours, theirs in zip(self.rows, snapshot.rows, strict=False):
            if ours is not theirs:
                break
            shared += 1
        self._delete(np.arange(shared, len(self.rows)))
        self.add(snapshot.rows[shared:])
        _accept(self._highs.setBasis(snapshot.basis))

    def _delete(self, indices: Ints) -> None:
        _accept(self._highs.deleteRows(len(indices), indices.astype(np.int32)))
        gone = set(indices.tolist())
        self.rows = [row for i, row in enumerate(self.rows) if i not in gone]
        self._entries = self._highs.getNumNz()


def run_alone(highs: highspy.Highs) -> None:
    """Solve on one thread, and leave no trace.

    HiGHS keeps the scheduler of a thread's first run, and fails any later model that asks for
    another number of threads, be it ours or the caller's.
    """
    highs.setOptionValue("threads", 1)
    highs.resetGlobalScheduler(True)
    try:
        highs.run()
    finally:
        highs.resetGlobalScheduler(True)


def _accept(status: highspy.HighsStatus) -> None:
    # HiGHS reports errors by status alone.
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to the linear program")
