"""The fast paths give the same integers as the plain rules, and both as a second checker."""

import random
from math import inf, nextafter
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter import Instance
from capcenter.model.distances import points, space
from capcenter.proof import rules
from capcenter.proof.fast import rows as fast_rows
from capcenter.proof.fast import values as fast_values
from capcenter.proof.fast.leaves import leading_coefficients
from capcenter.proof.fast.values import PriceList, values, values_with_all_in_reach
from capcenter.proof.grammar import Row, parse
from capcenter.proof.setting import Inequality, Reach, Setting
from capcenter.testing import instances
from properties.kinds import KINDS
from tests.proof import model
from tests.proof.planning import planning_problems

# Around the powers of two at which a machine's numbers give out.
NUMBERS = st.integers(0, 3) | st.builds(
    lambda power, offset: 2**power + offset,
    st.sampled_from([15, 16, 30, 31, 32, 46, 47, 53, 60, 61, 62, 63, 64, 100]),
    st.integers(-2, 1),
)


def assert_same_rows(instance, bound, rows, client_splits=()):
    reach = Reach(nextafter(inf if bound is None else bound, -inf))
    places = model.reach_below(instance, bound)
    for client, sites, outside in client_splits:
        listed = frozenset(map(instance.sites.index, sites))
        reach = rules.client_split(reach, instance.clients.index(client), listed)[outside]
        places[client] = places[client] - sites if outside else places[client] & sites
    parsed = parse(instance, {"rows": rows, "tree": {"rows": [], "splits": []}}, "")
    found, _ = fast_rows.priced_rows(Setting.of(instance), reach, parsed.rows, 10**6)
    for row, inequality in zip(rows, found, strict=True):
        named = {instance.sites[u]: value for u, value in inequality.by_site().items()}
        assert (named, inequality.bound) == model.inequality(instance, places, row)


@given(st.one_of([instances(**kind) for kind in KINDS.values()]), st.data())
def test_values_of_sites(instance, data):
    prices = st.dictionaries(st.sampled_from(instance.clients), NUMBERS)
    rows = data.draw(st.lists(st.fixed_dictionaries({"prices": prices}), max_size=3))
    assert_same_rows(instance, data.draw(st.sampled_from([None, 0, 1, 2, 3, 5, 9, 99])), rows)


@pytest.mark.parametrize("lines", [2, 256])
@pytest.mark.parametrize("scale", [1, 2**43 + 1, 2**53 + 1, 2**63])
def test_values_of_sites_when_distances_come_in_blocks(scale, lines, monkeypatch):
    monkeypatch.setattr(fast_rows, "_LINES", lines)
    for module in (points, space):
        monkeypatch.setattr(module, "BLOCK_CELLS", 64)
    monkeypatch.setattr(fast_rows, "_SITES_AT_ONCE", 3)
    draw = random.Random(0)
    places = [(draw.randrange(60), draw.randrange(4)) for _ in range(70)]
    instance = Instance.from_points(places, [draw.randrange(5) for _ in places])
    groups = [draw.sample(range(70), size) for size in (50, 0, 1, 20)]
    groups.append([i for i, (x, _) in enumerate(places) if x < 9])
    rows = [{"prices": {i: scale * draw.randrange(9) for i in group}} for group in groups]
    assert_same_rows(instance, 5, rows)


@given(planning_problems(most=5), st.data())
def test_values_under_every_condition_and_rule_4(problem, data):
    instance, _ = problem
    clients, sites = st.sampled_from(instance.clients), st.sets(st.sampled_from(instance.sites))
    whole = {} if instance.split else {"whole": st.just(True)}
    for numbers in (st.integers(0, 9), NUMBERS):
        prices = st.fixed_dictionaries(dict.fromkeys(instance.clients, numbers))
        row = st.fixed_dictionaries(
            {"prices": prices | st.dictionaries(clients, numbers)}, optional=whole
        )
        rows = data.draw(st.lists(row, min_size=1, max_size=3))
        splits = data.draw(st.lists(st.tuples(clients, sites, st.booleans()), max_size=4))
        with mock.patch.object(fast_rows, "_LINES", data.draw(st.sampled_from([1, 2, 256]))):
            assert_same_rows(instance, data.draw(st.sampled_from([None, 2, 3])), rows, splits)


