"""Solve the published cases with demand, and the planner's questions, as whole processes.

    python benchmarks/demand.py FOLDER [TABLE ...] [--keep RESULTS] [--only PATTERN]

FOLDER holds demand.csv, planning.csv, demand/ and sf/. The tables are demand, planning, sjc and
large. Every result must pass `capcenter verify`, and agree with any known optimum. `--keep` saves
the results for capcheck.py.
"""

import argparse
import csv
import json
import re
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from capcheck import PLANNING_COLUMNS
from runs import COMMAND, measure

LIMITS = {"demand": 60, "planning": 60, "sjc": 120, "large": 120}
# Each file's k and its best published radius, from github.com/dagoquevedo/cvpcp.
SJC = {
    "sjc1": (10, 364.726),
    "sjc2": (15, 304.138),
    "sjc3a": (25, 278.959),
    "sjc3b": (30, 253.712),
    "sjc4a": (30, 283.219),
    "sjc4b": (40, 239.385),
}
GALVAO = {"galvao2": 5, "galvao3": 10, "galvao8": 15}
DECIMALS = 3  # of the published figures


@dataclass(frozen=True, slots=True)
class Row:
    name: str
    file: Path
    options: str
    published: float | None = None  # a radius, or with --radius a number of centers
    is_optimum: bool = False


@dataclass(frozen=True, slots=True)
class Outcome:
    found: float
    bound: float
    seconds: float
    megabytes: float
    verify_seconds: float


def rows(folder: Path, table: str) -> list[Row]:
    def of_file(name: str, k: int, published: float | None = None) -> Row:
        return Row(name, folder / "demand" / f"{name}.csv", f"-k {k} --demand demand", published)

    if table == "sjc":
        return [of_file(name, *known) for name, known in SJC.items()]
    if table == "large":
        names = sorted(file.stem for file in folder.glob("demand/[np]*.csv"))
        named = {name: int(re.findall(r"\d+", name)[1]) for name in names}
        return [of_file(name, k) for name, k in (GALVAO | named).items()]
    with open(folder / f"{table}.csv", newline="", encoding="utf-8") as file:
        lines = list(csv.DictReader(file))
    if table == "planning":
        return [
            Row(
                f"planning-{number}",
                folder / "sf" / "distances.csv",
                f"{PLANNING_COLUMNS} {line['options']}",
                float(line["radius"] or line["centers"]),
                is_optimum=True,
            )
            for number, line in enumerate(lines, 1)
        ]
    return [
        Row(
            f"{Path(line['file']).stem}-k{line['k']}-c{line['capacity']}",
            folder / line["file"],
            f"-k {line['k']} --capacity {line['capacity']} --demand demand",
            float(line["best_known"]),
            is_optimum=bool(line["optimum"]),
        )
        for line in lines
    ]


def run(row: Row, limit: float, results: Path) -> Outcome:
    saved = str(results / f"{row.name}.json")
    line = [*COMMAND, "solve", str(row.file), *row.options.split(), "--time-limit", str(limit)]
    seconds, megabytes, code = measure([*line, "-o", saved])
    if code:
        sys.exit(f"{row.name}: solve exits {code}")
    verify_seconds, _, code = measure([*COMMAND, "verify", str(row.file), saved])
    if code:
        sys.exit(f"{row.name}: verify exits {code}")
    result = json.loads(Path(saved).read_text(encoding="utf-8"))
    found, bound = result["radius"], result["lower_bound"]
    if result["fewest"] is not None:
        found, bound = result["k"], result["fewest"]["at_least"]
    if row.is_optimum and not round(bound, DECIMALS) <= row.published <= round(found, DECIMALS):
        sys.exit(f"{row.name}: the optimum {row.published} is not between {bound} and {found}")
    return Outcome(found, bound, seconds, megabytes, verify_seconds)


def report(row: Row, outcome: Outcome) -> str:
    gap = f"{outcome.found / outcome.bound - 1:.1%}" if outcome.bound else "no bound"
    figures = f"{outcome.found:.3f} | {outcome.bound:.3f} | {gap} | {outcome.seconds:.2f}"
    costs = f"{outcome.megabytes:.0f} | {outcome.verify_seconds:.1f}"
    return f"| {row.name} | {row.published or ''} | {figures} | {costs} |"


def summary(outcomes: dict[Row, Outcome]) -> str:
    margins = [round(o.found, DECIMALS) - r.published for r, o in outcomes.items() if r.published]
    return (
        f"{sum(o.found == o.bound for o in outcomes.values())} of {len(outcomes)} proved; "
        f"{sum(margin < 0 for margin in margins)} better than published, and "
        f"{sum(margin > 0 for margin in margins)} worse; "
        f"median {median(o.seconds for o in outcomes.values()):.2f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("tables", nargs="*", default=LIMITS)
    parser.add_argument("--keep", type=Path)
    parser.add_argument("--only", default="", help="a regular expression for the cases' names")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for table in arguments.tables:
            print("| case | published | found | bound | gap | s | MB | `verify` s |")
            print("|---" * 8 + "|")
            outcomes = {}
            for row in rows(arguments.folder, table):
                if re.search(arguments.only, row.name):
                    outcomes[row] = run(row, LIMITS[table], arguments.keep or Path(scratch))
                    print(report(row, outcomes[row]), flush=True)
            print(f"\n{table}: {summary(outcomes)}\n" if outcomes else "")


if __name__ == "__main__":
    main()
