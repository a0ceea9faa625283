"""Programs written against the Python interface of 0.1 keep working. Only ever add to this file."""

import dataclasses
import json
import math
import pickle
from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings

import capcenter
from capcenter import (
    CapcenterError,
    InputError,
    Instance,
    InvariantError,
    Result,
    RoundedPoint,
    VerificationError,
    constructions,
    testing,
)

LINE = Instance.from_points([(0, 0), (1, 0), (9, 0)], capacity=[2, 2, 1])


def test_names_and_errors():
    assert isinstance(capcenter.__version__, str)
    assert capcenter.testing is testing
    assert capcenter.constructions is constructions
    for error in (InputError, InvariantError, VerificationError):
        assert issubclass(error, CapcenterError)
    assert issubclass(InputError, ValueError)


def test_from_points():
    instance = Instance.from_points(
        points=[(0, 0), (0, 1)],
        capacity={"s": 2},
        ids=["a", "b"],
        sites=np.array([[0, 1]]),
        site_ids=["s"],
        geographic=True,
        copies=[3],
        soft=False,
    )
    assert (instance.clients, instance.sites) == (("a", "b"), ("s",))
    assert (instance.capacity["s"], instance.copies["s"]) == (2, 3)
    assert instance.distance(client="a", site="s") == 111.19508
    assert type(instance.capacity["s"]) is int
    with pytest.raises(dataclasses.FrozenInstanceError):
        instance.clients = ()


def test_from_points_takes_a_frame():
    frame = pd.DataFrame({"name": ["a", "b"], "x": [0, 3], "y": [0, 4], "beds": [2, 0]})
    instance = Instance.from_points(frame, "beds", soft=True)
    assert instance.distance("a", "b") == 5
    assert dict(instance.capacity) == {"a": 2, "b": 0}
    assert dict(instance.copies) == {"a": None, "b": None}
    assert Instance.from_points(frame.rename(columns={"beds": "capacity"})).capacity["a"] == 2


def test_from_matrix():
    instance = Instance.from_matrix(
        distances=[[4, None], [1, 9]],
        capacity=1,
        ids=["ann", "bob"],
        site_ids=["north", "south"],
        copies={"north": 1, "south": None},
        soft=False,
    )
    assert instance.distance("ann", "south") == math.inf
    assert instance.copies["south"] is None
    assert capcenter.solve(instance, 2).assignment["bob"] == "south"


def test_from_graph():
    graph = nx.DiGraph([("a", "b", {"length": 2}), ("b", "c", {"length": 0.5})])
    nx.set_node_attributes(graph, 3, "capacity")
    instance = Instance.from_graph(graph=graph, weight="length", sites=["c"], copies=2, soft=False)
    assert (instance.distance("a", "c"), instance.capacity["c"]) == (2.5, 3)
    assert Instance.from_graph(graph, capacity=1, weight=None).distance("a", "c") == 2


@pytest.mark.parametrize("method", ["auto", "caterpillar", "tree", "soft", "uniform"])
def test_solve_and_verify(method):
    instance = Instance.from_graph(nx.path_graph("abcdef"), 3, soft=method == "soft")
    result = capcenter.solve(instance=instance, k=2, method=method, time_limit=math.inf, seed=1)
    assert capcenter.verify(instance=instance, result=result) is None
    assert (result.method, result.k, result.lower_bound) == (method, 2, 1)
    assert result.status in ("optimal", "feasible")
    assert result.radius <= result.guarantee * result.lower_bound
    assert set(result.assignment.values()) <= set(result.centers)
    assert isinstance(result.centers, tuple)
    assert set(result.certificate) == {"rows", "tree"}
    assert json.loads(json.dumps(result.certificate))["rows"][0]["prices"]
    assert pickle.loads(pickle.dumps(result)) == result
    with pytest.raises(VerificationError):
        capcenter.verify(instance, dataclasses.replace(result, radius=0.5))


def test_infeasible_is_an_answer_and_bad_input_an_error():
    result = capcenter.solve(LINE, 1)
    assert (result.status, result.radius, result.lower_bound) == ("infeasible", None, None)
    assert (result.centers, dict(result.assignment), result.guarantee) == ((), {}, None)
    with pytest.raises(InputError):
        capcenter.solve(LINE, 0)


def test_a_result_of_plain_lists_and_dicts():
    result = Result(
        status="optimal",
        method="mine",
        k=2,
        radius=1,
        lower_bound=1,
        guarantee=None,
        centers=[0, 2],
        assignment={0: 0, 1: 0, 2: 2},
        certificate={
            "rows": [{"prices": {0: 1, 1: 1, 2: 1}}],
            "tree": {"rows": [[0, 1]], "splits": []},
        },
    )
    capcenter.verify(LINE, result)
    assert result.certificate["tree"]["rows"][0][1] == 1
    assert result.certificate["tree"] == {"rows": [[0, 1]], "splits": []}
    assert dataclasses.asdict(result)["assignment"] == {0: 0, 1: 0, 2: 2}


