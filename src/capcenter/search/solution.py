"""A solution by position."""

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.model.record import record
from capcenter.relaxation.problem import Problem


@record(eq=False)
class Solution:
    """Share i sends `units[i]` of `clients[i]` to the site `served_by[i]`, in order of client.

    Unless demand is split, each client has one share.
    """

    centers: Ints  # one entry a copy
    clients: Ints
    served_by: Ints
    units: Ints
    radius: float

    @classmethod
    def of(cls, problem: Problem, centers: Ints, served_by: Ints) -> "Solution":
        return cls.of_shares(problem, centers, problem.clients, served_by, problem.demand)

    @classmethod
    def of_shares(
        cls,
        problem: Problem,
        centers: Ints,
        clients: Ints,
        served_by: Ints,
        units: Ints,
        radius: float | None = None,
    ) -> "Solution":
        order = np.argsort(clients, kind="stable")
        if radius is None:
            radius = float(problem.space.trips(clients, problem.sites[served_by]).max())
        return cls(np.sort(centers), clients[order], served_by[order], units[order], radius)

    def needed_centers(self, problem: Problem) -> Ints:
        """The centers without the copies that serve nobody."""
        loads = totals(self.served_by, self.units, len(problem.sites))
        return np.repeat(np.arange(len(loads)), -(-loads // problem.capacity))


def totals(owners: Ints, units: Ints, count: int) -> Ints:
    """The units of each owner. Floats hold every sum of demand exactly."""
    return np.bincount(owners, units, count).astype(np.int64)


def pour(demand: Ints, room: Ints) -> tuple[Ints, Ints, Ints]:
    """Fill the rooms in turn with the demands in turn: (which demand, which room, how much)."""
    poured, filled = demand.cumsum(), room.cumsum()
    marks = np.sort(np.concatenate([[0], poured, filled[filled < poured[-1]]]))
    units = np.diff(marks)
    ends = marks[1:][units > 0]
    return np.searchsorted(poured, ends), np.searchsorted(filled, ends), units[units > 0]
