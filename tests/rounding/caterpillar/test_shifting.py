"""Shifting, group shifting and chain shifting, on values worked out by hand."""

from fractions import Fraction

import pytest

from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.invariant import thorough
from capcenter.rounding.caterpillar import journal
from capcenter.rounding.caterpillar.moves.chain_shifting import chain_shift
from capcenter.rounding.caterpillar.moves.shifting import group_shift, shift
from tests.rounding.caterpillar.building import flow_of, on_a_path


def values(assignment):
    x = {u: {v: str(s) for v, s in row.items()} for u, row in enumerate(assignment.x) if row}
    return list(map(str, assignment.y)), x


@pytest.fixture
def three():
    x = {0: {0: "1/2", 1: "1/4"}, 1: {0: "1/2", 1: "1/4", 2: "1/2"}, 2: {1: "1/2", 2: "1/2"}}
    return on_a_path([2, 2, 2], ["1/2", 1, "1/2"], x)


@thorough()
def test_a_shift_moves_the_same_portion_of_each_client(three):
    after = shift(three, 0, 2, Fraction(1, 8))
    y, x = values(after)
    assert y == ["3/8", "1", "5/8"]
    assert x[0] == {0: "3/8", 1: "3/16"}
    assert x[2] == {0: "1/8", 1: "9/16", 2: "1/2"}
    assert (three.radius, after.radius) == ((1, 1, 1), (1, 1, 2))


@thorough()
def test_an_emptied_vertex_has_no_clients_and_radius_0(three):
    after = shift(three, 0, 2, Fraction(1, 2))
    assert (after.y[0], after.x[0], after.radius[0]) == (0, {}, 0)
    assert after.widest([0]) == after.widest([]) == 0


def test_a_group_shift_goes_from_the_least_capacity_to_the_greatest():
    before = on_a_path([3, 1, 4, 2, 0, 1], ["1/2", "3/4", "3/4", "1/4", 1, "3/4"])
    with journal.recording() as entries, thorough():
        after = group_shift(before, [0, 1, 2, 3, 4])
        journal.note_step("", "", after)
    moves = [(str(path.amount), *path.vertices) for _, path in entries[0].moves]
    assert moves == [("1/4", 1, 2), ("1/2", 1, 0)]
    assert values(after)[0] == ["1", "0", "1", "1/4", "1", "3/4"]


@thorough()
def test_a_chain_shift_moves_each_client_by_one_arc():
    x = {0: {0: "1/2"}, 1: {0: "1/2", 1: 1}, 2: {2: 1, 3: "1/2"}, 3: {3: "1/2"}}
    before = on_a_path([1, 2, 4, 3], ["1/2", 1, 1, "1/2"], x)
    after = chain_shift(before, flow_of(("1/2", 0, 1, 2, 3)))
    # fl is 1/2 on each arc, so the portions handed on are 1, 1/4 and 1/8.
    assert values(after) == (
        ["0", "1", "1", "1"],
        {
            1: {0: "7/8", 1: "3/4"},
            2: {0: "1/8", 1: "1/4", 2: "7/8", 3: "7/16"},
            3: {2: "1/8", 3: "9/16"},
        },
    )
    assert after.radius == (0, 1, 2, 1)


def test_paths_that_share_an_arc_add_their_loads():
    """The flow of the paper's Figure 3, on which a sink is reached from a larger source."""
    before = on_a_path([3, 1, 4, 4, 1, 2, 3], ["2/5", 1, 1, 1, 0, "4/5", "1/10"], {2: {2: 1}})
    flow = flow_of(("1/5", 0, 2, 3, 6), ("3/5", 1, 2, 3, 4), ("1/5", 1, 2, 3, 5))
    assert values(chain_shift(before, flow)) == (
        ["1/5", "1/5", "1", "1", "3/5", "1", "3/10"],
        {2: {2: "13/20"}, 3: {2: "7/20"}},  # fl = 3/5 + 3/5 + 1/5, out of a capacity of 4
    )


def test_a_passed_deadline_stops_a_shift(three):
    with until(Deadline(0)), pytest.raises(OutOfTime):
        shift(three, 0, 2, Fraction(1, 8))
