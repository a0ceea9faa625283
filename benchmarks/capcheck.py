"""Time the Lean checker beside `capcenter verify`, on saved results.

    python benchmarks/capcheck.py FOLDER RESULTS [TABLE ...] [--solve SECONDS]

FOLDER holds the tables of cases. RESULTS holds a file for each row, at any depth, named like
`pmed1-k5-c20.json`, `a280_Q1-k5.json` or `planning-1.json`. `--solve` makes those that are missing.
Times are CPU seconds of whole processes, and each run goes to standard error. The exit status is 1
if a result is missing or refused.
"""

import argparse
import csv
import json
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from runs import COMMAND

CAPCHECK = Path(__file__).parents[1] / "formal" / ".lake" / "build" / "bin" / "capcheck"
TABLES = ("uniform", "nonuniform", "demand", "planning", "d18512")
PLANNING_COLUMNS = "--column client=DestinationName --column site=name --demand demand"


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    file: Path
    goal: list[str]  # -k or --radius, with its value
    options: list[str]  # those that describe the instance


@dataclass(frozen=True, slots=True)
class Timing:
    lean: float
    python: float
    optimal: bool


def rows(folder: Path, table: str) -> list[Row]:
    if table == "d18512":
        return [row_of(folder, {"file": "large/d18512.tsp", "k": "100", "capacity": "195"}, [])]
    with open(folder / f"{table}.csv", newline="", encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    if table != "planning":
        options = ["--demand", "demand"] if table == "demand" else []
        return [row_of(folder, line, options) for line in lines]
    words = [f"{line['options']} {PLANNING_COLUMNS}".split() for line in lines]
    distances = folder / "sf" / "distances.csv"
    return [Row(f"planning-{n}", distances, line[:2], line[2:]) for n, line in enumerate(words, 1)]


def row_of(folder: Path, line: dict[str, str], options: list[str]) -> Row:
    file = folder / line["file"]
    name = f"{file.stem}-k{line['k']}"
    if capacity := line.get("capacity"):
        name, options = f"{name}-c{capacity}", [*options, "--capacity", capacity]
    return Row(name, file, ["-k", line["k"]], options)


def cpu_seconds(*line: object) -> float:
    """Raises `CalledProcessError` unless the command exits 0."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run(list(map(str, line)), check=True, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def saved_result(row: Row, results: Path, limit: float | None) -> Path:
    saved = next(results.rglob(f"{row.name}.json"), results / f"{row.name}.json")
    if limit and not saved.exists():
        results.mkdir(parents=True, exist_ok=True)
        line = [*COMMAND, "solve", row.file, *row.goal, *row.options, "--time-limit", limit]
        subprocess.run([*map(str, line), "-o", saved], stdout=subprocess.DEVNULL)
    return saved


def time_checkers(row: Row, saved: Path) -> Timing | None:
    if not saved.exists():
        print(f"{row.name}: no result", file=sys.stderr)
        return None
    with tempfile.TemporaryDirectory() as scratch:
        plain = Path(scratch) / "instance.json"
        try:
            cpu_seconds(*COMMAND, "convert", row.file, *row.options, "-o", plain)
            lean = cpu_seconds(CAPCHECK, plain, saved)
            python = cpu_seconds(*COMMAND, "verify", row.file, saved)
        except subprocess.CalledProcessError as error:
            print(f"{row.name}: REFUSED: {error.stderr.strip()}", file=sys.stderr)
            return None
    status = json.loads(saved.read_bytes())["status"]
    print(f"{row.name}: {status}, Lean {lean:.2f} s, Python {python:.2f} s", file=sys.stderr)
    return Timing(lean, python, status == "optimal")


def summary(table: str, timings: list[Timing | None]) -> str:
    done = [timing for timing in timings if timing]
    cells = [table, f"{len(done)} of {len(timings)}", str(sum(timing.optimal for timing in done))]
    for seconds in [timing.lean for timing in done], [timing.python for timing in done]:
        cells += [f"{figure(seconds):.2f}" if done else "" for figure in (median, max)]
    return f"| {' | '.join(cells)} |"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("results", type=Path)
    parser.add_argument("tables", nargs="*", default=TABLES)
    parser.add_argument("--solve", type=float, metavar="SECONDS")
    arguments = parser.parse_args()
    if not CAPCHECK.exists():
        sys.exit("capcheck is not built: run `lake build capcheck` in formal/")
    print("| table | accepted | optimal | `capcheck` median s | worst s ", end="")
    print("| `verify` median s | worst s |\n" + "|---" * 7 + "|")
    complete = True
    for table in arguments.tables:
        timings = [
            time_checkers(row, saved_result(row, arguments.results, arguments.solve))
            for row in rows(arguments.folder, table)
        ]
        print(summary(table, timings), flush=True)
        complete &= all(timings)
    return int(not complete)


if __name__ == "__main__":
    sys.exit(main())
