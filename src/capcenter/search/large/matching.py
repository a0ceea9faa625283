"""A maximum assignment of clients to centers, repaired after the centers or the radius change."""

import numpy as np

from capcenter.model.arrays import Floats, Ints
from capcenter.model.jit import Indices, vectorised
from capcenter.search.large.neighbours import Lists

UNSERVED = -1


@vectorised
def rematch(near: Lists, capacity: Ints, centers: Ints, slot_of: Indices) -> tuple[int, int]:
    """Make `slot_of`, each client's position in `centers`, a maximum assignment.

    Returns the number left unserved and the entries read. This is Dinic's method, run backwards
    from the centers with room, which needs no lists for the clients.
    """
    k, work = len(centers), len(slot_of)
    room, level, queue = np.empty(k, np.int64), np.empty(k, np.int64), np.empty(k, np.int64)
    cursor, movers = np.empty(k, np.int64), np.empty(k, np.int64)
    unserved = len(slot_of)
    for client in range(len(slot_of)):
        slot_of[client] = -2 - slot_of[client]  # Unconfirmed. This leaves UNSERVED as it is.
    for slot in range(k):
        site = centers[slot]
        room[slot] = capacity[site]
        for client in near.items[near.start[site] : near.end[site]]:
            if slot_of[client] == -2 - slot and room[slot] > 0:
                slot_of[client] = slot
                room[slot] -= 1
                unserved -= 1
    for client in range(len(slot_of)):
        slot_of[client] = max(slot_of[client], UNSERVED)
    while unserved > 0:
        size = 0
        for slot in range(k):
            level[slot], cursor[slot] = -1, near.start[centers[slot]]
            work += near.end[centers[slot]] - cursor[slot]
            if room[slot] > 0:
                level[slot], queue[size] = 0, slot
                size += 1
        head, reachable = 0, False
        while head < size:
            slot = queue[head]
            head += 1
            for client in near.items[near.start[centers[slot]] : near.end[centers[slot]]]:
                holder = slot_of[client]
                if holder == UNSERVED:
                    reachable = True
                elif level[holder] < 0:
                    level[holder], queue[size] = level[slot] + 1, holder
                    size += 1
        if not reachable:
            break
        path = queue
        for root in range(k):
            depth, path[0] = 0, root
            while depth >= 0 and room[root] > 0:
                slot = path[depth]
                if cursor[slot] == near.end[centers[slot]]:
                    level[slot] = -1
                    depth -= 1
                    continue
                movers[depth] = near.items[cursor[slot]]
                holder = slot_of[movers[depth]]
                if holder == UNSERVED:
                    for step in range(depth + 1):
                        slot_of[movers[step]] = path[step]
                    room[root] -= 1
                    unserved -= 1
                    work += 4 * depth
                    depth = 0
                elif level[holder] == depth + 1:
                    depth += 1
                    path[depth] = holder
                else:
                    cursor[slot] += 1
    return unserved, work


@vectorised
def longest_trip(near: Lists, lengths: Floats, centers: Ints, slot_of: Indices) -> float:
    longest = 0.0
    for slot in range(len(centers)):
        for entry in range(near.start[centers[slot]], near.end[centers[slot]]):
            if slot_of[near.items[entry]] == slot:
                longest = max(longest, lengths[entry])
    return longest
