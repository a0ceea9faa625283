"""Scripts written against the command of 0.1 keep working. Only ever add to this file."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from capcenter.cli.main import run

FILES = {
    "towns.csv": "Town,x,y,Beds\np,0,0,3\nq,1,0,3\nr,2,0,3\ns,4,0,3\nt,19,0,3\nu,21,0,3\n",
    "sites.csv": "id,x,y\nwest,1,0\neast,19,0\n",
    "far.csv": "client,site\np,u\nq,u\nr,u\ns,p\nt,p\nu,p\n",
}
READ = "towns.csv --column capacity=Beds"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


def status(line):
    return run(shlex.split(line))


def process(line, *, before="", stdin=""):
    code = f"{before}\nimport runpy\nrunpy.run_module('capcenter', run_name='__main__')"
    command = [sys.executable, "-c", code, *shlex.split(line)]
    return subprocess.run(command, input=stdin, capture_output=True, text=True)


@pytest.mark.parametrize("command", ["", "solve", "verify", "explain", "generate"])
def test_help(command):
    assert status(f"{command} --help") == status(f"{command} -h") == status("--version") == 0


def test_solve_writes_and_verify_reads(capsys):
    read = "--capacity 4 --soft --sites sites.csv --column id=Town"
    outputs = "--output r.json --assignments plan.csv --plot map.svg"
    search = "--method auto --time-limit inf --seed 2"
    assert status(f"solve towns.csv -k 2 {read} {search} {outputs}") == 0
    assert "Radius 3 with 2 centers: proved optimal." in capsys.readouterr().out
    assert Path("plan.csv").read_text().splitlines()[:2] == ["client,site,distance", "p,west,1"]
    assert "<svg" in Path("map.svg").read_text()
    assert list(json.loads(Path("r.json").read_text())) == [
        *("format", "status", "method", "k", "options", "radius", "lower_bound", "guarantee"),
        *("centers", "assignment", "certificate"),
    ]
    assert status("verify towns.csv r.json") == 0
    assert status("verify towns.csv r.json --no-soft --within 1 --time-limit 60") == 0
    assert status(f"verify towns.csv plan.csv -k 2 {read}") == 0
    assert status("verify towns.csv r.json --capacity 3") == 1
    assert status("verify towns.csv r.json -k 1") == 1


def test_standard_streams(capsys):
    done = process("solve - -k 2 --capacity 3 --json", stdin=FILES["towns.csv"])
    assert (done.returncode, json.loads(done.stdout)["radius"]) == (0, 15)
    assert status(f"solve {READ} -k 2 -o -") == 0
    assert json.loads(capsys.readouterr().out)["format"] == 1
    assert status(f"solve {READ} -k 2 --assignments - --plot map.png") == 0
    assert capsys.readouterr().out.startswith("client,site,distance\n")
    assert Path("map.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        (f"solve {READ} -k 2 --method caterpillar", 0),
        (f"solve {READ} -k 2 --method tree", 0),
        (f"solve {READ} -k 2 --method uniform", 0),
        (f"solve {READ} -k 2 --method soft --soft", 0),
        (f"solve {READ} -k 1", 1),
        (f"solve {READ}", 2),
        ("solve towns.csv -k 2", 2),
        (f"solve {READ} -k 2 -o towns.csv", 2),
        (f"solve {READ} -k 2 --method tree --time-limit 1e-9", 4),
        (f"verify {READ} far.csv -k 2", 0),
        (f"verify {READ} far.csv -k 2 --within 1.2", 1),
        (f"verify {READ} far.csv", 2),
        (f"explain {READ} -k 2 --time-limit 60", 0),
        ("explain towns.csv -k 2 --capacity 3 --soft --output steps.html", 0),
        (f"explain {READ} -k 1", 1),
        (f"explain {READ}", 2),
        ("generate unbounded-gap", 0),
        ("generate uniform-hard-gap -k 24", 0),
        ("generate uniform-soft-gap --output gap.graphml", 0),
        ("generate exact-cover --set a,b,c --set d,e,f --universe a,b,c,d,e,f", 0),
        ("generate nothing", 2),
    ],
)
def test_exit_status(line, expected):
    assert status(line) == expected


def test_within_may_be_undecided():
    assert status(f"solve {READ} -k 2 --assignments plan.csv") == 0
    assert status(f"verify {READ} plan.csv -k 2 --within 1 --time-limit 1e-9") == 4


def test_a_generated_point_is_explained():
    assert status("generate nonuniform-gap -o gap.graphml --lp-point gap.json") == 0
    assert status("explain gap.json -o steps.html") == 0
    assert "<svg" in Path("steps.html").read_text(encoding="utf-8")


def test_a_bug_exits_3_and_saves_a_report():
    done = process(f"solve {READ} -k 2", before="import sys; sys.modules['numpy'] = None")
    assert done.returncode == 3
    assert len(list(Path().glob("capcenter-bug-*.zip"))) == 1
