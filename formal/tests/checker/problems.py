"""Small plain instance files, and results for them that are true."""

import math
from itertools import compress, product

from formal.tests.checker.proving import prove

LENGTHS = [0, 1, 1, 2, math.nextafter(2, 3), 3, 4.5, 9, None]


def draw_instance(random):
    clients = list("abcde"[: random.choice([1, 2, 3, 3, 4, 4, 5])])
    sites = list("stuv"[: min(random.choice([1, 2, 3, 3, 4, 4]), 8 - len(clients))])
    lengths = random.sample(LENGTHS, random.randint(2, 5))
    rows = [random.choices(lengths, k=len(sites)) for _ in clients]
    instance = {
        "instance": 1,
        "clients": clients,
        "sites": sites,
        "capacity": random.choices([0, 1, 2, 2, 3, 3, 4, None], k=len(sites)),
        "copies": random.choices([0, 1, 1, 1, 1, 1, 2, None], k=len(sites)),
        "distances": {"rule": "table", "rows": rows},
    }
    if random.random() < 0.25:
        return instance
    # With a unit of 2,000, capacities lie on both sides of the knapsack's limit.
    unit = random.choice([1, 1, 1, 1, 2000])
    demand = [unit * w for w in random.choices([1, 2, 2, 3, 4], k=len(clients))]
    capacity = random.choices([3, 3, 4, 5, 5, 6, 7, None], k=len(sites))
    possible = [u for u, copies in zip(sites, instance["copies"], strict=True) if copies != 0]
    return instance | {
        "demand": demand,
        "capacity": [most and unit * most for most in capacity],
        "open": [u for u in possible if random.random() < 0.15],
        "split": random.random() < 0.2,
        "unserved": min(unit * random.choice([0, 0, 0, 1, 3, 5, 6]), sum(demand) - 1),
    }


def draw_map(random):
    """Points, too many for `solutions`, and a k that leaves little room."""
    count, k = random.randint(10, 40), random.randint(2, 6)
    ids = [str(i) for i in range(count)]
    points = [[random.randint(0, 400) / 8, random.randint(0, 400) / 8] for _ in ids]
    rule = random.choice(["euclidean", "haversine", "EUC_2D", "MAN_2D", "ATT", "GEO"])
    instance = {
        "instance": 1,
        "clients": ids,
        "sites": ids,
        "capacity": [count // k + random.randint(-1, 2) for _ in ids],
        "copies": random.choices([0, 1, 1, 1, 2, None], k=count),
        "distances": {"rule": rule, "clients": points, "sites": points},
    }
    return instance, k


def solutions(instance, random):
    """(radius, centers, trips), where a trip to site `None` is left out. If demand may be
    divided, these are only the solutions that divide it at one drawn place."""
    sites, existing = instance["sites"], instance.get("open", [])
    pieces = list(enumerate(instance.get("demand", [1] * len(instance["clients"]))))
    if instance.get("split") and pieces[0][1] > 1:
        part = random.randrange(1, pieces[0][1])
        pieces[:1] = [(0, part), (0, pieces[0][1] - part)]
    rows = instance["distances"]["rows"]
    nowhere = [None] if instance.get("unserved") else []
    choices = [[u for u, d in enumerate(rows[v]) if d is not None] + nowhere for v, _ in pieces]
    for places in product(*choices):
        trips = [(v, u, units) for (v, units), u in zip(pieces, places, strict=True)]
        load = dict.fromkeys([*range(len(sites)), None], 0)
        for _, u, units in trips:
            load[u] += units
        centers = []
        for u, (most, copies) in enumerate(
            zip(instance["capacity"], instance["copies"], strict=True)
        ):
            needed = min(1, load[u]) if not most else -(-load[u] // most)
            if (most == 0 and needed) or (copies is not None and needed > copies):
                break
            centers += [sites[u]] * max(needed, sites[u] in existing)
        else:
            if load[None] <= instance.get("unserved", 0):
                yield max(rows[v][u] for v, u, _ in trips if u is not None), centers, trips


def served(instance, trips):
    assignment, unserved = {}, {}
    for v, u, units in trips:
        client = instance["clients"][v]
        if u is None:
            unserved[client] = unserved.get(client, 0) + units
        elif instance.get("split"):
            shares, site = assignment.setdefault(client, {}), instance["sites"][u]
            shares[site] = shares.get(site, 0) + units
        else:
            assignment[client] = instance["sites"][u]
    return assignment, unserved


def draw_result(instance, random):
    """A good solution, and the highest bound that `prove` finds a certificate for."""
    found = sorted(solutions(instance, random), key=lambda solution: solution[0])
    existing = len(instance.get("open", []))
    least = min((len(centers) for _, centers, _ in found), default=2)
    k = max(1, existing, least + random.choice([-1, 0, 0, 0, 1]))
    radius, centers, trips = next((s for s in found if len(s[1]) <= k), (None, [], []))
    second = "demand" in instance or random.random() < 0.3
    lengths = {d for row in instance["distances"]["rows"] for d in row if d}
    bounds = [math.inf] if radius is None else []
    bounds += sorted((d for d in lengths if radius is None or d <= radius), reverse=True)
    proofs = ((bound, prove(instance, k, bound, second, random)) for bound in bounds)
    bound, certificate = next((pair for pair in proofs if pair[1]), (0, None))
    if radius is None:
        status = "infeasible" if bound == math.inf else "unknown"
    else:
        status = "optimal" if bound == radius else "feasible"
    assignment, unserved = served(instance, trips)
    guaranteed = radius is not None and radius <= 9 * bound and random.random() < 0.5
    result = {
        "format": 2 if second else 1,
        "status": status,
        "method": random.choice(["auto", "tree", "soft"]),
        "k": k,
        "options": {"capacity": None, "soft": False, "sites": None, "columns": {"id": "name"}},
        "radius": radius,
        "lower_bound": None if bound == math.inf else bound,
        "guarantee": 9 if guaranteed else None,
        "centers": centers,
        "assignment": assignment,
        "certificate": certificate,
    }
    if not second:
        return result
    fewest = draw_fewest(instance, found, radius, k, random) if random.random() < 0.4 else None
    return result | {"unserved": unserved, "fewest": fewest}


def draw_problem(random):
    """Most bounds are trivial, since some client is near no site. Few of those are kept."""
    while True:
        instance = draw_instance(random)
        result = draw_result(instance, random)
        bound = math.inf if result["lower_bound"] is None else result["lower_bound"]
        usable = [copies != 0 for copies in instance["copies"]]
        rows = (compress(row, usable) for row in instance["distances"]["rows"])
        if all(any(d is not None and d < bound for d in row) for row in rows):
            return instance, result
        if random.random() < 0.1:
            return instance, result


def draw_fewest(instance, found, radius, k, random):
    within = random.choice([d for d in LENGTHS if d is not None and d >= (radius or 0)])
    least = min((len(centers) for longest, centers, _ in found if longest <= within), default=k + 1)
    evident = max(1, len(instance.get("open", [])))
    for at_least in range(least, evident, -1):
        below = math.nextafter(within, math.inf)
        if certificate := prove(instance, at_least - 1, below, True, random):
            return {"radius": within, "at_least": at_least, "certificate": certificate}
    return {"radius": within, "at_least": evident, "certificate": None}
