"""Γ, the witnesses, each cut of SEPARATE and each round of Lemma 26 are the same in both.

These start from any caterpillar, since Lemma 17's has no end leaves and misses some branches.
"""

from unittest import mock

import pytest
from hypothesis import given

from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.caterpillar.conditions import danger
from capcenter.rounding.caterpillar.stages import lemma_26, separate
from capcenter.testing import caterpillars
from formal.tests.caterpillar.wire import of_assignment, of_caterpillar, of_pieces, start
from formal.tests.driver import plain
from tests.rounding.caterpillar.building import caterpillar_of, drawn
from tests.rounding.caterpillar.failures import NON_SEPARABLE, TWO_ROUNDS

# No step looks at δ, and long links only add vertices to Lean's dense tables.
CATERPILLARS = caterpillars().filter(lambda planted: planted.delta <= 3).map(caterpillar_of)
BRANCHES = {
    "safe": "- | 3:3@1/2 2 3:2@1/2 | -",
    "line 5": "- | 3:3@1/2 3:3@1/2 1 3:3@1/4 3:3@3/4 | -",
    "line 20": "3@1/2 | 1:1@3/4 3:3@3/4 | -",
    "line 20, and nothing is left": "3@1/2 | 1 | 3@1/2",
    "line 29": "- | 3:3@1/2 1:1@3/4 3:3@3/4 | -",
    "line 29 at the spine's end": "3@1/2 | 3:3@1/2 1:1@1/4 | 3@3/4",
    "line 31": "- | 3:3@1/2 1 3:1@1/4 3:3@3/4 3:3@1/4 3:3@1/4 | -",
    "line 31, mirrored": "- | 3:3@1/2 1:1@1/4 3:3@3/4 3:1@1/2 | -",
    "two cuts": "- | 3:3@1/2 1 3:3@1/2 3:3@1/2 2 3:3@1/2 | -",
    "one round": NON_SEPARABLE,
    "two rounds": TWO_ROUNDS,
    "two rounds, the second with a choice": "4@3/8 | 4:1@3/4 1:1@3/4 4:1@7/8 4:4@3/8 2 2 | 4@7/8",
}


def compare_danger(lean, assignment, caterpillar):
    found = danger.find_witness(assignment, caterpillar)
    assert lean("danger", *start(assignment), of_caterpillar(caterpillar)) == [
        danger.gamma(assignment, caterpillar),
        danger.weakest(assignment, caterpillar),
        plain(found and [(found.is_mirrored, found.i, found.shortfall)]),
    ], "Definitions 21 and 22"


def compare_caterpillar(lean, assignment, caterpillar):
    split, drop_weakest = separate.split, lemma_26.drop_weakest

    def compared_split(before, witness):
        whole = witness.caterpillar.mirrored() if witness.is_mirrored else witness.caterpillar
        after, pieces = split(before, witness)
        answer = lean(
            "split", *start(before), of_caterpillar(whole), witness.is_mirrored, witness.i
        )
        assert answer == of_pieces(after, pieces), "Algorithm 1"
        return after, pieces

    def compared_drop(before, old):
        compare_danger(lean, before, old)
        after, new = drop_weakest(before, old)
        answer = lean("drop", *start(before), of_caterpillar(old), danger.weakest(before, old)[0])
        assert answer == [of_assignment(after), of_caterpillar(new)], "Lemma 26"
        return after, new

    compare_danger(lean, assignment, caterpillar)
    with (
        mock.patch.object(separate, "split", compared_split),
        mock.patch.object(lemma_26, "drop_weakest", compared_drop),
    ):
        separated = separate.separate(assignment, caterpillar)
        safe = lemma_26.make_safe(*separated)
    answer = lean("later_stages", *start(assignment), of_caterpillar(caterpillar))
    assert answer[0] == of_pieces(*separated), "Lemma 25"
    assert answer[1] == of_pieces(*safe), "Lemma 26"
    assert answer[2] == of_assignment(theorem_2.round_y(*safe)), "Theorem 29"


@given(case=CATERPILLARS)
def test_planted_caterpillars(lean, case):
    compare_caterpillar(lean, *case)


@pytest.mark.parametrize("branch", BRANCHES)
def test_branch(lean, branch):
    compare_caterpillar(lean, *drawn(BRANCHES[branch]))
