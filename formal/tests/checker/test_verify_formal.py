"""`capcenter verify --formal` with the real executable, on what `capcenter solve` saves."""

import json
import subprocess
import sys

import pytest

from formal.tests.checker.running import BUILT

TOWNS = """\
id,lat,lon,people
a,52.52,13.40,3
b,52.39,13.06,2
c,51.34,12.37,2
d,51.05,13.74,3
é,53.55,9.99,1
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.setenv("CAPCHECK", str(BUILT / "capcheck"))
    (tmp_path / "towns.csv").write_text(TOWNS, encoding="utf-8")

    def run(line):
        command = [sys.executable, "-m", "capcenter", *line.split()]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout + done.stderr

    return run


@pytest.mark.parametrize(
    ("options", "proved"),
    [
        ("-k 2 --capacity 3", "5 clients, 5 sites, k = 2:"),
        ("-k 2 --capacity 2", "there is no solution"),
        ("-k 3 --capacity 4 --demand people", "11 units of demand"),
        ("-k 3 --capacity 4 --demand people --split", "divisible demand"),
        ("-k 2 --capacity inf --open é --unserved 1", "1 existing center, at most 1 unit unserved"),
        ("--radius 120 --capacity 3", "a radius of 120 or less takes at least 3 centers"),
        ("--radius 1 --capacity 2 --demand people", "no number of centers gives a radius of 1 or"),
    ],
)
def test_what_solve_saves_is_proved(run, options, proved):
    run(f"solve towns.csv {options} -o result.json")
    status, said = run("verify towns.csv result.json --formal")
    assert status == 0
    assert "verified by capcheck" in said
    assert proved in said


def test_a_false_claim_is_refused_in_capchecks_words(run, tmp_path):
    run("solve towns.csv -k 2 --capacity 3 -o result.json")
    saved = tmp_path / "result.json"
    saved.write_text(json.dumps(json.loads(saved.read_bytes()) | {"k": 5}))
    status, said = run("verify towns.csv result.json --formal")
    assert status == 1
    assert "capcheck: result: not proved: certificate" in said
