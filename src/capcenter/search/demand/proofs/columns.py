"""Column generation at one node of a tree, steadied by Wentges's smoothing of the prices."""

from collections.abc import Iterator, Sequence
from math import ceil, inf

import numpy as np

from capcenter.search.demand.proofs.master import Master
from capcenter.search.demand.proofs.valuation import Combination, Duals, Side, Valuation

_NOISE = 1e-6
# How far from the best prices toward the master's the next columns are sought.
_BOLDNESS = 0.4


class ColumnGeneration:
    """After `converge`, `value` is the master's, and `best` has the best prices met on the way."""

    def __init__(self, valuation: Valuation, budget: int, seeds: Sequence[Combination]) -> None:
        self.valuation, self.master = valuation, Master(valuation.reach, budget)
        self.sides: list[Side] = []
        self.value, self.best = inf, seeds[-1]
        self._reported = valuation.effort
        for seed in seeds:
            self.master.add(np.flatnonzero(seed.gain >= 0.9 * min(1, seed.gain.max())), seed.share)

    def spent(self) -> float:
        """The effort since the last call."""
        before, self._reported = self._reported, self.valuation.effort + self.master.effort
        return self._reported - before

    def converge(self, budget: int, start: Duals, *, to_count: bool = False) -> Iterator[float]:
        """Stop once `best` refutes the budget, or nothing can.

        With `to_count`, stop instead once it shows all that the master's value rounds up to.
        """
        master, sides = self.master, self.sides
        self.best = self.valuation.at(start, sides)
        bound = self.best.centers_needed()
        while not (bound > budget and self.best.refutes(budget)):
            self.value = master.solve()
            duals, hurdle = master.duals()
            yield self.spent() + 3e-4
            goal = ceil(self.value - _NOISE) if to_count else budget
            close = self.value - bound < 0.5 * (goal - self.value) + _NOISE / 10
            if close and (not to_count or bound > goal - 1 + _NOISE):
                return
            for share in (_BOLDNESS, 1.0):
                found = self.valuation.at(self.best.duals.toward(duals, share), sides)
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
                master.tidy()
                master.add(sites, found.share)

    @staticmethod
    def _is_sound(found: Combination, needed: float) -> bool:
        """A shortfall within rounding error would look like a need for endless centers."""
        return needed < inf or found.refutes(int(found.valuation.reach.copies.sum(dtype=float)))

    def _improving(self, found: Combination, duals: Duals, hurdle: np.ndarray) -> np.ndarray:
        """The sites whose columns in `found` have a negative reduced cost in the master."""
        reach = self.valuation.reach
        profit = found.share * duals.prices[reach.trip_client]
        gain = np.bincount(reach.trip_site, profit, len(reach.sites))
        for weight, side in zip(duals.weights.tolist(), self.sides, strict=True):
            if weight:
                gain += (weight * side.sign) * side.sites
        excess = gain - hurdle - _NOISE * np.maximum(1, np.abs(hurdle))
        best = np.argsort(-excess, kind="stable")[: 20 + len(reach.clients) // 3]
        return np.sort(best[excess[best] > 0])
