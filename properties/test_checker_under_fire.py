"""Whatever `verify` accepts is true, and all else gets one of its two errors."""

import copy
from dataclasses import asdict, replace
from math import inf, nan, nextafter

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from capcenter import (
    InputError,
    Instance,
    Result,
    VerificationError,
    solve,
    verify,
)
from capcenter.io.results import read_result, write_result
from capcenter.proof.checker import check_certificate
from capcenter.testing._brute import brute_force
from properties.answers import assert_true_claims
from properties.kinds import any_problem, share
from tests.proof import model
from tests.proof.prover import proved_result

JUNK = [None, True, False, -1, 0, 0.5, 1.0, 2**64, nan, inf, "", "0", "nobody", [], {}, [[]]]
WORDS = ["optimal", "feasible", "infeasible", "unknown", "auto", "tree", "uniform"]
RANDOMS = st.randoms(use_true_random=True)


@st.composite
def valid_results(draw):
    """From the solver, or from a brute-force prover whose certificates are full of splits."""
    recipe, k = draw(any_problem(max_points=5))
    instance = recipe.build()
    return instance, draw(st.sampled_from([proved_result, solve]))(instance, k)


def distances(instance):
    return sorted({instance.distance(c, s) for c in instance.clients for s in instance.sites})


def places(holder):
    """Every (container, key) at any depth."""
    for key in list(holder) if isinstance(holder, dict) else range(len(holder)):
        yield holder, key
        if isinstance(holder[key], dict | list):
            yield from places(holder[key])


def editable(value):
    if isinstance(value, dict):
        return {key: editable(part) for key, part in value.items()}
    return [*map(editable, value)] if isinstance(value, list | tuple) else value


def alter(holder, key, instance, random):
    old = holder[key]
    choices = [copy.deepcopy(random.choice(JUNK)), random.choice(instance.sites)]
    if isinstance(old, int | float):
        choices += [
            old + 1,
            old - 1,
            old * 2,
            nextafter(old, inf),
            random.choice(distances(instance)),
        ]
    elif isinstance(old, str):
        choices += WORDS
    elif isinstance(old, list) and old:
        choices += [old[1:], old[::-1], [*old, random.choice(old)]]
    elif isinstance(old, dict) and old:
        part = random.choice(list(old))
        fewer = {name: value for name, value in old.items() if name != part}
        choices += [fewer, {**fewer, random.choice(instance.clients): old[part]}, old[part]]
    holder[key] = random.choice(choices)


def accepts(instance, result):
    try:
        verify(instance, result)
    except (InputError, VerificationError):
        return False
    # With k = 0 nobody is served.
    assert_true_claims(instance, result, brute_force(instance, result.k) if result.k else None)
    return True


@given(valid_results(), RANDOMS)
def test_an_altered_result_is_refused_or_still_true(case, random):
    instance, result = case
    assert accepts(instance, result)
    for field in asdict(result):
        for _ in range(12 if field == "certificate" else 2):
            fields = editable(asdict(result))
            for _ in range(random.choice([1, 1, 2])):
                part = {field: fields[field]}
                alter(*random.choice(list(places(part))), instance, random)
                fields.update(part)
            accepts(instance, Result(**fields))


@given(valid_results(), RANDOMS)
def test_no_certificate_proves_too_much(case, random):
    """Claims that agree with one another leave the certificate as the only defence."""
    instance, result = case
    bare = replace(result, radius=None, guarantee=None, centers=(), assignment={})
    finite = [d for d in distances(instance) if d < inf]
    for _ in range(12):
        certificate = editable(result.certificate)
        numbers = [at for at in places(certificate or {}) if type(at[0][at[1]]) is int]
        for holder, key in random.sample(numbers, min(len(numbers), random.randrange(3))):
            holder[key] = max(0, holder[key] + random.choice([-1, 1, holder[key]]))
        bound = random.choice([None, *finite, *(nextafter(d, inf) for d in finite)])
        status, k = "infeasible" if bound is None else "unknown", result.k + random.randint(-1, 1)
        claim = replace(bare, status=status, k=k, lower_bound=bound, certificate=certificate)
        event(f"accepted: {accepts(instance, claim)}")


@given(valid_results(), RANDOMS)
def test_a_result_for_another_instance_is_refused_or_still_true(case, random):
    instance, result = case
    clients, sites = instance.clients, instance.sites
    for _ in range(5):
        table = [[instance.distance(client, site) for site in sites] for client in clients]
        random.choice(table)[random.randrange(len(sites))] = random.choice([0, 1, 4, inf])
        capacity, copies = dict(instance.capacity), dict(instance.copies)
        random.choice([capacity, copies])[random.choice(sites)] = random.randrange(5)
        other = Instance.from_matrix(table, capacity, ids=clients, site_ids=sites, copies=copies)
        event(f"accepted: {accepts(other, result)}")


@given(any_problem(max_points=5), RANDOMS)
def test_the_checker_agrees_with_a_second_one(problem, random):
    recipe, k = problem
    instance = recipe.build()
    certificate = proved_result(instance, k).certificate
    for bound in [None, *(d for d in distances(instance) if d < inf)]:
        centers, counted = k + random.randint(-1, 1), copy.deepcopy(certificate)
        if counted["rows"] and random.random() < 0.3:
            random.choice(counted["rows"])["count"] = random.randrange(3)
        try:
            check_certificate(instance, centers, bound, counted)
        except VerificationError:
            assert not model.holds(instance, centers, bound, counted)
        else:
            assert model.holds(instance, centers, bound, counted)


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("fire") / "result.json"


SCRAPS = ["-", ".5", "e999", "0", "9", "NaN", "null", "true", '"', ",", "[", "{", "}", "[" * 5000]


@share(1 / 2)
@given(case=valid_results(), random=RANDOMS)
def test_a_damaged_file_is_refused_or_still_true(file, case, random):
    instance, result = case
    write_result(result, file)
    assert accepts(instance, read_result(file, instance))
    text = file.read_text()
    for _ in range(10):
        at = random.choice([i for i, letter in enumerate(text) if not letter.isalpha()])
        file.write_text(text[:at] + random.choice(SCRAPS) + text[at + random.randrange(2) :])
        try:
            damaged = read_result(file, instance)
        except InputError:
            continue
        accepts(instance, damaged)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"k": 2', '"k": 2, "k": 3', "'k'"),
        ('"prices": {', '"prices": {"a": 0, "a": 0, ', "'a'"),
        ('"t": 0', '"t": 0, "t": 0', "'t'"),
        ('"t": 0', '"t": 0.5', "integers"),
        ('"t": 0', '"t": -1', "integers"),
        ('"t": 0', '"t": false', "integers"),
        ('"more"', '"less"', "at_most, more"),
        ('"sites": ["a"]', '"sites": ["z"]', "'z'"),
        ('"lower_bound": 1.0', '"lower_bound": NaN', "NaN"),
        ('"lower_bound": 1.0', '"lower_bound": 1e999', "finite|1e999"),
        ('"t": 0', '"t": ' + "[" * 100_000 + "]" * 100_000, "nest"),
    ],
    ids=lambda text: text[:20],
)
def test_a_malformed_file_gets_a_clear_refusal(file, old, new, cause):
    instance = Instance.from_points([(0, 0), (1, 0), (9, 0)], [2, 2, 1], ids="abc")
    write_result(proved_result(instance, 2), file)
    assert old in file.read_text()
    file.write_text(file.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=cause):
        verify(instance, read_result(file))
