"""The optimum of a tiny instance, by trying every choice of centers."""

from collections.abc import Iterator, Sequence
from math import inf

import numpy as np

from capcenter.model.instance import Instance
from capcenter.testing._plain import plain


def brute_force(instance: Instance, k: int) -> float | None:
    """The least radius, or `None` if infeasible. Time and memory double with each site.

    By Hall's theorem, centers serve everyone within r exactly when, for each set S of sites, the
    clients that the centers outside S have no room for can all be ones within r of S.
    """
    distance, capacity, copies, k = plain(instance, k)
    sites, n = distance.shape
    nearest = np.full((1, n), inf)  # row S: each client's distance to the set with bits S
    for row in distance:
        nearest = np.concatenate([nearest, np.minimum(nearest, row)])
    # needed[S, j] is the least radius that puts j clients within reach of S.
    needed = np.column_stack([np.zeros(len(nearest)), np.sort(nearest, axis=1)])
    sets = np.arange(len(nearest))
    outside = 1 - (sets >> np.arange(sites)[:, None] & 1)
    room_outside = (np.array(list(_openings(copies, k))) * capacity) @ outside
    best = needed[sets, np.maximum(n - room_outside, 0)].max(axis=1).min()
    return float(best) if best < inf else None


def _openings(copies: Sequence[int], k: int) -> Iterator[tuple[int, ...]]:
    """Every way to open exactly k centers; opening fewer never helps."""
    if not copies:
        yield ()
        return
    for first in range(max(0, k - sum(copies[1:])), min(k, copies[0]) + 1):
        for rest in _openings(copies[1:], k - first):
            yield (first, *rest)
