"""TSPLIB and pmed."""

import pytest

from capcenter import InputError
from tests.io.files import distances, instance, notices


def coordinates(rule, lines, count=2):
    return (
        f"NAME : t\nDIMENSION : {count}\nEDGE_WEIGHT_TYPE : {rule}\n"
        + f"NODE_COORD_SECTION\n{lines}\nEOF"
    )


def explicit(layout, numbers, count=4):
    return (
        f"DIMENSION: {count}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nDISPLAY_DATA_SECTION\n1 5 5\nEOF\n"
    )


@pytest.mark.parametrize(
    ("rule", "second", "distance"),
    [
        ("EUC_2D", "2.5 0", 3),
        ("EUC_2D", "1.0e+00 1", 1),
        ("CEIL_2D", "1 1", 2),
        ("MAN_2D", "1.25 -2.25", 4),
        ("MAX_2D", "1 -2.5", 3),
        ("ATT", "10 0", 4),
        ("GEO", "0.30 0", 56),  # half a degree
        ("GEO", "-0.59 0", 110),  # the degrees are cut off, not rounded
        ("EUC_3D", "2 3 6", 7),
        ("MAN_3D", "2 3 6", 11),
        ("MAX_3D", "2 3 6", 6),
    ],
)
def test_rules(rule, second, distance):
    found = instance(coordinates(rule, f"0005{' 0' * len(second.split())}\n9 {second}"))
    assert (found.clients, distances(found)) == (("5", "9"), [[0, distance], [distance, 0]])


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "0 1 2 3 1 0\n4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2\n3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_layouts(layout, numbers):
    expected = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert distances(instance(explicit(layout, numbers))) == expected


def test_an_asymmetric_matrix_keeps_its_direction_and_loses_its_placeholders():
    text = explicit("FULL_MATRIX", "9999 1 2 9999", count=2)
    assert distances(instance(text)) == [[0, 1], [2, 0]]
    assert "diagonal" in notices(text)


def test_a_vehicles_capacity_is_not_a_sites():
    text = "CAPACITY: 50\n" + coordinates("EUC_2D", "1 0 0\n2 1 1\nDEMAND_SECTION\n1 0\n2 9")
    assert "each point counts as one client" in notices(text)
    with pytest.raises(InputError, match="no capacity"):
        instance(text, capacity=None)


def test_of_two_pmed_lines_for_an_edge_the_last_counts():
    found = instance(" 4 3 2 \n 1 2 5\n 2 3 1\n 2 1 8\n")
    assert found.clients == ("1", "2", "3", "4")
    assert distances(found)[0] == [0, 8, 9, float("inf")]


def test_a_header_makes_whole_numbers_a_table():
    assert instance("source target weight\n2 1 4\n1 3 1\n").distance("2", "3") == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (coordinates("XRAY1", "1 0 0\n2 1 1"), "line 3: the distance type 'XRAY1'"),
        (coordinates("EUC_2D", "1 0 0"), "has 1 point, but DIMENSION is 2"),
        (coordinates("EUC_2D", "1 0 0\n2 1"), "line 6: expected a number and 2 coordinates"),
        (coordinates("EUC_2D", "1 0 0\n2 1 nan"), "line 6: 'nan' is not a number"),
        (coordinates("EUC_2D", "1 0 0\n1 1 1"), "line 6: the id 1 is repeated from line 5"),
        (coordinates("EUC_2D", "1 0 0\n1.5 1 1"), "line 6: a node's number must be whole"),
        (coordinates("EUC_2D", "1 0 0", count="many"), "line 2, DIMENSION: 'many'"),
        (coordinates("EUC_2D", "1 0 0\nDIMENSION: 1"), "line 6: DIMENSION is repeated"),
        ("DIMENSION: 1\nNODE_COORD_SECTION\n1 0 0\n", "no EDGE_WEIGHT_TYPE"),
        (explicit("UPPER_ROW", "1 2 3"), "has 3 numbers, but UPPER_ROW needs 6"),
        (explicit("UPPER_ROW", "1 2 3\n4 -5 6"), "line 6: '-5' is negative"),
        (explicit("FUNCTION", "1"), "the layout 'FUNCTION'"),
        ("3 2 1\n1 2 5\n", "announces 3 nodes and 2 edges, but 1"),
        ("3 1 1\n\n1 4 5\n", "line 3: .* from 1 to 3, not 4"),
        ("3 1 1\n1 2 -5\n", "line 2: '-5' is negative"),
    ],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        instance(text)
