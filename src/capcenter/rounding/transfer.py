"""Moving each site's load L·y, and with it the site's clients, to the centers that open."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.invariant import require
from capcenter.model.threshold import LPPoint, ThresholdGraph, Vertex
from capcenter.rounding.assign import assign_within
from capcenter.rounding.rounded import Rounded, beyond


class Parcel(NamedTuple):
    """Some of one site's opening, or some of its load."""

    site: Vertex
    amount: Fraction


def total(parcels: Iterable[Parcel]) -> Fraction:
    return sum((parcel.amount for parcel in parcels), Fraction(0))


def take(parcels: Sequence[Parcel], wanted: Fraction | int) -> tuple[list[Parcel], list[Parcel]]:
    """Split parcels into their first `wanted` (all of them, if they hold less) and the rest."""
    for i, (site, amount) in enumerate(parcels):
        if amount > wanted:
            part = [Parcel(site, Fraction(wanted))] if wanted else []
            return [*parcels[:i], *part], [Parcel(site, amount - wanted), *parcels[i + 1 :]]
        wanted -= amount
    return list(parcels), []


def openings(point: LPPoint, vertices: int) -> list[Parcel]:
    """The positive values of y in a bitset."""
    return [Parcel(v, point.y[v]) for v in bitset.members(vertices) if point.y[v]]


def loads(graph: ThresholdGraph, opening: Iterable[Parcel]) -> tuple[Parcel, ...]:
    """The load that goes with some opening. A site without capacity has none."""
    capacity = graph.capacity
    return tuple(Parcel(site, y * capacity[site]) for site, y in opening if capacity[site])


@dataclass(frozen=True, slots=True)
class Transfer:
    """The centers that open, and the load that each site of theirs receives."""

    opened: Mapping[Vertex, int]
    received: Mapping[Vertex, tuple[Parcel, ...]]

    def check(self, graph: ThresholdGraph, point: LPPoint, hops: int, statement: str) -> None:
        """Require as many centers as y, and that all load moves a short way to where it fits."""
        opening = openings(point, (1 << len(point.y)) - 1)
        count = sum(self.opened.values())
        require(count == total(opening), statement, "as many centers as y", count=count)
        sent: dict[Vertex, Fraction] = {}
        for center, parcels in self.received.items():
            checkpoint()
            fits = total(parcels) <= self.opened.get(center, 0) * graph.capacity[center]
            require(fits, statement, "received load within capacity", center=center)
            far = beyond(graph, center, (parcel.site for parcel in parcels), hops)
            require(not far, statement, f"load moved at most {hops} hops", center=center, sites=far)
            for site, amount in parcels:
                sent[site] = sent.get(site, 0) + amount
        for site, load in loads(graph, opening):
            require(sent.get(site) == load, statement, "all load moved", site=site, load=load)

    def assign(self, graph: ThresholdGraph, point: LPPoint, hops: int) -> Rounded:
        """Send each client where the load of a site that served it went (Lemma 30)."""
        support = dict.fromkeys(self.opened, 0)
        for center, parcels in self.received.items():
            checkpoint()
            for parcel in parcels:
                support[center] |= bitset.from_members(point.x[parcel.site])
        return assign_within(graph, self.opened, hops, support)
