"""A solution by position."""

from dataclasses import dataclass

import numpy as np

from capcenter.model.arrays import Ints
from capcenter.relaxation.problem import Problem


@dataclass(frozen=True, slots=True, eq=False)
class Solution:
    centers: Ints  # one entry a copy
    served_by: Ints  # each client's site
    radius: float

    @classmethod
    def of(cls, problem: Problem, centers: Ints, served_by: Ints) -> "Solution":
        trips = problem.space.trips(problem.clients, problem.sites[served_by])
        return cls(np.sort(centers), served_by, float(trips.max()))

    def needed_centers(self, problem: Problem) -> Ints:
        """The centers without the copies that serve nobody."""
        sites, loads = np.unique(self.served_by, return_counts=True)
        return np.repeat(sites, -(-loads // problem.capacity[sites]))
