"""Small graphs, and checks that share no code with the roundings."""

from collections import Counter
from contextlib import contextmanager

import networkx as nx
import pytest

from capcenter import Instance, InvariantError
from capcenter.model.threshold import ThresholdGraph
from capcenter.proof.checker import check_certificate


def path(capacity, copies=None):
    edges = [(v, v + 1) for v in range(len(capacity) - 1)]
    return ThresholdGraph.from_edges(edges, capacity, copies)


def as_networkx(graph):
    return nx.Graph({v: graph.neighbours(v) for v in graph.vertices})


def as_instance(graph):
    """The instance whose distances are the hops of a graph."""
    sites = [v for v in graph.vertices if not (graph.separate_sites and v in graph.clients)]
    clients, network = sorted(graph.clients), as_networkx(graph)
    hops = [nx.single_source_shortest_path_length(network, v) for v in clients]
    return Instance.from_matrix(
        [[row.get(site) for site in sites] for row in hops],
        [graph.capacity[site] for site in sites],
        ids=clients,
        site_ids=sites,
        copies=[graph.copies[site] for site in sites],
    )


def longest_trip(graph, rounded, k):
    """The most hops in a rounding's own assignment, which must be a solution with k centers."""
    assert set(rounded.served_by) == graph.clients
    assert sum(rounded.opened.values()) <= k
    for site, count in rounded.opened.items():
        assert count >= 1
        assert graph.copies[site] is None or count <= graph.copies[site]
    for site, load in Counter(rounded.served_by.values()).items():
        assert load <= rounded.opened[site] * graph.capacity[site]
    network = as_networkx(graph)
    return max(nx.shortest_path_length(network, *trip) for trip in rounded.served_by.items())


def check_witness(graph, witness, k):
    """The checker accepts the witness as a proof that k centers need 2 hops or more."""
    rows = [{"prices": dict(prices), "count": count} for prices, count in witness.rows]
    leaf = {"rows": [[i, 1] for i in range(len(rows))], "splits": []}
    check_certificate(as_instance(graph), k, 2, {"rows": rows, "tree": leaf})


@contextmanager
def fails(message):
    """Expect an `InvariantError` that reads exactly so."""
    with pytest.raises(InvariantError) as caught:
        yield
    assert str(caught.value) == message
