"""CPU time of the checker on large certificates: python benchmarks/checker.py"""

import time

import numpy as np

from capcenter import Instance
from capcenter.proof.checker import check_certificate


def cases():
    random = np.random.default_rng(0)
    n = 100_000
    instance = Instance.from_points(random.random((n, 2)), 1_100)
    leaf = {"rows": [[0, 1]], "splits": []}
    for name, priced in (("all", range(n)), ("1 in 20", range(0, n, 20))):
        prices = {client: int(random.integers(2**29, 2**30)) for client in priced}
        certificate = {"rows": [{"prices": prices}], "tree": leaf}
        yield f"100,000 points, {name} priced, 785 in reach", instance, 40, 0.05, certificate
    ones = {"rows": [{"prices": dict.fromkeys(range(n), 1)}], "tree": leaf}
    yield "100,000 points, infeasible", instance, 90, None, ones

    instance = Instance.from_points(random.random((300, 2)), 20)
    sets = [random.choice(300, 100, replace=False).tolist() for _ in range(2_000)]
    rows = [{"prices": dict.fromkeys(clients, 1), "count": 5} for clients in sets]

    def tree(depth):
        if depth == 12:
            named = random.integers(0, [len(rows), 2**30], (40, 2)).tolist()
            return {"rows": named, "splits": [[above, 1] for above in range(depth)]}
        sites = random.choice(300, 20, replace=False).tolist()
        return {"sites": sites, "t": 1, "at_most": tree(depth + 1), "more": tree(depth + 1)}

    certificate = {"rows": rows, "tree": tree(0)}
    yield "300 points, 2,000 rows, 4,096 leaves of 40 rows", instance, 4, 0.15, certificate


if __name__ == "__main__":
    for name, *arguments in cases():
        start = time.process_time()
        check_certificate(*arguments)
        print(f"{time.process_time() - start:6.2f} s  {name}")
