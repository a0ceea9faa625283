"""The inner loops against plain definitions, and the ways in which they come to be compiled."""

import subprocess
import sys
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from capcenter import solve
from capcenter.model.deadline import Deadline
from capcenter.search.demand.kernels import linking, machine
from capcenter.search.demand.kernels.knapsack import Scratch, value_sites
from capcenter.search.demand.problem import Problem
from capcenter.search.demand.programs.valuation import Duals, Valuation
from capcenter.search.demand.reach import Reach
from tests.search.demand.towns import towns

ITEMS = st.lists(st.tuples(st.integers(1, 12), st.integers(-1, 9)), min_size=1, max_size=8)


@given(ITEMS, st.integers(1, 30))
def test_a_whole_site_takes_the_best_set_that_fits(items, room):
    weight, profit = np.array(items).T
    value, share = np.empty(1), np.empty(len(items))
    scratch = Scratch(np.empty(8, np.int64), np.empty((2, 31)), np.empty(8 * 31, bool))
    site = np.array([0, len(items)]), weight, profit.astype(float), np.array([room])
    value_sites(*site, np.array([True]), value, share, scratch)
    sets = (some for size in range(9) for some in combinations(items, size))
    best = max(sum(p for _, p in some) for some in sets if sum(w for w, _ in some) <= room)
    assert value[0] == share @ profit == best
    assert share @ weight <= room
    assert set(share) <= {0, 1}


@pytest.fixture
def compiled(monkeypatch):
    """Every call waits for its machine code."""
    monkeypatch.setattr(machine, "_INTERPRETED_TRIPS", -1)


@pytest.mark.filterwarnings("ignore:this run spends")
@pytest.mark.parametrize("split", [False, True])
def test_compiled_and_interpreted_runs_give_one_result(compiled, monkeypatch, split):
    instance = towns(26, 6, split=split)
    result = solve(instance, 6)
    assert result.status == "optimal"
    assert {type(kernel) for kernel in machine._LINKED.values()} == {linking.Linked}
    monkeypatch.setattr(machine, "_LINKED", {})
    monkeypatch.setattr(machine, "_link", lambda *arguments, wait: None)
    assert solve(instance, 6) == result


def values():
    reach = Reach.at(Problem.of(towns(30, 6)), 30)
    with machine.compilers(Deadline(60)):
        return Valuation(reach, whole=True).at(Duals(np.arange(30) / 7)).gain.tolist()


@pytest.fixture
def fresh(compiled, monkeypatch, tmp_path):
    """Nothing is compiled yet. Returns the values as a process with the usual cache has them."""
    expected = values()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(machine, "_LINKED", {})
    return expected


def test_code_is_kept_and_a_damaged_file_is_not_run(fresh, tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "_INTERPRETED_TRIPS", 10**6)
    monkeypatch.setattr(machine, "_SLOW", 0)  # The call is interpreted, but the child may finish.
    assert values() == fresh
    (kept,) = (tmp_path / "cache").iterdir()
    orders = []
    monkeypatch.setattr(machine, "_Compiler", lambda *order: orders.append(order) or sys.exit())
    machine._LINKED.clear()
    assert (values(), orders) == (fresh, [])
    kept.write_bytes(kept.read_bytes()[:-100])
    machine._LINKED.clear()
    with pytest.raises(SystemExit):
        values()


def test_without_a_child_or_a_cache_this_process_compiles(fresh, monkeypatch):
    notices = []
    monkeypatch.setattr(machine, "notify", notices.append)
    monkeypatch.setattr(sys, "executable", str(Path("no", "such", "python")))
    assert values() == fresh
    assert machine.NOT_KEPT in notices


def test_a_tiny_run_imports_no_compiler():
    script = (
        "import sys, capcenter\n"
        "points = [(0,), (1,), (5,), (9,)]\n"
        "instance = capcenter.Instance.from_points(points, 5, demand=[2, 3, 2, 3])\n"
        "assert capcenter.solve(instance, 2).radius == 4\n"
        "assert not {'numba', 'llvmlite', 'scipy'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
