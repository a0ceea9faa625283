"""Check that centers and an assignment are a solution, and find its radius."""

from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import chain
from typing import NamedTuple

import numpy as np

from capcenter.model.errors import InputError, VerificationError
from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import (
    Instance,
    client_positions,
    site_positions,
    space_of,
    total_demand,
)
from capcenter.model.numbers import shown
from capcenter.proof.shapes import claim, mapping, positions, sequence, wholes

_NOBODY: FrozenDict[object, object] = FrozenDict()


class Shipments(NamedTuple):
    """Three lists in step: so many units go from this client to this site."""

    clients: list[int]
    sites: list[int]
    units: list[int]


def check_solution(
    instance: Instance, k: int, centers: object, assignment: object, unserved: object = _NOBODY
) -> float:
    """The radius of an assignment that is complete and within k, copies and capacities."""
    check_k(instance, k)
    opened = Counter(positions(sequence(centers, "centers"), site_positions(instance), "centers"))
    shipments, left_out = shipments_of(instance, assignment), units_left_out(instance, unserved)
    _check_centers(instance, k, opened)
    _check_demand(instance, shipments, left_out)
    _check_loads(instance, opened, shipments)
    return _radius(instance, shipments)


def check_k(instance: Instance, k: int) -> None:
    wholes([k], "k")
    if k < len(instance.open):
        raise InputError(f"k is {k}, but there are {len(instance.open)} existing center(s)")


def shipments_of(instance: Instance, assignment: object) -> Shipments:
    """A client's entry is a site, which gets all its demand, or under `split` units by site."""
    served = mapping(assignment, "assignment")
    clients = positions(served, client_positions(instance), "assignment")
    if not instance.split:
        sites = positions(served.values(), site_positions(instance), "assignment")
        return Shipments(clients, sites, [instance.demand[client] for client in served])
    found = Shipments([], [], [])
    for position, (client, entry) in zip(clients, served.items(), strict=True):
        shares = mapping(entry, "assignment") if isinstance(entry, Mapping) else None
        names = [entry] if shares is None else shares
        found.sites.extend(positions(names, site_positions(instance), "assignment"))
        found.clients.extend([position] * len(names))
        units = [instance.demand[client]] if shares is None else shares.values()
        found.units.extend(_units(units, "assignment"))
    return found


def units_left_out(instance: Instance, unserved: object) -> dict[int, int]:
    given = mapping(unserved, "unserved")
    clients = positions(given, client_positions(instance), "unserved")
    return dict(zip(clients, _units(given.values(), "unserved"), strict=True))


def _units(given: Iterable[object], where: str) -> list[int]:
    units = wholes(given, where)
    if 0 in units:
        raise InputError(f"{where}: units must be at least 1")
    return units


def _check_centers(instance: Instance, k: int, opened: Counter[int]) -> None:
    claim(opened.total() <= k, f"{opened.total()} centers are open, which is more than k")
    for site in instance.open:
        claim(opened[site_positions(instance)[site]], f"the existing center {site!r} is not open")


def _check_demand(instance: Instance, shipments: Shipments, left_out: dict[int, int]) -> None:
    """Each unit is served or left out, once. Without `split`, that makes a client one or other."""
    placed = [0] * len(instance.clients)
    for client, units in chain(
        zip(shipments.clients, shipments.units, strict=True), left_out.items()
    ):
        placed[client] += units
    for (name, demand), units in zip(instance.demand.items(), placed, strict=True):
        if units == 0:
            raise VerificationError(f"client {name!r} is not assigned")
        if units != demand:
            figures = f"{shown(units)} unit(s) served or left out, but a demand of {demand}"
            raise VerificationError(f"client {name!r} has {figures}")
    total, most = sum(left_out.values()), instance.unserved
    claim(total <= most, f"{total} unit(s) of demand are left out, but only {most} may be")


def _check_loads(instance: Instance, opened: Counter[int], shipments: Shipments) -> None:
    loads = Counter[int]()
    for position, units in zip(shipments.sites, shipments.units, strict=True):
        loads[position] += units
    unit = "client(s)" if total_demand(instance) == len(instance.clients) else "unit(s) of demand"
    for position in opened + loads:
        site, count, load = instance.sites[position], opened[position], loads[position]
        claim(count, f"site {site!r} serves clients, but is not a center")
        limit, room = instance.copies[site], count * instance.capacity[site]
        claim(limit is None or count <= limit, f"site {site!r} may not hold {count} center(s)")
        claim(load <= room, f"site {site!r} serves {load} {unit}, but has room for {room}")


def _radius(instance: Instance, shipments: Shipments) -> float:
    """Not everyone may be left out, so there is a trip."""
    trips = space_of(instance).trips(np.array(shipments.clients), np.array(shipments.sites))
    longest = int(trips.argmax())
    client, site = (
        instance.clients[shipments.clients[longest]],
        instance.sites[shipments.sites[longest]],
    )
    claim(np.isfinite(trips[longest]), f"client {client!r} cannot reach site {site!r}")
    return float(trips[longest])
