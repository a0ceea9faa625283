"""Section 4: why no solution within one hop has fewer centers than the algorithm opened."""

from collections.abc import Mapping

from capcenter.model import bitset
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.rounding.uniform.domains import Domains


def witness_row(
    graph: ThresholdGraph, domains: Domains, opened: int
) -> tuple[Mapping[Vertex, int], int]:
    """Prices of L on V₀ and 1 on V′, all 3 or more hops from V₀, and the centers they call for.

    A site sees one monarch of V₀ or only vertices of V′, so that none is worth more than L.
    """
    lonely = lonely_monarchs(graph, domains)
    far = domains.tree.component
    for monarch in lonely:
        far &= ~graph.ball(monarch, 2)
    prices = dict.fromkeys(lonely, domains.capacity) | dict.fromkeys(bitset.members(far), 1)
    needed = -(-sum(prices.values()) // domains.capacity)
    require(needed >= opened, "Section 4", "a witness for every center", needed=needed, had=opened)
    return FrozenDict(prices), needed


def lonely_monarchs(graph: ThresholdGraph, domains: Domains) -> list[Vertex]:
    """V₀: the monarchs with room to spare, and all who serve a vertex within two hops of V₀."""
    ruler = {v: monarch for monarch, subjects in domains.subjects.items() for v in subjects}
    lonely = [m for m, subjects in domains.subjects.items() if len(subjects) < domains.capacity]
    known, seen = set(lonely), 0
    for monarch in lonely:
        for vertex in bitset.members(graph.ball(monarch, 2) & ~seen):
            require(vertex in ruler, "Section 4", "a maximum flow", unserved=vertex)
            if ruler[vertex] not in known:
                known.add(ruler[vertex])
                lonely.append(ruler[vertex])
        seen |= graph.ball(monarch, 2)
    return lonely
