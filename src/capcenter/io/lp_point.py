"""Points of LP1 as JSON: `edges`, `capacity`, `k`, `y`, and `x` as rows [center, client, value].

Vertices are 0, 1, …. A value is an integer, or a fraction as text, such as "9/20". Only the
shape is checked here: the rounding checks LP1's constraints.
"""

import json
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from capcenter.io.text.source import Source
from capcenter.io.text.strict_json import parse_json
from capcenter.model import limits
from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict
from capcenter.model.numbers import shown
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.proof.shapes import mapping, sequence, wholes

# No exponent: Fraction("1e999999999") would not return.
_FRACTION = re.compile(r"\s*[0-9]{1,4000}(/0{0,9}[1-9][0-9]{0,4000}|\.[0-9]{1,4000})?\s*")


def read_lp_point(source: Source) -> tuple[ThresholdGraph, LPPoint, int, tuple[str, ...]]:
    """The graph, the point, k, and a name for each vertex: the file's `ids`, or its number."""
    document = parse_json(source)
    try:
        members = mapping(document, "an LP1 point")
        for key in ("edges", "capacity", "k", "y", "x"):
            if key not in members:
                raise InputError(f"this is not an LP1 point: the key {key!r} is missing")
        graph = _graph(members)
        count = len(graph.capacity)
        point = LPPoint(_openings(members["y"], count), _shares(members["x"], count))
        return graph, point, wholes([members["k"]], "k")[0], _ids(members.get("ids"), count)
    except InputError as error:
        raise InputError(f"{source.name}: {error}") from None


def dump_lp_point(graph: ThresholdGraph, point: LPPoint, ids: Sequence[object] = ()) -> str:
    members: dict[str, object] = {
        "edges": [[u, v] for u in graph.vertices for v in graph.neighbours(u) if u < v],
        "capacity": graph.capacity,
        "k": int(sum(point.y)),
        "y": [str(value) for value in point.y],
        "x": [[u, v, str(row[v])] for u, row in enumerate(point.x) for v in sorted(row)],
    }
    if ids:
        members["ids"] = [str(name) for name in ids]
    lines = [f'  "{key}": {json.dumps(value)}' for key, value in members.items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _graph(members: Mapping[object, object]) -> ThresholdGraph:
    capacity = wholes(sequence(members["capacity"], "capacity"), "capacity")
    if not capacity:
        raise InputError("capacity: there are no vertices")
    limits.LP_VERTICES.check(len(capacity), "capacity")
    edges = []
    for i, edge in enumerate(sequence(members["edges"], "edges")):
        if len(ends := sequence(edge, f"edges[{i}]")) != 2:
            raise InputError(f"edges[{i}]: expected two vertices")
        edges.append(_vertices(ends, len(capacity), f"edges[{i}]"))
    return ThresholdGraph.from_edges(edges, capacity)


def _openings(given: object, count: int) -> tuple[Fraction, ...]:
    values = sequence(given, "y")
    if len(values) != count:
        raise InputError(f"y has {len(values)} values, but capacity has {count}")
    return tuple(_fraction(value, f"y[{i}]") for i, value in enumerate(values))


def _shares(given: object, count: int) -> tuple[Mapping[Vertex, Fraction], ...]:
    rows: list[dict[Vertex, Fraction]] = [{} for _ in range(count)]
    for i, entry in enumerate(sequence(given, "x")):
        if len(parts := sequence(entry, f"x[{i}]")) != 3:
            raise InputError(f"x[{i}]: expected [center, client, value]")
        center, client = _vertices(parts[:2], count, f"x[{i}]")
        if client in rows[center]:
            raise InputError(f"x[{i}]: center {center} and client {client} are repeated")
        rows[center][client] = _fraction(parts[2], f"x[{i}]")
    return tuple(FrozenDict((v, share) for v, share in row.items() if share) for row in rows)


def _ids(given: object, count: int) -> tuple[str, ...]:
    ids = tuple(map(str, range(count) if given is None else sequence(given, "ids")))
    if len(ids) != count or len(set(ids)) != count:
        raise InputError(f"ids: expected {count} different names")
    return ids


def _vertices(given: Sequence[object], count: int, where: str) -> list[Vertex]:
    vertices = wholes(given, where)
    if max(vertices) >= count:
        raise InputError(f"{where}: the vertices are 0 to {count - 1}, not {shown(max(vertices))}")
    return vertices


def _fraction(value: object, where: str) -> Fraction:
    if type(value) is int and value >= 0:
        return Fraction(value)
    if isinstance(value, str) and _FRACTION.fullmatch(value):
        return Fraction(value)
    expected = 'a non-negative integer, or an exact fraction in quotes such as "9/20"'
    raise InputError(f"{where}: expected {expected}, not {shown(value)}")
