"""Branch and cut at one radius. It ends in a proof that the checker accepts, or in centers."""

from collections.abc import Generator, Iterable, Sequence
from math import inf

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.errors import NumericalTrouble
from capcenter.model.record import record
from capcenter.proof.checker import MAX_DEPTH
from capcenter.relaxation.bound import Leaf, Node, Prices, Split
from capcenter.relaxation.lp import NOISE, Relaxation, whole_weights
from capcenter.relaxation.reach import Reach
from capcenter.relaxation.rows import Row, split_row
from capcenter.search.exact.splitting import Splitter


@record()
class BranchingParams:
    most_numbers: int = 8_000_000  # with more, a result file would take `verify` gigabytes
    window: int = 2  # rounds of new rows, over which their gain is judged
    window_at_root: int = 12
    least_gain: float = 0.2  # of the gap that is left, or else the node is split
    between_drops: int = 8  # rounds, after which slack rows leave the LP


PARAMS = BranchingParams()


class ProofTooLarge(Exception):
    """The tree has grown past what a certificate may hold."""


class Branching:
    """`steps` yields after each LP, so that other work can take turns with it."""

    def __init__(
        self,
        reach: Reach,
        first_sets: Sequence[int],
        known: Iterable[int],
        sites_for_one: float = 1,
    ) -> None:
        """In the certificate, each site will stand for `sites_for_one`."""
        self._sites_for_one = sites_for_one
        self.reach, self.problem = reach, reach.problem
        self.relaxation = Relaxation(reach, counts=True)
        self._numbers = 0
        self.progress = 0.0  # the share of the tree that is done, if sides are alike in size
        self._splitter = Splitter(self.relaxation)
        self._prices: dict[Row, Prices] = {}
        self.steps = self._run(first_sets, known)

    def _run(
        self, first_sets: Sequence[int], known: Iterable[int]
    ) -> Generator[None, None, Node | Ints]:
        if leaf := self.relaxation.refute_without_lp():
            return leaf
        self.relaxation.start_from(first_sets, known)
        return (yield from self._settle(0, 1.0))

    def _settle(self, depth: int, share: float) -> Generator[None, None, Node | Ints]:
        relaxation, program = self.relaxation, self.relaxation.program
        values: list[float] = []
        while True:
            value = program.solve(cutoff=self.problem.k + 1e-3)
            if value > self.problem.k + NOISE / 10:
                if leaf := self._leaf():
                    return leaf
                value = program.solve()
                if leaf := self._leaf():
                    return leaf
                if value == inf:
                    raise NumericalTrouble("HiGHS gives no usable ray")
            relaxation.y = y = program.opening()
            yield
            whole = np.abs(y - np.rint(y)).max() < 10 * NOISE
            values.append(value)
            if not whole and self._stalled(values, depth):
                break
            if (
                len(values) % PARAMS.between_drops == 0
                and value > values[-PARAMS.between_drops] + 1e-3
            ):
                program.drop_slack_rows()
            if not relaxation.tighten():
                if whole:
                    return self._centers(np.rint(y).astype(np.int64))
                break
        if depth == MAX_DEPTH or self._numbers > PARAMS.most_numbers:
            raise ProofTooLarge
        program.solve()
        program.drop_slack_rows()
        program.solve()
        dear = self._splitter.dear_sites()
        choice = dear or self._splitter.choose(depth)
        sites, most = choice.sites, choice.most
        self._numbers += int(sites.sum() * self._sites_for_one)
        start, sides = program.snapshot(), {}
        for more in (choice.more_first, not choice.more_first):
            program.restore(start)
            program.add([split_row(sites, most, depth, more=more)])
            part = share / 2 if dear is None else 0.0 if more else share
            outcome = yield from self._settle(depth + 1, part)
            if not isinstance(outcome, Leaf | Split):
                return outcome
            sides[more] = outcome
            self.progress += part * isinstance(outcome, Leaf)
        return Split(self.problem.sites[sites], most, sides[False], sides[True])

    def _centers(self, opened: Ints) -> Ints:
        """A whole y as centers. Duals too poor for a leaf can let one above k come this far."""
        if not 0 < opened.sum() <= self.problem.k or (opened > self.problem.copies).any():
            raise NumericalTrouble("a whole y breaks the limits on centers")
        return np.repeat(np.arange(len(opened)), opened)

    def _stalled(self, values: list[float], depth: int) -> bool:
        """Whether more rows are unlikely to close what is left of the gap."""
        span = PARAMS.window if depth else PARAMS.window_at_root
        gap = self.problem.k - values[-1]
        return (
            len(values) > span and values[-1] - values[-1 - span] <= PARAMS.least_gain * gap + NOISE
        )

    def _leaf(self) -> Leaf | None:
        """The LP's duals as a leaf, if they prove anything in whole numbers."""
        rows = self.relaxation.program.rows
        for weights in whole_weights(self.relaxation.program.duals(), rows):
            used = [(rows[i], int(weights[i])) for i in np.flatnonzero(weights).tolist()]
            total = weights[weights > 0] @ np.array([row.coefficients for row, _ in used])
            if self.problem.top(total, self.problem.k) < sum(row.need * w for row, w in used):
                self._numbers += 2 * len(used)
                return Leaf(
                    tuple((self._prices_of(row), w) for row, w in used if row.depth is None),
                    tuple((row.depth, w) for row, w in used if row.depth is not None),
                )
        return None

    def _prices_of(self, row: Row) -> Prices:
        if row not in self._prices:
            self._prices[row] = Prices.of(self.problem, row)
            self._numbers += 2 * row.clients.bit_count()
        return self._prices[row]
