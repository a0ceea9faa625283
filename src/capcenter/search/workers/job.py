"""What a worker is given, and what it sends back."""

from collections.abc import Iterator
from typing import TypeAlias

from capcenter.model.conditions import Conditions
from capcenter.model.instance import Instance, assemble, space_of
from capcenter.model.record import record
from capcenter.relaxation.bound import Bound
from capcenter.search.solution import Solution

# A search yields the effort of each step, and anything better that it has found.
Step: TypeAlias = tuple[float, Solution | Bound | None]
Steps: TypeAlias = Iterator[Step]


@record()
class Task:
    """The module's `work(job)` gives `Steps`. It is named so that only the worker imports it."""

    module: str
    aim: str  # completes "the search for …"


@record()
class Job:
    task: Task
    instance: Instance
    k: int
    start: Solution  # with as many centers as may open; its radius may be infinite
    bound: float
    seed: int


@record()
class Report:
    """The effort spent so far, and the best find since the last report."""

    effort: float
    found: Solution | Bound | None
    last: bool = False


@record()
class Failure:
    """The worker cannot go on, for a reason other than a broken invariant."""

    cause: str


def by_position(instance: Instance) -> Instance:
    """The same instance with positions for ids, since a user's own ids may not pickle."""
    capacity = dict(enumerate(instance.capacity[site] for site in instance.sites))
    copies = dict(enumerate(instance.copies[site] for site in instance.sites))
    clients, sites = range(len(instance.clients)), range(len(instance.sites))
    conditions = Conditions(demand=list(instance.demand.values()), split=instance.split)
    space = space_of(instance)
    return assemble(space, clients, sites, capacity, copies, soft=False, conditions=conditions)
