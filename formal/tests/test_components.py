"""Theorem 5: counting, padding and rounding by components are the same in Python and in Lean."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from math import ceil
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter.relaxation.point import centers_needed, pad
from capcenter.rounding import registry, soft, tree
from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.components import round_by_components
from capcenter.rounding.twins import usable_capacity
from formal.tests.driver import neighbours
from formal.tests.test_monarch_roundings import assert_same_rounded, wish
from tests.rounding.planting import drawn, planted

# In the driver's order.
ROUNDINGS = {"caterpillar": (theorem_2, "hard"), "tree": (tree, "hard"), "soft": (soft, "soft")}


def loose(pick, kind):
    """A planted point with more y here and there, so that the components' sums are not whole."""
    graph, point = planted(pick, kind)
    limit = [
        ceil(y) + pick(0, 1) if copies is None else copies
        for y, copies in zip(point.y, graph.copies, strict=True)
    ]
    y = [
        y + (most - y) * Fraction(max(0, pick(-6, 3)), 4)
        for y, most in zip(point.y, limit, strict=True)
    ]
    return graph, replace(point, y=tuple(y)), limit


def compare_components(lean, graph, point, limit, method):
    rounding, _ = ROUNDINGS[method]
    relaxation = SimpleNamespace(
        components=[SimpleNamespace(sites=np.array(part)) for part in graph.components()],
        problem=SimpleNamespace(copies=np.array(limit)),
    )
    y = pad(relaxation, list(point.y))
    whole = replace(point, y=tuple(y))
    rounded = round_by_components(graph, whole, rounding.round_connected)
    capacity = [usable_capacity(graph, v) for v in graph.vertices]
    instance = ([*ROUNDINGS].index(method), neighbours(graph), capacity, limit, point.y, point.x)
    needed, padded, answer = lean("theorem_5", len(y), *instance, wish(graph, rounded))
    assert needed == centers_needed(relaxation, list(point.y)), "Theorem 5"
    assert padded == y, "Theorem 5"
    assert_same_rounded(answer, graph, rounded)
    # What `solve` calls also passes through the twins, and closes centers that have no capacity.
    shipped = registry.ROUNDINGS[method].round(graph, whole)
    assert wish(graph, shipped) == answer[1]
    assert Counter(shipped.opened) == Counter(u for u in answer[0] if capacity[u])


@pytest.mark.parametrize("method", ROUNDINGS)
@given(data=st.data())
def test_theorem_5(lean, method, data):
    _, kind = ROUNDINGS[method]
    compare_components(lean, *data.draw(drawn(loose, kind)), method)
