"""LP1 and LP2 on y alone at one radius: minimise Σy over Hall rows, found as they are needed."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Floats, Ints
from capcenter.model.errors import NumericalTrouble
from capcenter.model.record import record
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Leaf, Prices, sum_of
from capcenter.relaxation.flow import connected_pieces, match
from capcenter.relaxation.reach import Reach
from capcenter.relaxation.rows import Pool, Row, is_violated
from capcenter.relaxation.separation import roughly_starved_sets, starved_sets, uncovered_clients

if TYPE_CHECKING:
    from capcenter.relaxation.highs import Program

# A float total this close above a whole number is taken for it, until exact arithmetic decides.
NOISE = 1e-6


@record()
class Component:
    """A connected part of the threshold graph that has a client (Theorem 5)."""

    clients: int
    sites: Ints


class Relaxation:
    """The LP at one radius. With `counts` it also takes rounded rows, and is stronger than LP1."""

    def __init__(self, reach: Reach, *, earlier_effort: float = 0, counts: bool = False) -> None:
        self.reach, self.problem = reach, reach.problem
        self.pool = Pool(reach, counts=counts)
        self.y: Floats = np.zeros(len(self.problem.sites))
        self.effort_outside_lp, self._earlier_effort = 0.0, earlier_effort

    @cached_property
    def program(self) -> "Program":
        from capcenter.relaxation.highs import Program  # Many radii are settled without it.

        return Program(self.problem.copies)

    @property
    def effort(self) -> float:
        return (self.program.effort if "program" in vars(self) else 0.0) + self.effort_outside_lp

    @property
    def _by_scipy(self) -> bool:
        """Whether this has gone on long enough to pay for importing SciPy."""
        return self._earlier_effort + self.effort > effort.IMPORTING_SCIPY

    @cached_property
    def _uncapacitated(self) -> bool:
        """Then the rows of single clients imply all other Hall rows."""
        return bool(self.problem.capacity.min() >= len(self.problem.clients))

    @cached_property
    def components(self) -> list[Component]:
        pieces = connected_pieces(self.problem.everyone, self.reach.of_site)
        return [Component(p, np.flatnonzero(self.reach.values(p))) for p in pieces]

    def refute(self, first_sets: Sequence[int] = (), known: Iterable[int] = ()) -> Leaf | None:
        """A proof that the components need more than k centers in all, if LP1 shows that.

        Otherwise `y` is left at the optimum.
        """
        if leaf := self.refute_without_lp():
            return leaf
        self.start_from(first_sets, known)
        while True:
            if self.program.solve() == inf:
                raise NumericalTrouble("HiGHS calls a feasible program infeasible")
            self.y = self.program.opening()
            if sum(self.totals()) > self.problem.k and (leaf := self._refute_by_components()):
                return leaf
            if not self.tighten():
                return None

    def start_from(self, first_sets: Sequence[int], known: Iterable[int]) -> None:
        """Give the LP rows for the components and `first_sets`, and the pool rows for `known`."""
        for clients in known:
            self.pool.add(clients)
        sets = [*(part.clients for part in self.components), *first_sets]
        self.program.add([row for clients in dict.fromkeys(sets) for row in self.pool.add(clients)])

    def totals(self) -> list[int]:
        """Each component's Σy, rounded up."""
        return [int(np.ceil(self.y[part.sites].sum() - NOISE)) for part in self.components]

    def tighten(self) -> bool:
        """Add rows that `y` violates, the cheapest to find first. False if there are none."""
        rows = self.pool.violated(self.y, most=30)
        self.effort_outside_lp += effort.scanning_the_pool(len(self.pool.rows))
        if not rows:
            rows = self._violated_among(uncovered_clients(self.reach, self.y))
        if not rows and self._uncapacitated:
            return False
        if not rows and self._by_scipy:
            rows = self._violated_among(roughly_starved_sets(self.reach, self.y))
            self.effort_outside_lp += effort.rough_separation(len(self.problem.clients))
        # Branching can do without slight violations, and a whole y has none.
        if not rows and not (self._by_scipy and self.pool.counts):
            rows = self._violated_among(starved_sets(self.reach, self.y))
            self.effort_outside_lp += effort.exact_separation(len(self.problem.clients))
        present = set(self.program.rows)
        rows = [row for row in rows if row not in present]
        self.program.add(rows)
        return bool(rows)

    def binding_sets(self) -> list[int]:
        """The sets of clients behind the rows that matter, to start from at another radius."""
        if "program" not in vars(self) or not self.program.rows:
            return []
        activity = np.array([row.coefficients for row in self.program.rows]) @ self.y
        tight = zip(self.program.rows, activity.tolist(), strict=True)
        return [r.clients for r, total in tight if r.clients and total < r.need + 0.02 * r.unit]

    def _violated_among(self, sets: list[int]) -> list[Row]:
        return [
            row for clients in sets for row in self.pool.add(clients) if is_violated(row, self.y)
        ]

    def refute_without_lp(self) -> Leaf | None:
        """Open every copy, or count by components. The LP is feasible if this finds nothing."""
        problem = self.problem
        room = (problem.capacity * problem.copies).tolist()
        if pieces := match(self.reach.of_site, room, problem.everyone)[1]:
            return sum_of([Prices.of(problem, self.pool.add(pieces[0])[0])])
        rows = [self.pool.add(part.clients)[0] for part in self.components]
        counts = [problem.fewest(row.coefficients, row.need) for row in rows]
        if sum(counts) <= problem.k:
            return None
        members = [Prices.of(problem, row) for row in rows]
        return sum_of(
            [Prices(p.clients, p.prices, m) for p, m in zip(members, counts, strict=True)]
        )

    def _refute_by_components(self) -> Leaf | None:
        for weights in whole_weights(self.program.duals(), self.program.rows):
            if leaf := self.count_by_components(self.program.rows, weights):
                return leaf
        return None

    def count_by_components(self, rows: Sequence[Row], weights: Ints) -> Leaf | None:
        """Turn weighted Hall rows into prices, and count the centers that each component needs."""
        n, used = len(self.problem.clients), np.flatnonzero(weights).tolist()
        values = weights[used] @ np.array([rows[i].coefficients for i in used])
        prices = weights[used] @ np.array([bitset.to_flags(rows[i].clients, n) for i in used])
        counted = []
        for part in self.components:
            clients = np.flatnonzero(bitset.to_flags(part.clients, n) & (prices > 0))
            own = np.zeros_like(values)
            own[part.sites] = values[part.sites]
            if count := self.problem.fewest(own, sum(prices[clients].tolist())):
                counted.append(Prices(clients, prices[clients], count))
        return sum_of(counted) if sum(row.count or 0 for row in counted) > self.problem.k else None


def whole_weights(duals: Floats, rows: Sequence[Row]) -> Iterable[Ints]:
    """The duals as whole numbers, short ones first, such that weighted sums fit 64 bits."""
    largest = float(duals @ [row.unit for row in rows])
    for bits in (16, 28, 56) if 0 < largest < inf else ():
        weights = np.rint(duals * (2.0**bits / largest)).astype(np.int64)
        if weights.any():
            yield weights
