"""Choosing a split of rule 3: a few are tried on the master, and what each gained is remembered."""

from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Bools, Floats
from capcenter.search.demand.proofs.columns import ColumnGeneration
from capcenter.search.demand.proofs.valuation import Side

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
    """The candidates are the sites in reach of a client, and each site alone."""

    def __init__(self, columns: ColumnGeneration) -> None:
        self._columns, self._params = columns, SplittingParams()
        reach = columns.valuation.reach
        m = len(reach.sites)
        near = np.zeros((len(reach.clients), m), np.bool_)
        near[reach.trip_client, reach.trip_site] = True
        sets = np.vstack([near, np.eye(m, dtype=np.bool_)]) & (reach.sites != reach.problem.nowhere)
        self._sets = sets[list({row.tobytes(): i for i, row in enumerate(sets)}.values())]
        self._set, self._site = np.nonzero(self._sets)
        self._gains = np.zeros((2, len(self._sets)))  # for each unit of change, down and up
        self._tries = np.zeros(len(self._sets))

    def choose(self, y: Floats, budget: int) -> Choice | None:
        """`None` if y is whole."""
        params, columns = self._params, self._columns
        sums = np.bincount(self._set, y[self._site], len(self._sets))
        floor = np.floor(sums + WHOLE)
        change = np.array([sums - floor, floor + 1 - sums])
        candidates = np.flatnonzero(change[0] > WHOLE)
        if np.abs(y - np.rint(y)).max() <= WHOLE or not len(candidates):
            return None
        room = max(budget - columns.value, 0) + 1e-3
        average = (self._gains.sum(axis=1, keepdims=True) + 0.5) / (self._tries.sum() + 1)
        gains = change * np.where(
            self._tries > 0, self._gains / np.maximum(self._tries, 1), average
        )
        order = candidates[np.argsort(-_score(gains, room)[candidates], kind="stable")]
        untried = order[self._tries[order] < params.reliable]
        count = max(params.trials, params.trials_at_root >> len(columns.sides) // 2)
        tried = set[bytes]()
        for candidate in untried.tolist():
            sites = self._sets[candidate]
            if (key := (sites & (y > WHOLE)).tobytes()) in tried:
                gains[:, candidate] = 0
                continue
            if len(tried) == count:
                gains[:, candidate] = 0
                continue
            tried.add(key)
            for more in (0, 1):
                side = Side.of(sites, int(floor[candidate]), more=bool(more))
                value = columns.master.trial(side, params.pivots, budget + 0.5)
                gains[more, candidate] = min(max(value - columns.value, 0), 1)
            self._gains[:, candidate] += gains[:, candidate] / np.maximum(change[:, candidate], 0.1)
            self._tries[candidate] += 1
        best = int(order[_score(gains, room)[order].argmax()])
        return Choice(self._sets[best], int(floor[best]), bool(gains[1, best] <= gains[0, best]))


def _score(gains: Floats, room: float) -> Floats:
    down, up = np.minimum(gains, 1.5 * room) + 0.02 * room
    return np.asarray(down * up)