def test_files(tmp_path):
    (tmp_path / "towns.csv").write_text("Town,x,y\na,0,0\nb,3,4\n")
    (tmp_path / "sites.csv").write_text("id,x,y\ns,0,0\n")
    keywords = {
        "capacity": 1,
        "soft": True,
        "sites": tmp_path / "sites.csv",
        "columns": {"id": "Town"},
    }
    instance = capcenter.read(path=tmp_path / "towns.csv", **keywords)
    result = capcenter.solve(instance, 2)
    capcenter.write_result(result=result, path=tmp_path / "r.json", **keywords)
    saved = json.loads((tmp_path / "r.json").read_text())
    assert (saved["format"], saved["radius"], saved["centers"]) == (1, 5, ["s", "s"])
    assert saved["options"] == {**keywords, "sites": str(keywords["sites"])}
    capcenter.verify(instance, capcenter.read_result(path=tmp_path / "r.json"))
    capcenter.write_result(capcenter.solve(LINE, 2), tmp_path / "line.json")
    assert capcenter.read_result(tmp_path / "line.json", instance=LINE).assignment[2] == 2


def test_round_lp_point():
    ring = nx.cycle_graph("abcdef")
    x = {(u, v): Fraction(1, 3) for u in ring for v in (u, *ring[u])}
    rounded = capcenter.round_lp_point(
        graph=ring, y=dict.fromkeys(ring, "1/3"), x=x, capacity=3, k=2
    )
    assert isinstance(rounded, RoundedPoint)
    assert set(rounded.assignment.values()) == set(rounded.centers)
    assert rounded.radius <= 383
    for step in rounded.steps:
        assert isinstance(step.statement + step.action, str)
        assert sum(step.y.values()) == 2
        assert step.radius >= 1
        assert all(move.statement and move.amount > 0 and move.route for move in step.moves)
        assert all(check.statement and check.condition for check in step.checks)
        for caterpillar in step.caterpillars:
            assert len(caterpillar.leaves) == len(caterpillar.spine) + 2
            assert caterpillar.delta >= 21
            assert set(caterpillar.gamma) <= set(caterpillar.spine)
    for part in ("moves", "checks", "caterpillars"):
        assert any(getattr(step, part) for step in rounded.steps)


def test_constructions():
    gaps = [constructions.uniform_hard_gap, constructions.uniform_soft_gap]
    examples = [make(k=24) for make in (*gaps, constructions.nonuniform_gap)]
    examples.append(constructions.unbounded_gap())
    assert [example.optimum for example in examples] == [5, 4, 7, None]
    assert [example.soft for example in examples[:2]] == [False, True]
    for example in examples:
        assert isinstance(example, constructions.GapExample)
        assert sum(example.y.values()) == example.k
        assert sum(example.x.values()) == len(example.graph) == len(example.instance.clients)
    reduction = constructions.reduce_exact_cover(sets=["abc", "cde", "def"], universe="abcdef")
    assert isinstance(reduction, constructions.Reduction)
    assert (len(reduction.sets), len(reduction.universe), reduction.k) == (3, 6, 5)
    assert reduction.to_cover(assignment=reduction.to_solution(cover=[0, 2])) == (0, 2)


OPTIONS = {
    "shape": "matrix",
    "limits": "copies",
    "uniform": False,
    "zero_capacities": True,
    "separate_sites": True,
    "one_way": False,
    "metric": False,
    "unreachable": True,
    "min_points": 1,
    "max_points": 4,
}


def test_check_solver():
    def exact(instance, k):
        return dict(capcenter.solve(instance, k).assignment) or None

    assert testing.check_solver(solver=exact, factor=1, examples=10, seed=3, **OPTIONS) is None
    with pytest.raises(AssertionError):
        testing.check_solver(lambda instance, k: None, math.inf)
    assert testing.optimum(instance=LINE, k=2) == 1
    assert testing.optimum(LINE, 1) is None


@settings(max_examples=5)
@given(testing.instances(one_way=True), testing.lp_points(), testing.caterpillars())
def test_strategies(instance, point, caterpillar):
    assert isinstance(instance, Instance)
    assert sum(point.y.values()) == point.k
    assert len(point.edges) == point.graph.number_of_edges()
    assert len(point.capacity) == sum(point.x.values())
    assert len(caterpillar.leaves) == len(caterpillar.spine) + 2
    assert caterpillar.delta > 0
    assert all(caterpillar.point.y[vertex] == 1 for vertex in caterpillar.spine)
