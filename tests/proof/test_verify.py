"""Each claim of a result, true and false."""

import ast
from dataclasses import replace
from math import inf, nan, nextafter
from pathlib import Path

import pytest

import capcenter.proof
from capcenter import InputError, Instance, Result, VerificationError, verify
from capcenter.proof.verify import check_claims, check_solution
from tests.proof.test_certificates import INTEGERS, LEAF_FAILS, LINE, ONES

OPTIMAL = Result(
    status="optimal",
    method="auto",
    k=2,
    radius=1,
    lower_bound=1,
    guarantee=9,
    centers=("a", "c"),
    assignment={"a": "a", "b": "a", "c": "c"},
    certificate=ONES,
)
FEASIBLE = replace(OPTIMAL, status="feasible", lower_bound=0.5)
UNKNOWN = replace(OPTIMAL, status="unknown", radius=None, guarantee=None, centers=(), assignment={})
INFEASIBLE = replace(UNKNOWN, status="infeasible", k=1, lower_bound=None)


def complaint(error, check, *arguments):
    with pytest.raises(error) as caught:
        check(*arguments)
    return str(caught.value)


@pytest.mark.parametrize(
    "result",
    [
        OPTIMAL,
        FEASIBLE,
        UNKNOWN,
        INFEASIBLE,
        replace(OPTIMAL, status="feasible"),
        replace(OPTIMAL, method="somebody else's", guarantee=None),
        replace(
            FEASIBLE, k=3, centers=tuple("abc"), lower_bound=0, guarantee=None, certificate=None
        ),
    ],
)
def test_true_results_are_accepted(result):
    assert verify(LINE, result) is None


FALSE = [
    (OPTIMAL, {"centers": tuple("abc")}, "3 centers are open, which is more than k"),
    (OPTIMAL, {"assignment": {"a": "a"}}, "client 'b' is not assigned"),
    (OPTIMAL, {"assignment": {}}, "client 'a' is not assigned"),
    (OPTIMAL, {"centers": ("a",)}, "site 'c' serves clients, but is not a center"),
    (OPTIMAL, {"k": 3, "centers": tuple("aac")}, "site 'a' may not hold 2 center(s)"),
    (OPTIMAL, {"k": 4, "centers": tuple("abbc")}, "site 'b' may not hold 2 center(s)"),
    (
        OPTIMAL,
        {"assignment": dict.fromkeys("abc", "a")},
        "site 'a' serves 3 client(s), but has room for 2",
    ),
    (OPTIMAL, {"radius": 0}, "the radius is 1.0, not 0"),
    (OPTIMAL, {"radius": nextafter(1, inf)}, "the radius is 1.0, not 1.0000000000000002"),
    (OPTIMAL, {"radius": None}, "optimal with radius=None"),
    (FEASIBLE, {"radius": None}, "feasible with radius=None"),
    (OPTIMAL, {"status": "unknown"}, "unknown with radius=1"),
    (OPTIMAL, {"status": "infeasible"}, "infeasible with radius=1"),
    (OPTIMAL, {"lower_bound": None}, "optimal with lower_bound=None"),
    (UNKNOWN, {"lower_bound": None}, "unknown with lower_bound=None"),
    (INFEASIBLE, {"lower_bound": 1}, "infeasible with lower_bound=1"),
    (UNKNOWN, {"centers": ("a",)}, "unknown with a solution or a guarantee"),
    (UNKNOWN, {"assignment": {"a": "a"}}, "unknown with a solution or a guarantee"),
    (INFEASIBLE, {"guarantee": 9}, "infeasible with a solution or a guarantee"),
    (FEASIBLE, {"lower_bound": 2}, "the lower bound 2 is above the radius 1"),
    (OPTIMAL, {"lower_bound": 0.5}, "not proved optimal: the bound is 0.5"),
    (OPTIMAL, {"guarantee": 1}, "the method has no such guarantee"),
    (OPTIMAL, {"method": "other"}, "the method has no such guarantee"),
    # In binary64, 9 * (1 / 9) rounds up to 1.
    (FEASIBLE, {"lower_bound": 1 / 9}, "the radius is above guarantee × lower_bound"),
    (OPTIMAL, {"k": 3}, LEAF_FAILS),
    (UNKNOWN, {"lower_bound": 2}, LEAF_FAILS),
    (INFEASIBLE, {"k": 2}, LEAF_FAILS),
]


