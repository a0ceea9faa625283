"""Maximum flow from clients to sites by SciPy, which is faster than `flow` once it is imported."""

import numpy as np

from capcenter.model.arrays import Ints

# SciPy wraps silently at 32 bits.
MOST_FLOW = 1 << 30


def sent(
    demand: Ints, clients: Ints, sites: Ints, limits: Ints, room: Ints
) -> tuple[Ints, Ints, Ints]:
    """The (client, site, amount) of a maximum flow on the given edges, in order of client.

    The edges must be distinct and in that order too, and the demands sum to at most `MOST_FLOW`.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import maximum_flow

    n, m = len(demand), len(room)
    source, sink = n + m, n + m + 1
    degrees = np.concatenate([[0], np.bincount(clients, minlength=n), np.ones(m, int), [n, 0]])
    heads = np.concatenate([n + sites, np.full(m, sink), np.arange(n)])
    capacities = np.minimum(np.concatenate([limits, room, demand]), MOST_FLOW)
    parts = capacities.astype(np.int32), heads.astype(np.int32), degrees.cumsum().astype(np.int32)
    flow = maximum_flow(csr_array(parts, shape=(sink + 1, sink + 1)), source, sink).flow
    used = np.flatnonzero(flow.data[: flow.indptr[n]] > 0)
    senders = np.searchsorted(flow.indptr, used, side="right") - 1
    return senders, flow.indices[used].astype(np.int64) - n, flow.data[used].astype(np.int64)
