"""The relaxation of divisible demand, on y alone. A maximum flow finds its rows as they are needed.

Each set A of clients has a Hall row:

    Σ min(capacity(u), the demand of A in reach of u)·y(u) ≥ w(A)
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.relaxation import effort
from capcenter.search.demand.kernels.augmenting import NEXT, Network, augment
from capcenter.search.demand.kernels.machine import run_kernel
from capcenter.search.demand.programs.program import NOISE, Program, sides_among
from capcenter.search.demand.programs.valuation import Duals, Valuation


@dataclass(frozen=True, slots=True)
class HallParams:
    rows_at_once: int = 40
    patience: int = 25  # rounds for which a slack row stays


PARAMS = HallParams()


@dataclass(frozen=True, slots=True, eq=False)
class _HallRow:
    clients: Ints
    unit: float  # the row is divided by this
    barred: int  # how many trips were ruled out when it was made


class HallProgram(Program):
    def __init__(self, valuation: Valuation, budget: int) -> None:
        super().__init__(valuation, budget)
        self._shares = np.zeros(len(self.reach.length))
        self._add_violated(
            np.zeros(len(self.reach.clients), np.int64), np.zeros(len(self.reach.sites))
        )

    def converge(self, budget: int, start: Duals, *, to_count: bool = False) -> Iterator[float]:
        self.best, last = self.valuation.at(start), np.zeros(0)
        while not self.best.refutes(budget):
            self.value = self.solve()
            y, duals = self.opening(), self._duals()
            if self.value > budget + NOISE and (found := self.valuation.at(duals)).refutes(budget):
                self.best = found
                return
            if np.array_equal(y, last) or not self._add_violated(self._starved_groups(y), y):
                self.best = self.valuation.at(duals)
                return
            last = y
            yield self.spent()

    def bar(self, barred: Bools) -> None:
        self.valuation.barred, count = barred, np.count_nonzero(barred)
        for line in self.lines:
            if isinstance(line.source, _HallRow) and line.source.barred > count:
                self.lift(line.source)

    def shares(self) -> Floats:
        return self._shares

    def _duals(self) -> Duals:
        """A site's value at the sum of the rows' prices is at most the sum of its coefficients."""
        weights = self.weighted(np.array(self.highs.getSolution().row_dual))
        prices = np.zeros(len(self.reach.clients))
        for row, weight in weights.items():
            if isinstance(row, _HallRow):
                prices[row.clients] += weight / row.unit
        return Duals(prices * self.reach.demand, sides_among(weights))

    def _starved_groups(self, y: Floats) -> Ints:
        """A number for each client that y cannot serve, shared by rivals for room, or else -1."""
        reach, n, m = self.reach, len(self.reach.clients), len(self.reach.sites)
        used = (y[reach.trip_site] > 1e-9) & ~self.valuation.barred
        open_ = reach.with_trips(used)
        demand = reach.demand.astype(np.float64)
        network = Network(
            *(open_.site_start, open_.trip_client, open_.trip_site),
            *(open_.client_start, open_.by_client),
            limit=demand[open_.trip_client] * y[open_.trip_site],
            flow=np.zeros(len(open_.length)),
            short=demand.copy(),
            room=reach.capacity * y,
            starved=np.zeros(n + m, np.bool_),
            seen=np.zeros(n + m, np.int64),
            through=np.zeros(n + m, np.int64),
            queue=np.zeros(n + m, np.int64),
            counters=np.zeros(2, np.int64),
        )
        while network.counters[NEXT] < n:
            work = run_kernel(augment, (network, 200_000), len(used), reach.problem.is_tiny)
            self.effort += effort.augmenting(work)
        self.effort += effort.building_a_network(len(used))
        self._shares = np.zeros(len(used))
        self._shares[used] = network.flow / demand[open_.trip_client]
        starved, full = network.starved[:n], network.starved[n:]
        rivals = open_.with_trips(starved[open_.trip_client] & full[open_.trip_site])
        groups = np.where(starved, m + np.arange(n), -1)
        groups[rivals.trip_client] = rivals.site_labels()[rivals.trip_site]
        return groups

    def _add_violated(self, groups: Ints, y: Floats) -> bool:
        reach, m = self.reach, len(self.reach.sites)
        names = np.flatnonzero(np.bincount(groups + 1)[1:])
        lone = names[names >= m]  # Of these there can be thousands, and neighbours are alike.
        names = np.append(names[names < m], lone[:: 1 + len(lone) // (3 * PARAMS.rows_at_once)])
        row_of = np.full(m + len(groups) + 1, len(names))
        row_of[names] = np.arange(len(names))
        rows = row_of[groups]
        trips = np.flatnonzero((rows < len(names))[reach.trip_client] & ~self.valuation.barred)
        clients = reach.trip_client[trips]
        cells = rows[clients] * m + reach.trip_site[trips]
        near = np.bincount(cells, reach.demand[clients], len(names) * m).reshape(-1, m)
        values, needs = np.minimum(near, reach.capacity), np.bincount(rows, reach.demand)
        units = np.maximum(values.max(axis=1), 1)
        values, needs = values / units[:, None], needs[: len(names)] / units
        excess = needs - values @ y
        order = np.argsort(-excess, kind="stable")[: np.count_nonzero(excess > 10 * NOISE)]
        chosen = list({values[i].tobytes(): i for i in order[::-1]}.values())[
            -PARAMS.rows_at_once :
        ]
        barred = int(np.count_nonzero(self.valuation.barred))
        if chosen and self.lines:
            self.tidy(PARAMS.patience)
        if chosen:
            made = [_HallRow(np.flatnonzero(rows == i), units[i], barred) for i in chosen]
            self.add_lines(made, values[chosen], needs[chosen])
        return bool(chosen)
