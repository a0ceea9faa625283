"""A first answer in close to linear time. It is valid whenever every trip is possible."""

from collections.abc import Iterator
from math import inf

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.distances.points import PointSpace
from capcenter.relaxation.problem import Problem
from capcenter.search.solution import Solution, pour

_SMALLEST_CELL = 256


def first_solution(problem: Problem) -> Solution:
    """As many centers as may open, with a group of clients each. The radius may be infinite."""
    k = min(problem.k, int(np.minimum(problem.copies, problem.k).sum()))
    free = _roomy_copies(problem, k)
    if problem.weighted:
        return _with_divisible_demand(problem, np.minimum(free, k), k)
    served_by = np.empty(len(problem.clients), dtype=np.int64)
    centers = []
    for clients, sites, count in _cells(problem, free, problem.clients, np.flatnonzero(free), k):
        for site, group in _groups(problem, free, clients, sites, count):
            served_by[group] = site
            centers.append(site)
    return Solution.of(problem, np.array(centers), served_by)


def _roomy_copies(problem: Problem, k: int) -> Ints:
    """Copies such that any k of them hold everyone."""
    roomy = np.minimum(problem.copies, k) * (problem.capacity >= -(-problem.total // k))
    if roomy.sum() < k:
        order = np.argsort(-problem.capacity, kind="stable")
        roomy[order] = np.diff(
            np.minimum(np.minimum(problem.copies, k)[order].cumsum(), k), prepend=0
        )
    return roomy


def _with_divisible_demand(problem: Problem, free: Ints, k: int) -> Solution:
    """Each center opens beside the most remote client that waits, and fills up around it."""
    waiting, centers, shares = problem.demand.copy(), [], []
    remoteness, all_open = _inward(problem, problem.clients, 0), free.sum() == k
    for left in range(k, 0, -1):
        checkpoint()
        clients, usable = np.flatnonzero(waiting), np.flatnonzero(free)
        if not len(clients):
            break
        remote = clients[remoteness[clients].argmax()]
        site = int(usable[problem.space.outward(remote, problem.sites[usable]).argmin()])
        total = int(waiting.sum())
        size = min(total, int(problem.capacity[site])) if all_open else -(-total // left)
        clients = clients[np.argsort(_inward(problem, clients, site), kind="stable")]
        _, taken, units = pour(np.array([size]), waiting[clients])
        waiting[clients[taken]] -= units
        free[site] -= 1
        centers.append(site)
        shares.append((clients[taken], np.full(len(taken), site), units))
    clients, served_by, units = map(np.concatenate, zip(*shares, strict=True))
    return Solution.of_shares(problem, np.array(centers), clients, served_by, units)


def _cells(
    problem: Problem, free: Ints, clients: Ints, sites: Ints, k: int
) -> Iterator[tuple[Ints, Ints, int]]:
    """Halve points along their longest side, and share out the centers."""
    space = problem.space
    if not isinstance(space, PointSpace) or k == 1 or len(clients) <= _SMALLEST_CELL:
        yield clients, sites, k
        return
    checkpoint()
    positions = space.client_positions[:, clients]
    axis = np.argmax(np.ptp(positions, axis=1))
    by_place = np.argsort(positions[axis], kind="stable")
    along = space.site_positions[axis, problem.sites[sites]]
    in_order = sites[np.argsort(along, kind="stable")]
    copies = free[in_order].cumsum()
    lower = k // 2
    cut = len(clients) * lower // k
    # Each half needs sites for its centers, even if they lie beyond the cut.
    fewest = np.searchsorted(copies, lower) + 1
    most = np.searchsorted(copies, copies[-1] - (k - lower), side="right")
    if fewest > most:
        yield clients, sites, k
        return
    border = np.clip(np.count_nonzero(along < positions[axis, by_place[cut]]), fewest, most)
    if copies[-1] == k:  # All must open, so their capacities decide the cut.
        room = (free[in_order] * problem.capacity[in_order]).cumsum()
        cut = int(np.clip(cut, len(clients) - (room[-1] - room[border - 1]), room[border - 1]))
    clients = clients[by_place]
    yield from _cells(problem, free, clients[:cut], in_order[:border], lower)
    yield from _cells(problem, free, clients[cut:], in_order[border:], k - lower)


def _groups(
    problem: Problem, free: Ints, clients: Ints, sites: Ints, k: int
) -> Iterator[tuple[int, Ints]]:
    """Peel groups off the outside, each around the client that lies farthest from a fixed site."""
    space, free = problem.space, free[sites]
    capacity = problem.capacity[sites]
    all_open = free.sum() == k
    remoteness = _inward(problem, clients, sites[0])
    for left in range(k, 0, -1):
        checkpoint()
        usable = np.flatnonzero(free)
        choice, group = usable[0], clients[:0]
        if len(clients):
            farthest = space.nearest_site(
                clients[remoteness.argmax()], problem.sites[sites[usable]]
            )
            choice = usable[farthest.argmin()]
            size = -(-len(clients) // left)
            if all_open:
                size = -(-len(clients) * int(capacity[choice]) // int(free @ capacity))
            order = np.argpartition(
                space.nearest_clients(clients, problem.sites[sites[choice]], size), size - 1
            )
            group, clients = clients[order[:size]], clients[order[size:]]
            remoteness = remoteness[order[size:]]
            if all_open:
                farthest[capacity[usable] != capacity[choice]] = inf
            for _ in range(
                0 if space.searches_on_demand or size < 3 or farthest.min() == inf else 4
            ):
                extreme = group[_inward(problem, group, sites[choice]).argmax()]
                wider = np.maximum(farthest, space.outward(extreme, problem.sites[sites[usable]]))
                if wider.min() < inf:
                    farthest, choice = wider, usable[wider.argmin()]
        free[choice] -= 1
        yield int(sites[choice]), group


def _inward(problem: Problem, clients: Ints, site: int) -> Floats:
    return np.asarray(problem.space.table(clients, problem.sites[[site]])[0])
