"""The least radius for fixed centers, by bisection with maximum flows."""

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Ints
from capcenter.model.deadline import checkpoint
from capcenter.relaxation.flow import match
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.scipy_flow import sent
from capcenter.search.options import Options
from capcenter.search.solution import Solution

# Up to this many clients, the flows take less time than importing SciPy.
BITSET_CLIENTS = 2000


def least_radius(problem: Problem, centers: Ints, at_most: float) -> Solution | None:
    """An assignment of least radius, if one is within `at_most`."""
    options = Options.of(problem, centers, at_most)
    starts = options.starts()
    if not np.diff(starts).all():
        return None
    nearest = np.minimum.reduceat(options.length, starts[:-1]).max()
    # Without the counts, NumPy would import its masked arrays.
    radii, _ = np.unique(options.length[options.length >= nearest], return_counts=True)
    low, high, best, stride = 0, len(radii), None, 1
    # Searches bring centers that are at or near their least radius, so gallop down first.
    while low < high:
        middle = max((low + high) // 2, high - stride)
        fewer = options.within(radii[middle])
        chosen = _assign(fewer)
        if chosen is None:
            low = middle + 1
        else:
            options, best, high, stride = (
                fewer,
                chosen,
                middle,
                8 * stride if best is not None else 1,
            )
    if best is None:
        return None
    found = Solution.of(problem, centers, options.sites[best])
    if problem.space.exact_tables or found.radius == 0:
        return found
    # Only comparisons with the radius asked for were exact.
    fewer = Options.of(problem, centers, np.nextafter(found.radius, 0))
    while (chosen := _assign(fewer)) is not None:
        found = Solution.of(problem, centers, fewer.sites[chosen])
        fewer = Options.of(problem, centers, np.nextafter(found.radius, -1))
    return found


def _assign(options: Options) -> Ints | None:
    """Each client's center, if all can be served."""
    checkpoint()
    return (_by_bitsets if options.client_count <= BITSET_CLIENTS else _by_scipy)(options)


def _by_bitsets(options: Options) -> Ints | None:
    n = options.client_count
    near = np.zeros((len(options.sites), n), dtype=np.bool_)
    near[options.center, options.client] = True
    served, starved = match(bitset.from_rows(near), options.room.tolist(), (1 << n) - 1)
    if starved:
        return None
    chosen = np.empty(n, dtype=np.int64)
    for center, clients in enumerate(served):
        chosen[bitset.to_flags(clients, n)] = center
    return chosen


def _by_scipy(options: Options) -> Ints | None:
    """Clients that reach the same centers share a node, which makes the network far smaller."""
    starts = options.starts()
    if not np.diff(starts).all():
        return None
    kind, example = _kinds(options, starts)
    sizes = np.bincount(kind)
    typical = example[kind[options.client]] == options.client
    order = np.argsort(kind[options.client[typical]], kind="stable")
    kinds, centers = kind[options.client[typical]][order], options.center[typical][order]
    _, centers, amounts = sent(sizes, kinds, centers, sizes[kinds], options.room)
    if amounts.sum() < options.client_count:
        return None
    chosen = np.empty(options.client_count, dtype=np.int64)
    chosen[np.argsort(kind, kind="stable")] = np.repeat(centers, amounts)
    return chosen


def _kinds(options: Options, starts: Ints) -> tuple[Ints, Ints]:
    """A number for each client's set of centers, and a client for each number."""
    tags = np.random.default_rng(0).integers(0, 2**63, (len(options.sites), 2))
    # 126 bits. A collision would give an assignment that the checker refuses.
    digests = np.bitwise_xor.reduceat(tags[options.center], starts[:-1])
    order = np.lexsort(digests.T)
    fresh = np.append(True, np.diff(digests[order], axis=0).any(axis=1))
    kind = np.empty(len(order), dtype=np.int64)
    kind[order] = fresh.cumsum() - 1
    return kind, order[fresh]
