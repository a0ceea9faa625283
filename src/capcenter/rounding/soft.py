"""Theorem 32, for soft capacities, with factor 9 where the paper has 11."""

from collections import Counter
from collections.abc import Iterable
from functools import partial
from itertools import groupby

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.monarchs import Monarchy, choose_monarchs, next_to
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
    held = gather(graph, point, choose_monarchs(graph, min(graph.clients)))
    for monarch, center in roomiest(graph, held).items():
        checkpoint()
        opened[center] += int(total(held[monarch]))
        received[center] = received.get(center, ()) + loads(graph, held[monarch])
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


def roomiest(graph: ThresholdGraph, monarchs: Iterable[Vertex]) -> dict[Vertex, Vertex]:
    """For each monarch, the site of most capacity within reach, and of those the nearest.

    The sites spread out, the best first. One stops where a better one has been after as many
    hops, so the work is linear however many monarchs share their surroundings.
    """
    capacity = partial(usable_capacity, graph)
    found: dict[Vertex, Vertex] = {}
    waiting = bitset.from_members(monarchs)
    passed = [0] * (REACH + 1)
    for _, equals in groupby(sorted(graph.vertices, key=capacity, reverse=True), capacity):
        if not waiting:
            break
        fronts = {site: 1 << site for site in equals}
        for hops in range(REACH + 1):
            checkpoint()
            for site, front in fronts.items():
                new = front & ~passed[hops]
                passed[hops] |= new
                found |= dict.fromkeys(bitset.members(new & waiting), site)
                waiting &= ~new
                fronts[site] = next_to(graph, new)
    return found
