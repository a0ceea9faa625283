"""Demand, outliers, existing centers and the fewest centers, with known verdicts."""

from dataclasses import replace
from math import inf, nextafter

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from capcenter import InputError, Instance, Result, VerificationError, verify
from capcenter.proof import checker, rules
from tests.proof import model
from tests.proof.planning import least_radius, planning_problems
from tests.proof.test_certificates import LEAF_FAILS, added, altered, refusal, verdict
from tests.proof.test_verify import complaint


def towns(capacity=3, demand=2, **options):
    """Three towns, and two sites that are at 1 from each."""
    return Instance.from_matrix(
        [[1, 1]] * 3, capacity, ids="abc", site_ids="xy", demand=demand, **options
    )


ONES = {"prices": dict.fromkeys("abc", 1)}
WHOLE = {**ONES, "whole": True}


def test_a_price_is_for_each_unit():
    assert verdict(towns(), 1, None, added(ONES)) == "holds"
    assert verdict(towns(), 2, None, added(ONES)) == LEAF_FAILS
    assert verdict(towns(demand=[2, 2, 3]), 2, None, added(ONES)) == "holds"


def test_a_whole_row_packs_whole_clients():
    assert verdict(towns(), 2, None, added(WHOLE)) == "holds"
    assert verdict(towns(4), 2, None, added(WHOLE)) == LEAF_FAILS
    message = "certificate.rows[0]: split demand is not whole"
    assert verdict(towns(split=True), 2, None, added(WHOLE)) == message


def test_copies_pool_their_capacity_so_they_have_no_knapsack():
    assert verdict(towns(copies=[2, 0]), 2, None, added(WHOLE)) == LEAF_FAILS


@pytest.mark.parametrize(("room", "expected"), [(10_000, "holds"), (10_001, LEAF_FAILS)])
def test_a_knapsack_holds_at_most_10000(room, expected):
    assert verdict(towns(room, 6_000), 2, None, added(WHOLE)) == expected
    assert verdict(towns(10_500, 6_000, unserved=room), 1, None, added(WHOLE)) == expected


def test_nowhere_takes_the_dearest_units():
    assert verdict(towns(unserved=2), 1, None, added(ONES)) == "holds"
    assert verdict(towns(unserved=3), 1, None, added(ONES)) == LEAF_FAILS


def test_an_existing_center_uses_up_k_but_a_count_ignores_it():
    assert verdict(towns([6, 0]), 1, None, added(ONES)) == LEAF_FAILS
    assert verdict(towns([6, 0], open="y"), 1, None, added(ONES)) == "holds"
    counted = added({**ONES, "count": 2})
    assert "count is 0 or not proved" in verdict(towns([6, 0], open="y"), 1, None, counted)
    message = "k is 1, but there are 2 existing center(s)"
    assert refusal(towns(open=["x", "y"]), 1, 0, None) == message


def leaf(row):
    return {"rows": [[row, 1]], "splits": []}


def one_town(capacity, **options):
    return Instance.from_matrix([[1, 1]], capacity, ids="a", site_ids="xy", demand=3, **options)


PRICED = {"rows": [{"prices": {"a": 1}}], "tree": leaf(1)}
EITHER_SITE = {
    "rows": [{"prices": {}}],
    "tree": {"client": "a", "sites": ["x"], "inside": PRICED, "outside": PRICED},
}


def test_a_client_goes_to_one_side_or_the_other():
    fails = "certificate.tree.{}.tree: this leaf does not prove the bound".format
    assert verdict(one_town(2), 2, None, EITHER_SITE) == "holds"
    assert verdict(one_town([3, 2]), 2, None, EITHER_SITE) == fails("inside")
    assert verdict(one_town([2, 3]), 2, None, EITHER_SITE) == fails("outside")
    assert verdict(one_town([2, 1], unserved=1), 2, None, EITHER_SITE) == "holds"
    assert verdict(one_town([1, 2], unserved=1), 2, None, EITHER_SITE) == fails("outside")
    message = "certificate.tree: split demand may go to both sides"
    assert verdict(one_town(2, split=True), 2, None, EITHER_SITE) == message


def test_a_second_split_on_a_client_divides_what_the_first_left():
    priced = {"rows": [{"prices": {"a": 1}}], "tree": leaf(0)}

    def split(sites, inside):
        node = {"client": "a", "sites": sites, "inside": inside, "outside": priced}
        return {"rows": [], "tree": node}

    twice = split(["x", "y"], split(["x"], priced))
    assert verdict(one_town(2), 2, None, twice) == "holds"
    assert verdict(one_town([2, 3]), 2, None, twice).startswith("certificate.tree.inside.tree.out")


