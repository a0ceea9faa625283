"""Whether a budget of centers can serve within a reach: a proof that it cannot, or a plan.

Prices for the whole come first. Then each connected part works out how many centers it needs,
until those floors add up to more than the budget, or the parts' solutions to no more.
"""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from capcenter.model.arrays import Floats
from capcenter.proof.checker import MAX_DEPTH
from capcenter.relaxation import effort
from capcenter.relaxation.bound import ClientSplit, Leaf, Node, Prices, Split, sum_of
from capcenter.search.demand.plans.local_search import LocalSearch
from capcenter.search.demand.problem import Plan
from capcenter.search.demand.programs.columns import ColumnProgram
from capcenter.search.demand.programs.hall import HallProgram
from capcenter.search.demand.programs.lagrangian import ascend, even_prices
from capcenter.search.demand.programs.program import Program, ProgramFailed
from capcenter.search.demand.programs.valuation import (
    Combination,
    Duals,
    Valuation,
    takes_whole_rows,
)
from capcenter.search.demand.proofs.branching import Branching, ProofTooLarge
from capcenter.search.demand.proofs.regions import Regions
from capcenter.search.demand.proofs.splitting import Splitter
from capcenter.search.demand.reach import Entries, Reach
from capcenter.search.solution import totals


@dataclass(frozen=True, slots=True)
class DecidingParams:
    lp_size: int = 1200  # a part of more clients or sites is left to the prices of the whole
    hall_clients: int = 20_000  # but without columns, there may be so many clients
    column_clients: int = 25  # with them, so many for each center
    most_chained: int = 80  # parts whose floor is no count: each nests the certificate deeper
    rounds_if_tiny: int = 5  # of the ascent
    rounds_before_rows: int = 25
    rounds_before_columns: int = 80
    rounds_if_large: int = 3000
    few_clients: int = 30  # so small a part gets the local search first,
    first_look: float = 2e-5  # with this effort for each trip
    between_looks: float = 0.05  # the tree's effort, before the local search has a turn
    looking: float = 0.2  # of the tree's effort


PARAMS = DecidingParams()


def decide(
    reach: Reach, budget: int, seed: int, prices: Floats
) -> Generator[float, None, Node | Plan | None]:
    """Yield effort as it is spent. `None` means that this is too hard.

    `prices` has one for each client of the problem, or none but zeros. It is updated for next time.
    """
    problem, whole = reach.problem, takes_whole_rows(reach)
    if whole:
        fits = reach.demand[reach.trip_client] <= reach.capacity[reach.trip_site]
        reach = reach.with_trips(fits | ~problem.knapsack[reach.sites[reach.trip_site]])
    if len(reach.stranded):
        return sum_of([Prices(reach.stranded[:1], np.ones(1, np.int64), whole=whole)])
    reach, settled = _without_ample_sites(reach, budget)
    budget -= int(problem.existing.sum() - reach.existing.sum())
    if not len(reach.clients):
        return Plan.of(problem, *settled)
    start = prices[reach.clients] if prices.any() else even_prices(reach)
    rounds = _rounds_of_ascent(reach, budget, whole=whole)
    seeds = yield from ascend(Valuation(reach, whole=whole), budget, start, rounds)
    prices[reach.clients] = seeds[-1].duals.prices
    if seeds[-1].refutes(budget):
        return sum_of([seeds[-1].row(budget)])
    parts = []
    for piece in _pieces(reach):
        own = np.searchsorted(reach.clients, piece.clients)
        parts.append(_Part(piece, whole, budget, [s.duals.prices[own] for s in seeds], seed))
        yield effort.BOOKKEEPING
    spare = budget - int(reach.existing.sum()) + sum(int(p.reach.existing.sum()) for p in parts)
    found = yield from _share_out(parts, spare)
    if not isinstance(found, list):
        return found
    return Plan.of(problem, *map(np.concatenate, zip(settled, *found, strict=True)))


