"""Someone else's result can neither change the instance unseen, nor exhaust the checker."""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from capcenter.proof import checker

on_posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes, alarms and rlimits")
CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1500 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
from capcenter.cli.main import main
sys.exit(main())
"""


def capped(line):
    """The command, killed if it takes 20 s of processor time, and with 1.5 GB of memory."""
    return subprocess.run(
        [sys.executable, "-c", CAPPED, *line.split()],
        capture_output=True,
        text=True,
        timeout=120,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    )


def test_as_given_takes_no_capacity_from_the_result(capcenter):
    loose = capcenter("solve villages.csv -k 5 --capacity 60 --json -o that.json").json
    assert loose["radius"] < capcenter("solve villages.csv -k 5 --json").json["radius"]
    status, out, err = capcenter("verify villages.csv that.json --as-given -k 5")
    assert (status, err) == (1, "")
    assert "capacities from the file" in out
    assert capcenter("verify villages.csv that.json --as-given -k 5 --capacity 60").status == 0


def test_as_given_takes_no_k_from_the_result(capcenter):
    capcenter("solve line.csv -k 3 -o that.json")
    assert capcenter("verify line.csv that.json --as-given").is_refusal("-k")
    assert capcenter("verify line.csv that.json --as-given -k 2").status == 1


@pytest.mark.parametrize(
    "option", ["--capacity 6", "--soft", "--sites s.csv", "--column capacity=beds"]
)
def test_a_saved_option_that_overrides_the_file_earns_a_notice(capcenter, option):
    places = "id,x,y,capacity,beds\np,0,0,2,3\nq,1,0,2,3\nr,9,0,2,3\n"
    sites = "id,x,y,capacity\nhere,2,0,3\n"
    capcenter(f"solve p.csv -k 2 -o that.json {option}", p_csv=places, s_csv=sites)
    status, _, err = capcenter("verify p.csv that.json")
    assert status == 0
    assert option in err
    assert "--as-given" in err
    assert "--as-given" not in capcenter(f"verify p.csv that.json {option}").err


@pytest.mark.parametrize("given", ["roads.csv --capacity 4", "line.csv --capacity 3"])
def test_a_saved_option_that_changes_nothing_earns_none(capcenter, given):
    capcenter(f"solve {given} -k 3 -o that.json")
    status, _, err = capcenter(f"verify {given.split()[0]} that.json")
    assert (status, err) == (0, "")


@pytest.fixture
def claim(capcenter):
    """Save a claim that one center cannot serve 3,000 points, with this row and leaf."""
    rows = "".join(f"{i},{i % 60},{i // 60},3000\n" for i in range(3000))
    Path("grid.csv").write_text("id,x,y,capacity\n" + rows)
    result = capcenter("solve line.csv -k 1 --json").json

    def save(price=1, times=1, **changes):
        leaf = {"rows": [[0, 1]] * times, "splits": []}
        certificate = {"rows": [{"prices": {"0": price}}], "tree": leaf}
        Path("claim.json").write_text(json.dumps(result | {"certificate": certificate} | changes))

    return save


@on_posix
@pytest.mark.parametrize(("digits", "times"), [(4000, 3000), (1, 150_000)])
def test_naming_a_row_again_costs_nothing(claim, digits, times):
    claim(price=10**digits - 1, times=times)
    done = capped("verify grid.csv claim.json")
    assert done.returncode == 1, done.stderr
    assert "this leaf does not prove the bound" in done.stdout


@on_posix
def test_a_small_gzip_of_many_lists_is_refused():
    million = gzip.compress(b"[]," * 10**6)
    ends = gzip.compress(b'{"format": 1, "centers": ['), gzip.compress(b"[]]}")
    Path("claim.json").write_bytes(ends[0] + million * 70 + ends[1])
    done = capped("verify line.csv claim.json")
    assert done.returncode == 2, done.stderr
    assert "past the limit" in done.stderr


@on_posix
@pytest.mark.parametrize("role", ["sites", "clients"])
def test_a_saved_path_that_is_a_pipe_is_not_opened(claim, role):
    os.mkfifo("pipe")
    claim(options={role: "pipe"})
    done = capped("verify grid.csv claim.json --time-limit 20")
    assert done.returncode == 2, done.stdout
    assert f"no plain file; give --{role}" in done.stderr


@on_posix
def test_the_time_limit_ends_a_read_that_waits(claim):
    os.mkfifo("pipe")
    claim()
    done = capped("verify grid.csv claim.json --sites pipe --time-limit 0.1")
    assert done.returncode == 4, done.stderr
    assert "Undecided" in done.stdout


def test_the_time_limit_ends_the_check_itself(capcenter, monkeypatch):
    capcenter("solve line.csv -k 2 -o that.json")

    def endless(*arguments):
        for _ in range(10**8):
            checker.checkpoint()

    monkeypatch.setattr(checker, "_check_leaf", endless)
    status, out, _ = capcenter("verify line.csv that.json --time-limit 0.01")
    assert status == 4
    assert "verified" not in out
