from fractions import Fraction

from capcenter import Instance, solve
from capcenter.constructions import unbounded_gap
from capcenter.model.threshold import ThresholdGraph
from capcenter.rounding import tree
from capcenter.rounding.components import round_by_components
from capcenter.rounding.rounded import Rounded
from tests.rounding.checks import fails
from tests.rounding.planting import point_for

TWO_EDGES = ThresholdGraph.from_edges([(0, 2), (1, 3)], [1, 2, 2, 1])


def test_each_component_is_rounded_on_its_own():
    rounded = round_by_components(
        TWO_EDGES, point_for(TWO_EDGES, [0, 1, 1, 0]), tree.round_connected
    )
    assert rounded == Rounded({1: 1, 2: 1}, {0: 2, 2: 2, 1: 1, 3: 1})


def test_a_site_that_reaches_nobody_stays_closed():
    graph = ThresholdGraph((0, 4, 2), (5, 0, 1), (1, 0, 1), frozenset({1}), separate_sites=True)
    rounded = round_by_components(graph, point_for(graph, [1, 0, 1]), tree.round_connected)
    assert rounded == Rounded({2: 1}, {1: 2})


def test_y_must_have_a_whole_sum_on_each_component():
    point = point_for(TWO_EDGES, [Fraction(1, 2), 1, 1, Fraction(1, 2)])
    with fails("Theorem 5 needs a whole sum of y (at = 0, sum = 3/2)"):
        round_by_components(TWO_EDGES, point, tree.round_connected)


def test_a_rounding_may_not_open_more_than_y():
    def wasteful(graph, point):
        return Rounded({0: 1, 1: 1}, {0: 0, 1: 1})

    with fails("Theorem 5 needs no more centers than y (count = 2, sum = 1)"):
        round_by_components(TWO_EDGES, point_for(TWO_EDGES, [0, 1, 1, 0]), wasteful)


def test_a_component_may_have_fewer_sites_than_k():
    """The printed search starts at kᵢ = k, where LP1 has no point on a single vertex."""
    result = solve(Instance.from_matrix([[0, None], [None, 0]], 1), 2, method="tree")
    assert (result.status, result.radius) == ("optimal", 0)


def test_components_cannot_share_a_center():
    example = unbounded_gap()
    assert solve(example.instance, 3, method="tree").status == "infeasible"
    assert solve(example.instance, 4, method="tree").lower_bound == 1
