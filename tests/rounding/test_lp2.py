from fractions import Fraction

import pytest

from capcenter.model.threshold import LPPoint
from capcenter.rounding.lp2 import require_lp2
from capcenter.rounding.registry import ROUNDINGS
from tests.rounding.checks import fails, path

HALF = Fraction(1, 2)
ALL = {0: 1, 1: 1, 2: 1}


@pytest.mark.parametrize(
    ("y", "x", "message"),
    [
        ([-HALF, 2, 0], [{}, ALL, {}], "5, 0 ≤ y ≤ copies (site = 0, y = -1/2, copies = None)"),
        ([0, 2 + HALF, 0], [{}, ALL, {}], "5, 0 ≤ y ≤ copies (site = 1, y = 5/2, copies = 2)"),
        ([1, 2, 0], [{0: -HALF}, ALL, {}], "7, positive shares (site = 0)"),
        ([1, 2, 0], [{0: 0}, ALL, {}], "7, positive shares (site = 0)"),
        ([HALF, 2, 0], [{0: 1}, {1: 1, 2: 1}, {}], "2, x ≤ y (site = 0, y = 1/2)"),
        ([0, 2, 0], [{0: 1}, {1: 1, 2: 1}, {}], "2, x ≤ y (site = 0, y = 0)"),
        ([0, Fraction(4, 3), 0], [{}, ALL, {}], "3, load ≤ capacity × y (site = 1, y = 4/3)"),
        ([2, 0, 0], [ALL, {}, {}], "6, clients within one hop (site = 0)"),
        ([0, 1, 0], [{}, {0: 1, 1: HALF}, {}], "4, each client served once (vertices = [1, 2])"),
        ([1, 2, 0], [{0: HALF}, ALL, {}], "4, each client served once (vertices = [0])"),
    ],
)
def test_a_point_outside_lp2_is_not_rounded(y, x, message):
    rows = tuple({client: Fraction(share) for client, share in row.items()} for row in x)
    with fails(f"LP2 needs constraint {message}"):
        ROUNDINGS["tree"].round(path([2] * 3, [None, 2, 1]), LPPoint(tuple(map(Fraction, y)), rows))


def test_a_load_is_compared_exactly():
    graph, tiny = path([2] * 3, [None] * 3), Fraction(1, 3**50)
    x = ({}, dict.fromkeys(range(3), Fraction(1)), {})
    require_lp2(graph, LPPoint((0, 1 + HALF, tiny), x))
    with fails(f"LP2 needs constraint 3, load ≤ capacity × y (site = 1, y = {1 + HALF - tiny})"):
        require_lp2(graph, LPPoint((0, 1 + HALF - tiny, 0), x))