def _rounds_of_ascent(reach: Reach, budget: int, *, whole: bool) -> int:
    """The ascent only prepares for an LP, unless that would be slow or too large."""
    if reach.problem.is_tiny:
        return PARAMS.rounds_if_tiny
    if _fits_a_program(reach) and not _wants_columns(reach, budget, whole=whole):
        return PARAMS.rounds_before_rows
    small = len(reach.clients) <= PARAMS.lp_size // 4
    return PARAMS.rounds_before_columns if small else PARAMS.rounds_if_large


def _fits_a_program(reach: Reach) -> bool:
    return len(reach.sites) <= PARAMS.lp_size and len(reach.clients) <= PARAMS.hall_clients


def _wants_columns(reach: Reach, centers: int, *, whole: bool) -> bool:
    """Columns see how whole clients pack, but converge slowly if a center holds very many."""
    packed = whole and bool(reach.problem.knapsack[reach.sites].mean() > 0.5)
    return packed and len(reach.clients) <= min(
        PARAMS.lp_size, PARAMS.column_clients * max(1, centers)
    )


def _without_ample_sites(reach: Reach, budget: int) -> tuple[Reach, Entries]:
    """If centers are no object, whoever reaches a site that can hold everyone goes there.

    The other sites have few copies, so a refutation of the rest holds for any larger k too.
    """
    problem, units = reach.problem, np.zeros(len(reach.length), np.int64)
    if budget < problem.useful_centers + problem.existing[-1]:
        return reach, reach.entries(units)
    ample = problem.useful_copies[reach.sites] * reach.capacity >= problem.total
    trips = np.flatnonzero(ample[reach.trip_site])
    clients, first = np.unique(reach.trip_client[trips], return_index=True)
    units[trips[first]] = reach.demand[clients]
    return reach.part(np.flatnonzero(~np.isin(reach.trip_client, clients))), reach.entries(units)


def _pieces(reach: Reach) -> list[Reach]:
    """The components. If many hold existing centers, which a count ignores, those stay together."""
    pieces = reach.components()
    holding = [piece.sites for piece in pieces if piece.existing.any()]
    if len(holding) <= PARAMS.most_chained // 2:
        return pieces
    joined = np.isin(reach.sites[reach.trip_site], np.concatenate(holding))
    return [*(p for p in pieces if not p.existing.any()), reach.part(np.flatnonzero(joined))]


