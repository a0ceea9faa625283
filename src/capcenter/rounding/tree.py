"""Tree rounding: factor 9 for hard capacities, and 11 with separate sites.

From An, Bhaskara, Chekuri, Gupta, Madan and Svensson, *Centrality of Trees for Capacitated
k-Center* (2015). Going up the tree of monarchs decides what opens. Only then is it known which
deferred items opened, and so how much room each center has for each monarch's load.
"""

from collections.abc import Container, Sequence
from dataclasses import dataclass
from fractions import Fraction

from capcenter.model.deadline import checkpoint
from capcenter.model.frozen import FrozenDict
from capcenter.model.invariant import require
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.monarchs import choose_monarchs, tree_edge
from capcenter.rounding.rounded import Rounded, beyond
from capcenter.rounding.transfer import Parcel, Transfer, loads, openings, take, total

STATEMENT = "Tree rounding"


@dataclass(frozen=True, slots=True)
class Item:
    """A site that may open, with the opening and the load that stand for it."""

    site: Vertex
    capacity: int
    y: Fraction
    load: tuple[Parcel, ...]
    receiver: Vertex  # has room for `capacity` more load once `site` opens

    def __post_init__(self) -> None:
        require(0 < self.y <= 1, STATEMENT, "an item with 0 < y ≤ 1", site=self.site, y=self.y)
        light = total(self.load) <= self.y * self.capacity
        require(light, STATEMENT, "an item with load at most y·L", site=self.site)


@dataclass(frozen=True, slots=True)
class Decision:
    """What happens at one monarch."""

    opens: tuple[Item, ...]
    stays: tuple[Parcel, ...]  # the load that is served here
    rivals: tuple[Item, ...]  # every item that has room for it if it opens, here or higher up
    deferred: Item | None


def round_connected(graph: ThresholdGraph, point: LPPoint) -> Rounded:
    """Round a point of LP1 on a connected graph."""
    moved = 2 * _reach(graph)
    transfer = build_transfer(graph, point)
    transfer.check(graph, point, moved, STATEMENT)
    return transfer.assign(graph, point, moved + 1)


def build_transfer(graph: ThresholdGraph, point: LPPoint) -> Transfer:
    tree = choose_monarchs(graph, min(graph.clients))
    from_children: dict[Vertex, list[Item]] = {monarch: [] for monarch in tree.cluster}
    decisions = {}
    for monarch in tree.bottom_up:
        checkpoint()
        unit, items = split_cluster(graph, point, monarch, tree.cluster[monarch])
        decision = decisions[monarch] = decide(unit, items + from_children[monarch])
        if decision.deferred:
            require(monarch != tree.root, STATEMENT, "a whole sum of y", over=decision.deferred.y)
            from_children[tree.parent[monarch]].append(decision.deferred)
    opened = {item.site: 1 for decision in decisions.values() for item in decision.opens}
    received: dict[Vertex, tuple[Parcel, ...]] = dict.fromkeys(opened, ())
    for monarch, decision in decisions.items():
        checkpoint()
        for center, parcels in pour(graph, monarch, decision, opened):
            received[center] += parcels
    return Transfer(FrozenDict(opened), FrozenDict(received))


def split_cluster(
    graph: ThresholdGraph, point: LPPoint, monarch: Vertex, cluster: int
) -> tuple[Item, list[Item]]:
    """One unit of y from N[v], standing for the site of most capacity there, and the rest."""
    near = graph.ball(monarch, 1)
    best = max(graph.within(monarch, 1), key=lambda v: (graph.capacity[v], point.y[v]))
    # `best` must be emptied. After it, crumbs go first, so that well-opened sites stay in play.
    in_turn = sorted(openings(point, near), key=lambda parcel: (parcel.site != best, parcel.amount))
    taken, left = take(in_turn, 1)
    require(total(taken) == 1, STATEMENT, "a unit of y in N[v]", monarch=monarch)
    unit = Item(best, graph.capacity[best], Fraction(1), loads(graph, taken), best)
    return unit, [
        Item(rest.site, graph.capacity[rest.site], rest.amount, loads(graph, [rest]), rest.site)
        for rest in left + openings(point, cluster & ~near)
    ]


def decide(unit: Item, items: Sequence[Item]) -> Decision:
    """Open the largest item for each whole unit of y, and the larger of `unit` and the next item.

    The smaller of those two is deferred with the fraction of y that is left, and with load from
    `unit` alone. If it opens then both are open, so the site of `unit` can receive in its place.
    """
    ranked = sorted(items, key=lambda item: (item.capacity, item.y), reverse=True)
    whole, fraction = divmod(sum((item.y for item in items), Fraction(0)), 1)
    pair = sorted([unit, *ranked[whole : whole + 1]], key=lambda item: item.capacity, reverse=True)
    larger, smaller = pair[0], pair[-1]
    passed, stays = take(unit.load, fraction * smaller.capacity)
    stays += [parcel for item in ranked for parcel in item.load]
    deferred = None
    if fraction:
        deferred = Item(smaller.site, smaller.capacity, fraction, tuple(passed), unit.site)
    return Decision((*ranked[:whole], larger), tuple(stays), (unit, *ranked[: whole + 1]), deferred)


def pour(
    graph: ThresholdGraph, monarch: Vertex, decision: Decision, opened: Container[Vertex]
) -> list[tuple[Vertex, tuple[Parcel, ...]]]:
    """Share the load that stays at a monarch among the receivers of its items that opened."""
    room = {item.receiver: item.capacity for item in decision.rivals if item.site in opened}
    if decision.deferred and decision.deferred.site in opened:
        room[decision.deferred.receiver] -= decision.deferred.capacity
    involved = [*room, *(parcel.site for parcel in decision.stays)]
    far = beyond(graph, monarch, involved, _reach(graph))
    require(not far, STATEMENT, "senders and receivers near the monarch", monarch=monarch, far=far)
    left, poured = list(decision.stays), []
    for center, amount in room.items():
        parcels, left = take(left, amount)
        poured.append((center, tuple(parcels)))
    require(not left, STATEMENT, "room for the load that stays", monarch=monarch, left=total(left))
    return poured


def _reach(graph: ThresholdGraph) -> int:
    """The hops from a monarch to a neighbour of its child."""
    return tree_edge(graph) + 1
