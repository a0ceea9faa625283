"""Branch and cut on one connected reach. It ends in a tree of refuted cases, or in a solution."""

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.relaxation import effort
from capcenter.relaxation.bound import ClientSplit, Leaf, Node, Prices, Split
from capcenter.search.demand.flow import greatest_flow
from capcenter.search.demand.programs.program import Program, ProgramFailed
from capcenter.search.demand.programs.valuation import Duals, Side, knapsack_cells
from capcenter.search.demand.proofs.regions import Regions
from capcenter.search.demand.proofs.splitting import WHOLE, Choice, Splitter
from capcenter.search.solution import totals

# A refutation, or else the units on each trip.
Outcome: TypeAlias = Node | Ints
Steps: TypeAlias = Generator[float, None, Outcome]


@dataclass(frozen=True, slots=True)
class CuttingParams:
    at_root: int = 32  # searches for new counts at a node, which halves with each level
    window: int = 8  # rounds that must together gain
    least_gain: float = 0.005  # so many centers
    splits: int = 20  # regions of each search that may be split
    # Past either of these, a certificate would take a checker too long or too much memory.
    most_numbers: int = 2_000_000
    most_knapsack_cells: int = 10**10


class ProofTooLarge(Exception):
    """The tree has grown past what a certificate may hold."""


