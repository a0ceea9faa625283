"""Mutation testing, on a copy of the tree: python -m tools.mutate [PATH ...]

mutmut makes the mutants. Its own runner starts pytest anew for each; this one collects once,
forks for each mutant, and runs only the tests that reach the changed statement.
"""

import argparse
import os
import resource
import shutil
import signal
import sys
import tempfile
import time
import tomllib
from collections import Counter, defaultdict
from functools import cache
from importlib import import_module
from multiprocessing import RawArray
from pathlib import Path

import coverage
import pytest

ROOT = Path(__file__).resolve().parents[1]
KILLED = ROOT / "mutants" / "killed.txt"
EQUIVALENT = ROOT / "tools" / "equivalent_mutants.toml"
WRONG = "properties/test_wrong_algorithms.py"
# For each package: its tests, and the share of its mutants, equivalent ones aside, that must die.
PACKAGES = {
    "proof": (["tests/proof"], 1.0),
    # The wrong algorithms test the properties, so a failure there says nothing of a mutant.
    "rounding": (["tests/rounding", "tests/paper", "properties", f"--ignore={WRONG}"], 0.9),
}
MEMORY = 4 * 2**30
SURVIVED, FAILED, BROKEN = 0, 1, 2


class Runner:
    """A pytest plugin that takes the place of the loop over the tests."""

    def __init__(self, mutants, options):
        self.mutants, self.options = mutants, options
        self.mutated = False
        self.killers = defaultdict(Counter)  # a function's name to the tests that killed there
        self.survivors = None

    def pytest_runtestloop(self, session):
        if session.testsfailed or not session.items:
            return None
        self.items = session.items
        self.seconds = RawArray("d", len(self.items))
        self.in_hand = RawArray("i", len(self.mutants))
        # In a child too, so that no cache is warm when a mutant starts.
        if os.waitpid(_fork(self._measure), 0)[1]:
            pytest.exit("the tests must pass before anything is mutated", 2)
        self.reached = coverage.CoverageData()
        self.reached.read()
        self.survivors, running = [], {}
        for number, mutant in enumerate(self.mutants):
            if len(running) == self.options.jobs:
                self._collect(running)
            running[_fork(self._attack, number, self._tests_for(mutant))] = number
        while running:
            self._collect(running)
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, item, call):
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            if not self.mutated:
                Path("failure.txt").write_text(f"{item.nodeid}: {call.excinfo.exconly()}", "utf-8")
            os._exit(FAILED)

    @pytest.hookimpl(tryfirst=True)
    def pytest_report_teststatus(self):
        return "", "", ""  # no dots

    def _run(self, index):
        self.items[index].ihook.pytest_runtest_protocol(item=self.items[index], nextitem=None)

    def _measure(self):
        files = {str(Path("src", mutant.path).resolve()) for mutant in self.mutants}
        tracer = coverage.Coverage(include=list(files), config_file=False)
        tracer.set_option("run:core", "ctrace")
        tracer.start()
        for index in range(len(self.items)):
            tracer.switch_context(str(index))
            start = time.process_time()
            self._run(index)
            self.seconds[index] = time.process_time() - start
        tracer.stop()
        tracer.save()

    def _tests_for(self, mutant):
        """Recent killers first, then the quickest, as far as the time allowed goes."""
        by_line = self.reached.contexts_by_lineno(str(Path("src", mutant.path).resolve()))
        tests = {int(test) for line in mutant.lines for test in by_line.get(line, ()) if test}
        kills, left = self.killers[mutant.path, mutant.name], self.options.seconds
        tests = sorted(tests, key=lambda test: (self.seconds[test] / (1 + 20 * kills[test]), test))
        chosen = []
        for test in tests:
            if left > 0:
                chosen.append(test)
                left -= self.seconds[test]
        return chosen

    def _attack(self, number, tests):
        self.mutants[number].activate()
        self.mutated = True
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        for test in tests:
            self.in_hand[number] = test
            signal.setitimer(signal.ITIMER_PROF, 2 + 5 * self.seconds[test])  # ends endless loops
            try:
                self._run(test)
            except MemoryError:
                os._exit(FAILED)

    def _collect(self, running):
        child, status = os.wait()
        number, code = running.pop(child), os.waitstatus_to_exitcode(status)
        mutant = self.mutants[number]
        if code == BROKEN:
            pytest.exit(f"could not run a mutant of {mutant.name}: {mutant.change}", 2)
        if code == SURVIVED:
            self.survivors.append(mutant)
            if _reason(mutant) is None:
                print(f"{mutant.path}:{mutant.lines[0]} {mutant.name} survived")
                print("  - {}\n  + {}".format(*mutant.change), flush=True)
        else:
            self.killers[mutant.path, mutant.name][self.in_hand[number]] += 1
            with KILLED.open("a") as record:
                print(mutant.digest, file=record)


