from itertools import product
from math import inf

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

from capcenter import InputError
from capcenter.testing import instances
from properties.kinds import any_mix, every_kind


def table(instance):
    return np.array([[instance.distance(c, s) for s in instance.sites] for c in instance.clients])


def breaks_the_triangle_inequality(instance):
    d = table(instance)
    if instance.clients == instance.sites:
        detours = (d[:, via, None] + d[via] for via in range(len(d)))
    else:
        ways = product(range(d.shape[0]), range(d.shape[1]))
        detours = (d[:, site, None] + d[client, site] + d[client] for client, site in ways)
    return any((detour * (1 + 1e-12) < d).any() for detour in detours)


def is_one_way(instance):
    return instance.clients == instance.sites and (table(instance) != table(instance).T).any()


@every_kind
@settings(max_examples=10)
@given(st.data())
def test_an_instance_is_of_the_kind_asked_for(kind, data):
    instance = data.draw(instances(**kind, min_points=3, max_points=6))
    assert 3 <= len({*instance.clients, *instance.sites}) <= 6
    copies = {"hard": {1}, "soft": {None}, "copies": {0, 1, 2, 3}}[kind.get("limits", "hard")]
    assert set(instance.copies.values()) <= copies
    assert not kind.get("uniform") or len(set(instance.capacity.values())) == 1
    assert set(instance.sites).isdisjoint(instance.clients) == ("separate_sites" in kind)
    assert "unreachable" in kind or table(instance).max() < inf
    assert "metric" in kind or not breaks_the_triangle_inequality(instance)
    assert "one_way" in kind or not is_one_way(instance)


@pytest.mark.parametrize(
    ("options", "feature"),
    [
        ({}, lambda instance: len(instance.clients) == 8),
        ({}, lambda instance: {0, 3} <= set(instance.capacity.values())),
        ({"limits": "copies"}, lambda instance: {0, 2} <= set(instance.copies.values())),
        ({"one_way": True, "shape": "graph"}, is_one_way),
        ({"one_way": True, "shape": "matrix"}, is_one_way),
        ({"metric": False}, breaks_the_triangle_inequality),
        ({"unreachable": True, "shape": "graph"}, lambda instance: table(instance).max() == inf),
        ({"unreachable": True, "shape": "matrix"}, lambda instance: table(instance).max() == inf),
    ],
)
def test_what_an_option_allows_does_occur(options, feature):
    quick = settings(max_examples=100, phases=[Phase.generate])
    assert feature(find(instances(**options), feature, settings=quick))


@settings(max_examples=20)
@given(instances(zero_capacities=False))
def test_zero_capacities_can_be_left_out(instance):
    assert min(instance.capacity.values()) >= 1


@given(any_mix())
def test_the_printed_code_builds_the_same_instance(problem):
    recipe, names = problem[0], {}
    exec(repr(recipe), names)
    built, pasted = recipe.build(), names["instance"]
    for part in ("clients", "sites", "capacity", "copies", "demand", "split", "open", "unserved"):
        assert getattr(built, part) == getattr(pasted, part)
    assert (table(built) == table(pasted)).all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"limits": "firm"}, "limits must be"),
        ({"shape": "points", "one_way": True}, r"shape must be one of \['graph', 'matrix'\]"),
        ({"max_points": 0}, "max_points must be from 1"),
        ({"min_points": 9}, "max_points must be from 9"),
        ({"separate_sites": True, "max_points": 1}, "max_points must be from 2"),
        ({"max_points": 6.5}, "max_points must be a whole number"),
        ({"uniform": "no"}, "uniform must be True or False"),
        ({"soft": True}, "no option 'soft'.*limits"),
    ],
)
def test_bad_options_are_refused_at_once(options, message):
    with pytest.raises(InputError, match=message):
        instances(**options)
