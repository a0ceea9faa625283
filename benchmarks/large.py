"""Run `auto` on large instances.

    python benchmarks/large.py FOLDER [NAME ...]

FOLDER/large holds the TSPLIB files. The instance `random` is 100,000 points in a square, made here.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from runs import Case, solve

# k, capacity and seconds
SETTINGS = {
    "urdi1000": (20, 53, 60),
    "urdi3000": (20, 150, 60),
    "pcb3038": (50, 64, 60),
    "urdi5000": (40, 132, 60),
    "d18512": (100, 195, 120),
    "random": (100, 1100, 300),
}


def random_points(file: Path) -> Path:
    points = np.random.default_rng(0).uniform(0, 10_000, (100_000, 2))
    np.savetxt(file, points, fmt="%.4f", delimiter=",", header="x,y", comments="")
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", default=list(SETTINGS))
    arguments = parser.parse_args()
    print("| case | limit s | lower bound | radius | ratio | took s | peak MB | `verify` s |")
    print("|---" * 8 + "|")
    for name in arguments.names:
        k, capacity, limit = SETTINGS[name]
        with tempfile.TemporaryDirectory() as scratch:
            file = arguments.folder / "large" / f"{name}.tsp"
            if name == "random":
                file = random_points(Path(scratch) / "random.csv")
            case = Case(file, k, capacity)
            run = solve(case, limit)
        ratio = run.radius / run.lower_bound if run.radius and run.lower_bound else np.inf
        print(
            f"| {case} | {limit} | {run.lower_bound:.5g} | {run.radius:.5g} | {ratio:.3f} "
            f"| {run.seconds:.1f} | {run.megabytes:.0f} | {run.verify_seconds:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
