"""Every format, saved in the ways that people and programs save it, gives the same instance."""

import csv
import gzip
import io
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import capcenter
from capcenter.model.instance import space_of
from tests.io.files import distances, facts, instance, workbook

TABLES = {
    "points": [
        ["id", "x", "y", "capacity"],
        ["007", 0, 0.5, 2],
        ["NA", 3000, 4000.5, 1200],
        ["Zürich, Ost", -1.125, 0.5, 0],
    ],
    "unnamed points": [["x", "y"], [0, 0], [1.5, 2], [3, 4]],
    "degrees": [["name", "lat", "lon"], ["Genève", 46.204, 6.143], ["7", -33.925, 18.424]],
    "edges": [["from", "to", "length"], ["007", "7", 1500.25], ["7", "NA", 0], ["NA", "é", 2]],
    "long": [
        ["client", "site", "distance", "capacity"],
        ["007", "é", 1234.5, 2],
        ["007", "NA", None, 1],
        ["7", "NA", 3, 1],
    ],
    "wide": [[None, "north", "süd"], ["007", 4.5, None], ["NA", None, 6000], ["7", 1, 9]],
    "numbered wide": [[None, "1", "2", "3"], ["10", 4.5, 1, None], ["20", 2, 6, 7]],
    "square": [["id", "a", "b", "c"], ["a", 0, 2.5, 3], ["b", 2.5, 0, 1000], ["c", 4, 1000, 0]],
}
NAMED_COLUMNS = ("points", "unnamed points", "degrees", "edges", "long")


@dataclass(frozen=True)
class Form:
    delimiter: str = ","
    marks: str = "."  # the decimal mark, then the one for thousands
    encoding: str = "utf-8"
    line_end: str = "\n"
    quote_all: bool = False
    upper: bool = False
    padding: str = ""
    titles: tuple = ()
    blank_rows: bool = False
    index_from: int | None = None
    margin: bool = False
    trailing: bool = False
    footer: str | None = None
    xlsx: bool = False


CHOICES = {
    "delimiter": [";", "\t", "|"],
    "marks": [",", ",.", ".,", ",\xa0", ".'"],
    "encoding": ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
    "line_end": ["\r\n", "\r", "\r\r\n"],
    "quote_all": [True],
    "upper": [True],
    "padding": ["  ", "\xa0"],
    "titles": [(["Plan for 2024, draft; v2"], []), (["Exported:", "1 May"],), (["# a comment"],)],
    "blank_rows": [True],
    "index_from": [0, 1],
    "margin": [True],
    "trailing": [True],
    "footer": ["Source: the census"],
    "xlsx": [True],
}


def saved(kind, form):
    header, *rows = TABLES[kind]
    if form.upper and kind in NAMED_COLUMNS:
        header = [name.upper() for name in header]
    rows = [header, *rows]
    if form.index_from is not None:
        rows = [[i - 1 + form.index_from if i else None, *row] for i, row in enumerate(rows)]
    width = len(rows[0])
    if form.blank_rows:
        rows = [part for row in rows for part in ([None] * width, row, [])]
    rows = [*form.titles, *rows, *([[], [form.footer]] if form.footer else [])]
    rows = [[*[None] * form.margin, *row, *[None] * form.trailing] for row in rows]
    if form.xlsx:
        pad = form.padding
        return workbook(
            Data=[[pad + c + pad if isinstance(c, str) else c for c in r] for r in rows]
        )

    def text(cell):
        if isinstance(cell, int | float):
            marks = {ord("."): form.marks[0], ord("_"): form.marks[1:]}
            cell = f"{cell:_}".translate(marks)
        return form.padding + (cell or "") + form.padding

    out = io.StringIO()
    quoting = csv.QUOTE_ALL if form.quote_all else csv.QUOTE_MINIMAL
    writer = csv.writer(out, delimiter=form.delimiter, quoting=quoting, lineterminator="\n")
    writer.writerows(map(text, row) for row in rows)
    return out.getvalue().replace("\n", form.line_end).encode(form.encoding)


def read(kind, form):
    has_capacity = "capacity" in TABLES[kind][0]
    return facts(instance(saved(kind, form), capacity=None if has_capacity else 9))


