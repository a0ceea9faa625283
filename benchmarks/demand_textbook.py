"""Race `auto` against the textbook MIP with demand, on rows of demand.csv drawn at random.

    python benchmarks/demand_textbook.py FOLDER [--rows 15] [--seed 0] [--part 1/1]

The MIP is that of textbook.py, with whole clients and their demand in the capacity rows. Its models
grow with the radius, so it doubles its place among the distinct distances from below, and only then
bisects. Both methods run as whole processes, with the same reader and the same limit.
"""

import argparse
import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean

import numpy as np
from runs import Case, cases, measure, solve
from textbook import LIMIT, radius_within

import capcenter
from capcenter.model.instance import space_of


def textbook(file: Path, k: int, capacity: int) -> float:
    end = time.monotonic() + LIMIT
    instance = capcenter.read(file, capacity=capacity, demand="demand")
    everyone, demand = (
        np.arange(len(instance.clients)),
        np.array([*instance.demand.values()], float),
    )
    distances = space_of(instance).table(everyone, everyone).T
    radii = np.unique(distances)
    low, high = 0, len(radii) - 1
    while low < high:
        middle = min(2 * low, (low + high) // 2)
        found = radius_within(distances, radii[middle], k, capacity, end - time.monotonic(), demand)
        low, high = (middle + 1, high) if found is None else (low, np.searchsorted(radii, found))
    return float(radii[low])


def race(case: Case) -> tuple[float, float]:
    """Our seconds and the textbook's. A run that ends without a proof counts as the limit."""
    ours = solve(case, LIMIT, "--demand", "demand")
    with tempfile.TemporaryDirectory() as scratch:
        answer = Path(scratch) / "radius"
        alone = [str(word) for word in (case.file, "--alone", case.k, case.capacity, answer)]
        seconds, _, code = measure([sys.executable, __file__, *alone])
        if code:
            sys.exit(f"{case}: the textbook method exits {code}")
        theirs = float(answer.read_text()) if answer.exists() else None
    if ours.status == "optimal" and theirs not in (None, ours.radius):
        sys.exit(f"{case}: the textbook method finds {theirs}, and we find {ours.radius}")
    proved = ours.status == "optimal"
    return ours.seconds if proved else LIMIT, LIMIT if theirs is None else min(seconds, LIMIT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rows", type=int, default=15)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--part", default="1/1", help="I/N runs every Nth row, from the Ith")
    parser.add_argument("--alone", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.alone:
        k, capacity, answer = arguments.alone
        with suppress(TimeoutError):
            Path(answer).write_text(repr(textbook(arguments.folder, int(k), int(capacity))))
        return
    drawn = random.Random(arguments.seed).sample(cases(arguments.folder, "demand"), arguments.rows)
    first, step = map(int, arguments.part.split("/"))
    print("| case | `auto` s | textbook s |\n|---|---|---|")
    times = []
    for case in drawn[first - 1 :: step]:
        times.append(race(case))
        print(f"| {case} | {times[-1][0]:.2f} | {times[-1][1]:.1f} |", flush=True)
    ours, theirs = (geometric_mean(column) for column in zip(*times, strict=True))
    print(f"| geometric mean | {ours:.2f} | {theirs:.1f} |\n\n{theirs / ours:.0f} times faster")


if __name__ == "__main__":
    main()
