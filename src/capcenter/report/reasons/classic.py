"""Why an instance is infeasible, where every client counts as one.

Each reason is established here, from the instance. "Would do" is said only where every client
of a part reaches all of its sites: elsewhere, counting gives no more than "at least".
"""

from collections.abc import Hashable, Iterable

import numpy as np

from capcenter.model import bitset
from capcenter.model.instance import Instance
from capcenter.model.numbers import clipped
from capcenter.relaxation.flow import transport
from capcenter.report.reasons.reach import Part, parts_of, reach_of_sites
from capcenter.report.text import count, some

_PARTS_SHOWN = 6


def reason(instance: Instance, k: int) -> list[str]:
    if not any(instance.capacity[s] and instance.copies[s] != 0 for s in instance.sites):
        return ["no site can serve anyone, since each has a capacity of 0 or no copies."]
    reach = reach_of_sites(instance)
    parts = parts_of(reach)
    everyone = (1 << len(instance.clients)) - 1
    stranded = _names(instance, everyone - sum(part.clients for part in parts))
    if stranded:
        who = f"client{'s' * (len(stranded) > 1)} {some(stranded)}"
        return [f"{who} cannot reach any site that can serve clients, so no k would do."]
    if list(reach) == [everyone]:
        return _too_little_capacity(instance, k, parts[0])
    if crowded := _crowded(instance, reach):
        return crowded
    needs = [_fewest_centers(instance, part) or 0 for part in parts]
    if sum(needs) <= k:
        return [no_choice(k), "A larger k would do: with every site open, all can be served."]
    if len(parts) == 1:
        return _too_little_capacity(instance, k, parts[0])
    return _separate_parts(instance, k, parts, needs)


def no_choice(k: int) -> str:
    return f"no choice of {count(k, 'center')} lets every client reach one that has room."


def _too_little_capacity(instance: Instance, k: int, part: Part) -> list[str]:
    clients, need = len(instance.clients), _fewest_centers(instance, part)
    held = sum(_largest_centers(instance, part)[:k])
    verb = "holds" if k == 1 else "hold"
    shortfall = f"{count(k, 'center')} {verb} at most {held:,} of the {clients:,} clients."
    if need is None:
        total = sum(_largest_centers(instance, part))
        advice = f"No k would do: all sites together hold {total:,}."
        return [
            shortfall,
            f"{advice} Raise the capacities, or let sites hold several centers (--soft).",
        ]
    if len(part.sites) == 1:
        return [shortfall, f"{need:,} centers would do."]
    return [shortfall, f"At least {need:,} centers are needed."]


def _crowded(instance: Instance, reach: dict[int, list[int]]) -> list[str]:
    """Clients who overfill all the sites in their reach, even if every copy opens."""
    clients = len(instance.clients)
    room = {group: min(clients, _room(instance, sites)) for group, sites in reach.items()}
    starved = transport(list(room), list(room.values()), clients=(1 << clients) - 1).starved
    sites = sorted(u for group, some_sites in reach.items() if group & starved for u in some_sites)
    names, held = _names(instance, starved), _room(instance, sites)
    if held >= len(names):
        return []
    where = f"site{'s' * (len(sites) > 1)} {some([instance.sites[u] for u in sites])}"
    return [
        f"{len(names):,} clients ({some(names)}) can reach only {where}, with room for {held:,}.",
        "No k would do. Raise those capacities, or let sites hold several centers (--soft).",
    ]


def _separate_parts(instance: Instance, k: int, parts: list[Part], needs: list[int]) -> list[str]:
    lines = [
        f"the clients fall into {len(parts):,} parts that cannot reach each other's sites, "
        f"and {count(k, 'center')} cannot serve them all."
    ]
    for part, need in zip(parts[:_PARTS_SHOWN], needs, strict=False):
        names = _names(instance, part.clients)
        hedge = "" if len(part.sites) == 1 else "at least "
        size = count(len(names), "client")
        lines.append(f"  the part with {some(names)} ({size}) needs {hedge}{count(need, 'center')}")
    if len(parts) > _PARTS_SHOWN:
        lines.append(f"  and {count(len(parts) - _PARTS_SHOWN, 'more part')}")
    if all(len(part.sites) == 1 for part in parts):
        return [*lines, f"{sum(needs):,} centers would do."]
    return [*lines, f"At least {sum(needs):,} centers are needed."]


def _largest_centers(instance: Instance, part: Part) -> list[int]:
    """The most that each center of a part can serve, largest first, until all are served."""
    offers = [
        (clipped(instance.capacity[instance.sites[u]], size), instance.copies[instance.sites[u]])
        for group, sites in part.sites.items()
        for size in [group.bit_count()]
        for u in sites
    ]
    waiting, loads = part.clients.bit_count(), []
    for capacity, copies in sorted(offers, key=lambda offer: -offer[0]):
        if waiting <= 0:
            break
        enough = -(-waiting // capacity)
        opened = enough if copies is None else min(enough, copies)
        loads += [capacity] * opened
        waiting -= capacity * opened
    return loads


def _fewest_centers(instance: Instance, part: Part) -> int | None:
    loads = _largest_centers(instance, part)
    return len(loads) if sum(loads) >= part.clients.bit_count() else None


def _room(instance: Instance, sites: Iterable[int]) -> int:
    """What these sites hold with every copy open. No site can use more copies than clients."""
    names = [instance.sites[u] for u in sites]
    return sum(
        clipped(instance.capacity[s], len(instance.clients))
        * (instance.copies[s] or len(instance.clients))
        for s in names
    )


def _names(instance: Instance, clients: int) -> list[Hashable]:
    flags = bitset.to_flags(clients, len(instance.clients))
    return [instance.clients[v] for v in np.flatnonzero(flags)]
