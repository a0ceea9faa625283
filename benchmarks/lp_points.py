"""Round every LP1 point in a folder, and show which parts of Section 2 each one reaches.

    python benchmarks/lp_points.py FOLDER

A point is a JSON file with `edges`, `capacity`, `k`, `y` and `x` (rows of center, client, value).
Each is rounded twice: with Lemma 15's spine, and with the spine in order of vertex number.
"""

import argparse
import json
import re
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path

import networkx as nx

from capcenter.model.invariant import thorough
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar.interface.tracing import trace_connected
from capcenter.rounding.caterpillar.stages.lemma_17 import hamiltonian_order
from capcenter.rounding.caterpillar.theorem_2 import FACTOR

ORDERS = {"Lemma 15": hamiltonian_order, "numbered": lambda graph, hubs: sorted(hubs)}


def load(data):
    rows = [{} for _ in data["y"]]
    for center, client, value in data["x"]:
        rows[center][client] = Fraction(value)
    point = LPPoint(tuple(map(Fraction, data["y"])), tuple(rows))
    return ThresholdGraph.from_edges(data["edges"], data["capacity"]), point


def is_solution(data, rounded):
    """Judge the result from the file alone, with NetworkX's distances."""
    graph, loads = nx.Graph(data["edges"]), Counter(rounded.assignment.values())
    hops = max(nx.shortest_path_length(graph, *pair) for pair in rounded.assignment.items())
    return (
        len(set(rounded.centers)) == data["k"]
        and len(rounded.assignment) == len(data["y"])
        and all(v in rounded.centers and load <= data["capacity"][v] for v, load in loads.items())
        and hops == rounded.radius <= FACTOR
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    files = sorted(parser.parse_args().folder.glob("*.json"))
    if not files:
        parser.error("the folder holds no .json file")
    print(f"{'point':28}{'spine':10}{'valid':7}{'hops':>4}{'ms':>6}  reaches")
    all_valid = True
    for file in files:
        data = json.loads(file.read_text())
        for name, order in ORDERS.items():
            graph, point = load(data)
            started = time.perf_counter()
            with thorough():
                rounded = trace_connected(graph, point, graph.vertices, order)
            elapsed = 1000 * (time.perf_counter() - started)
            valid = is_solution(data, rounded)
            all_valid &= valid
            actions = " ".join(step.action for step in rounded.steps)
            reached = ", ".join(dict.fromkeys(re.findall(r"line \d+|Round \d", actions)))
            print(f"{file.stem:28}{name:10}{valid!s:7}{rounded.radius:4}{elapsed:6.0f}  {reached}")
    return 0 if all_valid else 1


if __name__ == "__main__":
    raise SystemExit(main())
