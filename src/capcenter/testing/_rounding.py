"""Hold somebody's rounding of LP1 to the conclusion of Theorem 2."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from math import inf
from numbers import Real
from random import Random
from typing import TypeAlias

from hypothesis.strategies import SearchStrategy

from capcenter.model.errors import InputError
from capcenter.model.numbers import shown
from capcenter.paper import Assignment
from capcenter.testing._judge import Fault
from capcenter.testing._layout import PlantedPoint
from capcenter.testing._necklace import BEAD_HOPS, Stretch, any_stretches, necklace, traps
from capcenter.testing._planted import hub_points, scattered_points
from capcenter.testing._search import explore

Rounding: TypeAlias = Callable[[Assignment[int]], Mapping[int, int]]

# The necklaces grow with the bound under test up to this one, where they have up to 4,500 nodes.
_MOST_HOPS = 500
_EXAMPLES_PER_NECKLACE = 25


def check_rounding(
    rounding: Rounding, hops: float = 383, *, examples: int = 100, seed: int = 0
) -> None:
    """Run a rounding on generated points of LP1, and raise `AssertionError` if it is ever wrong.

    It must give each node a center within so many hops, keep the capacities, and use at most k
    centers. Small points come first. Long, thin ones follow, far wider than `hops` and with no
    capacity to spare: for 383 they have 1,000 to 3,500 nodes. The error says what went wrong, with
    code that builds the point. The same arguments give the same points.

    Args:
        rounding: takes a 1-feasible `paper.Assignment`, and returns `{client: center}`.
        hops: how far a client may be from its center. `math.inf` checks validity only.
        examples: how many small points to draw. One long point is drawn for every 25 of them.
        seed: another seed draws other points.

    >>> check_rounding(lambda assignment: {node: node for node in assignment.y})
    Traceback (most recent call last):
      ...
    AssertionError: The rounding opened 2 centers, and k is 1.
    ...
    """
    if not callable(rounding):
        raise InputError("rounding must be a function of a paper.Assignment")
    if isinstance(hops, bool) or not isinstance(hops, Real) or not hops >= 0:
        raise InputError(f"hops must be a number of 0 or more, not {hops!r}")
    if isinstance(examples, bool) or not isinstance(examples, int) or examples < 1:
        raise InputError(f"examples must be a whole number of 1 or more, not {examples!r}")
    if not isinstance(seed, int):
        raise InputError(f"seed must be a whole number, not {seed!r}")
    # The points of hubs shrink to no fewer than dozens of nodes, so the others go first.
    _check_small_points(rounding, hops, scattered_points(), (examples + 1) // 2, seed)
    _check_small_points(rounding, hops, hub_points(), (examples + 1) // 2, seed)
    for stretches, shuffle in _long_points(hops, examples // _EXAMPLES_PER_NECKLACE, seed):
        try:
            _judge(rounding, necklace(stretches, shuffle), hops)
        except Fault as fault:
            raise _failure(fault, _necklace_code(stretches, shuffle)) from fault.__cause__


def _check_small_points(
    rounding: Rounding, hops: float, points: SearchStrategy[PlantedPoint], examples: int, seed: int
) -> None:
    _, failures = explore(points, lambda point: _judge(rounding, point, hops), examples, seed)
    if failures:
        point, fault = min(reversed(failures), key=lambda failure: len(failure[0].capacity))
        raise _failure(fault, _point_code(point)) from fault.__cause__


def _long_points(hops: float, count: int, seed: int) -> Iterator[tuple[list[Stretch], int | None]]:
    """Each as its stretches and its shuffle. The traps are there whatever the seed."""
    random, span = Random(seed), 0 if hops == inf else int(min(hops, _MOST_HOPS))
    for stretches in traps(span):
        yield stretches, None
        yield stretches, seed
    for number in range(count):
        beads = 3 * span // BEAD_HOPS + 20
        yield any_stretches(random.randint, beads), seed if number % 2 else None


def _judge(rounding: Rounding, point: PlantedPoint, hops: float) -> None:
    import networkx as nx

    graph = point.graph
    assignment = Assignment.from_graph(graph, point.y, point.x)
    try:
        answer = rounding(assignment)
    except (Exception, SystemExit) as error:
        raise Fault(f"The rounding crashed with {type(error).__name__}: {error}") from error
    _require_solution(point, answer)
    for client in graph:
        if (trip := nx.shortest_path_length(graph, client, answer[client])) > hops:
            raise Fault(
                f"The rounding sent {client} to {answer[client]}, which is {trip} hops away. "
                f"The bound is {hops}."
            )


def _require_solution(point: PlantedPoint, answer: object) -> None:
    if not isinstance(answer, Mapping):
        raise Fault(f"The rounding returned {shown(answer)}, and no mapping of client to center.")
    nodes = range(len(point.capacity))
    for node in (*answer, *answer.values()):
        if not isinstance(node, Real) or node not in nodes:
            raise Fault(f"The rounding named {shown(node)}, which is not a node.")
    for client in nodes:
        if client not in answer:
            raise Fault(f"The rounding gave {client} no center.")
    loads = Counter(int(center) for center in answer.values())
    if len(loads) > point.k:
        raise Fault(f"The rounding opened {len(loads)} centers, and k is {point.k}.")
    for center, load in loads.items():
        if load > (most := point.capacity[center]):
            raise Fault(f"The rounding gave {center} a load of {load}. Its capacity is {most}.")


def _failure(fault: Fault, code: str) -> AssertionError:
    return AssertionError(f"{fault}\n\nTo reproduce it, call the rounding on:\n\n{code}\n")


def _point_code(point: PlantedPoint) -> str:
    y = {node: str(value) for node, value in point.y.items()}
    x = {pair: str(share) for pair, share in point.x.items()}
    return (
        "import networkx as nx\n"
        "from capcenter import paper\n"
        f"graph = nx.empty_graph({len(point.capacity)})\n"
        f"graph.add_edges_from({list(point.edges)})\n"
        f"y = {y}\n"
        f"x = {x}\n"
        f"assignment = paper.Assignment.from_graph(graph, y, x, capacity={list(point.capacity)})"
    )


def _necklace_code(stretches: list[Stretch], shuffle: int | None) -> str:
    """A necklace has too many nodes to list."""
    period = len(stretches)
    period = next(n for n in range(1, period + 1) if stretches == stretches[:n] * (period // n))
    repeats = "" if period == len(stretches) else f" * {len(stretches) // period}"
    return (
        "from fractions import Fraction\n"
        "from capcenter import paper\n"
        "from capcenter.testing._necklace import Bead, necklace\n"
        f"point = necklace({stretches[:period]}{repeats}, shuffle={shuffle})\n"
        "assignment = paper.Assignment.from_graph(point.graph, point.y, point.x)"
    )
