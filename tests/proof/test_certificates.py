"""Certificates with known verdicts, and the exact words of each refusal."""

import copy
from collections.abc import Mapping
from math import inf, nan, nextafter
from types import MappingProxyType

import numpy as np
import pytest

from capcenter import InputError, Instance, VerificationError
from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.instance import space_of
from capcenter.proof.checker import check_certificate

LINE = Instance.from_points([(0, 0), (1, 0), (9, 0)], [2, 2, 1], ids="abc")
# Two triangles of clients, with a site on each side. The relaxation needs 3 centers, a solution 4.
SIDES = ["ab", "bc", "ca", "de", "ef", "fd"]
TRIANGLES = Instance.from_matrix(
    [[1 if client in side else 5 for side in SIDES] for client in "abcdef"],
    3,
    ids="abcdef",
    site_ids=SIDES,
)
SPLIT = {
    "rows": [{"prices": {"a": 1, "b": 1, "c": 1}}, {"prices": {"d": 1, "e": 1, "f": 1}}],
    "tree": {
        "sites": ["ab", "bc", "ca"],
        "t": 1,
        "at_most": {"rows": [[0, 1]], "splits": [[0, 2]]},
        "more": {"rows": [[1, 1]], "splits": [[0, 2]]},
    },
}
LEAF_FAILS = "certificate.tree: this leaf does not prove the bound"
INTEGERS = "only non-negative integers are allowed"


def added(*rows, weight=1):
    leaf = {"rows": [[i, weight] for i in range(len(rows))], "splits": []}
    return {"rows": list(rows), "tree": leaf}


def verdict(*arguments):
    try:
        check_certificate(*arguments)
    except VerificationError as error:
        return str(error)
    return "holds"


def refusal(*arguments):
    with pytest.raises(InputError) as error:
        check_certificate(*arguments)
    return str(error.value)


def altered(document, path, value):
    """A copy with the value at a dotted path replaced; `...` deletes it."""
    holder = document = copy.deepcopy(document)
    *way, last = (int(step) if step.isdigit() else step for step in path.split("."))
    for step in way:
        holder = holder[step]
    holder[last] = value
    if value is ...:
        del holder[last]
    return document


ONES = added({"prices": dict.fromkeys("abc", 1)})


def test_prices_prove_a_bound_and_nothing_above_it():
    assert verdict(LINE, 2, 1, ONES) == "holds"
    assert verdict(LINE, 2, nextafter(1, inf), ONES) == LEAF_FAILS
    assert verdict(LINE, 3, 1, ONES) == LEAF_FAILS


def test_a_bound_of_zero_puts_nobody_in_reach():
    assert verdict(LINE, 3, 0, ONES) == verdict(LINE, 3, -0.0, ONES) == "holds"
    assert verdict(LINE, 3, 5e-324, ONES) == LEAF_FAILS


def test_only_a_bound_of_zero_needs_no_certificate():
    assert verdict(LINE, 1, 0, None) == "holds"
    missing = "there is no certificate, and only a bound of 0 needs none"
    assert verdict(LINE, 1, 1, None) == verdict(LINE, 1, None, None) == missing


def test_infeasibility_counts_every_finite_distance():
    assert verdict(LINE, 1, None, ONES) == "holds"
    assert verdict(LINE, 2, None, ONES) == LEAF_FAILS
    islands = Instance.from_matrix([[0, 1e150, inf], [1e150, 0, inf], [inf, inf, 0]], 3, ids="abc")
    assert verdict(islands, 1, None, ONES) == "holds"
    assert verdict(islands, 2, None, ONES) == LEAF_FAILS


def test_infeasibility_among_points_measures_no_distance(monkeypatch):
    monkeypatch.setattr(type(space_of(LINE)), "blocks", None)
    assert verdict(LINE, 1, None, ONES) == "holds"


def test_the_largest_bound_is_still_a_bound():
    assert verdict(LINE, 1, nextafter(inf, 0), ONES) == "holds"


@pytest.mark.parametrize(("copies", "holds"), [(0, True), (1, True), (2, False), (None, False)])
@pytest.mark.parametrize("bound", [None, 100])
def test_copies_limit_the_centers_at_a_site(copies, holds, bound):
    instance = Instance.from_points([(0,), (1,), (2,)], [2, 0, 0], ids="abc", copies=copies)
    assert (verdict(instance, 10**30, bound, ONES) == "holds") == holds


def test_counts_round_up_where_prices_fall_short():
    counted = [{**row, "count": 2} for row in SPLIT["rows"]]
    assert verdict(TRIANGLES, 3, 5, added(*SPLIT["rows"])) == LEAF_FAILS
    assert verdict(TRIANGLES, 3, 5, added(*counted)) == "holds"
    assert verdict(TRIANGLES, 4, 5, added(*counted)) == LEAF_FAILS


