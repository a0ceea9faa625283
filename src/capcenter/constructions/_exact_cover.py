"""Theorem 34: telling radius 1 from radius 3 is as hard as Exact Cover by 3-Sets."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import chain
from numbers import Integral

from capcenter.constructions._construction import Construction, frozen_graph
from capcenter.model.errors import InputError
from capcenter.model.invariant import require


@dataclass(frozen=True, slots=True, eq=False)
class Reduction(Construction):
    """An instance of radius 1 if the sets hold an exact cover, and of 3 or more if not.

    Node `S2` is the set at position 2, `x2` its guard and `p2_0`, … the guard's pendants.
    Node `u4_1` is copy 1 of the element at position 4.

    Attributes:
        graph: a frozen NetworkX graph whose nodes have a `capacity`.
        k: the number of centers.
        soft: whether capacities are soft.
        instance: the graph, ready for `capcenter.solve`.
        sets: the triples, in the order given.
        universe: the elements.
    """

    sets: tuple[tuple[Hashable, ...], ...] = field(repr=False)
    universe: tuple[Hashable, ...] = field(repr=False)

    def to_solution(self, cover: Iterable[int]) -> dict[Hashable, Hashable]:
        """Turn an exact cover, as positions in `sets`, into {client: site} of radius 1."""
        if not isinstance(cover, Iterable):
            raise InputError(f"the cover must be a collection of positions, not {cover!r}")
        chosen = list(cover)
        for j in chosen:
            if isinstance(j, bool) or not isinstance(j, Integral) or j not in range(len(self.sets)):
                raise InputError(f"the cover names {j!r}, which is not the position of a set")
        if wrong := self._miscovered(chosen):
            raise InputError(f"the cover must hold each element once, and fails for {wrong[0]!r}")
        guards = [f"x{j}" for j in range(len(self.sets))]
        served_by: dict[Hashable, Hashable] = {guard: guard for guard in guards}
        # Guards come last: they serve the sets' own nodes, and are no set's clients.
        for site in [f"S{j}" for j in chosen] + guards:
            served_by |= {client: site for client in self.graph[site] if client not in guards}
        return served_by

    def to_cover(self, assignment: Mapping[Hashable, Hashable]) -> tuple[int, ...]:
        """Turn {client: site} of radius under 3, hard or soft, into an exact cover.

        One center of each set is spent on its pendants, so the cover is the sets that have two.
        """
        centers = self._centers(assignment)
        cover = tuple(j for j in range(len(self.sets)) if centers[f"S{j}"] + centers[f"x{j}"] > 1)
        wrong = self._miscovered(cover)
        require(not wrong, "Theorem 34", "an exact cover", elements=wrong)
        return cover

    def _miscovered(self, cover: Iterable[int]) -> list[Hashable]:
        times = Counter(element for j in cover for element in self.sets[j])
        return [element for element in self.universe if times[element] != 1]

    def _centers(self, assignment: Mapping[Hashable, Hashable]) -> Counter[Hashable]:
        """The centers that each site needs for its load, if the assignment is a solution."""
        if not isinstance(assignment, Mapping):
            raise InputError("the assignment must be a mapping from client to site")
        graph, capacity = self.graph, self.instance.capacity
        if stray := [v for v in chain(graph, assignment) if (v in graph) != (v in assignment)]:
            raise InputError(f"the assignment and the graph differ in the client {stray[0]!r}")
        for client, site in assignment.items():
            if site not in graph or not capacity[site]:
                raise InputError(f"{client!r} is assigned to {site!r}, which can serve nobody")
            if not any(v == site or site in graph[v] for v in (client, *graph[client])):
                raise InputError(f"{client!r} is assigned to {site!r}, 3 or more hops away")
        load = Counter(assignment.values())
        centers = Counter({site: -(-load[site] // capacity[site]) for site in load})
        if centers.total() > self.k:
            raise InputError(f"the assignment needs {centers.total()} centers, and k is {self.k}")
        return centers


def reduce_exact_cover(
    sets: Iterable[Iterable[Hashable]],
    universe: Iterable[Hashable] | None = None,
    *,
    soft: bool = False,
) -> Reduction:
    """Build Theorem 34's instance from sets of three elements.

    The universe defaults to their union. With m sets, the graph has (m + 1)(3m + |universe|) nodes.

    >>> reduction = reduce_exact_cover(["abc", "cde", "def"])
    >>> reduction.k, len(reduction.graph)
    (5, 60)
    >>> reduction.to_cover(reduction.to_solution([0, 2]))
    (0, 2)
    """
    triples, elements = _set_system(sets, universe)
    position = {element: i for i, element in enumerate(elements)}
    copies, size = range(len(triples) + 1), 3 * len(triples) + 3
    capacity = {f"u{i}_{copy}": 0 for i in position.values() for copy in copies}
    edges = []
    for j, triple in enumerate(triples):
        pendants = [f"p{j}_{i}" for i in range(size - 2)]
        capacity |= {f"S{j}": size, f"x{j}": size} | dict.fromkeys(pendants, 0)
        edges += [(f"S{j}", f"u{position[u]}_{copy}") for u in triple for copy in copies]
        edges += [(f"x{j}", node) for node in (f"S{j}", *pendants)]
    k = len(triples) + len(elements) // 3
    return Reduction(frozen_graph(edges, capacity), k, soft, triples, elements)


def _set_system(
    sets: Iterable[Iterable[Hashable]], universe: Iterable[Hashable] | None
) -> tuple[tuple[tuple[Hashable, ...], ...], tuple[Hashable, ...]]:
    try:
        triples = tuple(map(tuple, sets))
        used = dict.fromkeys(chain.from_iterable(triples))
        elements = used if universe is None else dict.fromkeys(universe)
    except TypeError as error:
        raise InputError(f"each set must be a collection of hashable elements: {error}") from None
    if not triples:
        raise InputError("the reduction needs at least one set")
    for j, triple in enumerate(triples):
        if len(triple) != 3 or len(set(triple)) != 3:
            raise InputError(f"set {j} must hold three different elements, not {triple!r}")
    if outside := [element for element in used if element not in elements]:
        raise InputError(f"the element {outside[0]!r} is in a set but not in the universe")
    if len(elements) % 3:
        raise InputError(f"the universe has {len(elements)} elements, which is no multiple of 3")
    return triples, tuple(elements)
