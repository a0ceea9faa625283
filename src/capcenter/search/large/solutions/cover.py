"""Which clients the centers cover, with a weight on each: the Hall rows of single clients."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Ints
from capcenter.model.jit import Indices, plain, vectorised
from capcenter.search.large.coarse.neighbours import Lists


class Cover(NamedTuple):
    """A client's `tag` is the slot of its only center, k if it has none, and k + 1 otherwise."""

    centers: Indices  # how many are in reach
    slot_sum: Ints
    tag: NDArray[np.uint32]
    weight: Ints
    weight_by_tag: Ints
    uncovered: Indices  # the first `size[0]` entries count
    place: Indices  # each client's position in `uncovered`
    size: Ints

    @classmethod
    def empty(cls, weight: Ints, k: int) -> "Cover":
        n = len(weight)
        by_tag = np.zeros(k + 2, np.int64)
        by_tag[k] = weight.sum()
        everyone = np.arange(n, dtype=np.int32)
        counts = np.zeros(n, np.int32), np.zeros(n, np.int64), np.full(n, k, np.uint32)
        return cls(*counts, weight, by_tag, everyone, everyone.copy(), np.array([n]))


@vectorised
def shift_cover(cover: Cover, near: Lists, site: int, slot: int, change: int) -> None:
    """Open (`change` 1) or close (−1) the center in a slot."""
    k = len(cover.weight_by_tag) - 2
    for client in near.items[near.start[site] : near.end[site]]:
        cover.centers[client] += change
        cover.slot_sum[client] += change * slot
        count, before = cover.centers[client], cover.tag[client]
        after = k if count == 0 else cover.slot_sum[client] if count == 1 else k + 1
        cover.tag[client] = after
        cover.weight_by_tag[before] -= cover.weight[client]
        cover.weight_by_tag[after] += cover.weight[client]
        if after == k:
            cover.place[client], cover.uncovered[cover.size[0]] = cover.size[0], client
            cover.size[0] += 1
        elif before == k:
            cover.size[0] -= 1
            last = cover.uncovered[cover.size[0]]
            cover.place[last], cover.uncovered[cover.place[client]] = cover.place[client], last


@vectorised
def open_all(cover: Cover, near: Lists, centers: Ints) -> None:
    for slot in range(len(centers)):
        shift_cover(cover, near, centers[slot], slot, plain(1))
