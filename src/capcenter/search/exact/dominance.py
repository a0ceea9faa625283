"""Covering alone, with the sites that no other site dominates.

Without capacities and limits on copies, a site is needless if another reaches all its clients.
That problem is a relaxation, so its proofs hold for the real one once they name all the sites.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from capcenter.model.arrays import Ints
from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InvariantError
from capcenter.relaxation import effort
from capcenter.relaxation.bound import Leaf, Node, Prices, Split
from capcenter.relaxation.problem import Problem
from capcenter.relaxation.reach import Reach


@dataclass(frozen=True, slots=True, eq=False)
class SetCover:
    """In `reach`, client i stands for `clients[i]` and site j for `kept[j]`."""

    problem: Problem
    reach: Reach
    clients: Ints
    kept: Ints
    dominator: Ints  # for each site of the problem, a position in `kept`
    effort: float

    @classmethod
    def of(
        cls, problem: Problem, clients: Ints, packed: NDArray[np.uint8], radius: float, above: float
    ) -> "SetCover":
        """`packed` has a line of whole 64-bit words for each site, and a bit for each client."""
        words = packed.view(np.uint64)
        kept, dominator, compared = _maximal(words)
        n, ones = len(clients), np.ones(len(kept), np.int64)
        places = np.arange(n), np.arange(len(kept))
        small = Problem(
            problem.space, problem.k, *places, n * ones, problem.k * ones, np.ones(n, np.int64)
        )
        reach = Reach(small, packed[kept], radius, above)
        return cls(
            problem,
            reach,
            clients,
            kept,
            dominator,
            effort.dominance(len(words), len(kept), compared),
        )

    def lifted(self, proof: Node) -> Node:
        """Each site goes wherever its dominator goes, and so is never worth more in a leaf."""
        rows: dict[Prices, Prices] = {}

        def lift(node: Node) -> Node:
            if isinstance(node, Split):
                among = np.zeros(len(self.kept), np.bool_)
                among[node.sites] = True
                sites = self.problem.sites[among[self.dominator]]
                return Split(sites, node.most, lift(node.at_most), lift(node.more))
            if not isinstance(node, Leaf):
                raise InvariantError("Lifting a proof", "it splits on sites alone", "")
            for row, _ in node.rows:
                if row not in rows:
                    rows[row] = replace(row, clients=self.clients[row.clients])
            return Leaf(tuple((rows[row], weight) for row, weight in node.rows), node.splits)

        return lift(proof)


def _maximal(words: NDArray[np.uint64]) -> tuple[Ints, Ints, int]:
    """The lines that lie in no other, for each line one of those that holds it, and the work."""
    _, first, twin = np.unique(_digests(words), return_index=True, return_inverse=True)
    odd = np.flatnonzero((words != words[first[twin]]).any(axis=1))
    twin[odd], first = len(first) + np.arange(len(odd)), np.append(first, odd)
    left = np.argsort(-np.bitwise_count(words[first]).sum(axis=1, dtype=np.int64), kind="stable")
    columns = np.ascontiguousarray(words[first[left]].T)
    kept, dominator, waiting, compared = (
        list[int](),
        np.empty(len(first), np.int64),
        np.ones(len(left), np.bool_),
        0,
    )
    while waiting.any():
        checkpoint()
        if 4 * np.count_nonzero(waiting) < 3 * len(left):
            left, columns, waiting = (
                left[waiting],
                columns.compress(waiting, axis=1),
                waiting[waiting],
            )
        largest = waiting.argmax()
        inside = waiting & (np.bitwise_or.reduce(columns & ~columns[:, largest, None]) == 0)
        dominator[left[inside]], compared = len(kept), compared + columns.size
        kept.append(first[left[largest]])
        waiting ^= inside
    return np.array(kept), dominator[twin], compared


def _digests(words: NDArray[np.uint64]) -> NDArray[np.uint64]:
    digests = np.zeros(len(words), np.uint64)
    for column in words.T:
        digests = (digests ^ (digests >> np.uint64(29)) ^ column) * np.uint64(0x9E3779B97F4A7C15)
    return digests
