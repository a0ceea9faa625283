import gzip
import json
import subprocess
import sys
from functools import partial
from pathlib import Path

import pytest

import capcenter
from capcenter import InputError, Instance
from capcenter.model import limits
from capcenter.model.deadline import Deadline, OutOfTime, until
from tests.io.files import instance, workbook

POINTS = "x,y\n0,0\n1,1\n2,2\n"
BOOK = workbook(S=[["x", "y"], [0, 0], [1, 1], [2, 2]])
GRAPH = '<graphml><graph edgedefault="directed">{}</graph></graphml>'
NODES = "".join(f'<node id="{i}"/>' for i in range(3))


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("POINTS", POINTS),
        ("LINES", POINTS),
        ("CELLS", POINTS),
        ("COLUMNS", "x,y,z\n0,0,0\n"),
        ("POINTS", BOOK),
        ("CELLS", BOOK),
        ("UNPACKED_BYTES", BOOK),
        ("NODES", "from,to\na,b\nb,c\n"),
        ("EDGES", "from,to\na,b\na,b\na,b\n"),
        ("POINTS", "client,site,distance\na,s,1\nb,s,1\nc,s,1\n"),
        ("NODES", GRAPH.format(NODES)),
        ("EDGES", GRAPH.format(NODES + '<edge source="0" target="1"/>' * 3)),
    ],
    ids=lambda value: repr(value[:14]),
)
def test_each_reader_heeds_its_limits(monkeypatch, limit, content):
    assert instance(content).clients
    monkeypatch.setattr(limits, limit, limits.Limit(2, "things"))
    with pytest.raises(InputError, match="past the limit of 2 things"):
        instance(content)


@pytest.mark.parametrize(
    "text",
    [
        "DIMENSION: 999999999999\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
        "DIMENSION: 900000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\n",
        "999999999999 1 1\n1 2 3\n",
        GRAPH.format("<a>" * 100),
    ],
)
def test_a_small_file_cannot_ask_for_much(text):
    with pytest.raises(InputError, match="past the limit"):
        instance(text)


def test_the_size_of_a_file(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(1000, "bytes"))
    for content in (b"0" * 1001, gzip.compress(b"0" * 1001)):
        (tmp_path / "big").write_bytes(content)
        with pytest.raises(InputError, match="past the limit of 1,000 bytes"):
            capcenter.read(tmp_path / "big")


def test_a_result_may_be_larger_than_an_input(tmp_path, monkeypatch):
    result, path = capcenter.solve(instance(POINTS), 2), tmp_path / "result.json"
    capcenter.write_result(result, path)
    saved = path.read_bytes()
    monkeypatch.setattr(limits, "FILE_BYTES", limits.Limit(len(saved) - 1, "bytes in a file"))
    monkeypatch.setattr(limits, "RESULT_BYTES", limits.Limit(len(saved), "bytes in a result"))
    assert capcenter.read_result(path).assignment == result.assignment
    for content, kind in (
        (saved + b" ", "result"),
        (gzip.compress(saved), "file"),
        (b"0" * len(saved), "file"),
    ):
        path.write_bytes(content)
        with pytest.raises(InputError, match=f"past the limit of .* bytes in a {kind}"):
            capcenter.read_result(path)


def test_what_is_no_file(tmp_path):
    for path, message in ((tmp_path / "no", "no such file"), (tmp_path, "folder"), (3, "path")):
        with pytest.raises(InputError, match=message):
            capcenter.read(path)


@pytest.mark.parametrize("content", [POINTS, BOOK, GRAPH.format(NODES), "2 1 1\n1 2 3\n"], ids=len)
def test_reading_heeds_a_deadline(content):
    with until(Deadline(0)), pytest.raises(OutOfTime):
        instance(content)


def test_small_files_need_nothing_heavier_than_numpy(tmp_path):
    (tmp_path / "a").write_text(POINTS)
    (tmp_path / "b").write_text("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n")
    script = (
        "import sys, capcenter; [capcenter.read(f, capacity=1) for f in 'ab']; print(*sys.modules)"
    )
    loaded = subprocess.check_output(
        [sys.executable, "-c", script], cwd=tmp_path, text=True
    ).split()
    assert "numpy" in loaded
    assert not {"scipy", "networkx", "openpyxl", "pandas", "numba", "highspy"}.intersection(loaded)


def test_the_docs_state_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text().casefold()
    for limit in vars(limits).values():
        if isinstance(limit, limits.Limit):
            assert f"| {limit.things} | {limit.most:,}".casefold() in page


@pytest.mark.parametrize("point", [(1e20, 0), (0, -1e20), (91, 0), (0, 361)])
def test_angles_without_a_meaning_are_refused_everywhere(point):
    lat, lon = point
    geo = f"EDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 0 0\n2 {lat} {lon}\n"
    table = f"lat,lon\n{lat},{lon}\n"
    geojson = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [lon, lat]}}
    plain = {"instance": 1, "clients": ["a"], "sites": ["s"], "capacity": [1], "copies": [1]}
    attempts = [
        *(partial(instance, text) for text in (geo, table, json.dumps(geojson))),
        partial(instance, geo.rpartition("2 ")[0], sites=geo),
        partial(instance, "lat,lon\n0,0\n", clients=table),
        partial(Instance.from_points, [point], capacity=1, geographic=True),
        partial(Instance.from_points, [(0, 0)], sites=[point], capacity=1, geographic=True),
    ]
    for rule in ("GEO", "haversine"):
        distances = {"rule": rule, "clients": [[0, 0]], "sites": [point]}
        attempts.append(partial(instance, json.dumps(plain | {"distances": distances})))
    for attempt in attempts:
        with pytest.raises(InputError, match=r"is not between|is no longitude"):
            attempt()
