"""The checker's NumPy arithmetic gives the same integers as the plain model."""

import random
from math import inf, nextafter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter import Instance
from capcenter.model.distances import points, space
from capcenter.proof.checker import _rows
from capcenter.proof.rules import Inequality, add_up, exact, refutes
from capcenter.testing import instances
from properties.kinds import KINDS
from tests.proof import model

# Around the powers of two at which a machine's numbers give out.
NUMBERS = st.integers(0, 3) | st.builds(
    lambda power, offset: 2**power + offset,
    st.sampled_from([15, 16, 30, 31, 32, 46, 47, 53, 60, 61, 62, 63, 64, 100]),
    st.integers(-2, 1),
)


def assert_same_rows(instance, bound, rows):
    radius = nextafter(inf if bound is None else bound, -inf)
    found = _rows(instance, rows, radius, list(instance.copies.values()))
    for row, (sites, values, total) in zip(rows, found, strict=True):
        pairs = sorted(zip(sites.tolist(), values.tolist(), strict=True))
        named = [(instance.sites[i], value) for i, value in pairs]
        expected, expected_total = model.row_of(instance, bound, row)
        assert (named, total) == (list(expected.items()), expected_total)


@given(st.one_of([instances(**kind) for kind in KINDS.values()]), st.data())
def test_values_of_sites(instance, data):
    prices = st.dictionaries(st.sampled_from(instance.clients), NUMBERS)
    rows = data.draw(st.lists(st.fixed_dictionaries({"prices": prices}), max_size=3))
    assert_same_rows(instance, data.draw(st.sampled_from([None, 0, 1, 2, 3, 5, 9, 99])), rows)


@pytest.mark.parametrize("scale", [1, 2**63])
def test_values_of_sites_when_distances_come_in_blocks(scale, monkeypatch):
    for module in (points, space):
        monkeypatch.setattr(module, "BLOCK_CELLS", 64)
    draw = random.Random(0)
    places = [(draw.randrange(60), draw.randrange(4)) for _ in range(70)]
    instance = Instance.from_points(places, [draw.randrange(5) for _ in places])
    groups = [draw.sample(range(70), size) for size in (50, 0, 1, 20)]
    groups.append([i for i, (x, _) in enumerate(places) if x < 9])
    rows = [{"prices": {i: scale * draw.randrange(9) for i in group}} for group in groups]
    assert_same_rows(instance, 5, rows)


SIGNED = NUMBERS | NUMBERS.map(lambda number: -number)
ROWS = st.tuples(st.dictionaries(st.integers(0, 2), SIGNED), SIGNED)


def inequality(coefficients, bound):
    values = list(coefficients.values())
    largest = max(map(abs, values), default=0)
    return Inequality(np.array(list(coefficients), int), exact(values, largest), bound)


def assert_same_sum(terms):
    total = add_up([inequality(*row) for row, _ in terms], [weight for _, weight in terms], 3)
    expected = [sum(weight * row.get(site, 0) for (row, _), weight in terms) for site in range(3)]
    assert (total.sites.tolist(), total.coefficients.tolist()) == ([0, 1, 2], expected)
    assert total.bound == sum(weight * bound for (_, bound), weight in terms)


@given(st.lists(st.tuples(ROWS, NUMBERS), min_size=1, max_size=4))
def test_weighted_sums(terms):
    assert_same_sum(terms)


def test_weighted_sums_at_the_edge_of_64_bits():
    edge = [0, 1, 2, 2**16 - 1, 2**31, 2**32, 2**47, 2**48, 2**62, 2**63 - 1, 2**63, 2**79, 2**80]
    for coefficient in edge:
        for weight in edge:
            assert_same_sum([(({0: coefficient}, 0), weight)])
            assert_same_sum([(({1: -coefficient}, 0), weight)] * 2)


@given(ROWS, st.integers(0, 5), st.lists(st.none() | st.integers(0, 3), min_size=3, max_size=3))
def test_top(row, centers, copies):
    top = model.top(Instance.from_points([(0,)] * 3, 1, copies=copies), row[0], centers)
    assert refutes(inequality(row[0], top + 1), centers, copies)
    assert not refutes(inequality(row[0], top), centers, copies)


def test_top_leaves_out_negative_coefficients():
    assert not refutes(inequality({0: -5, 1: 2}, 2), 2, [1, 1, 1])
    assert refutes(inequality({0: -5, 1: 2}, 3), 2, [1, 1, 1])


def test_machine_integers_are_used_wherever_they_fit():
    assert (exact([1], 2**63 - 1).dtype, exact([1], 2**63).dtype) == (np.int64, object)