def test_a_split_has_whole_coefficients():
    assert {side.coefficients.dtype.kind for side in rules.split([0], 0)} == {"i"}


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("rows.0.whole", False, "certificate.rows[0].whole: expected true"),
        ("rows.0.whole", 1, "certificate.rows[0].whole: expected true"),
        ("tree.client", "x", "certificate.tree.client: not an id"),
        ("tree.sites", ["x", "x"], "certificate.tree.sites: a site is repeated"),
        ("tree.outside", ..., "certificate.tree: expected exactly the keys client, sites"),
        ("tree.inside.tree.rows.0.0", 2, "certificate.tree.inside.tree.rows: expected"),
        ("tree.inside.tree.splits", [[0, 1]], "certificate.tree.inside.tree.splits: expected"),
    ],
)
def test_a_wrong_shape_is_refused(path, value, message):
    assert refusal(one_town(2), 2, None, altered(EITHER_SITE, path, value)).startswith(message)


def nested(depth):
    certificate = {"rows": PRICED["rows"], "tree": {"rows": [[depth, 1]], "splits": []}}
    for above in reversed(range(depth)):
        other = {"rows": PRICED["rows"], "tree": leaf(above + 1)}
        tree = {"client": "a", "sites": ["x"], "inside": certificate, "outside": other}
        certificate = {"rows": [{"prices": {}}], "tree": tree}
    return certificate


def test_client_nodes_count_towards_the_nesting():
    assert verdict(one_town(2), 2, None, nested(200)) == "holds"
    assert "more than 200 deep" in refusal(one_town(2), 2, None, nested(201))


def test_rows_cannot_fill_the_memory(monkeypatch):
    monkeypatch.setattr(checker, "SITE_VALUES", replace(checker.SITE_VALUES, most=1_000))
    instance = Instance.from_points([(0,)] * 200, 1)
    row = {"prices": {0: 1}}
    assert verdict(instance, 1, 1, added(*[row] * 7)) == LEAF_FAILS
    assert "rows[7]: past the limit" in refusal(instance, 1, 1, added(*[row] * 8))
    assert "rows[0]: past the limit" in refusal(instance, 1, 1, added({"prices": {0: 10**99}}))


@st.composite
def certificates(draw, instance, rows=0, splits=0, depth=0):
    prices = st.fixed_dictionaries(dict.fromkeys(instance.clients, st.sampled_from([1, 0, 2])))
    extra = st.sampled_from([{}, {}, {"whole": True}, {"whole": True}, {"count": 1}, {"count": 2}])
    own = [{"prices": draw(prices), **draw(extra)}]
    sites = st.lists(st.sampled_from(instance.sites), unique=True)

    def node(splits, depth):
        kind = draw(st.sampled_from(["leaf", "split", "client"] if depth < 2 else ["leaf"]))
        if kind == "leaf":
            named = [[side, draw(st.integers(0, 3))] for side in range(splits)]
            return {"rows": [[rows, 1], [0, draw(st.integers(0, 1))]], "splits": named}
        if kind == "split":
            sides = {side: node(splits + 1, depth + 1) for side in ("at_most", "more")}
            return {"sites": draw(sites), "t": draw(st.integers(0, 1)), **sides}
        below = certificates(instance, rows + 1, splits, depth + 1)
        sides = {"inside": draw(below), "outside": draw(below)}
        return {"client": draw(st.sampled_from(instance.clients)), "sites": draw(sites), **sides}

    return {"rows": own, "tree": node(splits, depth)}


@given(planning_problems(most=3), st.data())
def test_an_accepted_bound_is_true_and_the_second_checker_agrees(problem, data):
    instance, k = problem
    best = least_radius(instance, k)
    for _ in range(3):
        certificate = data.draw(certificates(instance))
        for bound in (1, 2, 3, None):
            accepted = verdict(instance, k, bound, certificate) == "holds"
            event(f"accepted: {accepted}")
            assert accepted == model.holds(instance, k, bound, certificate)
            assert not accepted or best is None or (bound or inf) <= best


PLAN = Result(
    status="feasible",
    method="auto",
    k=2,
    radius=1,
    lower_bound=0,
    guarantee=None,
    centers=("x", "y"),
    assignment={"a": "x", "b": "y"},
    certificate=None,
    unserved={"c": 2},
)
SHARES = {"a": {"x": 2}, "b": {"x": 1, "y": 1}, "c": {"y": 2}}
SHARED = replace(PLAN, assignment=SHARES, unserved={})
FEWEST = {"radius": 1, "at_least": 2, "certificate": added(ONES)}
NOTHING = {"status": "unknown", "radius": None, "centers": (), "assignment": {}}