def test_the_clean_tables_say_what_they_should():
    clients, _, capacity, _, trips = read("points", Form())
    assert clients == ("007", "NA", "Zürich, Ost")
    assert (capacity["NA"], trips[0]) == (1200, [0, 5000, 1.125])
    assert read("unnamed points", Form())[0] == ("0", "1", "2")
    assert read("edges", Form())[4][0] == [0, 1500.25, 1500.25, 1502.25]
    assert read("long", Form())[2:] == (
        {"é": 2, "NA": 1},
        {"é": 1, "NA": 1},
        [[1234.5, inf], [inf, 3]],
    )
    assert read("wide", Form())[4] == [[4.5, inf], [inf, 6000], [1, 9]]
    assert read("numbered wide", Form())[:2] == (("10", "20"), ("1", "2", "3"))
    assert read("square", Form())[4][2] == [4, 1000, 0]


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("change", CHOICES)
def test_one_change_to_a_table(kind, change):
    for value in CHOICES[change]:
        assert read(kind, replace(Form(), **{change: value})) == read(kind, Form()), value


@settings(max_examples=max(400, settings().max_examples))
@given(
    st.sampled_from(list(TABLES)),
    st.fixed_dictionaries({}, optional={key: st.sampled_from(v) for key, v in CHOICES.items()}),
)
def test_many_changes_to_a_table(kind, changes):
    assert read(kind, Form(**changes)) == read(kind, Form())


TEXTS = {
    "tsplib": "NAME: é\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\n"
    "NODE_COORD_SECTION\n1 0 0\n2 2.5 0\n",
    "explicit": "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n"
    "EDGE_WEIGHT_SECTION\n3\nEOF\n",
    "pmed": "2 1 1\n1 2 3\n",
    "spaced": "id x y\n1 0 0\n2 3.0 0\n",
    "graphml": '<?xml version="1.0" encoding="utf-8"?>\n<graphml>\n<desc>é</desc>\n'
    '<key id="w" for="edge" attr.name="weight"/>\n<graph edgedefault="undirected">\n'
    '<node id="1"/>\n<node id="2"/>\n<edge source="1" target="2">\n<data key="w">\n3.0\n</data>\n'
    "</edge>\n</graph>\n</graphml>\n",
}


@pytest.mark.parametrize("kind", TEXTS)
def test_changes_to_a_text(kind):
    text = TEXTS[kind]
    forms = [text.encode(encoding) for encoding in CHOICES["encoding"]]
    forms += [text.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "  \n  ", "\n\t")]
    forms += ["\n\n" + text, text.rstrip(), text + "\x1a", text.lower()]
    if kind != "graphml":
        forms += [
            text.replace(" ", "\t"),
            "My own little example\n\n" + text,
            text.replace(".", ","),
        ]
    for form in forms:
        found = instance(form)
        assert (found.clients, distances(found)) == (("1", "2"), [[0, 3], [3, 0]]), form


def test_gzip_and_standard_input(tmp_path, monkeypatch):
    packed = gzip.compress(TEXTS["tsplib"].encode())
    (tmp_path / "a.tsp.gz").write_bytes(packed)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(saved("wide", Form(xlsx=True)))))
    assert capcenter.read(tmp_path / "a.tsp.gz", capacity=1).distance("1", "2") == 3
    assert capcenter.read("-", capacity=1).sites == ("north", "süd")
    (tmp_path / "cut.gz").write_bytes(packed[:-9])
    with pytest.raises(capcenter.InputError, match="damaged"):
        capcenter.read(tmp_path / "cut.gz")


SAMPLES = [*(saved(kind, Form()) for kind in TABLES), *(text.encode() for text in TEXTS.values())]
SAMPLES += [b"id,capacity\na,1\nb,2\n", b"a\nb\n", b"0,1,1,1\n1,0,1,1\n1,1,0,1\n1,1,1,0\n"]
SCRAPS = [*(bytes([c]) for c in b'\n,;\t "-.0e#<\xff\x00'), b"", b"1e999", b"capacity", b"total"]


@st.composite
def damaged(draw):
    data = draw(st.sampled_from(SAMPLES))
    for _ in range(draw(st.integers(0, 4))):
        at, cut = draw(st.integers(0, len(data))), draw(st.sampled_from([0, 1, 2, 5, 12, 999]))
        data = data[:at] + draw(st.sampled_from(SCRAPS)) + data[at + cut :]
    return data


@settings(max_examples=max(600, settings().max_examples))
@given(damaged(), st.none() | damaged(), st.sampled_from([None, 3]))
def test_a_damaged_file_is_refused_or_gives_a_sound_instance(main, sites, capacity):
    with suppress(capcenter.InputError):
        found = instance(main, sites=sites, capacity=capacity)
        assert len(set(found.clients)) == len(found.clients) == space_of(found).client_count > 0
        assert len(set(found.sites)) == len(found.sites) == space_of(found).site_count > 0
        assert found.distance(found.clients[-1], found.sites[-1]) >= 0
