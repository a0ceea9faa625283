"""Rule 1 for many rows, in one pass over the distances of the clients that have a price."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from math import inf, nextafter
from typing import TypeAlias

import numpy as np

from capcenter.model.arrays import Bools, Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.distances.space import Neighbourhood
from capcenter.model.limits import SITE_VALUES, SITE_VALUES_FOR_A_PRICE
from capcenter.proof import rules
from capcenter.proof.fast.values import PriceList, values, values_with_all_in_reach
from capcenter.proof.grammar import Row
from capcenter.proof.setting import KNAPSACK_CAPACITY, Inequality, Reach, Setting

_NONE = np.zeros(0, np.int64)
_SITES_AT_ONCE = 2**14  # so few that the limit on values is seen before memory is full
_CELLS_AT_ONCE = 2**18
_LINES = 256  # clients between two looks at which places are full

# Given places among some sites and lines among some clients: who reaches which, by line.
_Within: TypeAlias = Callable[[Ints, Ints], Bools]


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
    for sites, clients, within in _neighbourhoods(setting, index.clients, reach):
        for i, entries, lines in index.among(clients):
            priced, whole = lists[i].take(entries), rows[i].whole
            at_once = len(lines) if whole else min(len(lines), _LINES)
            step = min(1 + _CELLS_AT_ONCE // at_once, _SITES_AT_ONCE)
            for start in range(0, len(sites), step):
                checkpoint()
                places = np.arange(start, min(start + step, len(sites)))
                some = sites[places]
                if whole or len(lines) <= _LINES:
                    near, knapsack = within(places, lines), setting.knapsack[some] & whole
                    yield i, some, values(priced, near, setting.capacity[some], knapsack)
                else:
                    yield (
                        i,
                        some,
                        _until_full(priced, lines, within, places, setting.capacity[some]),
                    )


def _until_full(
    priced: PriceList, lines: Ints, within: _Within, places: Ints, capacity: Ints
) -> Ints:
    """Plain values by falling price. A place that is full need not look at anyone else."""
    found, room = np.zeros(len(places), priced.prices.dtype), capacity.copy()
    amounts = np.array([priced.demand, priced.prices * priced.demand])
    # Floats multiply faster, and add whole numbers exactly as long as the sums stay below 2^53.
    factors = amounts.astype(np.float64) if amounts.sum(axis=1).max() < 2**53 else amounts
    for start in range(0, len(lines), _LINES):
        checkpoint()
        part, hungry = np.arange(start, min(start + _LINES, len(lines))), np.flatnonzero(room > 0)
        if not len(hungry):
            break
        near = within(places[hungry], lines[part])
        units, paid = (factors[:, part] @ near.astype(factors.dtype)).astype(amounts.dtype)
        if (over := units > room[hungry]).any():
            last = room[hungry[over]]
            paid[over] = values(priced.take(part), near[:, over], last, np.zeros(len(last), bool))
        found[hungry] += paid
        room[hungry] -= units.astype(np.int64)
    return found


def _neighbourhoods(
    setting: Setting, clients: Ints, reach: Reach
) -> Iterator[tuple[Ints, Ints, _Within]]:
    """Like the space's, but after rule 4, and with a line for each client."""
    places = np.arange(len(setting.capacity))
    if len(clients) <= len(reach.only) and reach.only.keys() >= set(clients.tolist()):
        listed = frozenset[int]().union(*(reach.only[client] for client in clients.tolist()))
        places = np.array(sorted(listed), np.int64)
    for found in setting.space.neighbourhoods(clients, places, reach.radius):
        yield found[0], found[1], partial(_who_reaches, reach, found)


def _who_reaches(reach: Reach, neighbourhood: Neighbourhood, places: Ints, lines: Ints) -> Bools:
    sites, clients, within = neighbourhood
    near = np.ascontiguousarray(within(places, lines).T)
    _apply_rule_4(reach, near, clients[lines], sites[places])
    return near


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
        # In the order of the entries, which leaves `among` little to sort.
        self.clients = client_of[np.sort(self._by_client[self._client_starts[self._counts > 0]])]

    def among(self, clients: Ints) -> Iterator[tuple[int, Ints, Ints]]:
        """For each row that prices one of these: its rising entries, and their places in them."""
        counts = self._counts[clients]
        lines = np.repeat(np.arange(len(clients)), counts)
        nth = np.arange(len(lines)) - (counts.cumsum() - counts)[lines]
        entries = self._by_client[self._client_starts[clients][lines] + nth]
        order = np.argsort(entries, kind="stable")
        entries, lines = entries[order], lines[order]
        cuts = np.searchsorted(entries, self._row_starts)
        for i in np.flatnonzero(np.diff(cuts)).tolist():
            part = slice(cuts[i], cuts[i + 1])
            yield i, entries[part] - self._row_starts[i], lines[part]
