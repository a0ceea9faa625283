"""How far from the optimum each rounding ends, with its own assignment and after reassignment.

    python benchmarks/roundings.py FOLDER [METHOD ...]

FOLDER holds uniform.csv and nonuniform.csv. `soft` runs with soft capacities, and is compared with
the soft optimum where `auto` proves one. Each case goes to standard error.
"""

import argparse
import csv
import sys
from pathlib import Path
from statistics import median
from unittest.mock import patch

import capcenter
from capcenter.rounding.registry import ROUNDINGS, LPRounding
from capcenter.rounding.rounded import Rounded

TABLES = ("uniform", "nonuniform")
SECONDS_FOR_A_SOFT_OPTIMUM = 5


def own_and_reassigned(instance, k, method):
    """Two radii for the same centers: that of the rounding's assignment, and that of `solve`."""
    kind = type(ROUNDINGS[method])
    name = "round" if kind is LPRounding else "attempt"
    real, outcomes = getattr(kind, name), []

    def recorded(*arguments):
        outcomes.append(real(*arguments))
        return outcomes[-1]

    with patch.object(kind, name, recorded):
        result = capcenter.solve(instance, k, method=method, time_limit=600)
    # The uniform method bisects, and keeps its last success.
    rounded = [outcome for outcome in outcomes if isinstance(outcome, Rounded)][-1]
    ids = instance.clients
    own = max(instance.distance(ids[v], ids[site]) for v, site in rounded.served_by.items())
    return own, result.radius


def ratios(folder, row, method):
    """Both radii over the optimum, or `None` if the optimum is not known."""
    options = {"capacity": int(row["capacity"])} if row.get("capacity") else {}
    instance = capcenter.read(folder / row["file"], soft=method == "soft", **options)
    k, optimum = int(row["k"]), float(row["optimum"] or 0)
    if method == "soft":
        best = capcenter.solve(instance, k, time_limit=SECONDS_FOR_A_SOFT_OPTIMUM)
        optimum = best.radius if best.status == "optimal" else 0
    if not optimum:
        return None
    radii = own_and_reassigned(instance, k, method)
    print(method, row["file"], k, optimum, *radii, file=sys.stderr, flush=True)
    return [radius / optimum for radius in radii]


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("methods", nargs="*", default=list(ROUNDINGS))
    arguments = parser.parse_args()
    print("| method | table | cases | own, median | own, worst ", end="")
    print("| reassigned, median | reassigned, worst |\n" + "|---" * 7 + "|")
    for method in arguments.methods:
        for table in TABLES[:1] if method == "uniform" else TABLES:
            with open(arguments.folder / f"{table}.csv", newline="", encoding="utf-8") as rows:
                found = [ratios(arguments.folder, row, method) for row in csv.DictReader(rows)]
            own, reassigned = zip(*filter(None, found), strict=True)
            cells = [f"{pick(each):.2f}" for each in (own, reassigned) for pick in (median, max)]
            print(f"| `{method}` | {table} | {len(own)} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
