"""Race `auto` against the textbook method, on rows of uniform.csv drawn at random.

    python benchmarks/textbook.py FOLDER [--rows 15] [--seed 0]

The textbook method bisects over the distinct distances, with a compact MIP on HiGHS at each. It is
given the usual help: variables only for pairs within the radius, continuous x, the strengthening
x ≤ y, no objective, so that the first solution ends a solve, and a drop to that solution's radius.
Both methods run as whole processes, one after the other, with the same reader and the same limit.
"""

import argparse
import random
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import geometric_mean

import highspy
import numpy as np
from numpy.typing import NDArray
from runs import Case, cases, measure, solve
from scipy import sparse

import capcenter
from capcenter.model.instance import space_of

LIMIT = 60


def radius_within(
    distances: NDArray[np.float64],
    radius: float,
    k: int,
    capacity: int,
    seconds: float,
    demand: NDArray[np.float64] | None = None,
) -> float | None:
    """The radius of a solution that uses no longer trip, if any. With demand, x is binary too."""
    n = len(distances)
    clients, sites = np.nonzero(distances <= radius)
    pairs = np.arange(len(clients))
    by_client = sparse.csr_array((np.ones(len(pairs)), (clients, pairs)), (n, len(pairs)))
    by_site = sparse.csr_array((np.ones(len(pairs)), (sites, pairs)), (n, len(pairs)))
    blocks = [
        [None, by_client],  # = 1
        [
            -capacity * sparse.eye_array(n),
            by_site if demand is None else by_site * demand[clients],
        ],  # ≤ 0
        [-by_site.T, sparse.eye_array(len(pairs))],  # ≤ 0
        [np.ones((1, n)), None],  # ≤ k
    ]
    matrix = sparse.block_array(blocks, format="csr")
    rows, columns = matrix.shape
    lower = np.concatenate([np.ones(n), np.full(rows - n, -np.inf)])
    upper = np.concatenate([np.ones(n), np.zeros(rows - n - 1), [k]])
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", max(seconds, 0.0))
    highs.addVars(columns, np.zeros(columns), np.ones(columns))
    whole = np.arange(n if demand is None else columns, dtype=np.int32)
    highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
    highs.addRows(rows, lower, upper, matrix.nnz, matrix.indptr[:-1], matrix.indices, matrix.data)
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
        return None
    if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise TimeoutError
    used = np.array(highs.getSolution().col_value[n:]) > 1e-5
    return float(distances[clients[used], sites[used]].max())


def textbook(file: Path, k: int, capacity: int) -> float:
    end = time.monotonic() + LIMIT
    instance = capcenter.read(file, capacity=capacity)
    everyone = np.arange(len(instance.clients))
    distances = space_of(instance).table(everyone, everyone).T
    radii = np.unique(distances)
    low, high = 0, len(radii) - 1
    while low < high:
        middle = (low + high) // 2
        found = radius_within(distances, radii[middle], k, capacity, end - time.monotonic())
        low, high = (middle + 1, high) if found is None else (low, np.searchsorted(radii, found))
    return float(radii[low])


def race(case: Case) -> tuple[float, float]:
    """Our seconds and the textbook's. A run that ends without a proof counts as the limit."""
    ours = solve(case, LIMIT)
    with tempfile.TemporaryDirectory() as scratch:
        answer = Path(scratch) / "radius"
        alone = [str(word) for word in (case.file, "--alone", case.k, case.capacity, answer)]
        seconds, _, code = measure([sys.executable, __file__, *alone])
        if code:
            sys.exit(f"{case}: the textbook method exits {code}")
        theirs = float(answer.read_text()) if answer.exists() else None
    if ours.status == "optimal" and theirs not in (None, ours.radius):
        sys.exit(f"{case}: the textbook method finds {theirs}, and we find {ours.radius}")
    return min(ours.seconds, LIMIT), LIMIT if theirs is None else min(seconds, LIMIT)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rows", type=int, default=15)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--alone", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.alone:
        k, capacity, answer = arguments.alone
        with suppress(TimeoutError):
            radius = textbook(arguments.folder, int(k), int(capacity))
            Path(answer).write_text(repr(radius))
        return
    print("| case | `auto` s | textbook s |\n|---|---|---|")
    times = []
    for case in random.Random(arguments.seed).sample(
        cases(arguments.folder, "uniform"), arguments.rows
    ):
        times.append(race(case))
        print(f"| {case} | {times[-1][0]:.2f} | {times[-1][1]:.1f} |", flush=True)
    ours, theirs = (geometric_mean(column) for column in zip(*times, strict=True))
    print(f"| geometric mean | {ours:.2f} | {theirs:.1f} |\n\n{theirs / ours:.0f} times faster")


if __name__ == "__main__":
    main()