def _fork(work, *arguments):
    sys.stdout.flush()
    child = os.fork()
    if child == 0:
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
            work(*arguments)
            os._exit(SURVIVED)
        finally:
            os._exit(BROKEN)
    return child


@cache
def _record():
    """Why no test can tell a mutant from the original, by its function and its changed line."""
    entries = tomllib.loads(EQUIVALENT.read_text("utf-8"))["mutants"]
    return {(each["function"], line): each["reason"] for each in entries for line in each["lines"]}


def _reason(mutant):
    return _record().get((mutant.name, mutant.change[1]))


def _list_stale_entries():
    from tools.mutants import mutants_of

    os.chdir(ROOT)
    files = [file for name in PACKAGES for file in Path("src/capcenter", name).rglob("*.py")]
    mutants = (m for file in files for m in mutants_of(file.relative_to("src"), messages=False))
    functions = {function for function, _ in _record()}
    stale = _record().keys() - {(m.name, m.change[1]) for m in mutants if m.name in functions}
    for function, line in sorted(stale):
        print(f"{function}: {line}")
    return int(bool(stale))


def _options():
    parser = argparse.ArgumentParser(prog="python -m tools.mutate", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="*", default=list(PACKAGES), help="files or folders in src/capcenter")
    add("--tests", nargs="+", help="the test files or folders to run, in place of the usual ones")
    add("--jobs", type=int, default=os.cpu_count(), help="mutants at a time")
    add("--seconds", type=float, default=10, help="a mutant that lasts this long has survived")
    add("--again", action="store_true", help="trust earlier kills in unchanged functions")
    add("--messages", action="store_true", help="also mutate what a failed `require` says")
    add("--stale", action="store_true", help="only list recorded equivalents that match no mutant")
    options = parser.parse_args()
    options.files = defaultdict(set)
    for given in options.paths:
        path = ROOT / "src/capcenter" / given.removeprefix("src/capcenter/")
        package = path.relative_to(ROOT / "src/capcenter").parts[0]
        if package not in PACKAGES or not path.exists():
            parser.error(f"{given} is not a path in {' or '.join(PACKAGES)}")
        found = path.rglob("*.py") if path.is_dir() else [path]
        options.files[package] |= {file.relative_to(ROOT / "src") for file in found}
    return options


def _test_package(package, files, options):
    from tools.mutants import module_name, mutants_of

    mutants = [m for file in sorted(files) for m in mutants_of(file, messages=options.messages)]
    dead = set(KILLED.read_text().split()) if options.again and KILLED.exists() else set()
    runner = Runner([m for m in mutants if not dead or m.digest not in dead], options)
    print(f"{package}: {len(runner.mutants)} of {len(mutants)} mutants to run", flush=True)
    if not runner.mutants:
        return True
    for name in [*map(module_name, files), "networkx", "scipy.sparse.csgraph"]:
        import_module(name)  # once, instead of in every child
    tests, share = PACKAGES[package]
    quiet = ["-qq", "--no-summary", "-p", "no:cacheprovider", "--hypothesis-profile", "mutation"]
    pytest.main([*quiet, *(options.tests or tests)], plugins=[runner])
    if runner.survivors is None:
        failure = Path("failure.txt")
        print(failure.read_text("utf-8") if failure.exists() else "Run pytest to see why.")
        return False
    killed = len(mutants) - len(runner.survivors)
    equivalent = sum(_reason(mutant) is not None for mutant in runner.survivors)
    print(
        f"{package}: {killed} of {len(mutants)} mutants killed ({killed / len(mutants):.1%}), "
        f"{equivalent} equivalent, {len(runner.survivors) - equivalent} other survivors",
    )
    return killed >= share * (len(mutants) - equivalent)


def main():
    options = _options()
    if options.stale:
        return _list_stale_entries()
    KILLED.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, "copy")
        shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__", "mutants"))
        os.chdir(copy)
        sys.path[:0] = [str(copy / "src"), str(copy)]
        os.environ.update(PYTHONPATH=str(copy / "src"), OMP_NUM_THREADS="1")
        statuses = []
        for job in options.files.items():
            child = os.fork()  # pytest runs once in a process
            if child == 0:
                passed = _test_package(*job, options)
                sys.stdout.flush()
                os._exit(not passed)
            statuses.append(os.waitpid(child, 0)[1])
    return int(any(statuses))


if __name__ == "__main__":
    sys.exit(main())
