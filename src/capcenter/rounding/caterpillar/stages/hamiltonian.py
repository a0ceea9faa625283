"""A Hamiltonian path in the cube of a connected graph (Lemma 15)."""

from collections.abc import Sequence
from itertools import pairwise

from capcenter.model import bitset
from capcenter.model.threshold import ThresholdGraph, Vertex
from capcenter.rounding.caterpillar.journal import require


def hamiltonian_path(graph: ThresholdGraph) -> list[Vertex]:
    """Every vertex once, each within 3 hops of the one before.

    The paper cites the lemma without a construction. A depth-first search lists a vertex of even
    depth as it arrives and one of odd depth as it leaves, so it never walks more than three edges
    without listing one.
    """
    path, branch, seen = [0], [0], 1
    while branch:
        child = next(bitset.members(graph.adjacency[branch[-1]] & ~seen), None)
        at_odd_depth = len(branch) % 2 == 0
        if child is None:
            current = branch.pop()
        else:
            current = child
            branch.append(child)
            seen |= 1 << child
        # From an odd depth we either leave that vertex or arrive at one of even depth.
        if at_odd_depth:
            path.append(current)
    ensure_lemma_15(graph, path)
    return path


def ensure_lemma_15(graph: ThresholdGraph, path: Sequence[Vertex]) -> None:
    require(sorted(path) == list(graph.vertices), "Lemma 15", "every vertex once", path=path)
    hops = max((graph.distance(u, v) for u, v in pairwise(path)), default=0)
    require(hops <= 3, "Lemma 15", "at most 3 hops between neighbours on the path", hops=hops)
