"""Lemma 30: once the centers are whole, a maximum flow makes the assignment whole too."""

from collections.abc import Mapping

from capcenter.model import bitset
from capcenter.model.invariant import require
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.relaxation.flow import transport
from capcenter.rounding.rounded import Rounded


def assign_within(
    graph: ThresholdGraph,
    opened: Mapping[Vertex, int],
    hops: int,
    support: Mapping[Vertex, int] | None = None,
) -> Rounded:
    """Give every client a center within so many hops (Lemma 30).

    A fractional assignment must exist. If `support` holds, as bitsets, the clients of which each
    center has a share in it, then the whole assignment uses no other pair.
    """
    sites = [site for site, count in opened.items() if count]
    clients = bitset.from_members(graph.clients)
    reach = [graph.ball(site, hops) if support is None else support[site] for site in sites]
    room = [opened[site] * graph.capacity[site] for site in sites]
    flow = transport([near & clients for near in reach], room, clients=clients)
    require(not flow.starved, "Lemma 30", "a fractional assignment to the centers", hops=hops)
    served_by = {client: site for i, site in enumerate(sites) for client in flow.shares[i]}
    rounded = Rounded(opened, served_by)
    rounded.check(graph, hops, "Lemma 30")
    return rounded
