"""What a rounding returns: whole centers and whole clients, or a witness that there are none."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.record import record
from capcenter.model.threshold import ThresholdGraph, Vertex


@dataclass(frozen=True, slots=True)
class Rounded:
    """How many centers open at each vertex that has any, and the vertex that serves each client."""

    opened: Mapping[Vertex, int]
    served_by: Mapping[Vertex, Vertex]

    def __post_init__(self) -> None:
        object.__setattr__(self, "opened", FrozenDict({v: n for v, n in self.opened.items() if n}))
        object.__setattr__(self, "served_by", FrozenDict(self.served_by))

    @property
    def center_count(self) -> int:
        return sum(self.opened.values())

    def hops(self, graph: ThresholdGraph) -> int:
        """The most hops from a client to its center."""
        return max(graph.distance(site, client) for client, site in self.served_by.items())

    def check(self, graph: ThresholdGraph, hops: int, statement: str) -> None:
        """Require an integral solution on the graph, with no client beyond so many hops."""
        require(self.served_by.keys() == graph.clients, statement, "every client served")
        for site, count in self.opened.items():
            limit = graph.copies[site]
            allowed = count >= 0 and (limit is None or count <= limit)
            require(allowed, statement, "centers within the copies", site=site, opened=count)
        clients_of: dict[Vertex, list[Vertex]] = {}
        for client, site in self.served_by.items():
            clients_of.setdefault(site, []).append(client)
        for site, clients in clients_of.items():
            checkpoint()
            fits = len(clients) <= self.opened.get(site, 0) * graph.capacity[site]
            require(fits, statement, "loads within capacity", site=site, load=len(clients))
            far = beyond(graph, site, clients, hops)
            require(not far, statement, f"clients within {hops} hops", site=site, clients=far)


@record()
class Witness:
    """A proof that k centers cannot serve everyone within one hop.

    Each row is (prices, count) as in a certificate. No site has a positive value in two rows,
    and the counts sum to more than k.
    """

    rows: tuple[tuple[Mapping[Vertex, int], int], ...]


def beyond(graph: ThresholdGraph, start: Vertex, ends: Iterable[Vertex], hops: int) -> list[Vertex]:
    """Those of `ends` that lie more than so many hops from `start`.

    The last hop is taken from the far end, and the search stops early, as big balls are costly.
    """
    far = [end for end in ends if end != start]
    for radius in range(hops):
        if not far:
            break
        near = graph.ball(start, radius)
        far = [end for end in far if not graph.adjacency[end] & near]
    return far
