"""The proof says that a knapsack's value is not too low. This tests that it is not too high."""

from itertools import compress, product

from hypothesis import given, settings
from hypothesis import strategies as st

ITEMS = st.tuples(st.integers(0, 9) | st.integers(0, 2**64), st.integers(1, 30))


@settings(max_examples=max(200, settings().max_examples))
@given(st.lists(ITEMS, max_size=10), st.integers(0, 100))
def test_the_value_is_that_of_the_best_set(capcheck, items, room):
    demand, worth = [units for _, units in items], [price * units for price, units in items]
    sets = product([False, True], repeat=len(items))
    best = max(sum(compress(worth, s)) for s in sets if sum(compress(demand, s)) <= room)
    assert capcheck.ask("knapsack", {"items": items, "room": room}) == best
