"""Finding the Hall rows that a fractional opening violates."""

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Floats
from capcenter.relaxation.flow import connected_pieces, transport
from capcenter.relaxation.reach import Reach
from capcenter.relaxation.rows import VIOLATION
from capcenter.relaxation.scipy_flow import MOST_FLOW, sent

_SCALE = 1 << 28


def uncovered_clients(reach: Reach, y: Floats) -> list[int]:
    """Single clients with less than one center in reach, spread out so that few are redundant."""
    support = np.flatnonzero(y)
    cover = y[support] @ reach.flags(support)
    short = np.flatnonzero(cover < 1 - VIOLATION)
    taken = np.zeros(len(y), dtype=np.bool_)
    found = []
    for client in short[np.lexsort((reach.choices[short], cover[short].round(1)))].tolist():
        near = reach.of_client(client)
        if 4 * np.count_nonzero(near & taken) <= 3 * reach.choices[client]:
            taken |= near
            found.append(1 << client)
    return found


def starved_sets(reach: Reach, y: Floats) -> list[int]:
    """Sets of clients that y cannot serve, by a maximum flow on y rounded up."""
    problem = reach.problem
    support = np.flatnonzero(y)
    opening = np.ceil(y[support] * _SCALE).astype(np.int64) + 4
    return transport(
        [reach.of_site[u] for u in support.tolist()],
        (opening * problem.capacity[support]).tolist(),
        _SCALE,
        opening.tolist(),
        clients=problem.everyone,
    ).pieces


def roughly_starved_sets(reach: Reach, y: Floats) -> list[int]:
    """Like `starved_sets` and faster, but in 30 bits, so that it misses slight violations."""
    n, support = len(reach.problem.clients), np.flatnonzero(y)
    scale = MOST_FLOW // n
    opening = np.minimum(np.ceil(y[support] * scale).astype(np.int64) + 1, MOST_FLOW)
    near = reach.flags(support)
    clients, sites = np.nonzero(near.T)
    room = opening * reach.problem.capacity[support]
    clients, sites, amounts = sent(np.full(n, scale), clients, sites, opening[sites], room)
    flow = np.zeros(near.shape, dtype=np.int64)
    flow[sites, clients] = amounts
    unsaturated = bitset.from_rows(near & (flow < opening[:, None]))
    used, (starved,) = bitset.from_rows(flow > 0), bitset.from_rows(flow.sum(0)[None] < scale)
    before = 0
    while starved != before:
        before = starved
        for wanted, held in zip(unsaturated, used, strict=True):
            if wanted & starved:
                starved |= held
    full = [
        wanted | held for wanted, held in zip(unsaturated, used, strict=True) if wanted & starved
    ]
    return connected_pieces(starved, full)