@pytest.mark.parametrize(("result", "changes", "message"), FALSE)
def test_a_false_claim_is_named(result, changes, message):
    assert complaint(VerificationError, verify, LINE, replace(result, **changes)) == message


MALFORMED = [
    (OPTIMAL, {"status": "best"}, "status: expected optimal, feasible, infeasible or unknown"),
    (OPTIMAL, {"method": None}, "method: expected text"),
    (OPTIMAL, {"k": "2"}, f"k: {INTEGERS}"),
    (UNKNOWN, {"k": -1}, f"k: {INTEGERS}"),
    (OPTIMAL, {"guarantee": 9.0}, f"guarantee: {INTEGERS}"),
    (OPTIMAL, {"radius": True}, "radius: expected a number or null"),
    (OPTIMAL, {"radius": nan}, "radius: expected a finite, non-negative binary64 number"),
    (OPTIMAL, {"lower_bound": "1"}, "lower_bound: expected a number or null"),
    (OPTIMAL, {"centers": "ac"}, "centers: expected a list"),
    (UNKNOWN, {"centers": None}, "centers: expected a list"),
    (OPTIMAL, {"centers": ("z",)}, "centers: not an id of this instance: 'z'"),
    (OPTIMAL, {"assignment": []}, "assignment: expected an object"),
    (UNKNOWN, {"assignment": []}, "assignment: expected an object"),
    (OPTIMAL, {"assignment": {"z": "a"}}, "assignment: not an id of this instance: 'z'"),
    (OPTIMAL, {"assignment": {"a": "z"}}, "assignment: not an id of this instance: 'z'"),
    (OPTIMAL, {"certificate": []}, "certificate: expected an object"),
]


@pytest.mark.parametrize(("result", "changes", "message"), MALFORMED)
def test_a_malformed_field_is_named(result, changes, message):
    assert complaint(InputError, verify, LINE, replace(result, **changes)) == message


def test_the_claims_can_be_checked_alone():
    message = complaint(InputError, check_claims, replace(OPTIMAL, radius="1"))
    assert message == "radius: expected a number or null"


@pytest.mark.parametrize("arguments", [(OPTIMAL, OPTIMAL), (LINE, {}), (OPTIMAL, LINE)])
def test_other_arguments_are_refused(arguments):
    assert complaint(InputError, verify, *arguments) == "verify takes an Instance and then a Result"


def test_each_method_has_its_own_factors():
    accepted = {"caterpillar": [], "tree": [], "soft": [], "uniform": [], "auto": []}
    for method, factors in accepted.items():
        for factor in range(400):
            try:
                check_claims(replace(OPTIMAL, method=method, guarantee=factor))
            except VerificationError:
                continue
            factors.append(factor)
    assert list(accepted.values()) == [[383], [9, 11], [9], [5, 6], [5, 6, 9, 11, 383]]


def test_a_guarantee_may_be_met_exactly():
    assert check_claims(replace(FEASIBLE, radius=4.5)) is None


DEPOTS = Instance.from_matrix(
    [[3, 1, 1], [2, None, 1], [7, 1, 1]], 2, ids="abc", site_ids="xyz", copies=[None, 2, 0]
)


def test_each_copy_adds_its_capacity():
    assert check_solution(DEPOTS, 2, ["x", "x"], dict.fromkeys("abc", "x")) == 7
    assert check_solution(DEPOTS, 3, ["y", "y", "x"], {"c": "y", "b": "x", "a": "y"}) == 2


def test_a_closed_site_holds_no_center():
    arguments = DEPOTS, 3, ["x", "x", "z"], dict.fromkeys("abc", "x")
    message = complaint(VerificationError, check_solution, *arguments)
    assert message == "site 'z' may not hold 1 center(s)"


def test_a_client_must_be_able_to_reach_its_site():
    arguments = DEPOTS, 2, ["x", "y"], {"b": "y", "a": "x", "c": "x"}
    message = complaint(VerificationError, check_solution, *arguments)
    assert message == "client 'b' cannot reach site 'y'"


def test_the_checker_imports_no_solver():
    sources = [file.read_text("utf-8") for file in Path(capcenter.proof.__path__[0]).rglob("*.py")]
    nodes = [node for source in sources for node in ast.walk(ast.parse(source))]
    modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    modules |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    layers = {module.split(".")[1] for module in modules if module.startswith("capcenter")}
    assert layers == {"model", "proof"}
