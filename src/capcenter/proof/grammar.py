"""A certificate taken apart, with positions for ids. Anything of the wrong shape is refused."""

from itertools import chain
from typing import NamedTuple, TypeAlias

from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError
from capcenter.model.instance import Instance, client_positions, site_positions
from capcenter.model.record import record
from capcenter.proof.shapes import mapping, positions, sequence, wholes

MAX_DEPTH = 200
_SPLIT_KEYS = ("sites", "t", "at_most", "more")
_CLIENT_KEYS = ("client", "sites", "inside", "outside")


@record()
class Row:
    where: str
    prices: dict[int, int]  # only the positive ones
    count: int | None = None
    whole: bool = False


class Leaf(NamedTuple):
    """The total weight of each row and of each split that it names."""

    where: str
    rows: dict[int, int]
    splits: dict[int, int]


class Split(NamedTuple):
    sites: list[int]
    t: int
    at_most: "Node"
    more: "Node"


class ClientSplit(NamedTuple):
    where: str
    client: int
    sites: frozenset[int]
    inside: "Certificate"
    outside: "Certificate"


Node: TypeAlias = Leaf | Split | ClientSplit


class Certificate(NamedTuple):
    rows: list[Row]
    tree: Node


class _Above(NamedTuple):
    """How much lies on the way to a node."""

    rows: int = 0
    splits: int = 0
    nodes: int = 0


def parse(instance: Instance, given: object, where: str) -> Certificate:
    try:
        return _certificate(instance, given, where, _Above())
    except _TooDeep:
        raise InputError(f"{where}.tree: splits nest more than {MAX_DEPTH} deep") from None


class _TooDeep(Exception):
    """Named from the root, since the place itself is 200 steps long."""


def _certificate(instance: Instance, given: object, where: str, above: _Above) -> Certificate:
    parts = mapping(given, where, "rows", "tree")
    listed = sequence(parts["rows"], f"{where}.rows")
    rows = [_row(instance, row, f"{where}.rows[{i}]") for i, row in enumerate(listed)]
    above = _Above(above.rows + len(rows), above.splits, above.nodes)
    return Certificate(rows, _node(instance, parts["tree"], f"{where}.tree", above))


def _row(instance: Instance, given: object, where: str) -> Row:
    checkpoint()
    optional = [key for key in ("count", "whole") if key in mapping(given, where)]
    parts = mapping(given, where, "prices", *optional)
    priced = mapping(parts["prices"], f"{where}.prices")
    clients = positions(priced, client_positions(instance), f"{where}.prices")
    prices = wholes(priced.values(), f"{where}.prices")
    count = wholes([parts["count"]], f"{where}.count")[0] if "count" in parts else None
    if parts.get("whole", True) is not True:
        raise InputError(f"{where}.whole: expected true, or no such key")
    positive = {client: price for client, price in zip(clients, prices, strict=True) if price}
    return Row(where, positive, count, "whole" in parts)


def _node(instance: Instance, given: object, where: str, above: _Above) -> Node:
    checkpoint()
    keys = mapping(given, where).keys()
    if keys.isdisjoint(_SPLIT_KEYS + _CLIENT_KEYS):
        parts = mapping(given, where, "rows", "splits")
        rows = _weights(parts["rows"], above.rows, f"{where}.rows")
        return Leaf(where, rows, _weights(parts["splits"], above.splits, f"{where}.splits"))
    if above.nodes == MAX_DEPTH:
        raise _TooDeep
    if keys.isdisjoint(("client", "inside", "outside")):
        parts = mapping(given, where, *_SPLIT_KEYS)
        below = _Above(above.rows, above.splits + 1, above.nodes + 1)
        return Split(
            _distinct_sites(instance, parts["sites"], f"{where}.sites"),
            wholes([parts["t"]], f"{where}.t")[0],
            _node(instance, parts["at_most"], f"{where}.at_most", below),
            _node(instance, parts["more"], f"{where}.more", below),
        )
    parts = mapping(given, where, *_CLIENT_KEYS)
    below = _Above(above.rows, above.splits, above.nodes + 1)
    return ClientSplit(
        where,
        positions([parts["client"]], client_positions(instance), f"{where}.client")[0],
        frozenset(_distinct_sites(instance, parts["sites"], f"{where}.sites")),
        _certificate(instance, parts["inside"], f"{where}.inside", below),
        _certificate(instance, parts["outside"], f"{where}.outside", below),
    )


def _distinct_sites(instance: Instance, given: object, where: str) -> list[int]:
    sites = positions(sequence(given, where), site_positions(instance), where)
    if len(set(sites)) < len(sites):
        raise InputError(f"{where}: a site is repeated")
    return sites


def _weights(given: object, known: int, where: str) -> dict[int, int]:
    """Weights of one index are added here, so that naming it again costs no more work."""
    pairs = [sequence(pair, where) for pair in sequence(given, where)]
    numbers = wholes(chain.from_iterable(pairs), where)
    if set(map(len, pairs)) - {2} or max(numbers[::2], default=-1) >= known:
        raise InputError(f"{where}: expected [index, weight] pairs with index below {known}")
    weights: dict[int, int] = {}
    for index, weight in zip(numbers[::2], numbers[1::2], strict=True):
        weights[index] = weights.get(index, 0) + weight
    return weights