class _Part:
    """`proof` shows `floor`: a row with a count, or a tree that refutes one center fewer."""

    def __init__(
        self, reach: Reach, whole: bool, budget: int, seeds: Sequence[Floats], seed: int
    ) -> None:
        self.reach, self._budget, self._seeds, self._seed = reach, budget, seeds, seed
        self._valuation = Valuation(reach, whole=whole)
        self.floor, self.ceiling = int(reach.existing.sum()), inf
        self.proof: Prices | Node | None = None
        self.entries: Entries | None = None
        self.wanted = 0  # a floor below this would be of no use
        for prices in (seeds[-1], reach.demand / reach.demand.sum()):
            self._raise_floor(self._valuation.at(Duals(prices)))

    def _raise_floor(self, found: Combination) -> None:
        if (count := found.proved_count(self._budget + 1)) > self.floor:
            counts = not self.reach.existing.any()
            self.proof = found.row(count - 1, count) if counts else found.leaf(count - 1)
            self.floor = count

    def _keep(self, entries: Entries) -> None:
        reach, (_, sites, units) = self.reach, entries
        loads = totals(np.searchsorted(reach.sites, sites), units, len(reach.sites))
        needed = np.maximum(-(-loads // np.maximum(reach.capacity, 1)), reach.existing)
        self.entries, self.ceiling = entries, int(needed.sum())

    def work(self, depth: int) -> Iterator[float]:
        """Bring the floor and the ceiling together. It ends early if that is too hard."""
        reach = self.reach
        if len(reach.clients) <= PARAMS.few_clients:
            yield from self._look(self.floor, reach.existing, PARAMS.first_look * len(reach.length))
        try:
            if self.ceiling <= self.floor or (program := self._program()) is None:
                return
            yield from program.converge(self._budget, Duals(self._seeds[-1]), to_count=True)
            self._raise_floor(program.best)
            yield program.spent()
            root = program.best.duals
            regions = Regions(self._valuation, (root.prices + self._seeds[-1]) / 2)
            splitter = Splitter(program, regions.near)
            while self.floor < self.ceiling:
                budget = int(min(max(self.floor, self.wanted - 1), self.ceiling - 1))
                yield from self._branch(
                    Branching(program, regions, splitter, budget, depth), budget, root
                )
                yield program.spent()
                if self.ceiling <= budget:
                    return
        except (ProofTooLarge, ProgramFailed):
            return

    def _program(self) -> Program | None:
        if not _fits_a_program(self.reach):
            return None
        if _wants_columns(self.reach, self.floor, whole=self._valuation.whole):
            seeds = [self._valuation.at(Duals(prices)) for prices in self._seeds]
            return ColumnProgram(self._valuation, self._budget, seeds)
        return HallProgram(self._valuation, self._budget)

    def _branch(self, tree: Branching, budget: int, root: Duals) -> Iterator[float]:
        """Now and then, the local search sets out from where the tree has come to."""
        steps, spent, last = tree.settle(root), 0.0, tree.opened
        while self.ceiling > budget:
            try:
                step = next(steps)
            except StopIteration as end:
                if isinstance(end.value, np.ndarray):
                    self._keep(self.reach.entries(end.value))
                else:
                    self.floor, self.proof = budget + 1, end.value
                return
            yield step
            spent += step
            if spent > PARAMS.between_looks and tree.opened is not last:
                yield from self._look(budget, tree.opened, spent * PARAMS.looking)
                spent, last = 0.0, tree.opened

    def _look(self, budget: int, opened: np.ndarray, allowance: float) -> Iterator[float]:
        self._seed += 1
        entries = LocalSearch(self.reach, budget, self._seed, opened).run(allowance)
        if entries is not None:
            self._keep(entries)
        yield effort.BOOKKEEPING + (allowance if entries is None else 0)


def _share_out(
    parts: list[_Part], budget: int
) -> Generator[float, None, Node | list[Entries] | None]:
    """The parts take turns, by their effort."""
    depth = MAX_DEPTH - 1 - min(len(parts), PARAMS.most_chained)
    working = {part: part.work(depth) for part in parts}
    spent = dict.fromkeys(parts, 0.0)
    while (floors := sum(part.floor for part in parts)) <= budget:
        if sum(part.ceiling for part in parts) <= budget:
            return [part.entries for part in parts if part.entries is not None]
        if not working:
            return None
        part = min(working, key=spent.__getitem__)
        if len(working) == 1:
            part.wanted = budget - floors + part.floor + 1
        step = next(working[part], None)
        if step is None:
            del working[part]
        else:
            spent[part] += step
            yield step + effort.choosing_a_part(len(parts))
    return _chain(parts)


def _chain(parts: list[_Part]) -> Node | None:
    """Each tree refutes one side of a split on its part's sites. The floors meet in a last leaf."""
    counts = tuple((part.proof, 1) for part in parts if isinstance(part.proof, Prices))
    trees = [(p, p.proof) for p in parts if p.proof is not None and not isinstance(p.proof, Prices)]
    if len(trees) > PARAMS.most_chained:
        return None
    node: Node = Leaf(counts, tuple((depth, 1) for depth in range(len(trees))))
    for depth, (part, tree) in reversed(list(enumerate(trees))):
        real = part.reach.sites[part.reach.sites != part.reach.problem.nowhere]
        most = part.floor - 1 - (len(part.reach.sites) - len(real))
        node = Split(real, most, _deepened(tree, depth), node)
    return node


def _deepened(node: Node, levels: int) -> Node:
    """The same tree, under so many more splits."""
    if isinstance(node, Leaf):
        return Leaf(node.rows, tuple((depth + levels, weight) for depth, weight in node.splits))
    if isinstance(node, Split):
        sides = _deepened(node.at_most, levels), _deepened(node.more, levels)
        return Split(node.sites, node.most, *sides)
    sides = _deepened(node.inside, levels), _deepened(node.outside, levels)
    return ClientSplit(node.client, node.sites, *sides)
