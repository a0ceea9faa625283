"""The properties can fail: each wrong algorithm is caught by one of them alone.

The rounding's own checks are off, and only a failed `assert` counts, not a crash.
"""

from contextlib import nullcontext
from functools import partial, wraps
from unittest.mock import patch

import pytest

from capcenter.rounding import soft, tree
from capcenter.rounding.caterpillar import theorem_2
from capcenter.rounding.caterpillar.stages import lemma_26, separate
from properties import test_long_and_thin as long
from properties import test_planted_roundings as planted
from properties import test_theorem_8 as theorem_8
from properties import wrong_algorithms as wrong
from properties.caterpillar import test_lemmas as lemmas
from tests.rounding.caterpillar.failures import shifted, stopped_by

CAUGHT_BY = {
    "caterpillar: the k largest sites": (
        partial(wrong.open_the_k_largest_sites, theorem_2),
        long.test_the_caterpillar_rounding_stays_within_383_hops,
    ),
    "caterpillar: a group shift of all leaves": (
        wrong.group_shift_all_leaves,
        lemmas.test_theorem_29,
    ),
    "caterpillar: the same, seen from outside": (
        wrong.group_shift_all_leaves,
        lemmas.test_theorem_2,
    ),
    "caterpillar: plain shifts along a rounding flow": (
        partial(wrong.shift_straight_to_each_sink, theorem_2),
        lemmas.test_theorem_29,
    ),
    "caterpillar: plain shifts in SEPARATE": (
        partial(wrong.shift_straight_to_each_sink, separate),
        lemmas.test_lemma_25,
    ),
    "caterpillar: plain shifts in Lemma 26": (
        partial(wrong.shift_straight_to_each_sink, lemma_26),
        lemmas.test_lemma_26,
    ),
    "caterpillar: no Hamiltonian path": (wrong.order_the_spine_by_capacity, lemmas.test_lemma_17),
    "caterpillar: no mirror image": (wrong.seek_witnesses_to_the_right_only, lemmas.test_lemma_25),
    "caterpillar: one round": (wrong.stop_after_one_round_of_lemma_26, lemmas.test_lemma_26),
    "caterpillar: any assignment": (wrong.assign_at_any_distance, lemmas.test_lemma_30),
    "tree: the k largest sites": (
        partial(wrong.open_the_k_largest_sites, tree),
        long.test_the_tree_rounding_stays_within_9_hops,
    ),
    "tree: all fractions to the root": (
        partial(wrong.choose_monarchs_in_a_star, tree),
        long.test_the_tree_rounding_stays_within_9_hops,
    ),
    "tree: the same, with separate sites": (
        partial(wrong.choose_monarchs_in_a_star, tree),
        long.test_the_tree_rounding_stays_within_11_hops_of_separate_sites,
    ),
    "tree: the most open sites win": (
        wrong.rank_items_by_y,
        planted.test_the_transfer_moves_all_load_a_short_way_to_where_it_fits,
    ),
    "soft: all centers at the largest site": (
        wrong.open_at_the_largest_site_anywhere,
        long.test_the_soft_rounding_stays_within_9_hops,
    ),
    "soft: all fractions to the root": (
        partial(wrong.choose_monarchs_in_a_star, soft),
        long.test_the_soft_rounding_stays_within_9_hops,
    ),
    "soft: any opening is passed up": (
        wrong.pass_up_any_opening,
        planted.test_theorem_32_gathers_whole_units_from_within_four_hops,
    ),
    "uniform: leftovers travel on": (
        wrong.carry_the_leftovers_up_the_tree,
        long.test_the_uniform_method_stays_within_6_hops_or_5_if_soft,
    ),
    "uniform: no maximum flow": (
        wrong.fill_domains_greedily,
        theorem_8.test_the_method_succeeds_on_a_tight_necklace,
    ),
    "uniform: hard centers on one site": (
        wrong.open_hard_centers_as_if_soft,
        theorem_8.test_the_method_succeeds_on_a_tight_necklace,
    ),
}


class Caught(BaseException):
    """Hypothesis lets it through, and so spends no time on shrinking."""


def stopping_at_the_first_failure(test):
    @wraps(test)  # keeps the seed that Hypothesis derives from the test's source
    def stopping(*arguments, **keywords):
        try:
            test(*arguments, **keywords)
        except AssertionError:
            raise Caught from None

    return stopping


@pytest.mark.parametrize("name", CAUGHT_BY)
def test_a_wrong_algorithm_is_caught(name):
    mistake, test = CAUGHT_BY[name]
    if handle := getattr(test, "hypothesis", None):
        stop = patch.object(handle, "inner_test", stopping_at_the_first_failure(handle.inner_test))
    else:
        stop, test = nullcontext(), stopping_at_the_first_failure(test)
    with wrong.without_run_time_checks(), mistake(), stop, pytest.raises(Caught):
        test()


def test_the_checks_really_are_off_and_come_back():
    illegal = partial(shifted, 1, 0, "1/4")
    with wrong.without_run_time_checks():
        assert stopped_by(illegal) is None
    assert stopped_by(illegal) is not None
