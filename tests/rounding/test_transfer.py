from fractions import Fraction

import pytest

from capcenter.rounding.transfer import Parcel, Transfer, take
from tests.rounding.checks import fails, path
from tests.rounding.planting import point_for

HALF = Fraction(1, 2)
GRAPH = path([2, 2, 4, 1], [None] * 4)
POINT = point_for(GRAPH, [1, 0, 1, 0])


def test_take_splits_one_parcel():
    parcels = [Parcel(7, HALF), Parcel(8, 1), Parcel(9, HALF)]
    assert take(parcels, 1) == ([(7, HALF), (8, HALF)], [(8, HALF), (9, HALF)])
    assert take(parcels, 0) == ([], parcels)
    assert take(parcels, 3) == (parcels, [])


@pytest.mark.parametrize(
    ("opened", "received", "message"),
    [
        ({2: 3}, {2: [(0, 2), (2, 4)]}, "as many centers as y (count = 3)"),
        ({0: 1, 2: 1}, {0: [(0, 2), (2, HALF)]}, "received load within capacity (center = 0)"),
        ({2: 2}, {1: [(0, 1)]}, "received load within capacity (center = 1)"),
        ({2: 2}, {2: [(0, 2), (2, 4)]}, "load moved at most 1 hops (center = 2, sites = [0])"),
        ({0: 1, 2: 1}, {0: [(0, 2)], 2: [(2, 3)]}, "all load moved (site = 2, load = 4)"),
        ({0: 1, 2: 1}, {2: [(2, 4)]}, "all load moved (site = 0, load = 2)"),
    ],
)
def test_each_fault_of_a_transfer_is_named(opened, received, message):
    parcels = {center: tuple(map(Parcel._make, pairs)) for center, pairs in received.items()}
    with fails(f"Claim needs {message}"):
        Transfer(opened, parcels).check(GRAPH, POINT, 1, "Claim")


def test_clients_follow_the_load_even_past_a_nearer_center():
    graph = path([2, 0, 0, 2])
    point = point_for(graph, [1, 0, 0, 1])
    crossed = Transfer({0: 1, 3: 1}, {0: (Parcel(3, 2),), 3: (Parcel(0, 2),)})
    crossed.check(graph, point, 3, "Claim")
    assert crossed.assign(graph, point, 3).served_by == {0: 3, 1: 3, 2: 0, 3: 0}
