"""The relaxation in exact arithmetic, taken up from the basis at which floating point stopped."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import lcm

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.relaxation.linear import ExactSystem
from capcenter.relaxation.rows import Row


def over_common_denominator(values: Sequence[Fraction]) -> tuple[Ints, int]:
    """The numerators as Python's integers, and their denominator."""
    common = lcm(*(value.denominator for value in values))
    numerators = [value.numerator * (common // value.denominator) for value in values]
    return np.array(numerators, dtype=object), common


class ExactBasis:
    """A vertex of "minimise Σy", given by as many tight constraints as there are sites.

    For m sites, constraint u is y[u] ≥ 0, constraint m + u is −y[u] ≥ −upper[u], and the rows
    follow. Pivots obey the criss-cross rule, which ends from any basis, feasible or not.
    """

    def __init__(
        self, rows: Sequence[Row], upper: Ints, at_zero: Bools, at_upper: Bools, tight: Bools
    ) -> None:
        self.rows, self._upper, self._size = list(rows), upper, len(upper)
        self._tight = set(np.flatnonzero(np.concatenate([at_zero, at_upper, tight])).tolist())
        self._factor()

    def opening(self) -> list[Fraction]:
        return self._point({i: self._constraint(i)[1] for i in self._tight})

    def duals(self) -> list[Fraction]:
        weights = self._weights(np.ones(self._size, dtype=np.int64))
        return [weights.get(2 * self._size + i, Fraction(0)) for i in range(len(self.rows))]

    def pivot(self) -> bool:
        """Take one step. False if the vertex is already feasible and optimal for these rows."""
        y = self.opening()
        violated = next(self._failed(y, homogeneous=False), None)
        weights = self._weights(np.ones(self._size, dtype=np.int64))
        negative = min((i for i, weight in weights.items() if weight < 0), default=None)
        if violated is not None and (negative is None or violated < negative):
            shares = self._weights(self._constraint(violated)[0])
            entering, leaving = violated, min(i for i, share in shares.items() if share > 0)
        elif negative is not None:
            direction = self._point({i: int(i == negative) for i in self._tight})
            # The direction is not 0, so it meets a limit on some y.
            entering, leaving = next(self._failed(direction, homogeneous=True)), negative
        else:
            return False
        self._tight ^= {entering, leaving}
        self._factor()
        return True

    def _constraint(self, index: int) -> tuple[Ints, int]:
        side, site = divmod(index, self._size)
        if side >= 2:
            row = self.rows[index - 2 * self._size]
            return row.coefficients, row.need
        coefficients = np.zeros(self._size, dtype=np.int64)
        coefficients[site] = -1 if side else 1
        return coefficients, -side * int(self._upper[site])

    def _factor(self) -> None:
        self._limits = sorted(i for i in self._tight if i < 2 * self._size)
        self._binding = sorted(self._tight.difference(self._limits))
        fixed = {i % self._size for i in self._limits}
        self._free = [u for u in range(self._size) if u not in fixed]
        table = [self._constraint(i)[0] for i in self._binding]
        self._table = np.array(table, dtype=np.int64).reshape(len(table), self._size)
        self._system = ExactSystem(self._table[:, self._free])

    def _point(self, levels: dict[int, int]) -> list[Fraction]:
        """Where each tight constraint's left side takes the given value."""
        fixed = np.zeros(self._size, dtype=np.int64)
        for i in self._limits:
            fixed[i % self._size] = levels[i] if i < self._size else -levels[i]
        right = np.array([levels[i] for i in self._binding], dtype=np.int64) - self._table @ fixed
        free = dict(zip(self._free, self._system.solve(right), strict=True))
        return [free.get(u, Fraction(level)) for u, level in enumerate(fixed.tolist())]

    def _weights(self, target: Ints) -> dict[int, Fraction]:
        """The combination of the tight constraints' left sides that gives `target`."""
        on_rows = self._system.solve(target[self._free], transposed=True)
        numerators, common = over_common_denominator(on_rows)
        rest = (target.astype(object) * common - numerators @ self._table).tolist()
        weights = dict(zip(self._binding, on_rows, strict=True))
        for i in self._limits:
            weights[i] = Fraction(rest[i] if i < self._size else -rest[i - self._size], common)
        return weights

    def _failed(self, point: list[Fraction], *, homogeneous: bool) -> Iterator[int]:
        """The constraints that the point fails; if `homogeneous`, with right sides of 0."""
        numerators, common = over_common_denominator(point)
        support = np.flatnonzero(numerators)
        for index in range(2 * self._size + len(self.rows)):
            coefficients, need = self._constraint(index)
            if coefficients[support] @ numerators[support] < (0 if homogeneous else need * common):
                yield index
