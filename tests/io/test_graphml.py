from math import inf

import networkx as nx
import pytest

from capcenter import InputError, Instance
from capcenter.io.graphml.writing import dump_graphml
from capcenter.model.instance import space_of
from tests.io.files import distances, facts, instance, loaded

LENGTH = '<key id="l" for="edge" attr.name="length"/>'
NODES = '<node id="a"/><node id="b"/>\n'


def document(body, keys=LENGTH, direction="directed"):
    return f'<graphml>{keys}\n<graph edgedefault="{direction}">{body}</graph></graphml>'


def written(graph):
    return "\n".join(nx.generate_graphml(graph))


def streets():
    graph = nx.MultiDiGraph(crs="epsg:4326")
    for node, x in (("007", "8.5"), ("7", "8.6"), ("NA", "8.7")):
        graph.add_node(node, x=x, y="47.4", street_count="3", capacity="2.0")
    for u, v, length in (("007", "7", "90.5"), ("007", "7", "80.5"), ("7", "NA", "0")):
        graph.add_edge(u, v, osmid="[1, 2]", oneway="True", length=length, travel_time="4")
    return written(graph)


def test_a_street_network():
    found = loaded(streets(), capacity=None)
    assert distances(found) == [[0, 80.5, 80.5], [inf, 0, 0], [inf, inf, 0]]
    assert (found.capacity["NA"], space_of(found).unit) == (2, "m")
    assert space_of(found).positions.tolist()[0] == [8.5, 47.4]
    assert found.notices == ()


def test_another_attribute_as_the_length():
    found = instance(streets(), columns={"weight": "travel_time"})
    assert (found.distance("007", "NA"), space_of(found).unit) == (8, "s")


def test_one_attribute_under_a_key_for_each_type():
    graph = nx.Graph([("a", "b", {"weight": 1}), ("b", "c", {"weight": 0.5})])
    assert instance(written(graph)).distance("c", "a") == 1.5


def test_defaults_mixed_directions_and_late_nodes():
    keys = '<key id="l" for="edge" attr.name="Length"><default>4</default></key>'
    edges = '<edge source="a" target="b" directed="false"/><edge source="b" target="c"/>'
    found = instance(document(edges + NODES + '<node id="c"/>', keys))
    assert distances(found) == [[0, 4, 8], [4, 0, 4], [inf, inf, 0]]


def test_edges_without_attributes_count_as_hops():
    found = loaded(written(nx.path_graph(3)))
    assert found.distance("0", "2") == 2
    assert "each counts as 1" in found.notices[0]


def test_a_declared_encoding():
    text = '<?xml version="1.0" encoding="windows-1251"?>' + document('<node id="Уфа"/>')
    assert instance(text.encode("cp1251")).clients == ("Уфа",)


def test_what_is_written_reads_back():
    graph = nx.Graph([('a"<&', "b"), ("b", "c", {"weight": 0.1})])
    nx.set_node_attributes(graph, 3, "capacity")
    found = instance(dump_graphml(graph, "k < 3 -- & so on"), capacity=None)
    graph.edges['a"<&', "b"]["weight"] = 1
    assert facts(found) == facts(Instance.from_graph(graph))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('<!DOCTYPE g [<!ENTITY e "a">]>' + document('<node id="&e;"/>'), "entities"),
        (document('<node id="&e;"/>'), "line 2: .*undefined entity"),
        (document(NODES)[:-5], "not well-formed"),
        (document(""), "no nodes"),
        (document(NODES + '<node id="a"/>'), "line 3: the id 'a' is repeated from line 2"),
        (document(NODES + '<edge source="a" target="z"/>'), "line 3: the edge's end 'z'"),
        (document(NODES + '<edge source="a"/>'), "line 3: this edge has no 'target'"),
        (document(NODES + '<edge source="a" target="b"/>'), "line 3, the edge's 'length'"),
        (document('<node id="a"><data key="q">1</data></node>'), "'q' is not declared"),
        (document('<node id="a"><graph edgedefault="directed"/></node>'), "nested"),
        (document(NODES + "<hyperedge/>"), "hyperedges"),
        (document(NODES, direction=""), "edgedefault"),
        (written(nx.Graph([(1, 2, {"lenght": 5})])), "'lenght'.*--column weight="),
        (written(nx.Graph([(1, 2, {"length": 5, "weight": 1})])), "could be the weight"),
        (written(nx.Graph([(1, 2, {"length": -5})])), "negative"),
        ('<?xml version="1.0"?><kml/>', "its root is 'kml'"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        instance(text)
