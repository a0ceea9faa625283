"""From a file to an instance."""

import csv
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, assemble
from capcenter.model.network import NetworkSpace
from capcenter.model.points import PointSpace


@dataclass(frozen=True, slots=True)
class Loaded:
    instance: Instance
    description: str
    notices: tuple[str, ...] = ()


def load(path, *, capacity=None, soft=False, sites=None, columns=None):
    lines = Path(path).read_text().splitlines()
    capacities = None
    if any(line.startswith("EDGE_WEIGHT_TYPE") for line in lines):
        kind = next(x for x in lines if x.startswith("EDGE_WEIGHT_TYPE")).split(":")[1].strip()
        start = next(i for i, x in enumerate(lines) if x.startswith("NODE_COORD_SECTION"))
        rows = [x.split() for x in lines[start + 1 :] if len(x.split()) == 3]
        ids = [str(int(row[0])) for row in rows]
        space = PointSpace(np.array([r[1:] for r in rows], dtype=float), None, kind.split("_")[0])
    elif "," not in lines[0]:
        n = int(lines[0].split()[0])
        triples = [tuple(map(int, x.split())) for x in lines[1:] if x.strip()]
        edges = {(min(u, v) - 1, max(u, v) - 1): w for u, v, w in triples}
        tails, heads = np.array(list(edges)).T
        lengths = np.array(list(edges.values()), dtype=float)
        space = NetworkSpace(n, tails, heads, lengths, directed=False)
        ids = [str(i + 1) for i in range(n)]
    else:
        rows = list(csv.DictReader(lines))
        ids = [row["id"] for row in rows]
        space = PointSpace(np.array([[r["x"], r["y"]] for r in rows], dtype=float), None, "euclidean")
        if "capacity" in rows[0]:
            capacities = [int(row["capacity"]) for row in rows]
    if capacity is None and capacities is None:
        raise InputError(f"{path}: no capacities; give --capacity")
    given = capacities if capacity is None else capacity
    return Loaded(assemble(space, ids, ids, dict(zip(ids, capacities)) if capacity is None else dict.fromkeys(ids, capacity), dict.fromkeys(ids, 1), soft=soft), f"{len(ids)} points")


def read(path, *, capacity=None, soft=False, sites=None, columns=None):
    return load(path, capacity=capacity, soft=soft, sites=sites, columns=columns).instance
