"""Choosing a split: the number of centers within reach of some clients, tried on the LP."""

import numpy as np

from capcenter.model.arrays import Bools
from capcenter.model.errors import NumericalTrouble
from capcenter.model.record import record
from capcenter.relaxation.lp import NOISE, Relaxation
from capcenter.relaxation.rows import split_row


@record()
class SplittingParams:
    candidates: int = 8  # at each node; fewer save little on easy trees, and swell the hard ones
    pivots: int = 80  # of one trial
    reliable: int = 3  # trials, after which their average stands in for another
    optimism: float = 1.5  # about a split that has never been tried
    least_fraction: float = 0.01  # of a center: a count that is closer to whole is not split
    dear: float = 0.2  # of the sites that may still open: so many are worth a split of their own


PARAMS = SplittingParams()


@record()
class Choice:
    sites: Bools
    most: int
    more_first: bool  # whether the side with more centers looks likelier to hold a solution


class Splitter:
    """Remembers how much each split has raised Σy, to know which are worth another trial."""

    def __init__(self, relaxation: Relaxation) -> None:
        self.relaxation = relaxation
        # For a set of clients: the trials, and the summed gain per unit moved on each side.
        self._history: dict[int, tuple[int, float, float]] = {}

    def choose(self, depth: int) -> Choice:
        relaxation, program = self.relaxation, self.relaxation.program
        y, start, limit = relaxation.y, program.snapshot(), relaxation.problem.k + 1e-3
        base, best = float(y.sum()), None
        for clients, sites in self._candidates():
            most, part = divmod(float(y[sites].sum()), 1)
            trials, down, up = self._history.get(clients, (0, 0.0, 0.0))
            if trials >= PARAMS.reliable:
                gains = [down / trials * part, up / trials * (1 - part)]
            else:
                gains = []
                for more in (False, True):
                    program.add([split_row(sites, int(most), depth, more=more)])
                    gains.append(max(program.solve(limit, PARAMS.pivots) - base, 1e-4))
                    program.restore(start)
                gains = [min(gain, limit - base) for gain in gains]
                if min(gains) == limit - base:  # Both sides are refuted at once.
                    return Choice(sites, int(most), more_first=False)
                down, up = down + gains[0] / part, up + gains[1] / (1 - part)
                self._history[clients] = trials + 1, down, up
            if best is None or gains[0] * gains[1] > best[0]:
                best = gains[0] * gains[1], Choice(sites, int(most), gains[1] < gains[0])
        if best is None:
            raise NumericalTrouble("nothing to split on")
        return best[1]

    def dear_sites(self) -> Choice | None:
        """Reduced-cost fixing: sites so dear that one center there would take Σy past k."""
        program, y = self.relaxation.program, self.relaxation.y
        shut = np.zeros(len(y), np.bool_)
        for row in program.rows:
            if row.depth is not None and row.need == 0:
                shut |= row.coefficients < 0
        gap = self.relaxation.problem.k + 2e-3 - float(y.sum())
        dear = (program.reduced_costs() > gap) & ~shut
        if np.count_nonzero(dear) <= PARAMS.dear * np.count_nonzero(~shut):
            return None
        return Choice(dear, 0, more_first=True)

    def _candidates(self) -> list[tuple[int, Bools]]:
        """Sets of clients whose number of centers is far from whole; failing that, single sites."""
        relaxation, reach, y = self.relaxation, self.relaxation.reach, self.relaxation.y
        support = np.flatnonzero(y)
        rows = {row.clients: row for row in relaxation.program.rows if row.clients.bit_count() > 1}
        sets = [*(1 << client for client in range(len(reach.problem.clients))), *rows]
        flags = np.vstack(
            [reach.flags(support).T, *(row.coefficients[support] > 0 for row in rows.values())]
        )
        cover = flags @ y[support]
        part = cover % 1
        unsure = np.flatnonzero(np.minimum(part, 1 - part) > PARAMS.least_fraction).tolist()
        known = [down * up / trials**2 for trials, down, up in self._history.values()]
        usual = PARAMS.optimism * float(np.mean(known)) if known else 1.0
        promise = {}
        for i in unsure:
            trials, down, up = self._history.get(sets[i], (0, 0.0, 0.0))
            rate = down * up / trials**2 if trials else usual / max(cover[i], 1)
            promise[i] = rate * part[i] * (1 - part[i])
        chosen: dict[bytes, int] = {}
        for i in sorted(unsure, key=promise.__getitem__, reverse=True):
            chosen.setdefault(flags[i].tobytes(), sets[i])
            if len(chosen) == PARAMS.candidates:
                break
        if chosen:
            return [(clients, reach.values(clients) > 0) for clients in chosen.values()]
        distance = np.minimum(y % 1, 1 - y % 1)
        sites = np.argsort(-distance, kind="stable")[: PARAMS.candidates]
        return [(0, np.arange(len(y)) == site) for site in sites if distance[site] > NOISE]
