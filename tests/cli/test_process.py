"""What only a real process shows: imports, signals, pipes, terminals and bug reports."""

import json
import os
import random
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from capcenter import __version__
from capcenter.model.errors import InvariantError

COMMAND = [sys.executable, "-m", "capcenter"]
posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes and terminals as POSIX has them")


def imported_by(*arguments):
    line = [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments]
    done = subprocess.run(line, capture_output=True, text=True, check=True)
    return {entry.rpartition("|")[2].strip() for entry in done.stderr.splitlines()}


def test_help_loads_no_numerical_library():
    modules = imported_by("solve", "--help")
    assert "click" in modules
    assert "numpy" not in modules


def test_a_small_solve_loads_no_heavy_library():
    modules = imported_by("solve", "line.csv", "-k", "2")
    assert "numpy" in modules
    assert not modules & {"scipy", "networkx", "numba", "rich", "matplotlib", "openpyxl"}


@pytest.mark.parametrize("command", ["", "solve", "verify", "explain", "generate"])
def test_help_has_an_example(capcenter, command):
    status, out, _ = capcenter(f"{command} --help")
    assert status == 0
    assert f"capcenter {command}" in out.partition("Example")[2]


def test_version(capcenter):
    assert capcenter("--version") == (0, f"capcenter {__version__}\n", "")


@posix
@pytest.mark.parametrize(
    ("line", "status"),
    [("--help", 0), ("solve line.csv -k 1", 1), ("solve line.csv -k 2 --assignments -", 0)],
)
def test_a_closed_pipe_is_quiet_and_keeps_the_status(line, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, *line.split()], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (status, b"")


@pytest.mark.parametrize("line", ["--version", "solve line.csv -k 2", "solve line.csv -k 2 -o -"])
def test_having_no_standard_output_is_no_error(capcenter, monkeypatch, line):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", None)
        assert capcenter(line) == (0, "", "")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk_is_reported_and_is_no_bug():
    with open("/dev/full", "wb") as full:
        done = subprocess.run([*COMMAND, "--help"], stdout=full, stderr=subprocess.PIPE)
    assert done.returncode == 2
    assert done.stderr.startswith(b"error: standard output: cannot be written")


@posix
def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_answer(capcenter):
    draw = random.Random(0).random
    Path("many.csv").write_text("x,y\n" + "".join(f"{draw()},{draw()}\n" for _ in range(3000)))
    line = "solve many.csv -k 60 --capacity 52 --time-limit 100 -o r.json --assignments a.csv"
    screen, terminal = os.openpty()
    with subprocess.Popen(
        [*COMMAND, *line.split()],
        stdout=subprocess.PIPE,
        stderr=terminal,
        env=os.environ | {"TERM": "xterm", "COLUMNS": "120"},
        start_new_session=True,
    ) as process:
        os.close(terminal)
        shown = b""
        while b"radius 0." not in shown or b"lower bound" not in shown:
            shown += os.read(screen, 4096)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does: the workers get it too
        out, _ = process.communicate()
    shown += os.read(screen, 65536)
    os.close(screen)
    assert process.returncode == 0
    assert b"stopped by Ctrl-C" in out
    assert b"Traceback" not in shown
    assert capcenter("verify many.csv r.json").status == 0
    assert len(Path("a.csv").read_text().splitlines()) == 3001


@pytest.mark.parametrize("error", [InvariantError("Lemma 12", "a miracle"), BrokenPipeError("odd")])
def test_a_bug_is_exit_3_and_saves_the_input(capcenter, monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.setattr("capcenter.cli.solve.run", fail)
    status, out, err = capcenter("solve line.csv -k 2")
    (saved,) = Path().glob("capcenter-bug-*.zip")
    assert (status, out) == (3, "")
    assert saved.name in err
    assert "Traceback" not in err
    with zipfile.ZipFile(saved) as archive:
        assert archive.read("input-1.csv") == Path("line.csv").read_bytes()
        assert str(error) in archive.read("traceback.txt").decode()


def test_the_saved_file_reruns_the_command_and_overwrites_nothing(capcenter, monkeypatch, folder):
    monkeypatch.setattr("capcenter.cli.solve.run", lambda *_: 1 / 0)
    capcenter(f"solve line.csv -k 2 --json --output={folder}/r.json")
    Path("line.csv").unlink()
    (saved,) = Path().glob("capcenter-bug-*.zip")
    done = subprocess.run([sys.executable, saved], capture_output=True, check=True)
    assert json.loads(done.stdout)["radius"] == 15
    assert not Path("r.json").exists()
