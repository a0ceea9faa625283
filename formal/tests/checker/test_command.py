"""The executable's output and exit statuses, and the files that both checkers call malformed."""

import json
import subprocess
from functools import reduce
from operator import getitem

import pytest

from formal.tests.checker.altering import copy
from formal.tests.checker.running import BUILT

INSTANCE = {
    "instance": 1,
    "clients": ["a", "b", "ç"],
    "sites": ["s", "t", "u"],
    "capacity": [3, 3, 3],
    "copies": [1, 1, 1],
    "demand": [2, 2, 2],
    "open": ["s"],
    "unserved": 1,
    "distances": {"rule": "table", "rows": [[0.1, 2, 2], [2, 0.1, 2], [2, None, 0.1]]},
}
LEAF = {"rows": [[0, 1]], "splits": []}
RESULT = {
    "format": 2,
    "status": "optimal",
    "method": "auto",
    "k": 3,
    "options": {},
    "radius": 0.1,
    "lower_bound": 0.1,
    "guarantee": 9,
    "centers": ["s", "t", "u"],
    "assignment": {"a": "s", "b": "t", "ç": "u"},
    "unserved": {},
    "certificate": {
        "rows": [{"prices": {"a": 1}}],
        "tree": {"sites": ["s"], "t": 0, "at_most": LEAF, "more": LEAF},
    },
    "fewest": {
        "radius": 2,
        "at_least": 3,
        "certificate": {
            "rows": [{"prices": {"a": 1, "b": 1, "ç": 1}, "whole": True}],
            "tree": {
                "client": "a",
                "sites": ["t"],
                "inside": {"rows": [], "tree": LEAF},
                "outside": {"rows": [{"prices": {}}], "tree": LEAF},
            },
        },
    },
}
MISSING = object()
POINTS = {"rule": "euclidean", "clients": [[0, 0]] * 3, "sites": [[1, 1]] * 3}


def changed(document, path, value):
    document = copy(document)
    *steps, last = (int(key) if key.isdigit() else key for key in path.split("."))
    part = reduce(getitem, steps, document)
    if value is MISSING:
        del part[last]
    else:
        part[last] = value
    return document


@pytest.fixture
def command(tmp_path):
    def run(instance, result, arguments=("instance.json", "result.json")):
        (tmp_path / "instance.json").write_text(json.dumps(instance))
        (tmp_path / "result.json").write_text(json.dumps(result))
        done = subprocess.run(
            [BUILT / "capcheck", *arguments], cwd=tmp_path, capture_output=True, encoding="utf-8"
        )
        return done.returncode, done.stdout, done.stderr

    return run


def test_says_what_it_proved(command):
    proved = """\
Proved, for 3 clients, 3 sites, k = 3, 6 units of demand, \
1 existing center, at most 1 unit unserved:
  the assignment is a solution of radius 0.1
  no solution has a radius below 0.1
  the assignment is optimal
  the radius is at most 9 times the lower bound
  a radius of 2 or less takes at least 3 centers
"""
    assert command(INSTANCE, RESULT) == (0, proved, "")


def test_python_accepts_the_same_files(python):
    assert python.check(INSTANCE, RESULT) == (0, "")


def test_names_a_false_claim(command):
    said = 'capcheck: result.json: not proved: client "ç": site "t": there is no way between them\n'
    assert command(INSTANCE, changed(RESULT, "assignment.ç", "t")) == (1, "", said)


def test_names_a_malformed_place(command):
    result = changed(RESULT, "certificate.tree.more.rows.0.1", -1)
    place = "result.json: certificate.tree.more.rows[0][1]"
    assert command(INSTANCE, result) == (
        2,
        "",
        f"capcheck: {place}: expected a non-negative integer\n",
    )


def test_takes_no_option_from_the_result(command):
    result = changed(RESULT, "options", {"capacity": 3, "soft": True, "unserved": 5})
    assert command(changed(INSTANCE, "capacity.0", 1), result)[0] == 1


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "usage"),
        (["instance.json"] * 3, "usage"),
        (["absent.json", "result.json"], "absent.json"),
        (["instance.json", "."], "directory"),
        (["result.json", "instance.json"], 'the key "instance" is missing'),
    ],
)
def test_bad_arguments(command, arguments, said):
    status, printed, error = command(INSTANCE, RESULT, arguments)
    assert (status, printed) == (2, "")
    assert said in error


def test_long_lists_do_not_exhaust_the_stack(command):
    ids = [str(i) for i in range(100_000)]
    instance = {"instance": 1, "clients": ids, "sites": ["s"], "capacity": [1], "copies": [None]}
    instance["distances"] = {"rule": "table", "rows": [[0.1]] * len(ids)}
    prices = {"prices": {client: 1 + i % 7 for i, client in enumerate(ids)}, "whole": True}
    certificate = {"rows": [prices], "tree": {"rows": [[0, 1]] * len(ids), "splits": []}}
    result = RESULT | {"k": len(ids), "centers": ["s"] * len(ids), "fewest": None}
    result |= {"assignment": dict.fromkeys(ids, "s"), "certificate": certificate}
    assert command(instance, result)[0] == 0