@pytest.mark.parametrize(
    ("options", "result"),
    [
        ({"unserved": 2, "open": "y"}, PLAN),
        ({"unserved": 2, "split": True}, PLAN),
        ({"split": True}, SHARED),
        ({"split": True}, replace(SHARED, fewest=FEWEST)),
        ({"split": True}, replace(SHARED, fewest={**FEWEST, "at_least": 1, "certificate": None})),
        (
            {"split": True, "open": ["x", "y"]},
            replace(SHARED, fewest={**FEWEST, "certificate": None}),
        ),
        ({}, replace(SHARED, **NOTHING, fewest={**FEWEST, "radius": 0.5, "at_least": 9})),
        (
            {"split": True, "unserved": 1},
            replace(PLAN, assignment={**SHARES, "c": {"y": 1}}, unserved={"c": 1}),
        ),
        ({"capacity": inf}, replace(SHARED, assignment=dict.fromkeys("abc", "x"))),
    ],
)
def test_true_results_are_accepted(options, result):
    assert verify(towns(**options), result) is None


FALSE = [
    ({"unserved": 1}, PLAN, {}, "2 unit(s) of demand are left out, but only 1 may be"),
    ({"unserved": 2}, PLAN, {"unserved": {"c": 1}}, "client 'c' has 1 unit(s) served or left out"),
    ({"unserved": 4}, PLAN, {"unserved": {"b": 2, "c": 2}}, "client 'b' has 4 unit(s)"),
    ({"unserved": 2}, PLAN, {"assignment": {"a": "x", "b": "x"}}, "site 'x' serves 4 unit(s) of"),
    ({"unserved": 2}, PLAN, NOTHING, "unknown with a solution"),
    (
        {"unserved": 2, "capacity": 4, "open": "y"},
        PLAN,
        {"centers": ("x",), "assignment": {"a": "x", "b": "x"}},
        "the existing center 'y' is not open",
    ),
    ({"split": True}, SHARED, {"assignment": {**SHARES, "b": {"x": 2}}}, "site 'x' serves 4"),
    ({"split": True}, SHARED, {"assignment": {**SHARES, "b": {"x": 1}}}, "client 'b' has 1 unit"),
    ({"split": True}, SHARED, {"fewest": {**FEWEST, "at_least": 3}}, "fewest.certificate.tree"),
    ({"split": True}, SHARED, {"fewest": {**FEWEST, "certificate": None}}, "fewest: more than 1"),
    (
        {"split": True},
        SHARED,
        {"fewest": {**FEWEST, "radius": nextafter(1, 0)}},
        "fewest: the radius",
    ),
]


@pytest.mark.parametrize(("options", "result", "changes", "message"), FALSE)
def test_a_false_claim_is_named(options, result, changes, message):
    found = complaint(VerificationError, verify, towns(**options), replace(result, **changes))
    assert found.startswith(message)


def test_every_site_that_gets_a_unit_counts_for_the_radius():
    far = Instance.from_matrix(
        [[1, 9], [1, 7], [9, 1]], 3, ids="abc", site_ids="xy", demand=2, split=True
    )
    assert complaint(VerificationError, verify, far, SHARED) == "the radius is 7.0, not 1"


@pytest.mark.parametrize(
    ("split", "changes", "message"),
    [
        (False, {}, "assignment: not an id"),
        (True, {"assignment": {**SHARES, "a": {"x": 2, "y": 0}}}, "assignment: units must be"),
        (True, {"unserved": {"c": 0}}, "unserved: units must be at least 1"),
        (True, {"unserved": {"x": 1}}, "unserved: not an id"),
        (True, {"fewest": {**FEWEST, "radius": None}}, "fewest.radius: expected a number"),
        (True, {"fewest": {**FEWEST, "at_least": 2.0}}, "fewest.at_least: only"),
        (True, {"fewest": {**FEWEST, "at_least": 0}}, "fewest.at_least: expected at least 1"),
        (True, {"fewest": {**FEWEST, "note": ""}}, "fewest: expected exactly the keys"),
    ],
)
def test_a_malformed_field_is_named(split, changes, message):
    found = complaint(InputError, verify, towns(split=split), replace(SHARED, **changes))
    assert found.startswith(message)
