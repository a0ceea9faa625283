"""Every method against brute force on small connected graphs, hard and soft, with every k.

Up to 5 vertices: all capacities from 0 to 3.
With 6 and 7: for each graph, one drawn list of capacities and one drawn equal capacity.
CI runs a slice; CAPCENTER_EXHAUSTIVE=1 runs it all.
"""

import os
from functools import cache
from itertools import product
from random import Random

import networkx as nx
import pytest

from capcenter import Instance, solve
from capcenter.testing._brute import brute_force
from properties.answers import assert_optimal, assert_rounded

CHUNKS, STRIDE = (64, 1) if os.environ.get("CAPCENTER_EXHAUSTIVE") == "1" else (1, 2003)


@cache
def connected_graphs():
    return [graph for graph in nx.graph_atlas_g()[1:] if nx.is_connected(graph)]


@cache
def cases():
    found, random = [], Random(0)
    for graph in connected_graphs():
        if len(graph) <= 5:
            found += [(graph, capacities) for capacities in product(range(4), repeat=len(graph))]
        else:
            found.append((graph, [random.choice([0, 1, 2, 2, 3, 3, 4, 7]) for _ in graph]))
            found.append((graph, [random.randint(2, 4)] * len(graph)))
    return found


def test_nothing_is_left_out():
    sizes = [len(graph) for graph in connected_graphs()]
    assert [sizes.count(n) for n in range(1, 8)] == [1, 1, 2, 6, 21, 112, 853]
    small = {(graph, capacities) for graph, capacities in cases() if len(graph) <= 5}
    assert len(small) == 4 + 4**2 + 2 * 4**3 + 6 * 4**4 + 21 * 4**5


@pytest.mark.parametrize("chunk", range(CHUNKS))
def test_every_method_agrees_with_brute_force(chunk, record_property):
    solves = 0
    for (graph, capacities), soft in product(cases()[::STRIDE][chunk::CHUNKS], (False, True)):
        instance = Instance.from_graph(graph, dict(enumerate(capacities)), soft=soft)
        methods = ["auto", "caterpillar", "tree"]
        methods += ["soft"] * soft + ["uniform"] * (len(set(capacities)) == 1)
        for k in range(1, len(graph) + 1):
            optimum = brute_force(instance, k)
            for method in methods:
                check = assert_optimal if method == "auto" else assert_rounded
                try:
                    check(instance, solve(instance, k, method=method), optimum)
                except Exception as error:
                    error.add_note(f"{graph.edges}, {capacities=}, {soft=}, {k=}, {method=}")
                    raise
                solves += 1
    assert solves
    record_property("enumerated", solves)
