import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from capcenter import InputError
from capcenter.cli.check import check
from capcenter.testing import Options, check_command
from capcenter.testing._strategies import Kind

pytestmark = [pytest.mark.no_cover, pytest.mark.skipif(sys.platform == "win32", reason="uses sh")]
PYTHON = f"{shlex.quote(sys.executable)} -SI"


def sh(script):
    return f"sh -c {shlex.quote(script)}"


def from_three_clients(fault):
    """The example solver, which first does this on instances with three clients or more."""
    Path("faulty.py").write_text(
        "import io, json, os, sys, time\n"
        "text = sys.stdin.read()\n"
        f"if len(json.loads(text)['clients']) >= 3: {fault}\n"
        "sys.stdin = io.StringIO(text)\n"
        "exec(open('solver.py').read())\n"
    )
    return f"{PYTHON} faulty.py"


def has_ended(pid_file):
    try:
        return psutil.Process(int(Path(pid_file).read_text())).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def eventually(condition):
    return any(condition() or time.sleep(0.05) for _ in range(600))


@pytest.mark.parametrize(
    "options",
    ["", "--demand --open --unserved --infinite-capacities --limits copies --unreachable"],
)
def test_the_example_passes(capcenter, options):
    done = capcenter(f"check --examples 40 {options} -o failed.json -- {PYTHON} solver.py")
    assert (done.status, done.err) == (0, ""), done.out
    assert "Every radius was optimal." in done.out
    assert not Path("failed.json").exists()


def test_a_solver_that_rounds_fails_on_a_file_that_solve_reads(capcenter):
    source = Path("solver.py").read_text()
    Path("rounds.py").write_text(source.replace("[(trip, site) for", "[(round(trip), site) for"))
    done = capcenter(f"check --max-points 3 --examples 100 -o failed.json -- {PYTHON} rounds.py")
    assert done.status == 1
    assert "above factor 1" in done.out
    text = Path("failed.json").read_text()
    assert done.out.endswith(text)
    failed = json.loads(text)
    assert (failed["distances"]["rule"], len(failed["clients"])) == ("table", 2)
    radius = capcenter(f"solve failed.json -k {failed['k']} --json").json["radius"]
    assert f"the optimum {float(radius)}." in done.out
    done = capcenter(f"check --examples 30 --factor inf -- {PYTHON} rounds.py")
    assert done.status == 0


@pytest.mark.parametrize(
    ("script", "fault"),
    [
        ("echo null", "said infeasible"),
        ("echo oh no >&2; exit 7", "exit status 7.\nIts standard error ends with:\n    oh no"),
        ("kill -KILL $$", "the signal SIGKILL"),
        ("true", "printed nothing"),
        ("echo solving; echo null", "unreadable: standard output, line 1"),
        (r"printf '\033[2J\377'", r"\x1b[2J"),
        ("""echo '{"0": "0", "0": "0"}'""", "repeated"),
        ("""echo '{"0": 0}'""", "not an id of this instance: 0"),
        ("echo []", "neither a mapping"),
        ("yes", "more than 1,048,576 bytes"),
        ("yes >&2", "did not end within 0.5 s"),
        ("exec >&- 2>&-; sleep 60", "did not end within 0.5 s"),
    ],
)
def test_each_way_to_fail(capcenter, script, fault):
    limit = 0.5 if "did not end" in fault else 30
    done = capcenter(f"check --time-limit {limit} -o failed.json -- {sh(script)}")
    assert (done.status, done.err) == (1, "")
    assert fault in done.out
    assert len(done.out) < 2000
    assert json.loads(Path("failed.json").read_text())["clients"] == ["0"]


@pytest.mark.parametrize(
    ("fault", "message"),
    [("os._exit(1)", "crashed"), ("print('?')", "unreadable"), ("time.sleep(60)", "within 2 s")],
)
def test_a_failure_shrinks(capcenter, fault, message):
    options = "--time-limit 2 --examples 20 --max-points 5 --no-awkward --shape points"
    done = capcenter(f"check {options} -o - -- {from_three_clients(fault)}")
    assert done.status == 1
    assert message in done.err
    assert done.json["distances"]["rows"] == [[0, 0, 0]] * 3


