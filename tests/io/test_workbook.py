import zipfile
from io import BytesIO
from math import inf

import pytest
import xlsxwriter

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


MATRIX = [["client", "P", "Q"], ["a", 1, "=1+1"], ["b", 4, 3]]
FORMULA = b'<c r="C2"><f>1+1</f><v /></c>'


@pytest.mark.parametrize(
    "cell",
    [
        b'<c r="C2" t="str"><f>1+1</f></c>',
        b"<c r='C2' t='n'>\n<f\n>1+1</f >\n<v\n/>\n</c>",
        b'<c><f t="shared" si="0"/></c>',
        b'<c r="C2"><v/><!-- x --><f><![CDATA[1+1]]></f></c>',
        b'<m:c xmlns:m="http://schemas.openxmlformats.org/spreadsheetml/2006/main" r="C2">'
        b"<m:f>1+1</m:f></m:c>",
        b'<c r="C2"><f>1+1</f><v>0.0</v></c>',
        b'<c r="C2" t="str"><f>1+1</f><v></v></c>',
    ],
)
def test_however_the_formula_is_spelt(cell):
    with pytest.raises(InputError, match=r"row 2, column 'Q': .*recalculate"):
        instance(rewritten(workbook(S=MATRIX), SHEET, FORMULA, cell))


def test_what_a_spreadsheet_computed_is_believed():
    book = rewritten(workbook(S=MATRIX), "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    zero = rewritten(book, SHEET, b"<v />", b"<v>0</v>")
    blank = rewritten(book, SHEET, FORMULA, b'<c r="C2" t="str"><f>""</f><v></v></c>')
    assert (instance(zero).distance("a", "Q"), instance(blank).distance("a", "Q")) == (0, inf)


def by_xlsxwriter(rows, edit=lambda book, sheet: None):
    saved = BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(rows):
            sheet.write_row(i, 0, row)
        edit(book, sheet)
    return saved.getvalue()


@pytest.mark.parametrize(
    ("rows", "options"),
    [
        ([["x", "y"], [1, "=2*3"], [2, "=2*4"]], {}),
        ([["lat", "lon"], [1, "=2*3"]], {}),
        ([["id", "x", "y"], ["=A1", 1, 2]], {}),
        ([["x", "y", "capacity"], [1, 2, "=2*3"]], {"capacity": None}),
        ([["x", "y", "pop"], [1, 2, "=2*3"], [1, 2, 5]], {"demand": "pop"}),
        ([["x", "y", "old"], [1, 2, "=1=1"]], {"columns": {"open": "old"}}),
        ([["from", "to", "km"], ["a", "b", "=2*3"]], {}),
        ([["client", "site", "km"], ["a", "b", "=2*3"]], {}),
        ([["client", "P", "Q"], ["a", "=2*3", "=2*4"], ["b", "=2*3", "=2*4"]], {}),
    ],
)
def test_the_zeros_that_xlsxwriter_saves(rows, options):
    with pytest.raises(InputError, match=r"row 2.*recalculate"):
        instance(by_xlsxwriter(rows), **options)


def test_its_zeros_without_the_request_to_recalculate():
    rows = [["x", "y"], [1, "=2*3"], [2, "=2*4"]]
    saved_again = rewritten(by_xlsxwriter(rows), "xl/workbook.xml", b' fullCalcOnLoad="1"', b"")
    manual = by_xlsxwriter(rows[:2], lambda book, _: book.set_calc_mode("manual"))
    for book in (saved_again, manual):
        with pytest.raises(InputError, match="recalculate"):
            instance(book)


def test_an_array_formula_covers_its_range_and_unused_formulas_do_no_harm():
    def array(_, sheet):
        sheet.write_array_formula("A2:B3", "{=D1:E2}")

    with pytest.raises(InputError, match=r"row 2, column 'x'.*recalculate"):
        instance(by_xlsxwriter([["note", "x", "y"], [0, 0, 1], [0, 0, 2]], array))
    rows = [["x", "y", "check"], [0, 0, "=A2"], [3, 4, "=A3"], ["Total", "=SUM(B2:B3)"]]
    assert distances(instance(by_xlsxwriter(rows))) == [[0, 5], [5, 0]]


def merged(rows, *areas):
    return workbook(lambda book: [book["S"].merge_cells(area) for area in areas], S=rows)


def test_a_merged_value_counts_in_each_cell():
    rows = [
        ["Our plan"],
        ["client", "P", "Q"],
        ["a", 1, 2],
        ["b", None, 3],
        ["c", 4],
        ["Source: us"],
    ]
    book = merged(rows, "A1:C1", "B3:B4", "B5:C5", "A6:C6")
    assert distances(instance(book)) == [[1, 2], [1, 3], [4, 4]]
    assert "row 4: a merged cell's value counts in each" in notices(book)
    hiding = rewritten(book, SHEET, b'<c r="C4"', b'<c r="B4"><v>77</v></c><c r="C4"')
    assert instance(hiding).distance("b", "P") == 1


def test_merged_ids_as_a_data_frame_saves_them():
    rows = [["client", "site", "km"], ["a", "p", 1], [None, "q", 2], ["b", "p", 3], [None, "q", 4]]
    assert distances(instance(merged(rows, "A2:A3", "A4:A5"))) == [[1, 2], [3, 4]]


def test_rows_of_double_height_are_one_point_each():
    book = merged([["x", "y"], [0, 0], [], [3, 4]], "A2:A3", "B2:B3")
    assert distances(instance(book)) == [[0, 5], [5, 0]]


def test_a_heading_across_the_table_is_no_client():
    rows = [["client", "P", "Q"], ["a", 1, 2], ["South"], ["b", 3, 4], ["c", 3, 4]]
    with pytest.raises(InputError, match=r"row 3, column 'P'.*unmerge"):
        instance(merged(rows, "A3:C3"))


def test_a_merged_area_as_large_as_the_sheet_ends_with_the_table():
    book = rewritten(
        merged([["client", "P", "Q"], ["a", 1], ["b"]], "B2:C3"), SHEET, b"B2:C3", b"B2:XFD1048576"
    )
    assert distances(instance(book)) == [[1, 1], [1, 1]]
