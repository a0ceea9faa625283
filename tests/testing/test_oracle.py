import sys

import pytest

from capcenter import InputError, Instance
from capcenter.testing import optimum
from capcenter.testing._brute import brute_force

LINE = [(0, 0), (1, 0), (3, 0), (10, 0)]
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


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "mip", None)
    with pytest.raises(ModuleNotFoundError, match=r"pip install '\.\[testing\]'"):
        optimum(Instance.from_points(LINE, 2), 2)