@pytest.mark.parametrize("seed", range(20))
def test_values_equal_the_plain_rules(seed, monkeypatch):
    monkeypatch.setattr(fast_values, "_TABLE_CELLS", 100)
    draw = np.random.default_rng(seed)
    demand = draw.integers(1, [2, 12][seed % 2], 15)
    setting = Setting.of(Instance.from_points(np.zeros((15, 1)), 1, demand=demand))
    priced = PriceList.of(setting, Row("", dict(enumerate(draw.integers(1, 50, 15).tolist()))))
    near, capacity = draw.random((15, 30)) < 0.6, draw.integers(0, demand.sum(), 30)
    for whole, rule in ((False, rules.value), (True, rules.whole_value)):
        expected = [rule(priced.take(near[:, u]).plain(), capacity[u]) for u in range(30)]
        assert values(priced, near, capacity, np.full(30, whole)).tolist() == expected
    expected = [rules.value(priced.plain(), room) for room in capacity]
    assert values_with_all_in_reach(priced, capacity).tolist() == expected


def test_prices_times_demand_may_pass_64_bits():
    setting = Setting.of(Instance.from_points([(0,)], inf, demand=2**40))
    for price in (2**23 - 1, 2**23):
        priced = PriceList.of(setting, Row("", {0: price}))
        assert priced.fits == (price < 2**23)
        found = values(priced, np.ones((1, 1), bool), setting.capacity, setting.knapsack)
        assert found.tolist() == [price * 2**40]


SIGNED = NUMBERS | NUMBERS.map(lambda number: -number)
COEFFICIENTS = st.dictionaries(st.integers(0, 3), SIGNED)


def inequality(coefficients):
    fits = max(map(abs, coefficients.values()), default=0) < 2**63
    found = np.array(list(coefficients.values()), np.int64 if fits else object)
    return Inequality(np.array(list(coefficients), int), found, 0)


def assert_same_top(terms, k=4, copies=(1, 1, 1, 1), existing=(0, 1, 2, 3)):
    instance = Instance.from_points([(0,)] * 4, 1, copies=copies, open=existing)
    setting, weighted = Setting.of(instance), [(inequality(row), weight) for row, weight in terms]
    sums = {site: sum(weight * row.get(site, 0) for row, weight in terms) for site in range(4)}
    top = model.top(instance, sums, k, instance.open)
    for coefficients in (rules.weighted_sum(weighted), leading_coefficients(setting, weighted, k)):
        assert rules.leaf_holds(setting, coefficients, top + 1, k)
        assert not rules.leaf_holds(setting, coefficients, top, k)


@given(
    st.lists(st.tuples(COEFFICIENTS, NUMBERS), min_size=1, max_size=4),
    st.integers(0, 5),
    st.lists(st.none() | st.integers(0, 3), min_size=4, max_size=4),
    st.sets(st.integers(0, 3)),
)
def test_leaves(terms, k, copies, existing):
    assert_same_top(terms, k, copies, [site for site in existing if copies[site] != 0])


def test_weighted_sums_at_the_edge_of_64_bits():
    edge = [0, 1, 2, 2**16 - 1, 2**31, 2**32, 2**47, 2**48, 2**62, 2**63 - 1, 2**63, 2**79, 2**80]
    for coefficient in edge:
        for weight in edge:
            assert_same_top([({0: coefficient}, weight)])
            assert_same_top([({1: -coefficient}, weight)] * 2)


def test_a_closed_site_does_not_crowd_out_an_open_one():
    assert_same_top([({0: 9, 1: 5, 2: 7, 3: -4}, 1)], 2, (0, 1, 1, 2), [3])
