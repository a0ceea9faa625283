"""The oracle keeps CBC out of the caller's process, where it would clash with OR-Tools."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec

import psutil
import pytest

from capcenter import Instance
from capcenter.testing import optimum
from capcenter.testing._oracle import cbc

LINE = Instance.from_points([(0, 0), (1, 0), (3, 0), (10, 0)], 4)
ORACLE = """
import capcenter.testing
assert capcenter.testing.optimum(capcenter.Instance.from_points([(0, 0), (3, 4)], 2), 1) == 5
"""
OR_TOOLS = """
from ortools.linear_solver import pywraplp
assert pywraplp.Solver.CreateSolver("CBC").Solve() == 0
"""


def python(code, **environment):
    command = [sys.executable, "-W", "error::ResourceWarning", "-c", code]
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def servers():
    return [child for child in psutil.Process().children() if "cbc_server" in str(child.cmdline())]


@pytest.fixture
def no_server():
    cbc._stop_idle_servers()


def test_it_works_where_cbc_cannot_be_loaded_and_loads_none_of_it():
    """The two halves of the clash, without OR-Tools."""
    python(f"import sys; sys.modules['mip.cbc'] = None\n{ORACLE}")
    if hasattr(psutil.Process, "memory_maps"):
        listing = "import psutil; print([part.path for part in psutil.Process().memory_maps()])"
        assert "libOsi" not in python(ORACLE + listing)


@pytest.mark.skipif(not find_spec("ortools"), reason="OR-Tools is not installed")
@pytest.mark.parametrize("code", [OR_TOOLS + ORACLE, ORACLE + OR_TOOLS], ids=["before", "after"])
def test_it_works_beside_or_tools(code):
    python(code)


def test_what_python_prints_at_start_up_is_no_answer(tmp_path, monkeypatch, no_server):
    (tmp_path / "sitecustomize.py").write_text("print('hello', end='', flush=True)")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert optimum(LINE, 1) == 7


def test_one_process_serves_many_calls_and_is_replaced_if_it_dies(no_server):
    assert (optimum(LINE, 1), optimum(LINE, 2)) == (7, 2)
    [server] = servers()
    server.kill()
    server.wait()
    assert optimum(LINE, 1) == 7


def test_a_failure_of_cbc_is_an_error_with_its_cause(tmp_path, monkeypatch, no_server):
    (tmp_path / "mip.py").write_text("raise OSError('no CBC here')")
    monkeypatch.syspath_prepend(tmp_path)
    with pytest.raises(RuntimeError, match="no CBC here"):
        optimum(LINE, 1)
    assert servers() == []


def test_threads_get_their_own_answers(no_server):
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(optimum, [LINE] * 8, [1, 2, 3, 4] * 2)) == [7, 2, 1, 0] * 2
