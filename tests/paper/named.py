"""Planted values as a user would hold them, with text for nodes."""

import networkx as nx

from capcenter import paper


def name(vertex):
    return None if vertex is None else f"n{vertex}"


def named_point(point):
    y = {name(v): value for v, value in point.y.items()}
    x = {(name(u), name(v)): share for (u, v), share in point.x.items()}
    return paper.Assignment.from_graph(nx.relabel_nodes(point.graph, name), y, x)


def named_caterpillar(planted):
    spine, leaves = map(name, planted.spine), map(name, planted.leaves)
    return named_point(planted.point), paper.Caterpillar(spine, leaves, planted.delta)


def round_y(a, caterpillar):
    a, safe = paper.make_safe(*paper.separate(a, caterpillar))
    for each in safe:
        a = paper.chain_shift(a, paper.rounding_flow(a, each))
    return a


def round_by_stages(a):
    return paper.assign(round_y(*paper.build_caterpillar(a)))
