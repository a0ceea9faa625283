"""Lower bounds with their proofs, by position, and their form as certificates."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import TypeAlias

import numpy as np

from capcenter.model import bitset
from capcenter.model.arrays import Ints
from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance
from capcenter.proof.checker import check_certificate
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.rows import Row


@dataclass(frozen=True, slots=True, eq=False)
class Prices:
    """A row of a certificate: positive prices on some clients, and perhaps a count."""

    clients: Ints
    prices: Ints
    count: int | None = None

    @classmethod
    def of(cls, problem: Problem, row: Row) -> "Prices":
        clients = np.flatnonzero(bitset.to_flags(row.clients, len(problem.clients)))
        return cls(clients, np.ones_like(clients), row.need if row.counted else None)


@dataclass(frozen=True, slots=True)
class Leaf:
    rows: tuple[tuple[Prices, int], ...]
    splits: tuple[tuple[int, int], ...] = ()


@dataclass(frozen=True, slots=True)
class Split:
    sites: Ints  # positions in the instance
    most: int
    at_most: "Node"
    more: "Node"


Node: TypeAlias = Leaf | Split


@dataclass(frozen=True, slots=True)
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
        if self.proof is None:
            return None
        numbers: dict[Prices, int] = {}

        def node(part: Node) -> Mapping[str, object]:
            if isinstance(part, Leaf):
                rows = tuple((numbers.setdefault(p, len(numbers)), w) for p, w in part.rows)
                return FrozenDict(rows=rows, splits=part.splits)
            among = tuple(sites[u] for u in part.sites.tolist())
            sides = {"at_most": node(part.at_most), "more": node(part.more)}
            return FrozenDict({"sites": among, "t": part.most, **sides})

        def row(part: Prices) -> Mapping[str, object]:
            ids = [clients[v] for v in part.clients.tolist()]
            prices = FrozenDict(zip(ids, part.prices.tolist(), strict=True))
            count = {} if part.count is None else {"count": part.count}
            return FrozenDict({"prices": prices, **count})

        tree = node(self.proof)
        return FrozenDict(rows=tuple(map(row, numbers)), tree=tree)


TRIVIAL = Bound(0.0, None)


def sum_of(rows: Sequence[Prices]) -> Leaf:
    return Leaf(tuple((row, 1) for row in rows))


def too_little_capacity(problem: Problem) -> Bound:
    """With a price of 1 on everyone, no site is worth more than its capacity."""
    return Bound(inf, sum_of([Prices(problem.clients, np.ones_like(problem.clients))]))
