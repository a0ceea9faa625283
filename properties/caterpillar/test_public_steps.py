"""`capcenter.paper` is the rounding that `solve` runs, and blames a caller only for mistakes."""

from contextlib import suppress
from dataclasses import replace

from hypothesis import given, settings
from hypothesis import strategies as st

from capcenter import paper, round_lp_point
from capcenter.testing import caterpillars, lp_points
from properties.caterpillar import model
from tests.paper.named import name, named_caterpillar, named_point, round_by_stages, round_y
from tests.rounding.caterpillar.building import caterpillar_of

fewer = settings(max_examples=settings().max_examples // 2)


@fewer
@given(lp_points())
def test_the_stages_give_what_round_lp_point_gives(point):
    a = named_point(point)
    assert round_by_stages(a) == round_lp_point(a.graph, a.y, a.x).assignment


@fewer
@given(caterpillars())
def test_gamma_and_separability_are_as_printed(planted):
    named, numbered = named_caterpillar(planted), caterpillar_of(planted)
    dangerous = model.gamma(*numbered)
    assert paper.gamma(*named) == tuple(name(planted.spine[i - 1]) for i in dangerous)
    assert paper.is_safe(*named) == (not dangerous)
    assert paper.is_separable(*named) == bool(model.witnesses(*numbered))


@fewer
@given(caterpillars(), st.integers(0, 500))
def test_the_stages_take_any_delta_and_leave_other_fractions_alone(planted, slack):
    a, caterpillar = named_caterpillar(planted)
    graph = a.graph
    graph.add_nodes_from("uv", capacity=2)
    graph.add_edges_from([(name(0), "u"), ("u", "v")])
    x = {(u, v): 0.5 for u in "uv" for v in "uv"}
    a = paper.Assignment.from_graph(graph, {**a.y, "u": 0.5, "v": 0.5}, {**a.x, **x})
    after = round_y(a, replace(caterpillar, delta=caterpillar.delta + slack))
    assert [node for node, y in after.y.items() if 0 < y < 1] == ["u", "v"]


@given(caterpillars(), st.data())
def test_no_sequence_of_calls_raises_an_invariant_error(planted, data):
    """The arguments are drawn blindly, from the caterpillars seen so far and their nodes."""
    a, whole = named_caterpillar(planted)
    known = [whole]
    node = st.sampled_from([v for v in (*whole.leaves, *whole.spine) if v is not None])
    amount, nodes = st.sampled_from(["1/12", "1/2", 1]), st.lists(node, min_size=2, max_size=4)
    for step in data.draw(st.lists(st.integers(0, 7), min_size=4, max_size=12)):
        caterpillar = data.draw(st.sampled_from(known[::-1]))
        with suppress(paper.ConditionError):
            if step == 0:
                a, pieces = paper.separate(a, caterpillar)
                known += pieces
            elif step == 1:
                a, pieces = paper.make_safe(a, known[-data.draw(st.integers(1, 3)) :])
                known += pieces
            elif step == 2:
                a = paper.chain_shift(a, paper.rounding_flow(a, caterpillar))
            elif step == 3:
                a = paper.shift(a, *data.draw(st.tuples(node, node, amount)))
            elif step == 4:
                a = paper.group_shift(a, data.draw(nodes))
            elif step == 5:
                paths = data.draw(st.lists(st.tuples(amount, nodes), max_size=2))
                a = paper.chain_shift(a, paper.YFlow(paths))
            elif step == 6:
                a, built = paper.build_caterpillar(a)
                known.append(built)
            else:
                assert paper.assign(a).keys() == a.y.keys()
        paper.check_feasible(a, a.delta)
