"""Lemma 31, against NetworkX's own powers of a graph."""

import networkx as nx
from hypothesis import given

from capcenter.rounding.monarchs import choose_monarchs
from tests.rounding.checks import as_networkx
from tests.rounding.planting import drawn, equal_capacities


@given(drawn(equal_capacities, "hard", most=40))
def test_monarchs_are_maximal_independent_in_the_square_and_connected_in_the_cube(graph):
    for vertices in graph.components():
        component = as_networkx(graph).subgraph(vertices)
        monarchs = list(choose_monarchs(graph, vertices[-1]).cluster)
        square = nx.power(component, 2)
        assert not square.subgraph(monarchs).edges
        assert nx.is_dominating_set(square, monarchs)
        assert nx.is_connected(nx.power(component, 3).subgraph(monarchs))
