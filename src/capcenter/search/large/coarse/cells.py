"""Clients merged into weighted cells. Unlike a sample, cells keep all the demand in view."""

from dataclasses import dataclass
from math import inf, sqrt

import numpy as np

from capcenter.model.arrays import Bools, Floats, Ints
from capcenter.relaxation.problem import Problem
from capcenter.search.large.coarse.tree import Tree

_CROWDED = 0.5  # capacities' worth of demand, in a box as wide as the radius


@dataclass(frozen=True, slots=True, eq=False)
class Cells:
    """Cell i holds the next `sizes[i]` of `members`, from `starts[i]` on."""

    members: Ints
    starts: Ints
    sizes: Ints
    weight: Ints  # the demand of each cell
    of_client: Ints  # -1 for a client that is left out

    @classmethod
    def of(cls, problem: Problem, members: Ints, cuts: Bools | None = None) -> "Cells":
        """A cell begins at each cut. Without cuts, each member is a cell of its own."""
        starts = np.arange(len(members)) if cuts is None else np.flatnonzero(cuts)
        sizes = np.diff(starts, append=len(members))
        of_client = np.full(len(problem.clients), -1)
        of_client[members] = np.arange(len(starts)).repeat(sizes)
        weight = np.add.reduceat(problem.demand[members], starts)
        return cls(members, starts, sizes, weight, of_client)

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def merged(self) -> bool:
        return len(self.starts) < len(self.members)


def cuts_by_density(problem: Problem, tree: Tree, radius: float, fineness: float) -> Bools:
    """Cuts that leave cells `fineness` times narrower than the radius, and wider in crowds.

    A crowd needs many centers for its demand, and then it matters little who exactly is in reach.
    """
    scale = tree.scale(radius)
    if fineness == inf or scale == 0:
        return np.ones(len(tree.order), np.bool_)
    boxes = Cells.of(problem, tree.order, tree.width > scale)
    crowd = (boxes.weight / (_CROWDED * problem.capacity.mean())).repeat(boxes.sizes)
    return np.asarray(
        tree.width > scale / fineness * np.sqrt(crowd).clip(1, max(1, 0.8 * sqrt(fineness)))
    )


def cuts_inside(tree: Tree, cells: Cells, urgency: Floats, count: int) -> Bools:
    """Cuts that halve the width of so many cells: those where urgency times width is greatest."""
    inner = tree.width.copy()
    inner[cells.starts] = 0
    widths = np.maximum.reduceat(inner, cells.starts)
    score, limit = urgency * widths, np.full(len(cells), inf)
    chosen = np.argsort(-score, kind="stable")[:count]
    limit[chosen] = np.where(score[chosen] > 0, 0.6 * widths[chosen], inf)
    return np.asarray(inner > limit.repeat(cells.sizes))
