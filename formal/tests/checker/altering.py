"""Small changes to an instance file or a result file. Each takes both, and changes them in place.

A change that finds nothing to work on raises `IndexError`, as `random.choice` does.
"""

import json
import math

STATUSES = ["optimal", "feasible", "infeasible", "unknown"]
METHODS = ["auto", "tree", "soft", "uniform", "caterpillar", "other"]
JUNK = [None, True, False, -1, 0, 1, 1.0, 0.5, -0.0, 2**53 + 1, 10**400, "1", "?", [], [0], {}]


def places(value):
    """(container, key) for everything inside a value."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield value, key
            yield from places(value[key])


def having(result, name):
    """The parts of the certificates that have this key."""
    proofs = [result["certificate"], result.get("fewest")]
    return [part for part, key in places(proofs) if key == name]


def nudged(number, random):
    return max(0, random.choice([number - 1, number - 1, number + 1, number + 1, 2 * number, 0]))


def toggle(items, item):
    if item in items:
        items.remove(item)
    else:
        items.append(item)


def change_price(instance, result, random):
    prices = random.choice(having(result, "prices"))["prices"]
    client = random.choice(instance["clients"])
    prices[client] = nudged(prices.get(client, 0), random)


def change_count(instance, result, random):
    row = random.choice(having(result, "prices"))
    count = row.pop("count", random.randint(1, 2))
    if random.random() < 0.8:
        row["count"] = nudged(count, random)


def change_whole(instance, result, random):
    row = random.choice(having(result, "prices") if result["format"] == 2 else [])
    if not row.pop("whole", False):
        row["whole"] = True


def change_weight(instance, result, random):
    pairs = random.choice(having(result, "splits"))[random.choice(["rows", "splits"])]
    pair = random.choice(pairs)
    if random.random() < 0.2:
        pairs.append(list(pair))
    else:
        pair[1] = nudged(pair[1], random)


def enlarge_numbers(instance, result, random):
    """To both sides of 2³¹, 2⁵³ and 2⁶³, and not quite in proportion."""
    factor = 2 ** random.choice([29, 31, 52, 60, 61, 62, 63, 64, 200])
    if random.random() < 0.5:
        leaf = random.choice(having(result, "splits"))
        numbers = [(pair, 1) for pair in leaf["rows"] + leaf["splits"]]
    else:
        numbers = list(places(random.choice(having(result, "prices"))["prices"]))
    for part, key in numbers:
        part[key] = max(0, part[key] * factor + random.randint(-1, 1))


def change_threshold(instance, result, random):
    split = random.choice(having(result, "t"))
    split["t"] = nudged(split["t"], random)


def change_sites(instance, result, random):
    toggle(random.choice(having(result, "sites"))["sites"], random.choice(instance["sites"]))


def change_client(instance, result, random):
    random.choice(having(result, "client"))["client"] = random.choice(instance["clients"])


def swap_sides(instance, result, random):
    one, other = random.choice([("at_most", "more"), ("inside", "outside")])
    node = random.choice(having(result, one))
    node[one], node[other] = node[other], node[one]


def drop_certificate(instance, result, random):
    random.choice([result, result.get("fewest") or result])["certificate"] = None


def change_length(instance, result, random):
    claims = [(result, "radius"), (result, "lower_bound"), (result, "lower_bound")]
    part, key = random.choice(
        claims + [(result["fewest"], "radius")] * 2 if result.get("fewest") else claims
    )
    length = part[key] or 0
    near = [math.nextafter(length, 0), math.nextafter(length, math.inf)]
    part[key] = random.choice([*near, *near, length + 1, length / 2, 0])
    if result["status"] == "optimal" and random.random() < 0.6:
        result["status"] = "feasible"


def change_status(instance, result, random):
    result["status"] = random.choice(STATUSES)
    if random.random() < 0.5:
        result["radius"] = None
        result["lower_bound"] = None if result["status"] == "infeasible" else result["lower_bound"]


def change_guarantee(instance, result, random):
    factor = result["guarantee"] = random.choice([1, 5, 6, 9, 11, 383])
    result["method"] = random.choice(["auto", random.choice(METHODS)])
    if result["radius"] and random.random() < 0.7:  # where a rounded product would mislead
        bound = result["radius"] / factor
        result["lower_bound"] = math.nextafter(bound, random.choice([0, bound, bound, math.inf]))
        result["status"] = "feasible"


def change_k(instance, result, random):
    result["k"] = max(len(instance.get("open", [])), nudged(result["k"], random))


def change_at_least(instance, result, random):
    fewest = random.choice(having(result, "at_least"))
    fewest["at_least"] = max(1, nudged(fewest["at_least"], random))


def change_centers(instance, result, random):
    centers = result["centers"]
    if random.random() < 0.6:
        centers.remove(random.choice(centers))
    if random.random() < 0.7:
        centers.append(random.choice(instance["sites"]))


def change_trip(instance, result, random):
    assignment, client = result["assignment"], random.choice(instance["clients"])
    site = random.choice(result["centers"] * 3 + instance["sites"])
    if random.random() < 0.2:
        assignment.pop(client, None)
    elif instance.get("split") and result["format"] == 2:
        shares = assignment.setdefault(client, {})
        units = shares.pop(random.choice(list(shares))) if shares else 0
        shares[site] = shares.get(site, 0) + max(1, units + random.choice([-1, 0, 0, 0, 1]))
    else:
        assignment[client] = site


def leave_out(instance, result, random):
    v = random.choice(range(len(instance["clients"])) if result["format"] == 2 else [])
    client, demand = instance["clients"][v], instance["demand"][v] if "demand" in instance else 1
    result["unserved"][client] = max(1, demand + random.choice([-1, 0, 0, 0, 1]))
    if random.random() < 0.8:
        result["assignment"].pop(client, None)


def change_limit(instance, result, random):
    limits, u = (
        instance[random.choice(["capacity", "copies"])],
        random.randrange(len(instance["sites"])),
    )
    least = int(instance["sites"][u] in instance.get("open", []))
    limits[u] = random.choice(
        [None, *(max(least, nudged(limits[u] or 1, random)) for _ in range(4))]
    )


def change_demand(instance, result, random):
    demand = instance.setdefault("demand", [1] * len(instance["clients"]))
    v = random.randrange(len(demand))
    if random.random() < 0.5:
        demand[v] = max(1, nudged(demand[v], random))
    instance["unserved"] = min(nudged(instance.get("unserved", 0), random), sum(demand) - 1)


def change_existing(instance, result, random):
    possible = [u for u, n in zip(instance["sites"], instance["copies"], strict=True) if n != 0]
    toggle(instance.setdefault("open", []), random.choice(possible))
    result["k"] = max(result["k"], len(instance["open"]))


def allow_split(instance, result, random):
    random.choice([] if instance.get("split") else [True])
    instance["split"] = True
    for row in having(result, "whole") if random.random() < 0.7 else []:
        del row["whole"]  # or it would be refused before any client node is
    if result["format"] == 2:
        demand = dict(zip(instance["clients"], instance.get("demand", []), strict=False))
        result["assignment"] = {v: {u: demand.get(v, 1)} for v, u in result["assignment"].items()}


def change_distance(instance, result, random):
    row = random.choice(instance["distances"].get("rows", []))
    length = random.choice([result["radius"], result["lower_bound"]]) or 0
    near = [math.nextafter(length, 0), length, math.nextafter(length, math.inf), None]
    row[random.randrange(len(row))] = random.choice(near)


def loosen(instance, result, random):
    """The solution stays one, so the verdict rests on the certificate."""
    v, u = (random.randrange(len(instance[key])) for key in ("clients", "sites"))
    match random.choice(["k", "capacity", "copies", "unserved", "open", "distance", "distance"]):
        case "k":
            result["k"] += 1
        case "capacity" | "copies" as key if instance[key][u] is not None:
            instance[key][u] = random.choice([instance[key][u] + 1, 2 * instance[key][u], None])
        case "unserved" if instance.get("unserved", 0) + 2 < sum(instance.get("demand", [])):
            instance["unserved"] = instance.get("unserved", 0) + random.randint(1, 2)
        case "open" if instance.get("open"):
            instance["open"].pop()
        case "distance" if instance["sites"][u] not in result["centers"]:
            instance["distances"].get("rows", [])[v][u] = 0


def damage(instance, result, random):
    """Unlike the others, this usually leaves the result malformed."""
    part, key = random.choice(list(places(result)))
    match random.choice(["replace", "replace", "copy", "remove", "add"]):
        case "replace":
            part[key] = copy(random.choice(JUNK))
        case "copy":
            other, name = random.choice(list(places(result)))
            part[key] = copy(other[name])
        case "remove":
            del part[key]
        case "add" if isinstance(part, list):
            part.append(copy(part[key]))
        case "add":
            part[random.choice(["note", "count", "whole", "t", "client", "rows", "fewest"])] = 1


WELL_FORMED = [
    *(change_price, change_count, change_whole, change_weight, enlarge_numbers) * 2,
    *(change_threshold, change_sites, change_client, swap_sides, change_at_least) * 2,
    *(drop_certificate, change_length, change_length, change_status, change_guarantee, change_k),
    *[loosen] * 8,
    *(change_centers, change_trip, leave_out),
    *(change_limit, change_demand, change_existing, allow_split, change_distance),
]


def copy(document):
    return json.loads(json.dumps(document))


def altered(instance, result, changes, random):
    """Copies of the two files that differ from them, and the name of the change."""
    while True:
        change, files = random.choice(changes), copy([instance, result])
        try:
            change(*files, random)
        except IndexError:
            continue
        if json.dumps(files) != json.dumps([instance, result]):
            return *files, change.__name__
