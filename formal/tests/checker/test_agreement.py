"""The Python checker and the Lean checker give the same verdicts.

Each case is a true result and 20 altered ones, so CAPCENTER_FORMAL_CASES=5000 gives 100,000 of
the small kind. `pytest -s` prints the counts by rule.
"""

import json
from collections import Counter
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from formal.tests.checker.altering import WELL_FORMED, altered, damage
from formal.tests.checker.problems import draw_map, draw_problem
from formal.tests.checker.tally import ACCEPTED_WITH, REFUSED_FOR, rules_broken, rules_used

ALTERATIONS = 20
SEEDS = st.integers(0, 2**64)


class Comparison:
    def __init__(self, capcheck, python):
        self.capcheck, self.python, self.counts = capcheck, python, Counter()

    def run(self, instance, result, changes, random):
        assert self.capcheck.check(instance, result)[0] == 0
        assert self.python.check(instance, result)[0] == 0
        for _ in range(ALTERATIONS):
            self.compare(*altered(instance, result, changes, random))

    def compare(self, instance, result, change):
        status, said = self.capcheck.check(instance, result)
        expected, reason = self.python.check(instance, result)
        story = f"{change}\nLean: {said}\nPython: {reason}\n{json.dumps([instance, result])}"
        if change == "damage":  # It may be false and malformed, and Lean reads all of it first.
            assert status == expected or (status, expected) == (2, 1), story
        else:
            assert status == expected != 2, story
        verdict = ("accepted", "refused", "malformed")[status]
        self.counts[verdict, "in all"] += 1
        if status < 2:
            rules = rules_broken(result, said) if status else rules_used(instance, result)
            self.counts.update((verdict, rule) for rule in rules)


@pytest.fixture
def comparison(capcheck, python):
    comparison = Comparison(capcheck, python)
    yield comparison
    print(
        "", *(f"{n:8,} {' '.join(key)}" for key, n in sorted(comparison.counts.items())), sep="\n"
    )


def test_small_results(comparison):
    @settings(max_examples=max(300, settings().max_examples))
    @given(SEEDS)
    def agree(seed):
        random = Random(seed)
        comparison.run(*draw_problem(random), WELL_FORMED, random)

    agree()
    counts = comparison.counts
    assert 1 / 2 < counts["accepted", "in all"] / counts["refused", "in all"] < 2
    assert [rule for rule in ACCEPTED_WITH if not counts["accepted", rule]] == []
    assert [rule for rule in REFUSED_FOR if not counts["refused", rule]] == []


def test_damaged_results(comparison):
    @given(SEEDS)
    def agree(seed):
        random = Random(seed)
        comparison.run(*draw_problem(random), [damage], random)

    agree()
    assert comparison.counts["malformed", "in all"] > comparison.counts["accepted", "in all"] > 0


def test_results_of_the_solver(comparison):
    @settings(max_examples=max(20, settings().max_examples // 20))
    @given(SEEDS)
    def agree(seed):
        random = Random(seed)
        instance, k = draw_map(random)
        comparison.run(instance, comparison.python.solve(instance, k), WELL_FORMED, random)

    agree()
    assert comparison.counts["refused", "a leaf, by prices"]
