"""Each rounding still takes the recorded number of hops on its worst known case."""

import pytest

from tests.rounding.worst.cases import BOUNDS, Case


@pytest.mark.parametrize("name", BOUNDS)
def test_the_worst_case_on_record(name):
    case = Case.read(name)
    assert Case.measured(name, case.graph, case.y).hops == case.hops <= BOUNDS[name]


@pytest.mark.parametrize("name", [name for name in BOUNDS if name != "caterpillar"])
def test_the_factor_is_tight(name):
    assert Case.read(name).hops == BOUNDS[name]
