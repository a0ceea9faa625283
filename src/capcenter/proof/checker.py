"""Check that a certificate rules out every solution of radius below a bound."""

from collections.abc import Iterator
from itertools import chain
from math import inf, nextafter

import numpy as np

from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, client_positions, site_positions, space_of
from capcenter.proof.rules import Inequality, add_up, exact, priced_everywhere, refutes, site_values
from capcenter.proof.shapes import claim, length, mapping, positions, sequence, wholes

MAX_DEPTH = 200
Rows = list[Inequality]
Leaf = tuple[str, object, Rows]  # its place, itself, and the sides of the splits that lead to it


def check_certificate(instance: Instance, k: int, lower_bound: object, certificate: object) -> None:
    """Raise unless k centers are proved to need `lower_bound` or more (`None`: never to do)."""
    wholes([k], "k")
    bound = length(lower_bound, "lower_bound")
    if certificate is None:
        claim(bound == 0, "there is no certificate, and only a bound of 0 needs none")
        return
    parts = mapping(certificate, "certificate", "rows", "tree")
    copies = [instance.copies[site] for site in instance.sites]
    radius = nextafter(inf if bound is None else bound, -inf)
    rows = _rows(instance, parts["rows"], radius, copies)
    for where, leaf, splits in _leaves(instance, parts["tree"], "certificate.tree", []):
        checkpoint()
        lists = mapping(leaf, where, "rows", "splits")
        named, weights = _weighted(lists["rows"], rows, f"{where}.rows")
        sides, side_weights = _weighted(lists["splits"], splits, f"{where}.splits")
        claim(named or sides, f"{where}: this leaf is empty")
        total = add_up(named + sides, weights + side_weights, len(copies))
        claim(refutes(total, k, copies), f"{where}: this leaf does not prove the bound")


def _rows(instance: Instance, given: object, radius: float, copies: list[int | None]) -> Rows:
    clients, prices, counts = [], [], {}
    for i, row in enumerate(sequence(given, "certificate.rows")):
        where = f"certificate.rows[{i}]"
        keys = ("prices", "count") if "count" in mapping(row, where) else ("prices",)
        parts = mapping(row, where, *keys)
        priced = mapping(parts["prices"], f"{where}.prices")
        clients += positions(priced, client_positions(instance), f"{where}.prices")
        prices.append(wholes(priced.values(), f"{where}.prices"))
        if "count" in parts:
            (counts[i],) = wholes([parts["count"]], f"{where}.count")
    rows = _priced(instance, clients, prices, radius)
    for i, count in counts.items():  # Rule 2
        proved = count >= 1 and refutes(rows[i], count - 1, copies)
        claim(proved, f"certificate.rows[{i}]: its count is 0 or not proved")
        rows[i] = Inequality(rows[i].sites, np.ones_like(rows[i].sites), count)
    return rows


def _priced(instance: Instance, clients: list[int], prices: list[list[int]], radius: float) -> Rows:
    """Rule 1 for all rows, in one pass over the distances of the clients that have a price."""
    totals, n = [sum(row) for row in prices], len(instance.clients)
    capacity = np.array([min(instance.capacity[site], n) for site in instance.sites])
    if radius == nextafter(inf, 0) and space_of(instance).complete:
        return [priced_everywhere(row, capacity) for row in prices]
    price = exact(list(chain(*prices)), max(totals, default=0))
    owner = np.repeat(np.arange(len(prices)), [len(row) for row in prices])
    order = np.lexsort((-price, owner))  # by row, then by falling price
    order = order[price[order] > 0]
    client, price, owner = np.array(clients, int)[order], price[order], owner[order]
    found = [[(client[:0], price[:0])] for _ in prices]  # for each row, pieces of (sites, values)
    by_client, count = np.argsort(client), np.bincount(client)
    ends = count.cumsum()  # where each client's prices end in `by_client`
    blocks = space_of(instance).blocks(np.flatnonzero(count), np.arange(len(capacity)), radius)
    for sites, some, distances in blocks:
        near = np.ascontiguousarray((distances <= radius).T)
        line = np.repeat(np.arange(len(some)), count[some])  # a line of `near` for each price
        entry = by_client[np.arange(len(line)) + (ends[some] - count[some].cumsum())[line]]
        touched, starts = np.unique(owner[np.sort(entry)], return_index=True)
        for i, part in zip(touched, np.split(np.argsort(entry), starts)[1:], strict=True):
            values = site_values(price[entry[part]], near[line[part]], capacity[sites])
            found[i].append((sites[values > 0], values[values > 0]))
    joined = (map(np.concatenate, zip(*pieces, strict=True)) for pieces in found)
    return [Inequality(at, values, b) for (at, values), b in zip(joined, totals, strict=True)]


def _leaves(instance: Instance, node: object, where: str, above: Rows) -> Iterator[Leaf]:
    if mapping(node, where).keys().isdisjoint(("sites", "t", "at_most", "more")):
        yield where, node, above
        return
    if len(above) == MAX_DEPTH:
        raise InputError(f"certificate.tree: splits nest more than {MAX_DEPTH} deep")
    split, at = mapping(node, where, "sites", "t", "at_most", "more"), f"{where}.sites"
    sites = np.array(positions(sequence(split["sites"], at), site_positions(instance), at), int)
    if len(set(sites)) < len(sites):
        raise InputError(f"{at}: a site is repeated")
    (t,) = wholes([split["t"]], f"{where}.t")
    for key, sign, bound in (("at_most", -1, -t), ("more", 1, t + 1)):  # Rule 3
        side = Inequality(sites, np.full_like(sites, sign), bound)
        yield from _leaves(instance, split[key], f"{where}.{key}", [*above, side])


def _weighted(given: object, known: Rows, where: str) -> tuple[Rows, list[int]]:
    pairs = [sequence(pair, where) for pair in sequence(given, where)]
    numbers = wholes(chain(*pairs), where)
    if set(map(len, pairs)) - {2} or max(numbers[::2], default=-1) >= len(known):
        raise InputError(f"{where}: expected [index, weight] pairs with index below {len(known)}")
    return [known[i] for i in numbers[::2]], numbers[1::2]
