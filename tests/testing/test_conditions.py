import re
from math import inf

import numpy as np
import pytest
from hypothesis import Phase, find, settings

from capcenter import Instance
from capcenter.testing import check_solver, instances
from capcenter.testing._check import try_solver
from capcenter.testing._judge import Fault, judge
from properties.kinds import CONDITIONS
from tests.testing.careless import MISREADING
from tests.testing.planner import plan
from tests.testing.reports import pasted, report

pytestmark = pytest.mark.no_cover  # tracing makes shrinking three times slower


@pytest.mark.parametrize("split", [False, True])
def test_brute_force_passes_with_everything_on(split):
    options = dict.fromkeys([*CONDITIONS, "awkward", "unreachable"], True) | {"split": split}
    passed = check_solver(plan, examples=80, max_points=6, limits="copies", **options)
    assert 0 < passed.infeasible < passed.instances / 2


@pytest.mark.parametrize("mistake", MISREADING)
def test_a_misread_condition_is_caught_with_code_that_reproduces_it(mistake):
    solver, options, fault = MISREADING[mistake]
    message = report(solver, max_points=4, **dict.fromkeys(options, True))
    assert re.search(fault, message), message
    with pytest.raises(Fault):
        try_solver(solver, *pasted(message), factor=1)


@pytest.mark.parametrize(
    ("options", "feature"),
    [
        ({"demand": True}, lambda i: len(set(i.demand.values())) > 2 and not i.split),
        ({"demand": True, "awkward": True}, lambda i: sum(i.demand.values()) > 2**32),
        ({"split": True}, lambda i: i.split and max(i.demand.values()) > 1),
        ({"open": True}, lambda i: 1 < len(i.open) < len(i.sites)),
        ({"unserved": True}, lambda i: i.unserved > 1),
        ({"infinite_capacities": True}, lambda i: {1, inf} <= set(i.capacity.values())),
        ({"infinite_capacities": True}, lambda i: list(i.capacity.values()) == [inf] * 6),
    ],
)
def test_what_an_option_allows_does_occur(options, feature):
    quick = settings(max_examples=200, phases=[Phase.generate])
    assert feature(find(instances(**options), feature, settings=quick))


def towns(**options):
    """A town of 3 next to the site s, and one of 2 next to t."""
    options = {"capacity": 4, "demand": [3, 2], **options}
    return Instance.from_matrix([[1, 5], [7, 2]], ids=["a", "b"], site_ids=["s", "t"], **options)


@pytest.mark.parametrize(
    ("options", "k", "answer", "radius"),
    [
        ({"unserved": 2}, 1, {"a": "s"}, 1),
        ({"unserved": 2}, 1, {"a": "s", "b": None}, 1),
        ({"split": True}, 2, {"a": "s", "b": {"t": 2}}, 2),
        ({"split": True}, 2, {"a": {"s": np.int64(3), "t": 0}, "b": {"t": 2.0}}, 2),
        ({"split": True, "unserved": 1}, 1, {"a": {"s": 3}, "b": {"s": 1}}, 7),
        ({"capacity": 2, "soft": True}, 3, {"a": "s", "b": "t"}, 2),
        ({"capacity": [inf, 0], "open": ["t"]}, 2, {"a": "s", "b": "s"}, 7),
    ],
)
def test_valid_answers(options, k, answer, radius):
    assert judge(towns(**options), k, answer, inf, "").radius == radius


@pytest.mark.parametrize(
    ("options", "k", "answer", "fault"),
    [
        ({}, 2, {"a": "s"}, "'b' is not assigned"),
        ({}, 2, {"a": "s", "b": None}, "not an id"),
        ({"unserved": 2}, 2, {"b": "t"}, "3 unit.* left out, but only 2"),
        ({"unserved": 2}, 2, {}, "5 unit.* left out, but only 2"),
        ({"unserved": 2}, 2, {"a": "s", "c": None}, "not an id"),
        ({"split": True}, 2, {"a": {"s": 2}, "b": "t"}, "but a demand of 3"),
        ({"split": True, "unserved": 2}, 2, {"a": {"s": 4}}, "but a demand of 3"),
        ({"split": True}, 2, {"a": {"s": 2.5, "t": 0.5}, "b": "t"}, "whole number of units"),
        ({"split": True}, 2, {"a": {"s": 4, "t": -1}, "b": "t"}, "whole number of units"),
        ({"split": True}, 2, {"a": {"s": inf}, "b": "t"}, "whole number of units"),
        ({"split": True, "soft": True}, 2, {"a": {"s": 10**30}, "b": "t"}, "more than k"),
        ({"capacity": 5, "open": ["t"]}, 1, {"a": "s", "b": "s"}, "more than k"),
    ],
)
def test_invalid_answers(options, k, answer, fault):
    with pytest.raises(Fault, match=fault):
        judge(towns(**options), k, answer, inf, "")
