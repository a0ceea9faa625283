"""Theorems 1 and 7: graphs on which LP1 is feasible at one hop, and no solution is."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from numbers import Integral

from capcenter.constructions._construction import Construction, frozen_graph
from capcenter.model.errors import InputError
from capcenter.model.frozen import FrozenDict

LEAST_K = 24


@dataclass(frozen=True, slots=True, eq=False)
class GapExample(Construction):
    """An instance with an exact point of LP1 at radius 1.

    Attributes:
        graph: a frozen NetworkX graph whose nodes have a `capacity`.
        k: the number of centers.
        soft: whether capacities are soft.
        instance: the graph, ready for `capcenter.solve`.
        optimum: the least radius of a solution, or `None` if there is no solution.
        y: how far each node is open.
        x: the positive shares, by (center, client).
    """

    optimum: int | None
    y: Mapping[str, Fraction] = field(repr=False)
    x: Mapping[tuple[str, str], Fraction] = field(repr=False)


def unbounded_gap() -> GapExample:
    """Theorem 1: two components that each take 1½ centers in LP1, and 2 in any solution.

    >>> example = unbounded_gap()
    >>> example.k, example.optimum, example.y["a1"]
    (3, None, Fraction(3, 4))
    """
    x = _block(1, _rim(1, 4)) | _block(2, _rim(2, 4))
    y = {client: Fraction(0) for _, client in x} | {center: Fraction(3, 4) for center, _ in x}
    graph = frozen_graph((pair for pair in x if pair[0] != pair[1]), dict.fromkeys(y, 4))
    return GapExample(graph, 3, False, None, FrozenDict(y), FrozenDict(x))


def uniform_hard_gap(k: int = LEAST_K) -> GapExample:
    """Theorem 7 for equal hard capacities: a connected graph with optimum 5, for any k ≥ 24.

    >>> example = uniform_hard_gap(24)
    >>> len(example.graph), example.optimum, example.y["a1"]
    (523, 5, Fraction(23, 36))
    """
    return _star_of_blocks(k, optimum=5, soft=False, uniform=True)


def uniform_soft_gap(k: int = LEAST_K) -> GapExample:
    """Theorem 7 for equal soft capacities: the same graph, with optimum 4."""
    return _star_of_blocks(k, optimum=4, soft=True, uniform=True)


def nonuniform_gap(k: int = LEAST_K) -> GapExample:
    """Theorem 7 for hard capacities: the same graph, with capacity 0 where y is 0. Optimum 7."""
    return _star_of_blocks(k, optimum=7, soft=False, uniform=False)


def _star_of_blocks(k: int, *, optimum: int, soft: bool, uniform: bool) -> GapExample:
    """Section 5: k − 6 blocks, each joined to the root r by a path through its x and its l."""
    if not isinstance(k, Integral) or k < LEAST_K:
        raise InputError(f"Theorem 7 needs a whole number k of at least {LEAST_K}, not {k!r}")
    k = int(k)
    capacity, blocks = k - 1, range(1, k - 5)
    x = {("r", client): Fraction(1) for client in ("r", *(f"l{i}" for i in blocks))}
    for i in blocks:
        x |= _block(i, [f"x{i}", *_rim(i, capacity + 2)])
    # More than the paper's (L + 5) / 2L, which leaves the sum of y short of k.
    share = Fraction(k - 1, 2 * len(blocks))
    y = {client: Fraction(0) for _, client in x} | {center: share for center, _ in x}
    y["r"] = Fraction(1)
    edges = [pair for pair in x if pair[0] != pair[1]] + [(f"l{i}", f"x{i}") for i in blocks]
    graph = frozen_graph(edges, {node: capacity if uniform or y[node] else 0 for node in y})
    return GapExample(graph, k, soft, optimum, FrozenDict(y), FrozenDict(x))


def _rim(block: int, size: int) -> list[str]:
    return [f"v{block}_{j}" for j in range(1, size + 1)]


def _block(block: int, others: list[str]) -> dict[tuple[str, str], Fraction]:
    """The shares of two centers that each serve half of each other and of their neighbours."""
    pair = [f"a{block}", f"b{block}"]
    return {(center, client): Fraction(1, 2) for center in pair for client in pair + others}
