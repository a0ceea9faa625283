"""A second checker of well-formed certificates: docs/certificate.md, line by line and slowly."""

from collections import Counter
from math import inf


def holds(instance, k, lower_bound, certificate):
    rows = [row_of(instance, lower_bound, row) for row in certificate["rows"]]
    return None not in rows and node_holds(instance, k, certificate["tree"], rows, [])


def top(instance, coefficients, j):
    offered = []
    for site, coefficient in coefficients.items():
        limit = instance.copies[site]
        offered += [max(coefficient, 0)] * (j if limit is None else min(j, limit))
    return sum(sorted(offered, reverse=True)[:j])


def row_of(instance, lower_bound, row):
    """The coefficients that are not 0 and the bound, or None if the count is not proved."""
    below, values = inf if lower_bound is None else lower_bound, {}
    for site in instance.sites:
        near = [p for client, p in row["prices"].items() if instance.distance(client, site) < below]
        if value := sum(sorted(near, reverse=True)[: instance.capacity[site]]):
            values[site] = value
    total = sum(row["prices"].values())
    if "count" not in row:
        return values, total
    if row["count"] >= 1 and top(instance, values, row["count"] - 1) < total:
        return dict.fromkeys(values, 1), row["count"]
    return None


def node_holds(instance, k, node, rows, splits):
    if "sites" in node:
        at_most = dict.fromkeys(node["sites"], -1), -node["t"]
        more = dict.fromkeys(node["sites"], 1), node["t"] + 1
        sides = (node["at_most"], at_most), (node["more"], more)
        return all(node_holds(instance, k, under, rows, [*splits, side]) for under, side in sides)
    terms = [(rows[i], weight) for i, weight in node["rows"]]
    terms += [(splits[depth], weight) for depth, weight in node["splits"]]
    coefficients, bound = Counter(), 0
    for (row, right), weight in terms:
        coefficients.update({site: weight * c for site, c in row.items()})
        bound += weight * right
    return top(instance, coefficients, k) < bound