@pytest.mark.parametrize(("count", "proved"), [(0, False), (1, True), (2, True), (3, False)])
def test_a_count_needs_its_own_proof_even_if_no_leaf_uses_it(count, proved):
    certificate = altered(SPLIT, "rows", [*SPLIT["rows"], {**SPLIT["rows"][0], "count": count}])
    expected = "holds" if proved else "certificate.rows[2]: its count is 0 or not proved"
    assert verdict(TRIANGLES, 3, 5, certificate) == expected


def test_a_split_needs_both_sides():
    assert verdict(TRIANGLES, 3, 5, SPLIT) == "holds"
    fails = "certificate.tree.{}: this leaf does not prove the bound".format
    assert verdict(TRIANGLES, 4, 5, SPLIT) == fails("more")
    assert verdict(TRIANGLES, 3, 5, altered(SPLIT, "tree.t", 0)) == fails("more")
    assert verdict(TRIANGLES, 3, 5, altered(SPLIT, "tree.t", 2)) == fails("at_most")


def test_a_side_of_a_split_counts_each_center_once():
    light = altered(SPLIT, "tree.at_most", {"rows": [[0, 1]], "splits": [[0, 1]]})
    message = "certificate.tree.at_most: this leaf does not prove the bound"
    assert verdict(TRIANGLES, 3, 5, light) == message


def test_each_weight_goes_with_its_row():
    certificate = added({"prices": {}}, {"prices": {"a": 9}}, *ONES["rows"])
    certificate["tree"]["rows"] = [[0, 1], [1, 0], [2, 1]]
    assert verdict(LINE, 2, 1, certificate) == "holds"


def test_an_empty_leaf_or_row_proves_nothing():
    assert verdict(LINE, 2, 1, added()) == "certificate.tree: this leaf is empty"
    for prices in ({}, {"a": 0}):
        for bound in (1, None):
            assert verdict(LINE, 0, bound, added({"prices": prices})) == LEAF_FAILS
    assert verdict(LINE, 2, 1, added({"prices": {}}, *ONES["rows"])) == "holds"


def test_a_split_on_no_sites_is_a_split():
    more = {"rows": [], "splits": [[0, 1]]}
    tree = {"sites": [], "t": 0, "at_most": ONES["tree"], "more": more}
    assert verdict(LINE, 2, 1, {**ONES, "tree": tree}) == "holds"


