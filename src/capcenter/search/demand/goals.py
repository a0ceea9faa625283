"""What a search makes least: the radius for k centers, or the centers for a radius.

Either is a *level*. A goal keeps the best plan, and the best bound on the level that the checker
has accepted.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from math import inf

from capcenter.model.frozen import FrozenDict
from capcenter.model.instance import Instance, most_useful_centers
from capcenter.model.invariant import require
from capcenter.model.progress import Observer
from capcenter.proof.checker import check_fewest
from capcenter.relaxation.bound import TRIVIAL, Bound, Node
from capcenter.search.demand.plans.first import first_cover, first_plan
from capcenter.search.demand.problem import Plan, Problem
from capcenter.search.demand.proofs import obstacles
from capcenter.search.demand.reach import Reach

_QUICK_CELLS = 1 << 24


@dataclass(frozen=True, slots=True)
class Question:
    """Can the budget serve within the reach? If so, `level` is met. If not, `above` is a bound."""

    reach: Reach
    budget: int
    level: float
    above: float


class Goal(ABC):
    most_centers = inf

    def __init__(self, instance: Instance, problem: Problem, observer: Observer | None) -> None:
        self.instance, self.problem, self._observer = instance, problem, observer
        self.plan: Plan | None = None
        self.draft: Plan | None = None
        self.bound = TRIVIAL

    @property
    def best(self) -> float:
        return inf if self.plan is None else self.level_of(self.plan)

    @property
    def closed(self) -> bool:
        """Whether the plan is proved the best, or it is proved that there is none."""
        return self.bound.value >= self.best

    def offer(self, found: Plan | Bound | None) -> None:
        if isinstance(found, Plan) and self.level_of(found) < self.best:
            self.plan = found
        elif isinstance(found, Bound) and found.value > self.bound.value:
            self.bound = found if found.checked else self._checked(found)
        else:
            return
        bound, best = self.bound.value, self.best
        require(bound <= best, "Weak duality", "bound ≤ best", bound=bound, best=best)
        if self._observer is not None and bound < inf:
            self._observer(None if self.plan is None else best, bound)

    def offer_draft(self, draft: Plan | None) -> None:
        """A plan within the limits on copies that may divide clients, or open too many centers."""
        if draft is None or self.level_of(draft) >= self.best:
            return
        is_whole = self.problem.split or len(draft.clients) == len(self.problem.demand)
        if is_whole and draft.center_count <= self.most_centers:
            self.offer(draft)
        elif self.draft is None or self.level_of(draft) < self.level_of(self.draft):
            self.draft = draft

    @abstractmethod
    def level_of(self, plan: Plan) -> float: ...

    @abstractmethod
    def begin(self) -> None:
        """Offer what takes no search."""

    @abstractmethod
    def offer_obstacles(self) -> None:
        """Offer the bounds that hold at any radius."""

    @abstractmethod
    def question(self, level: float) -> Question:
        """With every trip, or else `TooManyTrips` is raised."""

    @abstractmethod
    def sampled_question(self, level: float, start: Plan | None, seed: int) -> Question:
        """For finding plans only, since sites may be missing."""

    @abstractmethod
    def _checked(self, bound: Bound) -> Bound: ...


class LeastRadius(Goal):
    def __init__(
        self, instance: Instance, problem: Problem, k: int, observer: Observer | None
    ) -> None:
        super().__init__(instance, problem, observer)
        self.k = self.most_centers = k

    def level_of(self, plan: Plan) -> float:
        return plan.radius

    def begin(self) -> None:
        self.offer_obstacles()
        if self.plan is None and not self.closed:
            self.offer(first_plan(self.problem, self.k))

    def offer_obstacles(self) -> None:
        if obstacles.centers_for_capacity(self.problem) > self.k:
            self.offer(Bound(inf, obstacles.too_little_capacity(self.problem)))
        elif proof := obstacles.too_large_client(self.problem, self.k):
            self.offer(Bound(inf, proof))

    def question(self, level: float) -> Question:
        return self._about(Reach.at(self.problem, level))

    def sampled_question(self, level: float, start: Plan | None, seed: int) -> Question:
        opened = self.problem.existing if start is None else start.opened
        return self._about(Reach.around(self.problem, level, opened, seed))

    def _about(self, reach: Reach) -> Question:
        return Question(reach, self.problem.budget(self.k), reach.radius, reach.above)

    def _checked(self, bound: Bound) -> Bound:
        return bound.check(self.instance, self.k)


class FewestCenters(Goal):
    """An infinite bound means that no number of centers will do."""

    def __init__(
        self, instance: Instance, problem: Problem, radius: float, observer: Observer | None
    ) -> None:
        super().__init__(instance, problem, observer)
        self.radius = radius
        self.bound = Bound(max(1, len(instance.open)), None)

    def level_of(self, plan: Plan) -> float:
        return plan.center_count

    def begin(self) -> None:
        """On a large map, checking even the count by capacity takes long, so that waits."""
        if (
            self.problem.cells <= _QUICK_CELLS
            or obstacles.centers_for_capacity(self.problem) == inf
        ):
            self.offer_obstacles()
        if self.plan is None and not self.closed:
            self.offer(first_cover(self.problem, self.radius))

    def offer_obstacles(self) -> None:
        problem = self.problem
        count = obstacles.centers_for_capacity(problem)
        proof: Node | None = obstacles.too_little_capacity(problem)
        self.offer(Bound(count, proof))
        if count < inf and (proof := obstacles.too_large_client(problem, problem.useful_centers)):
            self.offer(Bound(inf, proof))

    @cached_property
    def _reach(self) -> Reach:
        return Reach.at(self.problem, self.radius)

    def question(self, level: float) -> Question:
        return self._about(self._reach, level)

    def sampled_question(self, level: float, start: Plan | None, seed: int) -> Question:
        opened = self.problem.existing if start is None else start.opened
        return self._about(Reach.around(self.problem, self.radius, opened, seed), level)

    def _about(self, reach: Reach, level: float) -> Question:
        k = int(min(level, self.problem.useful_centers))
        above = inf if k == self.problem.useful_centers else k + 1
        return Question(reach, self.problem.budget(k), k, above)

    def claim(self, bound: Bound) -> Mapping[str, object]:
        """A result's `fewest`."""
        instance = self.instance
        at_least = most_useful_centers(instance) + 1 if bound.value == inf else int(bound.value)
        certificate = bound.certificate(instance.clients, instance.sites)
        return FrozenDict(radius=self.radius, at_least=at_least, certificate=certificate)

    def _checked(self, bound: Bound) -> Bound:
        check_fewest(self.instance, self.claim(bound))
        return Bound(bound.value, bound.proof, checked=True)
