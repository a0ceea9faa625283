"""The least radius for fixed centers, by bisection with maximum flows."""

from random import Random
from typing import TypeAlias

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Ints
from capcenter.model.deadline import checkpoint
from capcenter.relaxation.flow import match, transport
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.scipy_flow import MOST_FLOW, sent
from capcenter.search.assignment.trips import Trips
from capcenter.search.solution import Solution, pour, totals

# Up to this many clients, the flows take less time than importing SciPy.
BITSET_CLIENTS = 2000

Shares: TypeAlias = tuple[Ints, Ints, Ints]  # clients, their centers, and the units sent


def least_radius(problem: Problem, centers: Ints, at_most: float) -> Solution | None:
    """An assignment of least radius, if one is within `at_most`."""
    trips = Trips.of(problem, centers, at_most)

    def solution(shares: Shares) -> Solution:
        return Solution.of_shares(problem, centers, shares[0], trips.sites[shares[1]], shares[2])

    if (shares := _bisect(trips)) is None:
        return None
    found = solution(shares)
    # On a large graph, only the comparisons with the radius asked for were exact.
    while not problem.space.exact_tables and found.radius > 0:
        if (shares := route(Trips.of(problem, centers, np.nextafter(found.radius, 0)))) is None:
            break
        found = solution(shares)
    return found


def _bisect(trips: Trips) -> Shares | None:
    starts = trips.starts()
    if not np.diff(starts).all():
        return None
    nearest = np.minimum.reduceat(trips.length, starts[:-1]).max()
    # Without the counts, NumPy would import its masked arrays.
    radii, _ = np.unique(trips.length[trips.length >= nearest], return_counts=True)
    low, high, best, stride = 0, len(radii), None, 1
    # Searches bring centers that are at or near their least radius, so gallop down first.
    while low < high:
        middle = max((low + high) // 2, high - stride)
        fewer = trips.within(radii[middle])
        if (shares := route(fewer)) is None:
            low = middle + 1
        else:
            stride = 1 if best is None else 8 * stride
            trips, best, high = fewer, shares, middle
    return best


def route(trips: Trips) -> Shares | None:
    """Shares that serve all demand by these trips, if there are any. Exact at every size."""
    checkpoint()
    if len(trips.demand) <= BITSET_CLIENTS:
        return _by_bitsets(trips.demand, trips.client, trips.center, trips.room)
    starts = trips.starts()
    if not np.diff(starts).all():
        return None
    # Clients that reach the same centers share a node, which makes the network far smaller.
    kind, example = _kinds(trips, starts)
    demand = totals(kind, trips.demand, len(example))
    typical = example[kind[trips.client]] == trips.client
    order = np.argsort(kind[trips.client[typical]], kind="stable")
    kinds, centers = kind[trips.client[typical]][order], trips.center[typical][order]
    flow = _by_scipy if demand.sum() <= MOST_FLOW else _by_bitsets
    if (shares := flow(demand, kinds, centers, trips.room)) is None:
        return None
    by_kind, order = np.argsort(kind, kind="stable"), np.argsort(shares[0], kind="stable")
    clients, share, units = pour(trips.demand[by_kind], shares[2][order])
    return by_kind[clients], shares[1][order][share], units


def _by_bitsets(demand: Ints, clients: Ints, centers: Ints, room: Ints) -> Shares | None:
    n = len(demand)
    near = np.zeros((len(room), n), dtype=np.bool_)
    near[centers, clients] = True
    reach, everyone = bitset.from_rows(near), (1 << n) - 1
    if demand.max() > 1:
        flow = transport(reach, room.tolist(), demand.tolist(), clients=everyone)
        shares = [(v, u, units) for u, held in enumerate(flow.shares) for v, units in held.items()]
        clients, centers, units = np.array(shares, dtype=np.int64).reshape(-1, 3).T
        return None if flow.starved else (clients, centers, units)
    served, starved = match(reach, room.tolist(), everyone)
    if starved:
        return None
    chosen = np.empty(n, dtype=np.int64)
    for center, members in enumerate(served):
        chosen[bitset.to_flags(members, n)] = center
    return np.arange(n), chosen, demand


def _by_scipy(demand: Ints, clients: Ints, centers: Ints, room: Ints) -> Shares | None:
    shares = sent(demand, clients, centers, demand[clients], room)
    return shares if shares[2].sum() == demand.sum() else None


def _kinds(trips: Trips, starts: Ints) -> tuple[Ints, Ints]:
    """A number for each client's set of centers, and a client for each number."""
    # NumPy's generators take longer to import than a small problem takes to solve.
    tags = np.frombuffer(Random(0).randbytes(16 * len(trips.sites)), np.int64).reshape(2, -1)
    # 128 bits. A collision would give an assignment that the checker refuses.
    digests = np.array([np.bitwise_xor.reduceat(tag[trips.center], starts[:-1]) for tag in tags])
    order = np.lexsort(digests)
    fresh = np.append(True, np.diff(digests[:, order]).any(axis=0))
    kind = np.empty(len(order), dtype=np.int64)
    kind[order] = fresh.cumsum() - 1
    return kind, order[fresh]
