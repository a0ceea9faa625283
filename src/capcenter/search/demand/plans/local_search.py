"""Looking for a solution within one reach, by repacking centers and moving them."""

from dataclasses import dataclass, replace

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.relaxation import effort
from capcenter.search.demand.kernels import repacking as kernel
from capcenter.search.demand.kernels.machine import run_kernel
from capcenter.search.demand.problem import Plan
from capcenter.search.demand.reach import Entries, Reach
from capcenter.search.solution import totals


@dataclass(frozen=True, slots=True)
class LocalSearchParams:
    pieces: int = 16  # divisible demand is cut into so many for a center
    most_centers: int = 1 << 22
    penalty: float = 4  # at first, for leaving a client of mean demand waiting
    slice: int = 500_000  # work between two looks at the deadline


PARAMS = LocalSearchParams()


class LocalSearch:
    """The reach must leave nobody stranded. It starts with these centers at its sites."""

    def __init__(
        self, reach: Reach, budget: int, seed: int, opened: Ints, start: Plan | None = None
    ) -> None:
        self.reach = reach = _in_pieces(reach, budget) if reach.problem.split else reach
        self._rate = effort.repacking(interpreted=reach.problem.is_tiny)
        n, m = len(reach.clients), len(reach.sites)
        free = min(budget - int(reach.existing.sum()), PARAMS.most_centers)
        most = np.minimum(reach.useful_copies, reach.existing + free)
        added = np.clip(opened, reach.existing, most) - reach.existing
        added = np.diff(np.minimum(added.cumsum(), free), prepend=0)
        clients, sites = np.zeros((n, 5), np.int64), np.zeros((m, 8), np.int64)
        clients[:, kernel.DEMAND] = reach.demand
        clients[:, kernel.PENALTY] = 1 + PARAMS.penalty * reach.demand / reach.demand.mean()
        sites[:, kernel.CAPACITY], sites[:, kernel.MOST] = reach.capacity, most
        sites[:, kernel.LEAST], sites[:, kernel.OPENED] = reach.existing, reach.existing + added
        held = _held(reach, start, reach.room(reach.existing + added))
        own, owner = reach.trip_client[held], reach.trip_site[held]
        clients[own, kernel.HOLDERS], clients[own, kernel.OWNER] = 1, owner
        sites[:, kernel.LOSS] = totals(owner, clients[own, kernel.PENALTY], m)
        sites[:, kernel.LOAD] = totals(owner, reach.demand[own], m)
        waiting = np.argsort(clients[:, kernel.HOLDERS], kind="stable")
        clients[waiting, kernel.PLACE] = np.arange(n)
        centers = np.zeros(min(free, int(most.sum(dtype=np.float64))) + 1, np.int64)
        count = int(added.sum())
        centers[:count] = np.repeat(np.arange(m), added)
        counters = [n - len(own), count, free - count, 0, 1 + seed % (2**31 - 2), 0]
        widest = int(np.diff(reach.site_start).max()) + 2
        self._state = kernel.State(
            reach.site_start,
            reach.trip_client,
            reach.client_start,
            reach.trip_site[reach.by_client],
            held.astype(np.int64),
            clients,
            sites,
            waiting,
            centers,
            np.array(counters, np.int64),
            np.zeros(2 * widest, np.int64),
            np.zeros(widest, np.int64),
        )

    def run(self, allowance: float) -> Entries | None:
        """Go on for about so many seconds of effort, or until everyone is served."""
        reach, state, tiny = self.reach, self._state, self.reach.problem.is_tiny
        end = int(state.counters[kernel.WORK]) + int(allowance / self._rate) + 1
        while state.counters[kernel.WAITING] and state.counters[kernel.WORK] < end:
            pause = min(end, int(state.counters[kernel.WORK]) + PARAMS.slice)
            run_kernel(kernel.repack_until, (state, pause), len(state.held), tiny)
        if state.counters[kernel.WAITING]:
            return None
        held = np.flatnonzero(state.held)
        held = held[np.lexsort((reach.length[held], reach.trip_client[held]))]
        nearest = held[np.diff(reach.trip_client[held], prepend=-1) > 0]
        units = np.zeros(len(state.held), np.int64)
        units[nearest] = reach.demand
        return reach.entries(units)

    @property
    def opened(self) -> Ints:
        return self._state.sites[:, kernel.OPENED].copy()

    @property
    def effort(self) -> float:
        return self._rate * int(self._state.counters[kernel.WORK])


def patience(reach: Reach) -> float:
    """The effort after which a search that was going to be easy has succeeded."""
    return effort.easy_repacking(len(reach.length), interpreted=reach.problem.is_tiny)


def _in_pieces(reach: Reach, budget: int) -> Reach:
    """Each client as several whole ones."""
    real = reach.capacity[reach.sites != reach.problem.nowhere]
    typical = int(np.sort(real)[len(real) // 2]) if len(real) else 1
    size = max(
        1,
        typical // PARAMS.pieces,
        int(reach.demand.sum()) // min(4 * PARAMS.pieces * budget, 4 * len(reach.demand) + 1000),
    )
    counts = -(-reach.demand // size)
    first = counts.cumsum() - counts
    client = np.repeat(np.arange(len(counts)), counts)
    rank = np.arange(len(client)) - first[client]
    trip = np.repeat(np.arange(len(reach.length)), counts[reach.trip_client])
    offsets = np.arange(len(trip)) - np.searchsorted(trip, trip)
    return replace(
        reach,
        clients=reach.clients[client],
        demand=(reach.demand[client] + rank) // counts[client],
        trip_client=first[reach.trip_client[trip]] + offsets,
        trip_site=reach.trip_site[trip],
        length=reach.length[trip],
    )


def _held(reach: Reach, start: Plan | None, room: Ints) -> Bools:
    """The trips of the plan that are still in reach, as far as they fit."""
    if start is None:
        return np.zeros(len(reach.length), np.bool_)
    # All units stand in one line by client, and a piece goes where its middle unit went.
    before = reach.demand.cumsum() - reach.demand
    within = before - before[np.searchsorted(reach.clients, reach.clients)]
    demand = reach.problem.demand
    middle = (demand.cumsum() - demand)[reach.clients] + within + reach.demand // 2
    site = start.sites[np.searchsorted(start.units.cumsum(), middle, side="right")]
    held = site[reach.trip_client] == reach.sites[reach.trip_site]
    loads = np.append(0, (held * reach.demand[reach.trip_client]).cumsum())
    return np.asarray(
        held & (loads[1:] - loads[reach.site_start[reach.trip_site]] <= room[reach.trip_site])
    )
