"""Each method on each kind of instance that it accepts, with its own assignment and the final one.

Capacities may be 0 and graphs disconnected throughout.
"""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from capcenter import solve, verify
from capcenter.model.threshold import ThresholdGraph
from capcenter.relaxation.point import relax
from capcenter.rounding.registry import ROUNDINGS
from capcenter.rounding.rounded import Witness
from capcenter.testing import optimum
from capcenter.testing._strategies import problems
from tests.rounding.checks import longest_trip

LIMITS = ("hard", "soft", "copies")
ACCEPTED = [
    *(("caterpillar", limits, False, 383) for limits in LIMITS),
    *(("tree", limits, False, 9) for limits in LIMITS),
    *(("tree", limits, True, 11) for limits in LIMITS),
    ("soft", "soft", False, 9),
    ("uniform", "hard", False, 6),
    ("uniform", "soft", False, 5),
]


def round_relaxation(method, instance, k, best):
    relaxed = relax(instance, k)
    assert (relaxed is None) == (best is None)
    if relaxed is None:
        return None
    assert relaxed.radius <= best
    return relaxed.graph, ROUNDINGS[method].round(relaxed.graph, relaxed.point)


def attempt_the_optimum(method, instance, k, best):
    ids = instance.clients
    distance = np.array([[instance.distance(u, v) for v in ids] for u in ids])
    near = np.isfinite(distance) if best is None else distance <= best
    graph = ThresholdGraph.from_edges(
        np.argwhere(near).tolist(), [*instance.capacity.values()], [*instance.copies.values()]
    )
    outcome = ROUNDINGS[method].attempt(graph, k)
    assert isinstance(outcome, Witness) == (best is None)
    return None if best is None else (graph, outcome)


@pytest.mark.parametrize(("method", "limits", "separate", "factor"), ACCEPTED)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data())
def test_a_method_keeps_its_factor(method, limits, separate, factor, data):
    kind = {"limits": limits, "separate_sites": separate, "uniform": method == "uniform"}
    unreachable = data.draw(st.booleans())
    recipe, k = data.draw(problems(**kind, unreachable=unreachable, max_points=12))
    instance = recipe.build()
    best = optimum(instance, k)
    result = solve(instance, k, method=method)
    verify(instance, result)

    run = attempt_the_optimum if method == "uniform" else round_relaxation
    own = run(method, instance, k, best)
    if best is None:
        assert result.status == "infeasible"
        return
    graph, rounded = own
    assert longest_trip(graph, rounded, k) <= factor
    ids = instance.clients + instance.sites if separate else instance.clients
    radius = max(instance.distance(ids[v], ids[site]) for v, site in rounded.served_by.items())
    assert best <= radius <= factor * Fraction(best)
    assert result.guarantee == factor
    assert result.lower_bound <= best <= result.radius <= factor * Fraction(result.lower_bound)
