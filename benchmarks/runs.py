"""What the solver's benchmarks share: the cases, and timed runs of the real command."""

import csv
import json
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

COMMAND = (sys.executable, "-m", "capcenter")


@dataclass(frozen=True, slots=True)
class Case:
    file: Path
    k: int
    capacity: int | str | None = None
    optimum: float | None = None
    lp_bound: float | None = None

    def __str__(self) -> str:
        capacity = "" if self.capacity is None else f" capacity {self.capacity}"
        return f"{self.file.name} k {self.k}{capacity}"


@dataclass(frozen=True, slots=True)
class Run:
    status: str
    radius: float | None
    lower_bound: float | None
    seconds: float
    megabytes: float  # the peak over the command and its workers together
    verify_seconds: float


def cases(folder: Path, table: str) -> list[Case]:
    """The rows of FOLDER/TABLE.csv: file, k, and where known capacity, optimum and lp_bound."""
    with open(folder / f"{table}.csv", newline="", encoding="utf-8") as rows:
        return [
            Case(
                folder / row["file"],
                int(row["k"]),
                int(row["capacity"]) if row.get("capacity") else None,
                float(row["optimum"]) if row.get("optimum") else None,
                float(row["lp_bound"]) if row.get("lp_bound") else None,
            )
            for row in csv.DictReader(rows)
        ]


def solve(case: Case, limit: float, *options: str) -> Run:
    """Time one whole process. Stop the benchmark unless `capcenter verify` accepts its result."""
    with tempfile.TemporaryDirectory() as scratch:
        saved = Path(scratch) / "result.json"
        line = [*COMMAND, "solve", case.file, "-k", case.k, "--time-limit", limit, "-o", saved]
        line += [*options, *(() if case.capacity is None else ("--capacity", case.capacity))]
        seconds, megabytes, code = measure([str(word) for word in line])
        if code not in (0, 1, 4):
            sys.exit(f"{case}: solve exits {code}")
        verify_seconds, _, code = measure([*COMMAND, "verify", str(case.file), str(saved)])
        if code:
            sys.exit(f"{case}: verify exits {code}")
        result = json.loads(saved.read_text(encoding="utf-8"))
    claims = result["status"], result["radius"], result["lower_bound"]
    return Run(*claims, seconds, megabytes, verify_seconds)


def measure(line: list[str]) -> tuple[float, float, int]:
    """A command's seconds, peak megabytes and exit status."""
    peak, done = 0, threading.Event()

    def watch() -> None:
        nonlocal peak
        while not done.wait(0.05):
            with suppress(psutil.Error):
                parent = psutil.Process(process.pid)
                family = [parent, *parent.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))

    started = time.perf_counter()
    process = subprocess.Popen(line, stdout=subprocess.DEVNULL)
    threading.Thread(target=watch).start()
    code = process.wait()
    seconds = time.perf_counter() - started
    done.set()
    return seconds, peak / 1e6, code
