"""Turning the best plan into the answer: few left out, and then short trips."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from math import inf

import numpy as np

from capcenter.model.deadline import checkpoint
from capcenter.relaxation import effort
from capcenter.search.assignment.least_total import cheapest_flow
from capcenter.search.assignment.trips import Trips
from capcenter.search.demand.flow import as_trips
from capcenter.search.demand.plans.local_search import LocalSearch, patience
from capcenter.search.demand.problem import Plan, Problem
from capcenter.search.demand.reach import Reach
from capcenter.search.solution import totals


@dataclass(frozen=True, slots=True)
class FinishParams:
    passes: int = 20  # over the clients, to shorten their trips
    serving_more: float = 0.5  # the effort that goes into leaving out less demand than is allowed


PARAMS = FinishParams()


def finishing(problem: Problem, plan: Plan, k: int, seed: int) -> Iterator[Plan]:
    """Ever better plans, none of a longer radius. The caller takes the last in time."""
    for plan in _shortened(problem, plan):  # noqa: B020
        yield plan
    step, spent = plan.left_out, 0.0
    while plan.left_out and step:
        step = min(step, plan.left_out) if spent < PARAMS.serving_more else 1
        stricter = problem.with_outliers(plan.left_out - step)
        reach = Reach.around(stricter, plan.radius, plan.opened, seed)
        entries = None
        if not len(reach.stranded):
            search = LocalSearch(reach, stricter.budget(k), seed, plan.opened[reach.sites], plan)
            entries = search.run(min(patience(reach), PARAMS.serving_more / 5))
            spent += search.effort + effort.STARTING_A_TASK
        if entries is None:
            step //= 4 if step > 3 else 2
            continue
        for plan in _shortened(problem, Plan.of(problem, *entries)):
            yield plan
        if spent > 2 * PARAMS.serving_more and plan.center_count == k:
            return


def _shortened(problem: Problem, plan: Plan) -> Iterator[Plan]:
    """The same centers, with a trip to nowhere dearer than any chain of real ones."""
    sites = problem.sites[plan.opened[problem.sites] > 0]
    reach = Reach.at(problem, plan.radius, sites)
    trips = as_trips(reach, plan.opened[reach.sites])
    length = trips.length / (plan.radius or 1.0)
    length[trips.sites[trips.center] == problem.nowhere] = 2.0 * len(trips.sites)
    trips = replace(trips, length=length)
    if problem.is_divisible:
        yield Plan.of(problem, trips.client, trips.sites[trips.center], cheapest_flow(trips))
        return
    exchange = _Exchange(trips, np.searchsorted(trips.sites, plan.sites).tolist())
    passes, improved = 0, True
    while improved:
        passes += 1
        improved = exchange.improve(swaps=passes <= PARAMS.passes)
        yield Plan.of(problem, problem.clients, trips.sites[exchange.center], problem.demand)


class _Exchange:
    """Whole clients move to a nearer center, or swap, while that cuts demand × distance."""

    def __init__(self, trips: Trips, center: list[int]) -> None:
        self.center, self._demand = center, trips.demand.tolist()
        order = np.lexsort((trips.length, trips.client))
        centers, lengths = trips.center[order].tolist(), trips.length[order].tolist()
        starts = trips.starts().tolist()
        self._lengths: list[dict[int, float]] = [
            dict(zip(centers[a:b], lengths[a:b], strict=True)) for a, b in pairwise(starts)
        ]
        loads = totals(np.array(center), trips.demand, len(trips.room))
        self._room: list[int] = (trips.room - loads).tolist()
        self._members: list[dict[int, None]] = [{} for _ in self._room]
        for client, place in enumerate(center):
            self._members[place][client] = None

    def improve(self, *, swaps: bool) -> bool:
        improved = False
        for client, lengths in enumerate(self._lengths):
            checkpoint()
            here = self.center[client]
            for there, length in lengths.items():
                if length >= lengths[here]:
                    break
                if self._demand[client] > self._room[there]:
                    other = self._partner(client, here, there) if swaps else None
                    if other is None:
                        continue
                    self._move(other, here)
                self._move(client, there)
                improved = True
                break
        return improved

    def _partner(self, client: int, here: int, there: int) -> int | None:
        """The member of `there` with whom a swap gains most."""
        demand, lengths = self._demand, self._lengths
        gain = demand[client] * (lengths[client][here] - lengths[client][there])
        least, most = demand[client] - self._room[there], demand[client] + self._room[here]
        best, cheapest = None, gain * (1 - 1e-9)
        for other in self._members[there]:
            if least <= demand[other] <= most:
                cost = demand[other] * (lengths[other].get(here, inf) - lengths[other][there])
                if cost < cheapest:
                    best, cheapest = other, cost
        return best

    def _move(self, client: int, there: int) -> None:
        here = self.center[client]
        del self._members[here][client]
        self._members[there][client] = None
        self._room[here] += self._demand[client]
        self._room[there] -= self._demand[client]
        self.center[client] = there
