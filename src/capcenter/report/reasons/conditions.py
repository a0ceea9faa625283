"""Why an instance with demand, outliers or existing centers is infeasible, or a radius too short.

Each reason is established here, from the instance.
"""

from math import inf

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.model.instance import Instance, most_useful_centers, space_of, total_demand
from capcenter.model.numbers import clipped
from capcenter.report.text import count, some

_RAISE = "Raise the capacities, or let sites hold several centers (--soft)."


def reason(instance: Instance, k: int | None, radius: float) -> list[str]:
    """Why k centers, or for `None` any number, cannot serve within the radius."""
    centers = most_useful_centers(instance) if k is None else k
    room, demand = _most_room_in_reach(instance, centers, radius), _demand(instance)
    if demand[room == 0].sum() > instance.unserved:
        return _stranded(instance, room == 0, k, radius)
    if not instance.split and demand[demand > room].sum() > instance.unserved:
        return _too_large(instance, demand, room)
    needed = total_demand(instance) - instance.unserved
    if _held(instance, centers) < needed:
        return _too_little_capacity(instance, k, needed)
    who = "the sites in reach" if k is None else count(k, "center")
    whole = not instance.split and demand.max() > 1
    what = "whole clients" if whole else "the demand"
    lines = [f"there is no way for {who} to take {what} within the capacities."]
    remedies = ["a larger radius" if k is None else "a larger k", "larger capacities"]
    remedies += ["--split, which lets a client use several centers"] if whole else []
    return [*lines, f"Try {', '.join(remedies[:-1])} or {remedies[-1]}."]


def _demand(instance: Instance) -> Ints:
    return np.array(list(instance.demand.values()), np.int64)


def _most_room_in_reach(instance: Instance, k: int, radius: float) -> Ints:
    """For each client, the most that any one site in its reach can hold."""
    total, new, existing = total_demand(instance), k - len(instance.open), set(instance.open)
    holds = np.zeros(len(instance.sites), np.int64)
    for u, (site, limit) in enumerate(instance.copies.items()):
        copies = min(new + (site in existing), k if limit is None else limit)
        holds[u] = min(total, copies * clipped(instance.capacity[site], total))
    space, room = space_of(instance), np.zeros(len(instance.clients), np.int64)
    if radius == inf and space.complete:
        return np.full_like(room, holds.max())
    for sites, clients, table in space.blocks(np.arange(len(room)), np.flatnonzero(holds), radius):
        in_reach = (table <= radius) & (table < inf)
        room[clients] = np.maximum(room[clients], (in_reach * holds[sites, None]).max(axis=0))
    return room


def _stranded(instance: Instance, stranded: Bools, k: int | None, radius: float) -> list[str]:
    names = [instance.clients[v] for v in np.flatnonzero(stranded)]
    who = f"client{'s' * (len(names) > 1)} {some(names)}"
    if k == len(instance.open):
        return [
            f"{who} cannot reach an existing center that has room, and k allows no other center."
        ]
    near = "" if radius == inf else " within that distance"
    return [f"{who} cannot reach any site that can serve clients{near}."]


def _too_large(instance: Instance, demand: Ints, room: Ints) -> list[str]:
    too_large = np.flatnonzero(demand > room)
    first, *others = too_large[np.argsort(-demand[too_large], kind="stable")].tolist()
    lines = [
        f"client {instance.clients[first]} has a demand of {demand[first]:,}, and no center in "
        f"its reach holds more than {room[first]:,}."
    ]
    if others:
        lines.append(f"Also too large: {some([instance.clients[v] for v in others])}.")
    return [*lines, "Let a client use several centers (--split), or raise the capacities."]


def _offers(instance: Instance) -> list[tuple[int, int]]:
    """(capacity, copies) of the centers that could still open, largest first."""
    total, existing = total_demand(instance), set(instance.open)
    offers = (
        (
            clipped(instance.capacity[site], total),
            total if limit is None else limit - (site in existing),
        )
        for site, limit in instance.copies.items()
    )
    return sorted((offer for offer in offers if all(offer)), reverse=True)


def _held_by_existing(instance: Instance) -> int:
    total = total_demand(instance)
    return sum(clipped(instance.capacity[site], total) for site in instance.open)


def _held(instance: Instance, k: int) -> int:
    held, left = _held_by_existing(instance), k - len(instance.open)
    for capacity, copies in _offers(instance):
        held, left = held + capacity * min(copies, left), left - min(copies, left)
    return held


def _too_little_capacity(instance: Instance, k: int | None, needed: int) -> list[str]:
    noun = "clients" if total_demand(instance) == len(instance.clients) else "units of demand"
    goal = f"the {needed:,} {noun}{' that must be served' * bool(instance.unserved)}"
    everything = _held(instance, most_useful_centers(instance))
    if k is None or everything < needed:
        return [f"all sites together hold {everything:,} of {goal}.", f"No k would do. {_RAISE}"]
    centers, waiting = len(instance.open), needed - _held_by_existing(instance)
    for capacity, copies in _offers(instance):
        opened = min(copies, max(0, -(-waiting // capacity)))
        centers, waiting = centers + opened, waiting - opened * capacity
    among = f", {len(instance.open):,} of them existing," if instance.open else ""
    verb = "holds" if k == 1 else "hold"
    return [
        f"{count(k, 'center')}{among} {verb} at most {_held(instance, k):,} of {goal}.",
        f"At least {centers:,} centers are needed.",
    ]
