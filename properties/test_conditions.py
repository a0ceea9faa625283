"""`solve` and `fewest_centers` under every mix of the planner's conditions, against brute force."""

from collections import Counter
from dataclasses import asdict, replace
from itertools import count
from math import inf, nextafter
from random import Random
from types import SimpleNamespace
from unittest import mock

from hypothesis import event, example, given
from hypothesis import strategies as st

from capcenter import (
    InputError,
    Instance,
    Result,
    VerificationError,
    fewest_centers,
    solve,
    verify,
)
from capcenter.model import deadline
from capcenter.model.instance import most_useful_centers
from properties.kinds import RANDOMS, share
from properties.planning import can_serve, least_radius, planning_problems, random_problem
from properties.test_checker_under_fire import alter, distances, editable, places

SEEDS = st.integers(0, 9)
RADII = st.sampled_from([0, 1, 2, 2.5, 4, 15, 25])
# Brute force tries no more centers than this.
MOST_CENTERS = 8


def shipments(instance, result):
    for client, place in result.assignment.items():
        shares = place if isinstance(place, dict) else {place: instance.demand[client]}
        yield from ((client, site, units) for site, units in shares.items())


def assert_valid(instance, result):
    opened, loads, served = Counter(result.centers), Counter(), Counter(result.unserved)
    for client, site, units in shipments(instance, result):
        assert units > 0
        loads[site] += units
        served[client] += units
    assert served == dict(instance.demand)
    assert sum(result.unserved.values()) <= instance.unserved
    assert instance.split or not result.unserved.keys() & result.assignment.keys()
    assert len(result.centers) <= result.k
    assert opened.keys() >= {*instance.open, *loads}
    for site, copies in opened.items():
        assert instance.copies[site] is None or copies <= instance.copies[site]
        assert loads[site] <= copies * instance.capacity[site]
    trips = (instance.distance(client, site) for client, site, _ in shipments(instance, result))
    assert result.radius == max(trips) < inf


def assert_true_claims(instance, result):
    if result.radius is not None:
        assert_valid(instance, result)
    assert (result.status == "infeasible") == (result.lower_bound is None)
    assert (result.status in ("optimal", "feasible")) == (result.radius is not None)
    assert result.status != "optimal" or result.lower_bound == result.radius
    below = nextafter(inf if result.lower_bound is None else result.lower_bound, -inf)
    assert not can_serve(instance, min(result.k, MOST_CENTERS), below)
    if result.fewest is not None:
        radius, at_least = result.fewest["radius"], result.fewest["at_least"]
        assert not can_serve(instance, min(at_least - 1, MOST_CENTERS), radius)
        assert result.radius is None or result.radius <= radius


@share(5)
@given(planning_problems(), SEEDS)
@example(random_problem(Random(3_923_655_526)), 5)  # Its program is infeasible by a hair.
def test_solve_proves_the_optimum(problem, seed):
    instance, k = problem
    result = solve(instance, k, seed=seed)
    event(result.status)
    verify(instance, result)
    assert_true_claims(instance, result)
    assert result.status in ("optimal", "infeasible")
    assert result.radius == least_radius(instance, k)


@share(3)
@given(planning_problems(), RADII, SEEDS)
def test_the_fewest_centers_are_proved(problem, radius, seed):
    instance, _ = problem
    result = fewest_centers(instance, radius, seed=seed)
    event(result.status)
    verify(instance, result)
    assert_true_claims(instance, result)
    assert result.fewest["radius"] == radius
    if result.radius is None:
        assert result.fewest["at_least"] == most_useful_centers(instance) + 1
        assert result.k == len(instance.open)
        assert instance.open or result.status == "infeasible"
    else:
        assert result.fewest["at_least"] == result.k == len(result.centers)
        assert result.status == "optimal"


@given(RANDOMS, st.booleans())
def test_chosen_clients_of_a_map_are_served_from_all_its_points(random, split):
    points = [(random.randrange(9), random.randrange(9)) for _ in range(6)]
    chosen = sorted(random.sample(range(6), 4))
    demand = {client: random.randint(1, 5) for client in chosen}
    instance = Instance.from_points(
        points, random.choice([5, 7, inf]), clients=chosen, demand=demand, split=split
    )
    result = solve(instance, 3)
    verify(instance, result)
    assert (list(instance.clients), len(instance.sites)) == (chosen, 6)
    assert result.status in ("optimal", "infeasible")
    assert result.radius == least_radius(instance, 3)


