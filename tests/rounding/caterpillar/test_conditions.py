"""Every check can fail, says which statement it belongs to, and holds under `python -O`."""

import ast
import subprocess
import sys
import traceback
from dataclasses import FrozenInstanceError
from pathlib import Path

import pytest

from capcenter import InvariantError
from capcenter.rounding import caterpillar
from tests.rounding.caterpillar import failures
from tests.rounding.caterpillar.building import drawn, fails, flow_of
from tests.rounding.caterpillar.failures import SAFE, SEPARABLE, cases, stopped_by


@pytest.mark.parametrize(("statement", "condition", "call"), list(cases()))
def test_a_broken_condition_is_named(statement, condition, call):
    with fails(statement, condition):
        call()


def test_every_check_in_the_source_has_a_case_in_which_it_fails():
    checks = {
        (file.name, node.lineno)
        for file in Path(caterpillar.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func) in ("require", "check")
    }
    failed = {
        (Path(frame.filename).name, frame.lineno)
        for _, _, call in cases()
        for frame in traceback.extract_tb(stopped_by(call).__traceback__)
    }
    assert checks
    assert checks - failed == set()


def test_the_checks_hold_under_python_o():
    command = [sys.executable, "-O", "-m", failures.__name__]
    root = Path(__file__).parents[3]
    printed = subprocess.run(command, cwd=root, capture_output=True, text=True, check=True).stdout
    assert printed.splitlines() == ["False", *(ascii(stopped_by(c)) for _, _, c in cases())]


def test_a_failure_shows_the_values():
    with pytest.raises(InvariantError) as caught:
        failures.shifted(1, 2, "1/3")
    message = "Definition 11 needs 0 < α ≤ min(y_a, 1 − y_b) "
    assert str(caught.value) == message + "(vertices = (1, 2), amount = 1/3, most = 1/4)"


@pytest.mark.parametrize(
    "call",
    [
        lambda: failures.grouped([0, 1], radius=1),
        lambda: failures.lemma_17_from(3),
        lambda: failures.lemma_17_grouping_to(5),
        lambda: failures.after_lemma_25(SAFE, radius=47, delta=21),
        lambda: failures.after_lemma_25(SAFE, radius=68, vertex=4),
        lambda: failures.good(SEPARABLE, {0: 3, 2: 3, 3: 3, 4: 3}),
        lambda: failures.good(SAFE, {0: 3, 1: 5, 2: 3, 3: 5}),
        lambda: failures.good(SAFE, {0: 5, 1: 3}),
        lambda: failures.lemma_26_rounds_to(131, 299),
        lambda: failures.after_lemma_26(SAFE, radius=299, delta=84),
        lambda: failures.theorem_29_from(383),
        lambda: failures.separated(radii={0: 3}),
        lambda: failures.separated(radii={1: 4}),
        lambda: failures.theorem_29_widening_to(2),
    ],
)
def test_a_bound_may_be_met_exactly(call):
    assert stopped_by(call) is None


def test_values_are_frozen():
    assignment, structure = drawn(SAFE)
    for value, field in ((assignment, "y"), (structure, "spine"), (flow_of(), "paths")):
        with pytest.raises(FrozenInstanceError):
            setattr(value, field, ())
    with pytest.raises(TypeError):
        assignment.x[0][0] = 1