@pytest.mark.parametrize(
    ("path", "value"),
    [
        *((key, MISSING) for key in RESULT if key != "options"),
        *(("format", value) for value in (0, 3, 2.0, "2")),
        *(("k", value) for value in (0, -1, 3.0, True, None)),
        *(("lower_bound", value) for value in (-1, "0.1", 2**53 + 1, 2**1024, float("nan"))),
        ("status", "best"),
        ("method", None),
        ("guarantee", 9.0),
        ("options", None),
        ("options.note", 1),
        ("options.capacity", "all"),
        ("options.soft", 1),
        ("options.sites", 1),
        ("options.open", [1]),
        ("options.unserved", None),
        ("options.columns", {"id": 1}),
        ("centers.0", "a"),
        ("assignment.s", "s"),
        ("assignment.a", {"s": 2}),
        ("unserved.a", 0),
        ("unserved.s", 1),
        ("certificate.note", 1),
        ("certificate.rows.0.prices.s", 1),
        ("certificate.rows.0.prices.a", 0.5),
        ("certificate.rows.0.whole", False),
        ("certificate.rows.0.count", None),
        ("certificate.tree.t", 0.5),
        ("certificate.tree.sites", ["s", "s"]),
        ("certificate.tree.more", MISSING),
        ("certificate.tree.more.rows.0", [1, 1]),
        ("certificate.tree.more.rows.0", [0, 1, 1]),
        ("certificate.tree.more.splits", [[1, 1]]),
        ("fewest.at_least", 0),
        ("fewest.radius", None),
        ("fewest.certificate", MISSING),
        ("fewest.note", 1),
        ("fewest.certificate.tree.client", "s"),
        ("fewest.certificate.tree.sites", ["t", "t"]),
        ("fewest.certificate.tree.inside.tree.rows.0", [1, 1]),
        ("fewest.certificate.tree.outside.tree.splits", [[0, 1]]),
    ],
    ids=lambda value: "missing" if value is MISSING else str(value)[:40],
)
def test_malformed_results(capcheck, python, path, value):
    result = changed(RESULT, path, value)
    assert (capcheck.check(INSTANCE, result)[0], python.check(INSTANCE, result)[0]) == (2, 2)


@pytest.mark.parametrize(
    ("path", "value", "status"),
    [
        ("note", 1, 0),
        ("unserved", {}, 2),
        ("fewest", None, 2),
        ("certificate.rows.0.whole", True, 2),
        ("certificate.tree", RESULT["fewest"]["certificate"]["tree"], 2),
    ],
)
def test_format_1_has_only_its_own_rules(capcheck, python, path, value, status):
    first = {key: RESULT[key] for key in RESULT if key not in ("unserved", "fewest")}
    for checker in capcheck, python:
        assert checker.check(INSTANCE, changed(RESULT, path, value))[0] == 0
        assert checker.check(INSTANCE, changed(first | {"format": 1}, path, value))[0] == status


@pytest.mark.parametrize(("depth", "status"), [(200, 0), (201, 2)])
@pytest.mark.parametrize("by_client", [False, True])
def test_nesting(capcheck, python, depth, status, by_client):
    tree = LEAF
    for _ in range(depth):
        sides = {"inside": {"rows": [], "tree": tree}, "outside": {"rows": [], "tree": LEAF}}
        tree = {"client": "a", **sides} if by_client else {"t": 0, "at_most": tree, "more": LEAF}
        tree["sites"] = ["s"]
    result = changed(RESULT, "certificate.tree", tree)
    assert capcheck.check(INSTANCE, result)[0] == python.check(INSTANCE, result)[0] == status


@pytest.mark.parametrize(("depth", "status"), [(512, 0), (513, 2)])
@pytest.mark.parametrize("core", ["[]", "[1]", "{}"])
def test_levels_of_json(capcheck, python, depth, status, core):
    note = "[" * (depth - 2) + core + "]" * (depth - 2)
    result = f'{json.dumps(RESULT)[:-1]}, "note": {note}}}'.encode()
    assert capcheck.check(INSTANCE, result)[0] == python.check(INSTANCE, result)[0] == status


@pytest.mark.parametrize(
    ("path", "value"),
    [
        *((key, MISSING) for key in ("instance", "clients", "sites", "copies", "distances")),
        ("instance", 2),
        ("demands", [1, 1, 1]),
        ("clients.1", "a"),
        ("sites.1", 7),
        ("capacity", [3, 3]),
        ("capacity.0", -1),
        ("copies.0", 0),
        ("demand.0", 0),
        ("open", ["a"]),
        ("split", 1),
        ("unserved", 6),
        ("distances.rule", "taxi"),
        ("distances.rows.0", [1, 1]),
        ("distances.rows.0.0", -1),
        ("distances.rows.0.0", "1"),
        ("distances", POINTS | {"sites": [[1, 1, 1]] * 3}),
        ("distances", POINTS | {"sites": [[1, 1]] * 2}),
        ("distances", POINTS | {"sites": [[1, 1e200]] * 3}),
        ("distances", POINTS | {"clients": [[]] * 3, "sites": [[]] * 3}),
        ("distances", POINTS | {"rule": "EUC_3D"}),
        ("distances", POINTS | {"rule": "haversine", "sites": [[91, 0]] * 3}),
        ("distances", POINTS | {"rule": "haversine", "sites": [[0, -181]] * 3}),
        ("distances", POINTS | {"rule": "GEO", "clients": [[0, 361]] * 3}),
    ],
    ids=lambda value: "missing" if value is MISSING else str(value)[-40:],
)
def test_malformed_instances(capcheck, python, path, value):
    instance = changed(INSTANCE, path, value)
    assert (capcheck.check(instance, RESULT)[0], python.check(instance, RESULT)[0]) == (2, 2)
