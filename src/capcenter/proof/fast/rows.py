"""Rule 1 for many rows, in one pass over the distances of the clients that have a price."""

from collections.abc import Iterator, Sequence
from math import inf, nextafter

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.limits import SITE_VALUES, SITE_VALUES_FOR_A_PRICE
from capcenter.proof import rules
from capcenter.proof.fast.values import PriceList, values, values_with_all_in_reach
from capcenter.proof.grammar import Row
from capcenter.proof.setting import KNAPSACK_CAPACITY, Inequality, Reach, Setting

_NONE = np.zeros(0, np.int64)
_SITES_AT_ONCE = 2**14


def priced_rows(
    setting: Setting, reach: Reach, rows: Sequence[Row], room: int
) -> tuple[list[Inequality], int]:
    """Each row's inequality over the sites of positive value, and the room that is left.

    One price can give every site a value, so a short certificate could fill any memory. `room` is
    how many words of values may still be held.
    """
    lists = [PriceList.of(setting, row) for row in rows]
    room += SITE_VALUES_FOR_A_PRICE * sum(len(row.prices) for row in rows)
    pieces = [[(_NONE, _NONE)] for _ in rows]
    for i, sites, found in _site_values(setting, reach, rows, lists):
        positive = found > 0
        room -= int(positive.sum()) * _words(lists[i])
        if room < 0:
            raise SITE_VALUES.exceeded(rows[i].where)
        pieces[i].append((sites[positive], found[positive]))
    inequalities = [
        Inequality(
            np.concatenate([sites for sites, _ in parts]),
            np.concatenate([found for _, found in parts]),
            rules.right_side(priced.plain(), _value_of_nowhere(setting, reach, row, priced)),
        )
        for row, priced, parts in zip(rows, lists, pieces, strict=True)
    ]
    return inequalities, room


def _words(priced: PriceList) -> int:
    """About how many 64-bit words one of a row's values takes."""
    return 1 if priced.fits else 4 + int(priced.prices[0]).bit_length() // 64


def _value_of_nowhere(setting: Setting, reach: Reach, row: Row, priced: PriceList) -> int:
    if setting.unserved == 0:
        return 0
    near = np.array([v not in reach.only for v in priced.clients.tolist()], bool)[:, None]
    knapsack = row.whole and setting.unserved <= KNAPSACK_CAPACITY
    return int(values(priced, near, np.array([setting.unserved]), np.array([knapsack]))[0])


def _site_values(
    setting: Setting, reach: Reach, rows: Sequence[Row], lists: Sequence[PriceList]
) -> Iterator[tuple[int, Ints, Ints]]:
    """Yield (a row's number, some sites, their values). Any other value is 0."""
    all_sites = np.arange(len(setting.capacity))
    simple = not (reach.only or reach.never) and all(not row.whole for row in rows)
    unbounded = reach.radius == nextafter(inf, 0) and setting.space.complete
    if unbounded and simple and all(priced.fits for priced in lists):
        for i, priced in enumerate(lists):
            checkpoint()
            yield i, all_sites, values_with_all_in_reach(priced, setting.capacity)
        return
    index = _PricesByClient(lists)
    for sites, clients, near in _blocks(setting, index.clients, reach):
        capacity, knapsack = setting.capacity[sites], setting.knapsack[sites]
        for i, entries, lines in index.among(clients):
            checkpoint()
            priced = lists[i].take(entries)
            yield i, sites, values(priced, near[lines], capacity, knapsack & rows[i].whole)


def _blocks(setting: Setting, clients: Ints, reach: Reach) -> Iterator[tuple[Ints, Ints, Bools]]:
    """Yield (some sites, some clients, who reaches which, with a line for each client).

    A block has so few sites that the limit on values is seen before memory is full.
    """
    places = np.arange(len(setting.capacity))
    if len(clients) <= len(reach.only) and reach.only.keys() >= set(clients.tolist()):
        listed = frozenset[int]().union(*(reach.only[client] for client in clients.tolist()))
        places = np.array(sorted(listed), np.int64)
    for sites, some, table in setting.space.blocks(clients, places, reach.radius):
        near = (table <= reach.radius).T
        _apply_rule_4(reach, near, some, sites)
        for start in range(0, len(sites), _SITES_AT_ONCE):
            part = slice(start, start + _SITES_AT_ONCE)
            yield sites[part], some, np.ascontiguousarray(near[:, part])


def _apply_rule_4(reach: Reach, near: Bools, clients: Ints, sites: Ints) -> None:
    for limited, invert in ((reach.only, False), (reach.never, True)):
        for line in np.flatnonzero(np.isin(clients, list(limited))).tolist() if limited else ():
            near[line] &= np.isin(sites, list(limited[int(clients[line])]), invert=invert)


class _PricesByClient:
    """All rows' entries, laid end to end, and a way from each client to its own."""

    def __init__(self, lists: Sequence[PriceList]) -> None:
        sizes = [len(priced.clients) for priced in lists]
        client_of = np.concatenate([_NONE, *(priced.clients for priced in lists)])
        self._row_starts = np.cumsum([0, *sizes])
        self._by_client = np.argsort(client_of)
        self._counts = np.bincount(client_of)
        self._client_starts = self._counts.cumsum() - self._counts
        self.clients = np.flatnonzero(self._counts)

    def among(self, clients: Ints) -> Iterator[tuple[int, Ints, Ints]]:
        """For each row that prices one of these: its rising entries, and their places in them."""
        counts = self._counts[clients]
        lines = np.repeat(np.arange(len(clients)), counts)
        nth = np.arange(len(lines)) - (counts.cumsum() - counts)[lines]
        entries = self._by_client[self._client_starts[clients][lines] + nth]
        order = np.argsort(entries)
        entries, lines = entries[order], lines[order]
        cuts = np.searchsorted(entries, self._row_starts)
        for i in np.flatnonzero(np.diff(cuts)).tolist():
            part = slice(cuts[i], cuts[i + 1])
            yield i, entries[part] - self._row_starts[i], lines[part]
