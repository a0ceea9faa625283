"""The second step: go up the tree, and open a full center for each L vertices still unserved.

With soft capacities the new centers are copies of the monarch. With hard ones they stand on
*hubs*, the monarch's neighbours, and on *spokes*, which are one hop further out.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.rounding.uniform.domains import Domains

Clients: TypeAlias = tuple[Vertex, ...]


class Center(NamedTuple):
    site: Vertex
    clients: Clients


def place_centers(graph: ThresholdGraph, domains: Domains) -> list[Center]:
    """Centers that serve the whole component."""
    tree, capacity = domains.tree, domains.capacity
    # What each monarch has to place, under the vertex that carries it.
    carried: dict[Vertex, dict[Vertex, Clients]] = {
        monarch: {v: (v,) for v in bitset.members(cluster & domains.unserved)}
        for monarch, cluster in tree.cluster.items()
    }
    centers = []
    for monarch in tree.bottom_up:
        checkpoint()
        link = _link(graph, monarch, tree.parent.get(monarch))
        if graph.copies[monarch] is None:
            free = _joined(carried[monarch])
            full, rest = fill([monarch] * len(free), free, capacity)
        else:
            full, rest = _fill_spokes_and_hubs(graph, monarch, link, carried[monarch], capacity)
        # The monarch keeps `rest`, which may be far off, and lets go of its own, which are near.
        wanting = rest + domains.subjects[monarch]
        centers += [*full, Center(monarch, wanting[:capacity])]
        if excess := wanting[capacity:]:
            few = len(excess) < capacity
            require(few, "Theorem 8", "an excess below the capacity", monarch=monarch)
            spare = graph.copies[link] is None or all(center.site != link for center in full)
            require(spare, "Theorem 8", "an unopened link to carry the excess", monarch=monarch)
            if monarch == tree.root:
                centers.append(Center(link, excess))
            else:
                carried[tree.parent[monarch]][link] = excess
    return centers


def fill(sites: Sequence[Vertex], free: Clients, capacity: int) -> tuple[list[Center], Clients]:
    """Open full centers on the first sites, until fewer than `capacity` vertices are left."""
    count = len(free) // capacity
    require(count <= len(sites), "Theorem 8", "a site for each full center", sites=sites)
    full = [Center(sites[i], free[i * capacity : (i + 1) * capacity]) for i in range(count)]
    return full, free[count * capacity :]


def _link(graph: ThresholdGraph, monarch: Vertex, parent: Vertex | None) -> Vertex:
    """The hub that carries a monarch's excess towards its parent, or serves it at the root."""
    hubs = graph.adjacency[monarch]
    if parent is not None:
        hubs &= graph.ball(parent, 2)
    elif graph.copies[monarch] is None:
        return monarch
    return next(bitset.members(hubs), monarch)


def _fill_spokes_and_hubs(
    graph: ThresholdGraph,
    monarch: Vertex,
    link: Vertex,
    carried: Mapping[Vertex, Clients],
    capacity: int,
) -> tuple[list[Center], Clients]:
    """Open full centers on distinct vertices. If anyone is left over, `link` is still unopened.

    No spoke or hub carries more than one center's worth, so the carriers never run out.
    """
    hubs = graph.adjacency[monarch]
    at_hub = {v: clients for v, clients in carried.items() if hubs >> v & 1}
    spokes_of: dict[Vertex, dict[Vertex, Clients]] = {}
    for spoke, clients in carried.items():
        if spoke not in at_hub:
            hub = next(bitset.members(graph.adjacency[spoke] & hubs))
            spokes_of.setdefault(hub, {})[spoke] = clients
    centers = []
    for hub, spokes in spokes_of.items():
        full, rest = fill(list(spokes), _joined(spokes), capacity)
        centers += full
        at_hub[hub] = at_hub.get(hub, ()) + rest
    full, rest = fill(sorted(at_hub, key=lambda hub: hub == link), _joined(at_hub), capacity)
    return centers + full, rest


def _joined(carried: Mapping[Vertex, Clients]) -> Clients:
    return tuple(v for clients in carried.values() for v in clients)
