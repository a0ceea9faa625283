from fractions import Fraction

from capcenter.model.threshold import LPPoint
from capcenter.rounding.rounded import Rounded
from capcenter.rounding.twins import make_twins, round_with_twins
from tests.rounding.checks import fails, path
from tests.rounding.planting import bipartite, point_for


def test_twins_share_y_x_and_neighbours():
    graph = path([5, 2, 1, 7], [0, 3, None, 1])
    x = ({}, {0: Fraction(1), 1: Fraction(1)}, {2: Fraction(1), 3: Fraction(1)}, {})
    twinned = make_twins(graph, LPPoint((0, Fraction(5, 2), Fraction(2), 0), x))
    assert twinned.original == (0, 1, 2, 3, 1, 1, 2)
    share, third, half = Fraction(5, 6), Fraction(1, 3), Fraction(1, 2)
    assert twinned.point.y == (0, share, 1, 0, share, share, 1)
    assert twinned.point.x[1] == twinned.point.x[5] == {0: third, 1: third}
    assert twinned.point.x[6] == {2: half, 3: half}
    assert twinned.graph.neighbours(0) == [1, 4, 5]
    assert twinned.graph.neighbours(4) == [0, 1, 2, 5, 6]
    assert twinned.graph.capacity == (0, 2, 1, 7, 2, 2, 1)
    assert twinned.graph.copies == (1,) * 7
    assert twinned.graph.clients == {0, 1, 2, 3}


def test_twins_of_separate_sites_keep_the_graph_bipartite():
    graph = bipartite([(0, 2), (1, 2)], 2, [1], [2])
    twinned = make_twins(graph, point_for(graph, [0, 0, 2])).graph
    assert [twinned.neighbours(v) for v in twinned.vertices] == [[2, 3], [2, 3], [0, 1], [0, 1]]
    assert twinned.separate_sites


def test_open_twins_become_copies_and_a_forbidden_site_stays_closed():
    graph = path([9, 1], [0, 2])
    on_twins = Rounded({0: 1, 1: 1, 2: 1}, {0: 2, 1: 1})
    rounded = round_with_twins(graph, point_for(graph, [0, 2]), lambda *_: on_twins)
    assert rounded == Rounded({1: 2}, {0: 1, 1: 1})


def test_y_must_be_within_the_copies():
    graph = path([1, 1], [1, 2])
    with fails("Theorem 6 needs y within the copies (site = 1, y = 5/2, copies = 2)"):
        make_twins(graph, point_for(graph, [0, Fraction(5, 2)]))
