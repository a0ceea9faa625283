"""Theorem 32, for soft capacities, with factor 9 where the paper has 11."""

from collections import Counter

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.monarchs import Monarchy, choose_monarchs
from capcenter.rounding.rounded import Rounded, beyond
from capcenter.rounding.transfer import Parcel, Transfer, loads, openings, take, total
from capcenter.rounding.twins import usable_capacity

# Opening moves at most from a child's neighbour to the parent.
REACH = 4


def round_connected(graph: ThresholdGraph, point: LPPoint) -> Rounded:
    """Round a point on a connected graph whose sites take any number of centers, or none.

    A client is 1 hop from its site, that site 4 from a monarch, and the monarch 4 from its centers.
    """
    soft = all(limit in (None, 0) for limit in graph.copies)
    require(soft, "Theorem 32", "soft capacities")
    opened: Counter[Vertex] = Counter()
    received: dict[Vertex, tuple[Parcel, ...]] = {}
    for monarch, held in gather(graph, point, choose_monarchs(graph, min(graph.clients))).items():
        checkpoint()
        center = _roomiest(graph, monarch)
        opened[center] += int(total(held))
        received[center] = received.get(center, ()) + loads(graph, held)
    transfer = Transfer(FrozenDict(opened), FrozenDict(received))
    transfer.check(graph, point, 2 * REACH, "Theorem 32")
    return transfer.assign(graph, point, 2 * REACH + 1)


def gather(graph: ThresholdGraph, point: LPPoint, tree: Monarchy) -> dict[Vertex, list[Parcel]]:
    """Steps 1 to 4: the opening that ends at each monarch s, which sums to the whole number u(s).

    The fraction that s passes up is taken from N[s], so that nothing is passed up twice.
    """
    held = {s: openings(point, cluster & ~graph.ball(s, 1)) for s, cluster in tree.cluster.items()}
    for monarch in tree.bottom_up:
        checkpoint()
        own = openings(point, graph.ball(monarch, 1))
        require(total(own) >= 1, "Theorem 32", "a unit of y in N[s]", monarch=monarch)
        passed, kept = take(own, total(own + held[monarch]) % 1)
        held[monarch] += kept
        if passed:
            require(monarch != tree.root, "Theorem 32", "a whole sum of y", over=total(passed))
            held[tree.parent[monarch]] += passed
        far = beyond(graph, monarch, (parcel.site for parcel in held[monarch]), REACH)
        require(
            not far, "Theorem 32", f"opening from within {REACH} hops", monarch=monarch, far=far
        )
    return held


def _roomiest(graph: ThresholdGraph, monarch: Vertex) -> Vertex:
    """The site of most capacity within reach of a monarch, and of those the nearest."""
    nearest_first = [monarch]
    for hops in range(REACH):
        nearest_first += bitset.members(graph.ball(monarch, hops + 1) ^ graph.ball(monarch, hops))
    return max(nearest_first, key=lambda site: usable_capacity(graph, site))
