"""A search for centers within one radius, by swaps that cut the shortfall of weighted Hall rows.

This is the form for small instances, in NumPy, which needs no compiling. Rows that stay violated
gain weight, and a maximum flow adds rows whenever all that are known hold.
"""

from random import Random

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.record import record
from capcenter.relaxation import effort
from capcenter.relaxation.flow import match
from capcenter.relaxation.reach import Reach


@record()
class SwapParams:
    candidates: int = 64  # sites that are rated for one swap
    rows: int = 1000  # Hall rows kept
    lonely: int = 3  # uncovered clients that get a row at once
    tenure: int = 3  # a site that has closed stays closed for up to so many swaps


PARAMS = SwapParams()
_SPREAD = np.arange(PARAMS.candidates)


class SwapSearch:
    """`effort` estimates the seconds spent, repeatably."""

    def __init__(self, reach: Reach, centers: Ints, random: Random) -> None:
        self.reach, self.centers, self.effort = reach, centers.copy(), 0.0
        self._random = random
        problem = reach.problem
        self._free = problem.copies - np.bincount(centers, minlength=len(problem.sites))
        self._sets: list[int] = []
        self._values = np.zeros((len(problem.sites), PARAMS.rows), dtype=np.float32)
        self._shortfall = np.zeros(PARAMS.rows, dtype=np.float32)
        self._weights = np.zeros(PARAMS.rows, dtype=np.float32)
        self._last_violated = np.zeros(PARAMS.rows, dtype=np.int64)
        self._banned_until = np.zeros(len(problem.sites), dtype=np.int64)
        self._step = 0

    def learn(self, sets: list[int]) -> None:
        """Take on the Hall rows of these sets of clients, in place of the stalest if need be."""
        for clients in sets:
            row = len(self._sets)
            if row < PARAMS.rows:
                self._sets.append(clients)
            else:
                row = int(self._last_violated.argmin())
                self._sets[row] = clients
            values = self.reach.values(clients)
            self._values[:, row] = values
            self._shortfall[row] = clients.bit_count() - values[self.centers].sum()
            self._weights[row], self._last_violated[row] = 1, self._step
            self.effort += effort.hall_row(self.reach.problem.cells)

    def restart(self, reach: Reach, centers: Ints) -> None:
        """Go on at another radius. The sets stay with their weights, and `effort` begins anew."""
        problem, size = reach.problem, len(self._sets)
        self.reach, self.centers = reach, centers.copy()
        self._free = problem.copies - np.bincount(centers, minlength=len(problem.sites))
        self._banned_until[:] = 0
        self._values[:, :size] = reach.values_of_many(self._sets)
        served = self._values[centers, :size].sum(axis=0)
        self._shortfall[:size] = np.array([each.bit_count() for each in self._sets]) - served
        self.effort = effort.hall_rows(size, problem.cells)

    def recent_sets(self, most: int) -> list[int]:
        recent = np.argsort(-self._last_violated[: len(self._sets)], kind="stable")[:most]
        return [self._sets[row] for row in recent.tolist()]

    def run(self, allowance: float) -> bool:
        """Go on for about so long. True once `centers` can serve everyone."""
        end = self.effort + allowance
        while self.effort < end:
            checkpoint()
            violated = (self._shortfall[: len(self._sets)] > 0).nonzero()[0]
            if len(violated):
                self._swap(violated)
            elif sets := self._starved():
                self.learn(sets)
            else:
                return True
        return False

    def _starved(self) -> list[int]:
        problem = self.reach.problem
        near = [self.reach.of_site[u] for u in self.centers.tolist()]
        uncovered = problem.everyone
        for clients in near:
            uncovered &= ~clients
        if uncovered:
            lonely = np.flatnonzero(bitset.to_flags(uncovered, len(problem.clients)))
            hardest = lonely[np.argsort(self.reach.choices[lonely], kind="stable")[: PARAMS.lonely]]
            self.effort += effort.LISTING_UNCOVERED_CLIENTS
            return [1 << client for client in hardest.tolist()]
        self.effort += effort.matching(len(problem.clients), len(near))
        room = problem.capacity[self.centers].tolist()
        return match(near, room, problem.everyone)[1]

    def _swap(self, violated: Ints) -> None:
        self._step += 1
        size, luck = len(self._sets), [self._random.random() for _ in range(4)]
        values, shortfall = self._values[:, :size], self._shortfall[:size]
        self._weights[violated] += 1
        self._last_violated[violated] = self._step
        allowed = self._banned_until < self._step
        helpful = values[:, violated[int(luck[0] * len(violated))]] * self._free > 0
        candidates = (helpful & allowed).nonzero()[0]
        self.effort += effort.CHOOSING_CANDIDATES
        if not len(candidates):
            return
        if len(candidates) > PARAMS.candidates:
            candidates = candidates[
                ((_SPREAD + luck[3]) * (len(candidates) / PARAMS.candidates)).astype(int)
                % len(candidates)
            ]
        # The rows that would be short without each center, and what each candidate leaves of that.
        without = (values[self.centers] + shortfall).ravel()
        short = (without > 0).nonzero()[0]
        slots, rows = np.divmod(short, size)
        left = without[short] - values[candidates].take(rows, axis=1)
        weights = np.zeros((len(self.centers), len(rows)), dtype=np.float32)
        weights[slots, np.arange(len(rows))] = self._weights[rows]
        penalty = weights @ np.maximum(left, 0, out=left).T
        self.effort += effort.rating_swaps(left.size + without.size, penalty.size * len(rows))
        penalty[~allowed[self.centers]] = 1e30
        penalty[self.centers[:, None] == candidates] = 2e30
        best = (penalty == penalty.min()).ravel().nonzero()[0]
        slot, column = divmod(int(best[int(luck[1] * len(best))]), len(candidates))
        closed, opened = self.centers[slot], candidates[column]
        shortfall += values[closed] - values[opened]
        self.centers[slot] = opened
        self._free[closed] += 1
        self._free[opened] -= 1
        self._banned_until[closed] = self._step + 1 + int(PARAMS.tenure * luck[2])
        self._banned_until[opened] = self._step + 1