class Branching:
    """The tree stands under a split, at depth 0, that limits the reach's centers to the budget."""

    def __init__(
        self, program: Program, regions: Regions, splitter: Splitter, budget: int, depth: int
    ) -> None:
        self._program, self._regions, self._splitter = program, regions, splitter
        self._budget, self._depth, self._params = budget, depth, CuttingParams()
        self._valuation, self._reach = program.valuation, program.reach
        cells = knapsack_cells(self._reach) * self._valuation.whole
        numbers = 2 * len(self._reach.clients) + len(self._reach.sites) // 4
        self._leaves_left = min(
            self._params.most_numbers // numbers, self._params.most_knapsack_cells // (1 + cells)
        )
        self.opened = self._reach.existing  # near the last y, for the local search to start from

    def settle(self, start: Duals) -> Steps:
        program, budget = self._program, self._budget
        yield from self._tighten(start)
        if program.best.refutes(budget):
            self._leaves_left -= 1
            return program.best.leaf(budget, program.splits)
        if self._leaves_left <= 0 or self._depth <= 0:
            raise ProofTooLarge
        duals, y = program.best.duals, program.opening()
        self.opened = np.rint(y).astype(np.int64)
        choice = self._splitter.choose(y, budget)
        yield program.spent()
        if choice is None:
            return (yield from self._assign(self.opened, duals))
        return (yield from self._split_sites(choice, duals))

    def _tighten(self, start: Duals) -> Iterator[float]:
        """Converge, and add the counts that the opening violates for as long as they help."""
        program, regions, params = self._program, self._regions, self._params
        searches = params.at_root >> len(program.splits)
        values: list[float] = []
        while True:
            yield from program.converge(self._budget, start)
            if program.best.refutes(self._budget):
                return
            start, y = program.best.duals, program.opening()
            if np.abs(y - np.rint(y)).max() <= WHOLE:
                return
            values.append(program.value)
            if (
                len(values) > params.window
                and values[-1] - values[-1 - params.window] < params.least_gain
            ):
                return
            counts, before = regions.known_violated(y), regions.effort
            if not counts and searches:
                searches -= 1
                grown = regions.grow(y)
                self._splitter.add(regions.sites_of(grown[: params.splits]))
                counts = regions.new_violated(grown, y)
            yield regions.effort - before
            if not counts:
                return
            program.add_sides(counts)

    def _split_sites(self, choice: Choice, duals: Duals, pinned: Steps | None = None) -> Steps:
        """Rule 3. `pinned` settles the side `at_most`, if the program is not to."""
        program, sides = self._program, {}
        self._depth -= 1
        for more in (choice.more_first, not choice.more_first):
            program.push(Side.of(choice.sites, choice.most, more=more))
            outcome = yield from self.settle(duals) if more or pinned is None else pinned
            program.pop()
            if isinstance(outcome, np.ndarray):
                return outcome
            sides[more] = outcome
        self._depth += 1
        return Split(self._reach.sites[choice.sites], choice.most, sides[False], sides[True])

    def _assign(self, opened: Ints, duals: Duals) -> Steps:
        """The program's y is whole. From here on, integers decide whether it will do."""
        reach, allowed = self._reach, ~self._valuation.barred
        if opened.sum() > self._budget:
            raise ProgramFailed("a whole y is over the budget, and yet the prices refute nothing")
        room, shares = reach.room(opened), self._program.shares()
        if not reach.problem.is_divisible:
            best = np.lexsort((shares, reach.trip_client))[reach.client_start[1:] - 1]
            if (totals(reach.trip_site[best], reach.demand, len(room)) <= room).all():
                units = np.zeros(len(shares), np.int64)
                units[best] = reach.demand
                return units
        units = np.zeros(len(shares), np.int64)
        units[allowed], starved = greatest_flow(reach.with_trips(allowed), room)
        yield effort.exact_flow(len(units))
        if starved.any():
            return (yield from self._pin(starved, opened, duals))
        divided = (units > 0) & (units < reach.demand[reach.trip_client])
        if reach.problem.split or not divided.any():
            return units
        # The largest client that the program divides; if it seems to divide none, the flow's.
        others = np.bincount(reach.trip_client, shares)[reach.trip_client] - shares
        doubtful = allowed & (shares > WHOLE) & (shares < 1 - WHOLE) & (others > WHOLE)
        trips = np.flatnonzero(doubtful if doubtful.any() else divided)
        trip = trips[(reach.demand[reach.trip_client[trips]] * (1 + shares[trips])).argmax()]
        return (yield from self._split_client(int(trip), duals))

    def _split_client(self, trip: int, duals: Duals) -> Steps:
        """Rule 4: the trip's client takes it, or does not. Only sites can be listed."""
        reach, before = self._reach, self._valuation.barred
        client = int(reach.trip_client[trip])
        own = reach.trip_client == client
        listed = np.arange(len(own)) == trip
        if to_nowhere := reach.sites[reach.trip_site[trip]] == reach.problem.nowhere:
            listed = own & ~listed
        sides = {}
        self._depth -= 1
        for inside in (not to_nowhere, bool(to_nowhere)):
            self._program.bar(before | (own & (listed != inside)))
            outcome = yield from self.settle(duals)
            self._program.bar(before)
            if isinstance(outcome, np.ndarray):
                return outcome
            sides[inside] = outcome
        self._depth += 1
        sites = reach.sites[reach.trip_site[listed]]
        return ClientSplit(int(reach.clients[client]), sites, sides[True], sides[False])

    def _pin(self, starved: Bools, opened: Ints, duals: Duals) -> Steps:
        """These clients lack room, by too little for floats to see. Split off every larger y."""
        reach = self._reach
        wanted = starved[reach.trip_client] & ~self._valuation.barred
        demand = reach.demand[reach.trip_client[wanted]]
        value = np.minimum(totals(reach.trip_site[wanted], demand, len(opened)), reach.capacity)
        growing = (value > 0) & (opened < reach.copies)
        groups = [np.arange(len(opened)) == u for u in np.flatnonzero(growing & (opened > 0))]
        groups += [growing & (opened == 0)] if (growing & (opened == 0)).any() else []
        first = 1 + len(self._program.splits)
        weights = tuple((first + i, int(value[sites].max())) for i, sites in enumerate(groups))
        clients = reach.clients[starved]
        row = Prices(clients, np.ones_like(clients), whole=self._valuation.whole)
        return (yield from self._pin_each(groups, opened, duals, Leaf(((row, 1),), weights)))

    def _pin_each(self, groups: Sequence[Bools], opened: Ints, duals: Duals, leaf: Leaf) -> Steps:
        if not groups:
            return leaf
        if self._depth <= 0:
            raise ProofTooLarge
        choice = Choice(groups[0], int(opened[groups[0]].sum()), more_first=True)
        pinned = self._pin_each(groups[1:], opened, duals, leaf)
        return (yield from self._split_sites(choice, duals, pinned))
