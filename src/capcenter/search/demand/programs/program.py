"""What the linear programs share, as a thin wrapper around HiGHS.

Each minimises Σy, the number of centers. A dear artificial column keeps the rows on y feasible.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import inf
from typing import Any, cast

import highspy
import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.relaxation import effort
from capcenter.relaxation.highs import SIMPLEX_OPTIONS, run_alone
from capcenter.search.demand.programs.valuation import Combination, Duals, Side, Valuation

NOISE = 1e-6
PRIMAL, DUAL = 4, 1
_Status = highspy.HighsModelStatus


class ProgramFailed(Exception):
    """HiGHS gave no usable answer, even from a fresh start."""


@dataclass(slots=True, eq=False)
class Line:
    """A row on y alone. Once it is lifted it has no source, and waits to be deleted."""

    source: object
    slack_for: int = 0  # how many times in a row `tidy` has found it slack


class Program(ABC):
    """After `converge`, `value` is the program's, and `best` has the best prices met on the way."""

    best: Combination

    def __init__(self, valuation: Valuation, budget: int) -> None:
        self.valuation, self.reach, self.value = valuation, valuation.reach, inf
        self.splits: list[Side] = []
        self.lines: list[Line] = []  # the last rows
        self.penalty, self.strategy = 20.0 * (budget + 1), DUAL
        self.effort, self._reported = 0.0, valuation.effort
        self.highs = cast(Any, highspy).Highs()  # Its types are incomplete.
        for name, value in SIMPLEX_OPTIONS.items():
            self.highs.setOptionValue(name, value)
        reach, m = self.reach, len(self.reach.sites)
        upper = np.append(np.where(reach.copies > budget, inf, reach.copies), inf)
        accept(self.highs.addVars(m + 1, np.append(reach.existing, 0.0), upper))
        cost = np.append(np.ones(m), self.penalty)
        accept(self.highs.changeColsCost(m + 1, int32(np.arange(m + 1)), cost))

    @abstractmethod
    def converge(self, budget: int, start: Duals, *, to_count: bool = False) -> Iterator[float]:
        """Stop once `best` refutes the budget, or nothing can.

        With `to_count`, stop instead once it shows all that the value rounds up to.
        """

    @abstractmethod
    def bar(self, barred: Bools) -> None:
        """From now on, exactly these trips are ruled out."""

    @abstractmethod
    def shares(self) -> Floats:
        """How much of its client each trip carries."""

    def spent(self) -> float:
        """The effort since the last call."""
        before, self._reported = self._reported, self.valuation.effort + self.effort
        return self._reported - before

    def opening(self) -> Floats:
        return np.array(self.highs.getSolution().col_value[: len(self.reach.sites)])

    def add_lines(self, sources: Sequence[object], coefficients: Floats, bounds: Floats) -> None:
        """A row Σ coefficient·y ≥ bound for each source."""
        count = len(sources)
        table = np.column_stack([coefficients, np.ones(count)])
        rows, columns = np.nonzero(table)
        starts = int32(np.searchsorted(rows, np.arange(count)))
        entries = len(rows), starts, int32(columns), table[rows, columns]
        accept(self.highs.addRows(count, bounds, np.full(count, inf), *entries))
        self.lines += map(Line, sources)
        self.strategy = DUAL

    def add_sides(self, sides: Sequence[Side]) -> None:
        coefficients = np.array([side.sign * side.sites for side in sides], np.float64)
        self.add_lines(sides, coefficients, np.array([side.bound for side in sides], np.float64))

    def lift(self, source: object) -> None:
        """Its row stays for now, since deleting it would cost the basis."""
        for row, line in enumerate(self.lines, self.highs.getNumRow() - len(self.lines)):
            if line.source is source:
                accept(self.highs.changeRowBounds(row, -inf, inf))
                line.source = None

    def push(self, side: Side) -> None:
        self.splits.append(side)
        self.add_sides([side])

    def pop(self) -> None:
        self.lift(self.splits.pop())

    def solve(self, most_pivots: int = 10**9, cutoff: float = inf) -> float:
        """The least Σy; or an estimate, once it passes `cutoff` or the pivots run out."""
        highs, restarted = self.highs, False
        highs.setOptionValue("simplex_strategy", self.strategy)
        highs.setOptionValue("objective_bound", cutoff)
        pivot_cost = effort.pivot_with_demand(highs.getNumNz(), highs.getNumRow())
        while True:
            checkpoint()
            pivots = min(most_pivots, max(50, int(0.1 / pivot_cost)))
            highs.setOptionValue("simplex_iteration_limit", pivots)
            run_alone(highs)
            status, made = highs.getModelStatus(), highs.getInfoValue("simplex_iteration_count")[1]
            self.effort += pivot_cost * (20 + max(0, made))
            most_pivots -= pivots
            stopped = status == _Status.kIterationLimit
            done = status in (_Status.kOptimal, _Status.kObjectiveBound)
            if done or (stopped and not most_pivots):
                return float(highs.getObjectiveValue())
            if not stopped:
                if restarted:
                    raise ProgramFailed(str(status))
                restarted, most_pivots = True, most_pivots + pivots
                highs.clearSolver()

    def trial(self, side: Side, most_pivots: int, cutoff: float) -> float:
        """About the value with one more side, without new rows or columns."""
        basis = self.highs.getBasis()
        self.add_sides([side])
        value = self.solve(most_pivots, cutoff)
        self.lines.pop()
        accept(self.highs.deleteRows(1, int32([self.highs.getNumRow() - 1])))
        accept(self.highs.setBasis(basis))
        return value

    def weighted(self, row_duals: Floats) -> dict[object, float]:
        """The sources of the lines that have a positive dual."""
        duals = row_duals[len(row_duals) - len(self.lines) :]
        return {self.lines[i].source: float(duals[i]) for i in np.flatnonzero(duals > 0).tolist()}

    def tidy(self, patience: int) -> None:
        """After a solve, forget lifted rows, and cuts that were slack so often. The basis stays."""
        basic = np.asarray(self.highs.getBasicVariables()[1])
        first, splits = self.highs.getNumRow() - len(self.lines), set(self.splits)
        slack = set((-1 - first - basic[basic < -first]).tolist())
        for i, line in enumerate(self.lines):
            line.slack_for = line.slack_for + 1 if i in slack and line.source not in splits else 0
        gone = [
            i
            for i, line in enumerate(self.lines)
            if line.slack_for > (0 if line.source is None else patience)
        ]
        if gone:
            accept(self.highs.deleteRows(len(gone), int32([first + i for i in gone])))
            for i in reversed(gone):
                del self.lines[i]


def sides_among(weights: dict[object, float]) -> dict[Side, float]:
    return {source: weight for source, weight in weights.items() if isinstance(source, Side)}


def int32(numbers: Ints | Sequence[int]) -> NDArray[np.int32]:
    return np.asarray(numbers, np.int32)


def accept(status: highspy.HighsStatus) -> None:
    # HiGHS reports errors by status alone.
    if status == highspy.HighsStatus.kError:
        raise ProgramFailed("HiGHS refused a change to the linear program")
