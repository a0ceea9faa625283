"""Run every method on the tables of cases with known optima.

    python benchmarks/tables.py FOLDER [METHOD ...]

FOLDER holds uniform.csv and nonuniform.csv. `soft` runs with --soft, so it is compared with the
soft optimum, where `auto` proves one. Each run goes to standard error.
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from statistics import median

from runs import Case, Run, cases, solve

METHODS = ("auto", "caterpillar", "tree", "uniform", "soft")
AUTO_LIMITS = {"uniform": 10, "nonuniform": 30}
DECIMALS = 6  # of the optima in the tables


def soft_case(case: Case, limit: float) -> Case:
    best = solve(case, limit, "--soft")
    return replace(case, optimum=best.radius if best.status == "optimal" else None, lp_bound=None)


def run_case(case: Case, method: str, limit: float) -> Run:
    run = solve(case, limit, "--method", method, *(["--soft"] if method == "soft" else []))
    print(f"{method} {case}: {run}", file=sys.stderr, flush=True)
    if run.radius is None or run.lower_bound is None:
        sys.exit(f"{case}: no solution")
    if case.optimum is not None and round(run.lower_bound, DECIMALS) > round(
        case.optimum, DECIMALS
    ):
        sys.exit(f"{case}: the bound is above the known optimum")
    if method in ("caterpillar", "tree") and run.lower_bound < (case.lp_bound or 0):
        sys.exit(f"{case}: the bound is below that of the relaxation")
    return run


def summary(method: str, table: str, runs: dict[Case, Run]) -> str:
    ratios = [
        round(run.radius, DECIMALS) / round(case.optimum, DECIMALS)
        for case, run in runs.items()
        if case.optimum and run.radius
    ]
    seconds = [run.seconds for run in runs.values()]
    cells = (
        f"`{method}`",
        table,
        f"{median(ratios):.2f}",
        f"{max(ratios):.2f}",
        f"{sum(ratio <= 1 for ratio in ratios)} of {len(ratios)}",
        f"{sum(run.status == 'optimal' for run in runs.values())} of {len(runs)}",
        f"{median(seconds):.2f}",
        f"{max(seconds):.1f}",
        f"{max(run.megabytes for run in runs.values()):.0f}",
        f"{max(run.verify_seconds for run in runs.values()):.1f}",
    )
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("methods", nargs="*", default=METHODS)
    arguments = parser.parse_args()
    print("| method | table | median ratio | worst ratio | at the optimum | proved ", end="")
    print("| median s | worst s | peak MB | worst `verify` s |\n" + "|---" * 10 + "|")
    for method in arguments.methods:
        for table, auto_limit in AUTO_LIMITS.items():
            if method == "uniform" and table != "uniform":
                continue
            rows = cases(arguments.folder, table)
            if method == "soft":
                rows = [soft_case(case, 5) for case in rows]
            limit = auto_limit if method == "auto" else 60
            runs = {case: run_case(case, method, limit) for case in rows}
            print(summary(method, table, runs), flush=True)


if __name__ == "__main__":
    main()
