"""Check that a certificate rules out every solution of radius below a bound."""

from collections.abc import Iterator, Sequence
from itertools import chain
from math import inf, nextafter

import numpy as np

from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError, VerificationError
from capcenter.model.instance import Instance
from capcenter.proof.rules import Inequality, add_up, counted, exact, refutes, sides, site_values
from capcenter.proof.shapes import length, mapping, positions, sequence, wholes

MAX_DEPTH = 200


def check_certificate(
    instance: Instance, k: int, lower_bound: float | None, certificate: object
) -> None:
    """Raise unless k centers are proved to need `lower_bound` or more (`None`: never to do)."""
    wholes([k], "k")
    bound = length(lower_bound, "lower_bound")
    if certificate is None:
        if bound != 0:
            raise VerificationError("there is no certificate, and only a bound of 0 needs none")
        return
    parts = mapping(certificate, "certificate", "rows", "tree")
    copies = [instance.copies[site] for site in instance.sites]
    radius = nextafter(inf if bound is None else bound, -inf)
    rows = _rows(instance, sequence(parts["rows"], "certificate.rows"), radius, copies)
    for where, leaf, splits in _leaves(instance, parts["tree"], "certificate.tree", []):
        checkpoint()
        lists = mapping(leaf, where, "rows", "splits")
        named, weights = _weighted(lists["rows"], rows, f"{where}.rows")
        above, more_weights = _weighted(lists["splits"], splits, f"{where}.splits")
        terms, weights = named + above, weights + more_weights
        if not terms or not refutes(add_up(terms, weights, len(copies)), k, copies):
            raise VerificationError(f"{where}: this leaf does not prove the bound")


def _rows(
    instance: Instance, given: Sequence[object], radius: float, copies: list[int | None]
) -> list[Inequality]:
    """Each row's inequality, derived from the instance itself."""
    clients, prices, counts = [], [], {}
    for i, row in enumerate(given):
        where = f"certificate.rows[{i}]"
        keys = ("prices", "count") if "count" in mapping(row, where) else ("prices",)
        parts = mapping(row, where, *keys)
        priced = mapping(parts["prices"], f"{where}.prices")
        clients += [positions(priced, instance._client_index, f"{where}.prices")]
        prices += [wholes(priced.values(), f"{where}.prices")]
        if "count" in parts:
            (counts[i],) = wholes([parts["count"]], f"{where}.count")
    rows = _priced(instance, clients, prices, radius)
    for i, count in counts.items():
        if (row := counted(rows[i], count, copies)) is None:
            raise VerificationError(f"certificate.rows[{i}]: its count is 0 or not proved")
        rows[i] = row
    return rows


def _priced(
    instance: Instance, clients: list[list[int]], prices: list[list[int]], radius: float
) -> list[Inequality]:
    """Rule 1 for all rows, in one pass over the distances of the clients that have a price."""
    totals, n = [sum(row) for row in prices], len(instance.clients)
    capacity = np.array([min(instance.capacity[site], n) for site in instance.sites])
    # One entry for each positive price, in order of row and then of falling price.
    price = exact(list(chain(*prices)), max(totals, default=0))
    owner = np.repeat(np.arange(len(prices)), [len(row) for row in prices])
    order = np.lexsort((-price, owner))
    order = order[price[order] > 0]
    client, price, owner = np.array(list(chain(*clients)), int)[order], price[order], owner[order]
    found = [[(client[:0], price[:0])] for _ in prices]
    blocks = instance._space.blocks(np.unique(client), np.arange(len(capacity)), radius)
    for sites, some, distances in blocks if len(client) else ():
        near, place = np.ascontiguousarray((distances <= radius).T), np.full(n, -1)
        place[some] = np.arange(len(some))
        here = np.flatnonzero(place[client] >= 0)
        touched, starts = np.unique(owner[here], return_index=True)
        for i, entries in zip(touched, np.split(here, starts)[1:], strict=True):
            values = site_values(price[entries], near[place[client[entries]]], capacity[sites])
            found[i].append((sites[values > 0], values[values > 0]))
    joined = [[np.concatenate(part) for part in zip(*row, strict=True)] for row in found]
    return [Inequality(at, values, b, b) for (at, values), b in zip(joined, totals, strict=True)]


def _leaves(
    instance: Instance, node: object, where: str, above: list[Inequality]
) -> Iterator[tuple[str, object, list[Inequality]]]:
    """Each leaf with its place and the sides of the splits that lead to it."""
    if mapping(node, where).keys().isdisjoint(("sites", "t", "at_most", "more")):
        yield where, node, above
        return
    if len(above) == MAX_DEPTH:
        raise InputError(f"certificate.tree: splits nest more than {MAX_DEPTH} deep")
    split, at = mapping(node, where, "sites", "t", "at_most", "more"), f"{where}.sites"
    sites = positions(sequence(split["sites"], at), instance._site_index, at)
    if len(set(sites)) < len(sites):
        raise InputError(f"{at}: a site is repeated")
    at_most, more = sides(np.array(sites, int), *wholes([split["t"]], f"{where}.t"))
    yield from _leaves(instance, split["at_most"], f"{where}.at_most", [*above, at_most])
    yield from _leaves(instance, split["more"], f"{where}.more", [*above, more])


def _weighted(
    given: object, known: list[Inequality], where: str
) -> tuple[list[Inequality], list[int]]:
    """The inequalities that a list of [index, weight] pairs names, and their weights."""
    pairs = [sequence(pair, where) for pair in sequence(given, where)]
    numbers = wholes(chain(*pairs), where)
    if set(map(len, pairs)) - {2} or max(numbers[::2], default=-1) >= len(known):
        raise InputError(f"{where}: expected [index, weight] pairs with index below {len(known)}")
    return [known[i] for i in numbers[::2]], numbers[1::2]
