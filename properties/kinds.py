"""Every kind of instance, as options for `capcenter.testing.instances`."""

from functools import cache

import pytest
from hypothesis import settings
from hypothesis import strategies as st

from capcenter.testing._strategies import problems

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


@cache
def any_problem(**options):
    """A recipe and a k, of any kind."""
    return st.one_of([problems(**kind, **options) for kind in KINDS.values()])


def share(fraction):
    """Settings for this part of the profile's number of examples."""
    return settings(max_examples=max(1, round(fraction * settings().max_examples)))
