"""A second checker of well-formed certificates: docs/certificate.md, line by line and slowly."""

from collections import Counter
from itertools import combinations
from math import inf

NOWHERE = object()


def holds(instance, k, lower_bound, certificate):
    return certificate_holds(instance, k, reach_below(instance, lower_bound), certificate, [], [])


def reach_below(instance, lower_bound):
    """Each client's places."""
    below = inf if lower_bound is None else lower_bound
    return {
        client: {NOWHERE, *(s for s in instance.sites if instance.distance(client, s) < below)}
        for client in instance.clients
    }


def certificate_holds(instance, k, reach, certificate, rows, splits):
    rows = rows + [inequality(instance, reach, row) for row in certificate["rows"]]
    return None not in rows and node_holds(instance, k, reach, certificate["tree"], rows, splits)


def top(instance, coefficients, j, existing=()):
    offered = []
    for site, coefficient in coefficients.items():
        limit = instance.copies[site]
        offered += [max(coefficient, 0)] * (j if limit is None else limit - (site in existing))
    first = sum(coefficients.get(site, 0) for site in existing)
    return first + sum(sorted(offered, reverse=True)[: max(0, j - len(existing))])


def value(instance, reach, row, place, capacity, copies):
    prices, demand = row["prices"], instance.demand
    near = [client for client in prices if place in reach[client]]
    if row.get("whole") and copies == 1 and capacity <= 10_000:
        sets = (some for size in range(len(near) + 1) for some in combinations(near, size))
        fitting = (some for some in sets if sum(demand[v] for v in some) <= capacity)
        return max(sum(prices[v] * demand[v] for v in some) for some in fitting)
    listed = sorted((prices[v] for v in near for _ in range(demand[v])), reverse=True)
    return sum(listed[: min(capacity, len(listed))])


def row_of(instance, lower_bound, row):
    return inequality(instance, reach_below(instance, lower_bound), row)


def inequality(instance, reach, row):
    """The coefficients that are not 0 and the bound, or None if the row is not allowed."""
    if row.get("whole") and instance.split:
        return None
    values = {}
    for site in instance.sites:
        if worth := value(
            instance, reach, row, site, instance.capacity[site], instance.copies[site]
        ):
            values[site] = worth
    total = sum(price * instance.demand[client] for client, price in row["prices"].items())
    total -= value(instance, reach, row, NOWHERE, instance.unserved, 1)
    if "count" not in row:
        return values, total
    if row["count"] >= 1 and top(instance, values, row["count"] - 1) < total:
        return dict.fromkeys(values, 1), row["count"]
    return None


def node_holds(instance, k, reach, node, rows, splits):
    if "client" in node:
        client, listed = node["client"], set(node["sites"])
        sides = {"inside": reach[client] & listed, "outside": reach[client] - listed}
        return not instance.split and all(
            certificate_holds(instance, k, {**reach, client: places}, node[side], rows, splits)
            for side, places in sides.items()
        )
    if "sites" in node:
        at_most = dict.fromkeys(node["sites"], -1), -node["t"]
        more = dict.fromkeys(node["sites"], 1), node["t"] + 1
        return all(
            node_holds(instance, k, reach, under, rows, [*splits, side])
            for under, side in ((node["at_most"], at_most), (node["more"], more))
        )
    terms = [(rows[i], weight) for i, weight in node["rows"]]
    terms += [(splits[depth], weight) for depth, weight in node["splits"]]
    coefficients, bound = Counter(), 0
    for (row, right), weight in terms:
        coefficients.update({site: weight * c for site, c in row.items()})
        bound += weight * right
    return top(instance, coefficients, k, instance.open) < bound
