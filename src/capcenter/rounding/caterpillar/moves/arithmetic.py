"""The sums behind shifting (Definition 11) and chain shifting (Definition 19)."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from capcenter.model.deadline import checkpoint
from capcenter.model.threshold import Vertex
from capcenter.rounding.caterpillar.values.path import Arc, Path

# The values of y and the rows of x that an operation replaces.
Change: TypeAlias = tuple[dict[Vertex, Fraction], dict[Vertex, dict[Vertex, Fraction]]]


def shift(y: Sequence[Fraction], x: Sequence[Mapping[Vertex, Fraction]], path: Path) -> Change:
    """The source hands the portion ε = α / y_a of its clients to the sink."""
    portions = {(path.source, path.sink): path.amount / y[path.source]}
    return _move_opening(y, [path]), _move_clients(x, portions)


def chain_shift(
    y: Sequence[Fraction],
    x: Sequence[Mapping[Vertex, Fraction]],
    capacity: Sequence[int],
    paths: Sequence[Path],
) -> Change:
    """Along each arc (u, a), u hands the portion fl(u, a) / (L(u)·y_u) of its clients to a."""
    fl: dict[Arc, Fraction] = {}
    for path in paths:
        # A source of capacity 0 has no clients to hand on. As printed, its Δ would be 0 / 0.
        if capacity[path.source]:
            load = path.amount * capacity[path.source]
            for arc in path.arcs:
                fl[arc] = load + fl.get(arc, 0)
    portions = {(u, a): load / (y[u] * capacity[u]) for (u, a), load in fl.items()}
    return _move_opening(y, paths), _move_clients(x, portions)


def _move_opening(y: Sequence[Fraction], paths: Iterable[Path]) -> dict[Vertex, Fraction]:
    changed: dict[Vertex, Fraction] = {}
    for path in paths:
        changed[path.source] = changed.get(path.source, y[path.source]) - path.amount
        changed[path.sink] = changed.get(path.sink, y[path.sink]) + path.amount
    return changed


def _move_clients(
    x: Sequence[Mapping[Vertex, Fraction]], portions: Mapping[Arc, Fraction]
) -> dict[Vertex, dict[Vertex, Fraction]]:
    """Every Δ is a portion of the old x, so the order of the arcs makes no difference."""
    changed = {vertex: dict(x[vertex]) for arc in portions for vertex in arc}
    for (giver, taker), portion in portions.items():
        checkpoint()
        kept, taken = changed[giver], changed[taker]
        for client, share in x[giver].items():
            moved = share * portion
            kept[client] -= moved
            taken[client] = moved + taken.get(client, 0)
    return changed
