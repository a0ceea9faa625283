"""An exact solver for all the planner's conditions, written without the kit or its methods."""

from collections import Counter
from itertools import combinations_with_replacement
from math import inf

NOWHERE = object()


def plan(instance, k):
    """Try every choice of centers, each against ever smaller radii."""
    distance = {(c, s): instance.distance(c, s) for c in instance.clients for s in instance.sites}
    best, radius = None, inf
    for opened in choices(instance, k):
        room = {site: count * instance.capacity[site] for site, count in opened.items()}
        room[NOWHERE] = instance.unserved
        while sum(room.values()) >= sum(instance.demand.values()):
            reach = {
                client: [*(site for site in opened if distance[client, site] < radius), NOWHERE]
                for client in instance.clients
            }
            found = (pour if instance.split else pack)(dict(instance.demand), dict(room), reach)
            if found is None:
                break
            best, radius = found, radius_of(instance, found)
    return best


def choices(instance, k):
    limit = {site: k if most is None else most for site, most in instance.copies.items()}
    count = min(k, sum(limit.values())) - len(instance.open)
    for more in combinations_with_replacement(instance.sites, count):
        opened = Counter([*instance.open, *more])
        if all(opened[site] <= limit[site] for site in opened):
            yield opened


def pack(demand, room, reach):
    """Each client whole, by backtracking."""
    if not demand:
        return {}
    (client, units), *others = sorted(demand.items(), key=lambda item: len(reach[item[0]]))
    for site in reach[client]:
        if units <= room[site]:
            rest = pack(dict(others), {**room, site: room[site] - units}, reach)
            if rest is not None:
                return rest if site is NOWHERE else {client: site, **rest}
    return None


def pour(demand, room, reach):
    """Divided demand, by augmenting paths."""
    sent = {client: Counter() for client in demand}

    def push(client, units, seen):
        for site in reach[client]:
            if site in seen:
                continue
            seen.add(site)
            moved = min(units, room[site])
            room[site] -= moved
            for other, shares in sent.items():
                if not moved and shares[site]:
                    moved = push(other, min(units, shares[site]), seen)
                    shares[site] -= moved
            if moved:
                sent[client][site] += moved
                return moved
        return 0

    for client, units in demand.items():
        while units:
            if not (moved := push(client, units, set())):
                return None
            units -= moved
    for shares in sent.values():
        del shares[NOWHERE]
    return {client: dict(+shares) for client, shares in sent.items() if +shares}


def radius_of(instance, answer):
    return answer and max(
        instance.distance(client, site)
        for client, entry in answer.items()
        for site in (entry if instance.split else [entry])
    )
