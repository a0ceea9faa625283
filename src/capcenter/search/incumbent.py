"""The best solution and the best bound so far."""

from dataclasses import replace
from math import inf
from random import Random

import numpy as np

from capcenter.model.instance import Instance
from capcenter.model.invariant import require
from capcenter.model.progress import Observer
from capcenter.relaxation.bound import TRIVIAL, Bound, Split
from capcenter.relaxation.problem import Problem
from capcenter.search.solution import Solution

_QUICK_CELLS = 1 << 21


class Incumbent:
    def __init__(self, instance: Instance, k: int, observer: Observer | None = None) -> None:
        self.instance, self.k, self.problem = instance, k, Problem.of(instance, k)
        self.solution: Solution | None = None
        self.bound = TRIVIAL
        self._observer = observer

    @property
    def radius(self) -> float:
        return inf if self.solution is None else self.solution.radius

    @property
    def closed(self) -> bool:
        """Whether the solution is proved optimal, or the instance infeasible."""
        return self.bound.value >= self.radius

    def full_start(self, first: Solution, random: Random) -> Solution:
        """The best solution, or else the first, with further centers up to as many as may open."""
        best, problem = self.solution or first, self.problem
        free = problem.copies - np.bincount(best.centers, minlength=len(problem.sites))
        missing = min(problem.k - len(best.centers), int(np.minimum(free, problem.k).sum()))
        spare = np.repeat(np.arange(len(free)), np.minimum(free, missing))
        centers = np.concatenate([best.centers, spare[random.sample(range(len(spare)), missing)]])
        return replace(best, centers=np.sort(centers))

    def offer(self, found: Solution | Bound | None) -> bool:
        """Keep a solution or a bound if it is better than ours, and say whether it was."""
        if isinstance(found, Solution) and found.radius < self.radius:
            self.solution = found
        elif isinstance(found, Bound) and found.value > self.bound.value:
            # A check that takes long cannot wait for the end, when time is short.
            slow = isinstance(found.proof, Split) or self.problem.cells > _QUICK_CELLS
            self.bound = found.check(self.instance, self.k) if slow and not found.checked else found
        else:
            return False
        bound, radius = self.bound.value, self.radius
        require(bound <= radius, "Weak duality", "bound ≤ radius", bound=bound, radius=radius)
        if self._observer is not None and bound < inf:
            self._observer(None if self.solution is None else radius, bound)
        return True
