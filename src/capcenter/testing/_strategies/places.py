"""From a list of places to an instance."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from capcenter.testing._recipe import Recipe, Shape
from capcenter.testing._strategies.kind import Kind


class Link(NamedTuple):
    back: int  # how many places back in the list
    length: float
    returning: float  # the length of the way back, in a one-way graph


class Quirks(NamedTuple):
    """What makes a place awkward."""

    rank: int = 0  # its id comes in this order
    nudges: tuple[int, ...] = (0, 0, 0, 0)


class Needs(NamedTuple):
    """A place's part in the planner's conditions."""

    demand: int = 1
    more_room: int = 0
    is_open: bool = False
    is_unlimited: bool = False


class Place(NamedTuple):
    capacity: int
    copies: int
    is_site: bool
    island: int  # there is no way between two islands
    position: tuple[float, float]
    links: Sequence[Link]
    quirks: Quirks = Quirks()
    needs: Needs = Needs()


def roles(kind: Kind, places: list[Place]) -> tuple[list[int], list[int]]:
    """The positions of the clients and of the sites."""
    everyone = list(range(len(places)))
    if not kind.separate_sites:
        return everyone, everyone
    sites = [1, *(i for i in everyone[2:] if places[i].is_site)]
    return [i for i in everyone if i not in sites], sites


def make(kind: Kind, shape: Shape, places: list[Place]) -> Recipe:
    clients, sites = roles(kind, places)
    if shape == "points":
        rows: list[list[float]] = [list(places[i].position) for i in clients]
    elif shape == "graph":
        rows = _edges(kind, places)
    else:
        table = _table(kind, places)
        rows = [[table[client][site] for site in sites] for client in clients]
    site_points: list[list[float]] = [list(places[i].position) for i in sites]
    return Recipe(
        shape,
        rows,
        [places[0 if kind.uniform else i].capacity for i in sites],
        copies=[places[i].copies for i in sites] if kind.limits == "copies" else None,
        soft=kind.limits == "soft",
        directed=kind.one_way,
        site_points=site_points if kind.separate_sites and shape == "points" else None,
        site_ids=[f"s{i}" for i in range(len(sites))] if kind.separate_sites else None,
    )


def _edges(kind: Kind, places: list[Place]) -> list[list[float]]:
    """Each place links to earlier ones of its island, so each island is connected."""
    edges: list[list[float]] = []
    for i, place in enumerate(places):
        earlier = [j for j in range(i) if places[j].island == place.island]
        for back, length, returning in place.links if earlier else ():
            edges.append([earlier[-back % len(earlier)], i, length])
            if kind.one_way and not (kind.unreachable and back % 2):
                edges.append([i, earlier[-back % len(earlier)], returning])
    return edges


def _table(kind: Kind, places: list[Place]) -> list[list[float]]:
    """City-block distances, overridden by the links, and closed under shortcuts if metric."""
    table = [[_city_block(here, there) for there in places] for here in places]
    for i, place in enumerate(places):
        for back, length, _ in place.links:
            j = (i - back) % len(places)
            if i != j and places[j].island == place.island:
                table[i][j] = length
                table[j][i] = table[j][i] if kind.one_way else length
    for via in range(len(places)) if kind.metric else ():
        for row in table:
            row[:] = [min(d, row[via] + onward) for d, onward in zip(row, table[via], strict=True)]
    return table


def _city_block(here: Place, there: Place) -> float:
    (x, y), (u, v) = here.position, there.position
    return abs(x - u) + abs(y - v) if here.island == there.island else inf