@share(2)
@given(planning_problems(), st.none() | RADII, st.integers(1, 80), st.booleans())
def test_a_run_that_is_cut_short_tells_the_truth(problem, radius, looks, abruptly):
    """The clock moves on each time that it is read, so the time runs out at every kind of place."""
    instance, k = problem
    tick = 100 if abruptly else 0.01
    with mock.patch.object(deadline, "time", SimpleNamespace(monotonic=count(0, tick).__next__)):
        if radius is None:
            result = solve(instance, k, time_limit=looks * tick)
        else:
            result = fewest_centers(instance, radius, time_limit=looks * tick)
    event(result.status)
    verify(instance, result)
    assert_true_claims(instance, result)


@share(1 / 2)
@given(planning_problems(most_clients=14, most_sites=8), SEEDS)
def test_a_seed_gives_one_result_and_progress_closes_in_on_it(problem, seed):
    instance, k = problem
    seen = []
    result = solve(instance, k, seed=seed, progress=lambda *figures: seen.append(figures))
    assert result == solve(instance, k, seed=seed)
    radii = [inf if radius is None else radius for radius, _ in seen]
    bounds = [bound for _, bound in seen]
    assert (radii, bounds) == (sorted(radii, reverse=True), sorted(bounds))
    assert result.radius is None or seen[-1] == (result.radius, result.lower_bound)


def accepts(instance, result):
    try:
        verify(instance, result)
    except (InputError, VerificationError):
        return False
    assert_true_claims(instance, result)
    return True


@st.composite
def valid_results(draw):
    instance, k = draw(planning_problems(most_clients=5, most_sites=4))
    radius = draw(st.none() | RADII)
    return instance, solve(instance, k) if radius is None else fewest_centers(instance, radius)


@given(valid_results(), RANDOMS)
def test_an_altered_result_is_refused_or_still_true(case, random):
    instance, result = case
    assert accepts(instance, result)
    for field in asdict(result):
        for _ in range(8 if field in ("certificate", "fewest", "assignment") else 2):
            fields = editable(asdict(result))
            part = {field: fields[field]}
            alter(*random.choice(list(places(part))), instance, random)
            event(f"accepted: {accepts(instance, Result(**{**fields, **part}))}")


@given(valid_results(), RANDOMS)
def test_no_certificate_proves_too_much(case, random):
    """Claims that agree with one another leave the certificate as the only defence."""
    instance, result = case
    bare = replace(result, radius=None, centers=(), assignment={}, unserved={}, fewest=None)
    bounds = [None, *(nextafter(d, inf) for d in distances(instance) if d < inf)]
    for bound in bounds:
        status, k = "infeasible" if bound is None else "unknown", result.k + random.randint(0, 1)
        accepts(instance, replace(bare, status=status, k=k, lower_bound=bound))
    if result.fewest is not None:
        nothing = replace(bare, status="unknown", lower_bound=0, certificate=None)
        for change in ({"at_least": result.fewest["at_least"] + 1}, {"radius": 99}):
            accepts(instance, replace(nothing, fewest={**result.fewest, **change}))


@given(valid_results(), RANDOMS)
def test_a_result_for_other_conditions_is_refused_or_still_true(case, random):
    instance, result = case
    clients, sites = instance.clients, instance.sites
    table = [[instance.distance(client, site) for site in sites] for client in clients]
    demand, total = dict(instance.demand), sum(instance.demand.values())
    given = {"demand": demand, "split": instance.split, "open": instance.open}
    given |= {"unserved": instance.unserved, "copies": dict(instance.copies)}
    for change in (
        {"split": not instance.split},
        {"open": instance.open[1:]},
        {"open": [site for site in sites if instance.copies[site] != 0][:1]},
        {"unserved": random.randrange(total)},
        {"copies": None, "soft": True},
        {"demand": {**demand, random.choice(clients): 1}, "unserved": 0},
    ):
        other = Instance.from_matrix(table, instance.capacity, site_ids=sites, **given | change)
        event(f"accepted: {accepts(other, result)}")
