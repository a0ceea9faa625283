"""Who can reach which site at all, however long the trip."""

from dataclasses import dataclass

import numpy as np

from capcenter.model import bitset
from capcenter.model.deadline import checkpoint
from capcenter.model.instance import Instance, space_of


@dataclass(frozen=True, slots=True)
class Part:
    """Clients, as a bitset, and the sites that serve none but them, keyed by whom they reach."""

    clients: int
    sites: dict[int, list[int]]


def reach_of_sites(instance: Instance) -> dict[int, list[int]]:
    """For each set of clients, as a bitset, the usable sites that exactly those can reach."""
    usable = [
        u
        for u, site in enumerate(instance.sites)
        if instance.capacity[site] > 0 and instance.copies[site] != 0
    ]
    alike: dict[int, list[int]] = {}
    for u, label in zip(usable, space_of(instance).site_classes()[usable].tolist(), strict=True):
        alike.setdefault(label, []).append(u)
    everyone = np.arange(len(instance.clients))
    reach: dict[int, list[int]] = {}
    for sites in alike.values():
        checkpoint()
        row = space_of(instance).table(everyone, np.array(sites[:1]))
        reach.setdefault(bitset.from_rows(np.isfinite(row))[0], []).extend(sites)
    reach.pop(0, None)
    return reach


def parts_of(reach: dict[int, list[int]]) -> list[Part]:
    """The finest split in which no site serves two parts, the largest part first."""
    parts: list[Part] = []
    for clients, sites in reach.items():
        checkpoint()
        joined = [part for part in parts if part.clients & clients]
        parts = [part for part in parts if not part.clients & clients]
        members, groups = clients, {clients: sites}
        for part in joined:
            members |= part.clients
            groups |= part.sites
        parts.append(Part(members, groups))
    return sorted(parts, key=lambda part: -part.clients.bit_count())
