"""Run `auto` on large instances: evenly spread points, real maps, and cases without capacities.

    python benchmarks/large.py FOLDER [NAME ...]

FOLDER/large holds the TSPLIB files and FOLDER/real the maps. The name `uncapacitated` runs the rows
of FOLDER/uncapacitated.csv. Two instances are made here: `random` is 100,000 points in a square,
and `ten-sydneys` is ten copies of that road network, joined in a ring.
"""

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np
from runs import Case, cases, solve

# The file, k, capacity, seconds, and any further options.
SETTINGS = {
    "urdi1000": ("large/urdi1000.tsp", 20, 53, 60),
    "urdi3000": ("large/urdi3000.tsp", 20, 150, 60),
    "pcb3038": ("large/pcb3038.tsp", 50, 64, 60),
    "urdi5000": ("large/urdi5000.tsp", 40, 132, 60),
    "d18512": ("large/d18512.tsp", 100, 195, 120),
    "random": (None, 100, 1100, 300),
    "pla85900": ("large/pla85900.tsp", 5, "inf", 60),
    "us": ("real/us.csv", 50, 480, 60),
    "california": ("real/california.csv", 50, 460, 60),
    "philadelphia": ("real/philadelphia.csv", 30, 490, 60),
    "sydney": ("real/sydney.csv", 100, 360, 90),
    "germany": ("real/germany.csv", 100, 1_100_000, 60, "--demand", "population", "--split"),
    "world": ("real/world.csv.gz", 200, 1300, 300),
    "ten-sydneys": (None, 1000, 360, 180),
}


def random_points(folder: Path, file: Path) -> None:
    points = np.random.default_rng(0).uniform(0, 10_000, (100_000, 2))
    np.savetxt(file, points, fmt="%.4f", delimiter=",", header="x,y", comments="")


def ten_sydneys(folder: Path, file: Path) -> None:
    """Roads of 30 km lead from 20 nodes of each copy to their twins in the next."""
    edges = np.loadtxt(folder / "real/sydney.csv", delimiter=",", skiprows=1)
    step = edges[:, :2].max() + 1
    gates = np.random.default_rng(0).choice(edges[:, 0], 20)
    parts = [edges + np.array([copy * step, copy * step, 0]) for copy in range(10)]
    for copy in range(10):
        ends = gates + copy * step, gates + (copy + 1) % 10 * step
        parts.append(np.column_stack([*ends, np.full(20, 30)]))
    np.savetxt(file, np.vstack(parts), "%d,%d,%g", header="source,target,weight", comments="")


def report(case: Case, limit: float, *options: str) -> None:
    run = solve(case, limit, *options)
    if case.optimum is not None and not run.lower_bound <= case.optimum <= run.radius:
        sys.exit(f"{case}: the known optimum lies outside {run}")
    ratio = run.radius / run.lower_bound if run.radius and run.lower_bound else np.inf
    print(
        f"| {case} | {limit} | {run.lower_bound:.6g} | {run.radius:.6g} "
        f"| {'optimal' if run.status == 'optimal' else f'{ratio:.3f}'} "
        f"| {run.seconds:.1f} | {run.megabytes:.0f} | {run.verify_seconds:.1f} |",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=[*SETTINGS, "uncapacitated"])
    arguments = parser.parse_args()
    print("| case | limit s | lower bound | radius | ratio | took s | peak MB | `verify` s |")
    print("|---" * 8 + "|")
    for name in arguments.names:
        if name == "uncapacitated":
            for case in cases(arguments.folder, name):
                report(case, 60, "--capacity", "inf")
            continue
        path, k, capacity, limit, *options = SETTINGS[name]
        with tempfile.TemporaryDirectory() as scratch:
            file = Path(scratch) / f"{name}.csv" if path is None else arguments.folder / path
            if path is None:
                {"random": random_points, "ten-sydneys": ten_sydneys}[name](arguments.folder, file)
            report(Case(file, k, capacity), limit, *options)


if __name__ == "__main__":
    main()
