import zipfile
from io import BytesIO
from math import inf

import pytest

from capcenter import InputError
from tests.io.files import distances, instance, loaded, notices, workbook

POINTS = [["id", "x", "y"], [7, 0, 0], [8, 3, 4]]
SHEET = "xl/worksheets/sheet1.xml"


def rewritten(data, part, old, new):
    out = BytesIO()
    with zipfile.ZipFile(BytesIO(data)) as before, zipfile.ZipFile(out, "w") as after:
        assert old in before.read(part)
        for name in before.namelist():
            content = before.read(name)
            after.writestr(name, content.replace(old, new) if name == part else content)
    return out.getvalue()


def test_an_id_is_the_text_that_the_sheet_shows():
    def pad(book):
        book["S"]["A2"].number_format = "000"

    assert instance(workbook(pad, S=POINTS)).clients == ("007", "8")


def test_a_stored_number_is_not_in_doubt_beside_typed_ones():
    rows = [["x", "y"], [1.125, "0,5"], ["4,125", 4.5]]
    assert distances(instance(workbook(S=rows)))[0] == [0, 5]


def test_the_first_sheet_with_a_header_is_read_and_named():
    found = loaded(workbook(About=[["Our plan"]], Data=POINTS, More=[["x", "y"], [1, 1]]))
    assert found.clients == ("7", "8")
    assert found.notices == ("file: read the sheet 'Data', and not 'About', 'More'",)


def test_one_workbook_can_hold_clients_and_sites():
    book = workbook(Sites=[["id", "x", "y"], ["s", 0, 0]], Homes=POINTS)
    found = instance(book, sites=book)
    assert (found.clients, found.sites) == (("7", "8"), ("s",))


def test_hidden_rows_count_and_get_a_notice():
    def hide(book):
        book["S"].row_dimensions[2].hidden = True

    assert len(instance(workbook(hide, S=POINTS)).clients) == 2
    assert "hidden" in notices(workbook(hide, S=POINTS))


def test_a_formula_without_a_value_is_no_gap():
    book = workbook(S=[[None, "p", "q"], ["a", 1, "=1+1"], ["b", None, 3]])
    with pytest.raises(InputError, match=r"row 2, column 'q': .*a formula with no saved value"):
        instance(book)
    computed = rewritten(book, SHEET, b"<v />", b"<v>2</v>")
    assert distances(instance(computed)) == [[1, 2], [inf, 3]]


def test_a_wrong_extent_cuts_nothing_off():
    assert len(instance(rewritten(workbook(S=POINTS), SHEET, b"A1:C3", b"A1:C2")).clients) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"<worksheet", b'<!DOCTYPE w [<!ENTITY e "7">]><worksheet', "entities"),
        (b"</sheetData>", b"", "damaged"),
        (b"<v>3</v>", b"<v>three</v>", "damaged"),
    ],
)
def test_bad_xml(old, new, message):
    with pytest.raises(InputError, match=message):
        instance(rewritten(workbook(S=POINTS), SHEET, old, new))


def test_a_cut_or_empty_workbook():
    with pytest.raises(InputError, match="damaged"):
        instance(workbook(S=POINTS)[:900])
    with pytest.raises(InputError, match="empty"):
        instance(workbook(S=[]))
