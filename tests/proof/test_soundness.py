"""Z3 proves the checker's rules sound, by running the checker's own functions on unknowns.

Each proof holds for all values, on the small number of clients, sites and rows that it names.
Each is run again with one precondition left out, and must then find a counterexample.
"""

from itertools import product
from math import inf, nextafter

import numpy as np
import pytest
import z3

from capcenter import Instance
from capcenter.proof import checker, rules, shapes
from capcenter.proof.rules import Inequality, add_up, refutes
from tests.proof.symbolic import Number, NumPy, counterexample, kind_of, term


@pytest.fixture(autouse=True)
def _symbolic(monkeypatch):
    monkeypatch.setattr(rules, "np", NumPy())
    monkeypatch.setattr(shapes, "type", kind_of, raising=False)


@pytest.fixture
def without(request, monkeypatch):
    """The precondition to leave out. Those that the checker enforces are switched off in it."""
    if request.param in ("the test of signs", "the test of integers"):
        monkeypatch.setattr(checker, "wholes", lambda values, where: list(values))
    if request.param == "the proof of the count":
        monkeypatch.setattr(checker, "claim", lambda holds, otherwise: None)
    if request.param == "the switch to Python's integers":
        for module in (rules, checker):
            monkeypatch.setattr(module, "exact", lambda n, _: NumPy().asarray(n, np.int64))
    return request.param


def needs(*preconditions):
    return pytest.mark.parametrize("without", [None, *preconditions], indirect=True)


def assert_proved_unless(without, run, facts):
    found = counterexample(run, [fact for name, fact in facts.items() if name != without])
    assert (found is None) == (without is None), found


def unknowns(name, count, sort=z3.Int):
    return [sort(f"{name}{i}") for i in range(count)]


def row_of(coefficients, bound, sites=None):
    sites = np.arange(len(coefficients)) if sites is None else np.array(sites)
    return Inequality(sites, np.array([*map(Number, coefficients)], object), Number(bound))


def left_side(row, y):
    return sum(term(c) * y[site] for site, c in zip(row.sites, row.coefficients, strict=True))


def meets(y, row):
    return left_side(row, y) >= term(row.bound)


def assert_rule_1(without, reaches, radius):
    """Three clients, and a site for each reach and each capacity.

    Each site's clients pay at most value × y. Every client pays once, so the sum is the row.
    """
    kinds = list(product(reaches, [0, 1, 2, 3]))
    distances = [[1 if reach[client] else 2 for reach, _ in kinds] for client in range(3)]
    instance = Instance.from_matrix(distances, [room for _, room in kinds])
    prices, served, y = unknowns("price", 3), unknowns("served", 3, z3.Bool), z3.Int("y")
    paid = sum(z3.If(is_served, price, 0) for is_served, price in zip(served, prices, strict=True))
    load = sum(z3.If(is_served, 1, 0) for is_served in served)

    def lawful(reach, room):
        laws = {
            "reach": z3.And([z3.Not(served[client]) for client in range(3) if not reach[client]]),
            "capacity": load <= room * y,
        }
        return z3.And([law for name, law in laws.items() if name != without])

    laws = [lawful(*kind) for kind in kinds]

    def run():
        given = [{"prices": dict(enumerate(map(Number, prices)))}]
        (row,) = checker._rows(instance, given, radius, [None] * len(kinds))
        value = dict(zip(row.sites, row.coefficients, strict=False))
        pays = [z3.Implies(law, paid <= term(value.get(i, 0)) * y) for i, law in enumerate(laws)]
        return [term(row.bound) == sum(prices), z3.And(pays)]

    assert_proved_unless(without, run, {"y ≥ 0": y >= 0})


@needs("reach", "capacity", "the switch to Python's integers")
def test_rule_1_prices(without):
    assert_rule_1(without, list(product([False, True], repeat=3)), radius=1)


@needs("capacity", "the test of signs", "the switch to Python's integers")
def test_rule_1_when_everyone_is_in_reach(without):
    assert_rule_1(without, [(True, True, True)], radius=nextafter(inf, 0))


@needs("the proof of the count", "the test of integers", "copies", "whole y")
def test_rule_2_count(without, monkeypatch):
    """Whoever meets a row of prices over two sites, out of three, meets its count."""
    y = unknowns("y", 3, z3.Real if without == "whole y" else z3.Int)
    values, total, limit = unknowns("value", 2), z3.Int("total"), z3.Int("limit")
    count = (z3.Real if without == "the test of integers" else z3.Int)("count")
    priced = row_of(values, total, sites=[2, 0])
    monkeypatch.setattr(checker, "_priced", lambda *_: [priced])

    def run():
        given = [{"prices": {}, "count": Number(count)}]
        instance = Instance.from_points([(0,)] * 3, 1)
        (row,) = checker._rows(instance, given, 0, [None, 1, Number(limit)])
        return [z3.Implies(meets(y, priced), meets(y, row))]

    facts = {
        "signs": z3.And([number >= 0 for number in [*y, limit]] + [v > 0 for v in values]),
        "copies": y[2] <= limit,
    }
    assert_proved_unless(without, run, facts)


@needs("the test of integers", "whole y")
def test_rule_3_split(without):
    """Under two nested splits on three sites, every y meets all the sides above some leaf."""
    y = unknowns("y", 3, z3.Real if without == "whole y" else z3.Int)
    outer, inner = unknowns("t", 2, z3.Real if without == "the test of integers" else z3.Int)
    under = {"sites": [1, 2], "t": Number(inner), "at_most": {}, "more": {}}
    tree = {"sites": [0, 1], "t": Number(outer), "at_most": under, "more": under}

    def run():
        leaves = checker._leaves(Instance.from_points([(0,)] * 3, 1), tree, "tree", [])
        return [z3.Or([z3.And([meets(y, side) for side in sides]) for _, _, sides in leaves])]

    assert_proved_unless(without, run, {})


@needs("the test of signs", "the switch to Python's integers")
def test_a_leaf_adds_up_rows(without):
    """Whoever meets two rows, which share one of three sites, meets their weighted sum."""
    y, weights, slack = unknowns("y", 3), unknowns("weight", 2), unknowns("slack", 2)
    rows = [row_of(unknowns("a", 2), 0, sites=[0, 1]), row_of(unknowns("b", 1), 0, sites=[1])]
    rows = [
        row._replace(bound=Number(left_side(row, y) - spare))
        for row, spare in zip(rows, slack, strict=True)
    ]

    def run():
        pairs = [[i, Number(weight)] for i, weight in enumerate(weights)]
        return [meets(y, add_up(*checker._weighted(pairs, rows, "leaf"), 3))]

    assert_proved_unless(without, run, {"both rows are met": z3.And([s >= 0 for s in slack])})


@needs("at most k", "copies", "y ≥ 0")
def test_top_bounds_every_choice_of_centers(without):
    """If `refutes` says so, no real y meets a row. Of three sites, one has no limit on copies."""
    y, limits = unknowns("y", 3, z3.Real), unknowns("limit", 2, z3.Real)
    row, k = row_of(unknowns("c", 3, z3.Real), z3.Real("bound")), z3.Real("k")

    def run():
        refuted = refutes(row, Number(k), [*map(Number, limits), None])
        return [z3.Not(meets(y, row))] if refuted else []

    facts = {
        "y ≥ 0": z3.And([centers >= 0 for centers in y]),
        "at most k": sum(y) <= k,
        "copies": z3.And(y[0] <= limits[0], y[1] <= limits[1]),
        "signs": z3.And([number >= 0 for number in [k, *limits]]),
    }
    assert_proved_unless(without, run, facts)
