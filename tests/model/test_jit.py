"""Numba's cache on disk can neither go stale nor end a run."""

import importlib
import sys

import numba
import pytest

from capcenter.model import jit
from capcenter.model.deadline import Deadline, OutOfTime, until
from capcenter.model.notices import listening

HEAD = "from capcenter.model.jit import compiled\n"


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Import afresh a function that calls one in another file. Gives its value and the notices."""
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    caller = "from callee import inner\n@compiled\ndef outer():\n    return inner()\n"
    (tmp_path / "caller.py").write_text(HEAD + caller)

    def call(value, listener=None):
        (tmp_path / "callee.py").write_text(f"{HEAD}@compiled\ndef inner():\n    return {value}\n")
        importlib.invalidate_caches()
        notices = []
        try:
            with listening(listener or notices.append):
                return importlib.import_module("caller").outer(), notices
        finally:
            del sys.modules["caller"], sys.modules["callee"]

    return call


def test_code_is_reused_until_a_function_that_it_calls_has_changed(run):
    assert run(1) == (1, [jit.COMPILING])
    assert run(1) == (1, [])
    assert run(2) == (2, [jit.COMPILING])


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
def test_damaged_files_are_replaced(run, files, tmp_path):
    run(1)
    for file in tmp_path.rglob(files):
        file.write_bytes(b"")
    assert run(1) == (1, [jit.COMPILING])
    assert run(1) == (1, [])


def test_a_cache_that_cannot_be_written_costs_only_time(run, tmp_path):
    run(1)
    for file in list(tmp_path.rglob("*.nb?")):
        file.unlink()
        file.mkdir()
    value, notices = run(1)
    assert (value, notices[-1]) == (1, jit.NOT_KEPT)


def test_an_interruption_is_seen_between_the_compiling_of_two_functions(run):
    deadline = Deadline(1e9)
    with pytest.raises(OutOfTime), until(deadline):
        run(1, lambda notice: deadline.interrupt())


def test_code_filed_under_another_signature_is_not_run(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def fresh():
        return jit.compiled(lambda x: x + x)

    double = fresh()
    assert (double(1), double(0.25)) == (2, 0.5)
    for_integers, for_floats = sorted(tmp_path.rglob("*.nbc"))
    for_floats.write_bytes(for_integers.read_bytes())
    assert fresh()(0.25) == 0.5
