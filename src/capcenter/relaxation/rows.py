"""Inequalities on y alone that every solution meets, and a pool that keeps them."""

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.model.record import record
from capcenter.relaxation.reach import Reach

# A row is offered to the LP when it fails by more than this. No claim rests on it.
VIOLATION = 1e-6
_MOST_ENTRIES = 1 << 24


@record(eq=False)
class Row:
    """Σ coefficients[u]·y[u] ≥ need. `unit` is its largest coefficient, for scaling."""

    coefficients: Ints
    need: int
    unit: int
    clients: int = 0  # the bitset that a Hall row or a count speaks of
    counted: bool = False
    depth: int | None = None  # set if the row is one side of a split


def hall_row(reach: Reach, clients: int) -> Row:
    """The centers must be able to serve these clients (max-flow min-cut on LP1)."""
    values = reach.values(clients)
    return Row(values, clients.bit_count(), int(values.max(initial=1)), clients)


def counted_row(reach: Reach, hall: Row) -> Row:
    """A Hall row rounded up: so many centers open within reach of its clients."""
    count = reach.problem.fewest(hall.coefficients, hall.need)
    return Row(np.minimum(hall.coefficients, 1), count, 1, hall.clients, counted=True)


def split_row(sites: Bools, most: int, depth: int, *, more: bool) -> Row:
    """At most so many centers open among these sites; or more than that."""
    sign, need = (1, most + 1) if more else (-1, -most)
    return Row(sign * sites.astype(np.int64), need, 1, depth=depth)


class Pool:
    """Hall rows at one radius, with their counts if asked. A set of clients suits any radius."""

    def __init__(self, reach: Reach, *, counts: bool) -> None:
        self.reach, self.counts = reach, counts
        self.rows: list[Row] = []
        self._known: dict[int, list[Row]] = {}
        self._matrix = np.empty((len(reach.problem.sites), 64))
        self._needs = np.empty(64)

    def add(self, clients: int) -> list[Row]:
        """The rows for a bitset of clients, which join the pool if they are new."""
        if clients not in self._known:
            if len(self.rows) * len(self._matrix) > _MOST_ENTRIES:
                self.rows, self._known = [], {}  # Those that matter will be found again.
            rows = [hall_row(self.reach, clients)]
            if self.counts and rows[0].unit > 1:
                counted = counted_row(self.reach, rows[0])
                # A count of exactly k would hold Σy there, and hide what each split gains.
                if counted.need != self.reach.problem.k:
                    rows.append(counted)
            self._known[clients] = rows
            for row in rows:
                self._store(row)
        return self._known[clients]

    def violated(self, y: Floats, most: int) -> list[Row]:
        support, size = np.flatnonzero(y), len(self.rows)
        shortfall = self._needs[:size] - y[support] @ self._matrix[support, :size]
        short = np.flatnonzero(shortfall > VIOLATION)
        worst = short[np.argsort(-shortfall[short], kind="stable")[:most]]
        return [self.rows[i] for i in worst.tolist()]

    def _store(self, row: Row) -> None:
        size = len(self.rows)
        if size == len(self._needs):
            self._matrix = np.concatenate([self._matrix, np.empty_like(self._matrix)], axis=1)
            self._needs = np.concatenate([self._needs, np.empty_like(self._needs)])
        self._matrix[:, size] = row.coefficients / row.unit
        self._needs[size] = row.need / row.unit
        self.rows.append(row)


def is_violated(row: Row, y: Floats) -> bool:
    return bool(row.need - row.coefficients @ y > VIOLATION * row.unit)
