"""Round every LP1 point in a folder, and show which parts of Section 2 each one reaches.

    python benchmarks/lp_points.py FOLDER

A point is a JSON file with `edges`, `capacity`, `k`, `y` and `x` (rows of center, client, value).
Each is rounded with Lemma 15's spine, with the spine in order of vertex number, and stage by stage
through `capcenter.paper`, with text for its nodes.
"""

import argparse
import json
import re
import time
from collections import Counter
from fractions import Fraction
from functools import partial
from pathlib import Path

import networkx as nx

from capcenter import paper
from capcenter.model.invariant import thorough
from capcenter.model.threshold import LPPoint, ThresholdGraph
from capcenter.rounding.caterpillar.interface.tracing import trace_connected
from capcenter.rounding.caterpillar.stages.lemma_17 import hamiltonian_order
from capcenter.rounding.caterpillar.theorem_2 import FACTOR


def load(data):
    rows = [{} for _ in data["y"]]
    for center, client, value in data["x"]:
        rows[center][client] = Fraction(value)
    point = LPPoint(tuple(map(Fraction, data["y"])), tuple(rows))
    return ThresholdGraph.from_edges(data["edges"], data["capacity"]), point


def traced(data, order):
    graph, point = load(data)
    rounded = trace_connected(graph, point, graph.vertices, order)
    actions = " ".join(step.action for step in rounded.steps)
    reached = ", ".join(dict.fromkeys(re.findall(r"line \d+|Round \d", actions)))
    return rounded.centers, rounded.assignment, reached


def by_public_stages(data):
    names = [f"node {v}" for v in range(len(data["y"]))]
    a = paper.Assignment.from_graph(
        nx.Graph((names[u], names[v]) for u, v in data["edges"]),
        dict(zip(names, data["y"], strict=True)),
        {(names[center], names[client]): value for center, client, value in data["x"]},
        capacity=dict(zip(names, data["capacity"], strict=True)),
    )
    a, safe = paper.make_safe(*paper.separate(*paper.build_caterpillar(a)))
    for caterpillar in safe:
        a = paper.chain_shift(a, paper.rounding_flow(a, caterpillar))
    number = {name: v for v, name in enumerate(names)}
    served_by = {number[client]: number[center] for client, center in paper.assign(a).items()}
    return [number[name] for name in names if a.y[name]], served_by, ""


ROUTES = {
    "Lemma 15": partial(traced, order=hamiltonian_order),
    "numbered": partial(traced, order=lambda graph, hubs: sorted(hubs)),
    "public": by_public_stages,
}


def judge(data, centers, served_by):
    """Whether it is a solution, and its radius, from the file alone and NetworkX's distances."""
    graph, loads = nx.Graph(data["edges"]), Counter(served_by.values())
    hops = max(nx.shortest_path_length(graph, *pair) for pair in served_by.items())
    fits = all(v in centers and load <= data["capacity"][v] for v, load in loads.items())
    complete = len(set(centers)) == data["k"] and len(served_by) == len(data["y"])
    return fits and complete and hops <= FACTOR, hops


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    files = sorted(parser.parse_args().folder.glob("*.json"))
    if not files:
        parser.error("the folder holds no .json file")
    print(f"{'point':28}{'route':10}{'valid':7}{'hops':>4}{'ms':>6}  reaches")
    all_valid = True
    for file in files:
        data = json.loads(file.read_text())
        for name, route in ROUTES.items():
            started = time.perf_counter()
            with thorough():
                centers, served_by, reached = route(data)
            elapsed = 1000 * (time.perf_counter() - started)
            valid, hops = judge(data, centers, served_by)
            all_valid &= valid
            print(f"{file.stem:28}{name:10}{valid!s:7}{hops:4}{elapsed:6.0f}  {reached}")
    return 0 if all_valid else 1


if __name__ == "__main__":
    raise SystemExit(main())
