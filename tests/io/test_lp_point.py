import json
from fractions import Fraction

import pytest

from capcenter import InputError
from capcenter.io.lp_point import dump_lp_point, read_lp_point
from tests.io.files import source

POINT = {
    "edges": [[0, 1]],
    "capacity": [2, 3],
    "k": 1,
    "y": ["1/3", "2/3"],
    "x": [[0, 0, "1/3"], [0, 1, "1/3"], [1, 0, "2/3"], [1, 1, "2/3"]],
}


def read(**changes):
    return read_lp_point(source(json.dumps(POINT | changes)))


def test_a_point_is_read_exactly_and_written_back():
    graph, point, k, ids = read(remark="other keys are allowed")
    assert (graph.neighbours(0), graph.capacity, k, ids) == ([1], (2, 3), 1, ("0", "1"))
    assert point.x[1] == {0: Fraction(2, 3), 1: Fraction(2, 3)}
    assert json.loads(dump_lp_point(graph, point)) == POINT
    assert read_lp_point(source(dump_lp_point(graph, point, "ab")))[3] == ("a", "b")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"y": [0.5, 0.5]}, r"y\[0\]: expected .* exact fraction"),
        ({"y": ["1/0", 1]}, r"y\[0\]"),
        ({"y": [0, "1e999999999"]}, r"y\[1\]"),
        ({"y": [1]}, "y has 1 values"),
        ({"edges": [[0, 2]]}, "the vertices are 0 to 1, not 2"),
        ({"edges": [[0]]}, "two vertices"),
        ({"x": [[0, 0, 1], [0, 0, 1]]}, "repeated"),
        ({"x": [[0, 0]]}, "center, client, value"),
        ({"capacity": []}, "no vertices"),
        ({"k": True}, "k: only"),
        ({"ids": ["a", "a"]}, "2 different names"),
    ],
)
def test_refused(changes, message):
    with pytest.raises(InputError, match=message):
        read(**changes)