SCALES = [1, 2**16 + 1, 2**31, 2**53 + 1, 2**61, (2**63 - 1) // 3, 2**62, 2**63, 2**64, 10**400]


@pytest.mark.parametrize("price", SCALES)
def test_sums_neither_wrap_nor_round(price):
    """Two centers miss the bound by 1, however large the other numbers are."""
    for weight in SCALES:
        for last, expected in ((1, "holds"), (0, LEAF_FAILS)):
            certificate = added({"prices": {"a": price, "b": price, "c": last}}, weight=weight)
            assert verdict(LINE, 2, 1, certificate) == expected
            assert verdict(LINE, 1, None, certificate) == expected
            assert verdict(LINE, 1, 100, certificate) == expected


def test_a_huge_capacity_is_no_trouble():
    roomy = Instance.from_points([(0,), (1,), (9,)], 10**30, ids="abc")
    assert (verdict(roomy, 1, 8, ONES), verdict(roomy, 1, 8.5, ONES)) == ("holds", LEAF_FAILS)


def nested(depth):
    tree = ONES["tree"]
    for _ in range(depth):
        tree = {"sites": ["a"], "t": 0, "at_most": tree, "more": ONES["tree"]}
    return {**ONES, "tree": tree}


def test_splits_may_nest_200_deep():
    assert verdict(LINE, 2, 1, nested(200)) == "holds"
    loop = nested(1)
    loop["tree"]["at_most"] = loop["tree"]
    for certificate in (nested(201), nested(5000), loop):
        assert (
            refusal(LINE, 2, 1, certificate) == "certificate.tree: splits nest more than 200 deep"
        )


PAIRS = "expected [index, weight] pairs with index below"
SPLIT_KEYS = "certificate.tree: expected exactly the keys sites, t, at_most, more"
LEAF_KEYS = "certificate.tree.more: expected exactly the keys rows, splits"
MALFORMED = [
    ("rows", ..., "certificate: expected exactly the keys rows, tree"),
    ("tree", ..., "certificate: expected exactly the keys rows, tree"),
    ("note", 1, "certificate: expected exactly the keys rows, tree"),
    ("rows", {}, "certificate.rows: expected a list"),
    ("rows.1", [], "certificate.rows[1]: expected an object"),
    ("rows.1.prices", ..., "certificate.rows[1]: expected exactly the keys prices"),
    ("rows.1.Count", 2, "certificate.rows[1]: expected exactly the keys prices"),
    ("rows.1", {"count": 2}, "certificate.rows[1]: expected exactly the keys prices, count"),
    ("rows.1.prices", [1], "certificate.rows[1].prices: expected an object"),
    ("rows.1.prices.ab", 0, "certificate.rows[1].prices: not an id of this instance: 'ab'"),
    ("tree", None, "certificate.tree: expected an object"),
    *((f"tree.{key}", ..., SPLIT_KEYS) for key in SPLIT["tree"]),
    *(("tree", {key: 0}, SPLIT_KEYS) for key in SPLIT["tree"]),
    ("tree.rows", [], SPLIT_KEYS),
    ("tree.more", None, "certificate.tree.more: expected an object"),
    ("tree.more", {}, LEAF_KEYS),
    ("tree.more.rows", ..., LEAF_KEYS),
    ("tree.more.splits", ..., LEAF_KEYS),
    ("tree.sites", "ab", "certificate.tree.sites: expected a list"),
    ("tree.sites.1", "ab", "certificate.tree.sites: a site is repeated"),
    ("tree.sites.1", "a", "certificate.tree.sites: not an id of this instance: 'a'"),
    (
        "tree.sites.1",
        [],
        "certificate.tree.sites: not an id of this instance: unhashable type: 'list'",
    ),
    ("tree.more.rows", 0, "certificate.tree.more.rows: expected a list"),
    ("tree.more.rows.0", 0, "certificate.tree.more.rows: expected a list"),
    ("tree.more.rows.0", [], f"certificate.tree.more.rows: {PAIRS} 2"),
    ("tree.more.rows", [[1], [1]], f"certificate.tree.more.rows: {PAIRS} 2"),
    ("tree.more.rows.0", [1, 1, 1], f"certificate.tree.more.rows: {PAIRS} 2"),
    ("tree.more.rows", [[0, 0], [2, 0]], f"certificate.tree.more.rows: {PAIRS} 2"),
    ("tree.more.splits.0.0", 1, f"certificate.tree.more.splits: {PAIRS} 1"),
]


@pytest.mark.parametrize(("path", "value", "message"), MALFORMED)
def test_a_wrong_shape_is_refused_with_its_place(path, value, message):
    assert refusal(TRIANGLES, 3, 5, altered(SPLIT, path, value)).startswith(message)
    if "unhashable" not in message:  # whose words are Python's
        assert refusal(TRIANGLES, 3, 5, altered(SPLIT, path, value)) == message


@pytest.mark.parametrize("value", [-1, 0.5, 1.0, True, "1", None, nan, [1], np.int64(1)], ids=repr)
def test_only_non_negative_integers_count(value):
    places = {
        "rows.0.prices.a": "rows[0].prices",
        "rows.0.count": "rows[0].count",
        "tree.t": "tree.t",
        "tree.more.rows.0.0": "tree.more.rows",
        "tree.more.rows.0.1": "tree.more.rows",
        "tree.more.splits.0.0": "tree.more.splits",
        "tree.more.splits.0.1": "tree.more.splits",
    }
    for path, place in places.items():
        message = refusal(TRIANGLES, 3, 5, altered(SPLIT, path, value))
        assert message == f"certificate.{place}: {INTEGERS}"
    assert refusal(TRIANGLES, value, 5, SPLIT) == f"k: {INTEGERS}"


@pytest.mark.parametrize("bound", [nan, inf, -1, 10**400, 2**53 + 1], ids=lambda b: str(b)[:9])
def test_a_bound_must_be_a_finite_binary64(bound):
    message = "lower_bound: expected a finite, non-negative binary64 number"
    assert refusal(LINE, 1, bound, ONES) == message


@pytest.mark.parametrize("bound", ["1", True, [1]])
def test_a_bound_must_be_a_number(bound):
    assert refusal(LINE, 1, bound, ONES) == "lower_bound: expected a number or null"


def test_any_mapping_will_do_unless_it_repeats_a_key():
    class Twice(Mapping):
        __getitem__, __len__, __iter__ = {"a": 1}.__getitem__, [0].__len__, "aa".__iter__

    message = refusal(LINE, 3, 1, added({"prices": Twice()}))
    assert message == "certificate.rows[0].prices: a key is repeated"
    assert verdict(LINE, 2, 1, MappingProxyType(ONES)) == "holds"


def test_a_long_check_honours_a_deadline():
    with until(Deadline(0)), pytest.raises(OutOfTime):
        check_certificate(LINE, 1, None, ONES)
