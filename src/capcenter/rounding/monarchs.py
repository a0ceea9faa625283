"""Lemma 31: clients with disjoint neighbourhoods, in a tree with short edges."""

from collections.abc import Mapping
from functools import reduce
from operator import or_

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.record import record
from capcenter.model.threshold import ThresholdGraph, Vertex


@record()
class Monarchy:
    """The monarchs of one component, the root first and each parent before its children."""

    cluster: Mapping[Vertex, int]  # the vertices of each monarch, as a bitset
    parent: Mapping[Vertex, Vertex]  # for every monarch but the root

    @property
    def root(self) -> Vertex:
        return next(iter(self.cluster))

    @property
    def component(self) -> int:
        return reduce(or_, self.cluster.values())

    @property
    def bottom_up(self) -> list[Vertex]:
        return list(self.cluster)[::-1]

    def check(self, graph: ThresholdGraph) -> None:
        """Require Lemma 31. Disjoint clusters that each hold N[v] mean independence in G²."""
        edge = tree_edge(graph)
        above = covered = 0
        for monarch, cluster in self.cluster.items():
            require(monarch in graph.clients, "Lemma 31", "a client as monarch", monarch=monarch)
            if above:
                joined = graph.ball(self.parent[monarch], edge - 1) & graph.adjacency[monarch]
                require(bool(joined), "Lemma 31", "a parent nearby", monarch=monarch)
                earlier = above >> self.parent[monarch] & 1
                require(bool(earlier), "Lemma 31", "parents before children", monarch=monarch)
            require(not cluster & covered, "Lemma 31", "disjoint clusters", monarch=monarch)
            whole = not graph.ball(monarch, 1) & ~cluster
            require(whole, "Lemma 31", "N[v] in the cluster of v", monarch=monarch)
            near = not cluster & ~graph.ball(monarch, edge - 1)
            require(near, "Lemma 31", "a cluster near its monarch", monarch=monarch)
            above |= 1 << monarch
            covered |= cluster
        component = graph.ball(self.root, len(graph.adjacency))
        require(covered == component, "Lemma 31", "every vertex in a cluster", root=self.root)


def tree_edge(graph: ThresholdGraph) -> int:
    """The hops between a monarch and its parent. Clients of a bipartite graph are never 3 apart."""
    return 4 if graph.separate_sites else 3


def choose_monarchs(graph: ThresholdGraph, root: Vertex) -> Monarchy:
    """Grow Lemma 31's set from one client, over that client's component.

    Each new monarch is a client just out of the two-hop reach of all those before it.
    """
    edge = tree_edge(graph)
    monarchs, parent = [root], {}
    reached, searched = graph.ball(root, 2), 0
    for monarch in monarchs:
        checkpoint()
        # Looking beyond each vertex only once keeps the work linear.
        new = graph.ball(monarch, edge - 1) & ~searched
        searched |= new
        for child in bitset.members(next_to(graph, new) & ~reached):
            if child in graph.clients and not reached >> child & 1:
                monarchs.append(child)
                parent[child] = monarch
                reached |= graph.ball(child, 2)
    monarchy = Monarchy(_clusters(graph, monarchs), FrozenDict(parent))
    monarchy.check(graph)
    return monarchy


def next_to(graph: ThresholdGraph, vertices: int) -> int:
    """The neighbours of any vertex of a bitset."""
    return reduce(or_, (graph.adjacency[v] for v in bitset.members(vertices)), 0)


def _clusters(graph: ThresholdGraph, monarchs: list[Vertex]) -> Mapping[Vertex, int]:
    """Give each vertex to the first of its nearest monarchs."""
    cluster = dict.fromkeys(monarchs, 0)
    taken = 0
    for hops in range(1, tree_edge(graph)):
        for monarch in monarchs:
            cluster[monarch] |= graph.ball(monarch, hops) & ~taken
            taken |= cluster[monarch]
    return FrozenDict(cluster)