def test_a_slow_answer_is_not_reported_as_a_hang(monkeypatch):
    """Only instances from three clients hang. In haste, those with two seem to as well."""
    from capcenter.testing._command import checking

    def run(command, given, seconds):
        size = len(json.loads(given)["clients"])
        if size >= 3 or (size == 2 and seconds < 10):
            return checking.Run(None, b"", b"", seconds)
        return really(command, given, 30)._replace(seconds=0)

    really = checking.run
    monkeypatch.setattr(checking, "run", run)
    with pytest.raises(checking.CommandFailure, match="within 10 s") as failure:
        check_command(shlex.split(f"{PYTHON} solver.py"), examples=20, max_points=4)
    assert len(json.loads(failure.value.instance_file)["clients"]) == 3


@pytest.mark.parametrize("ending", ["wait", "echo null"])
def test_children_are_killed_too(capcenter, ending):
    script = sh(f"sleep 600 & echo $! > child; {ending}")
    assert capcenter(f"check --time-limit 1 --max-points 1 -- {script}").status == 1
    assert eventually(lambda: has_ended("child"))


def test_ctrl_c_just_as_the_program_starts_does_not_lose_it(monkeypatch):
    from capcenter.testing._command import process

    def start_and_interrupt(*arguments):
        started.append(really(*arguments))
        signal.raise_signal(signal.SIGINT)
        return started[0]

    really, started = process._start, []
    monkeypatch.setattr(process, "_start", start_and_interrupt)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            process.run(["sleep", "20"], b"", 30)
    finally:
        signal.signal(signal.SIGINT, before)
    assert started[0].poll() == -signal.SIGKILL


@pytest.mark.parametrize("ending", ["SIGINT", "SIGTERM"])
def test_an_interruption_leaves_nothing_running(ending):
    script = "sleep 600 & echo $! > next; mv next child; wait"
    command = [sys.executable, "-m", "capcenter", "check", "--", "sh", "-c", script]
    with subprocess.Popen(command, stderr=subprocess.PIPE) as process:
        assert eventually(Path("child").exists)
        process.send_signal(signal.Signals[ending])
        assert process.wait() == 4
    assert not Path(".hypothesis").exists()
    assert eventually(lambda: has_ended("child"))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "COMMAND"),
        ("-- ./absent", "'./absent' cannot be started"),
        ("-- ./line.csv", "cannot be started: Permission denied"),
        ("-- ''", "cannot be started"),
        ("--factor 0.5 -- true", "factor must be"),
        ("--factor nan -- true", "factor must be"),
        ("--examples 0 -- true", "--examples"),
        ("--time-limit 0 -- true", "--time-limit"),
        ("--shape points --one-way -- true", "shape must be"),
        ("-o absent/failed.json -- true", "cannot be written"),
        ("-o solver.py -- python3 solver.py", "will not be overwritten"),
    ],
)
def test_bad_usage_is_refused(capcenter, line, words):
    assert capcenter(f"check {line}").is_refusal(words)


@pytest.mark.parametrize("command", ["python3 solver.py", [], [1]])
def test_the_function_refuses_what_is_no_command(command):
    with pytest.raises(InputError, match="command must"):
        check_command(command)


def test_a_missing_extra_is_named(capcenter, monkeypatch):
    for name in [name for name in sys.modules if name.startswith("capcenter.testing")]:
        monkeypatch.delitem(sys.modules, name)
    monkeypatch.setitem(sys.modules, "hypothesis", None)
    assert capcenter("check -- true").is_refusal("pip install '.[testing]'")


def test_the_flags_are_the_kits_options_with_their_defaults():
    def kind(*flags):
        given = check.make_context("check", [*flags, "--", "true"]).params
        return Kind(**{name: given[name] for name in Options.__annotations__})

    assert kind() == Kind(awkward=True)
    assert kind("--no-awkward", "--no-metric", "--one-way") == Kind(metric=False, one_way=True)
