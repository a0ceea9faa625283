import sys
from math import inf

import pytest

from capcenter import InputError, Instance
from capcenter.testing import optimum
from capcenter.testing._brute import brute_force

LINE = [(0, 0), (1, 0), (3, 0), (10, 0)]
MANY = 10**12
exact_methods = pytest.mark.parametrize("method", [optimum, brute_force])


@exact_methods
@pytest.mark.parametrize(
    ("options", "k", "radius"),
    [
        ({"capacity": 4}, 1, 7),
        ({"capacity": 4}, 2, 2),
        ({"capacity": 2}, 2, 7),
        ({"capacity": 2}, 1, None),
        ({"capacity": 1}, 10**30, 0),
        ({"capacity": 0}, 4, None),
        ({"capacity": [2, 0, 0, 0]}, 2, None),
        ({"capacity": [2, 0, 0, 0], "soft": True}, 2, 10),
        ({"capacity": 2, "copies": [0, 2, 0, 0]}, 3, 9),
        ({"capacity": inf}, 1, 7),
        ({"capacity": inf, "open": [0]}, 1, 10),
        ({"capacity": [4, 4, 4, 0], "open": [3]}, 2, 7),
        ({"capacity": 4, "unserved": 1}, 1, 2),
        ({"capacity": 3, "demand": [2, 2, 1, 1]}, 2, 7),
        ({"capacity": 3, "demand": [2, 2, 2, 3]}, 3, None),
        ({"capacity": 3, "demand": [2, 2, 2, 3], "split": True}, 3, 2),
        ({"capacity": 3, "demand": [1, 1, 1, 6], "soft": True}, 3, 2),
        ({"capacity": 9, "demand": [1, 1, 1, 3], "unserved": 2}, 1, 7),
        # One unit in a trillion decides, far below CBC's tolerances.
        ({"capacity": 3 * MANY, "demand": [MANY, MANY, MANY, 1]}, 2, 2),
        ({"capacity": 3 * MANY, "demand": [MANY, MANY, MANY + 1, 1]}, 2, 7),
        ({"capacity": 3 * MANY, "demand": [MANY, MANY, MANY + 1, 1], "split": True}, 2, 7),
        ({"capacity": inf, "demand": [MANY, MANY, MANY, MANY + 1], "unserved": MANY}, 1, 7),
    ],
)
def test_known_optima(method, options, k, radius, capfd):
    assert method(Instance.from_points(LINE, **options), k) == radius
    assert capfd.readouterr() == ("", "")


@exact_methods
def test_a_client_that_reaches_no_site_makes_it_infeasible(method):
    assert method(Instance.from_matrix([[1], [None]], 2), 1) is None
    assert method(Instance.from_matrix([[None], [None]], 2), 1) is None


@pytest.mark.parametrize("k", [0, 1.5, True, "2"])
def test_a_bad_k_is_refused(k):
    with pytest.raises(InputError, match="k must be"):
        optimum(Instance.from_points(LINE, 2), k)


def test_more_existing_centers_than_k_are_refused():
    with pytest.raises(InputError, match="2 existing center"):
        optimum(Instance.from_points(LINE, 2, open=[0, 1]), 1)


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "mip", None)
    with pytest.raises(ModuleNotFoundError, match=r"pip install '\.\[testing\]'"):
        optimum(Instance.from_points(LINE, 2), 2)
