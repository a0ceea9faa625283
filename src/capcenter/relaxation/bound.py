"""Lower bounds with their proofs, by position, and their form as certificates."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from math import inf
from typing import TypeAlias

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Ints
from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance
from capcenter.model.record import record
from capcenter.proof.checker import check_certificate
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.rows import Row


@record(eq=False)
class Prices:
    """A row of a certificate: positive prices on some clients, and perhaps a count."""

    clients: Ints
    prices: Ints  # for one unit of demand; of type object where 64 bits will not do
    count: int | None = None
    whole: bool = False

    @classmethod
    def of(cls, problem: Problem, row: Row) -> "Prices":
        clients = np.flatnonzero(bitset.to_flags(row.clients, len(problem.clients)))
        return cls(clients, np.ones_like(clients), row.need if row.counted else None)


@record()
class Leaf:
    rows: tuple[tuple[Prices, int], ...]
    splits: tuple[tuple[int, int], ...] = ()


@record()
class Split:
    sites: Ints  # positions in the instance
    most: int
    at_most: "Node"
    more: "Node"


@record()
class ClientSplit:
    """Rule 4: the client is served at one of these sites, or at none of them."""

    client: int
    sites: Ints
    inside: "Node"
    outside: "Node"


Node: TypeAlias = Leaf | Split | ClientSplit


@record()
class Bound:
    """No solution has a radius below `value`. An infinite value means that there is none."""

    value: float
    proof: Node | None
    checked: bool = False

    def check(self, instance: Instance, k: int) -> "Bound":
        """The same bound, once the checker has accepted its certificate."""
        certificate = self.certificate(instance.clients, instance.sites)
        check_certificate(instance, k, None if self.value == inf else self.value, certificate)
        return Bound(self.value, self.proof, checked=True)

    def certificate(
        self, clients: Sequence[Hashable], sites: Sequence[Hashable]
    ) -> Mapping[str, object] | None:
        return None if self.proof is None else _certificate(self.proof, clients, sites, 0)


def _certificate(
    tree: Node, clients: Sequence[Hashable], sites: Sequence[Hashable], rows_above: int
) -> Mapping[str, object]:
    """A row is listed with the leaves that use it, and so is valued with their reach."""
    numbers = {row: rows_above + i for i, row in enumerate(dict.fromkeys(_rows_of(tree)))}

    def node(part: Node) -> Mapping[str, object]:
        if isinstance(part, Leaf):
            rows = tuple((numbers[row], weight) for row, weight in part.rows)
            return FrozenDict(rows=rows, splits=part.splits)
        among = tuple(sites[u] for u in part.sites.tolist())
        if isinstance(part, Split):
            sides = {"at_most": node(part.at_most), "more": node(part.more)}
            return FrozenDict({"sites": among, "t": part.most, **sides})
        inside, outside = (
            _certificate(side, clients, sites, rows_above + len(numbers))
            for side in (part.inside, part.outside)
        )
        return FrozenDict(client=clients[part.client], sites=among, inside=inside, outside=outside)

    def row(part: Prices) -> Mapping[str, object]:
        ids = [clients[v] for v in part.clients.tolist()]
        prices = FrozenDict(zip(ids, part.prices.tolist(), strict=True))
        count = {} if part.count is None else {"count": part.count}
        return FrozenDict({"prices": prices, **count, **({"whole": True} if part.whole else {})})

    return FrozenDict(rows=tuple(map(row, numbers)), tree=node(tree))


def _rows_of(tree: Node) -> Iterator[Prices]:
    """The rows of the leaves that lie under no split of a client."""
    pending = [tree]
    while pending:
        part = pending.pop()
        if isinstance(part, Leaf):
            yield from (row for row, _ in part.rows)
        elif isinstance(part, Split):
            pending += [part.more, part.at_most]


TRIVIAL = Bound(0.0, None)


def sum_of(rows: Sequence[Prices]) -> Leaf:
    return Leaf(tuple((row, 1) for row in rows))


def too_little_capacity(problem: Problem) -> Bound:
    """With a price of 1 on everyone, no site is worth more than its capacity."""
    return Bound(inf, sum_of([Prices(problem.clients, np.ones_like(problem.clients))]))
