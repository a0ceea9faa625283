"""Whatever happens to a worker, the answer in hand survives and no process is left behind."""

import pickle
import subprocess
import sys
import time
from math import inf
from pathlib import Path

import numpy as np
import pytest

from capcenter import InvariantError, solve, verify
from capcenter.cli import main
from capcenter.model.deadline import Deadline
from capcenter.search import auto
from capcenter.search.solution import Solution
from capcenter.search.workers import process, serving
from capcenter.search.workers.job import Job, Task, by_position
from capcenter.solving import solve as solving
from tests.search.faulty_tasks import LINE

FAULTY = "tests.search.faulty_tasks"


@pytest.fixture
def launched(monkeypatch):
    """The processes of a run in which only workers can improve on a first answer of radius 2."""
    processes, launch = [], process._launch

    def watched_launch():
        processes.append(launch())
        return processes[-1]

    def poor_start(problem):
        return Solution.of(problem, np.array([0, 3]), np.array([0, 0, 0, 3, 3, 3]))

    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    monkeypatch.setattr(process, "_launch", watched_launch)
    monkeypatch.setattr(solving, "first_solution", poor_start)
    monkeypatch.setattr(solving.RoundingRunner, "run_at_bound", lambda self: None)
    monkeypatch.setattr(auto, "packing_bound", lambda problem: None)
    monkeypatch.setattr(
        auto, "SCHEDULE", auto.Schedule(small=0, table=0, exact=0, countable=0, few_centers=0)
    )
    yield processes
    assert all(each.poll() is not None for each in processes)


def give_tasks(monkeypatch, aim):
    monkeypatch.setattr(auto, "DESCENT", Task(FAULTY, aim))
    monkeypatch.setattr(auto, "ASCENT", Task(FAULTY, "nothing"))


@pytest.mark.parametrize(
    ("aim", "cause"), [("a kill", "ended without a word"), ("an error", "MemoryError")]
)
def test_a_failing_worker_leaves_its_answer_and_a_warning(aim, cause, launched, monkeypatch):
    give_tasks(monkeypatch, aim)
    monkeypatch.setattr(auto, "ASCENT", auto.DESCENT)
    with pytest.warns(RuntimeWarning, match=f"search for {aim} failed .*{cause}") as warned:
        result = solve(LINE, 2, time_limit=inf)
    assert (result.radius, len(warned), warned[0].filename) == (1, 1, __file__)
    verify(LINE, result)


def test_the_command_tells_of_a_failing_worker(launched, monkeypatch, tmp_path, capsys):
    give_tasks(monkeypatch, "a kill")
    (file := tmp_path / "line.csv").write_text("x,y\n0,0\n1,0\n2,0\n8,0\n9,0\n10,0\n")
    assert main.run(["solve", str(file), "-k", "2", "--capacity", "3"]) == 0
    assert "notice: a worker in the search for a kill failed" in capsys.readouterr().err


@pytest.mark.parametrize("executable", ["", "absent"])
def test_without_any_worker_the_first_answer_stands(executable, launched, monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "executable", executable and str(tmp_path / executable))
    notices = []
    result = solving.run(LINE, 2, "auto", Deadline(inf), 0, on_notice=notices.append)
    assert (result.status, result.radius) == ("feasible", 2)
    assert notices
    assert all("could not be started" in notice for notice in notices)


def test_what_python_prints_at_start_up_does_no_harm(launched, monkeypatch, tmp_path):
    talk = "print('hello ' * 50_000, flush=True); print('a line without an end', end='')"
    (tmp_path / "sitecustomize.py").write_text(talk)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    give_tasks(monkeypatch, "nothing")
    notices = []
    assert solving.run(LINE, 2, "auto", Deadline(inf), 0, on_notice=notices.append).radius == 1
    assert notices == []


def test_a_broken_invariant_in_a_worker_is_still_our_bug(launched, monkeypatch):
    give_tasks(monkeypatch, "a bug")
    with pytest.raises(InvariantError, match="Lemma 0 needs the impossible"):
        solve(LINE, 2, time_limit=inf)


def test_an_error_in_progress_reaches_the_caller_and_stops_the_workers(launched, monkeypatch):
    def progress(radius, bound):
        if radius == 1:
            raise ZeroDivisionError

    give_tasks(monkeypatch, "ever")
    with pytest.raises(ZeroDivisionError):
        solve(LINE, 2, time_limit=inf, progress=progress)
    assert len(launched) == 2


def test_an_interruption_stops_a_worker_that_has_gone_quiet(launched, monkeypatch):
    give_tasks(monkeypatch, "ever")
    deadline = Deadline(inf)
    result = solving.run(LINE, 2, "auto", deadline, 0, lambda r, _: r == 1 and deadline.interrupt())
    assert result.radius == 1


def test_a_worker_outlives_its_input_but_not_its_listener(monkeypatch):
    """It must not watch its input: on Windows, a pending read can block an import."""
    monkeypatch.syspath_prepend(Path(__file__).parents[2])
    job = Job(Task(FAULTY, "ever"), by_position(LINE), 2, None, 0.0, 0)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen([sys.executable, "-c", serving.START], **pipes) as worker:
        try:
            worker.stdin.write(pickle.dumps(sys.path) + pickle.dumps(job))
            worker.stdin.close()
            assert worker.stdout.readline() == serving.GREETING
            while getattr(pickle.load(worker.stdout), "effort", 0) < 1:
                pass
            assert pickle.load(worker.stdout) is None
            worker.stdout.close()
            assert worker.wait(timeout=300) == 0
        finally:
            worker.kill()


def test_a_worker_behind_a_launcher_is_stopped_too(launched, monkeypatch):
    """A virtual environment on Windows starts Python as the child of a launcher."""
    relay = f"import subprocess, sys; subprocess.run([sys.executable, '-c', {serving.START!r}])"
    monkeypatch.setattr(process, "START", relay)
    job = Job(Task(FAULTY, "ever"), by_position(LINE), 2, None, 0.0, 0)
    worker = process.Worker(job, news := process.threading.Event())
    while not worker.reports and worker.failure is None:
        news.wait(1)
    worker.stop()
    while not launched[0].stdout.closed:
        time.sleep(0.05)
    assert worker.latest.radius == 1


def test_a_job_is_copied_before_the_caller_goes_on_to_change_it(launched):
    job = Job(Task(FAULTY, "nothing"), by_position(LINE), 2, start := [], 0.0, 0)
    worker = process.Worker(job, news := process.threading.Event())
    start.append(lambda: None)  # which cannot be pickled
    while worker.latest is None and worker.failure is None:
        news.wait(0.05)
    worker.stop()
    assert worker.failure is None
