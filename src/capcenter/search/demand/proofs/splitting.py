"""Choosing a split of rule 3: a few are tried on the program, and their gains are remembered."""

from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Bools, Floats
from capcenter.search.demand.programs.program import Program
from capcenter.search.demand.programs.valuation import Side

WHOLE = 1e-5


@dataclass(frozen=True, slots=True)
class SplittingParams:
    trials: int = 4  # at each node, of the sets that were not tried often enough
    trials_at_root: int = 24  # which halves with every second level
    reliable: int = 2  # tries after which a set's average gains are trusted
    pivots: int = 40


@dataclass(frozen=True, slots=True, eq=False)
class Choice:
    sites: Bools
    most: int
    more_first: bool


class Splitter:
    """The candidates are each site alone, and the sites in reach of a client or of a region."""

    def __init__(self, program: Program, near: Bools) -> None:
        self._program, self._params, reach = program, SplittingParams(), program.reach
        self._sets: list[Bools] = []
        self._known: dict[bytes, int] = {}  # where each stands in `_sets`, from the end
        self._set = self._site = np.zeros(0, np.int64)
        self._gains = np.zeros((2, 0))  # for each unit of change, down and up
        self._tries = np.zeros(0)
        alone = np.eye(len(reach.sites), dtype=np.bool_)[reach.sites != reach.problem.nowhere]
        self.add(np.vstack([near, alone]))

    def add(self, sets: Bools) -> None:
        """The latest come first among equals."""
        fresh = {key: sites for sites in sets if (key := sites.tobytes()) not in self._known}
        if fresh:
            self._sets[:0] = fresh.values()
            self._known.update((key, i - len(self._sets)) for i, key in enumerate(fresh))
            number, site = np.nonzero(np.array(self._sets[: len(fresh)]))
            self._set = np.append(number, self._set + len(fresh))
            self._site = np.append(site, self._site)
            self._gains = np.hstack([np.zeros((2, len(fresh))), self._gains])
            self._tries = np.append(np.zeros(len(fresh)), self._tries)

    def choose(self, y: Floats, budget: int) -> Choice | None:
        """`None` if y is whole."""
        params, program = self._params, self._program
        sums = np.bincount(self._set, y[self._site], len(self._sets))
        floor = np.floor(sums + WHOLE)
        change = np.array([sums - floor, floor + 1 - sums])
        fractional = change[0] > WHOLE
        # A program that is infeasible by a hair may break a split, which must not be made again.
        for split in program.splits:
            made = self._known.get(split.sites.tobytes())
            if made is not None and split.sign * sums[made] < split.bound:
                fractional[made] = False
        candidates = np.flatnonzero(fractional)
        if np.abs(y - np.rint(y)).max() <= WHOLE or not len(candidates):
            return None
        room = max(budget - program.value, 0) + 1e-3
        average = (self._gains.sum(axis=1, keepdims=True) + 0.5) / (self._tries.sum() + 1)
        gains = change * np.where(
            self._tries > 0, self._gains / np.maximum(self._tries, 1), average
        )
        order = candidates[np.argsort(-_score(gains, room)[candidates], kind="stable")]
        untried = order[self._tries[order] < params.reliable]
        count = max(params.trials, params.trials_at_root >> len(program.splits) // 2)
        tried = set[bytes]()
        for candidate in untried.tolist():
            sites = self._sets[candidate]
            if len(tried) == count or (key := (sites & (y > WHOLE)).tobytes()) in tried:
                gains[:, candidate] = 0
                continue
            tried.add(key)
            for more in (0, 1):
                side = Side.of(sites, int(floor[candidate]), more=bool(more))
                value = program.trial(side, params.pivots, budget + 0.5)
                gains[more, candidate] = min(max(value - program.value, 0), 1)
            self._gains[:, candidate] += gains[:, candidate] / np.maximum(change[:, candidate], 0.1)
            self._tries[candidate] += 1
        best = int(order[_score(gains, room)[order].argmax()])
        return Choice(self._sets[best], int(floor[best]), bool(gains[1, best] <= gains[0, best]))


def _score(gains: Floats, room: float) -> Floats:
    down, up = np.minimum(gains, 1.5 * room) + 0.02 * room
    return np.asarray(down * up)
