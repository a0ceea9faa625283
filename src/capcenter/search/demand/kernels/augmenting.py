"""A maximum flow in floating point from clients to sites, by shortest augmenting paths."""

from typing import NamedTuple

from capcenter.model.arrays import Bools, Floats, Ints

# The entries of `Network.counters`: the client whose turn it is, and the searches so far.
NEXT, SEARCHES = range(2)
_DUST = 1e-9  # of a trip's limit, or of a unit


class Network(NamedTuple):
    """The nodes are the clients, and then the sites."""

    site_start: Ints
    trip_client: Ints
    trip_site: Ints
    client_start: Ints
    by_client: Ints
    limit: Floats  # for each trip
    flow: Floats
    short: Floats  # for each client
    room: Floats  # for each site
    starved: Bools  # the nodes that a client who stays short can reach
    seen: Ints  # the last search that met each node
    through: Ints  # the trip by which it did
    queue: Ints
    counters: Ints


def augment(network: Network, most_work: int) -> int:
    """Serve the clients in turn, until about so much work is done. Return that work."""
    counters, short, work = network.counters, network.short, 0
    while counters[NEXT] < len(short) and work < most_work:
        client = counters[NEXT]
        if short[client] <= _DUST or network.starved[client]:
            counters[NEXT] += 1
        else:
            work += _search(network, client)
    return work


def _search(network: Network, root: int) -> int:
    """Send more along a shortest path to a site with room, or mark all that was met as starved."""
    n, seen, queue, flow = len(network.short), network.seen, network.queue, network.flow
    network.counters[SEARCHES] += 1
    search, head, tail, work = network.counters[SEARCHES], 0, 1, 10
    queue[0], seen[root] = root, search
    while head < tail:
        node = queue[head]
        head += 1
        starts, at = (network.client_start, node) if node < n else (network.site_start, node - n)
        work += starts[at + 1] - starts[at]
        for i in range(starts[at], starts[at + 1]):
            trip = network.by_client[i] if node < n else i
            other = n + network.trip_site[trip] if node < n else network.trip_client[trip]
            free = network.limit[trip] - flow[trip] if node < n else flow[trip]
            if seen[other] == search or network.starved[other]:
                continue
            if free > _DUST * network.limit[trip]:
                seen[other], network.through[other], queue[tail] = search, trip, other
                tail += 1
                if node < n and network.room[other - n] > _DUST:
                    _send(network, root, other - n)
                    return int(work)
    for i in range(tail):
        network.starved[queue[i]] = True
    return int(work)


def _send(network: Network, root: int, end: int) -> None:
    """The first pass finds how much the path takes, and the second sends it."""
    n, flow = len(network.short), network.flow
    amount = min(network.short[root], network.room[end])
    for sending in range(2):
        trip = network.through[n + end]
        while True:
            if sending:
                flow[trip] += amount
            else:
                amount = min(amount, network.limit[trip] - flow[trip])
            if network.trip_client[trip] == root:
                break
            trip = network.through[network.trip_client[trip]]
            if sending:
                flow[trip] -= amount
            else:
                amount = min(amount, flow[trip])
            trip = network.through[n + network.trip_site[trip]]
    network.short[root] -= amount
    network.room[end] -= amount
