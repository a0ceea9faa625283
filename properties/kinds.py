"""Every kind of instance, as options for `capcenter.testing.instances`."""

from functools import cache
from math import inf
from random import Random

import pytest
from hypothesis import settings
from hypothesis import strategies as st

from capcenter.testing._recipe import Recipe
from capcenter.testing._strategies import problems

RANDOMS = st.integers(0, 2**32).map(Random)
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

CONDITIONS = ("demand", "split", "open", "unserved", "infinite_capacities")

every_kind = pytest.mark.parametrize("kind", KINDS.values(), ids=KINDS)


@cache
def any_problem(**options):
    """A recipe and a k, of any kind."""
    return st.one_of([problems(**kind, **options) for kind in KINDS.values()])


@st.composite
def any_mix(draw, **options):
    """A recipe and a k, of any kind, awkward or not, with any of the planner's conditions."""
    switches = {name: draw(st.booleans()) for name in (*CONDITIONS, "awkward")}
    return draw(problems(**draw(st.sampled_from(list(KINDS.values()))), **switches | options))


@st.composite
def coverings(draw):
    """Each client is near two sites, as in vertex cover, where the relaxation is at its weakest."""
    random, sites = draw(RANDOMS), range(draw(st.integers(6, 10)))
    far, rows = draw(st.sampled_from([[2, 3, 3, inf], [2], [inf]])), []
    for _ in range(random.randint(2, 4) * len(sites)):
        near = random.sample(sites, 2)
        rows.append([1 if site in near else random.choice(far) for site in sites])
    least = draw(st.sampled_from([5, 7, 40]))
    capacity = [random.randint(least, least + 4) for _ in sites]
    copies = [random.choice([1, 1, 2]) for _ in sites]
    recipe = Recipe("matrix", rows, capacity, copies, site_ids=[f"s{site}" for site in sites])
    return recipe, (len(sites) + draw(st.integers(1, 2))) // 2


def share(fraction):
    """Settings for this part of the profile's number of examples."""
    return settings(max_examples=max(1, round(fraction * settings().max_examples)))
