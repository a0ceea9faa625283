"""A likeness of a very large instance, in which centers can be moved far at little cost."""

from dataclasses import replace

import numpy as np

from capcenter.model.distances.points import PointSpace
from capcenter.relaxation.problem import Problem
from capcenter.search.solution import Solution

_CLIENTS = 5000
_LEAST_GROUP = 20


def miniature(problem: Problem, solution: Solution) -> Problem | None:
    """Every so many clients of each group, with capacities to match. None if that saves little."""
    space, n = problem.space, len(problem.clients)
    stride = n // max(_CLIENTS, _LEAST_GROUP * len(solution.centers))
    if stride < 4 or not isinstance(space, PointSpace):
        return None
    sample = np.lexsort((space.client_positions[0], solution.served_by))[stride // 2 :: stride]
    few = PointSpace(space.client_points[sample], space.site_points, space.metric)
    small = replace(
        problem, space=few, clients=np.arange(len(sample)), demand=problem.demand[sample]
    )
    # Rounding down errs on the safe side, but may leave too little.
    for rounded in (np.floor, np.ceil):
        capacity = np.maximum(rounded(problem.capacity * len(sample) / n), 1).astype(np.int64)
        small = replace(small, capacity=capacity)
        if not small.lacks_capacity:
            return small
    return None
