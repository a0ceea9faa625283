import csv
import io
import json
import os
import sys
from pathlib import Path

import pytest

from capcenter.model.deadline import OutOfTime
from capcenter.model.errors import InputError


def test_the_summary_gives_radius_proof_farthest_client_and_loads(capcenter):
    status, out, err = capcenter("solve line.csv -k 2")
    assert (status, err) == (0, "")
    assert "Read 6 points" in out
    assert "Radius 15 with 2 centers: proved optimal." in out
    assert "Farthest trip: s to t, 15." in out
    assert ["t", "3", "3", "15"] in [line.split() for line in out.splitlines()]
    assert "verified" in out


def test_the_radius_has_its_unit(capcenter):
    out = capcenter("solve g.csv -k 1 --capacity 2", g_csv="id,lat,lon\na,0,0\nb,0,1\n").out
    assert "Radius 111.195 km" in out


def test_copies_are_shown_only_when_a_site_holds_several(capcenter):
    sites = "id,x,y,capacity\nonly,0,0,2\n"
    out = capcenter("solve line.csv -k 3 --soft --sites s.csv", s_csv=sites).out
    assert ["only", "3", "6", "6", "21"] in [line.split() for line in out.splitlines()]
    assert "copies" not in capcenter("solve line.csv -k 2").out


def test_json_is_the_result_file(capcenter):
    printed = capcenter("solve line.csv -k 2 --capacity 4 --json -o result.json")
    assert printed.out == Path("result.json").read_text()
    assert printed.json["options"] == {"capacity": 4, "soft": False, "sites": None, "columns": {}}
    assert (printed.json["radius"], printed.json["lower_bound"]) == (2, 2)


@pytest.mark.parametrize(("method", "factor"), [("caterpillar", 383), ("tree", 9), ("uniform", 6)])
def test_a_named_method_states_its_guarantee(capcenter, method, factor):
    out = capcenter(f"solve line.csv -k 2 --method {method}").out
    assert f"The {method} rounding guarantees a factor of {factor}." in out


def test_assignments_have_client_site_and_distance(capcenter):
    assert capcenter("solve line.csv -k 2 --assignments plan.csv").status == 0
    with open("plan.csv", encoding="utf-8-sig", newline="") as file:
        rows = {
            row["client"]: (row["site"], float(row["distance"])) for row in csv.DictReader(file)
        }
    assert (len(rows), rows["s"]) == (6, ("t", 15))


def test_data_on_standard_output_is_not_mixed_with_the_summary(capcenter):
    assert capcenter("solve line.csv -k 2 -o -").json["radius"] == 15
    assert len(capcenter("solve line.csv -k 2 --assignments -").out.splitlines()) == 7


def test_standard_input(capcenter, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(Path("line.csv").read_bytes())))
    assert capcenter("solve - -k 2 --json").json["radius"] == 15


def test_notices_go_to_standard_error(capcenter):
    done = capcenter("solve d.csv -k 1 --capacity 2 --json", d_csv="x,y,demand\n0,0,5\n1,0,7\n")
    assert done.json["radius"] == 1
    assert done.err.startswith("notice:")


def test_ids_never_reach_the_terminal_as_control_codes(capcenter):
    points = 'id,x,y\n"\x1b[31mred",0,0\n"[bold]\u202eb",1,0\n'
    out = capcenter("solve p.csv -k 1 --capacity 2", p_csv=points).out
    assert all(line.isprintable() for line in out.splitlines())
    assert r"\x1b[31mred" in out
    assert r"[bold]\u202eb" in out


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve missing.csv -k 1", ["missing.csv", "no such file"]),
        ("solve line.csv", ["-k"]),
        ("solve line.csv -k 0", ["-k", "at least 1"]),
        ("solve line.csv -k 1.5", ["-k", "1.5"]),
        ("solve line.csv -k 2 --capacity -1", ["--capacity"]),
        ("solve line.csv -k 2 --time-limit nan", ["--time-limit"]),
        ("solve line.csv -k 2 --time-limit 0", ["--time-limit"]),
        ("solve line.csv -k 2 --method best", ["best", "caterpillar"]),
        ("solve line.csv -k 2 --method soft", ["--soft", "use uniform"]),
        ("solve line.csv -k 2 --column x", ["ROLE=HEADER"]),
        ("solve line.csv -k 2 --column x=a --column x=b", ["twice"]),
        ("solve line.csv -k 2 --column x=east", ["east"]),
        ("solve line.csv -k 2 --json -o -", ["standard output"]),
        ("slove line.csv", ["slove"]),
    ],
)
def test_bad_options_get_one_line(capcenter, line, words):
    assert capcenter(line).is_refusal(*words)


@pytest.mark.parametrize(
    ("outputs", "cause"),
    [
        ("-o line.csv", "input"),
        ("--assignments ./link.csv", "input"),
        ("--sites villages.csv --assignments villages.csv", "input"),
        ("-o nowhere/result.json", "folder"),
        ("-o .", "folder"),
        ("-o same --assignments same", "same file"),
        ("--plot map.gif", ".png"),
    ],
)
def test_bad_outputs_are_refused_before_solving(capcenter, monkeypatch, outputs, cause):
    monkeypatch.setattr("capcenter.cli.solve.run", lambda *_: pytest.fail("it began to solve"))
    os.symlink("line.csv", "link.csv")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert capcenter(f"solve line.csv -k 2 {outputs}").is_refusal(cause)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_one_failed_output_does_not_cost_the_others(capcenter, monkeypatch):
    def full_for_json(path, content):
        if path.endswith(".json"):
            raise InputError(f"{path}: cannot be written: No space left on device")
        Path(path).touch()

    monkeypatch.setattr("capcenter.cli.outputs.write_file", full_for_json)
    status, out, err = capcenter("solve line.csv -k 2 -o r.json --assignments plan.csv")
    assert (status, Path("plan.csv").exists()) == (2, True)
    assert "Radius 15" in out
    assert "r.json: cannot be written" in err


@pytest.mark.parametrize(
    ("stop", "why"), [(OutOfTime, "time limit"), (KeyboardInterrupt, "Ctrl-C")]
)
def test_an_end_while_reading_is_exit_4_with_a_result_file(capcenter, monkeypatch, stop, why):
    def load(*_, **__):
        raise stop

    with monkeypatch.context() as patch:
        patch.setattr("capcenter.io.reading.load", load)
        done = capcenter("solve line.csv -k 2 --time-limit 1e-9 -o r.json --assignments plan.csv")
    assert (done.status, json.loads(Path("r.json").read_text())["status"]) == (4, "unknown")
    assert why in done.out
    assert "plan.csv was not written" in done.err
    assert capcenter("verify line.csv r.json").status == 0
