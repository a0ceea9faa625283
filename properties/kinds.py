"""Every kind of instance, as options for `capcenter.testing.instances`."""

import pytest

KINDS = {
    "hard": {},
    "soft": {"limits": "soft"},
    "copies": {"limits": "copies"},
    "uniform": {"uniform": True},
    "uniform-soft": {"uniform": True, "limits": "soft"},
    "separate": {"separate_sites": True},
    "separate-copies": {"separate_sites": True, "limits": "copies"},
    "one-way": {"one_way": True},
    "non-metric": {"metric": False},
    "unreachable": {"unreachable": True},
    "anything": {"limits": "copies", "one_way": True, "metric": False, "unreachable": True},
    "anything-separate": {
        "limits": "soft",
        "separate_sites": True,
        "metric": False,
        "unreachable": True,
    },
}

every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)
